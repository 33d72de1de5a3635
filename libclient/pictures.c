/* Where images meet a handle: pictures from the daemon, and the decoders' errors. */
#include "libclient/handle.h"
#include "libclient/image/image.h"

static int fetch_image(struct oled *oled, unsigned int type, struct oled_image **image)
{
	struct message reply;

	*image = NULL;
	if (exchange_call(oled, &(struct message){ .type = type }, REPLY_IMAGE, &reply) < 0)
		return error_code(&oled->error);
	if ((uint64_t)reply.box.width * reply.box.height != reply.pixels.size)
		return link_reject_reply(oled);
	*image = image_from_gray(reply.box.width, reply.box.height, reply.pixels.data);
	return *image ? 0 : error_no_memory(&oled->error);
}

int oled_screenshot(struct oled *oled, struct oled_image **image)
{
	return fetch_image(oled, REQUEST_SCREENSHOT, image);
}

int oled_screenshot_unshifted(struct oled *oled, struct oled_image **image)
{
	return fetch_image(oled, REQUEST_SCREENSHOT_UNSHIFTED, image);
}

int oled_get_wear_map(struct oled *oled, struct oled_image **image)
{
	return fetch_image(oled, REQUEST_WEAR_MAP, image);
}

int oled_image_load(struct oled *oled, int fd, int width, int height, enum oled_fit fit,
		    struct oled_image **image)
{
	*image = NULL;
	return image_load(fd, width, height, fit, image, &oled->error);
}

int oled_image_next_frame(struct oled *oled, struct oled_image *image)
{
	return image_next_frame(image, &oled->error);
}

int oled_image_save_png(struct oled *oled, const struct oled_image *image, int fd)
{
	return image_save_png(image, fd, &oled->error);
}

#include "libclient/image/image.h"

#include <stdlib.h>
#include <string.h>

#include "libclient/image/animation.h"
#include "libclient/image/contrast.h"
#include "libclient/image/formats.h"
#include "protocol/limits.h"

struct oled_image {
	int width, height;
	bool opaque;
	struct image_animation *animation; /* NULL in a still image, which keeps no scaler either */
	struct scaler scaler;
	uint8_t *alpha;
	uint8_t gray[]; /* followed by the alpha */
};

static struct oled_image *image_new(int width, int height)
{
	size_t size = (size_t)width * height;
	struct oled_image *image = calloc(1, sizeof(*image) + 2 * size);

	if (!image)
		return NULL;
	image->width = width;
	image->height = height;
	image->opaque = true;
	image->alpha = image->gray + size;
	return image;
}

struct oled_image *image_from_gray(int width, int height, const uint8_t *gray)
{
	struct oled_image *image = image_new(width, height);

	if (image && width > 0 && height > 0)
		memcpy(image->gray, gray, (size_t)width * height);
	return image;
}

static int check_target(const struct target *target, struct error *error)
{
	if (target->width < 1 || target->height < 1 ||
	    (int64_t)target->width * target->height > LIMIT_LAYER_PIXELS)
		return error_set(error, ERANGE,
				 "cannot fit an image into %d x %d; the space must be from 1 x 1 "
				 "to 1 megapixel",
				 target->width, target->height);
	if ((unsigned int)target->fit > OLED_FIT_NONE)
		return error_set(error, EINVAL, "%d is not a value of enum oled_fit",
				 (int)target->fit);
	return 0;
}

/* Takes from @decoder what further frames need. */
static int take_image(struct decoder *decoder, struct oled_image **out)
{
	struct scaler *scaler = &decoder->scaler;
	struct oled_image *image = image_new(scaler_get_width(scaler), scaler_get_height(scaler));

	if (!image)
		return error_no_memory(decoder->error);
	image->opaque = scaler_finish(scaler, image->gray, image->alpha);
	if (decoder->animation) {
		image->animation = decoder->animation;
		image->scaler = *scaler;
		decoder->animation = NULL;
		*scaler = (struct scaler){ 0 };
	}
	*out = image;
	return 0;
}

int image_load(int fd, int width, int height, enum oled_fit fit, struct oled_image **image,
	       struct error *error)
{
	struct target target = { width, height, fit };

	if (check_target(&target, error) < 0)
		return error_code(error);

	struct decoder *decoder = calloc(1, sizeof(*decoder));

	if (!decoder)
		return error_no_memory(error);
	decoder->target = target;
	decoder->error = error;
	decoder->input.fd = fd;

	int result = formats_decode(decoder);

	if (result == 0)
		result = take_image(decoder, image);
	if (decoder->animation)
		decoder->animation->free(decoder->animation);
	scaler_release(&decoder->scaler);
	free(decoder->row);
	free(decoder);
	return result;
}

int image_next_frame(struct oled_image *image, struct error *error)
{
	if (!image->animation)
		return 0;
	scaler_clear(&image->scaler);

	int result = image->animation->next_frame(image->animation, &image->scaler, error);

	if (result >= 0)
		image->opaque = scaler_finish(&image->scaler, image->gray, image->alpha);
	return result;
}

void oled_image_stretch_contrast(struct oled_image *image)
{
	contrast_stretch(image->gray, oled_image_get_alpha(image),
			 (size_t)image->width * image->height);
}

void oled_image_free(struct oled_image *image)
{
	if (!image)
		return;
	if (image->animation)
		image->animation->free(image->animation);
	scaler_release(&image->scaler);
	free(image);
}

int oled_image_get_width(const struct oled_image *image)
{
	return image->width;
}

int oled_image_get_height(const struct oled_image *image)
{
	return image->height;
}

const uint8_t *oled_image_get_gray(const struct oled_image *image)
{
	return image->gray;
}

const uint8_t *oled_image_get_alpha(const struct oled_image *image)
{
	return image->opaque ? NULL : image->alpha;
}

int oled_image_get_delay(const struct oled_image *image)
{
	return image->animation ? image->animation->delay : 0;
}

int oled_image_get_plays(const struct oled_image *image)
{
	return image->animation ? image->animation->plays : 1;
}

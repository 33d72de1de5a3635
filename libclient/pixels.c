/* The caller's pixels: other formats than gray, and whether a picture can be seen. */
#include <stdlib.h>
#include <string.h>

#include "libclient/handle.h"
#include "libclient/image/scaler.h"
#include "libclient/style.h"

enum {
	FAINT_GRAY = 64,       /* what is darker hardly shows */
	THRESHOLD_GRAY = 128,  /* what is darker is off on a 1-bit panel, unless it is dithered */
	LEAST_LIT_PERCENT = 2, /* of a shape on a transparent ground */
};

static const int bits_per_pixel[] = {
	[OLED_FORMAT_GRAY8] = 8,   [OLED_FORMAT_MONO_MSB] = 1,	[OLED_FORMAT_MONO_LSB] = 1,
	[OLED_FORMAT_RGB565] = 16, [OLED_FORMAT_XRGB8888] = 32,
};

/* Each channel's top bits repeat below it, so that the brightest value becomes 255. */
static uint8_t rgb565_to_gray(uint16_t pixel)
{
	unsigned int red = pixel >> 11, green = pixel >> 5 & 0x3f, blue = pixel & 0x1f;

	return rgb_to_gray(red << 3 | red >> 2, green << 2 | green >> 4, blue << 3 | blue >> 2);
}

/* Words are copied out, since a row need not be aligned. */
static uint8_t read_gray(const uint8_t *row, size_t x, enum oled_format format)
{
	uint16_t rgb565;
	uint32_t xrgb;

	switch (format) {
	case OLED_FORMAT_MONO_MSB:
		return row[x / 8] & 0x80 >> x % 8 ? 255 : 0;
	case OLED_FORMAT_MONO_LSB:
		return row[x / 8] & 1 << x % 8 ? 255 : 0;
	case OLED_FORMAT_RGB565:
		memcpy(&rgb565, row + x * sizeof(rgb565), sizeof(rgb565));
		return rgb565_to_gray(rgb565);
	case OLED_FORMAT_XRGB8888:
		memcpy(&xrgb, row + x * sizeof(xrgb), sizeof(xrgb));
		return rgb_to_gray(xrgb >> 16 & 0xff, xrgb >> 8 & 0xff, xrgb & 0xff);
	default:
		return row[x];
	}
}

static int check_buffer(struct error *error, const struct oled_box *box, const void *pixels,
			enum oled_format format, int stride)
{
	if (!box || !pixels)
		return error_set(error, EINVAL, "oled_draw_buffer() needs a box and pixels");
	if ((size_t)format >= ARRAY_SIZE(bits_per_pixel))
		return error_set(error, EINVAL, "%d is not one of enum oled_format", (int)format);
	if (MIN(box->width, box->height) < 0 || MAX(box->width, box->height) > LIMIT_SIDE)
		return error_set(error, ERANGE,
				 "the box is %d x %d; its width and height must be from 0 to %d",
				 box->width, box->height, LIMIT_SIDE);
	if ((int64_t)box->width * box->height > LIMIT_LAYER_PIXELS)
		return error_set(error, EMSGSIZE,
				 "a picture of %d x %d is past the limit of 1 megapixel",
				 box->width, box->height);

	int row_bytes = (box->width * bits_per_pixel[format] + 7) / 8;

	if (stride < row_bytes)
		return error_set(error, EINVAL,
				 "the stride is %d bytes, but a row of %d pixels takes %d", stride,
				 box->width, row_bytes);
	return 0;
}

int oled_draw_buffer(struct oled *oled, const struct oled_style *style, const struct oled_box *box,
		     const void *pixels, enum oled_format format, int stride)
{
	if (check_buffer(&oled->error, box, pixels, format, stride) < 0)
		return exchange_fail_frame(oled);

	size_t width = (size_t)box->width, height = (size_t)box->height;
	uint8_t *gray = malloc(MAX(width * height, 1));

	if (!gray) {
		error_no_memory(&oled->error);
		return exchange_fail_frame(oled);
	}
	for (size_t y = 0; y < height; y++) {
		const uint8_t *row = (const uint8_t *)pixels + y * (size_t)stride;

		for (size_t x = 0; x < width; x++)
			gray[y * width + x] = read_gray(row, x, format);
	}

	int result = oled_draw_pixels(oled, style, box, gray, NULL);

	free(gray);
	return result;
}

enum oled_light oled_judge_pixels(const struct oled *oled, const struct oled_style *style,
				  const uint8_t *gray, const uint8_t *alpha, size_t count)
{
	bool is_thresholded = oled_get_levels(oled) == 2 &&
			      style_make_message(style, REQUEST_PIXELS).dither == OLED_DITHER_NONE;
	int least_gray = is_thresholded ? THRESHOLD_GRAY : FAINT_GRAY;
	size_t covered = 0, lit = 0;

	for (size_t i = 0; i < count; i++) {
		if (alpha && alpha[i] == 0)
			continue;
		covered++;
		if (gray[i] >= least_gray)
			lit++;
	}
	if (covered == 0)
		return OLED_LIGHT_TRANSPARENT;

	size_t too_few = alpha ? covered * LEAST_LIT_PERCENT / 100 : 0;

	return lit > too_few ? OLED_LIGHT_LIT : OLED_LIGHT_DARK;
}

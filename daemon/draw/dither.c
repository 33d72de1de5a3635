#include "daemon/draw/dither.h"

#include <stdlib.h>
#include <string.h>

enum {
	PATTERN_RUN = 32, /* whole periods of the pattern, and enough to fill a vector register */
	ERROR_UNIT = 16,  /* errors are kept in sixteenths of a gray */
};

/* The grays that a panel shows are 0 to @top times @step. */
struct gray_scale {
	uint8_t top, step;
};

/* Brings the rows of a picture to a scale, from the top down. */
struct quantizer {
	enum dither dither;
	struct gray_scale scale;
	int x, width;
	int16_t *errors; /* diffused into the next row, with a spare at each end */
};

static uint8_t scale_nearest(struct gray_scale scale, uint8_t gray)
{
	return (uint16_t)(gray * scale.top + 127) / 255 * scale.step;
}

/* Writes the nearest level of each gray. Returns whether every gray was exact already. */
static bool round_row(uint8_t *restrict out, const uint8_t *in, int width, struct gray_scale scale)
{
	uint8_t changes = 0;

	for (int x = 0; x < width; x++) {
		out[x] = scale_nearest(scale, in[x]);
		changes |= out[x] ^ in[x];
	}
	return !changes;
}

/* Ordered dithering: adds @bias, a fraction of a level in 255ths, and rounds down to a level. */
static void order_run(uint8_t *restrict out, const uint8_t *in, const uint8_t *bias, int count,
		      struct gray_scale scale)
{
	for (int x = 0; x < count; x++)
		out[x] = (uint16_t)(in[x] * scale.top + bias[x]) / 255 * scale.step;
}

static void order_row(const struct quantizer *quantizer, uint8_t *out, const uint8_t *in, int y)
{
	uint8_t bias[PATTERN_RUN];

	for (int x = 0; x < PATTERN_RUN; x++)
		bias[x] = 254 - dither_threshold(quantizer->x + x, y);
	for (int x = 0; x < quantizer->width; x += PATTERN_RUN)
		order_run(out + x, in + x, bias, MIN(PATTERN_RUN, quantizer->width - x),
			  quantizer->scale);
}

/*
 * Serpentine Floyd-Steinberg: odd rows run from right to left. On entry @out holds the nearest
 * levels. A pixel whose gray is exact discards the error that reaches it, so that no speckle
 * spreads from a photograph into a plain border.
 */
static void diffuse_row(const struct quantizer *quantizer, uint8_t *restrict out, const uint8_t *in,
			int y)
{
	struct gray_scale scale = quantizer->scale;
	int16_t *errors = quantizer->errors + 1;
	int width = quantizer->width;
	bool leftwards = y & 1;
	int forward = leftwards ? -1 : 1;
	int start = leftwards ? width - 1 : 0;
	int ahead = 0;	  /* the last pixel's error for this one */
	int diagonal = 0; /* and for the one below this */

	errors[-1] = 0;
	errors[width] = 0;
	for (int i = 0; i < width; i++) {
		int x = start + i * forward;
		int error = 0;

		if (out[x] != in[x]) {
			int wanted = in[x] * ERROR_UNIT + errors[x] + ahead;

			out[x] = scale_nearest(scale, clamp(wanted / ERROR_UNIT, 0, 255));
			error = wanted - out[x] * ERROR_UNIT;
		}

		int behind = error * 3 / 16, below = error * 5 / 16;

		errors[x - forward] += behind;
		errors[x] = below + diagonal;
		diagonal = error / 16;
		ahead = error - behind - below - diagonal;
	}
}

static void quantize_row(const struct quantizer *quantizer, uint8_t *out, const uint8_t *in, int y)
{
	bool exact = round_row(out, in, quantizer->width, quantizer->scale);

	if (quantizer->dither == DITHER_ORDERED) {
		if (!exact)
			order_row(quantizer, out, in, y);
	} else if (quantizer->dither == DITHER_DIFFUSION) {
		/* A row of exact grays discards all the errors that reach it. */
		if (exact)
			memset(quantizer->errors + 1, 0,
			       quantizer->width * sizeof(*quantizer->errors));
		else
			diffuse_row(quantizer, out, in, y);
	}
}

/*
 * Paints a row that has alpha. It is blended before it is dithered, since a blend of two exact
 * grays is seldom exact. @scratch must have room for two rows.
 */
static void blend_row(const struct quantizer *quantizer, struct canvas *canvas, int y,
		      const uint8_t *gray, const uint8_t *alpha, uint8_t *scratch)
{
	size_t at = (size_t)y * canvas->width + quantizer->x;
	uint8_t *below = canvas->gray + at, *below_alpha = canvas->alpha + at;
	int width = quantizer->width;
	uint8_t *blend = scratch, *shown = scratch + width;

	for (int x = 0; x < width; x++)
		blend[x] =
			alpha[x] ? scale8(gray[x], alpha[x]) + scale8(below[x], 255 - alpha[x]) : 0;
	quantize_row(quantizer, shown, blend, y);
	for (int x = 0; x < width; x++) {
		if (!alpha[x])
			continue;
		below[x] = shown[x];
		below_alpha[x] = MAX(shown[x], alpha[x] + scale8(below_alpha[x], 255 - alpha[x]));
	}
}

bool dither_draw(struct canvas *canvas, const struct dither_source *picture, enum dither dither,
		 int levels)
{
	struct box box = box_intersect(picture->box, canvas_box(canvas));
	size_t error_bytes = (box.width + 2) * sizeof(int16_t);
	size_t scratch_bytes = 2 * (size_t)box.width; /* in the same block, after the errors */
	struct quantizer quantizer = {
		.dither = dither,
		.scale = { levels - 1, 255 / (levels - 1) },
		.x = box.x,
		.width = box.width,
		.errors = calloc(1, error_bytes + scratch_bytes),
	};

	if (!quantizer.errors)
		return false;

	uint8_t *scratch = (uint8_t *)quantizer.errors + error_bytes;

	for (int y = box.y; y < box.y + box.height; y++) {
		size_t from = (size_t)(y - picture->box.y) * picture->box.width +
			      (box.x - picture->box.x);
		size_t to = (size_t)y * canvas->width + box.x;

		if (picture->alpha) {
			blend_row(&quantizer, canvas, y, picture->gray + from,
				  picture->alpha + from, scratch);
		} else {
			quantize_row(&quantizer, canvas->gray + to, picture->gray + from, y);
			memset(canvas->alpha + to, 255, box.width);
		}
	}
	free(quantizer.errors);
	return true;
}

/* Pictures, brought to the levels that a panel shows. */
#pragma once

#include "daemon/draw/canvas.h"
#include "protocol/constants.h"

enum {
	DITHER_PERIOD = 8 /* dither_threshold() repeats after this many pixels, across and down */
};

/* Rows of box.width bytes, to be drawn at box. Alpha is not premultiplied; NULL is opaque. */
struct dither_source {
	struct box box;
	const uint8_t *gray, *alpha;
};

/*
 * Paints the part of @picture that is on the canvas. A gray that the panel shows exactly
 * stays as it is, whatever its neighbours are. Returns false without memory.
 */
bool dither_draw(struct canvas *canvas, const struct dither_source *picture, enum dither dither,
		 int levels);

/* A 1-bit pixel is lit if its gray is above this: an 8 x 8 Bayer pattern from 1 to 253. */
static inline uint8_t dither_threshold(int x, int y)
{
	int mixed = x ^ y;

	/* The low three bits of mixed and y, interleaved, with the lowest made the highest. */
	return (uint8_t)((mixed & 1) << 7 | (y & 1) << 6 | (mixed & 2) << 4 | (y & 2) << 3 |
			 (mixed & 4) << 1 | (y & 4) | 1);
}

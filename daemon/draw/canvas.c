#include "daemon/draw/canvas.h"

#include <stdlib.h>
#include <string.h>

enum {
	BLOCK = 16 /* pixels that fill a vector register */
};

bool canvas_init(struct canvas *canvas, int width, int height)
{
	size_t size = (size_t)width * height;
	uint8_t *planes = calloc(2, size);

	if (!planes)
		return false;
	*canvas = (struct canvas){ width, height, planes, planes + size };
	return true;
}

void canvas_release(struct canvas *canvas)
{
	free(canvas->gray);
	*canvas = (struct canvas){ 0 };
}

void canvas_fill(struct canvas *canvas, struct box box, uint8_t gray, uint8_t alpha)
{
	box = box_intersect(box, canvas_box(canvas));

	/* Whole rows follow one another in memory, so they are filled as one long row. */
	bool whole_rows = box.width == canvas->width;
	int rows = whole_rows ? 1 : box.height;
	size_t length = whole_rows ? (size_t)box.width * box.height : (size_t)box.width;

	if (box_is_empty(box))
		return;
	for (int y = box.y; y < box.y + rows; y++) {
		size_t at = (size_t)y * canvas->width + box.x;

		memset(canvas->gray + at, gray, length);
		memset(canvas->alpha + at, alpha, length);
	}
}

static struct box clip_to_source(const struct canvas *canvas, struct box clip, struct point origin,
				 int width, int height)
{
	return box_intersect(box_intersect(clip, canvas_box(canvas)),
			     (struct box){ origin.x, origin.y, width, height });
}

static inline void blend_pixels(uint8_t *restrict gray, uint8_t *restrict alpha,
				const uint8_t *restrict coverage, int count, uint8_t ink)
{
	for (int x = 0; x < count; x++) {
		gray[x] = scale8(ink, coverage[x]) + scale8(gray[x], 255 - coverage[x]);
		alpha[x] = coverage[x] + scale8(alpha[x], 255 - coverage[x]);
	}
}

/* Most of a text's or an outline's mask is blank, and is passed over a block at a time. */
static inline void blend_block(uint8_t *gray, uint8_t *alpha, const uint8_t *coverage, uint8_t ink)
{
	static const uint8_t blank[BLOCK];

	if (memcmp(coverage, blank, BLOCK) != 0)
		blend_pixels(gray, alpha, coverage, BLOCK, ink);
}

static void blend_row(uint8_t *gray, uint8_t *alpha, const uint8_t *coverage, int count,
		      uint8_t ink)
{
	if (count < BLOCK) {
		blend_pixels(gray, alpha, coverage, count, ink);
		return;
	}

	/* The last block ends with the row, and leaves out what it shares with the one before. */
	int last = count - BLOCK;
	uint8_t shared = (BLOCK - count % BLOCK) % BLOCK;
	uint8_t rest[BLOCK];

	for (int x = 0; x < last; x += BLOCK)
		blend_block(gray + x, alpha + x, coverage + x, ink);
	memcpy(rest, coverage + last, BLOCK);
	for (uint8_t x = 0; x < (uint8_t)BLOCK; x++)
		rest[x] = x < shared ? 0 : rest[x];
	blend_block(gray + last, alpha + last, rest, ink);
}

void canvas_paint_mask(struct canvas *canvas, struct box clip, const struct mask *mask,
		       struct point origin, uint8_t gray)
{
	clip = clip_to_source(canvas, clip, origin, mask->width, mask->height);
	for (int y = clip.y; y < clip.y + clip.height; y++) {
		size_t from = (size_t)(y - origin.y) * mask->width + (clip.x - origin.x);
		size_t to = (size_t)y * canvas->width + clip.x;

		blend_row(canvas->gray + to, canvas->alpha + to, mask->coverage + from, clip.width,
			  gray);
	}
}

/* Paints one plane of a source's row, @above, over the same plane of the canvas. */
static void paint_plane(uint8_t *restrict below, const uint8_t *above, const uint8_t *alpha,
			int count, uint8_t opacity)
{
	if (opacity == 255) {
		for (int x = 0; x < count; x++)
			below[x] = above[x] + scale8(below[x], 255 - alpha[x]);
		return;
	}
	for (int x = 0; x < count; x++)
		below[x] = scale8(above[x], opacity) +
			   scale8(below[x], 255 - scale8(alpha[x], opacity));
}

/* If each byte equals the next, all equal the first. memcmp() checks that quickly. */
static bool all_equal(const uint8_t *bytes, int count, uint8_t value)
{
	return bytes[0] == value && memcmp(bytes, bytes + 1, count - 1) == 0;
}

void canvas_paint(struct canvas *canvas, struct box clip, const struct canvas *source,
		  struct point origin, uint8_t opacity)
{
	clip = clip_to_source(canvas, clip, origin, source->width, source->height);
	for (int y = clip.y; y < clip.y + clip.height; y++) {
		size_t from = (size_t)(y - origin.y) * source->width + (clip.x - origin.x);
		size_t to = (size_t)y * canvas->width + clip.x;
		const uint8_t *gray = source->gray + from, *alpha = source->alpha + from;

		if (opacity == 255 && all_equal(alpha, clip.width, 255)) {
			memcpy(canvas->gray + to, gray, clip.width);
			memset(canvas->alpha + to, 255, clip.width);
		} else if (!all_equal(alpha, clip.width, 0)) {
			paint_plane(canvas->gray + to, gray, alpha, clip.width, opacity);
			paint_plane(canvas->alpha + to, alpha, alpha, clip.width, opacity);
		}
	}
}

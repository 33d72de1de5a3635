/* A line of text that moves through its box. It is painted over its layer's pixels. */
#pragma once

#include "daemon/draw/canvas.h"
#include "daemon/scene/account.h"

struct marquee {
	struct marquee *next;
	struct account *account; /* is charged for it: that of the user who drew it */
	uint64_t id;

	struct box box; /* in the layer */
	int top;	/* of the mask, in the layer */
	struct mask mask;
	uint8_t gray;
	int speed;	  /* pixels a second */
	bool moves_right; /* right-to-left text, which starts at the right edge */

	int64_t start; /* when its first round began */
	int offset;
};

/* Copies @like and its mask into one allocation, for free(). NULL without memory. */
struct marquee *marquee_copy(const struct marquee *like);

static inline int64_t marquee_pixels(const struct marquee *marquee)
{
	return (int64_t)marquee->mask.width * marquee->mask.height;
}

/* Whether the two show the same text in the same way. */
bool marquee_equal(const struct marquee *a, const struct marquee *b);

/* Sets the offset for @now. Returns when it next changes. */
int64_t marquee_advance(struct marquee *marquee, int64_t now);

/* @origin is the layer's top left on @canvas. */
void marquee_paint(const struct marquee *marquee, struct canvas *canvas, struct box clip,
		   struct point origin);

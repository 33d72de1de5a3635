/* A text that moves through its box. It is painted over its layer's pixels. */
#pragma once

#include "daemon/draw/canvas.h"
#include "daemon/scene/account.h"
#include "protocol/constants.h"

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
	enum scroll_mode mode;
	int pause_ms; /* before each move */
	struct {
		int left; /* of the mask, in the layer */
		int count, pitch;
	} lines; /* only for SCROLL_UP */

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

/* Puts a text that runs once at its end, and leaves any other as it is. */
void marquee_finish(struct marquee *marquee);

/* Sets the offset for @now. Returns when it next changes, or CLOCK_NEVER. */
int64_t marquee_advance(struct marquee *marquee, int64_t now);

/* @origin is the layer's top left on @canvas. */
void marquee_paint(const struct marquee *marquee, struct canvas *canvas, struct box clip,
		   struct point origin);

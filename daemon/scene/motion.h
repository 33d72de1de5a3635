/*
 * A number on its way to another at an even pace: a layer's place or alpha, a page's turn, or a
 * marquee's offset. It follows the clock alone, so a step that nobody looks at is skipped.
 */
#pragma once

#include <stdint.h>

enum {
	/* Everything moves on the same ticks, so that it shares its flushes. */
	MOTION_TICKS_PER_SECOND = 60
};

/* Zeroed, it rests at 0. */
struct movement {
	int from, to;
	int value;	      /* as of the last motion_advance() */
	int64_t start;	      /* the last tick at which it is at @from */
	int64_t steps, ticks; /* its pace */
};

int64_t motion_tick_at(int64_t time);
int64_t motion_count_ticks(int milliseconds);

/* From @from at @now to 0 after @milliseconds. Less than a tick takes no time. */
struct movement motion_to_zero(int from, int milliseconds, int64_t now);

/* Sets the value for @now. Returns when it next changes, or CLOCK_NEVER once it has arrived. */
int64_t motion_advance(struct movement *motion, int64_t now);

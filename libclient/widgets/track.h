/* The way along which a bar grows, in steps that are pixels or lamps. */
#pragma once

#include "libclient/widgets/painter.h"

struct track {
	struct box box;
	bool is_upright; /* it starts at the bottom, and else at the left */
	bool has_lamps;
	int steps;
};

/* With the style's segments, or as many as fit. */
struct track track_make(struct painter *painter, struct box box, bool is_upright);

/* @box as a row of @count lamps, each at least a pixel long, with gaps if there is room. */
struct track track_divide(struct box box, bool is_upright, int count);

/* The place of one step, counted from 0. */
struct box track_get_step(const struct track *track, int step);

/* Lights the steps from @first up to, but not with, @end. */
void track_fill(struct painter *painter, const struct track *track, int first, int end, int gray);

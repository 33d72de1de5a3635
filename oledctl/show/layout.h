/* Which lines of a screen show now, and in which boxes. */
#pragma once

#include "oledctl/commands/area.h"
#include "oledctl/show/drawing.h"

/* A line and its state. Starts zeroed but for .drawing.line, which any kind of line has. */
struct item {
	struct drawing drawing;

	/* The results of layout_run(). */
	bool is_active;	  /* its conditions hold */
	bool is_wanted;	  /* a drawing that has a box */
	bool has_changed; /* in its words or its box; for the caller to reset */

	/* The layout's own. */
	struct item *next; /* among the active lines of its row, column or turns */
	int size;
	int need, need_across; /* of a text; .need_across is 0 until it is measured */
	int room;	       /* the most that the text has needed while it showed */
	const struct item *turn;
	int64_t turn_due_ms;
};

/* @items has one for each line. Returns when time alone next changes the result. */
int64_t layout_run(struct stage *stage, struct item *items, const struct screen_area *area);

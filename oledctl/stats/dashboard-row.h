/* One line of the screens of `stats`. */
#pragma once

#include "oledctl/commands/paint.h"
#include "oledctl/sensors/facts.h"

enum {
	ROW_CELLS = 3,
	ROW_GAP = 3,
};

/*
 * Indexes of facts, with FACT_NONE after the last. A name takes the room that the figure beside it
 * leaves. A percentage alone gets a bar. A disk with a label and a command's row are always alone.
 */
struct dashboard_row {
	int cells[ROW_CELLS];
};

struct row_painter {
	struct call *call;
	const struct fact *facts;
	bool is_large;	 /* text takes the font medium where that fits */
	bool spells_out; /* a figure that is alone gets a word rather than an icon */
};

static inline bool row_is_name(int cell)
{
	return cell == FACT_HOST || cell == FACT_ADDRESS;
}

/* Such as "CPU". */
const char *row_get_word(enum fact_kind kind);

int row_get_height(const struct row_painter *painter);

/* Replaces all of @box. A text that scrolls and is drawn again keeps moving. */
void row_paint(const struct row_painter *painter, struct dashboard_row row, struct box box);

/* The meters of a screen, whose numbers may be missing, and may have a history. */
#pragma once

#include "oledctl/commands/meters.h"
#include "oledctl/show/drawing.h"
#include "oledctl/show/line-call.h"

/* As drawing_check(). */
int meter_check(struct line *line);

/* The place that a line with --history plots, or NULL. */
const struct place *meter_find_plotted(const struct line *line);

int meter_paint(struct drawing *drawing, const struct stage *stage, struct line_call *filled);

#pragma once

#include "libclient/widgets/painter.h"

/*
 * Checks @values, and plots them in @box as oled_draw_graph() does, with the style's scale, length,
 * least range and fill. Clears nothing and writes no text.
 */
void graph_paint(struct painter *painter, struct box box, const double *values, size_t count);

/* The large line of oled_draw_value(): a number, a word or a dash, and a unit on its baseline. */
#pragma once

#include "libclient/widgets/painter.h"

/*
 * Paints @text, or a dash for NULL, as large as @box allows. Returns false, having painted nothing,
 * if a number would be cut.
 */
bool value_reading_paint(struct painter *painter, struct box box, const char *text);

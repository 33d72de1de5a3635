/*
 * The parts of the screens of stats and clock, drawn with call->style, which they change. Each
 * stays inside its box and skips an empty one. None returns an error: the commit reports those of
 * liboled, and paint_result() the others.
 */
#pragma once

#include "common/box-layout.h"
#include "fonts/metrics.h"
#include "oledctl/cli/call.h"
#include "oledctl/commands/series.h"

/* How to write a text, which is centred from top to bottom. Zero is the built-in font. */
struct text_look {
	const char *font;
	int size;
	enum oled_align align;
	unsigned int flags;
	bool soft;
};

int paint_result(struct call *call);

void paint_clear(struct call *call, struct box box);
void paint_text(struct call *call, struct text_look label, struct box box, const char *text);
/* Whether paint_text() would show all of it. */
bool paint_text_fits(struct call *call, struct text_look label, struct box box, const char *text);
/* Whether the daemon has medium, medium-bold and icons-large, as it does from 1.2 on. */
bool paint_has_medium_font(const struct call *call);
/* The width of @text on one line; 0 after an error, which the commit reports. */
int paint_measure_width(struct call *call, const char *font, const char *text);
/* Writes an icon as a letter, so that it lines up with the text beside it. */
void paint_symbol(struct call *call, struct text_look label, struct box box, const char *icon);
/* A faint line along the top of @box. */
void paint_rule(struct call *call, struct box box);

void paint_percent_bar(struct call *call, struct box box, int percent);
void paint_percent_gauge(struct call *call, struct box box, int percent, const char *label);

/* A graph that fills from the right. Its scale runs from 0 to @least_top or the highest shown. */
void paint_history(struct call *call, struct box box, const struct series *series,
		   double least_top);

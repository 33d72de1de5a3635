/*
 * The steps that widgets are made of. A painter keeps its first error and skips all steps after
 * it, so a widget paints without checking and returns painter.result. Empty boxes are skipped too.
 */
#pragma once

#include "common/box-layout.h"
#include "common/tint.h"
#include "fonts/metrics.h"
#include "libclient/handle.h"
#include "libclient/style.h"

struct painter {
	struct oled *oled;
	const struct oled_style *style; /* the caller's, or the defaults */
	int ink;
	int result;	       /* 0, or the error that has failed the frame */
	bool never_asks;       /* estimates characters that the built-in fonts lack */
	unsigned int left_out; /* a set of enum oled_meter_part */
};

/* How to write a text, which is centred from top to bottom. Zero is the built-in font. */
struct lettering {
	const char *font;
	int size, line_spacing;
	enum oled_align align;
	unsigned int flags;
	bool soft;
};

struct painter painter_begin(struct oled *oled, const struct oled_style *style);

/* Takes the result of a function of oled.h that adds steps to the frame. */
void painter_note_step(struct painter *painter, int result);

/* Takes any other result. A failure, whose sentence is in the handle, fails the frame. */
void painter_note_result(struct painter *painter, int result);

/* Fails the frame with a positive errno and a sentence. */
#define painter_fail(painter, code, ...)                                                           \
	do {                                                                                       \
		if ((painter)->result == 0)                                                        \
			painter_note_result(                                                       \
				(painter), error_set(&(painter)->oled->error, code, __VA_ARGS__)); \
	} while (0)

/*
 * Checks and clears a widget's @box, and returns where to draw: that box, or for NULL the body of
 * the layer's safe area. Returns an empty box after a failure.
 */
struct box painter_open_box(struct painter *painter, const struct oled_box *box);

/* Places a square in @box as the style's alignment says; in the middle if that was never set. */
struct box painter_place_square(struct painter *painter, struct box box, int side);

bool painter_has_grays(const struct painter *painter);
int painter_get_tint(const struct painter *painter, enum tint tint);

void painter_fill(struct painter *painter, struct box box, int gray);
void painter_outline(struct painter *painter, struct box box, int radius);
void painter_line(struct painter *painter, struct oled_point from, struct oled_point to, int gray);
void painter_fill_polygon(struct painter *painter, const struct oled_point *points, int count,
			  int gray);

struct painter_arc {
	struct oled_point middle;
	int radius, start, end; /* as for oled_draw_arc() */
	int stroke, gray;
};

void painter_arc(struct painter *painter, struct painter_arc arc);

void painter_text(struct painter *painter, struct lettering lettering, struct box box,
		  const char *text);

/*
 * Whether painter_text() would show all of it. Asks the daemon about an installed font. It asks
 * about a character that the built-in fonts lack only if the handle may wait, and else estimates.
 */
bool painter_text_fits(struct painter *painter, struct lettering lettering, struct box box,
		       const char *text);

/*
 * The width of @text on one line of a built-in font, without asking the daemon. Characters that
 * those fonts lack get ample room.
 */
int painter_estimate_width(struct painter *painter, struct lettering lettering, const char *text);

/* Asks the daemon about an installed font. 0 after a failure. */
int painter_get_line_height(struct painter *painter, struct lettering lettering);

/* Whether the daemon is sure to have medium, medium-bold, icons-large and numerals. */
bool painter_has_new_fonts(const struct painter *painter);

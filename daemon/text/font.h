/* One font, whether built in or from a file. */
#pragma once

#include "daemon/text/face.h"
#include "fonts/pixel-font.h"

/* Exactly one of the three is set. */
struct font {
	const struct pixel_font *pixels;
	struct glyph_cache *numerals; /* where that font keeps its glyphs */
	struct face *face;
};

bool font_has(struct font font, uint32_t character);
/* True only of an installed font: numerals takes its stand-ins as the other built-in ones do. */
bool font_is_scalable(struct font font);
int font_own_size(struct font font);
/* For an outline font drawn in pixels or dots, the size whose multiples are sharp. Otherwise 0. */
int font_grid(struct font font);
struct font_metrics font_measure(struct font font, struct font_size size);

/*
 * Appends the glyphs of @run in reading order. May do only the start of it, and then lowers
 * run->end. Returns false without memory.
 */
bool font_shape(struct font font, struct font_size size, struct text_run *run,
		struct glyph_list *glyphs);

/* The box around all that font_paint() can light, with the pen at 0,0. */
struct box font_find_ink(struct font font, struct font_size size, int id);

/* Returns false without memory. */
bool font_paint(struct font font, struct font_size size, int id, struct mask *mask,
		struct point pen);

/* The sizes of the built-in fonts' glyphs, without their pixels. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "common/box.h"

struct glyph_metrics {
	uint16_t character;
	uint8_t advance;
	uint8_t ink_top, ink_rows; /* in its cell */
};

struct built_in_font {
	const char *name;
	int height, ascent;
	int count;
	const struct glyph_metrics *glyphs; /* by rising character */
};

/* As compile.awk writes them. */
extern const struct built_in_font metrics_pixel, metrics_tiny, metrics_digits, metrics_icons;
extern const struct built_in_font metrics_medium, metrics_medium_bold, metrics_icons_large;

/* Has only a name and a default height: its glyphs are in fonts/numerals/numerals.h. */
extern const struct built_in_font metrics_numerals;

/* A line of a font, in pixels. */
struct line_metrics {
	int ascent, descent;
};

/* NULL for an installed font. Case and separators do not count, and no name is the default. */
const struct built_in_font *built_in_font_find(const char *name);

/* At the size nearest to @size that the font has. 0 is its own. */
struct line_metrics built_in_font_measure(const struct built_in_font *font, int size);

bool built_in_font_has(const struct built_in_font *font, uint32_t character);

/* The rows with ink of a glyph that @font has, from the pen on the baseline, and its advance. */
struct box built_in_font_measure_glyph(const struct built_in_font *font, int size,
				       uint32_t character);

/* The sizes of the built-in fonts' glyphs, without their pixels. */
#pragma once

#include <stdint.h>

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

/* NULL for an installed font. Case and separators do not count, and no name is the default. */
const struct built_in_font *built_in_font_find(const char *name);

/* NULL if @font lacks @character. */
const struct glyph_metrics *built_in_font_find_glyph(const struct built_in_font *font,
						     uint32_t character);

/* Draws the glyphs of the font "numerals", fitted to the pixels at each size. */
#pragma once

#include "daemon/text/glyph-cache.h"
#include "fonts/numerals/numerals.h"

/* As font_paint(), for numerals_glyphs[@id]. */
bool numerals_paint(struct glyph_cache *cache, struct font_size size, int id, struct mask *mask,
		    struct point pen);

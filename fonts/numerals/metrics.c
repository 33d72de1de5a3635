/* The sizes of the font "numerals", in whole numbers so that every machine finds the same. */
#include <stdlib.h>

#include "fonts/numerals/numerals.h"

/* In percent of the digits' height. */
enum {
	STEM = 14,
	DOT = 19,
	GAP = 13, /* between two glyphs */
};

static int percent_of(int length, int percent)
{
	return (length * percent + 50) / 100;
}

struct numerals_metrics numerals_measure(int size)
{
	int height = MAX(size, NUMERALS_LEAST_HEIGHT);
	int descent = (height + 3) / 6, ascent = height - descent;

	return (struct numerals_metrics){ ascent, descent, percent_of(ascent, STEM),
					  percent_of(ascent, DOT) };
}

static int compare_character(const void *key, const void *item)
{
	return (int)*(const uint32_t *)key - ((const struct numerals_glyph *)item)->character;
}

const struct numerals_glyph *numerals_find_glyph(uint32_t character)
{
	return bsearch(&character, numerals_glyphs, numerals_glyph_count, sizeof(*numerals_glyphs),
		       compare_character);
}

static int find_ink_width(const struct numerals_glyph *glyph, struct numerals_metrics metrics)
{
	int width = MAX(percent_of(metrics.ascent, glyph->width), metrics.stem);

	return glyph->flags & GLYPH_CENTRED ? width - (width - metrics.stem) % 2 : width;
}

int numerals_get_advance(const struct numerals_glyph *glyph, int size)
{
	struct numerals_metrics metrics = numerals_measure(size);

	if (glyph->flags & GLYPH_TABULAR)
		glyph = numerals_find_glyph('0');
	return find_ink_width(glyph, metrics) + percent_of(metrics.ascent, GAP);
}

struct box numerals_get_ink(const struct numerals_glyph *glyph, int size)
{
	struct numerals_metrics metrics = numerals_measure(size);
	int width = find_ink_width(glyph, metrics);
	int depth = glyph->flags & GLYPH_DESCENDS ? metrics.descent : 0;

	if (!*glyph->path)
		return (struct box){ 0 };
	return (struct box){ (numerals_get_advance(glyph, size) - width) / 2, -metrics.ascent,
			     width, metrics.ascent + depth };
}

#include "fonts/fit/font-metrics.h"

#include <ctype.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#include "common/util.h"
#include "fonts/numerals/numerals.h"

#define SEPARATORS " -_:"

const struct built_in_font metrics_numerals = { .name = NUMERALS_NAME, .height = NUMERALS_HEIGHT };

/* @own is in lower case. */
static bool names_match(const char *typed, const char *own)
{
	for (;; typed++, own++) {
		typed += strspn(typed, SEPARATORS);
		own += strspn(own, SEPARATORS);
		if (tolower((unsigned char)*typed) != *own)
			return false;
		if (!*own)
			return true;
	}
}

const struct built_in_font *built_in_font_find(const char *name)
{
	static const struct built_in_font *const fonts[] = {
		&metrics_pixel,	 &metrics_medium, &metrics_medium_bold, &metrics_tiny,
		&metrics_digits, &metrics_icons,  &metrics_icons_large, &metrics_numerals,
	};

	if (!name || !*name)
		return &metrics_pixel;
	for (size_t i = 0; i < ARRAY_SIZE(fonts); i++)
		if (names_match(name, fonts[i]->name))
			return fonts[i];
	return NULL;
}

static int compare_glyph(const void *key, const void *item)
{
	return (int)*(const uint32_t *)key - ((const struct glyph_metrics *)item)->character;
}

static const struct glyph_metrics *find_pixel_glyph(const struct built_in_font *font,
						    uint32_t character)
{
	/* Most fonts start with all of ASCII, which needs no search. */
	uint32_t index = character - font->glyphs[0].character;

	if (index < (uint32_t)font->count && font->glyphs[index].character == character)
		return &font->glyphs[index];
	return bsearch(&character, font->glyphs, font->count, sizeof(*font->glyphs), compare_glyph);
}

static int find_scale(const struct built_in_font *font, int size)
{
	return MAX(1, size / font->height);
}

struct line_metrics built_in_font_measure(const struct built_in_font *font, int size)
{
	if (font == &metrics_numerals) {
		struct numerals_metrics line = numerals_measure(size ? size : font->height);

		return (struct line_metrics){ line.ascent, line.descent };
	}

	int scale = find_scale(font, size);

	return (struct line_metrics){ font->ascent * scale, (font->height - font->ascent) * scale };
}

bool built_in_font_has(const struct built_in_font *font, uint32_t character)
{
	if (font == &metrics_numerals)
		return numerals_find_glyph(character) != NULL;
	return find_pixel_glyph(font, character) != NULL;
}

struct box built_in_font_measure_glyph(const struct built_in_font *font, int size,
				       uint32_t character)
{
	if (font == &metrics_numerals) {
		const struct numerals_glyph *glyph = numerals_find_glyph(character);
		struct box ink = numerals_get_ink(glyph, size);

		return (struct box){ 0, ink.y, numerals_get_advance(glyph, size), ink.height };
	}

	const struct glyph_metrics *glyph = find_pixel_glyph(font, character);
	int scale = find_scale(font, size);

	return (struct box){ 0, (glyph->ink_top - font->ascent) * scale, glyph->advance * scale,
			     glyph->ink_rows * scale };
}

#include "fonts/fit/font-metrics.h"

#include <ctype.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#include "common/util.h"

#define SEPARATORS " -_:"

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
		&metrics_digits, &metrics_icons,  &metrics_icons_large,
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

const struct glyph_metrics *built_in_font_find_glyph(const struct built_in_font *font,
						     uint32_t character)
{
	/* Most fonts start with all of ASCII, which needs no search. */
	uint32_t index = character - font->glyphs[0].character;

	if (index < (uint32_t)font->count && font->glyphs[index].character == character)
		return &font->glyphs[index];
	return bsearch(&character, font->glyphs, font->count, sizeof(*font->glyphs), compare_glyph);
}

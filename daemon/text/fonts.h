/* How jobs get fonts. Whatever touches the disk runs in one background task. */
#pragma once

#include "daemon/text/font.h"
#include "daemon/text/text.h"

/* An installed font: by name, or else the best that has all of the characters. */
struct font_query {
	const char *name;
	const uint32_t *characters;
	int count;
};

/* One job's searches. Zero it to start, and release its face at the end. */
struct font_search {
	struct face *face; /* being opened */
	uint64_t ticket;   /* for fonts_refresh() */
	int failures;	   /* of fonts to open */
};

/* "" is the default font. Returns false for any name that is not built in. */
bool fonts_find_built_in(struct fonts *fonts, const char *name, struct font *font);

/*
 * Returns TEXT_GOES_ON or TEXT_WAITS to be called again with the same query, or 0 with *@face set
 * to a font to release, or to NULL if there is none.
 */
int fonts_search(struct fonts *fonts, struct font_search *search, const struct font_query *query,
		 struct face **face, struct error *error);
/* Accepts NULL. */
void fonts_release(struct fonts *fonts, struct face *face);

/* Fails with the reason why a search for @name found nothing. */
int fonts_explain_missing(const struct fonts *fonts, const char *name, struct error *error);

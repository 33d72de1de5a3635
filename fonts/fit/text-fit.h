/*
 * Whether a text in a built-in font fits a box, from the fonts' metrics alone. It follows the
 * layout of daemon/text, and test-text-fit.c holds the two against each other.
 */
#pragma once

#include <stdbool.h>

#include "fonts/fit/font-metrics.h"

struct fit_options {
	const struct built_in_font *font;
	int size; /* 0 for the font's own */
	int line_spacing;
	int width, height; /* of the box; at least 1 */
	bool wrap, fit;	   /* as the flags of a text */
};

struct fit_verdict {
	bool fits;
	int width; /* of the widest line */
	/* The text has characters that no built-in font has. They were given ample room. */
	bool is_estimate;
};

/* Returns false without memory. */
bool text_fit_judge(struct fit_options options, const char *text, struct fit_verdict *verdict);

/* The height of a line of Latin letters. */
int text_fit_get_line_height(const struct built_in_font *font, int size);

/*
 * The built-in font "numerals", whose glyphs are strokes of a pen. The daemon draws them, and
 * liboled needs their sizes, which are the same on every panel.
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "common/box.h"
#include "fonts/metrics.h"

#define NUMERALS_NAME "numerals"

enum numerals_glyph_flag {
	GLYPH_CENTRED = 1 << 0,	 /* has a stem in the middle, which must lie on whole pixels */
	GLYPH_DESCENDS = 1 << 1, /* below the baseline */
	GLYPH_TABULAR = 1 << 2,	 /* takes the room of a digit */
	GLYPH_LIGHT = 1 << 3,	 /* has small parts, which need a finer pen */
};

/*
 * A path gives the middle of each stroke. x runs from 0, a stem at the glyph's left edge, to 100 at
 * its right edge. y runs from 0, a bar that rests on the baseline, to 100 at the top of the digits;
 * small letters reach 72, and descenders -25.
 *
 *   M x y        starts a stroke whose slanted ends are cut level
 *   U x y        starts one whose slanted ends are cut upright
 *   L x y        a line; at the end of a stroke it goes on for half the pen's width
 *   Q cx cy x y  a curve that sets off towards the corner cx, cy and arrives from there
 *   O x y        a dot
 *   I x y        an upright stroke through the point, as long as the glyph is wide
 *
 * A stroke is smooth, so a corner takes two. What sticks out of the glyph's box is cut off.
 */
struct numerals_glyph {
	uint16_t character;
	uint8_t width; /* of the ink, in percent of the digits' height; at least a stem */
	uint8_t flags;
	const char *path;
};

/* By rising character. */
extern const struct numerals_glyph numerals_glyphs[];
extern const int numerals_glyph_count;

/* The font at one size, in pixels. */
struct numerals_metrics {
	int ascent, descent; /* the digits are as tall as the ascent */
	int stem, dot;
};

/* @size is the height of a line. One below NUMERALS_LEAST_HEIGHT counts as that. */
struct numerals_metrics numerals_measure(int size);

/* NULL if the font lacks @character. */
const struct numerals_glyph *numerals_find_glyph(uint32_t character);

int numerals_get_advance(const struct numerals_glyph *glyph, int size);

/* The box around all that the glyph lights, with the pen at 0,0. It lies within the advance. */
struct box numerals_get_ink(const struct numerals_glyph *glyph, int size);

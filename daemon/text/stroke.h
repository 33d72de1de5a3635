/* Fills the strokes of a pen into a small picture. Coordinates are in pixels, with y upwards. */
#pragma once

#include "daemon/draw/canvas.h"

struct vector {
	float x, y;
};

struct stroke_sheet {
	int width, height;
	bool mono;
	struct vector pen; /* the width of an upright stroke, and of a level one */
	uint16_t *samples; /* for each pixel, a bit for each point in it that is covered */
};

/* The middle line of a stroke, as at least two points. No two neighbours are the same. */
struct stroke_line {
	const struct vector *points;
	int count;
	bool cuts_upright;		 /* its slanted ends, which are otherwise cut level */
	bool extends_start, extends_end; /* by half the pen's width */
};

void stroke_draw_line(struct stroke_sheet *sheet, struct stroke_line line);
void stroke_draw_dot(struct stroke_sheet *sheet, struct vector middle, float diameter);

/* @mask is as large as the sheet. */
void stroke_fill_mask(const struct stroke_sheet *sheet, struct mask *mask);

/* Finds movement between what RAM holds and what it should, for the controller to make itself. */
#pragma once

#include "daemon/flush/picture.h"

enum {
	MOTION_STRIPS = 4 /* side by side, so that a scroll bar does not hide the scrolling */
};

/* Hashes of rows. They only suggest a start line: what is sent never depends on them. */
struct motion {
	uint16_t glass[MOTION_STRIPS][CHIP_MAX_ROWS];
	uint16_t ram[MOTION_STRIPS][2 * CHIP_MAX_ROWS]; /* twice over, to spare the wrapping */
};

/* Notes the part of the picture that has changed. */
void motion_hash_damage(struct motion *motion, const struct glass_picture *picture);

/* The start line at which most of the picture is in RAM already; @start if none is better. */
int motion_find_start(const struct motion *motion, const struct panel_layout *layout, int start);

/* The nanoseconds allowed for that search on the slowest boards. */
static inline int motion_get_search_cost(const struct panel_layout *layout)
{
	return 8 * MOTION_STRIPS * layout->height * layout->chip->rows;
}

/* Notes that the picture is now in RAM from row @start on. */
void motion_store(struct motion *motion, const struct panel_layout *layout, int start);

/* A move of @area, in units and lines, by one column. */
struct motion_step {
	struct box area;
	int step; /* 1 to the right, -1 to the left */
	int gain; /* the bytes that it spares; 0 if there is no such move */
};

/* Searches @area of two packed images of RAM with @stride bytes in a line. */
struct motion_step motion_find_step(const uint8_t *old, const uint8_t *new, int stride,
				    struct box area);

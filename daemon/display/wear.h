/* How long each pixel has been lit, weighted by its gray and the brightness. An estimate. */
#pragma once

#include "common/box.h"
#include "common/saved-file.h"

struct wear {
	int width, height, rotate; /* as clients see the glass; the file is unrotated */
	uint64_t *doses;	   /* gray x brightness x milliseconds */
	uint64_t recorded_ms;	   /* for which the panel was on */
	bool unsaved;

	/* A row's doses are brought up to date only before it changes, or when they are read. */
	uint64_t exposure;	 /* the sum of brightness x milliseconds */
	uint64_t *row_exposures; /* how much of that each row's doses include */
};

/* Decodes into a struct wear. */
extern const struct saved_format wear_format;

bool wear_init(struct wear *wear, int width, int height, int rotate);
void wear_release(struct wear *wear);

/* Adds a time for which the glass was on. */
void wear_add_time(struct wear *wear, int brightness, int64_t milliseconds);

static inline bool wear_row_is_behind(const struct wear *wear, int y)
{
	return wear->row_exposures[y] != wear->exposure;
}

/* Brings the row @y up to date. It has shown @gray since the last time. */
void wear_count_row(struct wear *wear, int y, const uint8_t *gray);

/* Returns the largest dose. */
uint64_t wear_find_worst(const struct wear *wear, struct point *where);

/* The worst pixel is 255, and one that was never lit is 0. */
void wear_draw_map(const struct wear *wear, uint8_t *gray);

/* The least worn pixel is 255 and the worst is 0. Returns false if all are the same. */
bool wear_draw_inverse(const struct wear *wear, uint8_t *gray);

void wear_encode(const struct wear *wear, struct buffer *body);

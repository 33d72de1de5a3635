/* How long each pixel has been lit, weighted by its gray and the brightness. An estimate. */
#pragma once

#include "common/box.h"
#include "common/saved-file.h"

struct wear {
	int width, height, rotate; /* as clients see the glass; the file is unrotated */
	uint64_t *doses;	   /* gray x brightness x milliseconds */
	uint64_t recorded_ms;	   /* for which the panel was on */
	bool unsaved;
};

/* Decodes into a struct wear. */
extern const struct saved_format wear_format;

bool wear_init(struct wear *wear, int width, int height, int rotate);
void wear_release(struct wear *wear);

/* Adds a time for which the glass showed @gray. */
void wear_add(struct wear *wear, const uint8_t *gray, int brightness, int64_t milliseconds);

/* Returns the largest dose. */
uint64_t wear_find_worst(const struct wear *wear, struct point *where);

/* The worst pixel is 255, and one that was never lit is 0. */
void wear_draw_map(const struct wear *wear, uint8_t *gray);

/* The least worn pixel is 255 and the worst is 0. Returns false if all are the same. */
bool wear_draw_inverse(const struct wear *wear, uint8_t *gray);

void wear_encode(const struct wear *wear, struct buffer *body);

/* One value over one span of time, as a ring of slots. Each has the mean of its time, or NaN. */
#pragma once

#include <stdint.h>

#include "oledctl/show/values.h"

enum {
	SLOTS_PER_SPAN = 1000,
	TRACK_SLOTS = 1024, /* a little more, since the last is not full */
};

/* Times are in milliseconds, from 0 on. */
struct value_track {
	int span_ms;
	int64_t first_ms, last_ms; /* what it has recorded */
	int64_t known_ms;	   /* for how long the last slot has had a number */
	double slots[TRACK_SLOTS];
	char name[];
};

/* One block for free(), that starts at @now_ms. NULL without memory. */
struct value_track *track_new(const char *name, int span_ms, int64_t now_ms);

int64_t track_get_slot_length(const struct value_track *track);

/* Notes that the value has been @number, or NaN, from .last_ms until @now_ms. */
void track_record(struct value_track *track, double number, int64_t now_ms);

/* The slot that @time_ms is in, or NaN if the ring does not hold it. */
double track_get(const struct value_track *track, int64_t time_ms);

/* A history as the body of a saved file. docs/architecture.md has the format. */
#pragma once

#include "common/saved-file.h"
#include "oledctl/show/history.h"
#include "oledctl/show/track.h"

enum {
	BOOT_ID_SIZE = 40
};

/* A moment by both clocks, in milliseconds. */
struct history_moment {
	int64_t date_ms; /* since 1970; may be wrong, and may jump */
	int64_t uptime_ms;
	char boot_id[BOOT_ID_SIZE]; /* empty if it is unknown */
};

/* Starts zeroed. In each track, the last slot of the ring is the one of .saved. */
struct saved_history {
	struct history_moment saved;
	struct value_track *tracks[HISTORY_TRACK_LIMIT];
	int count;
};

/* Its target is a struct saved_history. */
extern const struct saved_format history_format;

void saved_history_release(struct saved_history *history);

/* A body is a moment, and then tracks. @slots go from the oldest to the one of that moment. */
void history_encode_moment(struct buffer *body, const struct history_moment *moment);
void history_encode_track(struct buffer *body, const struct value_track *track,
			  const double slots[TRACK_SLOTS]);

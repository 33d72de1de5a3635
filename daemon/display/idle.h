/* When a panel dims or sleeps by itself: after a time without activity, and at night. */
#pragma once

#include <stdint.h>

#include "daemon/config/care-config.h"

enum idle_level {
	IDLE_AWAKE,
	IDLE_DIMMED,
	IDLE_ASLEEP,
};

struct idle {
	int64_t active_at;
	int64_t night_due;	     /* when next to look at the date; 0 at first */
	enum idle_level night_level; /* IDLE_AWAKE by day */
	bool skips_night;	     /* until this night ends */
	int64_t night_resumes;	     /* after the last key */
};

/* Someone asked for light: ends the idle time, and lets this night pass. */
void idle_wake(struct idle *idle, const struct care_config *config, int64_t now);

/* Someone is at the keys: ends the idle time, and interrupts the night for a minute. */
void idle_note_key(struct idle *idle, int64_t now);

/* Sets @due to when the answer may next change. */
enum idle_level idle_get_level(struct idle *idle, const struct care_config *config, int64_t now,
			       int64_t *due);

/* Values against time, kept across restarts. docs/architecture.md describes the file. */
#pragma once

#include "oledctl/show/values.h"

enum {
	HISTORY_TRACK_LIMIT = 256 /* pairs of a value and a span */
};

struct history;

/*
 * Loads what the screen @name has saved in @folder. A @folder of NULL is $STATE_DIRECTORY, or else
 * the user's state folder. With a @name of NULL, nothing is loaded or saved. Trouble with the file
 * is only a warning. NULL without memory.
 */
struct history *history_open(const char *folder, const char *name);

/* Saves and frees. Takes NULL. */
void history_close(struct history *history);

/* Records @value over the last @span_ms. May be repeated. Returns 0, -ENOMEM or -ENOSPC. */
int history_track(struct history *history, const struct value *value, int span_ms);

/*
 * Notes what the tracked values are now, and saves if that is due. Call it after each
 * sources_dispatch(), and before history_get(). It needs no timer of its own.
 */
void history_update(struct history *history, int64_t now_ms);

/* Fills @columns from the oldest to now, with NaN for a gap, or for what is not tracked. */
void history_get(const struct history *history, const struct value *value, int span_ms,
		 double *columns, int count);

/* When time alone next moves the result of history_get() by a column. */
int64_t history_get_deadline(const struct history *history, int span_ms, int count);

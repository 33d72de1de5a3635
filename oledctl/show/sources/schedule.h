/* For a source that runs again and again: when it does, and when a run counts as hung. */
#pragma once

#include "oledctl/show/sources/source.h"

struct schedule {
	int every_ms;
	int64_t next_ms;    /* when the next run is due; 0 is at once */
	int64_t started_ms; /* of the last run */
	int64_t usual_ms;   /* how long the last good run took */
};

extern const struct parameter option_source_every;

/* A kind's check(), for --every. */
int schedule_check(struct source *source, struct error *error);

/* Reads --every, and has dispatch() called at once. */
void schedule_init(struct schedule *schedule, struct source *source, int usual_every_ms);

void schedule_begin_run(struct schedule *schedule, int64_t now_ms);

/* Notes that the run has worked. */
void schedule_end_run(struct schedule *schedule, struct source *source, int64_t now_ms);

/* Fails the source if the run that is under way is late. Returns when it will be, or never. */
int64_t schedule_watch_run(const struct schedule *schedule, struct source *source, int64_t now_ms);

#include "oledctl/show/sources/schedule.h"

enum {
	SHORTEST_EVERY_MS = 10
};

const struct parameter option_source_every = { "--every", .type = VALUE_DURATION };

int schedule_check(struct source *source, struct error *error)
{
	const struct cli_value *every = call_find(&source->call, &option_source_every);

	if (every && every->number < SHORTEST_EVERY_MS)
		return error_set(error, EINVAL, "--every must be at least %dms", SHORTEST_EVERY_MS);
	return 0;
}

void schedule_init(struct schedule *schedule, struct source *source, int usual_every_ms)
{
	schedule->every_ms = call_get_number(&source->call, &option_source_every, usual_every_ms);
	/* A first run has no values that could be out of date, so it may take its time. */
	schedule->usual_ms = JOB_KILL_MS - JOB_LATE_MS;
	source->due_ms = 0;
}

void schedule_begin_run(struct schedule *schedule, int64_t now_ms)
{
	schedule->started_ms = now_ms;
	schedule->next_ms = now_ms + schedule->every_ms;
}

void schedule_end_run(struct schedule *schedule, struct source *source, int64_t now_ms)
{
	schedule->usual_ms = now_ms - schedule->started_ms;
	source->has_answered = true;
	source->has_warned = false;
}

int64_t schedule_watch_run(const struct schedule *schedule, struct source *source, int64_t now_ms)
{
	int64_t late_ms = schedule->started_ms + schedule->usual_ms + JOB_LATE_MS;

	if (now_ms < late_ms)
		return late_ms;
	source_fail(source, "no answer after %ds", (int)((now_ms - schedule->started_ms) / 1000));
	return SOURCE_NEVER;
}

/* source follow NAME COMMAND */
#include <string.h>

#include "oledctl/show/line-reader.h"
#include "oledctl/show/sources/source.h"

enum {
	SHORTEST_RETRY_MS = 1000,
	LONGEST_RETRY_MS = 16000, /* a run that lasts this long has worked */
};

struct follow_source {
	struct source source;
	struct job job;
	struct line_reader reader;
	int64_t started_ms, restart_ms;
	int64_t active_ms; /* when it last printed, or closed its output */
	int retry_ms;
	bool has_ended; /* and its values are still there */
};

static struct follow_source *get_follow(struct source *source)
{
	return CONTAINER_OF(source, struct follow_source, source);
}

static void take_output(struct job *job, const char *bytes, size_t size)
{
	line_reader_add(&CONTAINER_OF(job, struct follow_source, job)->reader, bytes, size);
}

/* Waits twice as long after each run that was short. */
static void plan_restart(struct follow_source *follow, int64_t now_ms)
{
	if (now_ms - follow->started_ms >= LONGEST_RETRY_MS)
		follow->retry_ms = 0;
	follow->retry_ms = clamp(2 * follow->retry_ms, SHORTEST_RETRY_MS, LONGEST_RETRY_MS);
	follow->restart_ms = now_ms + follow->retry_ms;
}

static void begin_run(struct follow_source *follow, int64_t now_ms)
{
	int result = job_start(&follow->job, follow->source.call.operands[1].text);

	follow->job.take_output = take_output;
	follow->started_ms = now_ms;
	if (result < 0) {
		source_fail(&follow->source, "cannot start the command: %s", strerror(-result));
		plan_restart(follow, now_ms);
	}
}

static void end_run(struct follow_source *follow, int64_t now_ms)
{
	if (now_ms - follow->started_ms >= LONGEST_RETRY_MS)
		follow->source.has_warned = false;
	source_fail_with_job(&follow->source, &follow->job);
	line_reader_release(&follow->reader);
	plan_restart(follow, now_ms);
	follow->has_ended = false;
}

/* While its output is open, a command needs no timer. */
static int64_t find_deadline(const struct follow_source *follow, int64_t now_ms)
{
	const struct job *job = &follow->job;

	if (follow->has_ended)
		return now_ms;
	if (job->state == JOB_IDLE)
		return follow->restart_ms;
	if (job->state == JOB_ENDING || job->output.fd < 0)
		return now_ms + job_get_pause(now_ms - follow->active_ms);
	return follow->source.has_answered ? SOURCE_NEVER : follow->started_ms + JOB_KILL_MS;
}

static void follow_dispatch(struct source *source, int64_t now_ms)
{
	struct follow_source *follow = get_follow(source);
	struct job *job = &follow->job;
	bool was_running = job->state == JOB_RUNNING;

	if (source->fds[0].revents)
		follow->active_ms = now_ms;
	/* One dispatch after the last lines, so that --once can draw them. */
	if (follow->has_ended)
		end_run(follow, now_ms);
	jobs_poll(job, 1);
	if (was_running && job->has_exited) {
		line_reader_finish(&follow->reader);
		follow->has_ended = true;
	} else if (job->state == JOB_IDLE && now_ms >= follow->restart_ms) {
		begin_run(follow, now_ms);
	}
	/* Silence is no fault, but --once does not wait for ever. */
	if (follow->reader.has_read || now_ms >= follow->started_ms + JOB_KILL_MS)
		source->has_answered = true;
	source_watch_job(source, job);
	source->due_ms = find_deadline(follow, now_ms);
}

static int follow_start(struct source *source, UNUSED struct error *error)
{
	struct line_reader *reader = &get_follow(source)->reader;

	reader->feed = &source->feed;
	reader->source_name = source->call.operands[0].text;
	source->due_ms = 0;
	return 0;
}

static void follow_stop(struct source *source)
{
	jobs_end(&get_follow(source)->job, 1);
	line_reader_release(&get_follow(source)->reader);
}

const struct source_kind source_follow = {
	.syntax.name = "follow",
	.syntax.operands = PARAMETERS(&operand_source_name, &operand_source_command),
	.syntax.options = PARAMETERS(&option_stale),
	.ends_with_command = true,
	.size = sizeof(struct follow_source),
	.start = follow_start,
	.dispatch = follow_dispatch,
	.stop = follow_stop,
};

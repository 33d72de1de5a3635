/* The commands of `on KEY`. They give no values, but are waited for as sources are. */
#include <stdio.h>
#include <string.h>

#include "oledctl/cli/loop.h"
#include "oledctl/show/sources/source.h"

enum {
	MAX_ACTIONS = 16, /* at a time */
	QUOTED_SIZE = 64,
};

struct actions_source {
	struct source source;
	struct job jobs[MAX_ACTIONS];
	char commands[MAX_ACTIONS][QUOTED_SIZE]; /* their starts, for warnings */
	int64_t started_ms;			 /* of the latest */
};

static struct actions_source *get_actions(struct source *source)
{
	return CONTAINER_OF(source, struct actions_source, source);
}

static void warn(const char *command, const char *how, const char *detail, size_t size)
{
	struct error warning;

	error_format(&warning, EIO, "the command '%.60s' %s%s%.*s", command, how, size ? ": " : "",
		     (int)size, detail);
	fprintf(stderr, "oledctl show: %s\n", warning.text);
}

void actions_run(struct source *source, const char *command)
{
	struct actions_source *actions = get_actions(source);
	int index = 0;

	while (index < MAX_ACTIONS && actions->jobs[index].state != JOB_IDLE)
		index++;
	if (index == MAX_ACTIONS) {
		warn(command, "is not run, since too many earlier ones have not ended", "", 0);
		return;
	}

	int result = job_start(&actions->jobs[index], command);

	if (result < 0)
		warn(command, "cannot be started", strerror(-result), strlen(strerror(-result)));
	snprintf(actions->commands[index], QUOTED_SIZE, "%s", command);
	actions->started_ms = loop_now();
	source->due_ms = actions->started_ms + job_get_pause(0);
}

static void actions_dispatch(struct source *source, int64_t now_ms)
{
	struct actions_source *actions = get_actions(source);
	char how[JOB_ENDING_SIZE];

	source->due_ms = SOURCE_NEVER;
	for (int i = 0; i < MAX_ACTIONS; i++) {
		struct job *job = &actions->jobs[i];
		bool was_running = job->state == JOB_RUNNING;

		if (job->state == JOB_IDLE)
			continue;
		jobs_poll(job, 1);
		if (was_running && job->has_exited && job->status != 0)
			warn(actions->commands[i], job_describe_ending(job, how), job->errors.line,
			     job->errors.size);
		if (job->state != JOB_IDLE)
			source->due_ms = now_ms + job_get_pause(now_ms - actions->started_ms);
	}
}

static int actions_start(struct source *source, UNUSED struct error *error)
{
	source->has_answered = true;
	return 0;
}

static void actions_stop(struct source *source)
{
	jobs_end(get_actions(source)->jobs, MAX_ACTIONS);
}

const struct source_kind source_actions = {
	.size = sizeof(struct actions_source),
	.start = actions_start,
	.dispatch = actions_dispatch,
	.stop = actions_stop,
};

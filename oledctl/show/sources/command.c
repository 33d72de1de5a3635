/* source command NAME [--every TIME] COMMAND */
#include <string.h>

#include "oledctl/show/line-reader.h"
#include "oledctl/show/sources/schedule.h"

enum {
	USUAL_EVERY_MS = 5000
};

struct command_source {
	struct source source;
	struct schedule schedule;
	struct job job;
	struct buffer output;
};

static struct command_source *get_command(struct source *source)
{
	return CONTAINER_OF(source, struct command_source, source);
}

static bool is_too_long(const struct command_source *command)
{
	return buffer_size(&command->output) > VALUES_MESSAGE_LIMIT;
}

static void take_output(struct job *job, const char *bytes, size_t size)
{
	struct command_source *command = CONTAINER_OF(job, struct command_source, job);

	if (!is_too_long(command))
		buffer_add(&command->output, bytes, size);
}

static void begin_run(struct command_source *command, int64_t now_ms)
{
	int result = job_start(&command->job, command->source.call.operands[1].text);

	command->job.take_output = take_output;
	schedule_begin_run(&command->schedule, now_ms);
	if (result < 0)
		source_fail(&command->source, "cannot start the command: %s", strerror(-result));
}

static void watch_run(struct command_source *command, int64_t now_ms)
{
	struct source *source = &command->source;
	struct schedule *schedule = &command->schedule;

	if (is_too_long(command)) {
		source_fail(source,
			    "the output is past the limit of %d MiB; pick out the part to show",
			    VALUES_MESSAGE_LIMIT >> 20);
	} else if (!command->job.has_exited) {
		schedule_watch_run(schedule, source, now_ms);
		if (now_ms - schedule->started_ms < MAX(JOB_KILL_MS, schedule->every_ms))
			return;
		source_fail(source, "the command does not end, and is killed");
	} else if (command->job.status != 0) {
		source_fail_with_job(source, &command->job);
	} else {
		line_reader_replace(&source->feed, source->call.operands[0].text,
				    buffer_bytes(&command->output));
		schedule_end_run(schedule, source, now_ms);
	}
	job_kill(&command->job);
	buffer_release(&command->output);
}

static void command_dispatch(struct source *source, int64_t now_ms)
{
	struct command_source *command = get_command(source);
	struct job *job = &command->job;
	bool was_running = job->state == JOB_RUNNING;

	jobs_poll(job, 1);
	if (was_running)
		watch_run(command, now_ms);
	if (job->state == JOB_IDLE && now_ms >= command->schedule.next_ms)
		begin_run(command, now_ms);
	source_watch_job(source, job);
	if (job->state == JOB_IDLE)
		source->due_ms = command->schedule.next_ms;
	else
		source->due_ms = now_ms + job_get_pause(now_ms - command->schedule.started_ms);
}

static int command_start(struct source *source, UNUSED struct error *error)
{
	schedule_init(&get_command(source)->schedule, source, USUAL_EVERY_MS);
	return 0;
}

static void command_refresh(struct source *source)
{
	get_command(source)->schedule.next_ms = 0;
	source->due_ms = 0;
}

static void command_stop(struct source *source)
{
	jobs_end(&get_command(source)->job, 1);
	buffer_release(&get_command(source)->output);
}

const struct source_kind source_command = {
	.syntax.name = "command",
	.syntax.operands = PARAMETERS(&operand_source_name, &operand_source_command),
	.syntax.options = PARAMETERS(&option_source_every, &option_stale),
	.ends_with_command = true,
	.size = sizeof(struct command_source),
	.check = schedule_check,
	.start = command_start,
	.dispatch = command_dispatch,
	.refresh = command_refresh,
	.stop = command_stop,
};

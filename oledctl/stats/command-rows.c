#include "oledctl/stats/command-rows.h"

#include <string.h>

#include "common/error.h"
#include "oledctl/terminal/scrollback.h"

#define BYTE_ORDER_MARK "\xef\xbb\xbf"

enum {
	PLAIN_LINE_SIZE = 4 * SCROLLBACK_COLUMNS + 2,
};

/* The line as `console` would show it, without colours and other codes, and trimmed. */
static const char *make_plain(const struct job_output *output, char plain[PLAIN_LINE_SIZE])
{
	static struct scrollback terminal; /* too large for the stack */
	size_t mark = strlen(BYTE_ORDER_MARK);

	if (output->size < mark || memcmp(output->line, BYTE_ORDER_MARK, mark) != 0)
		mark = 0;
	memset(&terminal, 0, sizeof(terminal));
	terminal.cuts_long_lines = true;
	scrollback_feed(&terminal, output->line + mark, output->size - mark);
	scrollback_get_text(&terminal, 1, plain, PLAIN_LINE_SIZE);
	for (size_t length = strlen(plain); length && plain[length - 1] == ' '; length--)
		plain[length - 1] = '\0';
	return plain + strspn(plain, " ");
}

/* A command that keeps failing gets one warning. */
static void fail(struct command_row *row, const char *how, const char *detail)
{
	struct error warning;

	fact_set_text(&row->fact, FACT_DASH);
	if (row->has_warned)
		return;
	row->has_warned = true;
	error_format(&warning, EIO, "the command of the row '%s' %s%s%s", row->fact.label, how,
		     detail[0] ? ": " : "", detail);
	fprintf(stderr, "oledctl stats: %s\n", warning.text);
}

static void fail_as_late(struct command_row *row, int64_t now_ms)
{
	char how[64];

	snprintf(how, sizeof(how), "has not ended after %ds",
		 (int)((now_ms - row->started_ms) / 1000));
	fail(row, how, "");
}

static void take_result(struct command_row *row, const struct job *job, int64_t now_ms)
{
	char space[PLAIN_LINE_SIZE], how[JOB_ENDING_SIZE];

	row->awaits_result = false;
	if (job->status == 0) {
		const char *text = make_plain(&job->output, space);

		fact_set_text(&row->fact, text[0] ? text : FACT_DASH);
		row->has_warned = false;
		row->usual_ms = now_ms - row->started_ms;
		return;
	}
	fail(row, job_describe_ending(job, how), make_plain(&job->errors, space));
}

void command_rows_start(struct command_rows *rows, int64_t now_ms)
{
	for (int i = 0; i < rows->count; i++) {
		struct command_row *row = &rows->rows[i];

		if (rows->jobs[i].state != JOB_IDLE)
			continue;

		int result = job_start(&rows->jobs[i], row->command);

		row->started_ms = now_ms;
		row->awaits_result = result == 0;
		if (result < 0)
			fail(row, "cannot be started", strerror(-result));
	}
}

static void update_row(struct command_row *row, struct job *job, int64_t now_ms)
{
	int64_t age_ms = now_ms - row->started_ms;

	if (job->has_exited) {
		take_result(row, job, now_ms);
	} else if (age_ms >= JOB_KILL_MS) {
		fail_as_late(row, now_ms);
		job_kill(job);
		row->awaits_result = false;
	} else if (age_ms >= row->usual_ms + JOB_LATE_MS) {
		fail_as_late(row, now_ms);
	}
}

bool command_rows_update(struct command_rows *rows, int64_t now_ms)
{
	bool has_changed = false;

	if (!rows->count)
		return false;
	jobs_poll(rows->jobs, rows->count);
	for (int i = 0; i < rows->count; i++) {
		struct command_row *row = &rows->rows[i];
		struct fact before = row->fact;

		if (row->awaits_result)
			update_row(row, &rows->jobs[i], now_ms);
		if (strcmp(before.text, row->fact.text) != 0)
			has_changed = true;
	}
	return has_changed;
}

int64_t command_rows_get_deadline(const struct command_rows *rows, int64_t now_ms)
{
	int64_t deadline = INT64_MAX;

	for (int i = 0; i < rows->count; i++) {
		int64_t age_ms = now_ms - rows->rows[i].started_ms;

		if (rows->jobs[i].state != JOB_IDLE)
			deadline = MIN(deadline, now_ms + job_get_pause(age_ms));
	}
	return deadline;
}

bool command_rows_await_results(const struct command_rows *rows)
{
	for (int i = 0; i < rows->count; i++)
		if (rows->rows[i].awaits_result)
			return true;
	return false;
}

void command_rows_give_up(struct command_rows *rows, int64_t now_ms)
{
	for (int i = 0; i < rows->count; i++)
		if (rows->rows[i].awaits_result)
			fail_as_late(&rows->rows[i], now_ms);
}

void command_rows_end(struct command_rows *rows)
{
	if (rows->count)
		jobs_end(rows->jobs, rows->count);
}

/* The rows of `stats --row`: when their commands run, and what they show meanwhile. */
#pragma once

#include <stdint.h>

#include "oledctl/sensors/facts.h"
#include "oledctl/sensors/job.h"

struct command_row {
	const char *command;
	struct fact fact;
	bool awaits_result;
	bool has_warned; /* since its last success */
	int64_t started_ms;
	int64_t usual_ms; /* how long the last good run took */
};

/* All zero is empty. Times are those of loop_now(). */
struct command_rows {
	struct command_row rows[MAX_COMMAND_FACTS];
	struct job jobs[MAX_COMMAND_FACTS];
	int count;
};

/* Starts each command that is not running. */
void command_rows_start(struct command_rows *rows, int64_t now_ms);

/* Collects results without waiting, and warns of failures. Returns whether a row has changed. */
bool command_rows_update(struct command_rows *rows, int64_t now_ms);

/* When command_rows_update() is due again, or INT64_MAX if nothing runs. */
int64_t command_rows_get_deadline(const struct command_rows *rows, int64_t now_ms);

bool command_rows_await_results(const struct command_rows *rows);

/* Warns of each command that is still without a result, for a picture that cannot wait longer. */
void command_rows_give_up(struct command_rows *rows, int64_t now_ms);

/* Kills what still runs. */
void command_rows_end(struct command_rows *rows);

/* A kind of source. None of its operations may block. Times are those of loop_now(). */
#pragma once

#include <poll.h>

#include "oledctl/cli/call.h"
#include "oledctl/sensors/job.h"
#include "oledctl/show/feed.h"

#define SOURCE_NEVER INT64_MAX

enum {
	SOURCE_FDS = 4
};

/* The first member of each kind's own struct, which starts zeroed. */
struct source {
	const struct source_kind *kind;
	struct call call; /* its line, parsed; lives as long as the source */
	struct feed feed;

	/* For the operations to set: what dispatch() is to be called for. */
	struct pollfd fds[SOURCE_FDS]; /* .fd is -1 at first; dispatch() finds .revents set */
	int64_t due_ms;		       /* SOURCE_NEVER at first */
	bool has_answered;	       /* --once need not wait for it any longer */
	bool has_warned;	       /* clear it once the source works again */

	/* For sources.c. */
	TAILQ_ENTRY(source) link;
	char *line, **words;
	bool is_started;
};

struct source_kind {
	/* .name, .operands and .options, which should list option_stale. */
	struct command syntax;
	bool ends_with_command; /* the second operand is the rest of the line, unchanged */
	size_t size;		/* of the kind's struct */

	/* May be NULL. Checks .call further, and runs nothing. */
	int (*check)(struct source *source, struct error *error);
	/* Fails only for what trying again cannot mend, such as a missing library. */
	int (*start)(struct source *source, struct error *error);
	/* Does a bounded amount of work, so that a flood does not hold up drawing. */
	void (*dispatch)(struct source *source, int64_t now_ms);
	/* May be NULL. The screen has changed and may want names that were dropped: ask again. */
	void (*refresh)(struct source *source);
	/* May be NULL. Releases what a start() that succeeded has led to. */
	void (*stop)(struct source *source);
};

/* A source's NAME and a COMMAND, for the kinds that take them. */
extern const struct parameter option_stale, operand_source_name, operand_source_command;

/* Each is listed in sources.c. */
extern const struct source_kind source_command, source_file, source_follow, source_system;
extern const struct source_kind source_mqtt, source_mpd;
/* These have no line in a file. */
extern const struct source_kind source_input, source_actions;

/* The source is down: its values go missing, it has answered, and it warns unless .has_warned. */
void source_fail(struct source *source, const char *format, ...) PRINTF_LIKE(2, 3);

/* Has dispatch() called when @job prints something, or closes its output. */
void source_watch_job(struct source *source, const struct job *job);

/* As source_fail(), for a job that has exited, with the first line of its errors. */
void source_fail_with_job(struct source *source, const struct job *job);

/* For sources.c: a source of @kind without a line, or NULL. */
struct source *source_new(const struct source_kind *kind, struct values *values);
/* Parses and checks @line, which starts with the name of the source's kind. */
int source_parse(struct source *source, const char *line, struct error *error);
/* Stops it if it has started, and makes its values missing. */
void source_free(struct source *source);
/* For a source of the kind source_actions. */
void actions_run(struct source *source, const char *command);

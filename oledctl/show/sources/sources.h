/* All sources of a screen, behind one descriptor and one deadline. Times are loop_now()'s. */
#pragma once

#include "common/error.h"
#include "oledctl/cli/value.h"
#include "oledctl/show/values.h"

enum {
	SOURCES_LIMIT = 64
};

struct sources;

/* --stale, which `show` takes for standard input. */
extern const struct parameter option_stale;

/* NULL without memory or a descriptor. */
struct sources *sources_new(struct values *values);
/* Ends all that runs. The values go missing, and the hook sees that. Takes NULL. */
void sources_free(struct sources *sources);

/* Checks what follows the word `source`, and notes it for sources_start(). Runs nothing. */
int sources_add(struct sources *sources, const char *line, struct error *error);
/* Forgets what was added since the last sources_start(), as after a mistake in the file. */
void sources_cancel(struct sources *sources);

/*
 * Makes the sources that were added since the last call the ones that run. One whose line is
 * unchanged keeps running, with its values. After a failure, the earlier ones still run.
 */
int sources_start(struct sources *sources, struct error *error);

/* Reads standard input from now on, whatever sources_start() does. @stale_ms may be 0. */
int sources_add_input(struct sources *sources, int stale_ms, struct error *error);
bool sources_has_input_ended(const struct sources *sources);
/* Makes the input's values missing. Call it at the input's end, except for --once. */
void sources_clear_input(struct sources *sources);

/* The same for the life of @sources. Call sources_dispatch() when it is readable. */
int sources_get_fd(const struct sources *sources);
/* When to call sources_dispatch() anyway, or INT64_MAX. Any other call may change it. */
int64_t sources_get_deadline(const struct sources *sources);
/* Never waits, and does a bounded amount of work. */
void sources_dispatch(struct sources *sources);

/* Whether the input, if any, has ended, and each source has answered or failed. */
bool sources_have_answered(const struct sources *sources);

/* Runs `sh -c @command` in the background, for `on KEY`. A failure is a warning. */
void sources_run_command(struct sources *sources, const char *command);

/* One use of a command, from the command line or from a line of a batch. */
#pragma once

#include "oledctl/cli/command.h"
#include "oledctl/cli/options.h"
#include "protocol/limits.h"

/* What the calls of one process share. */
struct cli_client {
	struct oled *oled;
	bool connected;
	bool has_frame;	  /* something was drawn that is not committed */
	bool uses_unkept; /* some of it on a layer that a restart of the daemon forgets */

	/* The first layers that were used, so that advice is given once for each. */
	struct used_layer {
		char name[LIMIT_NAME + 1];
		bool needs_no_advice; /* it has had it, or this process set the layer up */
	} used[LIMIT_USER_LAYERS];
	int used_count;

	/* Layers that were told not to be kept, so that drawing on them does not undo that. */
	char unkept[LIMIT_USER_LAYERS][LIMIT_NAME + 1];
};

struct call {
	struct cli_client *client;
	const struct call *batch;      /* the batch that this is a line of, or NULL */
	const struct command *command; /* NULL if the words name none */
	struct oled *oled;
	struct oled_style *style; /* as the options ask; the command may change it */

	struct cli_value *operands, *options; /* in the order given, and already checked */
	int operand_count, option_count;
	bool asks_for_help; /* --help or --version */
	char unparsed_mark; /* if not 0, call_parse() leaves a value that holds it as text */

	/* Of a drawing that stays on a page: that page, and its layer unless --layer names one. */
	const char *kept_page;
	char page_layer[LIMIT_NAME + 1];

	struct error error;
	bool misused;	 /* the error is one of usage: exit status 2 instead of 1 */
	int exit_status; /* if not 0, it takes the place of the usual one */
};

/* ---- For commands ---- */

/* Each records a sentence and evaluates to a negative errno for run() to return. */
#define call_fail(call, code, ...) error_set(&(call)->error, (code), __VA_ARGS__)
#define call_misuse(call, ...) call_mark_misused((call), call_fail((call), EINVAL, __VA_ARGS__))

/* Makes the failure @result one of usage, and returns it. */
static inline int call_mark_misused(struct call *call, int result)
{
	call->misused = true;
	return result;
}

/* The value of an option or operand, or NULL if it was not given. The last one counts. */
static inline const struct cli_value *call_find(const struct call *call,
						const struct parameter *parameter)
{
	bool is_option = parameter->name[0] == '-';
	const struct cli_value *values = is_option ? call->options : call->operands;

	for (int i = is_option ? call->option_count : call->operand_count; i > 0; i--)
		if (values[i - 1].parameter == parameter)
			return &values[i - 1];
	return NULL;
}

static inline bool call_has(const struct call *call, const struct parameter *parameter)
{
	return call_find(call, parameter) != NULL;
}

int call_get_number(const struct call *call, const struct parameter *parameter, int otherwise);
double call_get_real(const struct call *call, const struct parameter *parameter, double otherwise);
const char *call_get_text(const struct call *call, const struct parameter *parameter,
			  const char *otherwise);

/* --box, or --at with sides of 0, or else NULL, which liboled takes as the whole layer. */
const struct oled_box *call_get_box(const struct call *call);

/*
 * call_get_box() with a size: --at grows to the layer's edges as --align and --valign ask, and no
 * box becomes the whole layer. May ask the daemon.
 */
int call_resolve_box(struct call *call, struct oled_box *box);

/* The operands from number @first on, joined by spaces; or standard input, for a lone "-". */
int call_join_text(struct call *call, int first, char text[LIMIT_TEXT + 1]);

/* Refuses in a batch, where standard input holds the commands. */
int call_claim_stdin(struct call *call);

/*
 * In a batch, fails if an earlier line of the frame has. A command with .only_draws calls this
 * before it does anything that dropping the frame would not undo.
 */
int call_check_earlier_lines(struct call *call);

/* What NEEDS_PANEL does. Does nothing when already connected. */
int call_connect(struct call *call);

/* Whether @result says that the daemon has gone or is frozen, so that only reconnecting helps. */
static inline bool call_lost_daemon(int result)
{
	return result == -ECONNRESET || result == -ETIMEDOUT;
}

/* The name after --layer, on this line or on its batch; or else a kept page's layer, or NULL. */
const char *call_get_layer(const struct call *call);

/*
 * Sets *@page to the name after --page if the command is a page while it runs, or else to NULL.
 * Fails for a name that cannot be turned to.
 */
int call_get_page(struct call *call, const char **page);

/*
 * Selects a layer to change, and has the frame committed once the command or its batch is done.
 * The layer is kept unless it is private. NEEDS_LAYER does this with a @name of NULL, which
 * stands for --layer or else "main".
 *
 * Percentages in the call's points and boxes become pixels here. They are of the layer, or with
 * a @name, of the panel.
 */
int call_use_layer(struct call *call, const char *name);

/* Selects as call_use_layer() does, but neither makes nor keeps the layer. */
int call_select_layer(struct call *call, const char *name);

/* Says that the layer @name is as the user wants it, seen or not. */
void call_waive_advice(struct call *call, const char *name);

/* Whether call_use_layer() keeps the layer @name. */
bool call_keeps_layer(const struct call *call, const char *name);

/* Says whether call_use_layer() is to keep the layer @name from now on. */
int call_set_keeping(struct call *call, const char *name, bool keep);

/* ---- For main() and batch ---- */

/* Set .client and .batch and zero the rest first. Borrows @words. Runs nothing. */
int call_parse(struct call *call, int count, char *const *words);

/* Whether a parsed call only asks for --help or --version. It may then have no command. */
static inline bool call_asks_for_help(const struct call *call)
{
	return call->asks_for_help;
}

/* Whether it only prints an answer, as help does. */
bool call_is_query(const struct call *call);

/* Makes call->style, for a caller that does not go through call_run(). */
int call_make_style(struct call *call);

/* Runs a parsed call, without committing. */
int call_run(struct call *call);

/* Fails if what was printed could not be written. */
int call_flush_output(struct call *call);

/* The sentence for a failure of the functions above. */
const char *call_get_error(const struct call *call);

void call_release(struct call *call);

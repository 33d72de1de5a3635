/* A drawing line as a call of its command, with its values put in and its box worked out. */
#pragma once

#include <string.h>

#include "common/box.h"
#include "oledctl/show/screen-tree.h"

struct line_call {
	struct call call;
	const struct line *line;
	bool lacks_operand; /* a dash stands in one */
	bool lacks_option;  /* one was left out */
	struct error flaw;  /* why a value that is there was of no use */

	char *texts[PLACES_LIMIT];
	int text_count;
};

/*
 * Makes it a line of @batch. With @is_plain, leaves out the options that values decide, but for a
 * label and a unit. Call line_call_release() also after a failure.
 */
int line_call_fill(struct line_call *filled, const struct line *line, const struct call *batch,
		   bool is_plain);
void line_call_release(struct line_call *filled);

/* Adds one of the command's options, unless it was given. There is room for a few. */
void line_call_default(struct line_call *filled, const char *name, const char *text);

/*
 * Has its points and boxes count from @frame. Without any, it fills @frame. Text and pictures at a
 * point end at the edges of @frame, where they would end at the layer's.
 */
void line_call_place(struct line_call *filled, struct box frame);

/* The option @name of @call, or NULL. For those that a command keeps to itself. */
const struct cli_value *line_call_find(const struct call *call, const char *name);

static inline bool line_call_is(const struct call *call, const char *command)
{
	return strcmp(call->command->name, command) == 0;
}

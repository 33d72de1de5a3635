/*
 * Commands are data: one description drives parsing, --help and completion.
 *
 *	static const struct parameter operand_point = { "X,Y", .type = VALUE_POINT, .help = "..." };
 *
 *	static int pixel_run(struct call *call)
 *	{
 *		struct oled_box at = call->operands[0].box;
 *
 *		return oled_draw_pixel(call->oled, call->style, at.x, at.y);
 *	}
 *
 *	static const struct command pixel = {
 *		.name = "pixel",
 *		.summary = "set one pixel",
 *		.needs = NEEDS_LAYER,
 *		.operands = PARAMETERS(&operand_point),
 *		.options = PARAMETERS(&option_gray),
 *		.run = pixel_run,
 *	};
 *
 * A file exports its commands as one NULL-terminated array, which is declared below and listed
 * in table.c. Its Makemodule.am adds it to oledctl_libcommands_a_SOURCES.
 */
#pragma once

#include <stdbool.h>

#include "oledctl/cli/value.h"

#define PARAMETERS(...) ((const struct parameter *const[]){ __VA_ARGS__, NULL })

struct call;

/* What is made ready before run(). A command may ask for more itself: see call.h. */
enum needs {
	NEEDS_PANEL,   /* a connection */
	NEEDS_LAYER,   /* also the layer to draw on, and a commit afterwards */
	NEEDS_NOTHING, /* works without the daemon */
};

struct command {
	const char *name;
	const char *summary; /* lower case, no full stop, up to 60 characters */
	const char *details; /* sentences for --help, which wraps them; may be NULL */
	const char *example; /* the words after "oledctl"; may be NULL */
	enum needs needs;
	bool ends_frame; /* commits, which no other command does */
	/* Only adds to the frame, so a batch runs it before the lines above are known to be good.
	 */
	bool only_draws;
	bool only_erases; /* so nothing is amiss if its layer cannot be seen */
	bool only_asks;	  /* prints an answer and changes nothing, so a batch never skips it */
	const struct parameter *const *operands, *const *options; /* either may be NULL */

	/*
	 * Returns a negative errno on failure, whose sentence is call->error if that is set and
	 * otherwise oled_error(). So liboled's results can be returned as they are. Neither
	 * commits nor exits: in a batch, the frame belongs to more than one command.
	 */
	int (*run)(struct call *call);
};

/* Neighbours with the same title are shown as one group. */
struct command_group {
	const char *title;
	const struct command *const *commands;
};

/* Ends with a NULL title. */
extern const struct command_group command_groups[];

/* Commands in the order of --help, and NULL past the last. */
const struct command *command_at(size_t index);

/* NULL for an unknown name, with a sentence that offers the nearest. */
const struct command *command_find(const char *name, struct error *error);

extern const struct command *const adjust_commands[];
extern const struct command *const batch_commands[];
extern const struct command *const image_commands[];
extern const struct command *const key_commands[];
extern const struct command *const layer_commands[];
extern const struct command *const look_commands[];
extern const struct command *const menu_commands[];
extern const struct command *const page_commands[];
extern const struct command *const panel_commands[];
extern const struct command *const pattern_commands[];
extern const struct command *const run_commands[];
extern const struct command *const shape_commands[];
extern const struct command *const stream_commands[];
extern const struct command *const watch_commands[];
extern const struct command *const wear_commands[];
extern const struct command *const text_commands[];
extern const struct command *const widget_commands[];

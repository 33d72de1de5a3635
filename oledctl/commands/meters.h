/* Drawing a meter once, wherever its numbers come from. */
#pragma once

#include "oledctl/cli/call.h"
#include "oledctl/commands/readings.h"

/* What one picture shows. */
struct meter_picture {
	const double *values; /* oldest first, or for bars from the left; NaN is missing */
	int count;
	const double *peaks; /* for bars; may be NULL */
	const char *text;    /* for value, whose .values are its history; NULL is a dash */
};

struct meter_kind {
	const struct command *command;
	double min, max; /* the scale's ends where no option gives them */
	enum readings_form form;
	/* With call->style as meter_options_apply() has set it. Returns the parts left out. */
	int (*paint)(struct call *call, const struct oled_box *box,
		     const struct meter_picture *picture);
};

/* NULL for a command that is no meter. */
const struct meter_kind *meter_find_kind(const struct command *command);

#pragma once

#include "oledctl/commands/meters.h"

enum {
	METER_PEAK_HOLD_MS = 500,
	METER_CAVA_RANGE = 1000, /* its ascii_max_range, unless that is set */
};

/* Draws the operands of @call, or else each number that arrives on standard input. */
int meter_input_run(struct call *call, const struct meter_kind *kind);

/* Has @kind paint in the box of @call. */
int meter_input_paint(struct call *call, const struct meter_kind *kind,
		      const struct meter_picture *picture);

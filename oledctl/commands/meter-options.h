/* The operands and options of bar, bars, gauge, graph and value. */
#pragma once

#include "oledctl/cli/call.h"
#include "oledctl/commands/readings.h"

extern const struct parameter meter_option_min, meter_option_max, meter_option_origin,
	meter_option_min_range, meter_option_decimal_comma, meter_option_label, meter_option_unit,
	meter_option_decimals, meter_option_segments, meter_option_needle, meter_option_length,
	meter_option_peak, meter_option_column, meter_option_stale;

/* Starts @readings with the options of @call, to which its warnings go. */
void meter_options_start_readings(struct call *call, struct readings *readings);

/*
 * Checks the options, and sets call->style from them. @min and @max are the scale's ends where no
 * option gives them. Needs no connection.
 */
int meter_options_apply(struct call *call, struct readings *readings, double min, double max);

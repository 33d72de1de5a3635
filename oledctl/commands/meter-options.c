#include "oledctl/commands/meter-options.h"

#include <math.h>
#include <stdio.h>

const struct parameter meter_option_min = {
	.name = "--min",
	.label = "N",
	.type = VALUE_TEXT,
	.help = "the low end of the scale (default: 0; in a graph, the lowest number shown)",
};

const struct parameter meter_option_max = {
	.name = "--max",
	.label = "N",
	.type = VALUE_TEXT,
	.help = "the high end of the scale (default: 100; in a graph, the highest number shown)",
};

const struct parameter meter_option_decimal_comma = {
	.name = "--decimal-comma",
	.help = "a comma marks decimals, and a point thousands, as in 1.234,5",
};

const struct parameter meter_option_label = {
	.name = "--label",
	.type = VALUE_TEXT,
	.help = "a word or two that say what is measured",
};

const struct parameter meter_option_unit = {
	.name = "--unit",
	.type = VALUE_TEXT,
	.help = "what follows the number, such as %",
};

const struct parameter meter_option_origin = {
	.name = "--origin",
	.label = "N",
	.type = VALUE_TEXT,
	.help = "mark this number, and fill from it in either direction (default: the low end)",
};

const struct parameter meter_option_min_range = {
	.name = "--min-range",
	.label = "N",
	.type = VALUE_TEXT,
	.help = "the least that the graph's scale spans, so that noise stays small (default: 0)",
};

const struct parameter meter_option_decimals = {
	.name = "--decimals",
	.type = VALUE_INT,
	.high = 9,
	.help = "always show this many digits after the point",
};

const struct parameter meter_option_segments = {
	.name = "--segments",
	.type = VALUE_INT,
	.high = 256,
	.help = "divide a bar into this many lamps, or as many as fit (default: 0, solid)",
};

const struct parameter meter_option_needle = {
	.name = "--needle",
	.help = "draw a needle over a scale with ticks and numbers",
};

const struct parameter meter_option_length = {
	.name = "--length",
	.type = VALUE_INT,
	.low = 1,
	.high = SERIES_CAPACITY,
	.help = "plot the last N numbers; fewer fill the graph from the right",
};

const struct parameter meter_option_peak = {
	.name = "--peak",
	.type = VALUE_DURATION,
	.help = "how long a peak holds before it falls, or off for no peaks (default: 500ms)",
};

const struct parameter meter_option_column = {
	.name = "--column",
	.type = VALUE_INT,
	.low = 1,
	.high = SERIES_CAPACITY,
	.help = "read this column of each line of input, counting from 1; bars start there",
};

const struct parameter meter_option_stale = {
	.name = "--stale",
	.type = VALUE_DURATION,
	.help = "show a dash after this long without a number, and when the input ends",
};

static void print_warning(void *context, const char *sentence)
{
	const struct call *call = context;

	fprintf(stderr, "oledctl %s: %s\n", call->command->name, sentence);
}

void meter_options_start_readings(struct call *call, struct readings *readings)
{
	readings_init(readings);
	readings->decimal_comma = call_has(call, &meter_option_decimal_comma);
	readings->column = call_get_number(call, &meter_option_column, 0);
	readings->warn = print_warning;
	readings->context = call;
}

/* Leaves *@number as it is if @option was not given. */
static int read_number(struct call *call, struct readings *readings, const struct parameter *option,
		       double *number)
{
	const char *text = call_get_text(call, option, NULL);

	if (text && readings_parse_one(readings, text, number, &call->error) < 0)
		return call_misuse(call, "%s: %s", option->name, call->error.text);
	return 0;
}

static int apply_scale(struct call *call, struct readings *readings, double min, double max)
{
	double origin = NAN, min_range = 0;

	if (read_number(call, readings, &meter_option_min, &min) < 0 ||
	    read_number(call, readings, &meter_option_max, &max) < 0 ||
	    read_number(call, readings, &meter_option_origin, &origin) < 0 ||
	    read_number(call, readings, &meter_option_min_range, &min_range) < 0)
		return error_code(&call->error);
	if (min >= max)
		return call_misuse(call, "the scale runs from %g to %g; --max must be above --min",
				   min, max);
	if (origin < min || origin > max)
		return call_misuse(
			call, "--origin %g is not on the scale, %g to %g; give --min and --max",
			origin, min, max);
	if (min_range < 0)
		return call_misuse(call, "--min-range is %g; it must be 0 or more", min_range);
	oled_style_set_scale(call->style, min, max);
	oled_style_set_origin(call->style, origin);
	oled_style_set_min_range(call->style, min_range);
	return 0;
}

int meter_options_apply(struct call *call, struct readings *readings, double min, double max)
{
	struct oled_style *style = call->style;
	const char *label = call_get_text(call, &meter_option_label, NULL);
	const char *unit = call_get_text(call, &meter_option_unit, NULL);
	unsigned int flags = OLED_METER_MISSING | OLED_METER_REPORT;

	if (oled_style_set_label(style, label) < 0 || oled_style_set_unit(style, unit) < 0)
		return error_no_memory(&call->error);
	if (call_has(call, &meter_option_needle))
		flags |= OLED_METER_NEEDLE;
	if (label || unit || call_has(call, &meter_option_decimals))
		flags |= OLED_METER_HEADING | OLED_METER_SCALE;
	oled_style_set_meter_flags(style, flags);
	oled_style_set_decimals(style, call_get_number(call, &meter_option_decimals, -1));
	oled_style_set_segments(style, call_get_number(call, &meter_option_segments, 0));
	oled_style_set_graph_length(style, call_get_number(call, &meter_option_length, 0));
	return apply_scale(call, readings, min, max);
}

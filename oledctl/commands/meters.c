/* bar, bars, gauge, graph and value: pictures of numbers. */
#include "oledctl/commands/meters.h"

#include <math.h>

#include "oledctl/commands/meter-input.h"
#include "oledctl/commands/meter-options.h"
#include "oledctl/commands/widgets.h"

/* What every meter takes. */
#define INPUT_OPTIONS &meter_option_decimal_comma, &meter_option_column, &meter_option_stale

static const struct parameter operand_value = {
	.name = "VALUE",
	.type = VALUE_TEXT,
	.optional = true,
	.help = "a number; with - or none, each one that arrives on standard input",
};

static const struct parameter operand_values = {
	.name = "VALUE",
	.type = VALUE_TEXT,
	.optional = true,
	.repeats = true,
	.help = "numbers, oldest first; with - or none, those that arrive on standard input",
};

static const struct parameter operand_row = {
	.name = "VALUE",
	.type = VALUE_TEXT,
	.optional = true,
	.repeats = true,
	.help = "a number for each bar; with - or none, a picture for each line of standard input",
};

static const struct parameter operand_reading = {
	.name = "VALUE",
	.type = VALUE_TEXT,
	.optional = true,
	.help = "a number, or text such as open; with - or none, each line of standard input",
};

static double get_newest(const struct meter_picture *picture)
{
	return picture->count > 0 ? picture->values[picture->count - 1] : NAN;
}

static int bar_paint(struct call *call, const struct oled_box *box,
		     const struct meter_picture *picture)
{
	return oled_draw_bar(call->oled, call->style, box, get_newest(picture));
}

static int bars_paint(struct call *call, const struct oled_box *box,
		      const struct meter_picture *picture)
{
	return oled_draw_bars(call->oled, call->style, box, picture->values, picture->peaks,
			      (size_t)picture->count);
}

static int gauge_paint(struct call *call, const struct oled_box *box,
		       const struct meter_picture *picture)
{
	return oled_draw_gauge(call->oled, call->style, box, get_newest(picture));
}

static int graph_paint(struct call *call, const struct oled_box *box,
		       const struct meter_picture *picture)
{
	return oled_draw_graph(call->oled, call->style, box, picture->values,
			       (size_t)picture->count);
}

static int value_paint(struct call *call, const struct oled_box *box,
		       const struct meter_picture *picture)
{
	bool has_graph = call_has(call, &meter_option_length);

	return oled_draw_value(call->oled, call->style, box, picture->text,
			       has_graph ? picture->values : NULL,
			       has_graph ? (size_t)picture->count : 0);
}

static const struct meter_kind kinds[] = {
	{ &bar_command, 0, 100, READINGS_ONE, bar_paint },
	{ &bars_command, 0, 100, READINGS_ROW, bars_paint },
	{ &gauge_command, 0, 100, READINGS_ONE, gauge_paint },
	{ &graph_command, -INFINITY, INFINITY, READINGS_LIST, graph_paint },
	{ &value_command, -INFINITY, INFINITY, READINGS_TEXT, value_paint },
};

const struct meter_kind *meter_find_kind(const struct command *command)
{
	for (size_t i = 0; i < ARRAY_SIZE(kinds); i++)
		if (kinds[i].command == command)
			return &kinds[i];
	return NULL;
}

static int meter_run(struct call *call)
{
	return meter_input_run(call, meter_find_kind(call->command));
}

static int value_run(struct call *call)
{
	if (!call_has(call, &meter_option_length) &&
	    (call_has(call, &option_fill) || call_has(call, &meter_option_min_range)))
		return call_misuse(call,
				   "--fill and --min-range are for the graph; add --length N");
	return meter_run(call);
}

const struct command bar_command = {
	.name = "bar",
	.summary = "show a number as a bar",
	.details = "Fills the box from the left, or from the bottom if it is taller than wide. "
		   "Without --box or --layer, the bar lies across the middle of the panel. "
		   "A label takes a part of the box: above the bar if the box has 20 rows, at its "
		   "left in a lower one, and under an upright bar.",
	.example = "bar --box 0,4,64,8 75",
	.needs = NEEDS_NOTHING,
	.operands = PARAMETERS(&operand_value),
	.options = PARAMETERS(&option_box, &meter_option_min, &meter_option_max,
			      &meter_option_origin, &meter_option_segments, &meter_option_label,
			      INPUT_OPTIONS, &option_gray),
	.only_draws = true,
	.run = meter_run,
};

const struct command gauge_command = {
	.name = "gauge",
	.summary = "show a number on a dial",
	.details = "The dial is as large as the box allows, and has the number in its middle.",
	.example = "gauge --max 85 --unit °C --label CPU 48.3",
	.needs = NEEDS_NOTHING,
	.operands = PARAMETERS(&operand_value),
	.options =
		PARAMETERS(&option_box, &meter_option_min, &meter_option_max, &meter_option_origin,
			   &meter_option_needle, &meter_option_label, &meter_option_unit,
			   &meter_option_decimals, INPUT_OPTIONS, &option_gray),
	.only_draws = true,
	.run = meter_run,
};

const struct command graph_command = {
	.name = "graph",
	.summary = "plot numbers as a line",
	.details = "Spreads the numbers over the box. Once there are more than it has columns, "
		   "the oldest leave at the left.",
	.example = "graph --fill --min 0 3 5 4 9 7 12",
	.needs = NEEDS_NOTHING,
	.operands = PARAMETERS(&operand_values),
	.options = PARAMETERS(&option_box, &meter_option_min, &meter_option_max,
			      &meter_option_min_range, &meter_option_length, &meter_option_label,
			      &meter_option_unit, &meter_option_decimals, &option_fill,
			      INPUT_OPTIONS, &option_gray),
	.only_draws = true,
	.run = meter_run,
};

const struct command bars_command = {
	.name = "bars",
	.summary = "show a spectrum or a level meter",
	.details =
		"Each line of input is one picture, with peaks that hold and then fall. Lines that "
		"come faster than the panel are dropped. If they end in a semicolon, as cava's "
		"do, the scale runs to 1000. One or two bars in a wide box lie level.",
	.example = "bars 20 45 80 65 90 50 30 15",
	.needs = NEEDS_NOTHING,
	.operands = PARAMETERS(&operand_row),
	.options = PARAMETERS(&option_box, &meter_option_min, &meter_option_max, &meter_option_peak,
			      &meter_option_segments, INPUT_OPTIONS, &option_gray),
	.only_draws = true,
	.run = meter_run,
};

const struct command value_command = {
	.name = "value",
	.summary = "show a large number with its label and unit",
	.details =
		"A number is never cut, and any other text shows as it is. With --length, a small "
		"graph plots the last numbers.",
	.example = "value --label Living --unit °C 21.4",
	.needs = NEEDS_NOTHING,
	.operands = PARAMETERS(&operand_reading),
	.options = PARAMETERS(&option_box, &meter_option_min, &meter_option_max,
			      &meter_option_min_range, &meter_option_length, &meter_option_label,
			      &meter_option_unit, &meter_option_decimals, &option_fill,
			      &option_size, &option_align, INPUT_OPTIONS, &option_gray),
	.only_draws = true,
	.run = value_run,
};

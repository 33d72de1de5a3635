/* bar, gauge and graph: pictures of numbers from the command line or standard input. */
#include <math.h>
#include <stdio.h>
#include <unistd.h>

#include "oledctl/cli/loop.h"
#include "oledctl/commands/area.h"
#include "oledctl/commands/readings.h"
#include "oledctl/commands/widgets.h"

enum {
	FRAME_GAP_MS = 16
};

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

static const struct parameter option_min = {
	.name = "--min",
	.label = "N",
	.type = VALUE_TEXT,
	.help = "the low end of the scale (default: 0; in a graph, the lowest number shown)",
};

static const struct parameter option_max = {
	.name = "--max",
	.label = "N",
	.type = VALUE_TEXT,
	.help = "the high end of the scale (default: 100; in a graph, the highest number shown)",
};

static const struct parameter option_decimal_comma = {
	.name = "--decimal-comma",
	.help = "a comma marks decimals, and a point thousands, as in 1.234,5",
};

static const struct parameter option_label = {
	.name = "--label",
	.type = VALUE_TEXT,
	.help = "a word or two that say what is measured",
};

static const struct parameter option_unit = {
	.name = "--unit",
	.type = VALUE_TEXT,
	.help = "what follows the number, such as %",
};

/* Calls one of liboled's widgets with at least one value, oldest first. */
typedef int meter_painter(struct call *call, const struct oled_box *box, const double *values,
			  int count);

/* A meter that follows standard input. */
struct running_meter {
	struct loop loop;
	meter_painter *paint;
	struct readings *readings;
};

static int draw_series(struct call *call, meter_painter *paint, const struct series *series)
{
	double values[SERIES_CAPACITY];
	int count = series_copy_newest(series, SERIES_CAPACITY, values);
	struct oled_box space;
	const struct oled_box *box;

	if (!count)
		return 0;

	int result = area_choose_box(call, &space, &box);

	return result < 0 ? result : paint(call, box, values, count);
}

static int meter_draw(struct loop *loop)
{
	struct running_meter *meter = CONTAINER_OF(loop, struct running_meter, loop);
	struct series series;

	readings_peek(meter->readings, &series);
	return draw_series(loop->call, meter->paint, &series);
}

static int meter_take_text(struct loop *loop, const char *text, size_t size)
{
	struct running_meter *meter = CONTAINER_OF(loop, struct running_meter, loop);

	loop->dirty = true;
	return readings_feed(meter->readings, text, size, &loop->call->error);
}

static int follow_input(struct call *call, struct readings *readings, meter_painter *paint)
{
	struct running_meter meter = {
		.loop = { .frame_gap_ms = FRAME_GAP_MS,
			  .draw = meter_draw,
			  .text = meter_take_text },
		.paint = paint,
		.readings = readings,
	};

	if (!call->operand_count && isatty(STDIN_FILENO))
		return call_misuse(call, "give a number, or pipe numbers in");

	int result = call_claim_stdin(call);

	if (result >= 0)
		result = loop_run(&meter.loop, call);
	if (result < 0 || !meter.loop.done)
		return result;

	/* The end of input ends the last number, which then has yet to be drawn. */
	readings_finish(readings);
	if (!readings->series.count)
		return call_fail(call, ENODATA, "standard input ended without a number");
	result = call_use_layer(call, NULL);
	return result < 0 ? result : draw_series(call, paint, &readings->series);
}

static int read_operands(struct call *call, struct readings *readings)
{
	double value;

	if (!readings->is_list) {
		if (readings_parse_one(readings, call->operands[0].text, &value, &call->error) < 0)
			return error_code(&call->error);
		series_add(&readings->series, value);
		return 0;
	}
	for (int i = 0; i < call->operand_count; i++)
		if (readings_add_operand(readings, call->operands[i].text, &call->error) < 0)
			return error_code(&call->error);
	if (!readings->series.count)
		return call_fail(call, EINVAL, "there is no number to draw");
	return 0;
}

/* Leaves *@end as it is if @option was not given. */
static int read_scale_end(struct call *call, struct readings *readings,
			  const struct parameter *option, double *end)
{
	const char *text = call_get_text(call, option, NULL);

	if (text && readings_parse_one(readings, text, end, &call->error) < 0)
		return call_misuse(call, "%s: %s", option->name, call->error.text);
	return 0;
}

static void print_warning(void *context, const char *sentence)
{
	const struct call *call = context;

	fprintf(stderr, "oledctl %s: %s\n", call->command->name, sentence);
}

/* @min and @max are the scale's ends where no option gives them. */
static int meter_run(struct call *call, double min, double max, meter_painter *paint)
{
	struct readings readings;

	readings_init(&readings);
	readings.is_list = call->command->operands[0]->repeats;
	readings.decimal_comma = call_has(call, &option_decimal_comma);
	readings.warn = print_warning;
	readings.context = call;

	if (read_scale_end(call, &readings, &option_min, &min) < 0 ||
	    read_scale_end(call, &readings, &option_max, &max) < 0)
		return error_code(&call->error);
	if (min >= max)
		return call_misuse(call, "the scale runs from %g to %g; --max must be above --min",
				   min, max);
	oled_style_set_scale(call->style, min, max);

	if (call->operand_count == 0 || (call->operand_count == 1 && call->operands[0].is_stdin))
		return follow_input(call, &readings, paint);
	if (read_operands(call, &readings) < 0)
		return call_mark_misused(call, error_code(&call->error));

	int result = call_use_layer(call, NULL);

	return result < 0 ? result : draw_series(call, paint, &readings.series);
}

static int bar_paint(struct call *call, const struct oled_box *box, const double *values, int count)
{
	return oled_draw_bar(call->oled, call->style, box, values[count - 1]);
}

static int bar_run(struct call *call)
{
	if (oled_style_set_label(call->style, call_get_text(call, &option_label, NULL)) < 0)
		return error_no_memory(&call->error);
	return meter_run(call, 0, 100, bar_paint);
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
	.options = PARAMETERS(&option_box, &option_min, &option_max, &option_decimal_comma,
			      &option_label, &option_gray),
	.only_draws = true,
	.run = bar_run,
};

static int gauge_paint(struct call *call, const struct oled_box *box, const double *values,
		       int count)
{
	return oled_draw_gauge(call->oled, call->style, box, values[count - 1]);
}

static int gauge_run(struct call *call)
{
	if (oled_style_set_label(call->style, call_get_text(call, &option_label, NULL)) < 0 ||
	    oled_style_set_unit(call->style, call_get_text(call, &option_unit, NULL)) < 0)
		return error_no_memory(&call->error);
	return meter_run(call, 0, 100, gauge_paint);
}

const struct command gauge_command = {
	.name = "gauge",
	.summary = "show a number on a dial",
	.details = "The dial is as large as the box allows, and has the number in its middle.",
	.example = "gauge --max 85 --unit °C --label CPU 48.3",
	.needs = NEEDS_NOTHING,
	.operands = PARAMETERS(&operand_value),
	.options = PARAMETERS(&option_box, &option_min, &option_max, &option_decimal_comma,
			      &option_label, &option_unit, &option_gray),
	.only_draws = true,
	.run = gauge_run,
};

static int graph_paint(struct call *call, const struct oled_box *box, const double *values,
		       int count)
{
	return oled_draw_graph(call->oled, call->style, box, values, (size_t)count);
}

static int graph_run(struct call *call)
{
	return meter_run(call, -INFINITY, INFINITY, graph_paint);
}

const struct command graph_command = {
	.name = "graph",
	.summary = "plot numbers as a line",
	.details = "Spreads the numbers over the box. Once there are more than it has columns, "
		   "the oldest leave at the left.",
	.example = "graph --fill --min 0 3 5 4 9 7 12",
	.needs = NEEDS_NOTHING,
	.operands = PARAMETERS(&operand_values),
	.options = PARAMETERS(&option_box, &option_min, &option_max, &option_decimal_comma,
			      &option_fill, &option_gray),
	.only_draws = true,
	.run = graph_run,
};

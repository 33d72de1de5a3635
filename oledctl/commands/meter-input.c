/* Where a meter's numbers come from: its operands, or standard input as it arrives. */
#include "oledctl/commands/meter-input.h"

#include <math.h>
#include <stdio.h>
#include <unistd.h>

#include "oledctl/cli/loop.h"
#include "oledctl/commands/area.h"
#include "oledctl/commands/meter-options.h"

#define NEVER INT64_MAX

enum {
	FRAME_GAP_MS = 16,
	PAUSE_MS = 60, /* lines closer together move the peaks without frames between them */
};

/* A meter that follows standard input. */
struct running_meter {
	struct loop loop;
	const struct meter_kind *kind;
	struct readings *readings;
	struct oled_peaks *peaks; /* NULL for none */
	int stale_ms;		  /* 0 for never */
	int64_t stale_due_ms, peaks_due_ms;
	int64_t last_line_ms;
	unsigned long numbers_seen;
	bool has_cava_scale;
};

/* Each part is named once, however many pictures lack it. */
static void tell_of_left_out(const struct call *call, unsigned int parts)
{
	static const struct {
		enum oled_meter_part part;
		const char *name;
	} names[] = {
		{ OLED_PART_LABEL, "label" }, { OLED_PART_UNIT, "unit" },
		{ OLED_PART_GRAPH, "graph" }, { OLED_PART_DIAL, "dial" },
		{ OLED_PART_SCALE, "scale" },
	};
	static unsigned int told;

	for (size_t i = 0; i < ARRAY_SIZE(names); i++)
		if (parts & ~told & names[i].part)
			fprintf(stderr,
				"oledctl %s: the %s is left out for lack of room; give a larger "
				"--box, or ask for less\n",
				call->command->name, names[i].name);
	told |= parts;
}

int meter_input_paint(struct call *call, const struct meter_kind *kind,
		      const struct meter_picture *picture)
{
	struct oled_box space;
	const struct oled_box *box;
	int result = area_choose_box(call, &space, &box);

	if (result >= 0)
		result = kind->paint(call, box, picture);
	if (result < 0)
		return result;
	tell_of_left_out(call, (unsigned int)result);
	return 0;
}

static int draw_series(struct call *call, const struct meter_kind *kind,
		       const struct readings *readings, const struct series *series,
		       const double *peaks)
{
	double values[SERIES_CAPACITY];
	struct meter_picture picture = {
		.values = values,
		.count = series_copy_newest(series, SERIES_CAPACITY, values),
		.peaks = series->count ? peaks : NULL,
		.text = readings->text[0] ? readings->text : NULL,
	};

	if (!picture.count && !readings->keeps_gaps)
		return 0;
	if (!picture.count)
		values[picture.count++] = NAN;
	if (readings->unit[0] && !call_has(call, &meter_option_unit) &&
	    oled_style_set_unit(call->style, readings->unit) < 0)
		return error_no_memory(&call->error);
	return meter_input_paint(call, kind, &picture);
}

static void set_timer(struct running_meter *meter)
{
	loop_set_timer(&meter->loop, MIN(meter->stale_due_ms, meter->peaks_due_ms));
}

/* Returns their levels, or NULL if there are no peaks. */
static const double *move_peaks(struct running_meter *meter, const struct series *series)
{
	double values[SERIES_CAPACITY];

	if (!meter->peaks)
		return NULL;

	int64_t now = loop_now();
	size_t count = (size_t)series_copy_newest(series, SERIES_CAPACITY, values);
	const double *levels =
		oled_peaks_update(meter->peaks, meter->loop.call->style, values, count, now);
	int wait_ms = oled_peaks_get_wait(meter->peaks);

	meter->peaks_due_ms =
		wait_ms < 0 ? NEVER : MAX(now + wait_ms, meter->last_line_ms + PAUSE_MS);
	set_timer(meter);
	return levels;
}

static int meter_draw(struct loop *loop)
{
	struct running_meter *meter = CONTAINER_OF(loop, struct running_meter, loop);
	struct series series;

	readings_peek(meter->readings, &series);
	return draw_series(loop->call, meter->kind, meter->readings, &series,
			   move_peaks(meter, &series));
}

static int meter_tick(struct loop *loop)
{
	struct running_meter *meter = CONTAINER_OF(loop, struct running_meter, loop);

	if (loop_now() >= meter->stale_due_ms) {
		readings_mark_missing(meter->readings);
		meter->stale_due_ms = NEVER;
	}
	meter->peaks_due_ms = NEVER; /* until they are drawn */
	set_timer(meter);
	loop->dirty = true;
	return 0;
}

/* cava ends each line with a semicolon. */
static int adopt_cava_scale(struct running_meter *meter)
{
	struct call *call = meter->loop.call;

	if (!meter->readings->row_ends_in_semicolon || meter->has_cava_scale)
		return 0;
	meter->has_cava_scale = true;

	struct readings options;

	meter_options_start_readings(call, &options);
	options.warn = NULL;
	return meter_options_apply(call, &options, meter->kind->min, METER_CAVA_RANGE);
}

/* A line that is never drawn still raises the peaks. */
static int take_line(struct running_meter *meter, const char *text, size_t size)
{
	int result = readings_feed(meter->readings, text, size, &meter->loop.call->error);

	if (result >= 0)
		result = adopt_cava_scale(meter);
	if (result >= 0)
		move_peaks(meter, &meter->readings->series);
	return result;
}

static void postpone_staleness(struct running_meter *meter)
{
	struct series series;
	unsigned long numbers = readings_peek(meter->readings, &series);

	if (numbers == meter->numbers_seen)
		return;
	meter->numbers_seen = numbers;
	meter->stale_due_ms = loop_now() + meter->stale_ms;
	set_timer(meter);
}

static int meter_take_text(struct loop *loop, const char *text, size_t size)
{
	struct running_meter *meter = CONTAINER_OF(loop, struct running_meter, loop);
	int result = 0;

	meter->last_line_ms = loop_now();
	for (size_t start = 0, end = 1; result >= 0 && end <= size; end++) {
		if (end == size || text[end - 1] == '\n') {
			result = take_line(meter, text + start, end - start);
			start = end;
		}
	}
	if (meter->stale_ms)
		postpone_staleness(meter);
	loop->dirty = true;
	return result;
}

static int draw_last_picture(struct running_meter *meter)
{
	struct call *call = meter->loop.call;
	struct readings *readings = meter->readings;
	int result = adopt_cava_scale(meter);

	if (meter->stale_ms)
		readings_mark_missing(readings);
	if (result >= 0)
		result = call_use_layer(call, NULL);
	if (result < 0)
		return result;
	return draw_series(call, meter->kind, readings, &readings->series,
			   move_peaks(meter, &readings->series));
}

static int run_meter(struct running_meter *meter, struct call *call)
{
	int result = loop_run(&meter->loop, call);

	if (result < 0)
		return result;
	/* After a signal, too, nobody keeps the number up to date. */
	if (!meter->loop.done)
		return meter->stale_ms && meter->loop.online ? draw_last_picture(meter) : 0;

	/* The end of input ends the last number, which then has yet to be drawn. */
	readings_finish(meter->readings);
	if (!meter->readings->numbers_read)
		return call_fail(call, ENODATA, "standard input ended without a number");
	return draw_last_picture(meter);
}

static int follow_input(struct call *call, const struct meter_kind *kind, struct readings *readings)
{
	struct running_meter meter = {
		.loop = { .frame_gap_ms = FRAME_GAP_MS,
			  .draw = meter_draw,
			  .tick = meter_tick,
			  .text = meter_take_text },
		.kind = kind,
		.readings = readings,
		.stale_ms = call_get_number(call, &meter_option_stale, 0),
		.peaks_due_ms = NEVER,
	};
	int hold_ms = call_get_number(call, &meter_option_peak, METER_PEAK_HOLD_MS);

	if (!call->operand_count && isatty(STDIN_FILENO))
		return call_misuse(call, "give a number, or pipe numbers in");

	int result = call_claim_stdin(call);

	if (result < 0)
		return result;
	if (kind->form == READINGS_ROW && hold_ms) {
		meter.peaks = oled_peaks_new(hold_ms);
		if (!meter.peaks)
			return error_no_memory(&call->error);
	}
	/* Until the first number, what an earlier run left is stale. */
	meter.stale_due_ms = meter.stale_ms ? 0 : NEVER;
	readings->keeps_gaps = meter.stale_ms > 0;
	result = run_meter(&meter, call);
	oled_peaks_free(meter.peaks);
	return result;
}

static int read_operands(struct call *call, struct readings *readings)
{
	if (readings->column || call_get_number(call, &meter_option_stale, 0))
		return call_fail(call, EINVAL,
				 "%s is for standard input; leave it out, or the VALUE",
				 readings->column ? "--column" : "--stale");
	for (int i = 0; i < call->operand_count; i++)
		if (readings_add_operand(readings, call->operands[i].text, &call->error) < 0)
			return error_code(&call->error);
	if (!readings->series.count)
		return call_fail(call, EINVAL, "there is no number to draw");
	return 0;
}

int meter_input_run(struct call *call, const struct meter_kind *kind)
{
	struct readings readings;

	meter_options_start_readings(call, &readings);
	readings.form = kind->form;

	int result = meter_options_apply(call, &readings, kind->min, kind->max);

	if (result < 0)
		return result;
	if (call->operand_count == 0 || (call->operand_count == 1 && call->operands[0].is_stdin))
		return follow_input(call, kind, &readings);
	if (read_operands(call, &readings) < 0)
		return call_mark_misused(call, error_code(&call->error));
	result = call_use_layer(call, NULL);
	return result < 0 ? result : draw_series(call, kind, &readings, &readings.series, NULL);
}

#include "oledctl/show/meter.h"

#include <math.h>
#include <stdio.h>

#include "oledctl/commands/meter-input.h"
#include "oledctl/commands/meter-options.h"

const struct place *meter_find_plotted(const struct line *line)
{
	const struct call *call = &line->call;

	if (!call_has(call, &screen_option_history) || call->operand_count != 1)
		return NULL;
	return places_find_lone(&line->places, call->operands[0].text);
}

static bool is_of_scale(const struct parameter *option)
{
	return option == &meter_option_min || option == &meter_option_max ||
	       option == &meter_option_origin;
}

static void start_readings(struct call *call, struct readings *readings)
{
	meter_options_start_readings(call, readings);
	readings->form = meter_find_kind(call->command)->form;
	readings->warn = NULL;
	readings->keeps_gaps = true;
}

static int check_numbers(struct call *call)
{
	const struct meter_kind *kind = meter_find_kind(call->command);
	struct readings readings;

	start_readings(call, &readings);
	for (int i = 0; i < call->operand_count; i++)
		if (!places_are_in(call->operands[i].text) &&
		    readings_add_operand(&readings, call->operands[i].text, &call->error) < 0)
			return call_misuse(call, "%s; a value's name goes in braces",
					   call->error.text);
	for (int i = 0; i < call->option_count; i++)
		if (places_are_in(call->options[i].text))
			return 0;
	if (call_make_style(call) < 0)
		return error_code(&call->error);
	return meter_options_apply(call, &readings, kind->min,
				   kind->form == READINGS_ROW ? INFINITY : kind->max);
}

/* A prefix suits only a number that is written out, or one whose history is plotted without it. */
static int check_amounts(struct line *line)
{
	struct call *call = &line->call;
	bool may_have_prefix =
		meter_find_kind(call->command)->form == READINGS_TEXT || meter_find_plotted(line);

	for (int i = 0; i < call->operand_count && !may_have_prefix; i++)
		if (places_check_amount(&line->places, call->operands[i].text, &call->error) < 0)
			return error_code(&call->error);
	for (int i = 0; i < call->option_count; i++)
		if (is_of_scale(call->options[i].parameter) &&
		    places_check_amount(&line->places, call->options[i].text, &call->error) < 0)
			return error_code(&call->error);
	return 0;
}

int meter_check(struct line *line)
{
	struct call *call = &line->call;

	if (!call->operand_count)
		return call_misuse(call, "VALUE is missing; give a place such as {name}");
	if (call_has(call, &meter_option_stale))
		return call_misuse(call, "in a screen, --stale goes on the source");
	if (call_has(call, &meter_option_column))
		return call_misuse(call, "--column is for standard input; name the value instead");
	if (call_has(call, &screen_option_history) && !meter_find_plotted(line))
		return call_misuse(call, "--history needs one place as the VALUE, such as {name}");
	if (call_has(call, &screen_option_history) && call_has(call, &meter_option_length))
		return call_misuse(call, "give --history or --length, not both");
	return check_amounts(line) < 0 ? error_code(&call->error) : check_numbers(call);
}

static void read_operands(struct line_call *filled, struct readings *readings)
{
	const struct call *call = &filled->call;

	for (int i = 0; i < call->operand_count; i++) {
		const char *text = call->operands[i].text;
		bool is_missing = !*text || strcmp(text, PLACES_DASH) == 0 ||
				  (filled->lacks_operand && strstr(text, PLACES_DASH));

		if (is_missing || readings_add_operand(readings, text, &filled->flaw) < 0)
			series_add(&readings->series, NAN);
	}
}

/* The k of {power|si} belongs before the unit. Without --unit, the value's own is shown. */
static int apply_unit(struct line_call *filled, const struct readings *readings)
{
	const struct line *line = filled->line;
	const struct place *place = places_find_lone(&line->places, line->call.operands[0].text);
	struct call *call = &filled->call;
	const char *given = call_get_text(call, &meter_option_unit, NULL), *own = readings->unit;
	char unit[READINGS_TEXT_SIZE];
	bool has_prefix = place && format_has_prefix(&place->format);

	/* A graph's heading is the newest of its history, which has no prefix. */
	if (has_prefix && readings->form == READINGS_LIST && meter_find_plotted(line))
		return 0;
	if (has_prefix)
		own = call->operands[0].text + strspn(call->operands[0].text, "-.0123456789");
	else if (given)
		return 0;
	if (!*own || filled->lacks_operand)
		return 0;
	snprintf(unit, sizeof(unit), "%s%s", own, given ? given : "");
	return oled_style_set_unit(call->style, unit) < 0 ? error_no_memory(&call->error) : 0;
}

static int plot_history(struct drawing *drawing, const struct stage *stage, struct call *call,
			double *columns)
{
	const struct place *place = meter_find_plotted(drawing->line);
	int span_ms = call_get_number(call, &screen_option_history, 0);
	int count = clamp(call_get_box(call)->width, 1, SERIES_CAPACITY);

	history_get(stage->history, place->value, span_ms, columns, count);
	for (int i = 0; i < count; i++) {
		columns[i] /= place->format.divisor;
		/* An empty graph does not move. */
		if (!isnan(columns[i]))
			drawing->due_ms = 0;
	}
	if (place->value->text || drawing->due_ms == 0)
		drawing->due_ms = history_get_deadline(stage->history, span_ms, count);
	oled_style_set_graph_length(call->style, count);
	return count;
}

static int move_peaks(struct drawing *drawing, const struct stage *stage, struct call *call,
		      struct meter_picture *picture)
{
	int hold_ms = call_get_number(call, &meter_option_peak, METER_PEAK_HOLD_MS);

	if (!hold_ms || stage->is_once)
		return 0;
	if (!drawing->peaks)
		drawing->peaks = oled_peaks_new(hold_ms);
	if (!drawing->peaks)
		return error_no_memory(&call->error);
	picture->peaks = oled_peaks_update(drawing->peaks, call->style, picture->values,
					   (size_t)picture->count, stage->now_ms);

	int wait_ms = oled_peaks_get_wait(drawing->peaks);

	drawing->due_ms = wait_ms < 0 ? NEVER : stage->now_ms + wait_ms;
	return 0;
}

/* A meter whose scale is unknown must not look as if it had one. */
static void leave_out_scale(struct call *call)
{
	int kept = 0;

	for (int i = 0; i < call->option_count; i++)
		if (!is_of_scale(call->options[i].parameter))
			call->options[kept++] = call->options[i];
	call->option_count = kept;
}

int meter_paint(struct drawing *drawing, const struct stage *stage, struct line_call *filled)
{
	struct call *call = &filled->call;
	const struct meter_kind *kind = meter_find_kind(call->command);
	bool is_empty = filled->lacks_option || drawing->fallback == FALLBACK_PLAIN;
	bool has_history = call_has(call, &screen_option_history);
	double values[SERIES_CAPACITY];
	struct meter_picture picture = { .values = values };
	struct readings readings;

	start_readings(call, &readings);
	if (is_empty) {
		leave_out_scale(call);
		series_add(&readings.series, NAN);
	} else {
		read_operands(filled, &readings);
	}
	if (has_history)
		line_call_default(filled, meter_option_length.name, "1");

	bool is_from_cava = kind->form == READINGS_ROW && strchr(call->operands[0].text, ';') &&
			    strrchr(call->operands[0].text, ';')[1] == '\0';

	if (call_make_style(call) < 0 ||
	    meter_options_apply(call, &readings, kind->min,
				is_from_cava ? METER_CAVA_RANGE : kind->max) < 0 ||
	    apply_unit(filled, &readings) < 0)
		return error_code(&call->error);
	picture.text = readings.text[0] ? readings.text : NULL;
	picture.count = series_copy_newest(&readings.series, SERIES_CAPACITY, values);
	if (has_history && !is_empty)
		picture.count = plot_history(drawing, stage, call, values);
	if (kind->form == READINGS_ROW && move_peaks(drawing, stage, call, &picture) < 0)
		return error_code(&call->error);
	return meter_input_paint(call, kind, &picture);
}

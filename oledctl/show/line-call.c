#include "oledctl/show/line-call.h"

#include <stdlib.h>

#include "oledctl/cli/arguments.h"
#include "oledctl/commands/meter-options.h"

enum {
	ADDED_OPTIONS = 6
};

/* Returns 1 if all its values are there and of use, 0 if not, or an error. */
static int fill_value(struct line_call *filled, struct cli_value *value)
{
	const struct places *places = &filled->line->places;
	const char *word = value->text;
	char text[PLACES_TEXT_SIZE];

	if (!places_are_in(word))
		return 1;

	bool is_whole = places_fill(places, word, text, &filled->flaw);
	char *copy = strdup(text);

	if (!copy)
		return error_no_memory(&filled->call.error);
	filled->texts[filled->text_count++] = copy;
	value->text = copy;
	if (!is_whole || value_parse(value->parameter, copy, value, &filled->flaw) < 0)
		return 0;
	return value->parameter->type != VALUE_FILE ||
	       (*copy && places_check_path(places, word, copy, &filled->flaw) == 0);
}

static int fill_option(struct line_call *filled, struct cli_value option, bool is_plain)
{
	bool is_label = option.parameter == &meter_option_label;
	bool is_caption = is_label || option.parameter == &meter_option_unit;
	bool is_dropped = is_plain && !is_caption && places_are_in(option.text);
	int is_usable = is_dropped ? 0 : fill_value(filled, &option);

	if (is_usable > 0 || (is_usable == 0 && is_label))
		filled->call.options[filled->call.option_count++] = option;
	else if (!is_caption)
		filled->lacks_option = true;
	return is_usable;
}

int line_call_fill(struct line_call *filled, const struct line *line, const struct call *batch,
		   bool is_plain)
{
	const struct call *parsed = &line->call;
	struct call *call = &filled->call;

	*filled = (struct line_call){
		.call = { .client = batch->client,
			  .batch = batch,
			  .command = parsed->command,
			  .oled = batch->oled },
		.line = line,
	};
	call->options =
		calloc((size_t)parsed->option_count + ADDED_OPTIONS, sizeof(*call->options));
	call->operands = calloc((size_t)parsed->operand_count + 1, sizeof(*call->operands));
	if (!call->options || !call->operands)
		return error_no_memory(&call->error);
	for (int i = 0; i < parsed->option_count; i++)
		if (fill_option(filled, parsed->options[i], is_plain) < 0)
			return error_code(&call->error);
	for (int i = 0; i < parsed->operand_count; i++) {
		struct cli_value *operand = &call->operands[call->operand_count++];

		*operand = parsed->operands[i];

		int is_usable = fill_value(filled, operand);

		if (is_usable < 0)
			return is_usable;
		filled->lacks_operand |= !is_usable;
	}
	return 0;
}

void line_call_release(struct line_call *filled)
{
	for (int i = 0; i < filled->text_count; i++)
		free(filled->texts[i]);
	call_release(&filled->call);
}

const struct cli_value *line_call_find(const struct call *call, const char *name)
{
	for (int i = call->option_count - 1; i >= 0; i--)
		if (strcmp(call->options[i].parameter->name, name) == 0)
			return &call->options[i];
	return NULL;
}

void line_call_default(struct line_call *filled, const char *name, const char *text)
{
	struct call *call = &filled->call;
	const struct parameter *option = arguments_find_option(call->command, name);

	if (option && !call_has(call, option) &&
	    value_parse(option, text, &call->options[call->option_count], &filled->flaw) == 0)
		call->option_count++;
}

static void move_all(struct cli_value *values, int count, struct box frame)
{
	for (struct cli_value *value = values; value < values + count; value++) {
		if (value->parameter->type != VALUE_POINT && value->parameter->type != VALUE_BOX)
			continue;
		value_set_area(value, frame.width, frame.height);
		value->box.x += frame.x;
		value->box.y += frame.y;
		value->place = (struct oled_place){ 0 }; /* no percentages are left to work out */
	}
}

static void add_box(struct call *call, struct oled_box box)
{
	call->options[call->option_count++] =
		(struct cli_value){ .parameter = &option_box, .text = "", .box = box };
}

/* Turns --at into the --box that the command would make of it if @frame were the layer. */
static void bound_point(struct line_call *filled, struct box frame)
{
	struct call *call = &filled->call;
	const struct cli_value *fit = line_call_find(call, "--fit");
	bool is_image = line_call_is(call, "image");
	bool is_one_line = line_call_find(call, "--scroll") || line_call_find(call, "--ellipsis") ||
			   line_call_find(call, "--scroll-mode");
	struct oled_box point = call_find(call, &option_at)->box;
	struct oled_box box = { point.x - frame.x, point.y - frame.y, 0, 0 };

	if (is_image ? fit && fit->number == OLED_FIT_NONE : !fit && !is_one_line)
		return;
	oled_box_grow(&box, frame.width, frame.height, call_get_number(call, &option_align, 0),
		      call_get_number(call, &option_valign, 0));
	box.x += frame.x;
	box.y += frame.y;
	if (is_image) {
		line_call_default(filled, "--align", "left");
		line_call_default(filled, "--valign", "top");
	} else if (!fit) {
		box = (struct oled_box){ box.x, point.y, box.width, 0 };
		line_call_default(filled, "--no-wrap", "");
	}
	for (int i = 0; i < call->option_count; i++)
		if (call->options[i].parameter == &option_at)
			call->options[i] = (struct cli_value){ &option_box, "", .box = box };
}

void line_call_place(struct line_call *filled, struct box frame)
{
	struct call *call = &filled->call;

	move_all(call->options, call->option_count, frame);
	move_all(call->operands, call->operand_count, frame);
	if (call_has(call, &option_at))
		bound_point(filled, frame);
	else if (!call_get_box(call))
		add_box(call, (struct oled_box){ frame.x, frame.y, frame.width, frame.height });
}

/* adjust: the keys change a number, which is printed. */
#include "common/decimal.h"
#include "oledctl/commands/dialog.h"

#define SETTING(word, sentence)                                                                    \
	{                                                                                          \
		.name = (word), .label = "N", .type = VALUE_REAL, .low = -DECIMAL_LIMIT,           \
		.high = DECIMAL_LIMIT, .help = (sentence)                                          \
	}

static const struct parameter operand_start = SETTING("N", "the number to start from");
static const struct parameter option_lowest = SETTING("--min", "the lowest number; required");
static const struct parameter option_highest = SETTING("--max", "the highest number; required");
static const struct parameter option_step = SETTING("--step", "what a press adds (default: 1)");

static const struct parameter option_setting_unit = {
	.name = "--unit",
	.label = "TEXT",
	.type = VALUE_TEXT,
	.help = "shown after the number, and not printed",
};

struct adjustment {
	struct dialog dialog;
	double value, min, max, step;
};

static int adjust_draw(struct loop *loop)
{
	struct adjustment *number = CONTAINER_OF(loop, struct adjustment, dialog.loop);
	struct call *call = loop->call;
	/* With no box, liboled keeps off the panel's edges. */
	bool is_placed = call_get_layer(call) || call_get_box(call);

	return oled_draw_adjust(call->oled, call->style, is_placed ? &number->dialog.box : NULL,
				number->value, number->step);
}

static bool adjust_step(struct dialog *dialog, enum oled_key key, int press)
{
	struct adjustment *number = CONTAINER_OF(dialog, struct adjustment, dialog);
	double before = number->value;

	number->value =
		oled_step_number(before, number->min, number->max, number->step, key, press);
	return number->value != before;
}

static int check_numbers(const struct adjustment *number, struct call *call)
{
	if (!call_has(call, &option_lowest) || !call_has(call, &option_highest))
		return call_misuse(call, "give both --min and --max");
	if (number->min > number->max)
		return call_misuse(call, "--min is above --max; swap them");
	if (number->step <= 0)
		return call_misuse(call, "--step must be above 0");
	if (decimal_to_millionths(number->step) == 0)
		return call_misuse(call, "--step must be 0.000001 or more; use a smaller unit");
	if (number->value < number->min || number->value > number->max)
		return call_misuse(
			call, "N is %.15g; it must be from %.15g to %.15g, as --min and --max say",
			number->value, number->min, number->max);
	return 0;
}

static int adjust_run(struct call *call)
{
	struct adjustment number = {
		.dialog = { .loop = { .own_layer = ".adjust", .draw = adjust_draw },
			    .step = adjust_step },
		.value = call->operands[0].real,
		.min = call_get_real(call, &option_lowest, 0),
		.max = call_get_real(call, &option_highest, 0),
		.step = call_get_real(call, &option_step, 1),
	};
	char text[DECIMAL_TEXT_SIZE];
	int result = check_numbers(&number, call);

	if (result < 0)
		return result;
	if (oled_style_set_unit(call->style, call_get_text(call, &option_setting_unit, NULL)) < 0)
		return error_no_memory(&call->error);
	oled_style_set_scale(call->style, number.min, number.max);
	result = dialog_run(&number.dialog, call);
	if (result > 0)
		puts(decimal_format(number.value, number.step, text));
	return MIN(result, 0);
}

static const struct command adjust = {
	.name = "adjust",
	.summary = "let the keys change a number, and print it",
	.details =
		"Right, up and a clockwise knob raise it, and a held key repeats ever faster. "
		"Select prints it, with as many decimals as the step has. Back, or holding select, "
		"prints nothing and exits with status 1, as it does when the time is up.",
	.example = "adjust --title Cut-off --unit V --min 10 --max 12 --step 0.05 --for 20s 10.5",
	.needs = NEEDS_NOTHING,
	.operands = PARAMETERS(&operand_start),
	.options = PARAMETERS(&option_dialog_title, &option_setting_unit, &option_lowest,
			      &option_highest, &option_step, &option_dialog_patience, &option_box,
			      &option_gray, &option_own_page),
	.run = adjust_run,
};

const struct command *const adjust_commands[] = { &adjust, NULL };

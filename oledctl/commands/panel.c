/* The panel's settings, which act at once and for every client. */
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "common/parse.h"
#include "oledctl/cli/print.h"

static const char *const default_word[] = { "default", NULL };

static const struct parameter operand_level = {
	.name = "LEVEL",
	.type = VALUE_TEXT,
	.words = default_word,
	.help = "1 to 255, a percentage, 0 for off, or default for the configured one",
};

static const struct parameter operand_switch = {
	.name = "on|off",
	.type = VALUE_SWITCH,
	.help = "turn it on or off",
};

static const struct parameter operand_curve = {
	.name = "CURVE",
	.type = VALUE_TEXT,
	.words = default_word,
	.repeats = true,
	.help = "an exponent from 0.2 to 5; the 15 rising pulse widths of levels 1 to 15; or "
		"default for the configured curve",
};

static const struct parameter operand_rows = {
	.name = "Y,H",
	.type = VALUE_TEXT,
	.words = (const char *const[]){ "off", NULL },
	.help = "the first row and the number of rows, or off for the whole panel",
};

static const struct parameter operand_direction = {
	.name = "DIRECTION",
	.type = VALUE_WORD,
	.words = (const char *const[]){ "left", "right", "up", "down", "up-left", "up-right",
					"down-left", "down-right", "off", NULL },
	.help = "left, right, up, down, a diagonal such as up-left, or off to stop",
};

static const struct parameter option_rows = {
	.name = "--rows",
	.label = "Y,H",
	.type = VALUE_TEXT,
	.help = "the first row and the number of rows, in groups of 8 (default: all)",
};

static const struct parameter option_speed = {
	.name = "--speed",
	.type = VALUE_INT,
	.low = 1,
	.high = 8,
	.help = "1 (slowest) to 8 (default: 5)",
};

/* A command that checks its own words connects afterwards, so that misuse needs no daemon. */
static int connect_if_valid(struct call *call, int parsed)
{
	call->misused = parsed < 0;
	return parsed < 0 ? parsed : call_connect(call);
}

static int warn_if_capped(struct call *call, int level)
{
	struct oled_list *list;
	int row = print_fetch_panel(call, &list);

	if (row < 0)
		return row;

	/* This is 0 if the daemon is too old to have max-brightness. */
	int most = (int)oled_list_get_number(list, (size_t)row, "max_brightness");

	if (most && level > most)
		fprintf(stderr,
			"oledctl brightness: %d is used, the max-brightness in oledd.conf\n", most);
	oled_list_free(list);
	return 0;
}

static int brightness_run(struct call *call)
{
	char space[VALUE_TRIMMED_SIZE];
	const char *text = value_trim(call->operands[0].text, space);
	int level = -1, result = 0;

	if (text[0] == '+')
		return call_misuse(call, "give the level itself, not a step such as '%.20s'", text);
	if (strcasecmp(text, default_word[0]) != 0 && parse_level(text, &level, &call->error) < 0)
		result = call_fail(call, EINVAL, "%s, or 'default'", call->error.text);
	result = connect_if_valid(call, result);
	if (result >= 0)
		result = oled_set_brightness(call->oled, level);
	return result < 0 ? result : warn_if_capped(call, level);
}

static const struct command brightness = {
	.name = "brightness",
	.summary = "set the brightness",
	.details = "A dimmer panel lasts longer. 'oledctl status' shows the current level.",
	.example = "brightness 25%",
	.needs = NEEDS_NOTHING,
	.operands = PARAMETERS(&operand_level),
	.run = brightness_run,
};

static int invert_run(struct call *call)
{
	return oled_set_inverted(call->oled, call->operands[0].number);
}

static const struct command invert = {
	.name = "invert",
	.summary = "swap lit and dark on the whole panel",
	.operands = PARAMETERS(&operand_switch),
	.run = invert_run,
};

static int gamma_run(struct call *call)
{
	char text[LIMIT_TEXT + 1];
	struct gamma curve = { 0 };
	int result = call_join_text(call, 0, text);

	if (result >= 0)
		result = connect_if_valid(call, parse_gamma(text, &curve, &call->error));
	if (result < 0)
		return result;
	if (curve.table[GAMMA_TABLE_SIZE - 1])
		return oled_set_gamma_table(call->oled, curve.table);
	return oled_set_gamma(call->oled, curve.exponent / 100.0);
}

static const struct command gamma_curve = {
	.name = "gamma",
	.summary = "set how the 16 grays are spaced",
	.details = "For panels with a gray table. 'oledctl test' shows the result.",
	.example = "gamma 2.2",
	.needs = NEEDS_NOTHING,
	.operands = PARAMETERS(&operand_curve),
	.run = gamma_run,
};

static int sleep_run(struct call *call)
{
	return oled_sleep(call->oled);
}

static const struct command sleep_panel = {
	.name = "sleep",
	.summary = "turn the panel off until wake",
	.details = "Drawing goes on unseen, and does not wake it.",
	.run = sleep_run,
};

static int wake_run(struct call *call)
{
	return oled_wake(call->oled);
}

static const struct command wake = {
	.name = "wake",
	.summary = "turn the panel on again",
	.run = wake_run,
};

static int reset_run(struct call *call)
{
	return oled_reset(call->oled);
}

static const struct command reset = {
	.name = "reset",
	.summary = "reset the controller, set it up again and repaint",
	.details = "Layers and settings stay as they are.",
	.run = reset_run,
};

static int all_on_run(struct call *call)
{
	return oled_set_all_on(call->oled, call->operands[0].number);
}

static const struct command all_on = {
	.name = "all-on",
	.summary = "light every pixel, to find dead ones",
	.details = "The controller does this whatever its memory holds, so it also tells a panel "
		   "without power from one that gets a wrong picture. Do not leave it on.",
	.operands = PARAMETERS(&operand_switch),
	.run = all_on_run,
};

/* All zero is the whole panel. */
struct row_span {
	int first, count;
};

static int parse_rows(struct call *call, const char *text, struct row_span *rows)
{
	struct cli_value pair = { 0 };

	*rows = (struct row_span){ 0 };
	if (strcasecmp(text, "off") == 0)
		return 0;
	/* The two numbers are written like a point. */
	if (value_parse(&option_at, text, &pair, &call->error) < 0 || value_has_percent(&pair) ||
	    pair.box.x < 0 || pair.box.y < 1)
		return call_fail(call, EINVAL,
				 "'%.60s' is not a first row and a number of rows, such as 16,32",
				 text);
	*rows = (struct row_span){ pair.box.x, pair.box.y };
	return 0;
}

static int partial_run(struct call *call)
{
	struct row_span rows;
	int result = connect_if_valid(call, parse_rows(call, call->operands[0].text, &rows));

	return result < 0 ? result : oled_set_partial(call->oled, rows.first, rows.count);
}

static const struct command partial = {
	.name = "partial",
	.summary = "drive only some rows (SSD1322)",
	.example = "partial 16,32",
	.needs = NEEDS_NOTHING,
	.operands = PARAMETERS(&operand_rows),
	.run = partial_run,
};

/* -1 or 1 if @direction has that word in it, or else 0. */
static int get_sign(const char *direction, const char *negative, const char *positive)
{
	if (strstr(direction, negative))
		return -1;
	return strstr(direction, positive) ? 1 : 0;
}

static int scroll_run(struct call *call)
{
	const char *direction = operand_direction.words[call->operands[0].number];
	int right = get_sign(direction, "left", "right"), down = get_sign(direction, "up", "down");
	int speed = call_get_number(call, &option_speed, 5);
	const char *rows_text = call_get_text(call, &option_rows, "off");
	struct row_span rows;
	int result = connect_if_valid(call, parse_rows(call, rows_text, &rows));

	if (result < 0)
		return result;
	if (down)
		return oled_set_scroll_2d(call->oled, rows.first, rows.count, speed, right, down);
	return oled_set_scroll(call->oled, rows.first, rows.count, right * speed);
}

static const struct command scroll = {
	.name = "scroll",
	.summary = "have the controller roll the picture (SSD1306, SSD1309)",
	.details = "The picture is not sent again while it rolls, and new drawing starts it "
		   "afresh. For "
		   "text that is longer than the panel, see 'oledctl text --scroll'.",
	.example = "scroll left --rows 0,16 --speed 3",
	.needs = NEEDS_NOTHING,
	.operands = PARAMETERS(&operand_direction),
	.options = PARAMETERS(&option_rows, &option_speed),
	.run = scroll_run,
};

const struct command *const panel_commands[] = {
	&brightness, &invert,  &gamma_curve, &sleep_panel, &wake,
	&reset,	     &partial, &scroll,	     &all_on,	   NULL,
};

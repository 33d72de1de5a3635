#include "oledctl/cli/value.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "common/parse.h"
#include "common/utf8.h"
#include "oledctl/cli/number.h"
#include "protocol/limits.h"

/* Whole pixels, or a percentage that may have decimals. Returns what follows, or NULL. */
static const char *read_length(const char *text, struct oled_length *length)
{
	const char *start = text + strspn(text, " \t");
	const char *after_number = start + strspn(start, "+-0123456789.");
	const char *next = after_number + strspn(after_number, " ");
	char *end;

	length->is_percent = *next == '%';
	if (length->is_percent)
		length->amount = strtod(start, &end);
	else
		length->amount = (double)strtol(start, &end, 10);
	if (end == start || end != after_number)
		return NULL;
	return length->is_percent ? next + 1 + strspn(next + 1, " ") : next;
}

/* Exactly @count lengths with one of @separators between them, and perhaps spaces. */
static bool read_lengths(const char *text, const char *separators, int count,
			 struct oled_length *const *lengths)
{
	for (int i = 0; i < count; i++) {
		if (i > 0) {
			if (!*text || !strchr(separators, *text))
				return false;
			text++;
		}
		text = read_length(text, lengths[i]);
		if (!text)
			return false;
	}
	return !*text;
}

bool value_has_percent(const struct cli_value *value)
{
	const struct oled_place *place = &value->place;

	return place->x.is_percent || place->y.is_percent || place->width.is_percent ||
	       place->height.is_percent;
}

static int check_position(const struct cli_value *value, struct error *error)
{
	struct oled_point pixel;

	if (oled_place_to_pixel(&value->place, 1, 1, &pixel) == 0)
		return 0;
	return error_set(error, EINVAL,
			 "in '%.60s', X and Y must be from %d to %d, or from -%d%% to %d%%",
			 value->text, -LIMIT_COORDINATE, LIMIT_COORDINATE, OLED_MAX_PERCENT,
			 OLED_MAX_PERCENT);
}

static int check_sides(const struct cli_value *value, struct error *error)
{
	struct oled_box box;

	if (oled_place_to_box(&value->place, 1, 1, &box) == 0 && box.width && box.height)
		return 0;
	if (value_has_percent(value))
		return error_set(error, EINVAL,
				 "in '%.60s', the width and height must be above 0, and at most "
				 "%d pixels or %d%%",
				 value->text, LIMIT_SIDE, OLED_MAX_PERCENT);
	return error_set(error, EINVAL, "in '%.60s', the width and height must be from 1 to %d",
			 value->text, LIMIT_SIDE);
}

static int refuse_form(const struct cli_value *value, const char *form, struct error *error)
{
	const char *label = value_label(value->parameter);

	return error_set(error, EINVAL, "'%.60s' is not %s in %s", value->text, label, form);
}

static int parse_place(enum value_type type, struct cli_value *value, struct error *error)
{
	struct oled_place *place = &value->place;
	struct oled_length *const lengths[] = { &place->x, &place->y, &place->width,
						&place->height };

	if (type == VALUE_POINT) {
		if (!read_lengths(value->text, ",", 2, lengths))
			return refuse_form(value, "whole pixels or percent, such as 10,4 or 50%,0",
					   error);
		return check_position(value, error);
	}
	if (type == VALUE_SIZE) {
		if (!read_lengths(value->text, "xX", 2, lengths + 2) || value_has_percent(value))
			return refuse_form(value, "whole pixels, such as 128x64", error);
		return check_sides(value, error);
	}
	if (!read_lengths(value->text, ",", 4, lengths))
		return refuse_form(value,
				   "whole pixels or percent, such as 0,16,128,48 or 0,0,50%,100%",
				   error);
	if (check_position(value, error) < 0)
		return error_code(error);
	return check_sides(value, error);
}

static int parse_geometry(enum value_type type, struct cli_value *value, struct error *error)
{
	if (parse_place(type, value, error) < 0)
		return error_code(error);
	/* Percentages get their pixels once the layer is known. */
	value_set_area(value, 1, 1);
	return 0;
}

void value_set_area(struct cli_value *value, int width, int height)
{
	struct oled_point pixel;

	oled_place_to_box(&value->place, width, height, &value->box);
	if (value->parameter->names_pixel &&
	    oled_place_to_pixel(&value->place, width, height, &pixel) == 0)
		value->box = (struct oled_box){ .x = pixel.x, .y = pixel.y };
}

static int parse_real(const char *text, int low, int high, double *real, struct error *error)
{
	struct number number;

	if (number_parse(text, false, &number, error) < 0)
		return error_code(error);
	*real = number.value;
	if ((low || high) && (*real < low || *real > high))
		return error_set(error, EINVAL, "'%.60s' is not from %d to %d", text, low, high);
	return 0;
}

static int check_layer_name(const char *name, struct error *error)
{
	const char *end = name + strlen(name);
	bool valid = end > name && end - name <= LIMIT_NAME;

	for (const char *cursor = name; valid && cursor < end;)
		valid = utf8_is_printable(utf8_next(&cursor, end));
	if (!valid)
		return error_set(error, EINVAL,
				 "'%.70s' is not a name of 1 to %d bytes of printable UTF-8", name,
				 LIMIT_NAME);
	return 0;
}

static bool means_middle(const char *word)
{
	return strcasecmp(word, "center") == 0 || strcasecmp(word, "centre") == 0 ||
	       strcasecmp(word, "middle") == 0;
}

static int parse_choice(const char *text, const char *const *words, int *index, struct error *error)
{
	for (int i = 0; words[i]; i++)
		if (means_middle(text) && means_middle(words[i]))
			text = words[i];
	return parse_word(text, words, index, error);
}

static int parse_typed(const struct parameter *parameter, struct cli_value *value,
		       struct error *error)
{
	const char *text = value->text;
	bool on = false;
	int result;

	switch (parameter->type) {
	case VALUE_LAYER:
		return check_layer_name(text, error);
	case VALUE_INT:
		return parse_int(text, parameter->low, parameter->high, &value->number, error);
	case VALUE_REAL:
		return parse_real(text, parameter->low, parameter->high, &value->real, error);
	case VALUE_LEVEL:
		return parse_level(text, &value->number, error);
	case VALUE_DURATION:
		return parse_duration(text, &value->number, error);
	case VALUE_SWITCH:
		result = parse_switch(text, &on, error);
		value->number = on;
		return result;
	case VALUE_WORD:
		return parse_choice(text, parameter->words, &value->number, error);
	case VALUE_POINT:
	case VALUE_SIZE:
	case VALUE_BOX:
		return parse_geometry(parameter->type, value, error);
	default:
		return 0;
	}
}

const char *value_trim(const char *text, char space[VALUE_TRIMMED_SIZE])
{
	const char *start = text + strspn(text, " \t\r\n");
	size_t length = strlen(start);

	while (length && isspace((unsigned char)start[length - 1]))
		length--;
	if (length >= VALUE_TRIMMED_SIZE)
		return text;
	memcpy(space, start, length);
	space[length] = '\0';
	return space;
}

int value_parse(const struct parameter *parameter, const char *text, struct cli_value *value,
		struct error *error)
{
	char trimmed[VALUE_TRIMMED_SIZE];

	*value = (struct cli_value){ .parameter = parameter, .text = text };
	if (parameter->type > VALUE_LAYER)
		value->text = value_trim(text, trimmed);

	int result = parse_typed(parameter, value, error);

	value->text = text;
	return result < 0 ? error_set(error, EINVAL, "%s: %s", parameter->name, error->text) : 0;
}

const char *value_label(const struct parameter *parameter)
{
	static const char *const labels[] = {
		[VALUE_TEXT] = "TEXT",	   [VALUE_FILE] = "FILE",   [VALUE_LAYER] = "NAME",
		[VALUE_INT] = "N",	   [VALUE_REAL] = "N",	    [VALUE_LEVEL] = "N",
		[VALUE_DURATION] = "TIME", [VALUE_WORD] = "WORD",   [VALUE_POINT] = "X,Y",
		[VALUE_SWITCH] = "on|off", [VALUE_BOX] = "X,Y,W,H", [VALUE_SIZE] = "WxH",
	};

	return parameter->label ? parameter->label : labels[parameter->type];
}

/* Options and operands: what they take, and what they were given. */
#pragma once

#include <stdbool.h>

#include "common/error.h"
#include "oled.h"

/* After each type, the field of struct cli_value that it fills. All fill .text. */
enum value_type {
	VALUE_FLAG,	/* an option without a value */
	VALUE_TEXT,	/* any word */
	VALUE_FILE,	/* the same, completed as a path */
	VALUE_LAYER,	/* a layer's name; the types after this one ignore blanks around them */
	VALUE_INT,	/* .number, from .low to .high */
	VALUE_REAL,	/* .real: finite, and from .low to .high unless both are 0 */
	VALUE_LEVEL,	/* .number: 0 to 255, or a percentage of that */
	VALUE_DURATION, /* .number, in milliseconds; "off" is 0 */
	VALUE_SWITCH,	/* .number: 1 for on, 0 for off */
	VALUE_WORD,	/* .number: an index into .words */
	VALUE_POINT,	/* .box.x and .box.y, from X,Y */
	VALUE_SIZE,	/* .box.width and .box.height, from WxH */
	VALUE_BOX,	/* .box, from X,Y,W,H, with sides of 1 or more */
};

/* Known by its address, so commands share an option by pointing at the same one. */
struct parameter {
	const char *name;  /* "--gray" for an option, "TEXT" for an operand */
	const char *label; /* an option's value in --help, such as "PX"; NULL for its type's */
	const char *help;  /* lower case, no full stop; says the default */
	enum value_type type;
	int low, high;
	const char *const *words;	  /* NULL-terminated; for VALUE_TEXT, only suggestions */
	const struct parameter *excludes; /* an option that cannot be given with this one */
	bool optional;			  /* an operand that may be left out, with those after it */
	bool repeats;			  /* the last operand, if there may be more of it */
	bool only_asks;			  /* an option that makes its command a query */
	bool ends_at_once; /* an option with which a running command only draws once */
	bool ends_options; /* an operand after which no word is an option */
	bool names_pixel;  /* a point that is a pixel, not a corner: see oled_place_to_pixel() */
};

struct cli_value {
	const struct parameter *parameter;
	const char *text;
	bool is_stdin; /* an operand "-" that does not come after "--" */
	int number;
	double real;
	struct oled_place place; /* as it was typed */
	struct oled_box box;	 /* in pixels; from percentages, only once a layer is selected */
};

enum {
	VALUE_TRIMMED_SIZE = 128
};

/* @text without the blanks and line ends that other commands' output has around a value. */
const char *value_trim(const char *text, char space[VALUE_TRIMMED_SIZE]);

/* Also for values that arrive on standard input. The sentence names the parameter. */
int value_parse(const struct parameter *parameter, const char *text, struct cli_value *value,
		struct error *error);

bool value_has_percent(const struct cli_value *value);

/* Works out .box, with percentages being of @width x @height. */
void value_set_area(struct cli_value *value, int width, int height);

/* What stands for an option's value in --help, or NULL for a flag. */
const char *value_label(const struct parameter *parameter);

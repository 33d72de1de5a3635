/* What the pictures of numbers share: the scale, missing values, and how a number is written. */
#pragma once

#include "libclient/widgets/caption.h"

enum {
	METER_NUMBER_SIZE = 32
};

struct meter_scale {
	double min, max;
};

#define METER_PERCENT_SCALE ((struct meter_scale){ 0, 100 })

bool meter_has_flag(const struct painter *painter, enum oled_meter_flag flag);

/* Notes that @part found no room, unless @text, which it would have shown, is NULL or empty. */
void meter_leave_out(struct painter *painter, enum oled_meter_part part, const char *text);

/* What a meter returns: its error, or else what OLED_METER_REPORT asks for. */
int meter_finish(const struct painter *painter);

/* The style's scale, with the ends that it leaves open taken from @defaults. */
struct meter_scale meter_get_scale(const struct oled_style *style, struct meter_scale defaults);

/* The same, but fails unless it runs upwards. */
struct meter_scale meter_choose_scale(struct painter *painter, struct meter_scale defaults);

/* Where @value lies, from 0 to 1. */
double meter_locate(struct meter_scale scale, double value);

/* Where a bar or gauge is lit: between two places on its scale, each from 0 to 1. */
struct meter_level {
	struct meter_scale scale;
	double origin, value; /* the same if the value is missing */
	bool is_missing;
	bool has_origin; /* the style gives one, and it is to be marked */
};

/* Checks @value and the style's scale and origin. */
struct meter_level meter_find_level(struct painter *painter, double value);

/* @share of @length. Only nothing looks empty, and only all looks full. */
int meter_share_of(int length, double share);

/* Counted in the steps of a bar or dial. One end of what is lit is the origin. */
struct meter_span {
	int origin, first, end;
};

struct meter_span meter_find_span(struct meter_level level, int steps);

/* Fails unless each of @values is finite, or missing where the style allows that. */
void meter_check_values(struct painter *painter, const char *name, const double *values,
			size_t count);

/* With the style's decimals, or else three significant digits. A dash for NaN. */
void meter_format_number(struct painter *painter, char number[METER_NUMBER_SIZE], double value);

/*
 * Writes @value and the style's unit at the right of @box, and returns the width that they take.
 * The unit gives way to the number, and a box that cannot hold that fails.
 */
int meter_paint_reading(struct painter *painter, enum caption_font largest, struct box box,
			double value);

/* The dash that stands for a missing value, in the middle of @box. */
void meter_paint_dash(struct painter *painter, struct box box);

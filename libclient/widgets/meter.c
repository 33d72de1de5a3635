#include "libclient/widgets/meter.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum {
	MOST_DECIMALS = 9,
	DASH_WIDTH = 12,
	READING_SIZE = 128,
};

/* Up to here a double holds every whole number. */
#define LARGEST_PLAIN_NUMBER 1e15

bool meter_has_flag(const struct painter *painter, enum oled_meter_flag flag)
{
	return painter->style->meter_flags & flag;
}

void meter_leave_out(struct painter *painter, enum oled_meter_part part, const char *text)
{
	if (text && *text)
		painter->left_out |= part;
}

int meter_finish(const struct painter *painter)
{
	if (painter->result < 0 || !meter_has_flag(painter, OLED_METER_REPORT))
		return painter->result;
	return (int)painter->left_out;
}

struct meter_scale meter_get_scale(const struct oled_style *style, struct meter_scale defaults)
{
	struct meter_scale scale = { style->min, style->max };

	if (scale.min == -INFINITY)
		scale.min = defaults.min;
	if (scale.max == INFINITY)
		scale.max = defaults.max;
	return scale;
}

struct meter_scale meter_choose_scale(struct painter *painter, struct meter_scale defaults)
{
	struct meter_scale scale = meter_get_scale(painter->style, defaults);

	if (isnan(scale.min) || isnan(scale.max) || scale.min >= scale.max)
		painter_fail(painter, EINVAL, "the scale runs from %g to %g; max must be above min",
			     scale.min, scale.max);
	return scale;
}

double meter_locate(struct meter_scale scale, double value)
{
	/* Of halves, so that no difference overflows. */
	double span = scale.max / 2 - scale.min / 2, offset = value / 2 - scale.min / 2;

	if (span > 0)
		return fmin(fmax(offset / span, 0), 1);
	if (value == scale.min)
		return 0.5;
	return value > scale.min ? 1 : 0;
}

static bool is_drawable(const struct painter *painter, double value)
{
	return isfinite(value) || (isnan(value) && meter_has_flag(painter, OLED_METER_MISSING));
}

struct meter_level meter_find_level(struct painter *painter, double value)
{
	double origin = painter->style->origin;
	struct meter_level level = {
		.scale = meter_choose_scale(painter, METER_PERCENT_SCALE),
		.is_missing = isnan(value),
		.has_origin = !isnan(origin),
	};

	if (!is_drawable(painter, value))
		painter_fail(painter, EINVAL, "the value is %g; it must be a finite number", value);
	if (origin < level.scale.min || origin > level.scale.max)
		painter_fail(painter, EINVAL,
			     "the origin is %g; it must lie on the scale, %g to %g", origin,
			     level.scale.min, level.scale.max);
	if (painter->result < 0)
		return level;
	level.origin = level.has_origin ? meter_locate(level.scale, origin) : 0;
	level.value = level.is_missing ? level.origin : meter_locate(level.scale, value);
	return level;
}

int meter_share_of(int length, double share)
{
	int part = (int)lround(share * length);

	if (share > 0 && share < 1 && length > 1)
		return clamp(part, 1, length - 1);
	return part;
}

struct meter_span meter_find_span(struct meter_level level, int steps)
{
	int origin = meter_share_of(steps, level.origin);
	struct meter_span span = { origin, origin, origin };

	if (level.value > level.origin)
		span.end += meter_share_of(steps - origin,
					   (level.value - level.origin) / (1 - level.origin));
	else if (level.value < level.origin)
		span.first -= meter_share_of(origin, (level.origin - level.value) / level.origin);
	return span;
}

void meter_check_values(struct painter *painter, const char *name, const double *values,
			size_t count)
{
	for (size_t i = 0; values && i < count; i++)
		if (!is_drawable(painter, values[i]))
			painter_fail(painter, EINVAL, "%s[%zu] is %g; it must be a finite number",
				     name, i, values[i]);
}

void meter_format_number(struct painter *painter, char number[METER_NUMBER_SIZE], double value)
{
	int decimals = painter->style->decimals;

	if (decimals < -1 || decimals > MOST_DECIMALS) {
		painter_fail(painter, ERANGE, "decimals is %d; it must be from 0 to %d", decimals,
			     MOST_DECIMALS);
		decimals = -1;
	}
	if (isnan(value))
		snprintf(number, METER_NUMBER_SIZE, "-");
	else if (fabs(value) >= LARGEST_PLAIN_NUMBER)
		snprintf(number, METER_NUMBER_SIZE, "%.6g", value);
	else if (decimals >= 0)
		snprintf(number, METER_NUMBER_SIZE, "%.*f", decimals, value);
	else if (fabs(value) < 999.5)
		snprintf(number, METER_NUMBER_SIZE, "%.3g", value);
	else
		snprintf(number, METER_NUMBER_SIZE, "%.0f", round(value));

	/* Never -0 or -0.00. */
	if (!isnan(value) && number[0] == '-' && !strpbrk(number, "123456789"))
		memmove(number, number + 1, strlen(number));
}

/* The least width in which @text shows, given that it does in @box. */
static int measure_text(struct painter *painter, enum caption_font font, struct box box,
			const char *text)
{
	int too_narrow = 0, enough = box.width;

	while (enough - too_narrow > 1) {
		box.width = (too_narrow + enough) / 2;
		if (caption_fits_in_font(painter, font, box, text))
			enough = box.width;
		else
			too_narrow = box.width;
	}
	return enough;
}

int meter_paint_reading(struct painter *painter, enum caption_font largest, struct box box,
			double value)
{
	const char *unit = painter->style->unit;
	char number[METER_NUMBER_SIZE], with_unit[READING_SIZE];
	struct caption caption = { .text = with_unit, .align = OLED_ALIGN_END };

	meter_format_number(painter, number, value);

	int size = snprintf(with_unit, sizeof(with_unit), "%s%s", number, unit ? unit : "");

	if (isnan(value) || size >= READING_SIZE ||
	    !caption_fits_in_font(painter, CAPTION_TINY, box, with_unit))
		caption.text = number;
	if (caption.text == number && !isnan(value))
		meter_leave_out(painter, OLED_PART_UNIT, unit);
	caption.largest = caption_choose_font(painter, largest, box, caption.text);
	if (!caption_fits_in_font(painter, caption.largest, box, caption.text))
		painter_fail(painter, ERANGE,
			     "%s does not fit in %dx%d pixels; give the meter a larger box", number,
			     box.width, box.height);
	caption_paint(painter, caption, box);
	return measure_text(painter, caption.largest, box, caption.text);
}

void meter_paint_dash(struct painter *painter, struct box box)
{
	int width = MIN(DASH_WIDTH, box.width - box.width / 3);
	int height = box.height >= 8 ? 2 : 1;
	struct box dash = { box.x + (box.width - width) / 2, box.y + (box.height - height) / 2,
			    width, height };

	if (!box_is_empty(box))
		painter_fill(painter, dash, painter->ink);
}

/* A shallow arc with numbers above it and ticks below, and a needle that rises from under the box.
 */
#include "libclient/widgets/needle.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum {
	LEAST_WIDTH = 32,
	LEAST_HEIGHT = 16,
	LARGE_WIDTH = 100, /* from these on, the numbers are in pixel rather than tiny */
	LARGE_HEIGHT = 40,
	MOST_INTERVALS = 7, /* between numbers */
	LEAST_TICK_SPACING = 6,
	NUMBER_GAP = 3,
};

struct needle_face {
	struct box box;
	struct meter_scale scale;
	enum caption_font font;
	int digit_width, tick_length;
	int middle, top; /* the arc's highest point */
	int reach;	 /* from there to each end, sideways */
	double radius;
	int pivot_y;
};

/* Signed, if the scale has both signs. Returns the width. */
static int format_mark(const struct needle_face *face, double value, char text[METER_NUMBER_SIZE])
{
	const char *sign = value > 0 && face->scale.min < 0 ? "+" : "";

	snprintf(text, METER_NUMBER_SIZE, "%s%.9g", sign, value == 0 ? 0 : value);
	return (int)strlen(text) * face->digit_width;
}

static int measure_mark(const struct needle_face *face, double value)
{
	char text[METER_NUMBER_SIZE];

	return format_mark(face, value, text);
}

static struct needle_face lay_out(struct box box, struct meter_scale scale)
{
	bool is_large = box.width >= LARGE_WIDTH && box.height >= LARGE_HEIGHT;
	struct needle_face face = {
		.box = box,
		.scale = scale,
		.font = is_large ? CAPTION_PIXEL : CAPTION_TINY,
		.digit_width = is_large ? PIXEL_WIDTH : TINY_WIDTH,
		.tick_length = is_large ? 5 : 3,
		.middle = box.x + (box.width - 1) / 2,
		.pivot_y = box.y + box.height * 5 / 4,
	};
	int end_width = MAX(measure_mark(&face, scale.min), measure_mark(&face, scale.max));
	int margin = MIN(end_width / 2 + 1, box.width / 4);

	face.top = box.y + caption_font_height(face.font) + 1;
	face.reach = MIN((box.width - 1) / 2 - margin, 2 * box.height);

	double drop = fmin(face.reach * 0.28, (box.y + box.height - face.top) * 0.3);

	face.radius = ((double)face.reach * face.reach + drop * drop) / (2 * drop);
	return face;
}

static struct oled_point find_on_arc(const struct needle_face *face, int x)
{
	double across = fmin(fabs((double)x - face->middle), face->reach);
	double drop = face->radius - sqrt(face->radius * face->radius - across * across);

	return (struct oled_point){ x, face->top + (int)lround(drop) };
}

static int find_column(const struct needle_face *face, double share)
{
	return face->middle + (int)lround((2 * share - 1) * face->reach);
}

/* The point in row @y on the way from @from to the pivot. */
static struct oled_point go_inwards(const struct needle_face *face, struct oled_point from, int y)
{
	double part = (double)(y - from.y) / (face->pivot_y - from.y);

	return (struct oled_point){ from.x + (int)lround((face->middle - from.x) * part), y };
}

/* From the column @first to the right end, in level runs. */
static void paint_arc(struct painter *painter, const struct needle_face *face, int first,
		      int thickness, int gray)
{
	int last = face->middle + face->reach;

	for (int x = first; x <= last; x++) {
		int y = find_on_arc(face, x).y;

		if (x < last && find_on_arc(face, x + 1).y == y)
			continue;
		painter_fill(painter, (struct box){ first, y, x - first + 1, thickness }, gray);
		first = x + 1;
	}
}

/* Square to the arc: aimed at the pivot, those at the ends of a wide one would lie along it. */
static void paint_tick(struct painter *painter, const struct needle_face *face, double value,
		       int length)
{
	struct oled_point from =
		find_on_arc(face, find_column(face, meter_locate(face->scale, value)));
	double angle = asin((face->middle - from.x) / face->radius);
	struct oled_point to = { from.x + (int)lround(length * sin(angle)),
				 from.y + (int)lround(length * cos(angle)) };

	painter_line(painter, from, to, painter_get_tint(painter, TINT_SOFT));
}

/* Above its tick, and clear of the arc. */
static struct box place_number(const struct needle_face *face, double value)
{
	int width = measure_mark(face, value), height = caption_font_height(face->font);
	int x = find_column(face, meter_locate(face->scale, value)) - width / 2 + 1;

	x = MAX(MIN(x, face->box.x + face->box.width - width), face->box.x);

	int highest = find_on_arc(face, clamp(face->middle, x, x + width - 1)).y;

	return (struct box){ x, highest - height - 1, width, height };
}

/* Writes @value if it lies between the columns @left and @right. Returns where the next may start.
 */
static int paint_number(struct painter *painter, const struct needle_face *face, double value,
			int left, int right)
{
	char text[METER_NUMBER_SIZE];
	struct box box = place_number(face, value);

	if (box.x < left || box.x + box.width > right)
		return left;
	format_mark(face, value, text);
	caption_paint(painter,
		      (struct caption){ .text = text, .largest = face->font, .soft = true }, box);
	return box.x + box.width + 1;
}

static double count_columns(const struct needle_face *face, double interval)
{
	return interval / (face->scale.max - face->scale.min) * 2 * face->reach;
}

/* The least of 1, 2 and 5 times a power of ten at which the numbers keep apart. */
static double choose_interval(const struct needle_face *face)
{
	static const double factors[] = { 1, 2, 5, 10, 20, 50 };
	double least = (face->scale.max - face->scale.min) / MOST_INTERVALS;
	double power = pow(10, floor(log10(least))), interval = power;

	for (size_t i = 0; i < ARRAY_SIZE(factors); i++) {
		interval = factors[i] * power;

		double first = ceil(face->scale.min / interval) * interval;
		double last = floor(face->scale.max / interval) * interval;
		int low = measure_mark(face, first) + measure_mark(face, first + interval);
		int high = measure_mark(face, last) + measure_mark(face, last - interval);

		if (interval >= least &&
		    2 * (count_columns(face, interval) - NUMBER_GAP) >= MAX(low, high))
			break;
	}
	return interval;
}

/* Fills in the multiples of @interval that lie on the scale, and returns how many. */
static int list_multiples(struct meter_scale scale, double interval, double *multiples, int most)
{
	const double slack = 1e-9; /* 0.3 / 0.1 is a little under 3 */
	double first = ceil(scale.min / interval - slack),
	       last = floor(scale.max / interval + slack);
	int count = 0;

	for (; count < most && first + count <= last; count++)
		multiples[count] = (first + count) * interval;
	return count;
}

static void paint_scale(struct painter *painter, const struct needle_face *face)
{
	double interval = choose_interval(face), marks[2 * MOST_INTERVALS + 1];
	int left = face->box.x, right = face->box.x + face->box.width, count;

	if (count_columns(face, interval / 2) >= LEAST_TICK_SPACING) {
		count = list_multiples(face->scale, interval / 2, marks, ARRAY_SIZE(marks));
		for (int i = 0; i < count; i++)
			paint_tick(painter, face, marks[i], face->tick_length / 2);
	}
	count = list_multiples(face->scale, interval, marks, ARRAY_SIZE(marks));

	/* The ends get their numbers too, where the round ones leave room. */
	left = paint_number(painter, face, face->scale.min, left,
			    count ? place_number(face, marks[0]).x - 1 : right);
	for (int i = 0; i < count; i++) {
		paint_tick(painter, face, marks[i], face->tick_length);
		left = paint_number(painter, face, marks[i], left, right);
	}
	paint_number(painter, face, face->scale.max, left, right);
	paint_tick(painter, face, face->scale.min, face->tick_length);
	paint_tick(painter, face, face->scale.max, face->tick_length);
}

/* The label and the reading take the lower corners. A number is only shown if it was asked for. */
static void paint_texts(struct painter *painter, const struct needle_face *face, double value)
{
	const struct oled_style *style = painter->style;
	struct box rest = face->box;
	int arc_end = find_on_arc(face, face->middle + face->reach).y + face->tick_length;
	int rows = MIN(rest.y + rest.height - arc_end, rest.height / 5 + 1);
	struct box line = box_cut_bottom(&rest, clamp(rows, TINY_HEIGHT, MEDIUM_HEIGHT));
	struct caption label = { .text = style->label, .largest = CAPTION_MEDIUM, .soft = true };
	bool has_reading = (style->unit && *style->unit) || style->decimals >= 0;
	int overhang = has_reading ? 4 * face->digit_width : 0; /* past the arc's ends */

	line = box_inset(line, MAX(line.width / 2 - face->reach - overhang, 0), 0);
	if (has_reading)
		meter_paint_reading(painter, CAPTION_MEDIUM, box_cut_right(&line, line.width / 2),
				    value);
	caption_paint(painter, label, line);
}

void needle_paint(struct painter *painter, struct box box, struct meter_level level, double value)
{
	if (box.width < LEAST_WIDTH || box.height < LEAST_HEIGHT)
		painter_fail(painter, ERANGE,
			     "a needle does not fit in %dx%d pixels; give it at least %dx%d",
			     box.width, box.height, LEAST_WIDTH, LEAST_HEIGHT);
	if (!isnormal(level.scale.max - level.scale.min))
		painter_fail(painter, ERANGE,
			     "no ticks divide a scale from %g to %g; change its ends",
			     level.scale.min, level.scale.max);
	if (painter->result < 0)
		return;

	struct needle_face face = lay_out(box, level.scale);
	struct oled_point tip = find_on_arc(&face, find_column(&face, level.value));

	paint_arc(painter, &face, face.middle - face.reach, 1,
		  painter_get_tint(painter, TINT_SOFT));
	paint_scale(painter, &face);
	if (level.has_origin)
		paint_arc(painter, &face, find_column(&face, level.origin),
			  face.tick_length / 2 + 1, painter->ink);
	paint_texts(painter, &face, value);
	if (level.is_missing)
		meter_paint_dash(painter, (struct box){ box.x, face.top, box.width,
							box.y + box.height - face.top });
	else
		painter_line(painter, tip, go_inwards(&face, tip, box.y + box.height - 1),
			     painter->ink);
}

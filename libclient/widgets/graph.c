#include "libclient/widgets/graph.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "libclient/widgets/caption.h"
#include "libclient/widgets/meter.h"

enum {
	GRAPH_LIMIT = 1000, /* values; a polygon has room for these and its base */
	DOT_SPACING = 3,
	TALL_GRAPH = 44, /* rows, from which the heading has the height of medium */
	LEAST_PLOT_SIDE = 4,
	TEXT_GAP = 3,
	DASH_ROOM = 12,
	MOST_DIGITS = 15,
};

/* The least height of a graph's scale when one of its ends is given. */
#define LEAST_SPAN 1e-9

/* What a graph shows: the last @count of @length evenly spread places hold @values. */
struct graph_plot {
	const double *values; /* oldest first; NaN is a gap */
	int count, length;
	struct meter_scale scale; /* an open end stays infinite if there are only gaps */
};

/* Sets the infinite ends of the plot's scale from its values. */
static void close_scale(struct graph_plot *plot, double min_range)
{
	struct meter_scale *scale = &plot->scale;
	double lowest = INFINITY, highest = -INFINITY;

	for (int i = 0; i < plot->count; i++) {
		lowest = fmin(lowest, plot->values[i]);
		highest = fmax(highest, plot->values[i]);
	}
	if (lowest > highest)
		return;
	if (isinf(scale->min) && isinf(scale->max)) {
		double margin = fmax(min_range - (highest - lowest), 0) / 2;

		scale->min = fmax(lowest - margin, -DBL_MAX);
		scale->max = fmin(highest + margin, DBL_MAX);
	} else if (isinf(scale->max)) {
		scale->max = fmax(highest, scale->min + fmax(min_range, LEAST_SPAN));
	} else if (isinf(scale->min)) {
		scale->min = fmin(lowest, scale->max - fmax(min_range, LEAST_SPAN));
	}
}

static void check_graph(struct painter *painter, const double *values, size_t count)
{
	int length = painter->style->graph_length;
	double min_range = painter->style->min_range;

	if (length < 0)
		painter_fail(painter, ERANGE, "the graph's length is %d; it must be 0 or more",
			     length);
	if (!isfinite(min_range) || min_range < 0)
		painter_fail(painter, ERANGE, "the graph's least range is %g; it must be 0 or more",
			     min_range);
	if (!values && count > 0)
		painter_fail(painter, EINVAL, "oled_draw_graph() needs its %zu values", count);
	meter_check_values(painter, "values", values, count);
}

/* The values that show in @width columns. None after a failure. */
static struct graph_plot make_plot(struct painter *painter, int width, const double *values,
				   size_t count)
{
	struct meter_scale open_scale = { -INFINITY, INFINITY };
	struct graph_plot plot = { .scale = meter_choose_scale(painter, open_scale) };
	int available = (int)MIN(count, GRAPH_LIMIT);

	check_graph(painter, values, count);
	if (painter->result < 0 || available == 0)
		return plot;
	if (painter->style->graph_length > 0)
		plot.length = painter->style->graph_length;
	else
		plot.length = MIN(available, width);
	plot.count = MIN(available, plot.length);
	plot.values = values + (count - (size_t)plot.count);
	close_scale(&plot, painter->style->min_range);
	return plot;
}

/* @age is 0 for the newest. */
static double get_value(const struct graph_plot *plot, int age)
{
	return plot->values[plot->count - 1 - age];
}

static int find_column(const struct graph_plot *plot, struct box box, int age)
{
	return box.x + box.width - 1 - age * (box.width - 1) / MAX(plot->length - 1, 1);
}

/* Draws the values from the age @first up to the next gap, and returns how many those are. */
static int paint_stretch(struct painter *painter, struct box box, const struct graph_plot *plot,
			 int first)
{
	struct oled_point points[GRAPH_LIMIT + 2];
	int bottom = box.y + box.height - 1, values = 0;

	for (int age = first; age < plot->count && !isnan(get_value(plot, age)); age++) {
		double share = meter_locate(plot->scale, get_value(plot, age));

		points[values++] =
			(struct oled_point){ find_column(plot, box, age),
					     bottom - (int)lround(share * (box.height - 1)) };
	}
	if (values == 0)
		return 0;
	/* One value is a level line if it has the whole width, and otherwise a dot. */
	if (values == 1)
		points[1] =
			(struct oled_point){ plot->length == 1 ? box.x : points[0].x, points[0].y };

	int count = MAX(values, 2);

	if (painter->style->fields.filled) {
		points[count] = (struct oled_point){ points[count - 1].x, bottom };
		points[count + 1] = (struct oled_point){ points[0].x, bottom };
		painter_fill_polygon(painter, points, count + 2,
				     painter_get_tint(painter, TINT_TRACK));
	}
	for (int i = 1; i < count; i++)
		painter_line(painter, points[i - 1], points[i], painter->ink);
	return values;
}

static void paint_plot(struct painter *painter, struct box box, const struct graph_plot *plot)
{
	if (box_is_empty(box) || plot->count == 0)
		return;

	int left = plot->length == 1 ? box.x : find_column(plot, box, plot->count - 1);

	/* Dots mark the places that have no value yet. */
	for (struct oled_point dot = { box.x, box.y + box.height - 1 }; dot.x < left;
	     dot.x += DOT_SPACING)
		painter_line(painter, dot, dot, painter_get_tint(painter, TINT_SOFT));
	for (int age = 0; age < plot->count;)
		age += paint_stretch(painter, box, plot, age) + 1;
}

void graph_paint(struct painter *painter, struct box box, const double *values, size_t count)
{
	struct graph_plot plot = make_plot(painter, box.width, values, count);

	paint_plot(painter, box, &plot);
}

/* Each of these draws in a part of *@box, and takes that away. */

static void paint_heading(struct painter *painter, struct box *box, double newest)
{
	struct caption label = { .text = painter->style->label, .soft = true };

	label.largest = box->height >= TALL_GRAPH ? CAPTION_MEDIUM : CAPTION_PIXEL;
	if (box->height < 3 * PIXEL_HEIGHT)
		label.largest = CAPTION_TINY;

	int rows = caption_font_height(label.largest);

	if (box->height <= rows + LEAST_PLOT_SIDE)
		painter_fail(painter, ERANGE,
			     "a graph with a label or unit does not fit in %dx%d pixels; give it a "
			     "taller box",
			     box->width, box->height);

	struct box line = box_cut_top(box, rows);

	box_cut_top(box, rows / 5);
	box_cut_right(&line, meter_paint_reading(painter, label.largest, line, newest) + TEXT_GAP);
	if (line.width < 2 * TINY_WIDTH)
		meter_leave_out(painter, OLED_PART_LABEL, label.text);
	else
		caption_paint(painter, label, line);
}

/* Left out where it would take half of the width, or its numbers would meet. */
static void paint_scale(struct painter *painter, struct box *box, struct meter_scale scale)
{
	char low[METER_NUMBER_SIZE], high[METER_NUMBER_SIZE];
	struct caption end = { .largest = CAPTION_TINY, .align = OLED_ALIGN_END, .soft = true };

	if (!isfinite(scale.min) || !isfinite(scale.max))
		return;
	meter_format_number(painter, low, scale.min);
	meter_format_number(painter, high, scale.max);
	for (int digits = 4;
	     digits <= MOST_DIGITS && scale.min < scale.max && strcmp(low, high) == 0; digits++) {
		snprintf(low, sizeof(low), "%.*g", digits, scale.min);
		snprintf(high, sizeof(high), "%.*g", digits, scale.max);
	}

	int width = (int)MAX(strlen(low), strlen(high)) * TINY_WIDTH;

	if (width > box->width / 2 || box->height < 2 * TINY_HEIGHT) {
		painter->left_out |= OLED_PART_SCALE;
		return;
	}

	struct box column = box_cut_left(box, width);

	box_cut_left(box, TEXT_GAP - 1);
	end.text = high;
	caption_paint(painter, end, box_cut_top(&column, TINY_HEIGHT));
	end.text = low;
	caption_paint(painter, end, box_cut_bottom(&column, TINY_HEIGHT));
}

int oled_draw_graph(struct oled *oled, const struct oled_style *style, const struct oled_box *box,
		    const double *values, size_t count)
{
	struct painter painter = painter_begin(oled, style);
	struct box place = painter_open_box(&painter, box);
	struct graph_plot plot = make_plot(&painter, place.width, values, count);
	double newest = plot.count > 0 ? get_value(&plot, 0) : NAN;

	if (meter_has_flag(&painter, OLED_METER_HEADING))
		paint_heading(&painter, &place, newest);
	else if (plot.count > 0 && isnan(newest))
		meter_paint_dash(&painter, box_cut_right(&place, DASH_ROOM));
	if (meter_has_flag(&painter, OLED_METER_SCALE))
		paint_scale(&painter, &place, plot.scale);
	paint_plot(&painter, place, &plot);
	return meter_finish(&painter);
}

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "libclient/widgets/caption.h"
#include "libclient/widgets/meter.h"
#include "libclient/widgets/needle.h"

enum {
	DIAL_START = -125, /* degrees from 12 o'clock */
	GAUGE_SWEEP = 250, /* degrees */
	TALL_GAUGE = 36,   /* rows, from which the label has the height of pixel */
	LARGE_GAUGE = 56,  /* rows and columns, from which it has that of medium */
	LEAST_RADIUS = 2,
	LEAST_SIDE_RADIUS = 5, /* a smaller dial is not worth the room beside the number */
	SIDE_GAP = 3,
	BOLD_MARGIN = 3, /* with less at each side, a bold reading crowds the dial */
	READING_SIZE = 128,
};

struct dial {
	struct oled_point middle;
	int radius; /* 0 for no dial */
};

/* Where the parts go. An empty box leaves its part out. */
struct gauge_layout {
	struct dial dial;
	struct box reading, label;
};

/* A dial is open at the bottom, where its ends lie 0.6 radii below its middle. */
static int radius_to_height(int radius)
{
	return radius * 16 / 10 + 2;
}

static int fit_radius(int width, int height)
{
	return MIN((width - 1) / 2, (height - 2) * 10 / 16);
}

static int radius_to_stroke(int radius)
{
	return clamp(radius / 5, 2, 255);
}

/* With the blank row above the label. */
static int find_label_height(bool has_label, struct box gauge)
{
	if (!has_label)
		return 0;
	if (MIN(gauge.width, gauge.height) >= LARGE_GAUGE)
		return MEDIUM_HEIGHT + 1;
	return gauge.height >= TALL_GAUGE ? PIXEL_HEIGHT + 1 : TINY_HEIGHT + 1;
}

/* The reading inside the dial, and the label below. */
static struct gauge_layout lay_out_inside(struct box box, bool has_label)
{
	int label_height = find_label_height(has_label, box);
	int radius = fit_radius(box.width, box.height - label_height);
	struct gauge_layout layout = { 0 };

	if (radius < LEAST_RADIUS)
		return layout;
	box = box_inset(box, 0, (box.height - radius_to_height(radius) - label_height) / 2);

	struct oled_point middle = { box.x + (box.width - 1) / 2, box.y + radius };
	int half_width = radius - radius_to_stroke(radius) - 1;
	int half_height = MAX(half_width / 2, MIN(half_width, PIXEL_HEIGHT / 2));

	layout.dial = (struct dial){ middle, radius };
	layout.reading = (struct box){ middle.x - half_width + 1, middle.y - half_height + 1,
				       2 * half_width, 2 * half_height };
	if (has_label) {
		box_cut_top(&box, radius_to_height(radius) + 1);
		layout.label = box_cut_top(&box, label_height - 1);
	}
	return layout;
}

/* No dial. The label goes below the reading if there is room for both. */
static struct gauge_layout lay_out_alone(struct box box, bool has_label)
{
	int label_height = find_label_height(has_label, box);
	struct gauge_layout layout = { 0 };

	if (has_label && box.height - label_height >= PIXEL_HEIGHT)
		layout.label = box_cut_bottom(&box, label_height - 1);
	layout.reading = box;
	return layout;
}

/* The dial at the left, in up to two fifths of the width, and the texts in the rest. */
static struct gauge_layout lay_out_beside(struct box box, bool has_label)
{
	int radius = fit_radius(box.width * 2 / 5, box.height);
	int top = box.y + (box.height - radius_to_height(radius)) / 2;
	struct dial dial = { { box.x + radius, top + radius }, radius };

	if (radius < LEAST_SIDE_RADIUS)
		return (struct gauge_layout){ 0 };
	box_cut_left(&box, 2 * radius + 1 + SIDE_GAP);

	struct gauge_layout layout = lay_out_alone(box, has_label);

	layout.dial = dial;
	return layout;
}

static struct oled_point find_on_dial(struct dial dial, int degrees, int radius)
{
	double angle = (DIAL_START + degrees) * M_PI / 180;

	return (struct oled_point){ dial.middle.x + (int)lround(radius * sin(angle)),
				    dial.middle.y - (int)lround(radius * cos(angle)) };
}

static void paint_dial(struct painter *painter, struct dial dial, struct meter_level level)
{
	struct meter_span lit = meter_find_span(level, GAUGE_SWEEP);
	int stroke = radius_to_stroke(dial.radius);
	struct painter_arc arc = {
		.middle = dial.middle,
		.radius = dial.radius,
		.start = DIAL_START,
		.end = DIAL_START + GAUGE_SWEEP,
		.stroke = painter_has_grays(painter) ? stroke : 1,
		.gray = painter_get_tint(painter, TINT_TRACK),
	};

	painter_arc(painter, arc);
	arc.start = DIAL_START + lit.first;
	arc.end = DIAL_START + lit.end;
	arc.stroke = stroke;
	arc.gray = painter->ink;
	if (arc.end != arc.start)
		painter_arc(painter, arc);
	if (level.has_origin)
		painter_line(painter, find_on_dial(dial, lit.origin, dial.radius),
			     find_on_dial(dial, lit.origin, dial.radius - stroke - stroke / 2),
			     painter->ink);
}

static bool fits_in_any_font(struct painter *painter, struct box box, const char *text)
{
	return caption_fits_in_font(painter, CAPTION_PIXEL, box, text) ||
	       caption_fits_in_font(painter, CAPTION_TINY, box, text);
}

/* Judged as if it had three digits, so that the weight stays as the value changes. */
static bool has_room_for_bold(struct painter *painter, struct box box, const char *text)
{
	int missing_digits = 3 - (int)strspn(text, "0123456789.,-");
	char widest[READING_SIZE + 3];

	snprintf(widest, sizeof(widest), "%.*s%.*s", MAX(missing_digits, 0), "000",
		 READING_SIZE - 1, text);
	return caption_fits_in_font(painter, CAPTION_BOLD, box_inset(box, BOLD_MARGIN, 0), widest);
}

static void paint_texts(struct painter *painter, struct gauge_layout layout, const char *text)
{
	struct caption reading = {
		.text = text,
		.largest = has_room_for_bold(painter, layout.reading, text) ? CAPTION_BOLD
									    : CAPTION_MEDIUM,
		.align = OLED_ALIGN_CENTER,
		.grows = true,
	};
	struct caption label = {
		.text = painter->style->label,
		.largest = CAPTION_MEDIUM,
		.align = OLED_ALIGN_CENTER,
		.soft = true,
	};

	caption_paint(painter, reading, layout.reading);
	caption_paint(painter, label, layout.label);
}

/* Draws nothing, and returns false, unless @layout shows all of @reading. */
static bool try_layout(struct painter *painter, struct gauge_layout layout, const char *reading,
		       struct meter_level level)
{
	const char *label = painter->style->label;
	char line[2 * READING_SIZE];

	if (!fits_in_any_font(painter, layout.reading, reading))
		return false;
	/* A label with no line of its own may yet fit before the reading. */
	if (label && *label && box_is_empty(layout.label) &&
	    snprintf(line, sizeof(line), "%s %s", label, reading) < (int)sizeof(line) &&
	    fits_in_any_font(painter, layout.reading, line))
		reading = line;
	else if (box_is_empty(layout.label))
		meter_leave_out(painter, OLED_PART_LABEL, label);
	if (layout.dial.radius)
		paint_dial(painter, layout.dial, level);
	else
		painter->left_out |= OLED_PART_DIAL;
	paint_texts(painter, layout, reading);
	return true;
}

/* In a small box everything else gives way to the number. A box that cannot hold that fails. */
static void paint_gauge(struct painter *painter, struct box box, double value,
			struct meter_level level)
{
	const char *label = painter->style->label, *unit = painter->style->unit;
	bool has_label = label && *label;
	char number[METER_NUMBER_SIZE], with_unit[READING_SIZE];

	if (box_is_empty(box))
		return;
	meter_format_number(painter, number, value);
	snprintf(with_unit, sizeof(with_unit), "%s%s", number,
		 unit && !level.is_missing ? unit : "");

	struct gauge_layout inside = lay_out_inside(box, has_label);
	struct gauge_layout beside = lay_out_beside(box, has_label);
	struct gauge_layout alone = lay_out_alone(box, has_label);
	const struct {
		struct gauge_layout layout;
		const char *reading;
	} choices[] = { { inside, with_unit }, { beside, with_unit }, { inside, number },
			{ beside, number },    { alone, with_unit },  { alone, number } };

	for (size_t i = 0; i < ARRAY_SIZE(choices); i++) {
		if (!try_layout(painter, choices[i].layout, choices[i].reading, level))
			continue;
		if (strcmp(choices[i].reading, with_unit) != 0)
			painter->left_out |= OLED_PART_UNIT;
		return;
	}
	painter_fail(painter, ERANGE,
		     "%s does not fit in %dx%d pixels; give the gauge a larger box, or the number "
		     "a larger unit",
		     number, box.width, box.height);
}

int oled_draw_gauge(struct oled *oled, const struct oled_style *style, const struct oled_box *box,
		    double value)
{
	struct painter painter = painter_begin(oled, style);
	struct meter_level level = meter_find_level(&painter, value);
	struct box place = painter_open_box(&painter, box);

	if (meter_has_flag(&painter, OLED_METER_NEEDLE))
		needle_paint(&painter, place, level, value);
	else
		paint_gauge(&painter, place, value, level);
	return meter_finish(&painter);
}

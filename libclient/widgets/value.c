/* A reading with its label and a small graph. Their places depend on the box, never on the text. */
#include <math.h>

#include "libclient/widgets/caption.h"
#include "libclient/widgets/graph.h"
#include "libclient/widgets/meter.h"
#include "libclient/widgets/value-reading.h"

enum {
	/* Heights of the box. */
	ROOM_FOR_MEDIUM_LABEL = 44,
	ROOM_FOR_PIXEL_LABEL = 22,
	ROOM_FOR_TWO_LINES = 2 * TINY_HEIGHT,
	ROOM_FOR_GRAPH_BELOW = 20, /* without the label */
	ROOM_FOR_PIXEL_AND_GRAPH = PIXEL_HEIGHT + 1 + ROOM_FOR_GRAPH_BELOW,

	ROOM_FOR_GRAPH_BESIDE = 96, /* a width */
	COLUMN_GAP = 3,
};

/* An empty box leaves its part out. */
struct value_layout {
	struct box label, reading, graph;
};

static bool has_label(const struct painter *painter)
{
	return painter->style->label && *painter->style->label;
}

static bool is_strip(struct box box)
{
	return box.height < ROOM_FOR_PIXEL_LABEL && box.width >= 5 * box.height;
}

static struct box cut_line(struct box *box, int height, int gap)
{
	struct box line = box_cut_top(box, height);

	box_cut_top(box, gap);
	return line;
}

/*
 * Takes the label's place out of *@box: above the reading, or in a strip at its left. A smaller
 * font is better than losing a graph below.
 */
static struct box cut_label(struct painter *painter, struct box *box, bool has_graph_below)
{
	if (is_strip(*box)) {
		struct lettering lettering = { .font = box->height < PIXEL_HEIGHT ? "tiny" : NULL };
		int width = painter_estimate_width(painter, lettering, painter->style->label);
		/* A third unless it needs more, so that the numbers of stacked strips line up. */
		struct box label = box_cut_left(box, clamp(width, box->width / 3, box->width / 2));

		box_cut_left(box, COLUMN_GAP);
		return box_inset(label, 0, MAX(label.height - PIXEL_HEIGHT, 0) / 2);
	}
	if (box->height >= ROOM_FOR_MEDIUM_LABEL)
		return cut_line(box, MEDIUM_HEIGHT, 2);
	if (box->height >= (has_graph_below ? ROOM_FOR_PIXEL_AND_GRAPH : ROOM_FOR_PIXEL_LABEL))
		return cut_line(box, PIXEL_HEIGHT, 1);
	return box_cut_top(box, box->height >= ROOM_FOR_TWO_LINES ? TINY_HEIGHT : 0);
}

static struct value_layout lay_out(struct painter *painter, struct box box, bool has_graph)
{
	bool is_wide = box.width >= ROOM_FOR_GRAPH_BESIDE && box.width >= 3 * box.height;
	struct value_layout layout = { 0 };

	if (has_label(painter))
		layout.label = cut_label(painter, &box, has_graph && !is_wide);
	if (has_graph && is_wide) {
		layout.graph = box_cut_right(&box, box.width * 3 / 8);
		box_cut_right(&box, COLUMN_GAP);
	} else if (has_graph && box.height >= ROOM_FOR_GRAPH_BELOW) {
		layout.graph = box_cut_bottom(&box, box.height * 3 / 8);
	}
	layout.reading = box;
	return layout;
}

static void check_style(struct painter *painter)
{
	const struct message *fields = &painter->style->fields;

	meter_choose_scale(painter, (struct meter_scale){ -INFINITY, INFINITY });
	if (fields->align < OLED_ALIGN_START || fields->align > OLED_ALIGN_END)
		painter_fail(painter, ERANGE, "the alignment is %d; it must be from 0 to 2",
			     fields->align);
	if (fields->size < 0 || fields->size > LIMIT_TEXT_SIZE)
		painter_fail(painter, ERANGE, "size is %d; it must be from 0 to %d", fields->size,
			     LIMIT_TEXT_SIZE);
}

int oled_draw_value(struct oled *oled, const struct oled_style *style, const struct oled_box *box,
		    const char *text, const double *history, size_t count)
{
	struct oled_style own = *style_or_default(style);

	own.meter_flags |= OLED_METER_MISSING;

	struct painter painter = painter_begin(oled, &own);

	painter.never_asks = true;
	check_style(&painter);
	if (bytes_from_text(text).size > LIMIT_TEXT)
		painter_fail(&painter, E2BIG, "the value's text is too long; the limit is %d KiB",
			     LIMIT_TEXT >> 10);
	if (!history && count > 0)
		painter_fail(&painter, EINVAL, "oled_draw_value() needs its history of %zu values",
			     count);
	meter_check_values(&painter, "history", history, count);

	struct box place = painter_open_box(&painter, box);

	if (box_is_empty(place))
		return painter.result;

	struct value_layout layout = lay_out(&painter, place, history != NULL);

	/* The graph and the label give way to a number that needs their room. */
	if (!value_reading_paint(&painter, layout.reading, text)) {
		layout = (struct value_layout){ 0 };
		if (!value_reading_paint(&painter, place, text))
			painter_fail(
				&painter, ERANGE,
				"the value does not fit in %dx%d pixels; give it a larger box, "
				"or fewer decimals",
				place.width, place.height);
	}
	if (box_is_empty(layout.label))
		meter_leave_out(&painter, OLED_PART_LABEL, own.label);
	else
		caption_paint(&painter,
			      (struct caption){ .text = own.label,
						.largest = CAPTION_MEDIUM,
						.align = (enum oled_align)own.fields.align,
						.soft = true },
			      layout.label);
	if (!box_is_empty(layout.graph))
		graph_paint(&painter, layout.graph, history, count);
	else if (history)
		painter.left_out |= OLED_PART_GRAPH;
	return meter_finish(&painter);
}

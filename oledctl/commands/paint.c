#include "oledctl/commands/paint.h"

#include <math.h>

#include "common/tint.h"
#include "fonts/icon-names.h"

enum {
	HISTORY_STEP = 2 /* pixels from one sample to the next */
};

static struct oled_box to_oled_box(struct box box)
{
	return (struct oled_box){ box.x, box.y, box.width, box.height };
}

static int get_ink(const struct call *call)
{
	return call_get_number(call, &option_gray, 255);
}

static int get_tint(const struct call *call, enum tint tint)
{
	return tint_apply(tint, get_ink(call), oled_get_levels(call->oled));
}

int paint_result(struct call *call)
{
	return call->error.code ? error_code(&call->error) : 0;
}

void paint_clear(struct call *call, struct box box)
{
	struct oled_box place = to_oled_box(box);

	if (!box_is_empty(box))
		oled_clear(call->oled, &place);
}

static void apply_label(struct call *call, struct text_look label)
{
	if (oled_style_set_font(call->style, label.font) < 0)
		error_no_memory(&call->error);
	oled_style_set_size(call->style, label.size);
	oled_style_set_align(call->style, label.align, OLED_ALIGN_CENTER);
	oled_style_set_text_flags(call->style, label.flags);
	oled_style_set_gray(call->style, label.soft ? get_tint(call, TINT_SOFT) : get_ink(call));
}

void paint_text(struct call *call, struct text_look label, struct box box, const char *text)
{
	struct oled_box place = to_oled_box(box);

	if (box_is_empty(box))
		return;
	apply_label(call, label);
	oled_draw_text(call->oled, call->style, &place, text);
}

bool paint_text_fits(struct call *call, struct text_look label, struct box box, const char *text)
{
	struct oled_box place = to_oled_box(box), extent;

	if (box_is_empty(box))
		return false;
	apply_label(call, label);

	int result = oled_measure_text(call->oled, call->style, &place, text, &extent);

	/* Drawing then fails in the same way, and reports the true cause. */
	if (result < 0)
		return true;
	return extent.width <= box.width && extent.height <= box.height;
}

bool paint_has_medium_font(const struct call *call)
{
	return oled_get_protocol_version(call->oled) >= 2;
}

int paint_measure_width(struct call *call, const char *font, const char *text)
{
	struct oled_box point = { 0 }, extent;

	apply_label(call, (struct text_look){ .font = font, .flags = OLED_TEXT_NO_WRAP });
	if (oled_measure_text(call->oled, call->style, &point, text, &extent) < 0)
		return 0;
	return extent.width;
}

void paint_symbol(struct call *call, struct text_look label, struct box box, const char *icon)
{
	char text[ICON_TEXT_SIZE];

	label.font = "icons";
	if (icon_get_text(icon, text))
		paint_text(call, label, box, text);
}

void paint_rule(struct call *call, struct box box)
{
	if (box_is_empty(box))
		return;
	oled_style_set_gray(call->style, get_tint(call, TINT_TRACK));
	oled_draw_line(call->oled, call->style, box.x, box.y, box.x + box.width - 1, box.y);
}

static void apply_scale(struct call *call, double top)
{
	oled_style_set_gray(call->style, get_ink(call));
	oled_style_set_scale(call->style, 0, top);
}

void paint_percent_bar(struct call *call, struct box box, int percent)
{
	struct oled_box place = to_oled_box(box);

	apply_scale(call, 100);
	oled_style_set_label(call->style, NULL);
	oled_draw_bar(call->oled, call->style, &place, percent);
}

void paint_percent_gauge(struct call *call, struct box box, int percent, const char *label)
{
	struct oled_box place = to_oled_box(box);

	apply_scale(call, 100);
	if (oled_style_set_unit(call->style, "%") < 0 ||
	    oled_style_set_label(call->style, label) < 0)
		error_no_memory(&call->error);
	oled_draw_gauge(call->oled, call->style, &place, percent);
}

void paint_history(struct call *call, struct box box, const struct series *series, double least_top)
{
	struct oled_box place = to_oled_box(box);
	double values[SERIES_CAPACITY], top = least_top;
	int length = divide_up(box.width, HISTORY_STEP);
	int count = series_copy_newest(series, length, values);

	for (int i = 0; i < count; i++)
		top = fmax(top, values[i]);
	apply_scale(call, top);
	oled_style_set_graph_length(call->style, length);
	oled_style_set_filled(call->style, true);
	oled_draw_graph(call->oled, call->style, &place, values, (size_t)count);
}

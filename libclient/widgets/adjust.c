/* A number that the keys set: how they change it, and how it looks meanwhile. */
#include <math.h>

#include "common/decimal.h"
#include "libclient/widgets/painter.h"

enum {
	BAR_SHARE = 8, /* of the height */
	THINNEST_BAR = 3,
	BAR_GAP = 1,
	LEAST_HEIGHT_WITH_BAR = 24,
};

/* 1, -1 or 0. A clockwise knob comes as "down", since that is its way through a menu. */
static int find_direction(enum oled_key key, int press)
{
	int upward = press == OLED_PRESS_KNOB ? -1 : 1;

	switch (key) {
	case OLED_KEY_UP:
		return upward;
	case OLED_KEY_DOWN:
		return -upward;
	case OLED_KEY_RIGHT:
		return 1;
	case OLED_KEY_LEFT:
		return -1;
	default:
		return 0;
	}
}

double oled_step_number(double value, double min, double max, double step, enum oled_key key,
			int press)
{
	int direction = find_direction(key, press);
	double millionths = round(value * DECIMAL_ONE) + direction * round(step * DECIMAL_ONE);

	return direction ? fmin(fmax(millionths / DECIMAL_ONE, min), max) : value;
}

/* Takes its place out of *@box. */
static void paint_place_on_scale(struct painter *painter, struct box *box, double value)
{
	const struct oled_style *style = painter->style;

	if (!isfinite(style->min) || !isfinite(style->max) || style->min >= style->max ||
	    box->height < LEAST_HEIGHT_WITH_BAR)
		return;

	struct box track = box_cut_bottom(box, MAX(box->height / BAR_SHARE, THINNEST_BAR));
	struct box filled = track;
	double share = (value - style->min) / (style->max - style->min);

	box_cut_bottom(box, BAR_GAP);
	filled.width = (int)lround(track.width * fmin(fmax(share, 0), 1));
	if (painter_has_grays(painter))
		painter_fill(painter, track, painter_get_tint(painter, TINT_TRACK));
	else
		painter_outline(painter, track, 0);
	painter_fill(painter, filled, painter->ink);
}

static void paint_number(struct painter *painter, struct box box, double value, double step)
{
	struct oled_style style = *painter->style;
	struct oled_box place = box_to_public(box);
	char number[DECIMAL_TEXT_SIZE];

	oled_style_set_decimals(&style, decimal_choose_places(value, step));
	oled_style_set_align(&style, OLED_ALIGN_CENTER, OLED_ALIGN_CENTER);
	if (style.min == style.max)
		oled_style_set_scale(&style, -INFINITY, INFINITY);
	if (painter->result == 0)
		painter_note_step(painter,
				  oled_draw_value(painter->oled, &style, &place,
						  decimal_format(value, step, number), NULL, 0));
}

int oled_draw_adjust(struct oled *oled, const struct oled_style *style, const struct oled_box *box,
		     double value, double step)
{
	struct painter painter = painter_begin(oled, style);

	if (!(step >= 1.0 / DECIMAL_ONE && step <= DECIMAL_LIMIT))
		painter_fail(&painter, EINVAL, "the step is %g; it must be from 0.000001 to %d",
			     step, DECIMAL_LIMIT);
	if (!(fabs(value) <= DECIMAL_LIMIT))
		painter_fail(&painter, ERANGE, "the number is %g; it must be within %d of 0", value,
			     DECIMAL_LIMIT);

	struct box rest = painter_open_box(&painter, box);

	if (painter.result < 0)
		return painter.result;
	paint_place_on_scale(&painter, &rest, value);
	paint_number(&painter, rest, value, step);
	return painter.result;
}

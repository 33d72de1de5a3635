/* A row of bars: a spectrum, or with one or two of them a level meter. */
#include <math.h>

#include "libclient/widgets/meter.h"
#include "libclient/widgets/track.h"

enum {
	MOST_LEVEL_BARS = 2,
};

/* The highest of those @count numbers that fall to bar @index of @bars; NaN if all are missing. */
static double find_highest(const double *numbers, size_t count, int index, int bars)
{
	double highest = NAN;

	for (size_t i = count * (size_t)index / (size_t)bars;
	     i < count * (size_t)(index + 1) / (size_t)bars; i++)
		highest = fmax(highest, numbers[i]);
	return highest;
}

static int count_steps(const struct track *track, struct meter_scale scale, double value)
{
	return meter_share_of(track->steps, meter_locate(scale, value));
}

/* On 1-bit glass, a thin line shows how far a level bar could go. */
static void paint_thread(struct painter *painter, struct track track, int lit)
{
	track.box.y += track.box.height / 2;
	if (track.box.height < 3)
		return;
	track.box.height = 1;
	track_fill(painter, &track, lit, track.steps, painter->ink);
}

/* On gray glass, the peak is brighter than the bar. It is the bar's tip until the bar drops. */
static void paint_one(struct painter *painter, const struct track *track, struct meter_scale scale,
		      double value, double peak)
{
	int lit = count_steps(track, scale, value);
	int top = peak > value ? count_steps(track, scale, peak) : lit;
	int faint = painter_get_tint(painter, TINT_TRACK);
	struct box foot = track->box;

	if (painter_has_grays(painter) && (track->has_lamps || !track->is_upright))
		track_fill(painter, track, lit, track->steps, faint);
	else if (!track->is_upright)
		paint_thread(painter, *track, lit);
	else if (lit == 0) /* so that silence is no blank panel */
		painter_fill(painter, box_cut_bottom(&foot, 1), faint);
	track_fill(painter, track, 0, lit, painter_get_tint(painter, TINT_SOFT));
	if (top > lit || (top > 0 && painter_has_grays(painter)))
		track_fill(painter, track, top - 1, top, painter->ink);
}

static void paint_bars(struct painter *painter, struct box box, struct meter_scale scale,
		       const double *values, const double *peaks, size_t count)
{
	bool lie_level = count <= MOST_LEVEL_BARS && box.width > box.height;
	struct track row = track_divide(box, lie_level, (int)count);
	bool has_value = false;

	for (int i = 0; i < row.steps; i++) {
		/* An upright track starts at the bottom, but the first bar belongs on top. */
		struct box place = track_get_step(&row, lie_level ? row.steps - 1 - i : i);
		struct track track = track_make(painter, place, !lie_level);
		double value = find_highest(values, count, i, row.steps);

		if (isnan(value))
			continue;
		paint_one(painter, &track, scale, value,
			  peaks ? find_highest(peaks, count, i, row.steps) : value);
		has_value = true;
	}
	if (!has_value)
		meter_paint_dash(painter, box);
}

int oled_draw_bars(struct oled *oled, const struct oled_style *style, const struct oled_box *box,
		   const double *values, const double *peaks, size_t count)
{
	struct painter painter = painter_begin(oled, style);
	struct meter_scale scale = meter_choose_scale(&painter, METER_PERCENT_SCALE);

	if (!values && count > 0)
		painter_fail(&painter, EINVAL, "oled_draw_bars() needs its %zu values", count);
	if (count > OLED_MAX_BARS)
		painter_fail(&painter, ERANGE, "there are %zu bars; at most %d can be drawn", count,
			     OLED_MAX_BARS);
	meter_check_values(&painter, "values", values, count);
	meter_check_values(&painter, "peaks", peaks, count);

	struct box place = painter_open_box(&painter, box);

	if (values && count > 0 && !box_is_empty(place))
		paint_bars(&painter, place, scale, values, peaks, count);
	return painter.result;
}

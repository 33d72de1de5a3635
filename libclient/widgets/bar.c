#include "libclient/widgets/bar-label.h"
#include "libclient/widgets/meter.h"
#include "libclient/widgets/track.h"

/* Draws the empty bar: a faint track on gray glass, and otherwise an outline around the track. */
static struct track paint_track(struct painter *painter, struct box box, bool is_upright)
{
	int thickness = MIN(box.width, box.height);

	if (!painter_has_grays(painter) && thickness >= 3) {
		int inset = thickness >= 6 ? 2 : 1;

		painter_outline(painter, box, 0);
		box = box_inset(box, inset, inset);
	}

	struct track track = track_make(painter, box, is_upright);

	if (painter_has_grays(painter))
		track_fill(painter, &track, 0, track.steps, painter_get_tint(painter, TINT_TRACK));
	return track;
}

/* A line across all of @box: on the step @origin of a solid track, or just before that lamp. */
static void paint_mark(struct painter *painter, struct box box, const struct track *track,
		       int origin)
{
	struct box step = track_get_step(track, MIN(origin, track->steps - 1));
	int along = track->has_lamps ? -1 : 0;

	if (origin == track->steps)
		along = track->is_upright ? step.height : step.width;

	struct box mark = { clamp(step.x + along, box.x, box.x + box.width - 1), box.y, 1,
			    box.height };

	if (track->is_upright) {
		int row = step.y + step.height - 1 - along;

		mark = (struct box){ box.x, clamp(row, box.y, box.y + box.height - 1), box.width,
				     1 };
	}
	painter_fill(painter, mark, painter->ink);
}

static void paint_bar(struct painter *painter, struct box box, bool is_upright,
		      struct meter_level level)
{
	/* The origin's mark stands out at both sides. */
	int overhang = level.has_origin ? MIN(MIN(box.width, box.height) / 5, 3) : 0;
	struct box body = is_upright ? box_inset(box, overhang, 0) : box_inset(box, 0, overhang);
	struct track track = paint_track(painter, body, is_upright);
	int mark_steps = level.has_origin && !track.has_lamps ? 1 : 0;
	struct meter_span lit = meter_find_span(level, track.steps - mark_steps);

	if (level.value > level.origin)
		track_fill(painter, &track, lit.first + mark_steps, lit.end + mark_steps,
			   painter->ink);
	else
		track_fill(painter, &track, lit.first, lit.end, painter->ink);
	if (level.is_missing)
		meter_paint_dash(painter, track.box);
	else if (level.has_origin)
		paint_mark(painter, box, &track, lit.origin);
}

int oled_draw_bar(struct oled *oled, const struct oled_style *style, const struct oled_box *box,
		  double value)
{
	struct painter painter = painter_begin(oled, style);
	struct meter_level level = meter_find_level(&painter, value);
	struct box place = painter_open_box(&painter, box);
	bool is_upright = box && place.height > place.width;

	if (!box) {
		int rows = bar_label_add_rows(&painter, MIN(place.height, place.width) / 3);

		place = box_inset(place, 0, MAX(place.height - rows, 0) / 2);
	}
	place = bar_label_paint(&painter, place, is_upright);
	if (!box_is_empty(place))
		paint_bar(&painter, place, is_upright, level);
	return painter.result;
}

#include "libclient/widgets/bar-label.h"
#include "libclient/widgets/meter.h"

static void paint_bar(struct painter *painter, struct box box, bool is_upright, double share)
{
	int thickness = MIN(box.width, box.height);

	if (painter_has_grays(painter)) {
		painter_fill(painter, box, painter_get_tint(painter, TINT_TRACK));
	} else if (thickness >= 3) {
		int inset = thickness >= 6 ? 2 : 1;

		painter_outline(painter, box, 0);
		box = box_inset(box, inset, inset);
	}

	struct box lit = is_upright ? box_cut_bottom(&box, meter_share_of(box.height, share))
				    : box_cut_left(&box, meter_share_of(box.width, share));

	painter_fill(painter, lit, painter->ink);
}

int oled_draw_bar(struct oled *oled, const struct oled_style *style, const struct oled_box *box,
		  double value)
{
	struct painter painter = painter_begin(oled, style);
	double share = meter_find_level(&painter, value).value;
	struct box place = painter_open_box(&painter, box);
	bool is_upright = box && place.height > place.width;

	if (!box) {
		int rows = bar_label_add_rows(&painter, MIN(place.height, place.width) / 3);

		place = box_inset(place, 0, MAX(place.height - rows, 0) / 2);
	}
	place = bar_label_paint(&painter, place, is_upright);
	paint_bar(&painter, place, is_upright, share);
	return painter.result;
}

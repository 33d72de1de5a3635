/* Where a picture is safe from the pixel shift, and from the edge of a band of another colour. */
#include "libclient/widgets/safe-area.h"

#include <stdlib.h>

#include "common/box-layout.h"
#include "fonts/metrics.h"

enum {
	SHIFT_BORDER = 2
};

int oled_get_band(struct oled *oled, struct oled_box *band)
{
	if (link_learn_glass(oled) < 0)
		return error_code(&oled->error);
	*band = box_to_public(oled->band);
	return 0;
}

/*
 * Takes @band, which lies along one edge of the body, out of it unless too little would be left.
 * The shift moves the picture but not the band, so the body also keeps its distance.
 */
static void avoid_band(struct safe_area *area, struct box band)
{
	struct box rest = area->body;
	bool lies_across = band.width == rest.width;

	if (lies_across && band.y == rest.y)
		box_cut_top(&rest, band.height + SHIFT_BORDER);
	else if (lies_across)
		box_cut_bottom(&rest, band.height + SHIFT_BORDER);
	else if (band.x == rest.x)
		box_cut_left(&rest, band.width + SHIFT_BORDER);
	else
		box_cut_right(&rest, band.width + SHIFT_BORDER);

	if (MIN(rest.width, rest.height) < 2 * PIXEL_HEIGHT)
		return;
	area->body = rest;
	if (lies_across && band.height >= PIXEL_HEIGHT)
		area->heading = band;
}

int safe_area_find(struct oled *oled, struct box layer, struct box box, struct safe_area *area)
{
	if (link_learn_glass(oled) < 0)
		return error_code(&oled->error);

	int border = MAX(SHIFT_BORDER - oled->margin, 0);
	struct box inside = { border, border, oled->width - 2 * border, oled->height - 2 * border };
	struct box body = box_intersect(box, box_moved(inside, -layer.x, -layer.y));
	struct box band = box_intersect(body, box_moved(oled->band, -layer.x, -layer.y));

	*area = (struct safe_area){ .body = box_is_empty(body) ? box : body };
	if (!box_is_empty(band))
		avoid_band(area, band);
	return 0;
}

static int check_box(struct oled *oled, const struct oled_box *box)
{
	bool is_near = llabs(box->x) <= LIMIT_COORDINATE && llabs(box->y) <= LIMIT_COORDINATE;

	if (is_near && MIN(box->width, box->height) >= 0 &&
	    MAX(box->width, box->height) <= LIMIT_SIDE)
		return 0;
	return error_set(&oled->error, ERANGE,
			 "the box is %d,%d,%d,%d; x and y must be from %d to %d, and its sides "
			 "from 0 to %d",
			 box->x, box->y, box->width, box->height, -LIMIT_COORDINATE,
			 LIMIT_COORDINATE, LIMIT_SIDE);
}

int oled_layer_get_safe_area(struct oled *oled, const struct oled_box *box, struct oled_box *body,
			     struct oled_box *heading)
{
	struct oled_box layer;
	struct safe_area area;

	if (box && check_box(oled, box) < 0)
		return error_code(&oled->error);
	if (oled_layer_get_box(oled, &layer) < 0)
		return error_code(&oled->error);

	struct oled_box part = box ? *box : (struct oled_box){ 0, 0, layer.width, layer.height };

	if (safe_area_find(oled, box_from_public(layer), box_from_public(part), &area) < 0)
		return error_code(&oled->error);
	*body = box_to_public(area.body);
	if (heading)
		*heading = box_to_public(area.heading);
	return 0;
}

#include "oledctl/commands/area.h"

#include <stdio.h>

const struct parameter option_once = {
	.name = "--once",
	.help = "draw one picture, which stays, and exit",
	.ends_at_once = true,
};

/*
 * Nothing of a widget would show in a box outside the layer, which is an error. A batch may be
 * sliding one into view, so there it is a warning, as it is for a box that is partly outside.
 */
static int check_box_within(struct call *call, int width, int height)
{
	static bool has_warned;
	const struct oled_box *given = call_get_box(call);
	struct box box = { given->x, given->y, MAX(given->width, 1), MAX(given->height, 1) };

	/* Aligned right or bottom, a widget ends just before the pixel of --at. */
	if (given->width == 0 && call_get_number(call, &option_align, 0) == OLED_ALIGN_END)
		box.x--;
	if (given->height == 0 && call_get_number(call, &option_valign, 0) == OLED_ALIGN_END)
		box.y--;

	struct box shown = box_intersect(box, (struct box){ 0, 0, width, height });

	if (box_is_empty(shown) && !call->batch)
		return call_fail(call, ERANGE,
				 "nothing would show at %d,%d; choose a place within %dx%d",
				 given->x, given->y, width, height);
	if (!box_equal(shown, box) && !has_warned) {
		fprintf(stderr, "oledctl %s: what lies outside %dx%d is cut off; check --box\n",
			call->command->name, width, height);
		has_warned = true;
	}
	return 0;
}

int area_check_box(struct call *call)
{
	struct oled_box layer;

	if (!call_get_box(call))
		return 0;

	int result = oled_layer_get_box(call->oled, &layer);

	return result < 0 ? result : check_box_within(call, layer.width, layer.height);
}

static int divide(struct call *call, struct oled_box whole, struct screen_area *area)
{
	struct oled_box body, heading;
	int result = oled_layer_get_safe_area(call->oled, &whole, &body, &heading);

	if (result < 0)
		return result;
	area->whole = (struct box){ whole.x, whole.y, whole.width, whole.height };
	area->body = (struct box){ body.x, body.y, body.width, body.height };
	area->heading = (struct box){ heading.x, heading.y, heading.width, heading.height };
	return 0;
}

int area_find(struct call *call, struct screen_area *area)
{
	struct oled_box whole;
	int result = area_check_box(call);

	if (result >= 0)
		result = call_resolve_box(call, &whole);
	return result < 0 ? result : divide(call, whole, area);
}

int area_cover(struct call *call, struct screen_area *area)
{
	struct oled_box covered;

	if (call_get_layer(call))
		return area_find(call, area);

	int result = 0;

	if (call_get_box(call))
		result = check_box_within(call, oled_get_width(call->oled),
					  oled_get_height(call->oled));
	if (result >= 0)
		result = oled_layer_set_box(call->oled, call_get_box(call));
	if (result >= 0)
		result = oled_layer_set_opaque(call->oled, true);
	if (result >= 0)
		result = call_resolve_box(call, &covered);
	if (result < 0)
		return result;
	return divide(call, (struct oled_box){ 0, 0, covered.width, covered.height }, area);
}

int area_follow(struct call *call, struct screen_area *area)
{
	struct oled_box whole;

	if (!call_get_layer(call))
		return 0;

	int result = call_resolve_box(call, &whole);

	if (result < 0)
		return result;
	if (box_equal(area->whole, (struct box){ whole.x, whole.y, whole.width, whole.height }))
		return 0;
	oled_clear(call->oled, &(struct oled_box){ area->whole.x, area->whole.y, area->whole.width,
						   area->whole.height });
	result = divide(call, whole, area);
	return result < 0 ? result : 1;
}

int area_choose_box(struct call *call, struct oled_box *space, const struct oled_box **box)
{
	*box = call_get_box(call);
	if (*box || !call_get_layer(call))
		return area_check_box(call);
	*box = space;
	return call_resolve_box(call, space);
}

void area_align_square(struct call *call)
{
	const struct oled_box *box = call_get_box(call);
	enum oled_align across = box && box->width == 0 ? OLED_ALIGN_START : OLED_ALIGN_CENTER;
	enum oled_align down = box && box->height == 0 ? OLED_ALIGN_START : OLED_ALIGN_CENTER;

	oled_style_set_align(call->style, call_get_number(call, &option_align, across),
			     call_get_number(call, &option_valign, down));
}

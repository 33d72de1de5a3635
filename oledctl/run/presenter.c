#include "oledctl/run/presenter.h"

#include <stdlib.h>
#include <string.h>

#include "oledctl/cli/print.h"
#include "oledctl/run/screen.h"

#define OWN_LAYER ".run"

/*
 * A program has already made up for how its glass is mounted: sideways, if it is for the panel's
 * own model, or as a ready-made board has it. The daemon's turn for the same is undone.
 */
static int find_rotation(struct call *call, const struct model *model, int degrees)
{
	struct oled_list *panels;
	int row = print_fetch_panel(call, &panels);

	if (row < 0)
		return row;

	int rotate = (int)oled_list_get_number(panels, (size_t)row, "rotate");
	int board_rotate = (int)oled_list_get_number(panels, (size_t)row, "board_rotate");
	bool is_own_model =
		strcmp(oled_list_get_text(panels, (size_t)row, "model"), model->name) == 0;

	oled_list_free(panels);
	if (degrees == SCREEN_USUAL_ROTATION)
		degrees = is_own_model && rotate % 180 ? 360 - rotate : 0;
	return (degrees + 360 - board_rotate) % 360;
}

/* Fails now, and not at the program's first picture, for a layer that is someone else's. */
static int check_layer(struct presenter *presenter)
{
	oled_select_layer(presenter->oled, presenter->layer);
	oled_layer_set_opaque(presenter->oled, true);
	oled_layer_set_page(presenter->oled, presenter->page);

	int result = oled_check(presenter->oled);

	return result < 0 ? result : oled_discard(presenter->oled);
}

int presenter_init(struct presenter *presenter, struct call *call, const struct model *model,
		   int degrees)
{
	const char *named = call_get_layer(call);
	bool is_named = named && strcmp(named, PROTOCOL_MAIN_LAYER) != 0;

	*presenter = (struct presenter){
		.oled = call->oled,
		.style = oled_style_new(),
		.model = model,
		.layer = is_named ? named : OWN_LAYER,
		.last_layer = is_named ? named : PROTOCOL_MAIN_LAYER,
		.is_online = true,
	};
	if (!presenter->style)
		return error_no_memory(&call->error);
	if (call_get_page(call, &presenter->page) < 0)
		return error_code(&call->error);
	oled_style_set_dither(presenter->style, OLED_DITHER_ORDERED);
	degrees = find_rotation(call, model, degrees);
	if (degrees < 0)
		return degrees;
	presenter->fit =
		(struct fit){ .width = model->width, .height = model->height, .degrees = degrees };
	oled_set_layer_restoring(presenter->oled, true);
	return check_layer(presenter);
}

void presenter_release(struct presenter *presenter)
{
	oled_style_free(presenter->style);
	free(presenter->pixels);
}

/* While the daemon is away, the handle works in the background. */
static void set_online(struct presenter *presenter, bool is_online)
{
	presenter->is_online = is_online;
	presenter->has_layer = false;
	oled_set_nonblocking(presenter->oled, !is_online);
}

static int note_result(struct presenter *presenter, int result)
{
	if (call_lost_daemon(result))
		set_online(presenter, false);
	return result;
}

/* Adds to the frame what makes the selected layer the program's. */
static void set_up_layer(struct presenter *presenter)
{
	struct oled *oled = presenter->oled;

	oled_layer_set_opaque(oled, true);
	oled_layer_set_kept(oled, false);
	if (presenter->page)
		oled_layer_set_page(oled, presenter->page);
}

/* Adds the picture to the frame, in place of what the selected layer holds. */
static int draw(struct presenter *presenter, const uint8_t *picture)
{
	struct fit *fit = &presenter->fit;
	struct oled_box layer;
	int result = oled_layer_get_box(presenter->oled, &layer);

	if (result < 0)
		return result;
	fit->keeps_strokes = presenter->model->levels == 2 && oled_get_levels(presenter->oled) == 2;
	fit_choose_place(fit, layer.width, layer.height);

	struct oled_box place = { fit->place.x, fit->place.y, fit->place.width, fit->place.height };
	uint8_t *pixels = realloc(presenter->pixels, (size_t)place.width * place.height);

	if (!pixels)
		return -ENOMEM;
	presenter->pixels = pixels;
	fit_apply(fit, picture, pixels);
	oled_clear(presenter->oled, NULL);
	return oled_draw_pixels(presenter->oled, presenter->style, &place, pixels, NULL);
}

int presenter_show(struct presenter *presenter, const uint8_t *picture)
{
	if (!presenter->has_layer)
		set_up_layer(presenter);

	int result = draw(presenter, picture);

	if (result >= 0)
		result = oled_commit(presenter->oled);
	else if (!call_lost_daemon(result))
		oled_discard(presenter->oled);
	presenter->has_layer = result >= 0;
	return note_result(presenter, result);
}

int presenter_keep(struct presenter *presenter, const uint8_t *picture)
{
	struct oled *oled = presenter->oled;

	if (presenter->page)
		return 0;
	if (presenter->last_layer == presenter->layer) {
		if (!presenter->has_layer)
			set_up_layer(presenter);
		oled_layer_set_kept(oled, presenter->layer[0] != '.');
	} else {
		oled_select_layer(oled, presenter->last_layer);
	}

	int result = draw(presenter, picture);

	if (result >= 0)
		result = oled_commit(oled);
	return note_result(presenter, result);
}

bool presenter_dispatch(struct presenter *presenter)
{
	int events = note_result(presenter, oled_dispatch(presenter->oled));
	bool has_returned = events > 0 && events & OLED_EVENT_CONNECTED;

	if (has_returned)
		set_online(presenter, true);
	return has_returned;
}

bool presenter_reconnect(struct presenter *presenter, int timeout_ms)
{
	set_online(presenter, oled_reconnect(presenter->oled, timeout_ms) == 0);
	return presenter->is_online;
}

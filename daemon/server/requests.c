/* The table from a request's type to its handlers. */
#include "daemon/server/requests.h"

struct request_row {
	enum message_type type;
	request_handler *handle;
	/* If not NULL, the request then waits until the panel has caught up, and this replies. */
	request_handler *reply_when_done;
};

static int reply_ok(UNUSED struct client *client, UNUSED const struct message *request,
		    UNUSED struct message *reply, UNUSED struct error *error)
{
	return 0;
}

static const struct request_row requests[] = {
	{ REQUEST_HELLO, request_hello, NULL },
	{ REQUEST_COMMIT, request_commit, NULL },
	{ REQUEST_SYNC, request_commit, reply_with_state },
	{ REQUEST_DISCARD, request_discard, NULL },
	{ REQUEST_SUBSCRIBE, request_subscribe, NULL },
	{ REQUEST_LIST, request_list, NULL },
	{ REQUEST_SCREENSHOT, request_screenshot, reply_with_picture },
	{ REQUEST_WEAR_MAP, request_wear_map, NULL },
	{ REQUEST_GET_BOX, request_get_box, NULL },
	{ REQUEST_MEASURE, request_measure, NULL },
	{ REQUEST_GET_SETUP, request_get_setup, NULL },
	{ REQUEST_TURN_PAGE, request_turn_page, NULL },
	{ REQUEST_PRESS_KEY, request_press_key, NULL },
	{ REQUEST_PRESENT, request_present, NULL },
	{ REQUEST_SET_KEY_ORDER, request_set_key_order, NULL },
	{ REQUEST_SCREENSHOT_UNSHIFTED, request_screenshot, reply_with_picture },

	{ REQUEST_BRIGHTNESS, request_brightness, reply_ok },
	{ REQUEST_INVERT, request_invert, reply_ok },
	{ REQUEST_GAMMA, request_gamma, reply_ok },
	{ REQUEST_SLEEP, request_sleep, reply_ok },
	{ REQUEST_WAKE, request_wake, reply_ok },
	{ REQUEST_RESET, request_reset, reply_unless_offline },
	{ REQUEST_ALL_ON, request_all_on, reply_ok },
	{ REQUEST_PARTIAL, request_partial, reply_ok },
	{ REQUEST_SCROLL, request_scroll, reply_ok },
	{ REQUEST_HEAL, request_heal, reply_ok },
	{ REQUEST_SCROLL_2D, request_scroll_2d, reply_ok },

	{ REQUEST_SELECT, request_select, NULL },
	{ REQUEST_SET_BOX, request_set_box, NULL },
	{ REQUEST_SET_Z, request_set_z, NULL },
	{ REQUEST_SET_ALPHA, request_set_alpha, NULL },
	{ REQUEST_SET_OPAQUE, request_set_opaque, NULL },
	{ REQUEST_SET_VISIBLE, request_set_visible, NULL },
	{ REQUEST_SET_KEPT, request_set_kept, NULL },
	{ REQUEST_SET_EXPIRY, request_set_expiry, NULL },
	{ REQUEST_SET_PAGE, request_set_page, NULL },
	{ REQUEST_REMOVE, request_remove, NULL },
	{ REQUEST_EXPECT_BOX, request_expect_box, NULL },
	{ REQUEST_SET_DEFAULTS, request_set_defaults, NULL },
	{ REQUEST_KEEP_AWAKE, request_keep_awake, NULL },
	{ REQUEST_SET_ORDER, request_set_order, NULL },
	{ REQUEST_SET_TRANSITION, request_set_transition, NULL },

	{ REQUEST_CLEAR, request_clear, NULL },
	{ REQUEST_TEXT, request_text, NULL },
	{ REQUEST_PIXELS, request_pixels, NULL },
	{ REQUEST_LINE, request_line, NULL },
	{ REQUEST_RECT, request_rect, NULL },
	{ REQUEST_ELLIPSE, request_ellipse, NULL },
	{ REQUEST_ARC, request_arc, NULL },
	{ REQUEST_POLYGON, request_polygon, NULL },
	{ REQUEST_GRADIENT, request_gradient, NULL },
	{ REQUEST_MOVING_TEXT, request_text, NULL },
};

static const struct request_row *find_row(unsigned int type)
{
	for (size_t i = 0; i < ARRAY_SIZE(requests); i++)
		if (requests[i].type == type)
			return &requests[i];
	return NULL;
}

int request_handle(struct client *client, const struct message *request, struct message *reply,
		   struct error *error)
{
	const struct request_row *row = find_row(request->type);
	struct request_progress *progress = &client->progress;

	if (!row)
		return error_set(error, ENOSYS, "message type 0x%04x is not a request",
				 request->type);
	/* The choice of layer outlasts a frame, so it holds even in one that has failed. */
	if (client->frame_error.code && message_is_frame_step(row->type) &&
	    row->type != REQUEST_SELECT)
		return error_set(error, ECANCELED, "an earlier step of this frame failed");

	if (!progress->awaits_panel) {
		int result = row->handle(client, request, reply, error);

		if (result != 0 || !row->reply_when_done)
			return result;
		progress->awaits_panel = true;
		progress->ticket = display_get_ticket(client->display);
	}
	if (!client->is_gone && !display_is_done(client->display, progress->ticket))
		return REQUEST_WAITS;
	return row->reply_when_done(client, request, reply, error);
}

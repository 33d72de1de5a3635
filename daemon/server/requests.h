/* The handlers of requests, a file for each group. The table in requests.c lists them all. */
#pragma once

#include "daemon/server/client.h"

enum {
	REQUEST_GOES_ON = 1, /* call again, with the same request */
	REQUEST_WAITS = 2,   /* the same, after news of the display, the fonts or a reload */
};

/*
 * Returns 0 when done, one of the above, or an error. @request has passed the checks of its layout.
 * @reply starts as OK, and may borrow from client->reply_data.
 */
typedef int request_handler(struct client *client, const struct message *request,
			    struct message *reply, struct error *error);

/* Calls the request's handlers. */
request_handler request_handle;

/* request-session.c */
request_handler request_hello, request_subscribe, request_set_key_order;
/* request-frame.c */
request_handler request_commit, request_present, request_discard, reply_with_state;
/* request-layer.c */
request_handler request_select, request_get_box, request_expect_box, request_get_setup,
	request_set_defaults, request_set_box, request_set_z, request_set_alpha, request_set_opaque,
	request_set_visible, request_set_kept, request_set_expiry, request_set_page, request_remove,
	request_keep_awake, request_set_order, request_set_transition;
/* request-pixels.c */
request_handler request_clear, request_pixels;
/* request-shape.c */
request_handler request_line, request_rect, request_ellipse, request_arc, request_polygon,
	request_gradient;
/* request-text.c */
request_handler request_text, request_measure;
/* request-panel.c */
request_handler request_brightness, request_invert, request_gamma, request_sleep, request_wake,
	request_all_on, request_partial, request_scroll, request_scroll_2d, request_heal,
	request_reset, reply_unless_offline, request_screenshot, reply_with_picture,
	request_wear_map;
/* request-keys.c */
request_handler request_turn_page, request_press_key;
/* request-list.c */
request_handler request_list;

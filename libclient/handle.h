/* Inside struct oled, which every public function rests on. */
#pragma once

#include <sys/un.h>

#include "libclient/connection/exchange.h"
#include "libclient/connection/known-layers.h"
#include "libclient/connection/link.h"
#include "libclient/connection/poll-set.h"
#include "oled.h"

/* The steps since the last commit. */
struct open_frame {
	uint64_t number;	  /* counts the handle's frames, from 1 */
	uint64_t earlier_serial;  /* of the last request before the frame */
	unsigned int steps;	  /* also those that failed before they were queued */
	unsigned int replies;	  /* to steps */
	unsigned int failed_step; /* the first that failed, counted from 1; or 0 */
	bool has_content;	  /* a step other than "select" has been queued */
	bool lacks_step;	  /* one failed before it was queued, so the daemon does not know */
	bool was_interrupted;	  /* while a step waited for room */
	/* After -EINTR from the call that ends it: what that call is for, and what it sent. */
	unsigned int end_wanted, end_sent;
};

struct oled {
	bool is_nonblocking, is_interruptible;
	bool caches_boxes, restores_layers;
	int timeout_ms; /* 0 for none */

	/* What each new connection repeats. */
	struct sockaddr_un address;
	char wanted_panel[LIMIT_NAME + 1], layer[LIMIT_NAME + 1];
	unsigned int subscribed;
	bool has_key_order;
	uint8_t key_order[ORDER_SIZE];
	struct known_layers layers;

	struct link link;
	struct poll_set poll_set;

	/* From the last connection. */
	int version; /* of the protocol */
	char panel[LIMIT_NAME + 1];
	int width, height, levels;
	enum oled_state state;
	int margin;	 /* once link.knows_glass */
	struct box band; /* the same */

	struct error error;
	struct open_frame frame;
	struct error step_error;    /* of frame.failed_step */
	unsigned int reported_step; /* for oled_get_failed_step() */

	unsigned int events;	   /* since the last oled_dispatch() */
	struct error event_error;  /* of OLED_EVENT_ERROR or OLED_EVENT_DISCONNECTED */
	struct buffer presses;	   /* that wait for oled_read_key(); they outlast the connection */
	char page[LIMIT_NAME + 1]; /* what oled_get_page() last gave */
};

static inline struct box get_panel_box(const struct oled *oled)
{
	return (struct box){ 0, 0, oled->width, oled->height };
}

static inline struct oled_box box_to_public(struct box box)
{
	return (struct oled_box){ box.x, box.y, box.width, box.height };
}

static inline struct box box_from_public(struct oled_box box)
{
	return (struct box){ box.x, box.y, box.width, box.height };
}

/* Forgets the frame so far. Replies to its steps are ignored from now on. */
void frame_begin(struct oled *oled);

/* Queues the press of an EVENT_KEY for oled_read_key(). */
void keys_note_press(struct oled *oled, const struct message *event);

/* Sets *@list to the rows of a REPLY_LIST, or to NULL after an error. */
int list_from_reply(struct oled *oled, const struct message *reply, struct oled_list **list);

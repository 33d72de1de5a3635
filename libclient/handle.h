/* Inside struct oled, and the exchange of messages that every public function rests on. */
#pragma once

#include <sys/un.h>

#include "libclient/connection/box-cache.h"
#include "libclient/connection/setups.h"
#include "libclient/widgets/fit-cache.h"
#include "oled.h"
#include "protocol/message.h"

/* The steps since the last commit. All zero is a new frame. */
struct open_frame {
	unsigned int steps;		      /* also those that failed before they were sent */
	unsigned int replies;		      /* to steps */
	unsigned int failed_step;	      /* the first that failed, counted from 1; or 0 */
	struct error error;		      /* of that step */
	bool expects_box;		      /* one of the steps is "expect box" */
	uint64_t used_setups, removed_setups; /* a bit for each entry of oled->setups */
};

struct oled {
	int fd; /* -1 while not connected */
	struct buffer in, out;
	int unanswered; /* requests that are queued or sent */

	int timeout_ms;	   /* 0 for none */
	bool awaits_panel; /* the reply to an unanswered request comes only after bus traffic */
	bool timed_out;	   /* that is why there is no connection */

	struct error error;
	struct open_frame frame;
	unsigned int reported_step; /* for oled_get_failed_step() */

	struct box_cache layer_boxes;
	bool caches_boxes;
	bool daemon_lacks_expect_box; /* as oledd 1.0 does */

	struct setup_table setups;
	bool restores_layers;
	bool daemon_lacks_setups; /* as oledd 1.0 does */

	/* What oled_reconnect() repeats. */
	struct sockaddr_un address;
	char wanted_panel[LIMIT_NAME + 1], layer[LIMIT_NAME + 1];
	unsigned int subscribed;

	char panel[LIMIT_NAME + 1];
	int width, height, levels;
	enum oled_state state;
	unsigned int events;	   /* since the last oled_dispatch() */
	struct buffer presses;	   /* that wait for oled_read_key(); they outlast the connection */
	char page[LIMIT_NAME + 1]; /* what oled_get_page() last gave */

	/* What the widgets have asked the daemon. It holds while the connection lasts. */
	bool knows_glass;
	int margin;
	struct box band;
	struct fit_cache text_fits;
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

/* Queues the press of an EVENT_KEY for oled_read_key(). */
void keys_note_press(struct oled *oled, const struct message *event);

/* Milliseconds on a clock that is never set. */
int64_t exchange_now(void);

/* Whether the daemon answers a second connection within @timeout_ms, if only to refuse it. */
bool connection_probe(const struct oled *oled, int timeout_ms);

/* Closes the connection, and returns -ETIMEDOUT. */
int exchange_time_out(struct oled *oled);

/* Closes the socket and forgets what was under way. */
void exchange_close(struct oled *oled);

/* Queues a step of the frame. Its failure, now or in the daemon, fails the frame. */
int exchange_queue(struct oled *oled, const struct message *step);

/* Counts a step that failed with oled->error before it was sent, and returns that error. */
int exchange_fail_frame(struct oled *oled);

/* Waits for the replies to all that is queued. */
int exchange_drain(struct oled *oled);

/* Waits for a reply of @reply_type. What @reply borrows is valid until the next exchange. */
int exchange_call(struct oled *oled, const struct message *request, unsigned int reply_type,
		  struct message *reply);

/*
 * exchange_call() in two halves, so that several requests share a round trip. Each request that
 * was added must be received, in order; @later is how many were added after it.
 */
int exchange_add_request(struct oled *oled, const struct message *request);
int exchange_receive(struct oled *oled, int later, unsigned int reply_type, struct message *reply);

/* The same as exchange_call(), for a request whose reply is OK. */
int exchange_command(struct oled *oled, const struct message *request);

/* Reads what has arrived, without waiting. */
int exchange_poll(struct oled *oled);

/* Ends each message about something that the daemon's release lacks. */
#define UPGRADE_ADVICE "it needs a newer oledd: upgrade, and run \"sudo systemctl restart oledd\""

/* For such a thing. Returns -ENOSYS. */
int exchange_blame_old_daemon(struct error *error);

/* For a reply that makes no sense: closes the connection and returns -EPROTO. */
int exchange_reject_reply(struct oled *oled);

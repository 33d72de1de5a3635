/* Queueing and sending requests, and the calls that wait for a reply. */
#pragma once

#include "protocol/message.h"

struct oled;

/* What to do with a request's reply. Replies come in the order of their requests. */
enum purpose {
	PURPOSE_NONE,
	PURPOSE_STEP,	 /* an error fails the frame */
	PURPOSE_CALL,	 /* exchange_call() waits for it, unless it has given up */
	PURPOSE_PRESENT, /* an error is OLED_EVENT_ERROR */
	PURPOSE_WELCOME,
	PURPOSE_GLASS,
	PURPOSE_BOXES,
};

/* Ends each message about something that the daemon's release lacks. */
#define UPGRADE_ADVICE "it needs a newer oledd: upgrade, and run \"sudo systemctl restart oledd\""

/* ---- For the functions of oled.h ---- */

/* Queues a step of the frame. Its failure, now or in the daemon, fails the frame. */
int exchange_queue(struct oled *oled, const struct message *step);

/*
 * Counts a step that failed with oled->error before it was queued, and returns that error.
 * -EINTR fails no frame, since the call is to be repeated.
 */
int exchange_fail_frame(struct oled *oled);

/* Sends a request, as far as that needs no waiting. */
int exchange_post(struct oled *oled, const struct message *request, enum purpose purpose);

/* Waits for a reply of @reply_type. What @reply borrows is valid until the next exchange. */
int exchange_call(struct oled *oled, const struct message *request, unsigned int reply_type,
		  struct message *reply);

/* The same, for a request whose reply is OK. */
int exchange_command(struct oled *oled, const struct message *request);

/* Waits for the replies to all that is queued. */
int exchange_drain(struct oled *oled);

/* Reads what has arrived, and sends what no later call would. Does not wait. */
int exchange_poll(struct oled *oled);

/* Ends the chance to repeat a call that gave -EINTR. */
void exchange_give_up(struct oled *oled);

/* ---- For the rest of this folder ---- */

/* Only queues. The link is not down. */
int exchange_add(struct oled *oled, const struct message *request, enum purpose purpose);

/* Sends what the socket takes. A failure shows at the next read. */
void exchange_send(struct oled *oled);

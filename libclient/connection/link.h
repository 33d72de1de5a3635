/*
 * The life of a connection: its start, the greeting, and its loss. Only link_connect(),
 * link_require() and link_learn_glass() wait, so blocking and non-blocking handles share the rest.
 */
#pragma once

#include <sys/types.h>

#include "protocol/message.h"

struct oled;
struct oled_list;

enum {
	LINK_RETRY_MS = 100
};

enum link_state {
	LINK_DOWN,
	LINK_GREETING,
	LINK_UP,
};

struct link {
	enum link_state state;
	int fd;	   /* stays open while the link is down, since the program may be polling it */
	pid_t pid; /* of the process whose connection it is */
	bool follows_fork;
	struct error loss; /* why it is down */
	int64_t retry_ms;  /* when a non-blocking handle next tries */

	struct buffer in, out;
	struct buffer purposes; /* an enum purpose for each request that is not yet answered */
	uint64_t last_serial;	/* requests are numbered from 1 */
	uint64_t panel_serial;	/* of the last whose reply comes only after bus traffic */
	uint64_t present_serial;
	bool owes_select;	   /* the daemon has not been told of oled->layer */
	bool renewed_subscription; /* in the greeting, and the program has not subscribed since */
	bool asked_glass, knows_glass;

	int64_t silent_since_ms; /* while a reply is owed and nothing arrives; or 0 */
	int probe_fd;		 /* a second connection, to tell a slow bus from a frozen daemon */
	int64_t probe_answered_ms;

	bool is_connecting;	   /* link_connect() gave -EINTR */
	struct buffer interrupted; /* the request of a call that gave -EINTR */
};

/* The serial of the last request that has its reply. */
static inline uint64_t link_get_answered(const struct link *link)
{
	return link->last_serial - buffer_size(&link->purposes);
}

/* Milliseconds on a clock that is never set. */
int64_t link_now(void);

/* Ends any connection, and opens another and sends its hello. A failure leaves the link down. */
void link_start(struct oled *oled);

/* link_start(), and then waits for the end of the greeting. */
int link_connect(struct oled *oled);

/* Takes the reply to the hello. */
void link_take_welcome(struct oled *oled, const struct message *welcome);

/* Brings the link up once the greeting has no reply outstanding. */
void link_finish_greeting(struct oled *oled);

/* Takes the link down for the reason in @cause, and returns that error. */
int link_lose(struct oled *oled, const struct error *cause);

/* For a reply that makes no sense: takes the link down, and returns -EPROTO. */
int link_reject_reply(struct oled *oled);

/* Gives a child of fork() a connection of its own, if it has none yet. */
void link_follow_fork(struct oled *oled);

/* Fails with the reason unless the link is up in this process. */
int link_require(struct oled *oled);

/* Sets oled->margin and oled->band. A non-blocking handle has them from the greeting. */
int link_learn_glass(struct oled *oled);
void link_take_glass(struct oled *oled, const struct oled_list *panels);

/* Closes and frees, but leaves the connection to any process that shares it. */
void link_release(struct link *link);

/*
 * Commands that keep running: driven by a timer or by standard input, ended by SIGINT, SIGTERM
 * or SIGHUP with exit status 0, and drawn again when the daemon comes back from a restart
 * or a freeze. A layer that has gone meanwhile returns as it was set up.
 *
 * Put a struct loop in the command's own state, fill in the first part, and return loop_run().
 * Callbacks reach that state with CONTAINER_OF(), and fail as a command's run() does. All may
 * be NULL. Only start(), draw(), event(), idle() and finish() may use the connection: the
 * others change the state and set .dirty, and are also called while the daemon is away.
 */
#pragma once

#include <stdint.h>

#include "oledctl/cli/call.h"
#include "oledctl/cli/input.h"

struct loop {
	/*
	 * A private name such as ".clock": without --layer, the command draws there and its
	 * picture goes when it ends. With NULL it draws on "main", and the picture stays.
	 * With --page, any command draws on an opaque layer that goes when it ends.
	 */
	const char *own_layer;
	bool only_looks;       /* uses no layer, and commits nothing */
	bool syncs;	       /* each frame is on the panel before the loop goes on */
	bool waits;	       /* while the daemon is away, input and timer wait for it */
	bool ends_with_reader; /* as a signal would, once a pipe on standard output has none */
	int frame_gap_ms; /* the least time between frames, so that a flood costs few of them */

	/* After each connection, with the layer selected. The panel's size may be new. */
	int (*start)(struct loop *loop);
	/* Draws everything, after start() and whenever .dirty is set. The loop commits. */
	int (*draw)(struct loop *loop);
	/* Once before the first draw(), and then as loop_set_timer() asks. */
	int (*tick)(struct loop *loop);
	/* With a set of enum oled_event, which start() asks for with oled_subscribe(). */
	int (*event)(struct loop *loop, int events);
	/* While .wants_idle is set, after a quarter of a second in which nothing happened. */
	int (*idle)(struct loop *loop);
	/* Last of all, unless the loop failed or the daemon is away. Commits what it draws. */
	int (*finish)(struct loop *loop);

	/* At most one of these three. The end of input sets .done, except for readable(). */
	int (*line)(struct loop *loop, struct lines *lines); /* .text may be changed; see .flaw */
	int (*text)(struct loop *loop, const char *utf8, size_t size); /* may split characters */
	int (*readable)(struct loop *loop);			       /* calls input_read() once */
	int readable_fd; /* what readable() waits for, if that is not standard input */

	/* For callbacks to set. */
	bool dirty;  /* draw() is due */
	bool done;   /* return, after a last draw() if that is due */
	bool paused; /* standard input is left unread */
	bool wants_idle;

	/* For callbacks to read. */
	struct call *call;
	const char *page; /* of --page, or NULL */
	bool online;
	bool interrupted; /* from finish() on: a signal ended the loop */
	int64_t lost_ms;  /* when the daemon last went away */

	int64_t tick_ms, frame_ms; /* the loop's own deadlines */
	bool has_told_state;	   /* that the panel is asleep or offline */
};

/* Refuses in a batch. Fails if there is no daemon at first. Nothing is left to commit after it. */
int loop_run(struct loop *loop, struct call *call);

/*
 * For a loop that waits and uses the connection from its input callback, after call_lost_daemon():
 * returns once start() has run again, or with .done set by a signal.
 */
int loop_recover(struct loop *loop);

/* Ends the loop as a signal does: without a last frame, and so without the daemon. */
void loop_stop(void);

/* Milliseconds on a clock that is never set. */
int64_t loop_now(void);

/* Has tick() called once, when loop_now() reaches @due_ms. Replaces the earlier request. */
void loop_set_timer(struct loop *loop, int64_t due_ms);

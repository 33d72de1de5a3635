/*
 * The one descriptor of a non-blocking handle: an epoll set of the socket, which comes and goes,
 * and a timer for retries, timeouts and events that another call has read.
 */
#pragma once

#include <stdint.h>

struct oled;

struct poll_set {
	int fd, timer_fd;	/* -1 until the handle is first made non-blocking */
	uint32_t socket_events; /* what the set waits for on the socket; 0 if that is not in it */
	int64_t due_ms;		/* what the timer is set to; 0 if it is stopped */
};

/* Does nothing if it is open. */
int poll_set_open(struct oled *oled);
void poll_set_close(struct poll_set *set);

/* Makes the descriptor readable just when oled_dispatch() has work. For a blocking handle, never.
 */
void poll_set_update(struct oled *oled);

/* Before the socket is replaced. */
void poll_set_forget_socket(struct oled *oled);

/* In a child of fork(): puts a set of its own at the same number. */
void poll_set_follow_fork(struct oled *oled);

#include "libclient/connection/poll-set.h"

#include <string.h>
#include <sys/epoll.h>
#include <sys/timerfd.h>

#include "libclient/connection/replies.h"
#include "libclient/connection/socket.h"
#include "libclient/connection/wait.h"
#include "libclient/handle.h"

enum {
	STOPPED = 0,
	AT_ONCE = 1, /* a time long past */
};

static int open_anew(struct oled *oled)
{
	struct poll_set *set = &oled->poll_set;
	int fd = epoll_create1(EPOLL_CLOEXEC);
	int timer_fd = timerfd_create(CLOCK_MONOTONIC, TFD_CLOEXEC | TFD_NONBLOCK);
	struct epoll_event readable = { .events = EPOLLIN };

	if (fd < 0 || timer_fd < 0 || epoll_ctl(fd, EPOLL_CTL_ADD, timer_fd, &readable) < 0) {
		int code = errno;

		descriptor_close(&fd);
		descriptor_close(&timer_fd);
		return error_set(&oled->error, code, "cannot make a descriptor to poll: %s",
				 strerror(code));
	}
	descriptor_replace(&set->fd, fd);
	descriptor_close(&set->timer_fd);
	*set = (struct poll_set){ .fd = set->fd, .timer_fd = timer_fd };
	return 0;
}

int poll_set_open(struct oled *oled)
{
	return oled->poll_set.fd < 0 ? open_anew(oled) : 0;
}

void poll_set_close(struct poll_set *set)
{
	descriptor_close(&set->fd);
	descriptor_close(&set->timer_fd);
}

void poll_set_follow_fork(struct oled *oled)
{
	/* Without a set of its own, the child must at least leave the parent's alone. */
	if (oled->poll_set.fd >= 0 && open_anew(oled) < 0)
		poll_set_close(&oled->poll_set);
}

static void watch_socket(struct oled *oled, uint32_t events)
{
	struct poll_set *set = &oled->poll_set;
	int operation = set->socket_events ? EPOLL_CTL_MOD : EPOLL_CTL_ADD;

	if (events == set->socket_events)
		return;
	epoll_ctl(set->fd, events ? operation : EPOLL_CTL_DEL, oled->link.fd,
		  &(struct epoll_event){ .events = events });
	set->socket_events = events;
}

void poll_set_forget_socket(struct oled *oled)
{
	watch_socket(oled, 0);
}

/* Setting a timer also takes back an expiry that has not been read. */
static void set_timer(struct poll_set *set, int64_t due_ms)
{
	struct itimerspec time = { .it_value = { (time_t)(due_ms / 1000),
						 (long)(due_ms % 1000 * 1000000) } };

	if (due_ms == set->due_ms)
		return;
	timerfd_settime(set->timer_fd, TFD_TIMER_ABSTIME, &time, NULL);
	set->due_ms = due_ms;
}

static int64_t find_due_time(struct oled *oled)
{
	const struct link *link = &oled->link;

	if (oled->events || replies_are_waiting(oled))
		return AT_ONCE;
	if (link->state == LINK_DOWN)
		return oled->address.sun_path[0] ? MAX(link->retry_ms, AT_ONCE) : STOPPED;

	/* A hello has no timeout: the daemon answers it as soon as it runs again. */
	int64_t deadline_ms = link->state == LINK_UP ? wait_get_deadline(oled) : INT64_MAX;

	return deadline_ms == INT64_MAX ? STOPPED : deadline_ms;
}

void poll_set_update(struct oled *oled)
{
	const struct link *link = &oled->link;
	uint32_t events = 0;

	if (oled->poll_set.fd < 0)
		return;
	if (oled->is_nonblocking && link->state != LINK_DOWN)
		events = buffer_size(&link->out) ? EPOLLIN | EPOLLOUT : EPOLLIN;
	watch_socket(oled, events);
	set_timer(&oled->poll_set, oled->is_nonblocking ? find_due_time(oled) : STOPPED);
}

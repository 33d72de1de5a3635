#include "libclient/connection/watch.h"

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
	struct watch *watch = &oled->watch;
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
	descriptor_replace(&watch->fd, fd);
	descriptor_close(&watch->timer_fd);
	*watch = (struct watch){ .fd = watch->fd, .timer_fd = timer_fd };
	return 0;
}

int watch_open(struct oled *oled)
{
	return oled->watch.fd < 0 ? open_anew(oled) : 0;
}

void watch_close(struct watch *watch)
{
	descriptor_close(&watch->fd);
	descriptor_close(&watch->timer_fd);
}

void watch_follow_fork(struct oled *oled)
{
	/* Without a set of its own, the child must at least leave the parent's alone. */
	if (oled->watch.fd >= 0 && open_anew(oled) < 0)
		watch_close(&oled->watch);
}

static void watch_socket(struct oled *oled, uint32_t events)
{
	struct watch *watch = &oled->watch;
	int operation = watch->socket_events ? EPOLL_CTL_MOD : EPOLL_CTL_ADD;

	if (events == watch->socket_events)
		return;
	epoll_ctl(watch->fd, events ? operation : EPOLL_CTL_DEL, oled->link.fd,
		  &(struct epoll_event){ .events = events });
	watch->socket_events = events;
}

void watch_forget_socket(struct oled *oled)
{
	watch_socket(oled, 0);
}

/* Setting a timer also takes back an expiry that has not been read. */
static void set_timer(struct watch *watch, int64_t due_ms)
{
	struct itimerspec time = { .it_value = { (time_t)(due_ms / 1000),
						 (long)(due_ms % 1000 * 1000000) } };

	if (due_ms == watch->due_ms)
		return;
	timerfd_settime(watch->timer_fd, TFD_TIMER_ABSTIME, &time, NULL);
	watch->due_ms = due_ms;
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

void watch_update(struct oled *oled)
{
	const struct link *link = &oled->link;
	uint32_t events = 0;

	if (oled->watch.fd < 0)
		return;
	if (oled->is_nonblocking && link->state != LINK_DOWN)
		events = buffer_size(&link->out) ? EPOLLIN | EPOLLOUT : EPOLLIN;
	watch_socket(oled, events);
	set_timer(&oled->watch, oled->is_nonblocking ? find_due_time(oled) : STOPPED);
}

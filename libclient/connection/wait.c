#include "libclient/connection/wait.h"

#include <poll.h>
#include <sys/socket.h>

#include "libclient/connection/replies.h"
#include "libclient/connection/socket.h"
#include "libclient/handle.h"

enum {
	/* An interruptible wait also ends without a signal, which may have come just before it. */
	SLICE_MS = 100,
	/* How many timeouts a slow bus may take, while the daemon itself answers. */
	PANEL_TIMEOUTS = 10,
};

static int report_interruption(struct oled *oled)
{
	return error_set(&oled->error, EINTR, "interrupted while waiting for oledd");
}

/* Returns as poll() does, and -1 also at the end of a slice. */
static int poll_until(const struct oled *oled, struct pollfd *sources, nfds_t count,
		      int64_t deadline_ms)
{
	int64_t left_ms =
		deadline_ms == INT64_MAX ? INT32_MAX : time_until(deadline_ms, link_now());

	if (!oled->is_interruptible || left_ms <= SLICE_MS)
		return poll(sources, count, left_ms < INT32_MAX ? (int)left_ms : -1);

	int ready = poll(sources, count, SLICE_MS);

	return ready == 0 ? -1 : ready;
}

int wait_until(struct oled *oled, int fd, int64_t deadline_ms)
{
	struct pollfd source = { .fd = fd, .events = POLLIN };

	return poll_until(oled, &source, 1, deadline_ms) < 0 ? report_interruption(oled) : 0;
}

int64_t wait_get_deadline(struct oled *oled)
{
	struct link *link = &oled->link;

	if (!oled->timeout_ms || buffer_size(&link->purposes) == 0)
		return INT64_MAX;
	if (!link->silent_since_ms)
		link->silent_since_ms = link_now();
	return MAX(link->silent_since_ms, link->probe_answered_ms) + oled->timeout_ms;
}

int wait_time_out(struct oled *oled)
{
	socket_blame_silence(&oled->address, &oled->error);
	return link_lose(oled, &oled->error);
}

/* Any answer will do, and the daemon refuses a message that is no hello at once. */
static void start_probe(struct oled *oled)
{
	static const uint8_t empty_message[MESSAGE_HEADER_SIZE];
	struct error ignored;
	int fd = socket_open(&oled->address, false, &ignored);

	if (fd < 0)
		return;
	send(fd, empty_message, sizeof(empty_message), MSG_NOSIGNAL);
	oled->link.probe_fd = fd;
}

/*
 * Silence may mean a slow bus or a frozen daemon, and a second connection tells which. It starts
 * halfway to the @deadline_ms, so that a frozen daemon costs no more time than usual. Returns when
 * to look again.
 */
static int64_t schedule_probe(struct oled *oled, int64_t deadline_ms)
{
	const struct link *link = &oled->link;
	int64_t start_ms = deadline_ms - oled->timeout_ms / 2;
	bool awaits_panel = link->panel_serial > link_get_answered(link);

	if (!oled->timeout_ms || !awaits_panel || link->probe_fd >= 0)
		return deadline_ms;
	if (link_now() < start_ms)
		return start_ms;
	start_probe(oled);
	return deadline_ms;
}

static int take_probe_answer(struct oled *oled)
{
	struct link *link = &oled->link;
	int64_t limit_ms = (int64_t)PANEL_TIMEOUTS * oled->timeout_ms;

	descriptor_close(&link->probe_fd);
	link->probe_answered_ms = link_now();
	if (link->probe_answered_ms - link->silent_since_ms < limit_ms)
		return 0;
	error_format(&oled->error, ETIMEDOUT,
		     "oledd does not answer for the panel, whose bus has been busy for %lld ms; "
		     "see \"oledctl status\", or allow more time",
		     (long long)limit_ms);
	return link_lose(oled, &oled->error);
}

/*
 * It must read while it sends, since the daemon stops reading from a client that leaves its replies
 * unread. It waits in poll() because a blocking recv() is also woken whenever the daemon reads.
 */
static int transfer(struct oled *oled)
{
	struct link *link = &oled->link;

	exchange_send(oled);

	int64_t deadline_ms = wait_get_deadline(oled);
	int64_t due_ms = schedule_probe(oled, deadline_ms);
	struct pollfd sources[] = {
		{ .fd = link->fd, .events = POLLIN | (buffer_size(&link->out) ? POLLOUT : 0) },
		{ .fd = link->probe_fd, .events = POLLIN },
	};
	int ready = poll_until(oled, sources, ARRAY_SIZE(sources), due_ms);

	if (sources[0].revents)
		return replies_receive(oled) < 0 ? error_code(&oled->error) : 0;
	if (sources[1].revents)
		return take_probe_answer(oled);
	if (due_ms == deadline_ms && link_now() >= deadline_ms)
		return wait_time_out(oled);
	return ready < 0 && oled->is_interruptible ? report_interruption(oled) : 0;
}

int wait_for_replies(struct oled *oled)
{
	int result = replies_are_waiting(oled) ? 0 : transfer(oled);

	if (result == 0)
		result = replies_take(oled, NULL);
	poll_set_update(oled);
	return result;
}

int wait_for_answer(struct oled *oled, struct message *reply)
{
	int result = replies_take(oled, reply);

	while (result == 0) {
		result = transfer(oled);
		if (result == 0)
			result = replies_take(oled, reply);
	}
	poll_set_update(oled);
	return MIN(result, 0);
}

/* Requests out, replies and events in. */
#include <fnmatch.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <time.h>
#include <unistd.h>

#include "libclient/handle.h"

enum {
	READ_SIZE = 16 << 10,
	/* A frame that is larger goes out in parts, so that neither side hoards it. */
	MAX_QUEUED_BYTES = 64 << 10,
	MAX_UNANSWERED = 4096,
	/* How many timeouts a slow bus may take, while the daemon itself answers. */
	PANEL_TIMEOUTS = 10,
};

int64_t exchange_now(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

void exchange_close(struct oled *oled)
{
	if (oled->fd >= 0)
		close(oled->fd);
	oled->fd = -1;
	oled->unanswered = 0;
	oled->awaits_panel = false;
	buffer_release(&oled->in);
	buffer_release(&oled->out);
}

int exchange_time_out(struct oled *oled)
{
	exchange_close(oled);
	oled->timed_out = true;
	return error_set(&oled->error, ETIMEDOUT,
			 "oledd does not answer at %s; it may be stopped or stuck: see "
			 "\"systemctl status oledd\"",
			 oled->address.sun_path);
}

static int report_no_connection(struct oled *oled)
{
	if (oled->timed_out)
		return exchange_time_out(oled);
	if (!oled->width)
		return error_set(&oled->error, ENOTCONN,
				 "not connected; call oled_connect() first");
	return error_set(&oled->error, ECONNRESET,
			 "oledd closed the connection; it may have stopped or restarted");
}

static int lose_connection(struct oled *oled)
{
	exchange_close(oled);
	return error_set(&oled->error, ECONNRESET,
			 "oledd closed the connection; see its log: journalctl -u oledd");
}

int exchange_reject_reply(struct oled *oled)
{
	exchange_close(oled);
	return error_set(&oled->error, EPROTO,
			 "the reply from %s makes no sense; is that oledd's socket?",
			 oled->address.sun_path);
}

/* Returns 1 if it read something, 0 if not, or an error. Does not wait. */
static int receive(struct oled *oled)
{
	uint8_t *room = buffer_reserve(&oled->in, READ_SIZE);

	if (!room) {
		exchange_close(oled);
		return error_no_memory(&oled->error);
	}

	ssize_t size = recv(oled->fd, room, READ_SIZE, MSG_DONTWAIT);

	if (size < 0 && (errno == EAGAIN || errno == EINTR))
		return 0;
	if (size <= 0)
		return lose_connection(oled);
	oled->in.end += (size_t)size;
	return 1;
}

static void send_queued(struct oled *oled)
{
	struct bytes out = buffer_bytes(&oled->out);

	if (out.size == 0)
		return;

	ssize_t sent = send(oled->fd, out.data, out.size, MSG_NOSIGNAL | MSG_DONTWAIT);

	if (sent >= 0) {
		buffer_consume(&oled->out, (size_t)sent);
	} else if (errno != EAGAIN && errno != EINTR) {
		/* A daemon that hung up may have said why, so the failure is left to the read. */
		buffer_consume(&oled->out, out.size);
	}
}

/* Whether @waiting became ready within @timeout_ms. A signal does not start that time again. */
static bool poll_within(struct pollfd *waiting, int timeout_ms)
{
	int64_t deadline = exchange_now() + timeout_ms;
	int ready = poll(waiting, 1, timeout_ms);

	while (ready < 0 && errno == EINTR)
		ready = poll(waiting, 1, (int)time_until(deadline, exchange_now()));
	return ready != 0;
}

/*
 * Silence may mean a slow bus or a frozen daemon, and a second connection tells which. The wait
 * and the probe get half of the timeout each, so that a frozen daemon costs no more than usual.
 */
static int wait_for_panel(struct oled *oled, struct pollfd *waiting)
{
	int half_ms = oled->timeout_ms - oled->timeout_ms / 2;
	int64_t limit_ms = (int64_t)PANEL_TIMEOUTS * oled->timeout_ms;
	int64_t deadline = exchange_now() + limit_ms;

	while (!poll_within(waiting, half_ms)) {
		if (!connection_probe(oled, half_ms))
			return poll_within(waiting, 0) ? 0 : exchange_time_out(oled);
		if (exchange_now() >= deadline) {
			exchange_time_out(oled);
			return error_set(&oled->error, ETIMEDOUT,
					 "oledd does not answer for the panel, whose bus has been "
					 "busy for %lld ms; see \"oledctl status\", or allow more "
					 "time",
					 (long long)limit_ms);
		}
	}
	return 0;
}

static int wait_until_ready(struct oled *oled, struct pollfd *waiting)
{
	if (!oled->timeout_ms) {
		poll(waiting, 1, -1);
		return 0;
	}
	if (oled->awaits_panel)
		return wait_for_panel(oled, waiting);
	return poll_within(waiting, oled->timeout_ms) ? 0 : exchange_time_out(oled);
}

/*
 * Sends what it can, waits until there is more to read or room to send, and reads. It must read
 * while it sends, since the daemon stops reading from a client that leaves its replies unread.
 * It waits in poll() because a blocking recv() is also woken whenever the daemon reads.
 */
static int transfer(struct oled *oled)
{
	struct pollfd waiting = { .fd = oled->fd, .events = POLLIN };

	send_queued(oled);
	if (buffer_size(&oled->out) > 0)
		waiting.events |= POLLOUT;
	if (wait_until_ready(oled, &waiting) < 0)
		return error_code(&oled->error);
	return receive(oled);
}

static void note_event(struct oled *oled, const struct message *event)
{
	if (event->type == EVENT_STATE) {
		oled->state = (enum oled_state)event->state;
		oled->events |= OLED_EVENT_STATE;
	} else if (event->type == EVENT_KEY) {
		keys_note_press(oled, event);
	} else {
		oled->events |= OLED_EVENT_FRAME;
	}
}

/*
 * Notes the events in the input buffer, up to the next reply. Returns 1 with that in @reply, 0 if
 * no whole reply has arrived, or an error. An event that this library does not know is skipped.
 */
static int take_reply(struct oled *oled, struct message *reply)
{
	struct error error;

	while (buffer_size(&oled->in) >= MESSAGE_HEADER_SIZE) {
		struct bytes in = buffer_bytes(&oled->in);
		struct message_header header = message_read_header(in.data);
		struct bytes body = { in.data + MESSAGE_HEADER_SIZE, header.size };

		if (message_check_size(header.size, &error) < 0)
			return exchange_reject_reply(oled);
		if (in.size < MESSAGE_HEADER_SIZE + body.size)
			break;
		buffer_consume(&oled->in, MESSAGE_HEADER_SIZE + body.size);

		int result = 0;

		/* Nearly every reply is an "ok", which has no fields to decode. */
		if (header.type == REPLY_OK)
			*reply = (struct message){ .type = REPLY_OK };
		else
			result = message_decode(header.type, body, reply, &error);

		if (message_is_event(header.type)) {
			if (result == 0)
				note_event(oled, reply);
			continue;
		}
		if (result < 0 || oled->unanswered == 0)
			return exchange_reject_reply(oled);
		oled->unanswered--;
		if (oled->unanswered == 0)
			oled->awaits_panel = false;
		return 1;
	}
	return 0;
}

int exchange_blame_old_daemon(struct error *error)
{
	return error_set(error, ENOSYS, "the running oledd is too old for this; " UPGRADE_ADVICE);
}

/* oledd 1.0 takes a later flag or built-in font for the user's mistake, in these words. */
static void explain_release_1_refusal(struct error *error)
{
	static const char *const later_fonts[] = { "medium", "medium-bold", "icons-large" };

	if (error->code == -ERANGE && fnmatch("flags is * from 0 to 63", error->text, 0) == 0)
		exchange_blame_old_daemon(error);
	for (size_t i = 0; i < ARRAY_SIZE(later_fonts) && error->code == -ENOENT; i++) {
		char refusal[64];

		snprintf(refusal, sizeof(refusal), "there is no font \"%s\";*", later_fonts[i]);
		if (fnmatch(refusal, error->text, FNM_CASEFOLD) == 0)
			error_format(
				error, ENOENT,
				"the running oledd is too old for the font \"%s\"; " UPGRADE_ADVICE,
				later_fonts[i]);
	}
}

static int read_error(const struct message *reply, struct error *error)
{
	if (reply->code == ENOSYS)
		return exchange_blame_old_daemon(error);
	error_format(error, reply->code, "%.*s", (int)MIN(reply->text.size, ERROR_TEXT_SIZE),
		     (const char *)reply->text.data);
	explain_release_1_refusal(error);
	return error_code(error);
}

/* A later step may have failed first, before it was sent. The earlier one is then to blame. */
static void note_step_reply(struct oled *oled, const struct message *reply)
{
	struct open_frame *frame = &oled->frame;

	frame->replies++;
	if (reply->type != REPLY_ERROR)
		return;
	if (frame->failed_step && frame->failed_step <= frame->replies)
		return;

	frame->failed_step = frame->replies;
	read_error(reply, &frame->error);
	if (frame->error.code == -ENOSYS && frame->expects_box) {
		oled->daemon_lacks_expect_box = true;
		error_format(&frame->error, ESTALE,
			     "this oledd cannot confirm a layer's box; draw the frame again");
	}
	if (frame->error.code == -ESTALE)
		box_cache_clear(&oled->layer_boxes);
}

static int wait_for_reply(struct oled *oled, struct message *reply)
{
	for (;;) {
		int taken = take_reply(oled, reply);

		if (taken > 0)
			return 0;
		if (taken < 0 || transfer(oled) < 0)
			return error_code(&oled->error);
	}
}

/* Only steps are left unanswered, so all replies but the last @unanswered belong to steps. */
static int drain_down_to(struct oled *oled, int unanswered)
{
	struct message reply;

	if (oled->fd < 0)
		return report_no_connection(oled);
	while (oled->unanswered > unanswered) {
		if (wait_for_reply(oled, &reply) < 0)
			return error_code(&oled->error);
		note_step_reply(oled, &reply);
	}
	return 0;
}

int exchange_drain(struct oled *oled)
{
	return drain_down_to(oled, 0);
}

static bool waits_for_panel(unsigned int type)
{
	bool is_panel_setting = type >= REQUEST_BRIGHTNESS && !message_is_frame_step(type);

	return is_panel_setting || type == REQUEST_SYNC || type == REQUEST_SCREENSHOT;
}

int exchange_add_request(struct oled *oled, const struct message *request)
{
	if (oled->fd < 0)
		return report_no_connection(oled);
	if (message_encode(request, &oled->out, &oled->error) < 0)
		return error_code(&oled->error);
	oled->unanswered++;
	if (waits_for_panel(request->type))
		oled->awaits_panel = true;
	return 0;
}

int exchange_fail_frame(struct oled *oled)
{
	struct open_frame *frame = &oled->frame;

	frame->steps++;
	if (!frame->failed_step) {
		frame->failed_step = frame->steps;
		frame->error = oled->error;
	}
	return error_code(&oled->error);
}

int exchange_queue(struct oled *oled, const struct message *step)
{
	setups_precede(oled, step->type);
	if (exchange_add_request(oled, step) < 0)
		return exchange_fail_frame(oled);
	oled->frame.steps++;
	if (buffer_size(&oled->out) > MAX_QUEUED_BYTES || oled->unanswered > MAX_UNANSWERED)
		return exchange_drain(oled);
	return 0;
}

int exchange_receive(struct oled *oled, int later, unsigned int reply_type, struct message *reply)
{
	if (drain_down_to(oled, later + 1) < 0 || wait_for_reply(oled, reply) < 0)
		return error_code(&oled->error);
	if (reply->type == REPLY_ERROR)
		return read_error(reply, &oled->error);
	return reply->type == reply_type ? 0 : exchange_reject_reply(oled);
}

int exchange_call(struct oled *oled, const struct message *request, unsigned int reply_type,
		  struct message *reply)
{
	setups_precede(oled, request->type);
	if (exchange_add_request(oled, request) < 0)
		return error_code(&oled->error);
	return exchange_receive(oled, 0, reply_type, reply);
}

int exchange_command(struct oled *oled, const struct message *request)
{
	struct message reply;

	return exchange_call(oled, request, REPLY_OK, &reply);
}

int exchange_poll(struct oled *oled)
{
	if (oled->fd < 0)
		return report_no_connection(oled);
	for (;;) {
		struct message reply;
		int result = take_reply(oled, &reply);

		if (result > 0)
			note_step_reply(oled, &reply);
		else if (result == 0)
			result = receive(oled);
		if (result <= 0)
			return result;
	}
}

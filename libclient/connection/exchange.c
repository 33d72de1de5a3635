#include "libclient/connection/exchange.h"

#include <string.h>
#include <sys/socket.h>

#include "libclient/connection/replies.h"
#include "libclient/connection/wait.h"
#include "libclient/handle.h"

enum {
	/* A frame that is larger goes out in parts, so that neither side hoards it. */
	MAX_QUEUED_BYTES = 64 << 10,
	MAX_UNANSWERED = 4096,
	/* What may wait to be sent when the caller does not. The largest picture takes half. */
	MAX_BACKLOG = 4 << 20,
};

static bool waits_for_panel(unsigned int type)
{
	bool is_panel_setting = type >= REQUEST_BRIGHTNESS && !message_is_frame_step(type);

	return is_panel_setting || type == REQUEST_SYNC || type == REQUEST_SCREENSHOT;
}

static int check_version(struct oled *oled, const struct message *request)
{
	bool is_known = request->type == REQUEST_HELLO || oled->version == PROTOCOL_VERSION ||
			oled->version >= message_get_since(request);

	if (is_known)
		return 0;

	/* A font that the daemon lacks is -ENOENT, on which programs fall back to another. */
	bool has_text = request->type == REQUEST_TEXT || request->type == REQUEST_MEASURE;
	bool lacks_font = has_text && !(request->flags & TEXT_FLAG_NO_SMOOTH);

	return error_set(&oled->error, lacks_font ? ENOENT : ENOSYS,
			 "the running oledd is too old for this; " UPGRADE_ADVICE);
}

static int append(struct oled *oled, const struct message *request, enum purpose purpose)
{
	struct link *link = &oled->link;
	uint8_t *noted = buffer_reserve(&link->purposes, 1);

	if (!noted)
		return error_no_memory(&oled->error);
	if (check_version(oled, request) < 0 ||
	    message_encode(request, &link->out, &oled->error) < 0)
		return error_code(&oled->error);
	*noted = (uint8_t)purpose;
	link->purposes.end++;
	link->last_serial++;
	if (request->type == REQUEST_PRESENT)
		link->present_serial = link->last_serial;
	if (waits_for_panel(request->type))
		link->panel_serial = link->last_serial;
	return 0;
}

int exchange_add(struct oled *oled, const struct message *request, enum purpose purpose)
{
	if (oled->link.owes_select) {
		struct message select = { .type = REQUEST_SELECT,
					  .name = bytes_from_text(oled->layer) };

		if (append(oled, &select, PURPOSE_NONE) < 0)
			return error_code(&oled->error);
		oled->link.owes_select = false;
	}
	return append(oled, request, purpose);
}

void exchange_send(struct oled *oled)
{
	struct link *link = &oled->link;
	struct bytes out = buffer_bytes(&link->out);

	if (out.size == 0)
		return;

	ssize_t sent = send(link->fd, out.data, out.size, MSG_NOSIGNAL | MSG_DONTWAIT);

	if (sent >= 0) {
		buffer_consume(&link->out, (size_t)sent);
	} else if (errno != EAGAIN && errno != EINTR) {
		/* A daemon that hung up may have said why, so the failure is left to the read. */
		buffer_consume(&link->out, out.size);
	}
}

void exchange_give_up(struct oled *oled)
{
	oled->link.is_connecting = false;
	if (oled->link.interrupted.data)
		buffer_release(&oled->link.interrupted);
	if (oled->frame.end_wanted)
		frame_begin(oled);
}

int exchange_poll(struct oled *oled)
{
	int result = 1;

	link_follow_fork(oled);
	if (oled->link.state == LINK_DOWN)
		return link_require(oled);
	exchange_give_up(oled);
	while (result > 0) {
		result = replies_take(oled, NULL);
		if (result < 0)
			break;
		if (oled->is_nonblocking || oled->link.state == LINK_GREETING)
			exchange_send(oled);
		result = replies_receive(oled);
	}
	poll_set_update(oled);
	return result;
}

int exchange_drain(struct oled *oled)
{
	int result = link_require(oled);

	exchange_give_up(oled);
	while (result == 0 && buffer_size(&oled->link.purposes) > 0)
		result = wait_for_replies(oled);
	return result;
}

int exchange_fail_frame(struct oled *oled)
{
	struct open_frame *frame = &oled->frame;

	if (oled->error.code == -EINTR)
		return -EINTR;
	exchange_give_up(oled);
	frame->steps++;
	frame->lacks_step = true;
	if (!frame->failed_step) {
		frame->failed_step = frame->steps;
		oled->step_error = oled->error;
	}
	return error_code(&oled->error);
}

/* Only a non-blocking handle can run out of room. */
static int check_room(struct oled *oled)
{
	if (!oled->is_nonblocking || buffer_size(&oled->link.out) < MAX_BACKLOG)
		return 0;
	if (link_require(oled) < 0 || exchange_poll(oled) < 0)
		return error_code(&oled->error);
	if (buffer_size(&oled->link.out) < MAX_BACKLOG)
		return 0;
	return error_set(&oled->error, EAGAIN,
			 "oledd has not taken the last %d MiB of drawing, so this frame is "
			 "dropped; draw again after OLED_EVENT_SHOWN",
			 MAX_BACKLOG >> 20);
}

/* The process and the daemon's news are looked at once for each frame, not at each step. */
static int prepare_step(struct oled *oled)
{
	exchange_give_up(oled);
	if (oled->frame.has_content && oled->link.state == LINK_UP)
		return check_room(oled);
	if (link_require(oled) < 0 || (oled->is_nonblocking && exchange_poll(oled) < 0))
		return error_code(&oled->error);
	return check_room(oled);
}

/* Sends a large frame's first part. The step is queued, so an interruption only ends the wait. */
static int relieve_queue(struct oled *oled)
{
	const struct link *link = &oled->link;
	bool is_long = buffer_size(&link->out) > MAX_QUEUED_BYTES ||
		       buffer_size(&link->purposes) > MAX_UNANSWERED;

	if (!is_long || (oled->frame.was_interrupted && buffer_size(&link->out) < MAX_BACKLOG))
		return 0;
	if (oled->is_nonblocking)
		return link_require(oled) < 0 ? error_code(&oled->error) : exchange_poll(oled);

	int result = exchange_drain(oled);

	if (result != -EINTR)
		return result;
	oled->frame.was_interrupted = true;
	return 0;
}

int exchange_queue(struct oled *oled, const struct message *step)
{
	if (prepare_step(oled) < 0 || known_layers_precede(oled, step->type) < 0 ||
	    exchange_add(oled, step, PURPOSE_STEP) < 0)
		return exchange_fail_frame(oled);
	oled->frame.steps++;
	if (step->type != REQUEST_SELECT)
		oled->frame.has_content = true;
	return relieve_queue(oled);
}

int exchange_post(struct oled *oled, const struct message *request, enum purpose purpose)
{
	exchange_give_up(oled);
	if (link_require(oled) < 0)
		return error_code(&oled->error);
	/* A frame that has got this far may always be ended. */
	if (!oled->frame.has_content && check_room(oled) < 0)
		return error_code(&oled->error);
	if (exchange_add(oled, request, purpose) < 0)
		return error_code(&oled->error);
	exchange_send(oled);
	poll_set_update(oled);
	return 0;
}

static bool repeats_interrupted_call(struct oled *oled, const struct message *request)
{
	struct bytes earlier = buffer_bytes(&oled->link.interrupted);
	struct buffer encoded = { 0 };

	if (!earlier.data)
		return false;

	bool repeats = message_encode(request, &encoded, &oled->error) == 0 &&
		       buffer_size(&encoded) == earlier.size &&
		       memcmp(encoded.data, earlier.data, earlier.size) == 0;

	buffer_release(&encoded);
	return repeats;
}

static int begin_call(struct oled *oled, const struct message *request)
{
	if (link_require(oled) < 0)
		return error_code(&oled->error);

	bool repeats = repeats_interrupted_call(oled, request);

	buffer_release(&oled->link.interrupted);
	if (repeats)
		return 0;
	exchange_give_up(oled);
	if (known_layers_precede(oled, request->type) < 0)
		return error_code(&oled->error);
	return exchange_add(oled, request, PURPOSE_CALL);
}

int exchange_call(struct oled *oled, const struct message *request, unsigned int reply_type,
		  struct message *reply)
{
	struct error ignored;

	if (begin_call(oled, request) < 0)
		return error_code(&oled->error);

	int result = wait_for_answer(oled, reply);

	if (result == -EINTR)
		message_encode(request, &oled->link.interrupted, &ignored);
	if (result < 0)
		return result;
	if (reply->type == REPLY_ERROR)
		return replies_read_error(reply, &oled->error);
	return reply->type == reply_type ? 0 : link_reject_reply(oled);
}

int exchange_command(struct oled *oled, const struct message *request)
{
	struct message reply;

	return exchange_call(oled, request, REPLY_OK, &reply);
}

#include "libclient/connection/replies.h"

#include <string.h>
#include <sys/socket.h>

#include "libclient/connection/socket.h"
#include "libclient/handle.h"

enum {
	READ_SIZE = 16 << 10
};

int replies_receive(struct oled *oled)
{
	struct link *link = &oled->link;
	uint8_t *room = buffer_reserve(&link->in, READ_SIZE);

	if (!room) {
		error_no_memory(&oled->error);
		return link_lose(oled, &oled->error);
	}

	ssize_t size = recv(link->fd, room, READ_SIZE, MSG_DONTWAIT);

	if (size < 0 && (errno == EAGAIN || errno == EINTR))
		return 0;
	if (size <= 0) {
		error_format(&oled->error, ECONNRESET,
			     "oledd closed the connection; see its log: journalctl -u oledd");
		return link_lose(oled, &oled->error);
	}
	link->in.end += (size_t)size;
	link->silent_since_ms = 0;
	descriptor_close(&link->probe_fd);
	return 1;
}

int replies_read_error(const struct message *reply, struct error *error)
{
	return error_set(error, reply->code, "%.*s", (int)MIN(reply->text.size, ERROR_TEXT_SIZE),
			 (const char *)reply->text.data);
}

static void take_event(struct oled *oled, const struct message *event)
{
	switch (event->type) {
	case EVENT_FRAME:
		oled->events |= OLED_EVENT_FRAME;
		break;
	case EVENT_STATE:
		oled->state = (enum oled_state)event->state;
		oled->events |= OLED_EVENT_STATE;
		break;
	case EVENT_KEY:
	case EVENT_PRESS:
		keys_note_press(oled, event);
		break;
	case EVENT_SHOWN:
		oled->state = (enum oled_state)event->state;
		if (link_get_answered(&oled->link) >= oled->link.present_serial)
			oled->events |= OLED_EVENT_SHOWN;
		break;
	case EVENT_SETUP:
	case EVENT_GONE:
		known_layers_take_event(oled, event);
		break;
	case EVENT_KEY_ORDER:
		memcpy(oled->key_order, event->order.data, ORDER_SIZE);
		oled->has_key_order = true;
		break;
	}
}

/* A later step may have failed first, before it was queued. The earlier one is then to blame. */
static void take_step_reply(struct oled *oled, const struct message *reply)
{
	struct open_frame *frame = &oled->frame;

	if (link_get_answered(&oled->link) <= frame->earlier_serial)
		return;
	frame->replies++;
	if (reply->type != REPLY_ERROR)
		return;
	if (frame->failed_step && frame->failed_step <= frame->replies)
		return;
	frame->failed_step = frame->replies;
	if (replies_read_error(reply, &oled->step_error) == -ESTALE && !oled->is_nonblocking)
		known_layers_forget_boxes(&oled->layers);
}

static void take_present_reply(struct oled *oled, const struct message *reply)
{
	if (reply->type == REPLY_STATE) {
		oled->state = (enum oled_state)reply->state;
	} else if (reply->type == REPLY_ERROR) {
		replies_read_error(reply, &oled->event_error);
		oled->events |= OLED_EVENT_ERROR;
	}
}

/* A connection is of no use without these replies, so any failure ends it. */
static void take_greeting_reply(struct oled *oled, enum purpose purpose,
				const struct message *reply)
{
	struct oled_list *rows = NULL;

	if (reply->type == REPLY_ERROR) {
		replies_read_error(reply, &oled->error);
		link_lose(oled, &oled->error);
	} else if (reply->type != (purpose == PURPOSE_WELCOME ? REPLY_WELCOME : REPLY_LIST)) {
		link_reject_reply(oled);
	} else if (purpose == PURPOSE_WELCOME) {
		link_take_welcome(oled, reply);
	} else if (list_from_reply(oled, reply, &rows) < 0) {
		link_lose(oled, &oled->error);
	} else if (purpose == PURPOSE_GLASS) {
		link_take_glass(oled, rows);
	} else {
		known_layers_take_boxes(oled, rows);
	}
	oled_list_free(rows);
}

static void take_reply(struct oled *oled, enum purpose purpose, const struct message *reply)
{
	switch (purpose) {
	case PURPOSE_STEP:
		take_step_reply(oled, reply);
		return;
	case PURPOSE_PRESENT:
		take_present_reply(oled, reply);
		return;
	case PURPOSE_WELCOME:
	case PURPOSE_GLASS:
	case PURPOSE_BOXES:
		take_greeting_reply(oled, purpose, reply);
		break;
	case PURPOSE_CALL:
	case PURPOSE_NONE:
		break;
	}
	link_finish_greeting(oled);
}

/* Also true for a header whose size no message can have, so that it is refused at once. */
bool replies_are_waiting(const struct oled *oled)
{
	const struct buffer *in = &oled->link.in;

	if (buffer_size(in) < MESSAGE_HEADER_SIZE)
		return false;

	uint32_t body_size = load_u32(in->data + in->start);

	return body_size <= buffer_size(in) - MESSAGE_HEADER_SIZE ||
	       body_size > LIMIT_MESSAGE - MESSAGE_HEADER_SIZE;
}

int replies_take(struct oled *oled, struct message *reply)
{
	struct link *link = &oled->link;
	struct message message;
	struct error error;

	while (replies_are_waiting(oled)) {
		struct bytes in = buffer_bytes(&link->in);
		struct message_header header = message_read_header(in.data);
		struct bytes body = { in.data + MESSAGE_HEADER_SIZE, header.size };
		int result = 0;

		if (message_check_size(header.size, &error) < 0)
			return link_reject_reply(oled);
		buffer_consume(&link->in, MESSAGE_HEADER_SIZE + body.size);

		/* Nearly every reply is an "ok", which has no fields to decode. */
		message.type = header.type;
		if (header.type != REPLY_OK)
			result = message_decode(header.type, body, &message, &error);

		/* An event that this library does not know is skipped. */
		if (message_is_event(header.type)) {
			if (result == 0)
				take_event(oled, &message);
			continue;
		}
		if (result < 0 || buffer_size(&link->purposes) == 0)
			return link_reject_reply(oled);

		enum purpose purpose = link->purposes.data[link->purposes.start];

		buffer_consume(&link->purposes, 1);
		if (reply && buffer_size(&link->purposes) == 0) {
			*reply = message;
			return 1;
		}
		take_reply(oled, purpose, &message);
	}
	return link->state == LINK_DOWN ? error_code(&oled->error) : 0;
}

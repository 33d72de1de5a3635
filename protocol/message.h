/* The messages of docs/protocol.md. Numbers and the order of fields never change. */
#pragma once

#include "common/box.h"
#include "common/bytes.h"
#include "common/error.h"
#include "protocol/constants.h"
#include "protocol/limits.h"

enum {
	MESSAGE_HEADER_SIZE = 8,
};

enum message_type {
	REQUEST_HELLO = 0x0001,
	REQUEST_COMMIT = 0x0002,
	REQUEST_SYNC = 0x0003,
	REQUEST_DISCARD = 0x0004,
	REQUEST_SUBSCRIBE = 0x0005,
	REQUEST_LIST = 0x0006,
	REQUEST_SCREENSHOT = 0x0007,
	REQUEST_WEAR_MAP = 0x0008,
	REQUEST_GET_BOX = 0x0009,
	REQUEST_MEASURE = 0x000a,
	REQUEST_GET_SETUP = 0x000b,
	REQUEST_TURN_PAGE = 0x000c,
	REQUEST_PRESS_KEY = 0x000d,
	REQUEST_PRESENT = 0x000e,
	REQUEST_SET_KEY_ORDER = 0x000f,
	REQUEST_SCREENSHOT_UNSHIFTED = 0x0010,

	REQUEST_BRIGHTNESS = 0x0040,
	REQUEST_INVERT = 0x0041,
	REQUEST_GAMMA = 0x0042,
	REQUEST_SLEEP = 0x0043,
	REQUEST_WAKE = 0x0044,
	REQUEST_RESET = 0x0045,
	REQUEST_ALL_ON = 0x0046,
	REQUEST_PARTIAL = 0x0047,
	REQUEST_SCROLL = 0x0048,
	REQUEST_HEAL = 0x0049,
	REQUEST_SCROLL_2D = 0x004a,

	/* The steps of a frame. */
	REQUEST_SELECT = 0x0100,
	REQUEST_SET_BOX = 0x0101,
	REQUEST_SET_Z = 0x0102,
	REQUEST_SET_ALPHA = 0x0103,
	REQUEST_SET_OPAQUE = 0x0104,
	REQUEST_SET_VISIBLE = 0x0105,
	REQUEST_SET_KEPT = 0x0106,
	REQUEST_SET_EXPIRY = 0x0107,
	REQUEST_SET_PAGE = 0x0108,
	REQUEST_REMOVE = 0x0109,
	REQUEST_EXPECT_BOX = 0x010a,
	REQUEST_SET_DEFAULTS = 0x010b,
	REQUEST_KEEP_AWAKE = 0x010c,
	REQUEST_SET_ORDER = 0x010d,
	REQUEST_SET_TRANSITION = 0x010e,

	REQUEST_CLEAR = 0x0140,
	REQUEST_TEXT = 0x0141,
	REQUEST_PIXELS = 0x0142,
	REQUEST_LINE = 0x0143,
	REQUEST_RECT = 0x0144,
	REQUEST_ELLIPSE = 0x0145,
	REQUEST_ARC = 0x0146,
	REQUEST_POLYGON = 0x0147,
	REQUEST_GRADIENT = 0x0148,
	REQUEST_MOVING_TEXT = 0x0149,

	REPLY_OK = 0x8000,
	REPLY_ERROR = 0x8001,
	REPLY_WELCOME = 0x8002,
	REPLY_STATE = 0x8003,
	REPLY_BOX = 0x8004,
	REPLY_EXTENT = 0x8005,
	REPLY_IMAGE = 0x8006,
	REPLY_LIST = 0x8007,
	REPLY_SETUP = 0x8008,
	REPLY_PAGE = 0x8009,
	REPLY_PRESSED = 0x800a,

	EVENT_FRAME = 0xc000,
	EVENT_STATE = 0xc001,
	EVENT_KEY = 0xc002,
	EVENT_SHOWN = 0xc003,
	EVENT_SETUP = 0xc004,
	EVENT_GONE = 0xc005,
	EVENT_KEY_ORDER = 0xc006,
	EVENT_PRESS = 0xc007,
};

/* These hold for types that a later version adds, too. */
static inline bool message_is_frame_step(unsigned int type)
{
	return type >> 8 == REQUEST_SELECT >> 8;
}

static inline bool message_is_event(unsigned int type)
{
	return type >> 14 == EVENT_FRAME >> 14;
}

/* Any message. layouts.c says which fields each type has; constants.h has their values. */
struct message {
	unsigned int type;

	int32_t magic, version, levels, state, events, kind, code;
	int32_t on, z, opacity, milliseconds, brightness, exponent, rows, speed;
	int32_t opaque, visible, milliseconds_left;
	int32_t step, key, held, withheld;
	struct box box;
	struct point to;
	int32_t gray, end_gray, filled, stroke, radius, start, end, direction, dither;
	int32_t size, align, valign, line_spacing, flags, scroll_mode;

	/* Borrowed. A name is printable UTF-8, with no NUL in it or after it. */
	struct bytes name, layer, font, text, pixels, alpha, points, table, list, order;
};

struct message_header {
	uint32_t size; /* of the body that follows */
	unsigned int type;
};

/* @bytes holds MESSAGE_HEADER_SIZE. */
struct message_header message_read_header(const uint8_t *bytes);

/* -EMSGSIZE if the message is past the limit. */
int message_check_size(uint64_t body_size, struct error *error);

/* Checks the fields, and adds the message to @buffer whole or not at all. */
int message_encode(const struct message *message, struct buffer *buffer, struct error *error);

/* The first protocol version whose every daemon knows the message's type and values. */
int message_get_since(const struct message *message);

/* -ENOSYS for an unknown type. Bytes after the known fields are for later versions. */
int message_decode(unsigned int type, struct bytes body, struct message *message,
		   struct error *error);

struct bytes bytes_from_text(const char *text);
/* @text has room for bytes.size + 1. */
void bytes_to_text(struct bytes bytes, char *text);
/* Whether @bytes can be a name. */
bool bytes_are_printable(struct bytes bytes);

#include "protocol/layouts.h"

#include <string.h>
#include <strings.h>

#include "common/parse.h"

/* clang-format off */
#define FIELD(kind, name, member, low, high) { name, kind, offsetof(struct message, member), low, high }
#define NUMBER(...) FIELD(FIELD_NUMBER, __VA_ARGS__)
#define BYTES(...) FIELD(FIELD_BYTES, __VA_ARGS__)
#define NAME(...) FIELD(FIELD_NAME, __VA_ARGS__)
#define ANY(name, member) NUMBER(name, member, INT32_MIN, INT32_MAX)
#define COORDINATE(name, member) NUMBER(name, member, -LIMIT_COORDINATE, LIMIT_COORDINATE)

#define POINT COORDINATE("x", box.x), COORDINATE("y", box.y)
#define SIZE(least) NUMBER("width", box.width, least, LIMIT_SIDE), \
		    NUMBER("height", box.height, least, LIMIT_SIDE)
#define BOX POINT, SIZE(WHOLE_LAYER)
#define ANY_BOX ANY("x", box.x), ANY("y", box.y), ANY("width", box.width), ANY("height", box.height)
#define SWITCH NUMBER("on", on, 0, 1)
#define TIME NUMBER("milliseconds", milliseconds, 0, INT32_MAX)
#define ROWS NUMBER("y", box.y, 0, LIMIT_COORDINATE), NUMBER("rows", rows, 0, LIMIT_COORDINATE)
#define GRAY NUMBER("gray", gray, 0, 255)
#define STROKE NUMBER("stroke", stroke, 1, 255)
#define PEN GRAY, STROKE, NUMBER("filled", filled, 0, 1)
#define RADIUS NUMBER("radius", radius, 0, LIMIT_COORDINATE)
#define ALIGN(name, member) NUMBER(name, member, TEXT_ALIGN_START, TEXT_ALIGN_END)
#define TEXT BOX, GRAY, NUMBER("size", size, 0, LIMIT_TEXT_SIZE), ALIGN("align", align), \
	     ALIGN("valign", valign), NUMBER("line spacing", line_spacing, INT8_MIN, INT8_MAX), \
	     NUMBER("flags", flags, 0, TEXT_FLAG_ALL), NUMBER("speed", speed, 1, LIMIT_MARQUEE_SPEED), \
	     NAME("font", font, 0, LIMIT_FONT_NAME), BYTES("text", text, 0, LIMIT_TEXT)
#define SETUP POINT, SIZE(1), ANY("z", z), NUMBER("alpha", opacity, 0, 255), \
	      NUMBER("opaque", opaque, 0, 1), NUMBER("visible", visible, 0, 1), TIME, \
	      NAME("page", name, 0, LIMIT_NAME)
#define TIME_LEFT NUMBER("time left", milliseconds_left, 0, INT32_MAX)
#define ORDER BYTES("order", order, ORDER_SIZE, ORDER_SIZE)

/* A case of the switch below, which returns the layout of @type. */
#define WITH(type, since, name, ...) \
	case type: { \
		static const struct field fields[] = { __VA_ARGS__, { 0 } }; \
		static const struct message_layout layout = { type, since, name, fields }; \
		return &layout; \
	}
#define BARE(type, since, name) WITH(type, since, name, { 0 })

/* Type, since, name and fields. */
const struct message_layout *message_layout_find(unsigned int type)
{
	switch (type) {
	WITH(REQUEST_HELLO, 1, "hello", ANY("magic", magic), NUMBER("version", version, 1, INT32_MAX),
	     NAME("panel", name, 0, LIMIT_NAME))
	BARE(REQUEST_COMMIT, 1, "commit")
	BARE(REQUEST_SYNC, 1, "sync")
	BARE(REQUEST_DISCARD, 1, "discard")
	WITH(REQUEST_SUBSCRIBE, 1, "subscribe", NUMBER("events", events, 0, SUBSCRIBE_ALL))
	WITH(REQUEST_LIST, 1, "list", NUMBER("kind", kind, LIST_PANELS, LIST_WEAR))
	BARE(REQUEST_SCREENSHOT, 1, "screenshot")
	BARE(REQUEST_WEAR_MAP, 1, "wear map")
	BARE(REQUEST_GET_BOX, 1, "get box")
	WITH(REQUEST_MEASURE, 1, "measure", TEXT)
	WITH(REQUEST_GET_SETUP, 2, "get setup", NAME("layer", name, 1, LIMIT_NAME))
	WITH(REQUEST_TURN_PAGE, 2, "turn page", NUMBER("step", step, -1, 1),
	     NUMBER("time", milliseconds, HOLD_FOR_EVER, INT32_MAX),
	     NAME("page", name, 0, LIMIT_NAME))
	WITH(REQUEST_PRESS_KEY, 2, "press key", NUMBER("key", key, 0, PANEL_KEY_COUNT - 1),
	     NUMBER("kind", held, PRESS_SHORT, PRESS_KNOB))
	BARE(REQUEST_PRESENT, 2, "present")
	WITH(REQUEST_SET_KEY_ORDER, 2, "set key order", ORDER)
	BARE(REQUEST_SCREENSHOT_UNSHIFTED, 2, "unshifted screenshot")

	WITH(REQUEST_BRIGHTNESS, 1, "brightness",
	     NUMBER("brightness", brightness, CONFIGURED_BRIGHTNESS, 255))
	WITH(REQUEST_INVERT, 1, "invert", SWITCH)
	WITH(REQUEST_GAMMA, 1, "gamma", NUMBER("exponent", exponent, 0, LIMIT_GAMMA),
	     BYTES("table", table, 0, GAMMA_TABLE_SIZE))
	BARE(REQUEST_SLEEP, 1, "sleep")
	BARE(REQUEST_WAKE, 1, "wake")
	BARE(REQUEST_RESET, 1, "reset")
	WITH(REQUEST_ALL_ON, 1, "all on", SWITCH)
	WITH(REQUEST_PARTIAL, 1, "partial", ROWS)
	WITH(REQUEST_SCROLL, 1, "scroll", ROWS,
	     NUMBER("speed", speed, -LIMIT_SCROLL_SPEED, LIMIT_SCROLL_SPEED))
	WITH(REQUEST_HEAL, 1, "heal", TIME)
	WITH(REQUEST_SCROLL_2D, 2, "scroll 2d", ROWS, NUMBER("speed", speed, 0, LIMIT_SCROLL_SPEED),
	     NUMBER("right", to.x, -1, 1), NUMBER("down", to.y, -1, 1))

	WITH(REQUEST_SELECT, 1, "select", NAME("layer", name, 1, LIMIT_NAME))
	WITH(REQUEST_SET_BOX, 1, "set box", POINT, SIZE(1))
	WITH(REQUEST_SET_Z, 1, "set z", ANY("z", z))
	WITH(REQUEST_SET_ALPHA, 1, "set alpha", NUMBER("alpha", opacity, 0, 255))
	WITH(REQUEST_SET_OPAQUE, 1, "set opaque", SWITCH)
	WITH(REQUEST_SET_VISIBLE, 1, "set visible", SWITCH)
	WITH(REQUEST_SET_KEPT, 1, "set kept", SWITCH)
	WITH(REQUEST_SET_EXPIRY, 1, "set expiry", TIME)
	WITH(REQUEST_SET_PAGE, 1, "set page", NAME("page", name, 0, LIMIT_NAME))
	BARE(REQUEST_REMOVE, 1, "remove")
	WITH(REQUEST_EXPECT_BOX, 2, "expect box", POINT, SIZE(1))
	WITH(REQUEST_SET_DEFAULTS, 2, "set defaults", SETUP)
	BARE(REQUEST_KEEP_AWAKE, 2, "keep awake")
	WITH(REQUEST_SET_ORDER, 2, "set order", ORDER)
	WITH(REQUEST_SET_TRANSITION, 2, "set transition", TIME)

	WITH(REQUEST_CLEAR, 1, "clear", BOX)
	WITH(REQUEST_TEXT, 1, "text", TEXT)
	WITH(REQUEST_PIXELS, 1, "pixels", POINT, SIZE(0), NUMBER("dither", dither, DITHER_NONE, DITHER_ORDERED),
	     BYTES("gray", pixels, 0, LIMIT_LAYER_PIXELS),
	     BYTES("alpha", alpha, 0, LIMIT_LAYER_PIXELS))
	WITH(REQUEST_LINE, 1, "line", POINT, COORDINATE("end x", to.x), COORDINATE("end y", to.y), GRAY,
	     STROKE)
	WITH(REQUEST_RECT, 1, "rect", BOX, PEN, RADIUS)
	WITH(REQUEST_ELLIPSE, 1, "ellipse", BOX, PEN)
	WITH(REQUEST_ARC, 1, "arc", POINT, PEN, RADIUS, COORDINATE("start", start),
	     COORDINATE("end", end))
	WITH(REQUEST_POLYGON, 1, "polygon", PEN,
	     BYTES("points", points, 3 * PACKED_POINT_SIZE, LIMIT_POINTS * PACKED_POINT_SIZE))
	WITH(REQUEST_GRADIENT, 1, "gradient", BOX, GRAY, NUMBER("end gray", end_gray, 0, 255),
	     NUMBER("direction", direction, GRADIENT_HORIZONTAL, GRADIENT_VERTICAL))
	WITH(REQUEST_MOVING_TEXT, 2, "moving text",
	     NUMBER("scroll mode", scroll_mode, SCROLL_LOOP, SCROLL_UP),
	     NUMBER("pause", milliseconds, 0, INT32_MAX), TEXT)

	/* Open ranges, so that a later daemon's replies reach an earlier library. */
	BARE(REPLY_OK, 1, "ok")
	WITH(REPLY_ERROR, 1, "error", NUMBER("code", code, 1, 4095),
	     BYTES("sentence", text, 0, LIMIT_MESSAGE))
	WITH(REPLY_WELCOME, 1, "welcome", NUMBER("version", version, 1, INT32_MAX), SIZE(1),
	     NUMBER("levels", levels, 2, 256), ANY("state", state),
	     NAME("panel", name, 0, LIMIT_NAME))
	WITH(REPLY_STATE, 1, "state", ANY("state", state))
	WITH(REPLY_BOX, 1, "box", ANY_BOX)
	WITH(REPLY_EXTENT, 1, "extent", ANY_BOX, NUMBER("size", size, 0, INT32_MAX))
	WITH(REPLY_IMAGE, 1, "image", SIZE(1), BYTES("gray", pixels, 1, LIMIT_MESSAGE))
	WITH(REPLY_LIST, 1, "rows", BYTES("entries", list, 0, LIMIT_MESSAGE))
	WITH(REPLY_SETUP, 2, "setup", SETUP, TIME_LEFT)
	WITH(REPLY_PAGE, 2, "page", NAME("page", name, 0, LIMIT_NAME))
	WITH(REPLY_PRESSED, 2, "pressed", ANY("withheld", withheld))

	BARE(EVENT_FRAME, 1, "frame changed")
	WITH(EVENT_STATE, 1, "state changed", ANY("state", state))
	/* Not open: a library skips a key that it does not know. */
	WITH(EVENT_KEY, 2, "key", NUMBER("key", key, 0, PANEL_KEY_COUNT - 1), NUMBER("held", held, 0, 1))
	WITH(EVENT_SHOWN, 2, "shown", ANY("state", state))
	WITH(EVENT_SETUP, 2, "setup", NAME("layer", layer, 1, LIMIT_NAME), SETUP, TIME_LEFT, ORDER)
	WITH(EVENT_GONE, 2, "gone", NAME("layer", layer, 1, LIMIT_NAME))
	WITH(EVENT_KEY_ORDER, 2, "key order", ORDER)
	WITH(EVENT_PRESS, 2, "press", NUMBER("key", key, 0, PANEL_KEY_COUNT - 1),
	     NUMBER("kind", held, PRESS_SHORT, PRESS_KNOB))
	default:
		return NULL;
	}
}
/* clang-format on */

static int get_font_since(struct bytes font)
{
	static const struct {
		const char *name;
		int since;
	} built_in[] = {
		{ "medium", 2 }, { "medium-bold", 2 }, { "icons-large", 2 }, { "numerals", 2 }
	};

	for (size_t i = 0; i < ARRAY_SIZE(built_in); i++)
		if (font.size == strlen(built_in[i].name) &&
		    strncasecmp((const char *)font.data, built_in[i].name, font.size) == 0)
			return built_in[i].since;
	return 1;
}

int message_get_since(const struct message *message)
{
	const struct message_layout *layout = message_layout_find(message->type);

	if (message->type == REQUEST_SUBSCRIBE &&
	    message->events & (SUBSCRIBE_KEY | SUBSCRIBE_KEY_REPEAT))
		return 2;
	if (message->type == REQUEST_TEXT || message->type == REQUEST_MEASURE)
		return message->flags & TEXT_FLAG_NO_SMOOTH ? 2 : get_font_since(message->font);
	return layout ? layout->since : PROTOCOL_VERSION;
}

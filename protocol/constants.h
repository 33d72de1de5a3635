/*
 * The values that fields of messages take. They never change. oled.h repeats those that programs
 * see, since it stands alone, and a test holds the two equal.
 */
#pragma once

enum {
	PROTOCOL_VERSION = 2,
	PROTOCOL_MAGIC = 0x44454c4f, /* "OLED" */

	WHOLE_LAYER = -1, /* a box's width or height: as far as the layer's edge */
	CONFIGURED_BRIGHTNESS = -1,
	PACKED_POINT_SIZE = 8, /* bytes in a point of a polygon */
	ORDER_SIZE = 8,	       /* bytes in an order, which only the daemon reads */
};

enum panel_state {
	PANEL_STARTING = 0,
	PANEL_ON = 1,
	PANEL_ASLEEP = 2,
	PANEL_OFFLINE = 3,
};

enum subscription {
	SUBSCRIBE_FRAME = 1 << 0,
	SUBSCRIBE_STATE = 1 << 1,
	SUBSCRIBE_KEY = 1 << 2,
	SUBSCRIBE_KEY_REPEAT = 1 << 7, /* the bits below it are liboled's own events */
	SUBSCRIBE_ALL = SUBSCRIBE_FRAME | SUBSCRIBE_STATE | SUBSCRIBE_KEY | SUBSCRIBE_KEY_REPEAT,
};

enum list_kind {
	LIST_PANELS = 0,
	LIST_LAYERS = 1,
	LIST_FONTS = 2,
	LIST_WEAR = 3,
};

enum text_align {
	TEXT_ALIGN_START = 0,
	TEXT_ALIGN_CENTER = 1,
	TEXT_ALIGN_END = 2,
};

enum text_flag {
	TEXT_FLAG_OVER = 1 << 0,
	TEXT_FLAG_NO_WRAP = 1 << 1,
	TEXT_FLAG_ELLIPSIS = 1 << 2,
	TEXT_FLAG_INVERT = 1 << 3,
	TEXT_FLAG_FIT = 1 << 4,
	TEXT_FLAG_SCROLL = 1 << 5,
	TEXT_FLAG_NO_SMOOTH = 1 << 6,
	TEXT_FLAG_ALL = (1 << 7) - 1,
};

enum scroll_mode {
	SCROLL_LOOP = 0,
	SCROLL_BOUNCE = 1,
	SCROLL_ONCE = 2,
	SCROLL_UP = 3,
};

/* That of "text", which has no field for it. */
enum {
	USUAL_SCROLL_PAUSE_MS = 1000
};

enum dither {
	DITHER_NONE = 0,
	DITHER_DIFFUSION = 1,
	DITHER_ORDERED = 2,
};

enum gradient_direction {
	GRADIENT_HORIZONTAL = 0,
	GRADIENT_VERTICAL = 1,
};

/* The only keys that the daemon passes on. */
enum panel_key {
	PANEL_KEY_UP = 0,
	PANEL_KEY_DOWN = 1,
	PANEL_KEY_LEFT = 2,
	PANEL_KEY_RIGHT = 3,
	PANEL_KEY_SELECT = 4,
	PANEL_KEY_BACK = 5,
	PANEL_KEY_COUNT,
};

enum press_kind {
	PRESS_SHORT = 0,
	PRESS_HOLD = 1,
	PRESS_REPEAT = 2, /* follows a hold, while the key stays down */
	PRESS_KNOB = 3,	  /* one step; clockwise is PANEL_KEY_DOWN */
};

/* As the time of "turn page". */
enum {
	HOLD_FOR_EVER = -1
};

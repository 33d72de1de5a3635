#pragma once

#include "oled.h"
#include "protocol/message.h"

struct oled_style {
	struct message fields; /* what requests carry, but for the font */
	char *font;
	enum oled_scroll_mode scroll_mode;
	int scroll_pause_ms;

	/* For widgets. */
	bool is_aligned; /* oled_style_set_align() was called */
	double min, max;
	char *label, *unit;
	double origin, min_range;
	int graph_length, segments, decimals;
	unsigned int meter_flags;
	unsigned int notice_flags;
};

/* @style, or the defaults for NULL. */
const struct oled_style *style_or_default(const struct oled_style *style);

/* A message of @type with the fields that @style, or else the defaults, give it. */
struct message style_make_message(const struct oled_style *style, unsigned int type);

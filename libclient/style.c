#include "libclient/style.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const struct oled_style default_style = {
	.fields = { .gray = 255, .stroke = 1, .speed = 30, .dither = OLED_DITHER_DIFFUSION },
	.scroll_pause_ms = USUAL_SCROLL_PAUSE_MS,
	.min = -INFINITY,
	.max = INFINITY,
	.origin = NAN,
	.decimals = -1,
};

const struct oled_style *style_or_default(const struct oled_style *style)
{
	return style ? style : &default_style;
}

struct message style_make_message(const struct oled_style *style, unsigned int type)
{
	style = style_or_default(style);

	struct message message = style->fields;

	message.type = type;
	message.font = bytes_from_text(style->font);
	return message;
}

struct oled_style *oled_style_new(void)
{
	struct oled_style *style = malloc(sizeof(*style));

	if (style)
		*style = default_style;
	return style;
}

void oled_style_free(struct oled_style *style)
{
	if (!style)
		return;
	free(style->font);
	free(style->label);
	free(style->unit);
	free(style);
}

void oled_style_set_gray(struct oled_style *style, int gray)
{
	style->fields.gray = gray;
}

void oled_style_set_filled(struct oled_style *style, int filled)
{
	style->fields.filled = filled != 0;
}

void oled_style_set_stroke(struct oled_style *style, int width)
{
	style->fields.stroke = width;
}

/* @text may be NULL. Without memory, the old text stays. */
static int replace_text(char **place, const char *text)
{
	char *copy = text ? strdup(text) : NULL;

	if (text && !copy)
		return -ENOMEM;
	free(*place);
	*place = copy;
	return 0;
}

int oled_style_set_font(struct oled_style *style, const char *name)
{
	return replace_text(&style->font, name);
}

void oled_style_set_size(struct oled_style *style, int pixels)
{
	style->fields.size = pixels;
}

void oled_style_set_align(struct oled_style *style, enum oled_align horizontal,
			  enum oled_align vertical)
{
	style->fields.align = (int32_t)horizontal;
	style->fields.valign = (int32_t)vertical;
	style->is_aligned = true;
}

void oled_style_set_line_spacing(struct oled_style *style, int pixels)
{
	style->fields.line_spacing = pixels;
}

void oled_style_set_text_flags(struct oled_style *style, unsigned int flags)
{
	style->fields.flags = (int32_t)flags;
}

void oled_style_set_scroll_speed(struct oled_style *style, int speed)
{
	style->fields.speed = speed;
}

void oled_style_set_scroll_mode(struct oled_style *style, enum oled_scroll_mode mode)
{
	style->scroll_mode = mode;
}

void oled_style_set_scroll_pause(struct oled_style *style, int milliseconds)
{
	style->scroll_pause_ms = milliseconds;
}

void oled_style_set_dither(struct oled_style *style, enum oled_dither dither)
{
	style->fields.dither = (int32_t)dither;
}

void oled_style_set_scale(struct oled_style *style, double min, double max)
{
	style->min = min;
	style->max = max;
}

int oled_style_set_label(struct oled_style *style, const char *label)
{
	return replace_text(&style->label, label);
}

int oled_style_set_unit(struct oled_style *style, const char *unit)
{
	return replace_text(&style->unit, unit);
}

void oled_style_set_graph_length(struct oled_style *style, int values)
{
	style->graph_length = values;
}

void oled_style_set_meter_flags(struct oled_style *style, unsigned int flags)
{
	style->meter_flags = flags;
}

void oled_style_set_origin(struct oled_style *style, double origin)
{
	style->origin = origin;
}

void oled_style_set_segments(struct oled_style *style, int segments)
{
	style->segments = segments;
}

void oled_style_set_decimals(struct oled_style *style, int decimals)
{
	style->decimals = decimals;
}

void oled_style_set_min_range(struct oled_style *style, double range)
{
	style->min_range = range;
}

void oled_style_set_notice_flags(struct oled_style *style, unsigned int flags)
{
	style->notice_flags = flags;
}

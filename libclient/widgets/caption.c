#include "libclient/widgets/caption.h"

static const struct {
	const char *name;
	int height;
} fonts[] = {
	[CAPTION_BOLD] = { "medium-bold", MEDIUM_HEIGHT },
	[CAPTION_MEDIUM] = { "medium", MEDIUM_HEIGHT },
	[CAPTION_PIXEL] = { "pixel", PIXEL_HEIGHT },
	[CAPTION_TINY] = { "tiny", TINY_HEIGHT },
};

int caption_font_height(enum caption_font font)
{
	return fonts[font].height;
}

static struct lettering make_lettering(enum caption_font font)
{
	return (struct lettering){ .font = fonts[font].name,
				   .flags = OLED_TEXT_OVER | OLED_TEXT_NO_WRAP };
}

bool caption_fits_in_font(struct painter *painter, enum caption_font font, struct box box,
			  const char *text)
{
	bool is_medium = font < CAPTION_PIXEL;

	if (box_is_empty(box) || box.height < fonts[font].height)
		return false;
	if (is_medium && !painter_has_new_fonts(painter))
		return false;
	return painter_text_fits(painter, make_lettering(font), box, text);
}

enum caption_font caption_choose_font(struct painter *painter, enum caption_font largest,
				      struct box box, const char *text)
{
	enum caption_font font = largest;

	while (font < CAPTION_TINY && !caption_fits_in_font(painter, font, box, text))
		font++;
	return font;
}

void caption_paint(struct painter *painter, struct caption caption, struct box box)
{
	enum caption_font font = caption_choose_font(painter, caption.largest, box, caption.text);
	struct lettering lettering = make_lettering(font);

	lettering.align = caption.align;
	lettering.soft = caption.soft;
	if (font == CAPTION_TINY)
		lettering.flags |= OLED_TEXT_ELLIPSIS;
	else if (caption.grows)
		lettering.flags |= OLED_TEXT_FIT;
	painter_text(painter, lettering, box, caption.text);
}

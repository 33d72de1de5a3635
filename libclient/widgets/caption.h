/* One line of text, such as a label or a reading, in the largest built-in font that shows it all.
 */
#pragma once

#include "libclient/widgets/painter.h"

/* From the largest to the smallest. */
enum caption_font {
	CAPTION_BOLD,
	CAPTION_MEDIUM,
	CAPTION_PIXEL,
	CAPTION_TINY,
};

struct caption {
	const char *text;
	enum caption_font largest;
	enum oled_align align;
	bool grows; /* to a multiple of its font's size, if the box has room */
	bool soft;
};

int caption_font_height(enum caption_font font);

/* Whether all of @text shows in @font. False if the daemon lacks that font. */
bool caption_fits_in_font(struct painter *painter, enum caption_font font, struct box box,
			  const char *text);

/* The first font from @largest on that shows all of @text, or else the smallest. */
enum caption_font caption_choose_font(struct painter *painter, enum caption_font largest,
				      struct box box, const char *text);

/* What even the smallest font cannot show ends in an ellipsis, which never shortens a number. */
void caption_paint(struct painter *painter, struct caption caption, struct box box);

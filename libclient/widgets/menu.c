/* A list with a chosen row. It keeps no state: the rows on show follow from the choice. */
#include <string.h>

#include "libclient/widgets/painter.h"
#include "libclient/widgets/safe-area.h"

enum {
	TEXT_INSET = 2,
	RULE_HEIGHT = 2, /* the line under the title, and a gap */
	SCROLLBAR_WIDTH = 2,
	SCROLLBAR_GAP = 1,
	SHORTEST_THUMB = 3,
	MEDIUM_LEAST_WIDTH = 100,
	LINE_SIZE = LIMIT_TEXT + 2,
	VALUE_GAP = 5,
	LEAST_LABEL_WIDTH = 16,
};

struct menu_type {
	const char *font;
	int size, height; /* of a row */
};

/* A look is taken if it has room for its least number of rows, or for all items. */
struct menu_look {
	struct menu_type title, item;
	int least_rows;
};

struct menu_layout {
	struct menu_look look;
	struct box title, rule, list; /* the first two may be empty */
	enum oled_align title_align;
	int rows;
	bool has_values;
};

static const struct menu_look medium_look = {
	{ "medium-bold", 0, MEDIUM_HEIGHT + 1 },
	{ "medium", 0, MEDIUM_HEIGHT + 2 },
	3,
};

static const struct menu_look small_looks[] = {
	{ { "pixel", 0, PIXEL_HEIGHT + 1 }, { "pixel", 0, PIXEL_HEIGHT + 1 }, 2 },
	{ { "tiny", 0, TINY_HEIGHT + 1 }, { "pixel", 0, PIXEL_HEIGHT + 1 }, 1 },
	{ { "tiny", 0, TINY_HEIGHT }, { "tiny", 0, TINY_HEIGHT }, 1 },
};

/* The title goes into the area's heading if it fits there. */
static struct menu_layout lay_out(struct menu_look look, struct safe_area area, bool has_title)
{
	struct menu_layout layout = { .look = look, .list = area.body };

	if (has_title && area.heading.height >= look.title.height) {
		layout.title = area.heading;
	} else if (has_title) {
		layout.title = box_cut_top(&layout.list, look.title.height);
		if (layout.list.height >= look.least_rows * look.item.height + RULE_HEIGHT) {
			layout.rule = box_cut_top(&layout.list, RULE_HEIGHT);
			layout.rule.height = 1;
		} else {
			/* With no room for the rule, only its place tells it from an item. */
			layout.title_align = OLED_ALIGN_CENTER;
		}
	}
	layout.rows = layout.list.height / look.item.height;
	return layout;
}

static bool has_enough_rows(const struct menu_layout *layout, size_t count)
{
	return (size_t)layout->rows >= MIN(count, (size_t)layout->look.least_rows);
}

/* In the style's font. The title gives way to a small one before the items do. */
static struct menu_layout lay_out_styled(struct painter *painter, struct safe_area area,
					 bool has_title)
{
	const struct oled_style *style = painter->style;
	struct lettering lettering = { .font = style->font, .size = style->fields.size };
	struct menu_type type = { lettering.font, lettering.size,
				  painter_get_line_height(painter, lettering) + 1 };
	struct menu_layout layout = lay_out((struct menu_look){ type, type, 1 }, area, has_title);

	if (layout.rows > 0)
		return layout;
	return lay_out((struct menu_look){ small_looks[0].title, type, 1 }, area, has_title);
}

static struct menu_layout choose_layout(struct painter *painter, struct safe_area area,
					size_t count)
{
	const struct oled_style *style = painter->style;
	bool has_title = style->label && *style->label;

	if (style->font || style->fields.size)
		return lay_out_styled(painter, area, has_title);

	struct menu_layout layout = lay_out(medium_look, area, has_title);

	if (has_enough_rows(&layout, count) && area.body.width >= MEDIUM_LEAST_WIDTH &&
	    painter_has_new_fonts(painter))
		return layout;
	for (size_t i = 0; i < ARRAY_SIZE(small_looks); i++) {
		layout = lay_out(small_looks[i], area, has_title);
		if (has_enough_rows(&layout, count))
			break;
	}
	return layout;
}

/* A row is one line, so line breaks become spaces. A text that is too long stays so, and fails. */
static const char *make_line(const char *text, size_t length, char line[LINE_SIZE])
{
	length = strnlen(text, MIN(length, LINE_SIZE - 1));
	for (size_t i = 0; i < length; i++)
		line[i] = strchr("\n\r\t", text[i]) ? ' ' : text[i];
	line[length] = '\0';
	return line;
}

/* Lights the row if it is inverted, and returns the place of its text. */
static struct box open_row(struct painter *painter, struct box box, unsigned int flags)
{
	if (flags & OLED_TEXT_INVERT)
		painter_fill(painter, box, painter->ink);

	/* The fonts leave room below their letters, so the row's spare line goes above. */
	if (box.height > TINY_HEIGHT)
		box_cut_top(&box, 1);
	return box_inset(box, TEXT_INSET, 0);
}

static void paint_title(struct painter *painter, const struct menu_layout *layout)
{
	struct lettering lettering = { .font = layout->look.title.font,
				       .size = layout->look.title.size,
				       .align = layout->title_align,
				       .flags = OLED_TEXT_SCROLL };
	char line[LINE_SIZE];

	if (!box_is_empty(layout->title))
		painter_text(painter, lettering, open_row(painter, layout->title, 0),
			     make_line(painter->style->label, SIZE_MAX, line));
}

/* The least width up to @most that shows all of @text, or 0 if there is none. */
static int find_width(struct painter *painter, struct lettering lettering, int most,
		      const char *text)
{
	struct box box = { .width = most, .height = LIMIT_COORDINATE };
	int too_narrow = 0, enough = most;

	if (!painter_text_fits(painter, lettering, box, text))
		return 0;
	while (enough - too_narrow > 1) {
		box.width = (too_narrow + enough) / 2;
		if (painter_text_fits(painter, lettering, box, text))
			enough = box.width;
		else
			too_narrow = box.width;
	}
	return enough;
}

/*
 * Takes its place out of *@box, in the smallest font if the row's own would crowd out the label.
 * Returns false if the value cannot be whole even so.
 */
static bool paint_value(struct painter *painter, struct lettering lettering, struct box *box,
			const char *value)
{
	lettering.flags = (lettering.flags & OLED_TEXT_INVERT) | OLED_TEXT_NO_WRAP;

	int width = find_width(painter, lettering, box->width - LEAST_LABEL_WIDTH, value);

	if (width == 0) {
		lettering.font = "tiny";
		lettering.size = 0;
		width = find_width(painter, lettering, box->width, value);
	}
	if (width == 0)
		return false;
	painter_text(painter, lettering, box_cut_right(box, width), value);
	box_cut_right(box, MIN(VALUE_GAP, box->width));
	return true;
}

static void paint_item(struct painter *painter, const struct menu_layout *layout, struct box row,
		       const char *item, bool is_chosen)
{
	struct lettering lettering = {
		.font = layout->look.item.font,
		.size = layout->look.item.size,
		.flags = is_chosen ? OLED_TEXT_INVERT | OLED_TEXT_SCROLL
				   : OLED_TEXT_NO_WRAP | OLED_TEXT_ELLIPSIS,
	};
	struct box box = open_row(painter, row, lettering.flags);
	const char *tab = layout->has_values ? strchr(item, '\t') : NULL;
	size_t length = SIZE_MAX;
	char line[LINE_SIZE];

	if (tab && tab[1] &&
	    paint_value(painter, lettering, &box, make_line(tab + 1, SIZE_MAX, line)))
		length = (size_t)(tab - item);
	painter_text(painter, lettering, box, make_line(item, length, line));
}

/* Takes its place out of *@list, if any of the @count items do not show. */
static void paint_scrollbar(struct painter *painter, struct box *list, size_t first, size_t rows,
			    size_t count)
{
	size_t unseen = count - rows;

	if (unseen == 0)
		return;

	struct box track = box_cut_right(list, SCROLLBAR_WIDTH), thumb = track;
	int share = (int)(track.height * rows / count);

	box_cut_right(list, SCROLLBAR_GAP);
	thumb.height = MIN(MAX(share, SHORTEST_THUMB), track.height);
	thumb.y += (int)((uint64_t)(track.height - thumb.height) * first / unseen);
	if (painter_has_grays(painter))
		painter_fill(painter, track, painter_get_tint(painter, TINT_TRACK));
	painter_fill(painter, thumb, painter->ink);
}

static void paint_list(struct painter *painter, const struct menu_layout *layout,
		       const char *const *items, size_t count, size_t chosen)
{
	struct box list = layout->list;
	size_t rows = MIN((size_t)layout->rows, count);
	/* The choice stays in the middle, until an end of the list is on show. */
	size_t first = MIN(chosen - MIN(chosen, (rows - 1) / 2), count - rows);

	paint_scrollbar(painter, &list, first, rows, count);
	for (size_t i = first; i < first + rows; i++)
		paint_item(painter, layout, box_cut_top(&list, layout->look.item.height),
			   items[i] ? items[i] : "", i == chosen);
}

/* Clears @box, and divides it as a screen is divided. */
static struct safe_area open_area(struct painter *painter, const struct oled_box *box)
{
	struct oled_box body = { 0 }, heading = { 0 };

	if (painter->result == 0)
		painter_note_step(painter, oled_clear(painter->oled, box));
	if (painter->result == 0)
		painter_note_result(painter,
				    oled_layer_get_safe_area(painter->oled, box, &body, &heading));
	return (struct safe_area){ box_from_public(body), box_from_public(heading) };
}

static int draw_menu(struct oled *oled, const struct oled_style *style, const struct oled_box *box,
		     const char *const *items, size_t count, size_t chosen, bool has_values)
{
	struct painter painter = painter_begin(oled, style);

	if (!items || count == 0)
		painter_fail(&painter, EINVAL, "the menu is empty; give it an item");
	else if (chosen >= count)
		painter_fail(&painter, ERANGE, "the chosen item is %zu; it must be from 0 to %zu",
			     chosen, count - 1);

	struct safe_area area = open_area(&painter, box);

	if (painter.result < 0)
		return painter.result;

	struct menu_layout layout = choose_layout(&painter, area, count);

	if (layout.rows < 1 || area.body.width < 2 * PIXEL_HEIGHT)
		painter_fail(&painter, ERANGE,
			     "no row of the menu fits in %dx%d pixels; use a larger box, a smaller "
			     "font or no title",
			     area.body.width, area.body.height);
	if (painter.result < 0)
		return painter.result;
	layout.has_values = has_values;
	paint_title(&painter, &layout);
	painter_fill(&painter, layout.rule, painter_get_tint(&painter, TINT_SOFT));
	paint_list(&painter, &layout, items, count, chosen);
	return painter.result;
}

int oled_draw_menu(struct oled *oled, const struct oled_style *style, const struct oled_box *box,
		   const char *const *items, size_t count, size_t chosen)
{
	return draw_menu(oled, style, box, items, count, chosen, false);
}

int oled_draw_menu_with_values(struct oled *oled, const struct oled_style *style,
			       const struct oled_box *box, const char *const *items, size_t count,
			       size_t chosen)
{
	return draw_menu(oled, style, box, items, count, chosen, true);
}

size_t oled_step_menu(size_t chosen, size_t count, enum oled_key key, int press)
{
	bool wraps = press != OLED_PRESS_REPEAT;

	if (chosen >= count)
		return 0;
	if (key == OLED_KEY_UP || key == OLED_KEY_LEFT)
		return chosen > 0 || wraps ? (chosen + count - 1) % count : chosen;
	if (key == OLED_KEY_DOWN || key == OLED_KEY_RIGHT)
		return chosen < count - 1 || wraps ? (chosen + 1) % count : chosen;
	return chosen;
}

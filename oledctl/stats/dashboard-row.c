#include "oledctl/stats/dashboard-row.h"

#include "common/utf8.h"

enum {
	ICON_WIDTH = ICON_SIZE + 1,
	LABEL_GAP = 5,
	SHORTEST_BAR = 12,
};

/* From large to small. The widths suit the figures of up to 4 and up to 7 characters. */
static const struct row_font {
	const char *name;
	int cell_width; /* 0 if characters differ */
	int short_figure, long_figure;
} fonts[] = {
	{ "medium", 0, 4 * MEDIUM_DIGIT_WIDTH + 4, 7 * MEDIUM_DIGIT_WIDTH + 3 },
	{ NULL, PIXEL_WIDTH, 4 * PIXEL_WIDTH, 7 * PIXEL_WIDTH },
	{ "tiny", TINY_WIDTH, 4 * TINY_WIDTH, 7 * TINY_WIDTH },
};

static const struct row_font *const medium = &fonts[0];
static const struct row_font *const pixel = &fonts[1];
static const struct row_font *const tiny = &fonts[2];

static const struct {
	const char *icon, *word;
} symbols[FACT_KINDS] = {
	[FACT_CPU] = { "cpu", "CPU" },	   [FACT_MEMORY] = { "memory", "RAM" },
	[FACT_DISK] = { "disk", "Disk" },  [FACT_TEMPERATURE] = { "temperature", "Temp" },
	[FACT_UPTIME] = { "clock", "Up" }, [FACT_RECEIVED] = { "download", "In" },
	[FACT_SENT] = { "upload", "Out" },
};

const char *row_get_word(enum fact_kind kind)
{
	return symbols[kind].word;
}

int row_get_height(const struct row_painter *painter)
{
	return painter->is_large ? MEDIUM_HEIGHT : PIXEL_HEIGHT;
}

static const struct row_font *get_largest_font(const struct row_painter *painter)
{
	return painter->is_large ? medium : pixel;
}

static bool is_ascii(const char *text)
{
	for (; *text; text++)
		if ((unsigned char)*text > 127)
			return false;
	return true;
}

/*
 * Without the blank column of the last character. All characters of a figure are in the built-in
 * fonts, so it can be counted unless they differ in width.
 */
static int measure_figure(const struct row_painter *painter, const struct row_font *font,
			  const char *text)
{
	if (font->cell_width)
		return utf8_count(text) * font->cell_width - 1;
	return paint_measure_width(painter->call, font->name, text);
}

/* For any text, whose characters may come from other fonts. */
static int measure(const struct row_painter *painter, const struct row_font *font, const char *text)
{
	if (!text[0])
		return 0;
	if (is_ascii(text))
		return measure_figure(painter, font, text);
	return paint_measure_width(painter->call, font->name, text);
}

/* A text that is too wide takes a smaller font than @font, and then scrolls. */
static void paint_whole(const struct row_painter *painter, const struct row_font *font,
			const char *text, struct box box, enum oled_align align)
{
	struct text_look look = { .align = align, .flags = OLED_TEXT_NO_WRAP };

	while (measure(painter, font, text) > box.width) {
		if (font == tiny) {
			look.flags = OLED_TEXT_SCROLL;
			break;
		}
		font++;
	}
	look.font = font->name;
	paint_text(painter->call, look, box, text);
}

static void paint_name(const struct row_painter *painter, int kind, struct box box,
		       enum oled_align align)
{
	const char *text = painter->facts[kind].text;
	struct text_look bold = { .font = "medium-bold",
				  .align = align,
				  .flags = OLED_TEXT_NO_WRAP };

	if (painter->is_large && kind == FACT_HOST &&
	    paint_measure_width(painter->call, bold.font, text) <= box.width)
		paint_text(painter->call, bold, box, text);
	else
		paint_whole(painter, get_largest_font(painter), text, box, align);
}

/* The font follows the box and not the value, so that it stays the same from frame to frame. */
static void paint_figure(const struct row_painter *painter, int kind, struct box box,
			 enum oled_align align)
{
	const struct fact *fact = &painter->facts[kind];
	const struct row_font *font = get_largest_font(painter);
	int room = box.width - ICON_WIDTH + 1;

	while (font != tiny && room < font->short_figure)
		font++;

	const char *text = room >= font->long_figure && fact->longer[0] ? fact->longer : fact->text;
	int width = ICON_WIDTH + measure_figure(painter, font, text);

	paint_clear(painter->call, box);
	if (width > box.width) {
		/* Leave the icon out if the figure needs its space. */
		paint_whole(painter, get_largest_font(painter), text, box, align);
		return;
	}
	box_cut_left(&box, (box.width - width - 1) * (int)align / 2);
	paint_symbol(painter->call, (struct text_look){ .soft = true, .flags = OLED_TEXT_NO_WRAP },
		     box_cut_left(&box, ICON_WIDTH), symbols[kind].icon);
	paint_text(painter->call,
		   (struct text_look){ .font = font->name, .flags = OLED_TEXT_NO_WRAP }, box, text);
}

static void paint_label(const struct row_painter *painter, const struct row_font *font,
			const char *label, struct box box)
{
	struct text_look look = { .font = font->name, .flags = OLED_TEXT_NO_WRAP, .soft = true };

	if (measure(painter, font, label) > box.width)
		look.flags |= OLED_TEXT_ELLIPSIS;
	paint_text(painter->call, look, box, label);
}

/* The largest font in which both fit in @room, or NULL. Among large rows, tiny is not tried. */
static const struct row_font *find_font_for_both(const struct row_painter *painter,
						 const char *label, const char *text, int room)
{
	const struct row_font *smallest = painter->is_large ? pixel : tiny;

	for (const struct row_font *font = get_largest_font(painter); font <= smallest; font++)
		if (measure(painter, font, label) + measure(painter, font, text) <= room)
			return font;
	return NULL;
}

/*
 * The label at the left and the text at the right. If they are too long together, the label is cut,
 * to half the row at most, and the text scrolls in what is left.
 */
static void paint_labelled(const struct row_painter *painter, const char *label, const char *text,
			   struct box box)
{
	int room = box.width - (label[0] ? LABEL_GAP : 0);
	const struct row_font *font = find_font_for_both(painter, label, text, room);

	if (!font)
		font = pixel;

	int text_width = measure(painter, font, text);
	struct text_look look = { .font = font->name, .flags = OLED_TEXT_NO_WRAP };

	if (label[0]) {
		int wanted = measure(painter, font, label),
		    allowed = MAX(room - text_width, room / 2);

		paint_label(painter, font, label, box_cut_left(&box, MIN(wanted, allowed) + 1));
		paint_clear(painter->call, box_cut_left(&box, LABEL_GAP - 1));
		look.align = OLED_ALIGN_END;
	}
	if (text_width > box.width)
		look.flags = OLED_TEXT_SCROLL;
	paint_text(painter->call, look, box, text);
}

/* The figure at the right of @box, and its bar in the rest. */
static void paint_bar(const struct row_painter *painter, const struct fact *fact, struct box box)
{
	const struct row_font *font = get_largest_font(painter);
	struct text_look look = { .font = font->name,
				  .flags = OLED_TEXT_NO_WRAP,
				  .align = OLED_ALIGN_END };

	paint_text(painter->call, look, box_cut_right(&box, font->short_figure + 2), fact->text);
	box_cut_bottom(&box, 1);
	paint_percent_bar(painter->call, box_inset(box, 0, painter->is_large ? 2 : 1),
			  fact->percent);
}

static void paint_usage(const struct row_painter *painter, int kind, struct box box)
{
	const struct row_font *font = get_largest_font(painter);
	struct text_look look = { .flags = OLED_TEXT_NO_WRAP, .soft = true };

	paint_clear(painter->call, box);
	if (box.width >= 3 * font->short_figure)
		paint_label(painter, font, symbols[kind].word,
			    box_cut_left(&box, font->short_figure + ROW_GAP));
	else
		paint_symbol(painter->call, look, box_cut_left(&box, ICON_WIDTH + 1),
			     symbols[kind].icon);
	paint_bar(painter, &painter->facts[kind], box);
}

/* The bars of all disks start together, after the longest label. Without room there are none. */
static void paint_labelled_disk(const struct row_painter *painter, const struct fact *fact,
				struct box box)
{
	const struct row_font *font = get_largest_font(painter);
	const struct fact *disks = &painter->facts[FIRST_DISK_FACT];
	int label_width = font->short_figure;

	for (int i = 0; i < MAX_DISK_FACTS; i++) {
		int width = measure(painter, font, disks[i].label) + 1;

		label_width = MAX(label_width, width);
	}
	label_width += ROW_GAP;
	if (label_width + SHORTEST_BAR + font->short_figure + 2 > box.width) {
		paint_labelled(painter, fact->label, fact->text, box);
		return;
	}
	paint_clear(painter->call, box);
	paint_label(painter, font, fact->label, box_cut_left(&box, label_width));
	paint_bar(painter, fact, box);
}

/* A host name or an address at the left, and perhaps another or a figure at the right. */
static void paint_named_row(const struct row_painter *painter, struct dashboard_row row,
			    struct box box)
{
	const struct row_font *font = get_largest_font(painter);
	int name = row.cells[0], other = row.cells[1];

	if (row_is_name(other)) {
		int width = measure(painter, font, painter->facts[other].text) + 1;

		paint_name(painter, other, box_cut_right(&box, MIN(width, box.width * 2 / 3)),
			   OLED_ALIGN_END);
	} else if (other) {
		int spare = box.width - measure(painter, font, painter->facts[name].text) - ROW_GAP;
		bool fits_long = spare >= ICON_WIDTH + font->long_figure;
		int width = fits_long ? font->long_figure : font->short_figure;

		paint_figure(painter, other, box_cut_right(&box, ICON_WIDTH - 1 + width),
			     OLED_ALIGN_END);
	}
	if (other)
		paint_clear(painter->call, box_cut_right(&box, ROW_GAP));
	paint_name(painter, name, box, OLED_ALIGN_START);
}

static void paint_lone_figure(const struct row_painter *painter, int kind, struct box box)
{
	const struct fact *fact = &painter->facts[kind];
	bool is_percentage = kind == FACT_CPU || kind == FACT_MEMORY || kind == FACT_DISK;

	if (is_percentage && box.width >= 2 * get_largest_font(painter)->short_figure)
		paint_usage(painter, kind, box);
	else if (painter->spells_out)
		paint_labelled(painter, symbols[kind].word,
			       fact->longer[0] ? fact->longer : fact->text, box);
	else
		paint_figure(painter, kind, box, OLED_ALIGN_START);
}

static enum oled_align align_cell(int index, int count)
{
	if (index == 0)
		return OLED_ALIGN_START;
	return index == count - 1 ? OLED_ALIGN_END : OLED_ALIGN_CENTER;
}

static void paint_figures(const struct row_painter *painter, struct dashboard_row row,
			  struct box box)
{
	int count = row.cells[2] ? 3 : 2;

	for (int i = 0; i < count; i++)
		paint_figure(painter, row.cells[i], box_cut_left(&box, box.width / (count - i)),
			     align_cell(i, count));
}

void row_paint(const struct row_painter *painter, struct dashboard_row row, struct box box)
{
	int first = row.cells[0];
	const struct fact *fact = &painter->facts[first];

	if (!first)
		paint_clear(painter->call, box);
	else if (first >= FIRST_COMMAND_FACT)
		paint_labelled(painter, fact->label, fact->text, box);
	else if (first >= FIRST_DISK_FACT)
		paint_labelled_disk(painter, fact, box);
	else if (row_is_name(first))
		paint_named_row(painter, row, box);
	else if (row.cells[1])
		paint_figures(painter, row, box);
	else
		paint_lone_figure(painter, first, box);
}

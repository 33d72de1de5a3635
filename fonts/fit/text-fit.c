#include "fonts/fit/text-fit.h"

#include <stdlib.h>
#include <string.h>
#include <wchar.h>

#include "common/box.h"
#include "common/utf8.h"
#include "common/util.h"
#include "fonts/fit/accents.h"
#include "fonts/fit/number.h"

enum {
	TAB_SPACES = 4,
	NOT_A_CHARACTER = 0xFFFF, /* stands for a byte that is no UTF-8 */
	/* The scripts of East Asia, whose glyphs are square. */
	FIRST_SQUARE = 0x2E80,
	LAST_SQUARE = 0xD7FF,
};

/* A text in one font at one size. */
struct fit_layout {
	const uint32_t *text; /* ends in a newline and a 0 */
	struct fit_options options;
	int size;	      /* one that the font has */
	bool is_cramped;      /* the lines do not grow for glyphs of other fonts */
	bool removes_accents; /* from letters that the font has only without them */

	/* What lay_out() finds. */
	int ascent, descent; /* of a line */
	int width, height, ink_height;
	bool cuts_number;
	bool is_estimate;
};

struct fit_glyph {
	struct box ink; /* from the pen on the baseline, and as wide as the advance */
	int ascent, descent;
	bool is_estimate;
};

struct fit_line {
	int end; /* in the text */
	int width;
};

static bool is_space(uint32_t character)
{
	return character == ' ' || character == '\t';
}

static bool is_letter(uint32_t character)
{
	return (character >= 'A' && character <= 'Z') || (character >= 'a' && character <= 'z') ||
	       character >= 0xC0;
}

/* Whether a line may start at text[at]: after a space, or after a hyphen between letters. */
static bool can_break(const uint32_t *text, int at)
{
	if (is_space(text[at]))
		return false;
	if (is_space(text[at - 1]))
		return true;
	return at > 1 && wcschr(L"-‐–—", (wchar_t)text[at - 1]) && is_letter(text[at - 2]) &&
	       is_letter(text[at]);
}

static int find_size(const struct built_in_font *font, int size)
{
	struct line_metrics line = built_in_font_measure(font, size);

	return line.ascent + line.descent;
}

/* Room for a glyph of an installed font, whose ink may stray from the line. */
static struct fit_glyph estimate_glyph(int size, uint32_t character)
{
	int em = MAX(size, metrics_pixel.height);
	bool is_square = character >= FIRST_SQUARE && character <= LAST_SQUARE;

	return (struct fit_glyph){ .ink.width = is_square ? em : 2 * em,
				   .ascent = em + em / 8,
				   .descent = em / 3,
				   .is_estimate = true };
}

/* From the chosen font, or else from pixel or icons at the size of the line. */
static struct fit_glyph find_glyph(const struct fit_layout *layout, uint32_t character)
{
	const struct built_in_font *fonts[] = { layout->options.font, &metrics_pixel,
						&metrics_icons };

	if (character == '\t')
		character = ' ';
	if (layout->removes_accents && !built_in_font_has(fonts[0], character) &&
	    built_in_font_has(fonts[0], accent_remove(character)))
		character = accent_remove(character);
	for (size_t i = 0; i < ARRAY_SIZE(fonts); i++) {
		if (!built_in_font_has(fonts[i], character))
			continue;

		struct line_metrics line = built_in_font_measure(fonts[i], layout->size);

		return (struct fit_glyph){
			.ink = built_in_font_measure_glyph(fonts[i], layout->size, character),
			.ascent = line.ascent,
			.descent = line.descent,
		};
	}
	return estimate_glyph(layout->size, character);
}

/* All lines are as tall as the tallest font of the text. */
static void measure_line_height(struct fit_layout *layout)
{
	struct line_metrics line = built_in_font_measure(layout->options.font, layout->size);

	layout->ascent = line.ascent;
	layout->descent = line.descent;
	for (const uint32_t *at = layout->text; *at && !layout->is_cramped; at++) {
		if (*at == '\n')
			continue;

		struct fit_glyph glyph = find_glyph(layout, *at);

		layout->ascent = MAX(layout->ascent, glyph.ascent);
		layout->descent = MAX(layout->descent, glyph.descent);
		layout->is_estimate |= glyph.is_estimate;
	}
}

static void line_extend(const struct fit_layout *layout, struct fit_line *line)
{
	uint32_t character = layout->text[line->end++];
	int advance = find_glyph(layout, character).ink.width;

	if (character == '\t')
		advance = TAB_SPACES * advance - line->width % (TAB_SPACES * advance);
	line->width += advance;
}

/* Where a line ends that has no room for the character at @at, inside its first word. */
static int cut_word(struct fit_layout *layout, int first, int at)
{
	int number = number_find_start(layout->text, at);

	if (number > first)
		return number;
	layout->cuts_number = true;
	return at;
}

/* Where the line ends that starts at @first. Spaces at its end may stick out of the box. */
static int find_line_end(struct fit_layout *layout, int first)
{
	const uint32_t *text = layout->text;
	struct fit_line line = { .end = first };
	int whole_words = first;
	bool has_ink = false;

	while (text[line.end] != '\n') {
		int at = line.end;

		if (has_ink && can_break(text, at))
			whole_words = at;
		line_extend(layout, &line);
		if (is_space(text[at]))
			continue;
		has_ink = true;
		if (layout->options.wrap && line.width > layout->options.width && at > first)
			return whole_words > first ? whole_words : cut_word(layout, first, at);
	}
	return line.end;
}

/* The ink of the characters from @first to @end, as wide as they are without spaces at the end. */
static struct box measure_line(struct fit_layout *layout, int first, int end)
{
	struct fit_line line = { .end = first };
	struct box ink = { 0 };
	bool has_digit = false;

	while (end > first && is_space(layout->text[end - 1]))
		end--;
	while (line.end < end) {
		has_digit |= number_is_digit(layout->text[line.end]);
		ink = box_union(ink, find_glyph(layout, layout->text[line.end]).ink);
		line_extend(layout, &line);
	}
	if (layout->options.fit && has_digit && line.width > layout->options.width)
		layout->cuts_number = true;
	ink.width = line.width;
	return ink;
}

static void lay_out(struct fit_layout *layout)
{
	measure_line_height(layout);

	int line_height = layout->ascent + layout->descent;
	int pitch = MAX(1, line_height + layout->options.line_spacing), top = 0;
	struct box ink = { 0 };

	layout->width = 0;
	layout->cuts_number = false;
	for (int first = 0; layout->text[first]; top += pitch) {
		int end = find_line_end(layout, first);
		struct box line = measure_line(layout, first, end);

		layout->width = MAX(layout->width, line.width);
		layout->height = top + line_height;
		ink = box_union(ink, box_moved(line, 0, top));
		first = layout->text[end] == '\n' ? end + 1 : end;
	}
	layout->ink_height = ink.height;
}

static bool layout_fits(const struct fit_layout *layout)
{
	return layout->width <= layout->options.width &&
	       MAX(layout->height, layout->ink_height) <= layout->options.height;
}

/* Whether a number, or anything in the font for numbers, is too large for the box. */
static bool needs_smaller_text(const struct fit_layout *layout)
{
	if (layout->cuts_number)
		return true;
	return layout->options.fit && layout->options.font == &metrics_digits &&
	       !layout_fits(layout);
}

/* Goes on to a smaller size, or else a smaller font. Returns false if there is none. */
static bool make_text_smaller(struct fit_layout *layout)
{
	const struct built_in_font *font = layout->options.font;
	int size = layout->size;

	layout->size = find_size(font, size - MAX(1, size / 16));
	if (layout->size < size)
		return true;
	if (font == &metrics_tiny)
		return false;
	layout->options.font = size > metrics_pixel.height ? &metrics_pixel : &metrics_tiny;
	layout->size = find_size(layout->options.font, layout->options.fit ? 1 : size - 1);
	return true;
}

/* Shrinks the text until its numbers are whole, or leaves it if no size does that. */
static void keep_numbers_whole(struct fit_layout *layout)
{
	struct fit_layout smaller = *layout;

	while (needs_smaller_text(&smaller)) {
		if (!make_text_smaller(&smaller))
			return;
		lay_out(&smaller);
	}
	*layout = smaller;
}

/* For lines that are too tall: whether the text fits at the height of the chosen font's. */
static bool fits_cramped(struct fit_layout layout)
{
	bool one_line_fits = layout.ascent + layout.descent <= layout.options.height;

	layout.is_cramped = true;
	lay_out(&layout);
	if (one_line_fits && layout.height > layout.options.height)
		return false;
	layout.removes_accents = true;
	lay_out(&layout);
	return layout_fits(&layout);
}

static bool judge(struct fit_layout *layout)
{
	lay_out(layout);
	/* The daemon may find the text narrower, and so not shrink it. */
	if (layout->is_estimate)
		return layout_fits(layout) && !layout->cuts_number;
	keep_numbers_whole(layout);
	if (layout->height > layout->options.height)
		return fits_cramped(*layout);
	return layout_fits(layout);
}

/* Writes the characters of @bytes, a newline and a 0. Line ends become newlines. */
static void decode(const char *bytes, const char *end, uint32_t *text)
{
	int count = 0;

	while (bytes < end) {
		uint32_t character = utf8_next(&bytes, end);
		uint32_t joined = count ? accent_compose(text[count - 1], character) : 0;

		if (character == '\r' && (*bytes == '\r' || *bytes == '\n'))
			continue;
		if (joined)
			text[count - 1] = joined;
		else if (character == UTF8_INVALID)
			text[count++] = NOT_A_CHARACTER;
		else if (wcschr(L"\v\f\r\x85\u2028\u2029", (wchar_t)character))
			text[count++] = '\n';
		else
			text[count++] = character;
	}
	while (count > 0 && text[count - 1] == '\n')
		count--;
	text[count++] = '\n';
	text[count] = 0;
}

bool text_fit_judge(struct fit_options options, const char *text, struct fit_verdict *verdict)
{
	size_t length = strlen(text);
	uint32_t *characters = reallocarray(NULL, length + 2, sizeof(*characters));
	/* What fits at any size fits at the smallest. */
	struct fit_layout layout = {
		.text = characters,
		.options = options,
		.size = find_size(options.font, options.fit ? 1 : options.size),
	};

	if (!characters)
		return false;
	decode(text, text + length, characters);
	verdict->fits = judge(&layout);
	verdict->is_estimate = layout.is_estimate;
	verdict->width = layout.width;
	free(characters);
	return true;
}

int text_fit_get_line_height(const struct built_in_font *font, int size)
{
	struct fit_layout layout = { .text = (const uint32_t[]){ 'X', '\n', 0 },
				     .options.font = font,
				     .size = find_size(font, size) };

	measure_line_height(&layout);
	return layout.ascent + layout.descent;
}

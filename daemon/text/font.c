#include "daemon/text/font.h"

#include <stdlib.h>

#include "daemon/text/bidi.h"
#include "daemon/text/numerals.h"
#include "daemon/text/unicode.h"

/* What compile.awk accepts. */
enum {
	PIXEL_MAX_WIDTH = 16,
	PIXEL_MAX_HEIGHT = 32,
};

static int pixel_glyph_compare(const void *key, const void *item)
{
	return (int)*(const uint32_t *)key - (int)((const struct pixel_glyph *)item)->character;
}

static const struct pixel_glyph *pixels_find(const struct pixel_font *font, uint32_t character)
{
	/* Most fonts start with consecutive characters, such as ASCII, and those need no search. */
	uint32_t index = character - font->glyphs[0].character;

	if (index < (uint32_t)font->count && font->glyphs[index].character == character)
		return &font->glyphs[index];
	return bsearch(&character, font->glyphs, font->count, sizeof(*font->glyphs),
		       pixel_glyph_compare);
}

static int pixels_scale(const struct pixel_font *font, struct font_size size)
{
	return MAX(1, size.pixels / font->height);
}

static struct glyph pixels_glyph(const struct pixel_font *font, struct font_size size,
				 uint32_t character)
{
	const struct pixel_glyph *glyph = pixels_find(font, character);

	return (struct glyph){ .id = glyph - font->glyphs,
			       .advance = glyph->advance * pixels_scale(font, size) };
}

/* Paints a glyph at its own size, straight from its bits. */
static void pixels_paint_bits(const struct pixel_font *font, int id, struct mask *mask,
			      struct point pen)
{
	const uint16_t *rows = font->rows + id * font->height;
	struct box whole = { pen.x, pen.y - font->ascent,
			     MIN(font->glyphs[id].advance, PIXEL_MAX_WIDTH), font->height };
	struct box part = box_intersect(whole, (struct box){ 0, 0, mask->width, mask->height });
	unsigned int shown_columns = (1U << part.width) - 1;

	for (int y = part.y; y < part.y + part.height; y++) {
		uint8_t *to = mask->coverage + y * mask->width + part.x;
		unsigned int bits = (rows[y - whole.y] >> (part.x - whole.x)) & shown_columns;

		while (bits) {
			to[__builtin_ctz(bits)] = 255;
			bits &= bits - 1; /* clears the lowest set bit */
		}
	}
}

static void pixels_paint_enlarged(const struct pixel_font *font, struct font_size size, int id,
				  struct mask *mask, struct point pen)
{
	uint8_t coverage[PIXEL_MAX_WIDTH * PIXEL_MAX_HEIGHT];
	const uint16_t *rows = font->rows + id * font->height;
	int width = MIN(font->glyphs[id].advance, PIXEL_MAX_WIDTH);
	struct glyph_image image = {
		.mask = { width, font->height, coverage },
		.top = font->ascent,
		.scale = pixels_scale(font, size),
	};

	for (int y = 0; y < font->height; y++)
		for (int x = 0; x < width; x++)
			coverage[y * width + x] = ((rows[y] >> x) & 1) ? 255 : 0;
	glyph_image_paint(&image, mask, pen);
}

bool font_has(struct font font, uint32_t character)
{
	if (font.face)
		return face_has(font.face, character);
	if (font.numerals)
		return numerals_find_glyph(character) != NULL;
	return pixels_find(font.pixels, character) != NULL;
}

bool font_is_scalable(struct font font)
{
	return font.face && face_is_scalable(font.face);
}

int font_own_size(struct font font)
{
	if (font.numerals)
		return NUMERALS_HEIGHT;
	return font.face ? face_own_size(font.face) : font.pixels->height;
}

int font_grid(struct font font)
{
	return font.face ? face_grid(font.face) : 0;
}

struct font_metrics font_measure(struct font font, struct font_size size)
{
	if (font.face)
		return face_measure(font.face, size);
	if (font.numerals) {
		struct numerals_metrics line = numerals_measure(size.pixels);

		return (struct font_metrics){ line.ascent + line.descent, line.ascent, line.descent,
					      1 };
	}

	const struct pixel_font *pixels = font.pixels;
	int scale = pixels_scale(pixels, size);

	return (struct font_metrics){
		.size = pixels->height * scale,
		.ascent = pixels->ascent * scale,
		.descent = (pixels->height - pixels->ascent) * scale,
		.scale = scale,
	};
}

static struct glyph find_glyph(struct font font, struct font_size size, uint32_t character)
{
	if (font.face)
		return face_glyph(font.face, size, character);
	if (font.pixels)
		return pixels_glyph(font.pixels, size, character);

	const struct numerals_glyph *glyph = numerals_find_glyph(character);

	return (struct glyph){ .id = glyph - numerals_glyphs,
			       .advance = numerals_get_advance(glyph, size.pixels) };
}

/* As font_shape() without HarfBuzz: one glyph for each visible character. */
static bool shape_plainly(struct font font, struct font_size size, const struct text_run *run,
			  struct glyph_list *glyphs)
{
	for (int at = run->first; at < run->end; at++) {
		uint32_t character = run->text[at];

		if (unicode_is_invisible(character))
			continue;
		if (run->right_to_left && font_has(font, bidi_mirror(character)))
			character = bidi_mirror(character);

		struct glyph glyph = find_glyph(font, size, character);

		glyph.position = at;
		if (!glyph_list_add(glyphs, glyph))
			return false;
	}
	return true;
}

bool font_shape(struct font font, struct font_size size, struct text_run *run,
		struct glyph_list *glyphs)
{
	if (font.face && face_can_shape(font.face, size))
		return face_shape(font.face, size, run, glyphs);
	return shape_plainly(font, size, run, glyphs);
}

/* The rows of the glyph's cell that have ink. */
static struct box pixels_find_ink(const struct pixel_font *font, struct font_size size, int id)
{
	const uint16_t *rows = font->rows + id * font->height;
	int scale = pixels_scale(font, size), first = 0, end = font->height;

	while (first < end && !rows[first])
		first++;
	while (end > first && !rows[end - 1])
		end--;
	return (struct box){ 0, (first - font->ascent) * scale, font->glyphs[id].advance * scale,
			     (end - first) * scale };
}

struct box font_find_ink(struct font font, struct font_size size, int id)
{
	if (font.face)
		return face_find_ink(font.face, size, id);
	if (font.numerals)
		return numerals_get_ink(&numerals_glyphs[id], size.pixels);
	return pixels_find_ink(font.pixels, size, id);
}

bool font_paint(struct font font, struct font_size size, int id, struct mask *mask,
		struct point pen)
{
	if (font.face)
		return face_paint(font.face, size, id, mask, pen);
	if (font.numerals)
		return numerals_paint(font.numerals, size, id, mask, pen);
	if (pixels_scale(font.pixels, size) == 1)
		pixels_paint_bits(font.pixels, id, mask, pen);
	else
		pixels_paint_enlarged(font.pixels, size, id, mask, pen);
	return true;
}

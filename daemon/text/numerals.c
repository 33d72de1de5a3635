#include "daemon/text/numerals.h"

#include <math.h>
#include <stdlib.h>

#include "daemon/text/stroke.h"

enum {
	MAX_KNOTS = 40,
	CURVE_STEPS = 12,
	DESCENDER = -25, /* in a path */
};

/* The pen on a gray panel, as shares of the digits' height. Level strokes look heavier. */
#define STEM_WEIGHT 0.14F
#define BAR_WEIGHT 0.122F
/* Shares of a stem: a level stroke on a 1-bit panel, which is the same up to 4, and a light pen. */
#define MONO_BAR 0.88F
#define LIGHT_PEN 0.75F
/* How far a curve is drawn towards its corner. A circle has 0.55; more is squarer. */
#define FULLNESS 0.59F

/* A point of a path, with the command that it belongs to. A curve's end has none: 0. */
struct knot {
	char command;
	int x, y;
};

struct glyph_drawing {
	struct stroke_sheet sheet;
	struct numerals_metrics metrics;
	struct knot knots[MAX_KNOTS + 1];
	int knot_count; /* one more follows, which ends the last stroke */
};

static void read_path(struct glyph_drawing *drawing, const char *path)
{
	while (*path && drawing->knot_count < MAX_KNOTS) {
		struct knot *knot = &drawing->knots[drawing->knot_count++];
		char *end;

		knot->command = *path >= 'A' ? *path++ : '\0';
		knot->x = (int)strtol(path, &end, 10);
		knot->y = (int)strtol(end, &end, 10);
		path = *end ? end + 1 : end;
	}
	drawing->knots[drawing->knot_count] = (struct knot){ .command = 'M' };
}

static bool continues_stroke(const struct knot *knot)
{
	return knot->command == 'L' || knot->command == 'Q' || !knot->command;
}

/*
 * Where the middle of a stroke of @width lies, at @percent of @length. With @snaps, its outer edge
 * lies between two pixels.
 */
static float place(int percent, int length, float width, bool snaps)
{
	float margin = ((float)length - width) * (float)MIN(percent, 100 - percent) / 100;
	float middle = (snaps ? roundf(margin) : margin) + width / 2;

	return percent < 50 ? middle : (float)length - middle;
}

static float find_baseline(const struct glyph_drawing *drawing)
{
	return (float)(drawing->sheet.height - drawing->metrics.ascent);
}

static float place_y(const struct glyph_drawing *drawing, int y, bool snaps)
{
	float bar = drawing->sheet.pen.y, baseline = find_baseline(drawing);

	if (y >= 0)
		return baseline + place(y, drawing->metrics.ascent, bar, snaps);

	float depth = baseline * (float)y / DESCENDER;

	return baseline - (snaps ? roundf(depth) : depth) + bar / 2;
}

/* Snaps to the pixels where the stroke runs level or upright, and where a line ends it. */
static struct vector place_knot(const struct glyph_drawing *drawing, const struct knot *knot)
{
	const struct knot *before = continues_stroke(knot) ? knot - 1 : NULL;
	const struct knot *after = continues_stroke(knot + 1) ? knot + 1 : NULL;
	bool is_upright = (before && before->x == knot->x) || (after && after->x == knot->x);
	bool is_level = (before && before->y == knot->y) || (after && after->y == knot->y);
	bool ends_line = before ? !after && knot->command == 'L' : !after || after->command == 'L';

	return (struct vector){
		place(knot->x, drawing->sheet.width, drawing->sheet.pen.x,
		      is_upright || (ends_line && is_level)),
		place_y(drawing, knot->y, is_level || ends_line),
	};
}

/* Snapping may bring two points together, and a stroke has no direction between those. */
static void add_point(struct vector *points, int *count, struct vector point)
{
	if (hypotf(point.x - points[*count - 1].x, point.y - points[*count - 1].y) > 0.01F)
		points[(*count)++] = point;
}

/* A cubic Bézier curve from the last of @points. */
static void add_curve(struct vector *points, int *count, struct vector corner, struct vector end)
{
	struct vector start = points[*count - 1];

	for (int step = 1; step <= CURVE_STEPS; step++) {
		float done = (float)step / CURVE_STEPS, left = 1 - done;
		float of_corner = 3 * done * left * FULLNESS;
		float of_start = left * left * (left + 3 * done * (1 - FULLNESS));
		float of_end = 1 - of_start - of_corner;

		add_point(points, count,
			  (struct vector){
				  start.x * of_start + corner.x * of_corner + end.x * of_end,
				  start.y * of_start + corner.y * of_corner + end.y * of_end });
	}
}

/* Draws the stroke that starts at @knot, and returns the knot after it. */
static const struct knot *draw_stroke(struct glyph_drawing *drawing, const struct knot *knot)
{
	struct vector points[MAX_KNOTS / 2 * CURVE_STEPS + 1];
	struct stroke_line line = { .points = points,
				    .count = 1,
				    .cuts_upright = knot->command == 'U',
				    .extends_start = knot[1].command == 'L' };

	points[0] = place_knot(drawing, knot++);
	while (continues_stroke(knot)) {
		line.extends_end = knot->command == 'L';
		if (knot->command == 'L') {
			add_point(points, &line.count, place_knot(drawing, knot));
			knot++;
		} else {
			add_curve(points, &line.count, place_knot(drawing, knot),
				  place_knot(drawing, knot + 1));
			knot += 2;
		}
	}
	/* A line of no length is a square. */
	if (line.count == 1)
		points[line.count++] = (struct vector){ points[0].x, points[0].y + 0.01F };
	stroke_draw_line(&drawing->sheet, line);
	return knot;
}

static void draw_dot(struct glyph_drawing *drawing, const struct knot *knot)
{
	float diameter = (float)MIN(drawing->metrics.dot, drawing->sheet.width);
	struct vector middle = {
		place(knot->x, drawing->sheet.width, diameter, true),
		find_baseline(drawing) + place(knot->y, drawing->metrics.ascent, diameter, true),
	};

	stroke_draw_dot(&drawing->sheet, middle, diameter);
}

static void draw_upright(struct glyph_drawing *drawing, const struct knot *knot)
{
	struct stroke_sheet *sheet = &drawing->sheet;
	float x = place(knot->x, sheet->width, sheet->pen.x, true);
	float y = place_y(drawing, knot->y, true), half = (float)sheet->width / 2;
	struct vector ends[] = { { x, y - half }, { x, y + half } };

	stroke_draw_line(sheet, (struct stroke_line){ .points = ends, .count = 2 });
}

static void draw_path(struct glyph_drawing *drawing)
{
	const struct knot *knot = drawing->knots;

	while (knot < drawing->knots + drawing->knot_count) {
		if (knot->command == 'O')
			draw_dot(drawing, knot++);
		else if (knot->command == 'I')
			draw_upright(drawing, knot++);
		else
			knot = draw_stroke(drawing, knot);
	}
}

static struct vector choose_pen(struct numerals_metrics metrics, struct glyph_key key)
{
	float share = numerals_glyphs[key.id].flags & GLYPH_LIGHT ? LIGHT_PEN : 1;
	float stem = share * (float)metrics.stem, height = share * (float)metrics.ascent;

	if (key.size.mono)
		return (struct vector){ roundf(stem), roundf(stem * MONO_BAR) };
	return (struct vector){ MAX(height * STEM_WEIGHT, 1), MAX(height * BAR_WEIGHT, 1) };
}

/* Returns NULL without memory. */
static const struct glyph_image *render(struct glyph_cache *cache, struct glyph_key key,
					struct box ink)
{
	struct glyph_drawing drawing = { .metrics = numerals_measure(key.size.pixels) };

	drawing.sheet = (struct stroke_sheet){
		.width = ink.width,
		.height = ink.height,
		.mono = key.size.mono,
		.pen = choose_pen(drawing.metrics, key),
		.samples = calloc((size_t)ink.width * ink.height, sizeof(uint16_t)),
	};
	if (!drawing.sheet.samples)
		return NULL;

	struct glyph_image *image = glyph_cache_add(cache, key, ink.width, ink.height);

	if (image) {
		read_path(&drawing, numerals_glyphs[key.id].path);
		draw_path(&drawing);
		stroke_fill_mask(&drawing.sheet, &image->mask);
		image->left = ink.x;
		image->top = -ink.y;
		image->scale = 1;
	}
	free(drawing.sheet.samples);
	return image;
}

bool numerals_paint(struct glyph_cache *cache, struct font_size size, int id, struct mask *mask,
		    struct point pen)
{
	struct glyph_key key = { numerals_glyphs, size, id };
	struct box ink = numerals_get_ink(&numerals_glyphs[id], size.pixels);

	if (box_is_empty(ink))
		return true;

	const struct glyph_image *image = glyph_cache_find(cache, key);

	if (!image)
		image = render(cache, key, ink);
	if (image)
		glyph_image_paint(image, mask, pen);
	return image != NULL;
}

#include "daemon/text/stroke.h"

#include <math.h>

enum {
	SAMPLES = 16, /* in a pixel of a gray panel; one of a 1-bit panel has only its middle */
	THIN_PEN = 2,
	DOT_CORNERS = 24,
};

/* A sample on an edge counts as covered, so that mirrored shapes get mirrored pixels. */
#define ON_EDGE 0.002F
/* An end that is this near to level or upright is cut straight across. */
#define LEAST_SLANT 0.3F

/* Each sample has a row and a column of its own, so that edges of any slope get all grays. */
static const uint8_t sample_columns[SAMPLES] = { 5, 12, 1, 8, 14, 3, 10, 6,
						 0, 13, 9, 4, 15, 7, 2,	 11 };

/* A stroke's two edges at one point of its middle line. */
struct stroke_rib {
	struct vector left, right;
};

/* Covers the samples of row @sample_row that lie in the convex shape with these @corners. */
static void fill_row(struct stroke_sheet *sheet, const struct vector *corners, int count,
		     int sample_row)
{
	int samples = sheet->mono ? 1 : SAMPLES, sample = sample_row % samples;
	float y = ((float)sample_row + 0.5F) / (float)samples, left = INFINITY, right = -INFINITY;
	float offset = sheet->mono ? 0.5F : ((float)sample_columns[sample] + 0.5F) / SAMPLES;

	for (int i = 0; i < count; i++) {
		struct vector a = corners[i], b = corners[(i + 1) % count];

		if ((a.y < y) == (b.y < y))
			continue;

		float x = a.x + (b.x - a.x) * (y - a.y) / (b.y - a.y);

		left = MIN(left, x);
		right = MAX(right, x);
	}
	if (left > right)
		return;

	uint16_t *row = sheet->samples + (sheet->height - 1 - sample_row / samples) * sheet->width;
	int last = MIN((int)floorf(right - offset + ON_EDGE), sheet->width - 1);

	for (int x = MAX((int)ceilf(left - offset - ON_EDGE), 0); x <= last; x++)
		row[x] |= sheet->mono ? UINT16_MAX : 1U << sample;
}

static void fill_convex(struct stroke_sheet *sheet, const struct vector *corners, int count)
{
	int samples = sheet->mono ? 1 : SAMPLES;
	float bottom = INFINITY, top = -INFINITY;

	for (int i = 0; i < count; i++) {
		bottom = MIN(bottom, corners[i].y);
		top = MAX(top, corners[i].y);
	}

	int last = MIN((int)(top * (float)samples), sheet->height * samples - 1);

	for (int row = MAX((int)(bottom * (float)samples), 0); row <= last; row++)
		fill_row(sheet, corners, count, row);
}

static struct vector find_direction(struct vector from, struct vector to)
{
	float length = hypotf(to.x - from.x, to.y - from.y);

	return (struct vector){ (to.x - from.x) / length, (to.y - from.y) / length };
}

/* On a 1-bit panel a thin stroke has equally many pixels in each row or column that it crosses. */
static float find_thickness(const struct stroke_sheet *sheet, struct vector direction)
{
	float thickness = hypotf(sheet->pen.x * direction.y, sheet->pen.y * direction.x);
	float major = MAX(fabsf(direction.x), fabsf(direction.y));

	if (!sheet->mono || sheet->pen.x > THIN_PEN)
		return thickness;
	return MAX(floorf(thickness / major + 0.3F), 1) * major;
}

static struct stroke_rib make_rib(struct vector middle, struct vector to_left)
{
	return (struct stroke_rib){ { middle.x + to_left.x, middle.y + to_left.y },
				    { middle.x - to_left.x, middle.y - to_left.y } };
}

static struct stroke_rib find_inner_rib(const struct stroke_sheet *sheet, const struct vector *at)
{
	struct vector in = find_direction(at[-1], at[0]), out = find_direction(at[0], at[1]);
	struct vector along = find_direction((struct vector){ -in.x, -in.y }, out);
	float half = find_thickness(sheet, along) / 2;

	return make_rib(*at, (struct vector){ -along.y * half, along.x * half });
}

/* The cut at @end, moved by @reach widths of the pen in the direction @along. */
static struct stroke_rib find_end_rib(const struct stroke_sheet *sheet, struct vector end,
				      struct vector along, bool cuts_upright, float reach)
{
	bool is_upright =
		cuts_upright ? fabsf(along.x) > LEAST_SLANT : fabsf(along.y) < LEAST_SLANT;
	float half = find_thickness(sheet, along) / 2;
	float distance = reach * (is_upright ? sheet->pen.x / fabsf(along.x)
					     : sheet->pen.y / fabsf(along.y));

	end = (struct vector){ end.x + along.x * distance, end.y + along.y * distance };
	return make_rib(end, is_upright ? (struct vector){ 0, half / along.x }
					: (struct vector){ -half / along.y, 0 });
}

static struct stroke_rib find_rib(const struct stroke_sheet *sheet, struct stroke_line line,
				  int index)
{
	const struct vector *at = line.points + index;

	if (index == 0)
		return find_end_rib(sheet, *at, find_direction(at[0], at[1]), line.cuts_upright,
				    line.extends_start ? -0.5F : 0);
	if (index == line.count - 1)
		return find_end_rib(sheet, *at, find_direction(at[-1], at[0]), line.cuts_upright,
				    line.extends_end ? 0.5F : 0);
	return find_inner_rib(sheet, at);
}

void stroke_draw_line(struct stroke_sheet *sheet, struct stroke_line line)
{
	struct stroke_rib from = find_rib(sheet, line, 0);

	for (int i = 1; i < line.count; i++) {
		struct stroke_rib to = find_rib(sheet, line, i);

		fill_convex(sheet, (struct vector[]){ from.left, to.left, to.right, from.right },
			    4);
		from = to;
	}
}

void stroke_draw_dot(struct stroke_sheet *sheet, struct vector middle, float diameter)
{
	struct vector corners[DOT_CORNERS];

	for (int i = 0; i < DOT_CORNERS; i++) {
		float angle = 2 * (float)M_PI * (float)i / DOT_CORNERS;

		corners[i] = (struct vector){ middle.x + cosf(angle) * diameter / 2,
					      middle.y + sinf(angle) * diameter / 2 };
	}
	fill_convex(sheet, corners, DOT_CORNERS);
}

void stroke_fill_mask(const struct stroke_sheet *sheet, struct mask *mask)
{
	for (int i = 0; i < sheet->width * sheet->height; i++)
		mask->coverage[i] = __builtin_popcount(sheet->samples[i]) * 255 / SAMPLES;
}

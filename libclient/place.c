/* Percentages and alignment: from the place that a user asks for to pixels. */
#include <math.h>

#include "libclient/handle.h"

/* Has a sum such as 0.1 + 0.7 round like 0.8, although it is a little less in binary. */
#define ROUNDING_SLACK 1e-6

static bool is_position(struct oled_length length)
{
	return fabs(length.amount) <= (length.is_percent ? OLED_MAX_PERCENT : LIMIT_COORDINATE);
}

static bool is_side(struct oled_length length)
{
	if (length.is_percent)
		return length.amount > 0 && length.amount <= OLED_MAX_PERCENT;
	return length.amount >= 0 && length.amount <= LIMIT_SIDE;
}

/* Sides past the limits count as the limit, so that no sum overflows. */
static int limit_side(int side)
{
	return clamp(side, 0, LIMIT_SIDE);
}

static int limit_coordinate(int coordinate)
{
	return clamp(coordinate, -LIMIT_COORDINATE, LIMIT_COORDINATE);
}

static int percent_of(double percent, int whole)
{
	return (int)floor(percent * limit_side(whole) / 100 + 0.5 + ROUNDING_SLACK);
}

static int find_start(struct oled_length start, int whole)
{
	if (!start.is_percent)
		return (int)start.amount;
	return limit_coordinate(percent_of(start.amount, whole));
}

static int find_side(struct oled_length start, struct oled_length side, int whole)
{
	if (!side.is_percent)
		return (int)side.amount;

	double from = start.is_percent ? start.amount : 0;
	int pixels = percent_of(from + side.amount, whole) - percent_of(from, whole);

	return clamp(pixels, 1, LIMIT_SIDE);
}

int oled_place_to_box(const struct oled_place *place, int width, int height, struct oled_box *box)
{
	if (!is_position(place->x) || !is_position(place->y) || !is_side(place->width) ||
	    !is_side(place->height))
		return -ERANGE;
	*box = (struct oled_box){
		.x = find_start(place->x, width),
		.y = find_start(place->y, height),
		.width = find_side(place->x, place->width, width),
		.height = find_side(place->y, place->height, height),
	};
	return 0;
}

static int find_pixel(struct oled_length position, int whole)
{
	int pixel = find_start(position, whole);

	if (position.is_percent && position.amount <= 100)
		return MIN(pixel, limit_side(whole) - 1);
	return pixel;
}

int oled_place_to_pixel(const struct oled_place *place, int width, int height,
			struct oled_point *pixel)
{
	if (!is_position(place->x) || !is_position(place->y))
		return -ERANGE;
	*pixel = (struct oled_point){ find_pixel(place->x, width), find_pixel(place->y, height) };
	return 0;
}

/* Widens the point *@start into the longest span within @limit that is aligned on it. */
static void span_around(int *start, int *length, int limit, enum oled_align align)
{
	int point = limit_coordinate(*start);
	int before = align == OLED_ALIGN_START ? 0 : point;
	int after = align == OLED_ALIGN_END ? 0 : limit_side(limit) - point;

	if (align == OLED_ALIGN_CENTER) {
		before = MIN(before, after);
		after = before;
	}
	*length = clamp(before + after, 1, LIMIT_SIDE);
	*start -= MAX(before, 0);
}

void oled_box_grow(struct oled_box *box, int width, int height, enum oled_align horizontal,
		   enum oled_align vertical)
{
	if (box->width == 0)
		span_around(&box->x, &box->width, width, horizontal);
	if (box->height == 0)
		span_around(&box->y, &box->height, height, vertical);
}

static int align_span(int start, int space, int length, enum oled_align align)
{
	int spare = limit_side(space) - limit_side(length);

	if (align == OLED_ALIGN_START)
		return start;
	return limit_coordinate(start) + (align == OLED_ALIGN_END ? spare : spare / 2);
}

void oled_box_align(struct oled_box *box, const struct oled_box *within, enum oled_align horizontal,
		    enum oled_align vertical)
{
	box->x = align_span(within->x, within->width, box->width, horizontal);
	box->y = align_span(within->y, within->height, box->height, vertical);
}

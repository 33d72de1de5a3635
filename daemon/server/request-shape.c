/* Requests that draw shapes. Large ones go a tile at a time. */
#include <stdlib.h>

#include "daemon/draw/shape.h"
#include "daemon/server/requests.h"

enum {
	TILE_PIXELS = 16 << 10,
	/* Each pixel of a polygon costs more as its edges grow in number, so its tiles shrink. */
	POINTS_PER_WHOLE_TILE = 16,
};

/* Cuts @area into tiles of at most @pixels. Empty past the last. */
static struct box get_tile(struct box area, int pixels, int index)
{
	if (box_is_empty(area))
		return area;

	int width = MIN(area.width, pixels), height = pixels / width;
	int across = divide_up(area.width, width);
	struct box tile = { area.x + index % across * width, area.y + index / across * height,
			    width, height };

	return box_intersect(tile, area);
}

/* Draws the next tile. Returns REQUEST_GOES_ON while there are more. */
static int draw_tile(struct client *client, const struct shape *shape, struct error *error)
{
	struct box area = box_intersect(shape_bounds(shape), client_get_layer_bounds(client));
	int pixels = TILE_PIXELS / MAX(shape->point_count / POINTS_PER_WHOLE_TILE, 1);
	struct box tile = get_tile(area, pixels, client->progress.done);
	bool covers = shape->filled || shape->kind == SHAPE_GRADIENT;
	struct canvas *canvas;

	if (draft_draw(client->draft, tile, covers ? DRAFT_COVERS : DRAFT_ADDS, &canvas, error) < 0)
		return error_code(error);
	if (!box_is_empty(tile))
		shape_draw(canvas, tile, shape, client_get_levels(client));
	client->progress.done++;
	return box_is_empty(get_tile(area, pixels, client->progress.done)) ? 0 : REQUEST_GOES_ON;
}

/* The fields that shapes share. Those that a request lacks are zero. */
static struct shape read_pen(enum shape_kind kind, const struct message *request)
{
	return (struct shape){
		.kind = kind,
		.gray = (uint8_t)request->gray,
		.filled = request->filled,
		.stroke = MAX(request->stroke, 1),
	};
}

int request_line(struct client *client, const struct message *request, UNUSED struct message *reply,
		 struct error *error)
{
	const struct point ends[] = { { request->box.x, request->box.y }, request->to };
	struct shape shape = read_pen(SHAPE_LINE, request);

	shape.points = ends;
	shape.point_count = ARRAY_SIZE(ends);
	return draw_tile(client, &shape, error);
}

int request_rect(struct client *client, const struct message *request, UNUSED struct message *reply,
		 struct error *error)
{
	struct shape shape = read_pen(SHAPE_RECT, request);

	shape.box = client_resolve_box(client, request);
	shape.radius = request->radius;
	return draw_tile(client, &shape, error);
}

int request_ellipse(struct client *client, const struct message *request,
		    UNUSED struct message *reply, struct error *error)
{
	struct shape shape = read_pen(SHAPE_ELLIPSE, request);

	shape.box = client_resolve_box(client, request);
	return draw_tile(client, &shape, error);
}

int request_arc(struct client *client, const struct message *request, UNUSED struct message *reply,
		struct error *error)
{
	const struct point center = { request->box.x, request->box.y };
	struct shape shape = read_pen(SHAPE_ARC, request);

	shape.points = &center;
	shape.point_count = 1;
	shape.radius = request->radius;
	shape.start = request->start;
	shape.end = request->end;
	return draw_tile(client, &shape, error);
}

int request_gradient(struct client *client, const struct message *request,
		     UNUSED struct message *reply, struct error *error)
{
	struct shape shape = read_pen(SHAPE_GRADIENT, request);

	shape.box = client_resolve_box(client, request);
	shape.end_gray = (uint8_t)request->end_gray;
	shape.vertical = request->direction == GRADIENT_VERTICAL;
	return draw_tile(client, &shape, error);
}

/* Returns the number of points, or an error. */
static int read_polygon(struct bytes packed, struct point *points, struct error *error)
{
	struct reader reader = { .rest = packed };
	int count = 0;

	if (packed.size % PACKED_POINT_SIZE)
		return error_set(error, EINVAL, "the points have %zu bytes; each must have %d",
				 packed.size, PACKED_POINT_SIZE);
	for (; reader.rest.size; count++) {
		struct point *point = &points[count];

		point->x = (int32_t)reader_take_u32(&reader);
		point->y = (int32_t)reader_take_u32(&reader);
		if (MAX(llabs(point->x), llabs(point->y)) > LIMIT_COORDINATE)
			return error_set(error, ERANGE,
					 "point %d is %d,%d; coordinates must be from %d to %d",
					 count + 1, point->x, point->y, -LIMIT_COORDINATE,
					 LIMIT_COORDINATE);
	}
	return count;
}

int request_polygon(struct client *client, const struct message *request,
		    UNUSED struct message *reply, struct error *error)
{
	struct point points[SHAPE_MAX_POINTS];
	struct shape shape = read_pen(SHAPE_POLYGON, request);

	shape.points = points;
	shape.point_count = read_polygon(request->points, points, error);
	if (shape.point_count < 0)
		return error_code(error);
	return draw_tile(client, &shape, error);
}

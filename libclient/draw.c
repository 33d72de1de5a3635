/* Text, shapes and pixels. */
#include "libclient/handle.h"
#include "libclient/style.h"

/* Larger pictures go in strips, which keeps the daemon's buffers small. */
enum {
	STRIP_PIXELS = 64 << 10
};

static int set_box(struct oled *oled, struct message *message, const struct oled_box *box)
{
	if (!box) {
		message->box = (struct box){ 0, 0, WHOLE_LAYER, WHOLE_LAYER };
		return 0;
	}
	if (box->width < 0 || box->height < 0)
		return error_set(&oled->error, ERANGE,
				 "the box is %d x %d; its width and height must be from 0 to %d",
				 box->width, box->height, LIMIT_SIDE);
	message->box = box_from_public(*box);
	return 0;
}

static int queue_in_box(struct oled *oled, struct message *step, const struct oled_box *box)
{
	if (set_box(oled, step, box) < 0)
		return exchange_fail_frame(oled);
	return exchange_queue(oled, step);
}

int oled_clear(struct oled *oled, const struct oled_box *box)
{
	return queue_in_box(oled, &(struct message){ .type = REQUEST_CLEAR }, box);
}

int oled_draw_text(struct oled *oled, const struct oled_style *style, const struct oled_box *box,
		   const char *text)
{
	struct message step = style_make_message(style, REQUEST_TEXT);

	style = style_or_default(style);
	step.text = bytes_from_text(text);
	step.scroll_mode = (int32_t)style->scroll_mode;
	step.milliseconds = style->scroll_pause_ms;
	/* The usual scrolling needs no newer daemon. */
	if (step.flags & TEXT_FLAG_SCROLL &&
	    (step.scroll_mode != SCROLL_LOOP || step.milliseconds != USUAL_SCROLL_PAUSE_MS))
		step.type = REQUEST_MOVING_TEXT;
	return queue_in_box(oled, &step, box);
}

int oled_measure_text(struct oled *oled, const struct oled_style *style, const struct oled_box *box,
		      const char *text, struct oled_box *extent)
{
	struct message reply, request = style_make_message(style, REQUEST_MEASURE);

	request.text = bytes_from_text(text);
	/* Text that rolls keeps its lines. */
	if (style_or_default(style)->scroll_mode == OLED_SCROLL_UP)
		request.flags &= ~TEXT_FLAG_SCROLL;
	if (set_box(oled, &request, box) < 0 ||
	    exchange_call(oled, &request, REPLY_EXTENT, &reply) < 0)
		return error_code(&oled->error);
	if (extent)
		*extent = box_to_public(reply.box);
	return reply.size;
}

static struct message make_line(const struct oled_style *style, int x0, int y0, int x1, int y1)
{
	struct message step = style_make_message(style, REQUEST_LINE);

	step.box = (struct box){ .x = x0, .y = y0 };
	step.to = (struct point){ x1, y1 };
	return step;
}

int oled_draw_pixel(struct oled *oled, const struct oled_style *style, int x, int y)
{
	struct message step = make_line(style, x, y, x, y);

	step.stroke = 1;
	return exchange_queue(oled, &step);
}

int oled_draw_line(struct oled *oled, const struct oled_style *style, int x0, int y0, int x1,
		   int y1)
{
	struct message step = make_line(style, x0, y0, x1, y1);

	return exchange_queue(oled, &step);
}

int oled_draw_rect(struct oled *oled, const struct oled_style *style, const struct oled_box *box,
		   int radius)
{
	struct message step = style_make_message(style, REQUEST_RECT);

	step.radius = radius;
	return queue_in_box(oled, &step, box);
}

int oled_draw_circle(struct oled *oled, const struct oled_style *style, int x, int y, int radius)
{
	return oled_draw_arc(oled, style, x, y, radius, 0, 360);
}

int oled_draw_ellipse(struct oled *oled, const struct oled_style *style, const struct oled_box *box)
{
	struct message step = style_make_message(style, REQUEST_ELLIPSE);

	return queue_in_box(oled, &step, box);
}

int oled_draw_arc(struct oled *oled, const struct oled_style *style, int x, int y, int radius,
		  int start, int end)
{
	struct message step = style_make_message(style, REQUEST_ARC);

	step.box = (struct box){ .x = x, .y = y };
	step.radius = radius;
	step.start = start;
	step.end = end;
	return exchange_queue(oled, &step);
}

int oled_draw_polygon(struct oled *oled, const struct oled_style *style,
		      const struct oled_point *points, size_t count)
{
	struct message step = style_make_message(style, REQUEST_POLYGON);
	uint8_t packed[LIMIT_POINTS * 8];

	if (count < 3 || count > LIMIT_POINTS) {
		error_format(&oled->error, ERANGE,
			     "the polygon has %zu points; it must have 3 to %d", count,
			     LIMIT_POINTS);
		return exchange_fail_frame(oled);
	}
	for (size_t i = 0; i < count; i++) {
		store_u32(packed + 8 * i, (uint32_t)points[i].x);
		store_u32(packed + 8 * i + 4, (uint32_t)points[i].y);
	}
	step.points = (struct bytes){ packed, 8 * count };
	return exchange_queue(oled, &step);
}

int oled_draw_gradient(struct oled *oled, const struct oled_style *style,
		       const struct oled_box *box, int end_gray, enum oled_direction direction)
{
	struct message step = style_make_message(style, REQUEST_GRADIENT);

	step.end_gray = end_gray;
	step.direction = (int32_t)direction;
	return queue_in_box(oled, &step, box);
}

static int check_picture(struct oled *oled, const struct oled_box *box, const uint8_t *gray)
{
	if (!box || !gray)
		return error_set(&oled->error, EINVAL, "oled_draw_pixels() needs a box and pixels");
	if ((int64_t)box->width * box->height > LIMIT_LAYER_PIXELS)
		return error_set(&oled->error, EMSGSIZE,
				 "a picture of %d x %d is past the limit of 1 megapixel",
				 box->width, box->height);
	return 0;
}

int oled_draw_pixels(struct oled *oled, const struct oled_style *style, const struct oled_box *box,
		     const uint8_t *gray, const uint8_t *alpha)
{
	struct message step = style_make_message(style, REQUEST_PIXELS);

	if (check_picture(oled, box, gray) < 0 || set_box(oled, &step, box) < 0)
		return exchange_fail_frame(oled);

	int strip_rows = MAX(1, STRIP_PIXELS / MAX(1, box->width));
	int row = 0;

	/* An empty picture is one step too. Strips past the last coordinate could never show. */
	do {
		size_t offset = (size_t)row * box->width;

		step.box.height = MIN(strip_rows, box->height - row);
		step.pixels = (struct bytes){ gray + offset, (size_t)box->width * step.box.height };
		if (alpha)
			step.alpha = (struct bytes){ alpha + offset, step.pixels.size };
		if (exchange_queue(oled, &step) < 0)
			return error_code(&oled->error);
		row += strip_rows;
		step.box.y += strip_rows;
	} while (row < box->height && step.box.y <= LIMIT_COORDINATE);
	return 0;
}

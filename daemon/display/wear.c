#include "daemon/display/wear.h"

#include <math.h>
#include <stdlib.h>

static size_t count_pixels(const struct wear *wear)
{
	return (size_t)wear->width * wear->height;
}

bool wear_init(struct wear *wear, int width, int height, int rotate)
{
	*wear = (struct wear){ .width = width, .height = height, .rotate = rotate };
	wear->doses = calloc(count_pixels(wear), sizeof(*wear->doses));
	wear->row_exposures = calloc((size_t)height, sizeof(*wear->row_exposures));
	return wear->doses && wear->row_exposures;
}

void wear_release(struct wear *wear)
{
	free(wear->doses);
	free(wear->row_exposures);
	wear->doses = NULL;
	wear->row_exposures = NULL;
}

static bool is_dark(const uint8_t *gray, int count)
{
	uint8_t any = 0;

	for (int x = 0; x < count; x++)
		any |= gray[x];
	return any == 0;
}

void wear_add_time(struct wear *wear, int brightness, int64_t milliseconds)
{
	wear->exposure += (uint64_t)brightness * (uint64_t)milliseconds;
	wear->recorded_ms += (uint64_t)milliseconds;
	wear->unsaved = true;
}

void wear_count_row(struct wear *wear, int y, const uint8_t *gray)
{
	int width = wear->width;
	uint64_t weight = wear->exposure - wear->row_exposures[y];
	uint64_t *doses = wear->doses + (size_t)y * width;

	wear->row_exposures[y] = wear->exposure;
	/* Skipping a dark row is cheap: its grays are an eighth the size of its doses. */
	if (is_dark(gray, width))
		return;
	for (int x = 0; x < width; x++)
		doses[x] += gray[x] * weight;
}

uint64_t wear_find_worst(const struct wear *wear, struct point *where)
{
	int worst = 0;

	for (int i = 1; i < wear->width * wear->height; i++)
		if (wear->doses[i] > wear->doses[worst])
			worst = i;
	*where = (struct point){ worst % wear->width, worst / wear->width };
	return wear->doses[worst];
}

/* Returns false, with a black map, if no dose is above @least. */
static bool draw_above(const struct wear *wear, uint64_t least, uint8_t *gray)
{
	struct point where;
	uint64_t range = wear_find_worst(wear, &where) - least;
	double scale = range ? 255.0 / (double)range : 0;

	for (size_t i = 0; i < count_pixels(wear); i++)
		gray[i] = (uint8_t)lround((double)(wear->doses[i] - least) * scale);
	return range > 0;
}

void wear_draw_map(const struct wear *wear, uint8_t *gray)
{
	draw_above(wear, 0, gray);
}

bool wear_draw_inverse(const struct wear *wear, uint8_t *gray)
{
	uint64_t least = UINT64_MAX;

	for (size_t i = 0; i < count_pixels(wear); i++)
		least = MIN(least, wear->doses[i]);

	bool is_uneven = draw_above(wear, least, gray);

	for (size_t i = 0; i < count_pixels(wear); i++)
		gray[i] = 255 - gray[i];
	return is_uneven;
}

static struct point get_unrotated_size(const struct wear *wear)
{
	return wear->rotate % 180 ? (struct point){ wear->height, wear->width }
				  : (struct point){ wear->width, wear->height };
}

/* The dose of the pixel at @x, @y of the unrotated glass. */
static uint64_t *dose_at(const struct wear *wear, int x, int y)
{
	int width = wear->width, height = wear->height;

	switch (wear->rotate) {
	case 90:
		return &wear->doses[(height - 1 - x) * width + y];
	case 180:
		return &wear->doses[(height - 1 - y) * width + (width - 1 - x)];
	case 270:
		return &wear->doses[x * width + (width - 1 - y)];
	default:
		return &wear->doses[y * width + x];
	}
}

void wear_encode(const struct wear *wear, struct buffer *body)
{
	struct point size = get_unrotated_size(wear);

	buffer_reserve(body, 16 + 8 * count_pixels(wear));
	buffer_add_u32(body, (uint32_t)size.x);
	buffer_add_u32(body, (uint32_t)size.y);
	buffer_add_u64(body, wear->recorded_ms);
	for (int y = 0; y < size.y; y++)
		for (int x = 0; x < size.x; x++)
			buffer_add_u64(body, *dose_at(wear, x, y));
}

static int decode(void *target, UNUSED uint32_t version, struct bytes body, struct error *error)
{
	struct wear *wear = target;
	struct point size = get_unrotated_size(wear);
	struct reader reader = { .rest = body };
	uint32_t width = reader_take_u32(&reader);
	uint32_t height = reader_take_u32(&reader);
	uint64_t recorded_ms = reader_take_u64(&reader);

	if (!reader.failed && (width != (uint32_t)size.x || height != (uint32_t)size.y))
		return error_set(error, EINVAL, "it is for a panel of %u x %u", width, height);
	if (reader.rest.size != 8 * count_pixels(wear))
		return error_set(error, EBADMSG, "it is damaged");
	wear->recorded_ms = recorded_ms;
	for (int y = 0; y < size.y; y++)
		for (int x = 0; x < size.x; x++)
			*dose_at(wear, x, y) = reader_take_u64(&reader);
	return 0;
}

const struct saved_format wear_format = { { 'O', 'L', 'E', 'D', 'W', 'E', 'A', 'R' },
					  .version = 1,
					  .decode = decode };

/* Requests that clear and set pixels. Large pictures go a band at a time. */
#include "daemon/draw/dither.h"
#include "daemon/server/requests.h"

enum {
	PIXELS_PER_STEP = 64 << 10,
};

int request_clear(struct client *client, const struct message *request,
		  UNUSED struct message *reply, struct error *error)
{
	struct canvas *canvas;

	return draft_draw(client->draft, client_resolve_box(client, request), DRAFT_CLEARS, &canvas,
			  error);
}

static int check_planes(const struct message *request, struct error *error)
{
	uint64_t count = (uint64_t)request->box.width * (uint64_t)request->box.height;

	if (request->pixels.size != count || (request->alpha.size && request->alpha.size != count))
		return error_set(
			error, EINVAL,
			"%d x %d pixels need a byte of gray each, and a byte of alpha each "
			"or none; there are %zu and %zu",
			request->box.width, request->box.height, request->pixels.size,
			request->alpha.size);
	return 0;
}

int request_pixels(struct client *client, const struct message *request,
		   UNUSED struct message *reply, struct error *error)
{
	struct box box = request->box;
	int row = client->progress.done;
	int rows = MIN(box.height - row, PIXELS_PER_STEP / MAX(box.width, 1));
	struct dither_source band = { .box = { box.x, box.y + row, box.width, rows } };
	struct canvas *canvas;

	if (check_planes(request, error) < 0 ||
	    draft_draw(client->draft, band.box, DRAFT_COVERS, &canvas, error) < 0)
		return error_code(error);
	if (box_is_empty(box))
		return 0;
	band.gray = request->pixels.data + (size_t)row * box.width;
	if (request->alpha.size)
		band.alpha = request->alpha.data + (size_t)row * box.width;
	if (!dither_draw(canvas, &band, (enum dither)request->dither, client_get_levels(client)))
		return error_no_memory(error);
	client->progress.done += rows;
	return client->progress.done < box.height ? REQUEST_GOES_ON : 0;
}

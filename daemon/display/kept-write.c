/* Kept layers into the bodies of a saved file. */
#include <string.h>

#include "daemon/base/clock.h"
#include "daemon/display/kept.h"
#include "protocol/constants.h"

enum {
	BYTES_PER_CALL = 1 << 20,
	BYTES_BESIDE_PIXELS = 128, /* about, for a layer's name and settings */
};

static void add_box(struct buffer *body, struct box box)
{
	buffer_add_u32(body, (uint32_t)box.x);
	buffer_add_u32(body, (uint32_t)box.y);
	buffer_add_u32(body, (uint32_t)box.width);
	buffer_add_u32(body, (uint32_t)box.height);
}

static void add_marquee(struct buffer *body, const struct marquee *marquee)
{
	buffer_add_u32(body, marquee->account->uid);
	add_box(body, marquee->box);
	buffer_add_u32(body, (uint32_t)marquee->top);
	buffer_add_u32(body, marquee->gray);
	buffer_add_u32(body, (uint32_t)marquee->speed);
	buffer_add_u32(body, KEPT_HAS_MODE | (marquee->moves_right ? KEPT_MOVES_RIGHT : 0));
	buffer_add_u32(body, marquee->mode);
	buffer_add_u32(body, (uint32_t)marquee->pause_ms);
	if (marquee->mode == SCROLL_UP) {
		buffer_add_u32(body, (uint32_t)marquee->lines.left);
		buffer_add_u32(body, (uint32_t)marquee->lines.count);
		buffer_add_u32(body, (uint32_t)marquee->lines.pitch);
	}
	buffer_add_u32(body, (uint32_t)marquee->mask.width);
	buffer_add_u32(body, (uint32_t)marquee->mask.height);
	buffer_add(body, marquee->mask.coverage, (size_t)marquee_pixels(marquee));
}

static void add_marquees(struct buffer *body, const struct layer *layer)
{
	const struct marquee *marquee;
	uint32_t count = 0;

	for (marquee = layer->marquees; marquee; marquee = marquee->next)
		count++;
	buffer_add_u32(body, count);
	for (marquee = layer->marquees; marquee; marquee = marquee->next)
		add_marquee(body, marquee);
}

static void add_plane(struct buffer *body, const uint8_t *plane, int stride, struct box box)
{
	for (int y = box.y; y < box.y + box.height; y++)
		buffer_add(body, plane + (size_t)y * stride + box.x, box.width);
}

static uint32_t get_flags(const struct layer *layer)
{
	uint32_t flags = 0;

	if (layer->settings.opaque)
		flags |= KEPT_OPAQUE;
	if (layer->settings.visible)
		flags |= KEPT_VISIBLE;
	if (layer->settings.keeps_awake)
		flags |= KEPT_KEEPS_AWAKE;
	if (layer->is_saved)
		flags |= KEPT_SAME_CANVAS;
	if (layer->is_saved && !layer->marquees_unsaved)
		flags |= KEPT_SAME_MARQUEES;
	return flags;
}

static struct box get_unsaved_box(const struct layer *layer)
{
	return layer->is_saved ? layer->unsaved_box : canvas_box(&layer->canvas);
}

/* Adds the settings and what the file lacks, and notes the layer as saved. */
static void add_layer(struct buffer *body, struct layer *layer)
{
	const struct layer_settings *settings = &layer->settings;
	struct box patch = get_unsaved_box(layer);
	uint32_t flags = get_flags(layer);

	buffer_add_string(body, layer->name, strlen(layer->name));
	buffer_add_string(body, settings->page, strlen(settings->page));
	buffer_add_u32(body, layer->owner ? layer->owner->uid : 0);
	add_box(body, settings->box);
	buffer_add_u32(body, (uint32_t)settings->z);
	buffer_add_u32(body, settings->alpha);
	buffer_add_u32(body, flags);
	buffer_add_u32(body, (uint32_t)layer_get_milliseconds_left(layer));
	buffer_add_u64(body, layer->order);
	add_box(body, patch);
	add_plane(body, layer->canvas.gray, layer->canvas.width, patch);
	add_plane(body, layer->canvas.alpha, layer->canvas.width, patch);
	if (!(flags & KEPT_SAME_MARQUEES))
		add_marquees(body, layer);

	layer->is_saved = true;
	layer->unsaved_box = (struct box){ 0 };
	layer->marquees_unsaved = false;
}

/* Layers go by their ids, so that one that is made between two calls is not missed. */
static struct layer *find_next(const struct scene *scene, uint64_t after)
{
	struct layer *layer, *next = NULL;

	TAILQ_FOREACH(layer, &scene->layers, link)
		if (layer->settings.kept && layer->id > after && (!next || layer->id < next->id))
			next = layer;
	return next;
}

static int32_t get_hold_ms(const struct scene *scene)
{
	if (scene->page_held_until == CLOCK_NEVER)
		return HOLD_FOR_EVER;

	int64_t left = (scene->page_held_until - clock_now()) / MILLISECONDS(1);

	return (int32_t)MAX(left, 0);
}

static void add_heading(struct buffer *body, const struct scene *scene)
{
	buffer_add_u64(body, (uint64_t)clock_wall());
	buffer_add_u32(body, scene->sleeps);
	buffer_add_string(body, scene->page, strlen(scene->page));
	buffer_add_u32(body, (uint32_t)get_hold_ms(scene));
}

bool kept_write_some(struct kept_writer *writer, struct scene *scene)
{
	size_t enough = buffer_size(&writer->body) + BYTES_PER_CALL;

	if (writer->last_id == 0)
		add_heading(&writer->body, scene);
	for (;;) {
		struct layer *layer = find_next(scene, writer->last_id);

		if (!layer)
			return true;
		if (buffer_size(&writer->body) > enough)
			return false;
		layer->is_saved = false;
		add_layer(&writer->body, layer);
		writer->last_id = layer->id;
	}
}

void kept_write_change(struct buffer *body, struct scene *scene)
{
	add_heading(body, scene);
	for (struct layer *layer = find_next(scene, 0); layer; layer = find_next(scene, layer->id))
		add_layer(body, layer);
}

struct kept_sizes kept_measure(const struct scene *scene)
{
	struct kept_sizes sizes = { 0 };
	const struct layer *layer;

	TAILQ_FOREACH(layer, &scene->layers, link) {
		size_t marquees = 0;

		if (!layer->settings.kept)
			continue;
		for (const struct marquee *marquee = layer->marquees; marquee;
		     marquee = marquee->next)
			marquees += (size_t)marquee_pixels(marquee);
		sizes.whole += BYTES_BESIDE_PIXELS + 2 * (size_t)layer_pixels(layer->settings.box) +
			       marquees;
		sizes.change +=
			BYTES_BESIDE_PIXELS + 2 * (size_t)layer_pixels(get_unsaved_box(layer));
		if (!(get_flags(layer) & KEPT_SAME_MARQUEES))
			sizes.change += marquees;
	}
	return sizes;
}

/* Layers into one picture. */
#include <string.h>

#include "daemon/draw/dither.h"
#include "daemon/scene/scene.h"

enum {
	BLOCK = 2 * DITHER_PERIOD /* pixels that fill a vector register */
};

static void paint_marquees(const struct layer *layer, struct point origin, struct canvas *canvas,
			   struct box clip)
{
	for (const struct marquee *marquee = layer->marquees; marquee; marquee = marquee->next)
		marquee_paint(marquee, canvas, clip, origin);
}

/*
 * The lowest layer that is seen covers all of @clip and does not fade. Its gray is premultiplied,
 * so that is already how it looks over black. Nothing reads the frame's alpha.
 */
static void paint_lowest(struct scene *scene, const struct layer *layer, struct box clip)
{
	struct point origin = scene_get_look(scene, layer).origin;
	struct canvas *frame = &scene->frame;

	for (int y = clip.y; y < clip.y + clip.height; y++) {
		size_t from = (size_t)(y - origin.y) * layer->canvas.width + (clip.x - origin.x);

		memcpy(frame->gray + (size_t)y * frame->width + clip.x, layer->canvas.gray + from,
		       clip.width);
	}
	paint_marquees(layer, origin, frame, clip);
}

static void paint_solid(const struct layer *layer, struct point origin, struct canvas *canvas,
			struct box clip)
{
	if (layer->settings.opaque)
		canvas_fill(canvas, clip, 0, 255);
	canvas_paint(canvas, clip, &layer->canvas, origin, 255);
	paint_marquees(layer, origin, canvas, clip);
}

static void paint_layer(struct scene *scene, const struct layer *layer, struct box damage)
{
	struct look look = scene_get_look(scene, layer);
	struct box clip = box_intersect(damage, look.box);

	if (box_is_empty(clip))
		return;
	if (look.alpha == 255) {
		paint_solid(layer, look.origin, &scene->frame, clip);
		return;
	}
	if (!layer->settings.opaque && !layer->marquees) {
		canvas_paint(&scene->frame, clip, &layer->canvas, look.origin, look.alpha);
		return;
	}
	/* Its parts cover each other first, and fade as one. */
	canvas_fill(&scene->spare, clip, 0, 0);
	paint_solid(layer, look.origin, &scene->spare, clip);
	canvas_paint(&scene->frame, clip, &scene->spare, (struct point){ 0 }, look.alpha);
}

/* Mixes in the picture from before the page turned. What both have stays exactly as it is. */
static void paint_fading_page(struct scene *scene, struct box clip)
{
	int share = scene->turn.fade.value;

	for (int y = clip.y; y < clip.y + clip.height; y++) {
		uint8_t *gray = scene->frame.gray + (size_t)y * scene->width;
		const uint8_t *old = scene->turn.picture + (size_t)y * scene->width;

		for (int x = clip.x; x < clip.x + clip.width; x++)
			gray[x] = (uint8_t)((old[x] * share + gray[x] * (255 - share) + 127) / 255);
	}
}

static bool hides(const struct scene *scene, const struct layer *layer, struct box box)
{
	if (!layer->settings.opaque)
		return false;

	struct look look = scene_get_look(scene, layer);

	return look.alpha == 255 && box_contains(look.box, box);
}

static struct layer *find_lowest_seen(const struct scene *scene, struct box box)
{
	struct layer *layer;

	TAILQ_FOREACH_REVERSE(layer, &scene->layers, layer_list, link)
		if (hides(scene, layer, box))
			return layer;
	return TAILQ_FIRST(&scene->layers);
}

static void threshold_row(uint8_t *restrict gray, int count, const uint8_t pattern[BLOCK])
{
	int x = 0;

	for (; x + BLOCK <= count; x += BLOCK)
		for (int i = 0; i < BLOCK; i++)
			gray[x + i] = gray[x + i] > pattern[i] ? 255 : 0;
	for (; x < count; x++)
		gray[x] = gray[x] > pattern[x % BLOCK] ? 255 : 0;
}

/*
 * Turns the grays of @box into a pattern of 0 and 255. It takes whole blocks, which is quicker and
 * does no harm: the pixels beside the box are 0 or 255 already.
 */
static void threshold(struct canvas *frame, struct box box)
{
	int left = box.x - box.x % BLOCK;
	int right = MIN(divide_up(box.x + box.width, BLOCK) * BLOCK, frame->width);

	for (int top = box.y; top < box.y + DITHER_PERIOD; top++) {
		uint8_t pattern[BLOCK];

		for (int x = 0; x < BLOCK; x++)
			pattern[x] = dither_threshold(x, top);
		for (int y = top; y < box.y + box.height; y += DITHER_PERIOD)
			threshold_row(frame->gray + (size_t)y * frame->width + left, right - left,
				      pattern);
	}
}

struct box scene_compose(struct scene *scene)
{
	struct box damage = scene->damage;

	if (box_is_empty(damage))
		return damage;
	scene->damage = (struct box){ 0 };

	struct layer *lowest = find_lowest_seen(scene, damage);

	paint_lowest(scene, lowest, damage);
	for (struct layer *layer = TAILQ_NEXT(lowest, link); layer; layer = TAILQ_NEXT(layer, link))
		paint_layer(scene, layer, damage);
	if (scene->turn.fade.value)
		paint_fading_page(scene, damage);
	if (scene->levels == 2)
		threshold(&scene->frame, damage);
	return damage;
}

#include "daemon/scene/scene.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/base/clock.h"
#include "daemon/scene/pages.h"

static bool add_main(struct scene *scene)
{
	struct layer *layer = layer_new(PROTOCOL_MAIN_LAYER, NULL);

	if (!layer)
		return false;
	layer->settings = layer_default_settings(scene->width, scene->height);
	layer->settings.kept = true;
	layer->id = ++scene->last_id;
	TAILQ_INSERT_HEAD(&scene->layers, layer, link);
	return canvas_init(&layer->canvas, scene->width, scene->height);
}

struct scene *scene_new(int width, int height, int levels, struct accounts *accounts)
{
	struct scene *scene = malloc(sizeof(*scene));

	if (!scene)
		return NULL;
	*scene = (struct scene){
		.width = width, .height = height, .levels = levels, .accounts = accounts
	};
	TAILQ_INIT(&scene->layers);
	scene->turn.picture = calloc(width, height);
	if (!scene->turn.picture || !canvas_init(&scene->frame, width, height) ||
	    !canvas_init(&scene->spare, width, height) || !add_main(scene)) {
		scene_free(scene);
		return NULL;
	}
	return scene;
}

void scene_free(struct scene *scene)
{
	struct layer *layer, *next;

	if (!scene)
		return;
	TAILQ_FOREACH_SAFE(layer, &scene->layers, link, next)
		layer_free(layer);
	canvas_release(&scene->frame);
	canvas_release(&scene->spare);
	free(scene->turn.picture);
	free(scene);
}

struct layer *scene_find(const struct scene *scene, const char *name, const void *maker)
{
	bool is_private = layer_name_is_private(name);
	struct layer *layer;

	TAILQ_FOREACH(layer, &scene->layers, link)
		if ((!is_private || layer->maker == maker) && strcmp(layer->name, name) == 0)
			return layer;
	return NULL;
}

static bool is_below(const struct layer *layer, const struct layer *other)
{
	if (layer_is_main(layer) || layer_is_main(other))
		return !layer_is_main(other);
	if (layer->settings.z != other->settings.z)
		return layer->settings.z < other->settings.z;
	if (layer->order != other->order)
		return layer->order < other->order;
	return layer->id < other->id;
}

static void insert(struct scene *scene, struct layer *layer)
{
	struct layer *below = TAILQ_LAST(&scene->layers, layer_list);

	while (!is_below(below, layer))
		below = TAILQ_PREV(below, layer_list, link);
	TAILQ_INSERT_AFTER(&scene->layers, below, layer, link);
}

void scene_add(struct scene *scene, struct layer *layer)
{
	layer->id = ++scene->last_id;
	insert(scene, layer);
	scene_damage(scene, layer, canvas_box(&layer->canvas));
}

void scene_restack(struct scene *scene, struct layer *layer)
{
	TAILQ_REMOVE(&scene->layers, layer, link);
	insert(scene, layer);
}

/* The layer with the lowest order that is @least or more; NULL if there is none. */
static struct layer *find_by_order(const struct scene *scene, uint64_t least)
{
	struct layer *layer, *found = NULL;

	TAILQ_FOREACH(layer, &scene->layers, link)
		if (layer->order >= least && (!found || layer->order < found->order))
			found = layer;
	return found;
}

bool scene_mend_orders(struct scene *scene)
{
	struct layer *layer;

	if (!find_by_order(scene, order_next(&scene->orders)))
		return false;
	for (uint64_t order = 1; (layer = find_by_order(scene, order)); order++)
		layer->order = order;
	return true;
}

void scene_remove(struct scene *scene, struct layer *layer)
{
	scene_damage(scene, layer, canvas_box(&layer->canvas));
	TAILQ_REMOVE(&scene->layers, layer, link);
	layer_free(layer);
}

void scene_remove_made_by(struct scene *scene, const void *maker)
{
	struct layer *layer, *next;

	TAILQ_FOREACH_SAFE(layer, &scene->layers, link, next) {
		if (layer->maker == maker)
			scene_remove(scene, layer);
	}
}

bool scene_shows(const struct scene *scene, const struct layer *layer)
{
	const struct layer_settings *settings = &layer->settings;

	return settings->visible && settings->alpha &&
	       (!settings->page[0] || strcmp(settings->page, scene->page) == 0);
}

bool scene_keeps_awake(const struct scene *scene)
{
	const struct layer *layer;

	TAILQ_FOREACH(layer, &scene->layers, link)
		if (layer->settings.keeps_awake && scene_shows(scene, layer))
			return true;
	return false;
}

/* Where the layer's page is. Empty if that is out of view, or if the layer is hidden. */
static struct box locate_page(const struct scene *scene, const struct layer *layer)
{
	const char *page = layer->settings.page;
	int slide = scene->turn.slide.value;

	if (!layer->settings.visible)
		return (struct box){ 0 };
	if (!page[0])
		return scene_box(scene);
	if (strcmp(page, scene->page) == 0)
		return box_moved(scene_box(scene), slide, 0);
	for (size_t i = 0; slide && i < ARRAY_SIZE(scene->turn.leaving); i++)
		if (strcmp(page, scene->turn.leaving[i].name) == 0)
			return box_moved(scene_box(scene), slide + scene->turn.leaving[i].offset,
					 0);
	return (struct box){ 0 };
}

struct look scene_get_look(const struct scene *scene, const struct layer *layer)
{
	struct box page = locate_page(scene, layer);
	struct box box =
		box_moved(layer->settings.box, page.x + layer->lag.x.value, layer->lag.y.value);
	struct look look = { .origin = { box.x, box.y },
			     .alpha = (uint8_t)(layer->settings.alpha + layer->lag.alpha.value) };

	if (look.alpha)
		look.box = box_intersect(box, box_intersect(page, scene_box(scene)));
	return look;
}

bool scene_sees_motion(const struct scene *scene, const struct layer *layer)
{
	int x = layer->lag.x.value, y = layer->lag.y.value, alpha = layer->lag.alpha.value;
	struct box way = box_union(layer->settings.box, box_moved(layer->settings.box, x, y));

	return (alpha || (layer->settings.alpha && (x || y))) &&
	       !box_is_empty(locate_page(scene, layer)) && box_overlaps(way, scene_box(scene));
}

/* The part of the panel on which @box of the layer is drawn. */
static struct box project(const struct scene *scene, const struct layer *layer, struct box box)
{
	struct look look = scene_get_look(scene, layer);

	return box_intersect(box_moved(box, look.origin.x, look.origin.y), look.box);
}

bool scene_covers(const struct scene *scene, const struct layer *cover, const struct layer *layer)
{
	bool is_solid = cover->settings.opaque && cover->settings.alpha == 255;
	struct box seen = box_intersect(layer->settings.box, scene_box(scene));

	return is_solid && scene_shows(scene, cover) && is_below(layer, cover) &&
	       (!scene_shows(scene, layer) || box_contains(cover->settings.box, seen));
}

void scene_damage(struct scene *scene, const struct layer *layer, struct box box)
{
	scene->damage = box_union(scene->damage, project(scene, layer, box));
	scene->unsaved |= layer->settings.kept;
}

int64_t scene_expire(struct scene *scene, int64_t now)
{
	int64_t due = CLOCK_NEVER;
	struct layer *layer, *next;

	TAILQ_FOREACH_SAFE(layer, &scene->layers, link, next) {
		if (layer->expires <= now)
			scene_remove(scene, layer);
		else
			due = MIN(due, layer->expires);
	}

	int64_t page_due = pages_leave_empty(scene, now);

	return MIN(due, page_due);
}

static int64_t move_page(struct scene *scene, struct movement *motion, int64_t time)
{
	int before = motion->value;
	int64_t due = motion_advance(motion, time);

	if (motion->value != before)
		scene->damage = scene_box(scene);
	return due;
}

static int64_t move_layer(struct scene *scene, struct layer *layer, int64_t time)
{
	if (!layer->lag.x.value && !layer->lag.y.value && !layer->lag.alpha.value)
		return CLOCK_NEVER;

	struct look before = scene_get_look(scene, layer);
	int64_t due = layer_advance(layer, time);
	struct look after = scene_get_look(scene, layer);

	if (after.origin.x != before.origin.x || after.origin.y != before.origin.y ||
	    after.alpha != before.alpha)
		scene->damage = box_union(scene->damage, box_union(before.box, after.box));
	return scene_sees_motion(scene, layer) ? due : CLOCK_NEVER;
}

static int64_t move_marquees(struct scene *scene, struct layer *layer, int64_t time)
{
	int64_t due = CLOCK_NEVER;

	for (struct marquee *marquee = layer->marquees; marquee; marquee = marquee->next) {
		struct box seen = project(scene, layer, marquee->box);
		int offset = marquee->offset;

		if (box_is_empty(seen))
			continue;

		int64_t moves = marquee_advance(marquee, time);

		due = MIN(due, moves);
		if (marquee->offset != offset)
			scene->damage = box_union(scene->damage, seen);
	}
	return due;
}

int64_t scene_move(struct scene *scene, int64_t time)
{
	int64_t slide_due = move_page(scene, &scene->turn.slide, time);
	int64_t fade_due = move_page(scene, &scene->turn.fade, time);
	int64_t due = MIN(slide_due, fade_due);
	struct layer *layer;

	TAILQ_FOREACH(layer, &scene->layers, link) {
		int64_t layer_due = move_layer(scene, layer, time);
		int64_t marquee_due = move_marquees(scene, layer, time);

		due = MIN(due, MIN(layer_due, marquee_due));
	}
	return due;
}

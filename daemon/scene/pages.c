#include "daemon/scene/pages.h"

#include <string.h>

#include "daemon/base/clock.h"

/* NULL if the layer is on all pages, or hidden. */
static const char *get_page(const struct layer *layer)
{
	return layer->settings.page[0] && layer->settings.visible ? layer->settings.page : NULL;
}

bool pages_include(const struct scene *scene, const char *name)
{
	const struct layer *layer;

	TAILQ_FOREACH(layer, &scene->layers, link)
		if (get_page(layer) && strcmp(get_page(layer), name) == 0)
			return true;
	return false;
}

/* Whether @page comes before @other when going by @step. */
static bool precedes(const char *page, const char *other, int step)
{
	return step > 0 ? strcmp(page, other) < 0 : strcmp(page, other) > 0;
}

const char *pages_find_neighbour(const struct scene *scene, const char *name, int step)
{
	const char *nearest_ahead = NULL, *farthest_behind = NULL;
	const struct layer *layer;

	TAILQ_FOREACH(layer, &scene->layers, link) {
		const char *page = get_page(layer);

		if (!page || strcmp(page, name) == 0)
			continue;

		const char **best = precedes(name, page, step) ? &nearest_ahead : &farthest_behind;

		if (!*best || precedes(page, *best, step))
			*best = page;
	}
	return nearest_ahead ? nearest_ahead : farthest_behind;
}

/* Sets off the configured transition from the page on show. Takes over from one under way. */
static void start_transition(struct scene *scene, int step)
{
	struct page_turn *turn = &scene->turn;
	int milliseconds = scene->page_transition.milliseconds;
	int64_t now = clock_now();

	if (scene->page_transition.effect == PAGE_FADE) {
		memcpy(turn->picture, scene->frame.gray, (size_t)scene->width * scene->height);
		turn->fade = motion_to_zero(255, milliseconds, now);
	} else if (scene->page_transition.effect == PAGE_SLIDE) {
		motion_advance(&turn->slide, now);

		/* Only two pages are in view at once. */
		int from =
			clamp(turn->slide.value + step * scene->width, -scene->width, scene->width);

		memcpy(turn->leaving, scene->page, sizeof(turn->leaving));
		turn->slide = motion_to_zero(from, milliseconds, now);
	}
}

static void turn_to(struct scene *scene, const char *name, int step)
{
	if (strcmp(name, scene->page) != 0) {
		/* A page that has lost its layers is gone at once. */
		if (pages_include(scene, scene->page))
			start_transition(scene, step);
		else
			scene->turn.slide = (struct movement){ 0 };
		memcpy(scene->page, name, strlen(name) + 1);
		scene->damage = scene_box(scene);
	}
	scene->page_held_until = 0;
	scene->page_awaited_until = 0;
	pages_restart_turn(scene);
}

void pages_turn(struct scene *scene, const char *name, int step)
{
	turn_to(scene, name, step);
	scene->unsaved = true;
}

/* Neighbours go by the round of pages, and others by their names. */
static int find_side(const struct scene *scene, const char *name)
{
	for (int step = 1; step >= -1; step -= 2) {
		const char *neighbour = pages_find_neighbour(scene, scene->page, step);

		if (neighbour && strcmp(neighbour, name) == 0)
			return step;
	}
	return precedes(scene->page, name, 1) ? 1 : -1;
}

void pages_show(struct scene *scene, const char *name)
{
	pages_turn(scene, name, find_side(scene, name));
}

void pages_hold(struct scene *scene, int64_t until)
{
	scene->page_held_until = until;
	scene->unsaved = true;
	pages_restart_turn(scene);
}

void pages_resume(struct scene *scene, const char *name, int64_t held_until)
{
	turn_to(scene, name, 1);
	scene->turn.slide = (struct movement){ 0 };
	scene->turn.fade = (struct movement){ 0 };
	scene->page_held_until = held_until;
	if (name[0])
		scene->page_awaited_until = clock_now() + MILLISECONDS(PAGE_RETURN_MS);
}

void pages_restart_turn(struct scene *scene)
{
	scene->page_due = 0;
}

int64_t pages_leave_empty(struct scene *scene, int64_t now)
{
	if (pages_include(scene, scene->page)) {
		scene->page_awaited_until = 0;
		return CLOCK_NEVER;
	}
	if (now < scene->page_awaited_until)
		return scene->page_awaited_until;

	const char *next = pages_find_neighbour(scene, scene->page, 1);

	if (next || scene->page[0])
		pages_show(scene, next ? next : "");
	return CLOCK_NEVER;
}

int64_t pages_advance(struct scene *scene, int64_t now)
{
	const char *next = pages_find_neighbour(scene, scene->page, 1);

	if (!next || !scene->page_ms) {
		pages_restart_turn(scene);
		return CLOCK_NEVER;
	}
	/* Not pages_show(), which would have the file written at every turn. */
	if (scene->page_due && scene->page_due <= now)
		turn_to(scene, next, 1);
	if (scene->page_held_until > now)
		scene->page_due = scene->page_held_until;
	else if (!scene->page_due)
		scene->page_due = now + MILLISECONDS(scene->page_ms);
	return scene->page_due;
}

#include "daemon/scene/pages.h"

#include <stdlib.h>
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

/* Fills in the one or two pages in view, with offsets from the panel's left. Returns how many. */
static int find_pages_in_view(const struct scene *scene, struct leaving_page *in_view)
{
	const struct page_turn *turn = &scene->turn;
	struct leaving_page pages[] = { { .offset = 0 }, turn->leaving[0], turn->leaving[1] };
	int count = 0;

	memcpy(pages[0].name, scene->page, sizeof(pages[0].name));
	for (size_t i = 0; i < ARRAY_SIZE(pages); i++) {
		pages[i].offset += turn->slide.value;
		if (pages[i].name[0] && abs(pages[i].offset) < scene->width)
			in_view[count++] = pages[i];
	}
	return count;
}

/* The page @name comes from where it is in view, or else from beside the pages that are. */
static void start_slide(struct scene *scene, const char *name, int step, int64_t now)
{
	struct page_turn *turn = &scene->turn;
	struct leaving_page in_view[ARRAY_SIZE(turn->leaving) + 1] = { 0 };

	motion_advance(&turn->slide, now);

	int count = find_pages_in_view(scene, in_view);
	int first = in_view[0].offset, second = in_view[1].offset;
	int from = step > 0 ? MAX(first, second) + scene->width : MIN(first, second) - scene->width;

	for (int i = 0; i < count; i++) {
		if (strcmp(in_view[i].name, name) == 0) {
			from = in_view[i].offset;
			in_view[i].name[0] = '\0'; /* it is not leaving */
		}
	}
	for (size_t i = 0; i < ARRAY_SIZE(turn->leaving); i++) {
		turn->leaving[i] = in_view[i];
		turn->leaving[i].offset -= from;
	}
	turn->slide = motion_to_zero(from, scene->page_transition.milliseconds, now);
}

/* Sets off the configured transition from the page on show. Takes over from one under way. */
static void start_transition(struct scene *scene, const char *name, int step)
{
	struct page_turn *turn = &scene->turn;
	int milliseconds = scene->page_transition.milliseconds;
	int64_t now = clock_now();

	if (scene->page_transition.effect == PAGE_FADE) {
		memcpy(turn->picture, scene->frame.gray, (size_t)scene->width * scene->height);
		turn->fade = motion_to_zero(255, milliseconds, now);
	} else if (scene->page_transition.effect == PAGE_SLIDE) {
		start_slide(scene, name, step, now);
	}
}

static void turn_to(struct scene *scene, const char *name, int step)
{
	if (strcmp(name, scene->page) != 0) {
		/* A page that has lost its layers is gone at once. */
		if (pages_include(scene, scene->page))
			start_transition(scene, name, step);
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

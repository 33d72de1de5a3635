#include "daemon/scene/layer.h"

#include <stdio.h>
#include <stdlib.h>

#include "daemon/base/clock.h"

struct layer_settings layer_default_settings(int width, int height)
{
	return (struct layer_settings){ .box = { 0, 0, width, height },
					.alpha = 255,
					.visible = true };
}

struct layer *layer_new(const char *name, struct account *owner)
{
	struct layer *layer = calloc(1, sizeof(*layer));

	if (!layer)
		return NULL;
	snprintf(layer->name, sizeof(layer->name), "%s", name);
	layer->owner = owner;
	layer->expires = CLOCK_NEVER;
	if (owner)
		owner->layers++;
	return layer;
}

void layer_free(struct layer *layer)
{
	if (!layer)
		return;
	while (layer->marquees)
		layer_drop_marquee(&layer->marquees);
	layer_set_canvas(layer, &(struct canvas){ 0 });
	if (layer->owner)
		layer->owner->layers--;
	free(layer);
}

bool layer_aim(struct layer *layer, const struct layer_settings *next, int milliseconds,
	       int64_t now)
{
	int left = layer->settings.box.x - next->box.x, up = layer->settings.box.y - next->box.y;
	int fainter = layer->settings.alpha - next->alpha;

	if (!left && !up && !fainter)
		return false;
	layer_advance(layer, now);
	if (left || up) {
		layer->lag.x = motion_to_zero(layer->lag.x.value + left, milliseconds, now);
		layer->lag.y = motion_to_zero(layer->lag.y.value + up, milliseconds, now);
	}
	if (fainter)
		layer->lag.alpha =
			motion_to_zero(layer->lag.alpha.value + fainter, milliseconds, now);
	return true;
}

int64_t layer_advance(struct layer *layer, int64_t now)
{
	int64_t x_due = motion_advance(&layer->lag.x, now);
	int64_t y_due = motion_advance(&layer->lag.y, now);
	int64_t alpha_due = motion_advance(&layer->lag.alpha, now);

	return MIN(MIN(x_due, y_due), alpha_due);
}

int32_t layer_get_milliseconds_left(const struct layer *layer)
{
	if (layer->expires == CLOCK_NEVER)
		return 0;

	int64_t left = (layer->expires - clock_now()) / MILLISECONDS(1);

	return (int32_t)MIN(MAX(left, 1), INT32_MAX);
}

void layer_set_canvas(struct layer *layer, struct canvas *canvas)
{
	if (layer->owner)
		layer->owner->pixels +=
			layer_pixels(canvas_box(canvas)) - layer_pixels(canvas_box(&layer->canvas));
	canvas_release(&layer->canvas);
	layer->canvas = *canvas;
	layer->is_saved = false;
	*canvas = (struct canvas){ 0 };
}

struct canvas layer_take_canvas(struct layer *layer)
{
	struct canvas canvas = layer->canvas;

	if (layer->owner)
		layer->owner->pixels -= layer_pixels(canvas_box(&canvas));
	layer->canvas = (struct canvas){ 0 };
	return canvas;
}

void layer_add_marquee(struct layer *layer, struct marquee *marquee)
{
	marquee->account->pixels += marquee_pixels(marquee);
	marquee->next = layer->marquees;
	layer->marquees = marquee;
}

void layer_drop_marquee(struct marquee **link)
{
	struct marquee *marquee = *link;

	*link = marquee->next;
	marquee->account->pixels -= marquee_pixels(marquee);
	free(marquee);
}

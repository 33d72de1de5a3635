/* Applying a frame. All that can fail is done before the first change to the scene. */
#include <stdlib.h>
#include <string.h>

#include "daemon/base/clock.h"
#include "daemon/scene/edit.h"

static int count_marquees_after(const struct edit *edit, const struct layer *base)
{
	int count = 0;

	for (const struct marquee *old = base ? base->marquees : NULL; old; old = old->next)
		if (!edit_ends_marquee(edit, old))
			count++;
	for (const struct marquee *added = edit->marquees; added; added = added->next)
		count++;
	return count;
}

/* The layer that @edit builds on: NULL if there is none, or if the edit removes it first. */
static struct layer *get_base(const struct edit *edit)
{
	return edit->removes ? NULL : edit->layer;
}

static int check_edit(struct draft *draft, struct edit *edit, struct error *error)
{
	edit->layer = scene_find(draft->scene, edit->name, draft);
	if (edit->must_exist && !edit->layer)
		return error_set(error, ENOENT, "there is no layer \"%s\"; see \"oledctl layers\"",
				 edit->name);
	if (count_marquees_after(edit, get_base(edit)) > LIMIT_LAYER_MARQUEES)
		return edit_refuse_marquees(error);
	return draft_check_access(draft, edit->name, error);
}

/* Charges the accounts as if @edit had been applied; a @sign of -1 takes that back. */
static void charge_edit(struct draft *draft, const struct edit *edit, int sign)
{
	struct layer *old = edit->layer, *base = get_base(edit);
	struct account *owner = base ? base->owner : draft->account;

	if (old && old->owner) {
		old->owner->layers -= sign;
		old->owner->pixels -= sign * layer_pixels(old->settings.box);
	}
	for (const struct marquee *gone = old ? old->marquees : NULL; gone; gone = gone->next)
		if (!base || edit_ends_marquee(edit, gone))
			gone->account->pixels -= sign * marquee_pixels(gone);

	if (owner && (base || edit->makes)) {
		owner->layers += sign;
		owner->pixels += sign * layer_pixels(edit_get_settings(edit, base).box);
	}
	for (const struct marquee *added = edit->marquees; added; added = added->next)
		added->account->pixels += sign * marquee_pixels(added);
}

/* Fails if the frame would take any user past a quota. The accounts end as they began. */
static int check_accounts(struct draft *draft, struct error *error)
{
	const struct edit *edit;

	for (edit = draft->edits; edit; edit = edit->next)
		charge_edit(draft, edit, 1);

	int result = account_check(draft->account, error);

	/* Root may have enlarged someone else's layer. */
	for (edit = draft->edits; edit && result == 0; edit = edit->next)
		if (edit->changed & DRAFT_BOX && get_base(edit))
			result = account_check(edit->layer->owner, error);
	for (edit = draft->edits; edit; edit = edit->next)
		charge_edit(draft, edit, -1);
	return result;
}

static bool has_size(const struct canvas *canvas, struct box box)
{
	return canvas->width == box.width && canvas->height == box.height;
}

/* Sets edit->new_layer and edit->resized where the edit needs them. */
static int allocate(struct draft *draft, struct edit *edit, struct error *error)
{
	struct layer *base = get_base(edit);
	struct box box = edit_get_settings(edit, base).box;

	if (!edit->makes)
		return 0;
	if (base && has_size(&base->canvas, box))
		return 0;
	if (!base) {
		edit->new_layer = layer_new(edit->name, draft->account);
		if (!edit->new_layer)
			return error_no_memory(error);
		/* A new layer takes the overlay's pixels if they fit. */
		if (has_size(&edit->overlay.canvas, box))
			return 0;
	}
	return canvas_init(&edit->resized, box.width, box.height) ? 0 : error_no_memory(error);
}

static struct layer *make_layer(struct draft *draft, struct edit *edit, int64_t now)
{
	struct layer *layer = edit->new_layer;

	edit->new_layer = NULL;
	layer->settings = edit_get_settings(edit, NULL);
	/* It has no place to come from, so it fades in. */
	layer->lag.alpha = motion_to_zero(-layer->settings.alpha, edit->transition_ms, now);
	layer->maker = layer->settings.kept ? NULL : draft;
	if (edit->resized.gray) {
		layer_set_canvas(layer, &edit->resized);
	} else {
		draft->account->draft_pixels -= layer_pixels(layer->settings.box);
		layer_set_canvas(layer, &edit->overlay.canvas);
		edit_release_overlay(draft, edit);
	}
	layer->order = order_reclaim(&draft->scene->orders, edit->order);
	scene_add(draft->scene, layer);
	draft->scene->has_new_target |= scene_sees_motion(draft->scene, layer);
	return layer;
}

static void change_settings(struct draft *draft, struct edit *edit, struct layer *layer,
			    int64_t now)
{
	struct layer_settings next = edit_get_settings(edit, layer);

	scene_damage(draft->scene, layer, canvas_box(&layer->canvas));

	bool has_new_target = layer_aim(layer, &next, edit->transition_ms, now);

	layer->settings = next;
	draft->scene->has_new_target |= has_new_target && scene_sees_motion(draft->scene, layer);
	if (layer->settings.kept)
		layer->maker = NULL;
	else if (!layer->maker)
		layer->maker = draft;
	if (!layer->settings.kept)
		layer->is_saved = false;
	if (edit->resized.gray) {
		canvas_paint(&edit->resized, canvas_box(&edit->resized), &layer->canvas,
			     (struct point){ 0 }, 255);
		layer_set_canvas(layer, &edit->resized);
	}
	if (edit->changed & DRAFT_Z)
		scene_restack(draft->scene, layer);
	scene_damage(draft->scene, layer, canvas_box(&layer->canvas));
}

/* After a change to @box of the layer's canvas. */
static void note_pixels(struct draft *draft, struct layer *layer, struct box box)
{
	scene_damage(draft->scene, layer, box);
	layer->unsaved_box =
		box_union(layer->unsaved_box, box_intersect(box, canvas_box(&layer->canvas)));
}

/* If the frame draws the same text again, that takes over the motion. Otherwise it stands still. */
static void end_marquee(const struct marquee *old, struct edit *edit, struct layer *layer)
{
	for (struct marquee *added = edit->marquees; added; added = added->next) {
		if (marquee_equal(old, added)) {
			added->start = old->start;
			added->offset = old->offset;
			return;
		}
	}
	marquee_paint(old, &layer->canvas, old->box, (struct point){ 0 });
}

static void replace_marquees(struct draft *draft, struct edit *edit, struct layer *layer,
			     int64_t now)
{
	for (struct marquee *added = edit->marquees; added; added = added->next) {
		added->id = ++draft->scene->last_id;
		added->start = now;
		scene_damage(draft->scene, layer, added->box);
		layer->marquees_unsaved = true;
	}
	for (struct marquee **link = &layer->marquees; *link;) {
		if (edit_ends_marquee(edit, *link)) {
			end_marquee(*link, edit, layer);
			note_pixels(draft, layer, (*link)->box);
			layer->marquees_unsaved = true;
			layer_drop_marquee(link);
		} else {
			link = &(*link)->next;
		}
	}
	while (edit->marquees)
		layer_add_marquee(layer, edit_take_marquee(draft, &edit->marquees));
}

static void start_expiry(struct layer *layer, int milliseconds, int64_t now)
{
	layer->lifetime_ms = milliseconds;
	layer->expires = milliseconds ? now + MILLISECONDS(milliseconds) : CLOCK_NEVER;
}

static void apply(struct draft *draft, struct edit *edit, int64_t now)
{
	struct layer *layer = get_base(edit);

	if (edit->removes && edit->layer)
		scene_remove(draft->scene, edit->layer);
	if (!edit->makes)
		return;
	if (!layer) {
		layer = make_layer(draft, edit, now);
		start_expiry(layer, edit->default_expiry_ms, now);
	} else if (edit->changed) {
		change_settings(draft, edit, layer, now);
	}
	if (edit->changed & DRAFT_EXPIRY)
		start_expiry(layer, edit->expiry_ms, now);
	replace_marquees(draft, edit, layer, now);
	note_pixels(draft, layer, overlay_apply(&edit->overlay, &layer->canvas));
}

static int prepare(struct draft *draft, struct error *error)
{
	struct edit *edit;

	for (edit = draft->edits; edit; edit = edit->next)
		if (check_edit(draft, edit, error) < 0)
			return error_code(error);
	if (check_accounts(draft, error) < 0)
		return error_code(error);
	for (edit = draft->edits; edit; edit = edit->next)
		if (allocate(draft, edit, error) < 0)
			return error_code(error);
	return 0;
}

static bool matches_defaults(const struct layer *layer, const struct edit *edit)
{
	const struct layer_settings *actual = &layer->settings, *defaults = &edit->defaults;

	return edit->has_defaults && box_equal(actual->box, defaults->box) &&
	       actual->z == defaults->z && actual->alpha == defaults->alpha &&
	       actual->opaque == defaults->opaque && actual->visible == defaults->visible &&
	       strcmp(actual->page, defaults->page) == 0 &&
	       layer->lifetime_ms == edit->default_expiry_ms;
}

/* Whether an edit that has been applied has left its layer other than the client expects. */
static bool needs_report(const struct edit *edit, const struct layer *layer)
{
	if (!layer)
		return edit->removes;

	bool is_new = !get_base(edit);

	return !layer_is_main(layer) && (is_new || !matches_defaults(layer, edit));
}

static void report_layers(const struct draft *draft)
{
	for (const struct edit *edit = draft->edits; edit; edit = edit->next) {
		const struct layer *layer = scene_find(draft->scene, edit->name, draft);

		if (needs_report(edit, layer))
			draft->report(draft->report_context, edit->name, layer);
	}

	const struct layer *untouched = draft->current ? NULL : draft_find_selected(draft);

	if (untouched && !layer_is_main(untouched))
		draft->report(draft->report_context, untouched->name, untouched);
}

int draft_commit(struct draft *draft, int64_t now, struct error *error)
{
	int result = prepare(draft, error);

	for (struct edit *edit = draft->edits; edit; edit = edit->next) {
		if (result == 0)
			apply(draft, edit, now);
		layer_free(edit->new_layer);
		edit->new_layer = NULL;
		canvas_release(&edit->resized);
	}
	if (result == 0 && draft->report)
		report_layers(draft);
	draft_discard(draft);
	return result;
}

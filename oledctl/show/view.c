#include "oledctl/show/view.h"

#include <stdlib.h>

#include "oledctl/cli/loop.h"
#include "oledctl/show/layout.h"
#include "oledctl/show/meter.h"

#define NOTICE_LAYER ".notice"

/* A drawing's part of the layer. */
struct patch {
	struct box shown;  /* as of the last good frame; empty if it is not there */
	struct box wanted; /* in this frame */
	bool is_dirty, erases;
	unsigned int last_step;
};

struct view {
	struct call *show;
	struct stage stage;
	struct item *items;
	struct patch *patches;
	int count;
	bool is_fresh;		   /* nothing is known of what the layers hold */
	const struct item *notice; /* that is on the glass */
	int64_t due_ms;

	struct call batch;
	struct cli_value layer;
};

static void track_history(struct view *view, const struct line *line)
{
	const struct place *place = meter_find_plotted(line);
	int span_ms = call_get_number(&line->call, &screen_option_history, 0);
	struct error error;

	if (!place || history_track(view->stage.history, place->value, span_ms) == 0)
		return;
	error_format(&error, ENOSPC, "this has no history, since the limit is %d of them",
		     HISTORY_TRACK_LIMIT);
	drawing_warn(&view->stage, line, &view->items[line->index].drawing.has_warned, &error);
}

struct view *view_new(struct call *show, const struct screen_tree *screen, struct history *history,
		      bool is_once)
{
	struct view *view = calloc(1, sizeof(*view));

	if (!view)
		return NULL;
	view->items = calloc((size_t)screen->count + 1, sizeof(*view->items));
	view->patches = calloc((size_t)screen->count + 1, sizeof(*view->patches));
	if (!view->items || !view->patches) {
		view_free(view);
		return NULL;
	}
	view->show = show;
	view->count = screen->count;
	view->layer.parameter = &option_layer;
	view->batch = (struct call){ .client = show->client,
				     .oled = show->oled,
				     .options = &view->layer };
	view->stage = (struct stage){
		.screen = screen, .batch = &view->batch, .history = history, .is_once = is_once
	};
	for (int i = 0; i < screen->count; i++) {
		view->items[i].drawing.line = screen->lines[i];
		track_history(view, screen->lines[i]);
	}
	view_reset(view);
	return view;
}

void view_free(struct view *view)
{
	if (!view)
		return;
	for (int i = 0; i < view->count; i++)
		oled_peaks_free(view->items[i].drawing.peaks);
	free(view->items);
	free(view->patches);
	free(view);
}

void view_reset(struct view *view)
{
	view->is_fresh = true;
	view->due_ms = NEVER;
	for (int i = 0; i < view->count; i++) {
		view->items[i].need_across = view->items[i].room = 0;
		view->items[i].drawing.fallback = FALLBACK_NONE;
	}
}

/* The layer of the drawings that follow. With NULL, each chooses its usual one. */
static void name_layer(struct view *view, const char *layer)
{
	view->layer.text = layer;
	view->batch.option_count = layer != NULL;
}

/* Has the drawing at @index drawn again, and with it those that this would damage. */
static void soil(struct view *view, int index)
{
	struct patch *patch = &view->patches[index];
	const struct drawing *drawing = &view->items[index].drawing;

	patch->is_dirty = true;
	patch->erases = !box_equal(patch->shown, patch->wanted) || drawing->fallback ||
			!drawing_clears_its_area(drawing->line);
	for (int i = patch->erases ? 0 : index + 1; i < view->count; i++) {
		const struct patch *other = &view->patches[i];

		if (!other->is_dirty && (box_overlaps(other->wanted, patch->wanted) ||
					 box_overlaps(other->wanted, patch->shown)))
			soil(view, i);
	}
}

static bool is_due(const struct view *view, int index)
{
	const struct item *item = &view->items[index];

	return item->is_wanted &&
	       (view->is_fresh || item->has_changed || box_is_empty(view->patches[index].shown) ||
		item->drawing.due_ms <= view->stage.now_ms);
}

static void find_damage(struct view *view)
{
	for (int i = 0; i < view->count; i++) {
		struct patch *patch = &view->patches[i];

		patch->is_dirty = false;
		patch->last_step = 0;
		patch->wanted = view->items[i].is_wanted ? patch->shown : (struct box){ 0 };
		if (is_due(view, i))
			patch->wanted = drawing_find_area(&view->items[i].drawing, &view->stage);
	}
	for (int i = 0; i < view->count; i++) {
		const struct patch *patch = &view->patches[i];

		if (!patch->is_dirty &&
		    (is_due(view, i) || !box_equal(patch->shown, patch->wanted)))
			soil(view, i);
	}
}

static void clear(struct view *view, struct box box)
{
	struct box part = box_intersect(box, view->stage.whole);

	if (!box_is_empty(part))
		oled_clear(view->show->oled,
			   &(struct oled_box){ part.x, part.y, part.width, part.height });
}

static void erase_damage(struct view *view)
{
	if (view->is_fresh) {
		clear(view, view->stage.whole);
		return;
	}
	for (int i = 0; i < view->count; i++) {
		const struct patch *patch = &view->patches[i];

		if (!patch->is_dirty || !patch->erases)
			continue;
		clear(view, patch->shown);
		if (!box_equal(patch->shown, patch->wanted))
			clear(view, patch->wanted);
	}
}

static struct item *find_notice(const struct view *view)
{
	for (int i = view->count - 1; i >= 0; i--)
		if (view->items[i].is_active && view->items[i].drawing.line->kind == LINE_NOTICE)
			return &view->items[i];
	return NULL;
}

/* Sets *@culprit if it fails. */
static int paint(struct view *view, struct item *item, struct item **culprit, struct error *error)
{
	int result = drawing_paint(&item->drawing, &view->stage, error);

	view->patches[item - view->items].last_step = oled_get_step_count(view->show->oled);
	if (result < 0)
		*culprit = item;
	return result;
}

static int paint_notice(struct view *view, struct item **culprit, struct error *error)
{
	struct oled *oled = view->show->oled;
	struct item *notice = find_notice(view);

	if (!view->is_fresh && notice == view->notice && !(notice && notice->has_changed))
		return 0;
	name_layer(view, view->stage.is_once ? NULL : NOTICE_LAYER);
	if (!view->stage.is_once) {
		/* The setting makes sure that there is a layer to remove. */
		oled_select_layer(oled, NOTICE_LAYER);
		oled_layer_set_visible(oled, true);
		oled_layer_remove(oled);
	}
	return notice ? paint(view, notice, culprit, error) : 0;
}

/* The line whose step the daemon refused, or NULL. */
static struct item *find_refused(struct view *view)
{
	unsigned int step = oled_get_failed_step(view->show->oled);
	struct item *notice = find_notice(view);

	for (int i = 0; step && i < view->count; i++)
		if (view->patches[i].is_dirty && view->items[i].is_wanted &&
		    view->patches[i].last_step >= step)
			return &view->items[i];
	return step ? notice : NULL;
}

static int try_frame(struct view *view, const char *layer, const struct screen_area *area,
		     struct item **culprit, struct error *error)
{
	struct call *show = view->show;
	int result = call_use_layer(show, call_get_layer(show) ? NULL : layer);

	if (result < 0)
		return result;
	name_layer(view, layer);
	view->due_ms = layout_run(&view->stage, view->items, area);
	find_damage(view);
	erase_damage(view);
	for (int i = 0; result >= 0 && i < view->count; i++)
		if (view->patches[i].is_dirty && view->items[i].is_wanted)
			result = paint(view, &view->items[i], culprit, error);
	if (result >= 0)
		result = paint_notice(view, culprit, error);
	oled_select_layer(show->oled, layer);

	/* A drawing that waits for an answer may have been told of an earlier one's failure. */
	int verdict = oled_check(show->oled);

	if (verdict < 0 && (result >= 0 || call_lost_daemon(verdict) || find_refused(view))) {
		*culprit = call_lost_daemon(verdict) ? NULL : find_refused(view);
		return error_set(error, -verdict, "%s", oled_error(show->oled));
	}
	return result;
}

static void note_frame(struct view *view)
{
	view->is_fresh = false;
	view->notice = find_notice(view);
	for (int i = 0; i < view->count; i++) {
		struct item *item = &view->items[i];

		view->patches[i].shown = view->patches[i].wanted;
		item->has_changed = false;
		if (item->is_wanted)
			view->due_ms = MIN(view->due_ms, item->drawing.due_ms);
	}
}

int view_draw(struct view *view, const char *layer, const struct screen_area *area)
{
	view->stage.whole = area->whole;
	view->stage.now_ms = loop_now();
	for (;;) {
		struct item *culprit = NULL;
		struct error error = { 0 };
		int result = try_frame(view, layer, area, &culprit, &error);

		if (result >= 0)
			break;
		if (!culprit || culprit->drawing.fallback == FALLBACK_NOTHING)
			return result;
		drawing_fall_back(&culprit->drawing, &view->stage, &error);
		culprit->has_changed = true;
		culprit->need_across = 0;
		oled_discard(view->show->oled);
	}
	note_frame(view);
	return 0;
}

int64_t view_get_deadline(const struct view *view)
{
	return view->due_ms;
}

const char *view_find_command(const struct view *view, enum oled_key key, bool is_hold)
{
	for (int i = view->count - 1; i >= 0; i--) {
		const struct line *line = view->items[i].drawing.line;

		if (view->items[i].is_active && line->kind == LINE_KEY && line->key == key &&
		    line->is_hold == is_hold)
			return line->rest;
	}
	return is_hold ? view_find_command(view, key, false) : NULL;
}

bool view_has_mistake(const struct view *view)
{
	return view->stage.has_mistake;
}

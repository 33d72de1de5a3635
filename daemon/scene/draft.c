/* Collecting the steps of a frame. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/scene/edit.h"

enum {
	/* Enough to replace every layer that a user may have, and draw on main. */
	MAX_EDITS = 2 * LIMIT_USER_LAYERS + 1,
	MAX_SPARE_PIXELS = 64 << 10,
};

struct draft *draft_new(struct scene *scene, struct account *account)
{
	struct draft *draft = malloc(sizeof(*draft));

	if (draft)
		*draft = (struct draft){ .scene = scene,
					 .account = account,
					 .selected = PROTOCOL_MAIN_LAYER };
	return draft;
}

static int64_t overlay_pixels(const struct edit *edit)
{
	return layer_pixels(canvas_box(&edit->overlay.canvas));
}

void edit_release_overlay(struct draft *draft, struct edit *edit)
{
	draft->account->draft_pixels -= overlay_pixels(edit);
	overlay_release(&edit->overlay);
}

struct marquee *edit_take_marquee(struct draft *draft, struct marquee **link)
{
	struct marquee *marquee = *link;

	*link = marquee->next;
	draft->account->draft_pixels -= marquee_pixels(marquee);
	return marquee;
}

/* Empties @edit. A small overlay keeps its memory, for the next frame. */
static void forget_changes(struct draft *draft, struct edit *edit)
{
	while (edit->marquees)
		free(edit_take_marquee(draft, &edit->marquees));
	if (overlay_pixels(edit) > MAX_SPARE_PIXELS)
		edit_release_overlay(draft, edit);
	overlay_reset(&edit->overlay);
	edit->makes = false;
	edit->changed = 0;
	edit->transition_ms = 0;
	edit->ended_count = 0;
	edit->covered_count = 0;
}

void draft_discard(struct draft *draft)
{
	draft->current = NULL;
	while (draft->edits) {
		struct edit *edit = draft->edits;

		draft->edits = edit->next;
		forget_changes(draft, edit);
		if (draft->spare) {
			edit_release_overlay(draft, edit);
			free(edit);
		} else {
			/* A spare overlay is not charged until it is used again. */
			draft->account->draft_pixels -= overlay_pixels(edit);
			draft->spare = edit;
		}
	}
}

void draft_free(struct draft *draft)
{
	if (!draft)
		return;
	draft_discard(draft);
	if (draft->spare)
		overlay_release(&draft->spare->overlay);
	free(draft->spare);
	scene_remove_made_by(draft->scene, draft);
	free(draft);
}

void draft_set_reporter(struct draft *draft, draft_reporter *report, void *context)
{
	draft->report = report;
	draft->report_context = context;
}

void draft_select(struct draft *draft, const char *name)
{
	snprintf(draft->selected, sizeof(draft->selected), "%s", name);
	draft->current = NULL;
	for (struct edit *edit = draft->edits; edit; edit = edit->next)
		if (strcmp(edit->name, name) == 0)
			draft->current = edit;
}

/* The committed layer that @edit changes; NULL if it starts a new one. */
static struct layer *edit_find_base(const struct draft *draft, const struct edit *edit)
{
	return edit->removes ? NULL : scene_find(draft->scene, edit->name, draft);
}

static void copy_settings(struct layer_settings *to, const struct layer_settings *from,
			  unsigned int which)
{
	if (which & DRAFT_BOX)
		to->box = from->box;
	if (which & DRAFT_Z)
		to->z = from->z;
	if (which & DRAFT_ALPHA)
		to->alpha = from->alpha;
	if (which & DRAFT_OPAQUE)
		to->opaque = from->opaque;
	if (which & DRAFT_VISIBLE)
		to->visible = from->visible;
	if (which & DRAFT_KEPT)
		to->kept = from->kept;
	if (which & DRAFT_KEEPS_AWAKE)
		to->keeps_awake = from->keeps_awake;
	if (which & DRAFT_PAGE)
		memcpy(to->page, from->page, sizeof(to->page));
}

struct layer_settings edit_get_settings(const struct edit *edit, const struct layer *layer)
{
	struct layer_settings settings = layer ? layer->settings : edit->defaults;

	copy_settings(&settings, &edit->settings, edit->changed);
	return settings;
}

const char *draft_get_selected(const struct draft *draft)
{
	return draft->selected;
}

const struct layer *draft_find_selected(const struct draft *draft)
{
	return scene_find(draft->scene, draft->selected, draft);
}

struct box draft_get_box(struct draft *draft)
{
	const struct edit *edit = draft->current;

	if (edit)
		return edit_get_settings(edit, edit_find_base(draft, edit)).box;

	const struct layer *layer = draft_find_selected(draft);

	return layer ? layer->settings.box : scene_box(draft->scene);
}

/* Whether @name is that of a user's notice, and then whose. */
static bool find_notice_user(const char *name, uid_t *uid)
{
	size_t length = strlen(PROTOCOL_NOTICE_PREFIX);
	char as_notify_writes_it[LIMIT_NAME + 1];

	if (strncmp(name, PROTOCOL_NOTICE_PREFIX, length) != 0)
		return false;
	*uid = (uid_t)strtoul(name + length, NULL, 10);
	snprintf(as_notify_writes_it, sizeof(as_notify_writes_it), "%u", (unsigned int)*uid);
	return strcmp(name + length, as_notify_writes_it) == 0;
}

int draft_check_access(const struct draft *draft, const char *name, struct error *error)
{
	const struct layer *layer = scene_find(draft->scene, name, draft);
	uid_t addressee;

	if (draft->account->uid == 0)
		return 0;
	if (find_notice_user(name, &addressee)) {
		if (addressee == draft->account->uid)
			return 0;
		return error_set(error, EPERM,
				 "layer \"%s\" is for the notices of user %u; choose another name",
				 name, (unsigned int)addressee);
	}
	if (!layer || !layer->owner || layer->owner == draft->account)
		return 0;
	return error_set(error, EPERM,
			 "layer \"%s\" belongs to user %u, and only they and root may change it; "
			 "choose another name",
			 layer->name, (unsigned int)layer->owner->uid);
}

static void reset_defaults(const struct draft *draft, struct edit *edit)
{
	edit->defaults = layer_default_settings(draft->scene->width, draft->scene->height);
	edit->default_expiry_ms = 0;
	edit->has_defaults = false;
	edit->order = ORDER_NONE;
}

/* Sets draft->current, adding an edit for the selected layer if the frame has none yet. */
static int open_edit(struct draft *draft, struct error *error)
{
	struct edit **end = &draft->edits;
	int count = 0;

	if (draft->current)
		return 0;
	if (draft_check_access(draft, draft->selected, error) < 0)
		return error_code(error);
	for (; *end; end = &(*end)->next)
		count++;
	if (count == MAX_EDITS)
		return error_set(error, EDQUOT,
				 "the frame touches over %d layers; the limit is %d layers a user",
				 MAX_EDITS, LIMIT_USER_LAYERS);

	struct edit *edit = draft->spare ? draft->spare : calloc(1, sizeof(*edit));

	if (!edit)
		return error_no_memory(error);
	draft->spare = NULL;
	draft->account->draft_pixels += overlay_pixels(edit);
	memcpy(edit->name, draft->selected, sizeof(edit->name));
	edit->next = NULL;
	edit->removes = false;
	edit->must_exist = false;
	reset_defaults(draft, edit);
	*end = edit;
	draft->current = edit;
	return 0;
}

static bool is_main(const struct draft *draft)
{
	return strcmp(draft->selected, PROTOCOL_MAIN_LAYER) == 0;
}

static int refuse_for_main(struct error *error)
{
	return error_set(error, EPERM,
			 "the main layer is everyone's, and can only be drawn on or cleared; "
			 "use a layer with a name of your own");
}

static int check_size(struct box box, struct error *error)
{
	if (layer_pixels(box) <= LIMIT_LAYER_PIXELS)
		return 0;
	return error_set(error, EMSGSIZE, "a layer of %d x %d is past the limit of 1 megapixel",
			 box.width, box.height);
}

int draft_set(struct draft *draft, enum draft_setting setting, const struct layer_settings *values,
	      struct error *error)
{
	bool keeps = setting == DRAFT_KEPT && values->kept;

	if (is_main(draft))
		return keeps ? 0 : refuse_for_main(error);
	if (keeps && layer_name_is_private(draft->selected))
		return error_set(error, EINVAL,
				 "layer \"%s\" is private to its connection and cannot be kept; "
				 "choose a name that does not start with a dot",
				 draft->selected);
	if (setting == DRAFT_BOX && check_size(values->box, error) < 0)
		return error_code(error);
	if (open_edit(draft, error) < 0)
		return error_code(error);
	copy_settings(&draft->current->settings, values, setting);
	draft->current->changed |= setting;
	draft->current->makes = true;
	return 0;
}

int draft_set_expiry(struct draft *draft, int milliseconds, struct error *error)
{
	struct layer_settings values = { .keeps_awake = false };

	if (draft_set(draft, DRAFT_EXPIRY, &values, error) < 0 ||
	    draft_set(draft, DRAFT_KEEPS_AWAKE, &values, error) < 0)
		return error_code(error);
	draft->current->expiry_ms = milliseconds;
	return 0;
}

int draft_set_defaults(struct draft *draft, const struct layer_settings *values, int expiry_ms,
		       struct error *error)
{
	if (is_main(draft))
		return refuse_for_main(error);
	if (check_size(values->box, error) < 0 || open_edit(draft, error) < 0)
		return error_code(error);
	draft->current->defaults = *values;
	draft->current->default_expiry_ms = expiry_ms;
	draft->current->has_defaults = true;
	return 0;
}

int draft_set_order(struct draft *draft, uint64_t order, struct error *error)
{
	if (is_main(draft))
		return refuse_for_main(error);
	if (open_edit(draft, error) < 0)
		return error_code(error);
	draft->current->order = order;
	return 0;
}

int draft_set_transition(struct draft *draft, int milliseconds, struct error *error)
{
	if (is_main(draft))
		return refuse_for_main(error);
	if (open_edit(draft, error) < 0)
		return error_code(error);
	draft->current->transition_ms = milliseconds;
	return 0;
}

int draft_remove(struct draft *draft, struct error *error)
{
	if (is_main(draft))
		return refuse_for_main(error);
	if (open_edit(draft, error) < 0)
		return error_code(error);

	struct edit *edit = draft->current;

	if (!edit->removes)
		edit->must_exist = !edit->makes;
	edit->removes = true;
	reset_defaults(draft, edit);
	forget_changes(draft, edit);
	return 0;
}

/* Gives the overlay the size of @box, and charges the difference. */
static int fit_overlay(struct draft *draft, struct edit *edit, struct box box, struct error *error)
{
	int64_t growth = layer_pixels(box) - overlay_pixels(edit);

	if (box.width == edit->overlay.canvas.width && box.height == edit->overlay.canvas.height)
		return 0;
	if (account_reserve_draft(draft->account, growth, error) < 0)
		return error_code(error);
	if (!overlay_resize(&edit->overlay, box.width, box.height)) {
		draft->account->draft_pixels -= growth;
		return error_no_memory(error);
	}
	return 0;
}

bool edit_ends_marquee(const struct edit *edit, const struct marquee *marquee)
{
	for (int i = 0; i < edit->ended_count; i++)
		if (edit->ended[i] == marquee->id)
			return true;
	for (int i = 0; i < edit->covered_count; i++)
		if (marquee->id > edit->covered[i].last_id &&
		    box_overlaps(marquee->box, edit->covered[i].box))
			return true;
	return false;
}

static void note_covered(const struct draft *draft, struct edit *edit, struct box box)
{
	int last = MAX_COVERED_BOXES - 1;

	if (edit->covered_count > last) {
		edit->covered[last].box = box_union(edit->covered[last].box, box);
		return;
	}
	edit->covered[edit->covered_count].box = box;
	edit->covered[edit->covered_count].last_id = draft->scene->last_id;
	edit->covered_count++;
}

/*
 * Ends the marquees that @box touches. Those of @layer, which may be NULL, are noted for the
 * commit. Those that this frame has added become still pixels at once.
 */
static void end_marquees(struct draft *draft, struct edit *edit, const struct layer *layer,
			 struct box box)
{
	for (const struct marquee *old = layer ? layer->marquees : NULL; old; old = old->next)
		if (box_overlaps(old->box, box) && !edit_ends_marquee(edit, old) &&
		    edit->ended_count < LIMIT_LAYER_MARQUEES)
			edit->ended[edit->ended_count++] = old->id;
	note_covered(draft, edit, box);

	for (struct marquee **link = &edit->marquees; *link;) {
		if (!box_overlaps((*link)->box, box)) {
			link = &(*link)->next;
			continue;
		}

		struct marquee *marquee = edit_take_marquee(draft, link);

		marquee_paint(marquee, &edit->overlay.canvas, marquee->box, (struct point){ 0 });
		overlay_note_drawn(&edit->overlay, marquee->box);
		free(marquee);
	}
}

int draft_draw(struct draft *draft, struct box box, enum draft_effect effect,
	       struct canvas **canvas, struct error *error)
{
	if (open_edit(draft, error) < 0)
		return error_code(error);

	struct edit *edit = draft->current;
	const struct layer *layer = edit_find_base(draft, edit);

	if (fit_overlay(draft, edit, edit_get_settings(edit, layer).box, error) < 0)
		return error_code(error);
	edit->makes = true;
	if (effect != DRAFT_ADDS)
		end_marquees(draft, edit, layer, box);
	if (effect == DRAFT_ERASES || effect == DRAFT_CLEARS)
		overlay_erase(&edit->overlay, box);
	if (effect != DRAFT_CLEARS)
		overlay_note_drawn(&edit->overlay, box);
	*canvas = &edit->overlay.canvas;
	return 0;
}

int draft_add_marquee(struct draft *draft, const struct marquee *like, struct error *error)
{
	struct edit *edit = draft->current;
	int count = 0;

	for (const struct marquee *other = edit->marquees; other; other = other->next)
		count++;
	if (count == LIMIT_LAYER_MARQUEES)
		return edit_refuse_marquees(error);
	if (account_reserve_draft(draft->account, marquee_pixels(like), error) < 0)
		return error_code(error);

	struct marquee *marquee = marquee_copy(like);

	if (!marquee) {
		draft->account->draft_pixels -= marquee_pixels(like);
		return error_no_memory(error);
	}
	marquee->account = draft->account;
	marquee->next = edit->marquees;
	edit->marquees = marquee;
	return 0;
}

int edit_refuse_marquees(struct error *error)
{
	return error_set(error, EDQUOT, "the limit is %d scrolling texts a layer; clear some",
			 LIMIT_LAYER_MARQUEES);
}

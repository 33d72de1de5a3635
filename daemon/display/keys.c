#include "daemon/display/keys.h"

#include "daemon/base/clock.h"
#include "daemon/base/log.h"
#include "daemon/display/display-private.h"
#include "daemon/scene/pages.h"

void display_add_listener(struct display *display, struct key_listener *listener, uint64_t order)
{
	display_remove_listener(display, listener);
	listener->order = order_reclaim(&display->scene->orders, order);

	struct key_listener *newer = TAILQ_LAST(&display->listeners, listener_list);

	/* A child of fork() brings its parent's order, and comes after it. */
	while (newer && newer->order < listener->order)
		newer = TAILQ_PREV(newer, listener_list, link);
	TAILQ_INSERT_AFTER(&display->listeners, newer, listener, link);
	listener->is_listening = true;
}

void display_remove_listener(struct display *display, struct key_listener *listener)
{
	if (listener->is_listening)
		TAILQ_REMOVE(&display->listeners, listener, link);
	listener->is_listening = false;
	listener->has_hold = false;
}

/* Only a listener's layer counts as a cover, so that a notice does not take the keys from a menu.
 */
static bool is_in_view(const struct display *display, const struct key_listener *listener)
{
	const struct layer *layer = draft_find_selected(listener->draft);
	const struct key_listener *other;

	if (!layer || !scene_shows(display->scene, layer))
		return false;
	TAILQ_FOREACH(other, &display->listeners, link) {
		const struct layer *cover = draft_find_selected(other->draft);

		if (cover && scene_covers(display->scene, cover, layer))
			return false;
	}
	return true;
}

static struct key_listener *find_listener(struct display *display, uid_t uid, bool *was_withheld)
{
	struct key_listener *listener;

	TAILQ_FOREACH(listener, &display->listeners, link) {
		if (!is_in_view(display, listener))
			continue;
		if (uid == 0 || uid == listener->uid)
			return listener;
		*was_withheld = true;
	}
	return NULL;
}

static int queue_press(struct key_listener *listener, struct key_press press, struct error *error)
{
	bool is_full = buffer_size(&listener->presses) >= LIMIT_UNREAD_KEYS * sizeof(press);

	if (is_full && !listener->has_overflowed)
		log_warning(
			"a program of user %u has stopped reading its keys; further ones are lost",
			(unsigned int)listener->uid);
	listener->has_overflowed |= is_full;
	if (is_full)
		return error_set(error, ENOBUFS,
				 "the program that asked for keys has left %d unread; end it",
				 LIMIT_UNREAD_KEYS);
	buffer_add(&listener->presses, &press, sizeof(press));
	return listener->presses.failed ? error_no_memory(error) : 0;
}

static void turn_page(struct scene *scene, enum panel_key key)
{
	int step = key == PANEL_KEY_UP || key == PANEL_KEY_LEFT ? -1 : 1;
	const char *page = pages_find_neighbour(scene, scene->page, step);

	if (page && key != PANEL_KEY_BACK)
		pages_turn(scene, page, step);
}

/* A key does not wake a panel that a client has turned off. It is then routed as usual. */
static bool needs_waking(const struct care *care)
{
	return care->level != IDLE_AWAKE && !settings_are_dark(&care->wanted);
}

static int route_press(struct display *display, uid_t uid, struct key_press press,
		       bool *was_withheld, struct error *error)
{
	struct key_listener *listener = find_listener(display, uid, was_withheld);

	if (!listener) {
		turn_page(display->scene, press.key);
		return 0;
	}
	listener->has_hold = press.kind == PRESS_HOLD;
	listener->held_key = press.key;
	return queue_press(listener, press, error);
}

/*
 * Only for the listener that got the hold, so a hold that wakes the panel, turns a page or opens a
 * menu does no more than that. One that is behind with its presses misses the repeat.
 */
static bool takes_repeat(const struct key_listener *listener, struct key_press press)
{
	return listener && listener->wants_repeats && listener->has_hold &&
	       listener->held_key == press.key && buffer_size(&listener->presses) == 0;
}

static void forget_holds(struct display *display)
{
	struct key_listener *listener;

	TAILQ_FOREACH(listener, &display->listeners, link)
		listener->has_hold = false;
}

int display_press_key_as(struct display *display, uid_t uid, struct key_press press,
			 bool *was_withheld, struct error *error)
{
	int result = 0;

	*was_withheld = false;
	if (press.kind == PRESS_REPEAT) {
		struct key_listener *listener = find_listener(display, uid, was_withheld);

		if (!takes_repeat(listener, press))
			return 0;
		result = queue_press(listener, press, error);
	} else {
		forget_holds(display);
		if (!needs_waking(display->care))
			result = route_press(display, uid, press, was_withheld, error);
	}

	/* The page must not turn by itself while someone is using the keys. */
	pages_restart_turn(display->scene);
	care_note_key(display->care, clock_now());
	display_update(display);
	return result;
}

void display_press_key(struct display *display, enum panel_key key, enum press_kind kind)
{
	struct key_press press = { (uint8_t)key, (uint8_t)kind };
	struct error ignored;
	bool was_withheld;

	display_press_key_as(display, 0, press, &was_withheld, &ignored);
}

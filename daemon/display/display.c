/* A display's life, and the way from its scene to its panel. */
#include <stdlib.h>
#include <sys/eventfd.h>

#include "daemon/base/clock.h"
#include "daemon/display/display-private.h"
#include "daemon/scene/pages.h"

/* Returns false without memory. */
static bool make_parts(struct display *display, const struct display_files *files,
		       struct accounts *accounts)
{
	const struct config_panel *config = &display->config;

	display->care = care_new(&config->panel, &config->care, clock_now());
	if (!display->care)
		return false;
	display->care->wanted.brightness = config->brightness;
	display->care->wanted.gamma = config->gamma;
	display->care->wanted.max_mw = config->max_mw;

	struct box inside = care_get_inside(display->care);

	display->scene =
		scene_new(inside.width, inside.height, config->panel.model->levels, accounts);
	if (!display->scene)
		return false;
	display->scene->page_ms = config->page_ms;
	display->scene->page_transition = config->page_transition;
	return saving_init(&display->saving, display->scene, files->layers, display->care,
			   config->care.skips_wear ? NULL : files->wear);
}

static int start(struct display *display, const struct display_files *files,
		 struct accounts *accounts, struct error *error)
{
	if (!make_parts(display, files, accounts))
		return error_no_memory(error);

	/* The panel starts with its final settings, so one that should sleep never lights. */
	display->care->wanted.asleep = display->scene->sleeps;
	care_advance(display->care, clock_now());
	display->care->settings_changed = false;
	if (panel_new(&display->config.panel, &display->care->settings, &display->panel, error) < 0)
		return error_code(error);
	display_update(display);
	return 0;
}

int display_new(const struct config_panel *config, const struct display_files *files,
		struct accounts *accounts, struct display **result, struct error *error)
{
	struct display *display = calloc(1, sizeof(*display));

	if (!display)
		return error_no_memory(error);
	display->config = *config;
	TAILQ_INIT(&display->listeners);
	if (start(display, files, accounts, error) < 0) {
		display_free(display);
		return error_code(error);
	}
	*result = display;
	return 0;
}

void display_leave_lit(struct display *display)
{
	panel_leave_lit(display->panel);
}

void display_end_updates(struct display *display)
{
	display->updates_ended = true;
}

void display_stop(struct display *display)
{
	panel_stop(display->panel);
	/* Pages that turn by themselves are saved only now. */
	if (display->scene->page[0])
		display->scene->unsaved = true;
	saving_flush(&display->saving);
}

void display_await_end(struct display *display)
{
	panel_free(display->panel);
	display->panel = NULL;
	saving_release(&display->saving);
}

void display_free(struct display *display)
{
	if (!display)
		return;
	if (display->panel)
		display_stop(display);
	display_await_end(display);
	scene_free(display->scene);
	care_free(display->care);
	free(display);
}

bool display_reconfigure(struct display *display, const struct config_panel *config)
{
	const struct config_panel *old = &display->config;

	if (!panel_config_equal(&old->panel, &config->panel) ||
	    old->care.margin != config->care.margin)
		return false;
	/* What a client has set holds until the file says something new. */
	if (old->brightness != config->brightness)
		display->care->wanted.brightness = config->brightness;
	if (display->care->wanted.brightness > config->max_brightness)
		display->care->wanted.brightness = config->max_brightness;
	if (!gamma_equal(&old->gamma, &config->gamma))
		display->care->wanted.gamma = config->gamma;
	display->care->wanted.max_mw = config->max_mw;
	display->scene->page_ms = config->page_ms;
	display->scene->page_transition = config->page_transition;
	care_configure(display->care, &config->care);
	display->config = *config;
	display_update(display);
	return true;
}

const struct config_panel *display_get_config(const struct display *display)
{
	return &display->config;
}

const char *display_get_name(const struct display *display)
{
	return display->config.panel.name;
}

struct scene *display_get_scene(const struct display *display)
{
	return display->scene;
}

/* Brings the care's frame up to date with the scene. Returns whether any pixel changed. */
static bool compose(struct display *display, int64_t now)
{
	struct box damage = scene_compose(display->scene);

	return care_show(display->care, display->scene->frame.gray, damage, now);
}

/*
 * Turns pages and steps all motion, and returns when next to call. Neither counts as activity, so a
 * panel on which nothing else changes still dims.
 */
static int64_t advance_motion(struct display *display, int64_t now)
{
	if (settings_are_dark(&display->care->settings))
		return CLOCK_NEVER;

	int64_t page_due = pages_advance(display->scene, now);
	int64_t step_due = scene_move(display->scene, now);

	compose(display, now);
	return MIN(page_due, step_due);
}

static void send_to_panel(struct display *display)
{
	struct care *care = display->care;

	/* The frame goes first, so that a panel that wakes never shows the old one. */
	if (!box_is_empty(care->damage))
		display_note_change(display, panel_show(display->panel, care->frame, care->damage));
	if (care->settings_changed)
		display_note_change(display, panel_apply(display->panel, &care->settings));
	care->damage = (struct box){ 0 };
	care->settings_changed = false;
}

void display_update(struct display *display)
{
	if (display->updates_ended)
		return;

	int64_t now = clock_now();
	int64_t expiry_due = scene_expire(display->scene, now);

	/* A commit that starts a glide or a fade is new content, though no pixel differs yet. */
	if (compose(display, now) || display->scene->has_new_target)
		care_note_activity(display->care, now);
	display->scene->has_new_target = false;
	display->care->stays_awake = scene_keeps_awake(display->scene);

	int64_t care_due = care_advance(display->care, now);
	int64_t motion_due = advance_motion(display, now);

	send_to_panel(display);

	int64_t saving_due = saving_advance(&display->saving, now);

	display->due = MIN(MIN(expiry_due, motion_due), MIN(care_due, saving_due));
}

int64_t display_get_due(const struct display *display)
{
	return display->due;
}

uint64_t display_count_changes(const struct display *display)
{
	return display->changes;
}

uint64_t display_get_ticket(const struct display *display)
{
	return display->ticket;
}

bool display_is_done(struct display *display, uint64_t ticket)
{
	return panel_is_done(display->panel, ticket) &&
	       panel_get_state(display->panel) != PANEL_STARTING;
}

int display_get_fd(const struct display *display)
{
	return panel_get_fd(display->panel);
}

void display_take_news(struct display *display)
{
	eventfd_t count;

	eventfd_read(panel_get_fd(display->panel), &count);
	display_read_state(display);
}

enum panel_state display_read_state(struct display *display)
{
	display->state = panel_get_state(display->panel);
	care_set_on(display->care, display->state == PANEL_ON, clock_now());
	care_set_ceiling(display->care, panel_get_ceiling(display->panel), clock_now());
	return display->state;
}

enum panel_state display_get_state(const struct display *display)
{
	return display->state;
}

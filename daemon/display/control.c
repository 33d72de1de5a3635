#include "daemon/display/control.h"

#include <stdio.h>
#include <string.h>

#include "daemon/base/clock.h"
#include "daemon/display/display-private.h"
#include "daemon/scene/pages.h"

static int apply(struct display *display, const struct panel_settings *wanted, struct error *error)
{
	if (panel_check_settings(&display->config.panel, wanted, error) < 0)
		return error_code(error);
	display->care->wanted = *wanted;

	/* Of these settings, only sleep outlasts the daemon. It is saved with the layers. */
	if (display->scene->sleeps != wanted->asleep) {
		display->scene->sleeps = wanted->asleep;
		display->scene->unsaved = true;
	}
	care_note_activity(display->care, clock_now());
	display_update(display);
	return 0;
}

static int get_row_with_margin(const struct display *display, int y, int rows)
{
	return rows ? y + display->config.care.margin : 0;
}

int display_set_brightness(struct display *display, int brightness, struct error *error)
{
	struct panel_settings wanted = display->care->wanted;

	if (brightness == CONFIGURED_BRIGHTNESS)
		brightness = display->config.brightness;
	wanted.brightness = MIN(brightness, display->config.max_brightness);
	return apply(display, &wanted, error);
}

int display_set_inverted(struct display *display, bool inverted, struct error *error)
{
	struct panel_settings wanted = display->care->wanted;

	wanted.inverted = inverted;
	return apply(display, &wanted, error);
}

int display_set_all_on(struct display *display, bool all_on, struct error *error)
{
	struct panel_settings wanted = display->care->wanted;

	wanted.all_on = all_on;
	return apply(display, &wanted, error);
}

int display_set_gamma(struct display *display, const struct gamma *gamma, struct error *error)
{
	struct panel_settings wanted = display->care->wanted;

	wanted.gamma = gamma ? *gamma : display->config.gamma;
	return apply(display, &wanted, error);
}

int display_set_partial(struct display *display, int y, int rows, struct error *error)
{
	struct panel_settings wanted = display->care->wanted;

	wanted.partial.y = get_row_with_margin(display, y, rows);
	wanted.partial.rows = rows;
	return apply(display, &wanted, error);
}

int display_set_scroll(struct display *display, int y, int rows, int speed, struct point direction,
		       struct error *error)
{
	struct panel_settings wanted = display->care->wanted;

	wanted.scroll.y = get_row_with_margin(display, y, rows);
	wanted.scroll.rows = rows;
	wanted.scroll.speed = speed;
	wanted.scroll.right = direction.x;
	wanted.scroll.down = direction.y;
	return apply(display, &wanted, error);
}

int display_sleep(struct display *display, struct error *error)
{
	struct panel_settings wanted = display->care->wanted;

	wanted.asleep = true;
	return apply(display, &wanted, error);
}

int display_wake(struct display *display, struct error *error)
{
	struct panel_settings wanted = display->care->wanted;

	wanted.asleep = false;
	if (wanted.brightness == 0)
		wanted.brightness = display->config.brightness;
	if (wanted.brightness == 0)
		wanted.brightness = MIN(display->config.panel.model->brightness,
					display->config.max_brightness);
	care_wake(display->care, clock_now());
	return apply(display, &wanted, error);
}

static int refuse_page(const struct scene *scene, const char *name, struct error *error)
{
	const char *first = pages_find_neighbour(scene, "", 1), *page = first;
	char names[ERROR_TEXT_SIZE / 2] = "";

	if (!first)
		return error_set(error, ENOENT,
				 "there are no pages; start a command with --page NAME, or put a "
				 "layer on one with \"oledctl layer LAYER --page NAME\"");
	do {
		size_t used = strlen(names);

		if (used + strlen(page) + sizeof(", , ...") > sizeof(names)) {
			snprintf(names + used, sizeof(names) - used, ", ...");
			break;
		}
		snprintf(names + used, sizeof(names) - used, "%s%s", used ? ", " : "", page);
		page = pages_find_neighbour(scene, page, 1);
	} while (page && strcmp(page, first) != 0);
	return error_set(error, ENOENT, "there is no page \"%s\"; the pages are: %s", name, names);
}

int display_turn_page(struct display *display, const char *name, int step, int hold_ms,
		      struct error *error)
{
	struct scene *scene = display->scene;
	const char *from = name[0] ? name : scene->page;
	const char *neighbour = step ? pages_find_neighbour(scene, from, step) : NULL;
	/* The page on show may be empty after a restart, and can still be turned from. */
	bool turns_away = neighbour && !name[0];

	if (!turns_away && !pages_include(scene, from))
		return refuse_page(scene, from, error);
	if (neighbour)
		pages_turn(scene, neighbour, step);
	else
		pages_show(scene, from);
	if (hold_ms == HOLD_FOR_EVER)
		pages_hold(scene, CLOCK_NEVER);
	else if (hold_ms)
		pages_hold(scene, clock_now() + MILLISECONDS(hold_ms));
	care_note_activity(display->care, clock_now());
	display_update(display);
	return 0;
}

int display_heal(struct display *display, int milliseconds, struct error *error)
{
	if (care_heal(display->care, milliseconds, clock_now(), error) < 0)
		return error_code(error);
	display_update(display);
	return 0;
}

void display_reset(struct display *display)
{
	display_note_change(display, panel_reset(display->panel));
}

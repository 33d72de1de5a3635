/*
 * The event loop's side of a panel. It joins the scene, burn-in care, the saved files and the
 * worker, and is the server's only way to the last three. Nothing here waits for the bus, except
 * display_free(). control.h changes a display's settings, and report.h describes it.
 */
#pragma once

#include "daemon/config/daemon-config.h"
#include "daemon/scene/scene.h"
#include "protocol/constants.h"

struct display;

/* Where a display's files are. A NULL path keeps that record in memory only. */
struct display_files {
	const char *layers, *wear;
};

/* Loads the files and starts the panel. */
int display_new(const struct config_panel *config, const struct display_files *files,
		struct accounts *accounts, struct display **display, struct error *error);

/* Freezes the picture, and makes display_stop() leave it lit. */
void display_leave_lit(struct display *display);
/* Call before its clients are dropped, so that losing their layers does not turn the page. */
void display_end_updates(struct display *display);
/* Begins to save and to power the panel down. All drafts of its scene have been freed. */
void display_stop(struct display *display);
/* Waits for what display_stop() began. Any thread may call it; only display_free() may follow. */
void display_await_end(struct display *display);

/* Stops the display and waits for its end, unless that has been done. */
void display_free(struct display *display);

/* Returns false, and changes nothing, if @config needs a new display. */
bool display_reconfigure(struct display *display, const struct config_panel *config);

const struct config_panel *display_get_config(const struct display *display);
const char *display_get_name(const struct display *display);

/* Whoever changes the scene calls display_update() afterwards. */
struct scene *display_get_scene(const struct display *display);

/* Passes changes on to the panel, and does what is due: expiry, motion, care and saving. */
void display_update(struct display *display);
/* When next to call display_update(), or CLOCK_NEVER. */
int64_t display_get_due(const struct display *display);

/* Rises with each change to the glass that the panel has been told of. */
uint64_t display_count_changes(const struct display *display);

/* The ticket of the last thing that the worker was asked to do. */
uint64_t display_get_ticket(const struct display *display);
/* Whether the panel has started and done @ticket. If not, the descriptor will be readable. */
bool display_is_done(struct display *display, uint64_t ticket);

/* Readable when the worker has news. Call display_take_news() then. */
int display_get_fd(const struct display *display);
void display_take_news(struct display *display);

/* Asks the worker for the panel's state. */
enum panel_state display_read_state(struct display *display);
/* The state as it was last read, which taking news also does. */
enum panel_state display_get_state(const struct display *display);

/* Inside a display, for the files of this folder. */
#pragma once

#include "daemon/display/care.h"
#include "daemon/display/display.h"
#include "daemon/display/keys.h"
#include "daemon/display/saving.h"

struct display {
	struct config_panel config;
	struct scene *scene;
	struct care *care;
	struct saving saving;
	struct panel *panel;
	TAILQ_HEAD(listener_list, key_listener) listeners; /* by falling order */

	enum panel_state state;
	uint64_t ticket, changes;
	int64_t due; /* of the next display_update() */
	bool updates_ended;
};

/* Notes that the panel has been told of a change, for which it gave @ticket. */
static inline void display_note_change(struct display *display, uint64_t ticket)
{
	display->ticket = ticket;
	display->changes++;
}

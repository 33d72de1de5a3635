/*
 * A slot for each button and device that the configuration names, open or not. This opens them,
 * also when they come late or return, and logs each change. Its calls block.
 */
#pragma once

#include "daemon/base/folder-watch.h"
#include "daemon/bus/lookup.h"
#include "daemon/input/inputs.h"
#include "daemon/input/source.h"

enum {
	SLOTS_MAX = CONFIG_MAX_PANELS * (PANEL_KEY_COUNT + INPUT_MAX_DEVICES)
};

struct slot {
	const struct config_panel *panel;
	const char *path;   /* of a device, and NULL for a button */
	enum panel_key key; /* of a button */

	struct key_source *source; /* NULL while it is not open */
	struct error failure;	   /* why it is not */
	struct buffer changes;	   /* of struct key_change: read, and not yet looked at */
};

/* Zero it to start. */
struct slots {
	struct config *config;
	struct slot *slots;
	int count;
	struct folder_watch watch; /* has changes when slots_open() may do something */
};

int slots_count_needed(const struct config *config);

/*
 * Takes over @config, which is from malloc(). What it names as before stays open, and all else is
 * closed. Call slots_open() next.
 */
void slots_configure(struct slots *slots, struct config *config);
/* Opens what is not open, and follows a link that now leads to another device. */
void slots_open(struct slots *slots);
/* Closes a source whose reading failed with the negative errno @code. */
void slot_lose_source(struct slot *slot, int code);
void slots_release(struct slots *slots);

void slots_describe(const struct slots *slots, const struct config_panel *panel,
		    struct input_status *status);

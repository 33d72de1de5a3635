/*
 * How layers were set up, for oled_set_layer_restoring(). Each commit also asks for the setups of
 * its layers, and the next frame gives them back as the defaults for a layer that has gone.
 */
#pragma once

#include "common/box.h"
#include "protocol/limits.h"

struct oled;

/* All zero is empty. Entries are in the order of their first use. */
struct setup_table {
	struct layer_setup {
		char layer[LIMIT_NAME + 1];
		bool is_known;	  /* the fields below are set */
		bool fills_panel; /* whose size may change at a restart */
		struct box box;
		int z, alpha, expiry_ms;
		bool opaque, visible;
		char page[LIMIT_NAME + 1];
	} entries[LIMIT_USER_LAYERS];
	int count;
};

/* Before a request of @type: queues the current layer's defaults, if the frame now needs them. */
void setups_precede(struct oled *oled, unsigned int type);

/* After a commit's request: asks for the setups of its layers. Returns a bit for each entry. */
uint64_t setups_ask(struct oled *oled);

/* Takes the replies to setups_ask(). Leaves oled->error as it is. */
void setups_receive(struct oled *oled, uint64_t asked, bool was_committed);

/* On a new connection: starts the frame with the private layers of the last one. */
int setups_remake_private(struct oled *oled);

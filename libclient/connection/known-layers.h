/*
 * What the handle knows of layers, which spares it from asking. The daemon tells of a layer at a
 * commit that changes it. A box may be out of date, so the daemon confirms each use of one. A
 * setup goes back to the daemon as the defaults for a layer that has gone.
 */
#pragma once

#include "protocol/message.h"

struct oled;
struct oled_list;

struct known_layer {
	char name[LIMIT_NAME + 1];
	uint64_t used_frame; /* the number of the last frame that used it */

	bool has_box;
	struct box box;
	uint64_t box_serial; /* of a commit that sets the box, whose effect is counted in already */
	struct box drafted_box;
	uint64_t drafted_frame; /* the number of the frame that sets drafted_box */

	bool has_setup;
	bool is_lost; /* no frame of this connection has used it yet */
	struct layer_setup {
		bool fills_panel; /* whose size may change at a restart */
		struct box box;
		int z, alpha, expiry_ms;
		bool opaque, visible;
		char page[LIMIT_NAME + 1];
		uint8_t order[ORDER_SIZE];
	} setup;
};

/* All zero is empty. When it is full, the layer that was used longest ago makes room. */
struct known_layers {
	struct known_layer entries[LIMIT_USER_LAYERS];
	int count;
};

/* ---- The current layer, which is not main ---- */

/* Counts the frame's own steps. Returns false if *@box is only a guess. */
bool known_layers_get_box(struct oled *oled, struct box *box);
/* From the daemon's answer. */
void known_layers_note_box(struct oled *oled, struct box box);
/* From a step of the frame. */
void known_layers_draft_box(struct oled *oled, struct box box);

/* Before a request of @type: queues the layer's setup, if the frame now needs it. */
int known_layers_precede(struct oled *oled, unsigned int type);

/* ---- All layers ---- */

/* After a commit has succeeded, or on a non-blocking handle has been queued. */
void known_layers_note_commit(struct oled *oled);
void known_layers_note_connection(struct oled *oled);
void known_layers_forget_boxes(struct known_layers *layers);

/* Takes an EVENT_SETUP or EVENT_GONE. */
void known_layers_take_event(struct oled *oled, const struct message *event);
/* Takes the rows of LIST_LAYERS. */
void known_layers_take_boxes(struct oled *oled, const struct oled_list *rows);

/* On a new connection: starts the frame with the private layers of the last one. */
void known_layers_remake_private(struct oled *oled);

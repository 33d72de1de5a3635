/* What a display tells of its panel: status, wear, and the picture on the glass. */
#pragma once

#include "daemon/display/display.h"
#include "daemon/panel/panel.h"

struct display_status {
	struct panel_status panel;
	struct panel_settings wanted; /* by clients, before dimming and healing */
	bool dimmed;
	bool shift_blocked; /* by a picture that touches all four edges */
	struct box band;    /* of another colour, as clients count pixels; empty on most glass */
	int power_mw;	    /* an estimate; negative if the datasheet has no figures */
};

void display_get_status(struct display *display, struct display_status *status);

struct display_wear {
	struct point worst;
	int64_t worst_seconds; /* as if it had been white, at the datasheet's brightness */
	int64_t recorded_seconds;
};

/* -ENODATA with wear = off. */
int display_get_wear(struct display *display, struct display_wear *wear, struct error *error);

/* After rotation, and with the margin. The two pictures below have this size. */
struct box display_get_glass_box(const struct display *display);

/* The worst pixel is 255, and one that was never lit is 0. */
void display_get_wear_map(struct display *display, uint8_t *gray);

/* Asks the worker what the glass shows. Once the ticket is done, the next function has that. */
void display_request_picture(struct display *display);
void display_get_picture(struct display *display, uint8_t *gray);
/* The same, moved back to where it was drawn, and with what shift-crop has cut off. */
int display_get_unshifted_picture(struct display *display, uint8_t *gray, struct error *error);

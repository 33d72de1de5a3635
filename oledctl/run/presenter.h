/* Puts a program's pictures on a layer, and on it again after a restart of the daemon. */
#pragma once

#include "models/model.h"
#include "oledctl/cli/call.h"
#include "oledctl/run/fit.h"

struct presenter {
	struct oled *oled;
	struct oled_style *style;
	const struct model *model;
	const char *layer;	/* while the program runs */
	const char *last_layer; /* for the picture that stays */
	const char *page;	/* of --page, which leaves no picture behind; or NULL */
	bool is_online;

	/* Private. */
	struct fit fit;
	uint8_t *pixels; /* as large as the fit's place */
	bool has_layer;	 /* on this connection */
};

/* @call is connected, and gets the error. @degrees may be SCREEN_USUAL_ROTATION. */
int presenter_init(struct presenter *presenter, struct call *call, const struct model *model,
		   int degrees);
void presenter_release(struct presenter *presenter);

/*
 * These return liboled's errors. -ECONNRESET also clears .is_online. A picture is as large as the
 * model's glass.
 */
int presenter_show(struct presenter *presenter, const uint8_t *picture);
/* Moves the picture to the layer on which it outlives the connection. */
int presenter_keep(struct presenter *presenter, const uint8_t *picture);

/* Call it when oled_get_fd() is readable. Returns whether the daemon has just come back. */
bool presenter_dispatch(struct presenter *presenter);

/* Waits up to @timeout_ms for the daemon. Returns .is_online. */
bool presenter_reconnect(struct presenter *presenter, int timeout_ms);

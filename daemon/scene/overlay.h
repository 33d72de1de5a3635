/*
 * Drawing that is not yet committed. It holds only what was drawn and erased, not a copy of the
 * layer, so that clients who share a layer do not undo each other's work.
 */
#pragma once

#include "daemon/draw/canvas.h"

/* Zero it to start. */
struct overlay {
	struct canvas canvas;
	uint8_t *erased; /* 255 where the layer's pixel goes, else 0 */
	struct box drawn_box, erased_box;
	/* All of erased_box is erased, as after a first clear. @erased is then not filled in. */
	bool erases_whole_box;
};

/* Keeps what still fits. Returns false without memory, and then changes nothing. */
bool overlay_resize(struct overlay *overlay, int width, int height);
void overlay_release(struct overlay *overlay);

/* Call it for each part of the canvas that is drawn on. */
void overlay_note_drawn(struct overlay *overlay, struct box box);
void overlay_erase(struct overlay *overlay, struct box box);

/* Returns the part of @canvas that may have changed. */
struct box overlay_apply(const struct overlay *overlay, struct canvas *canvas);

/* Makes it empty again. */
void overlay_reset(struct overlay *overlay);

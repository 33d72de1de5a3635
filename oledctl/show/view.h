/* A screen on a layer. Each frame draws only what has changed. */
#pragma once

#include "oledctl/commands/area.h"
#include "oledctl/show/history.h"
#include "oledctl/show/screen-tree.h"

struct view;

/*
 * Borrows all three. @show is the command's call. NULL without memory.
 * With @is_once, a notice outlasts the connection as it would in a batch.
 */
struct view *view_new(struct call *show, const struct screen_tree *screen, struct history *history,
		      bool is_once);
/* Takes NULL. */
void view_free(struct view *view);

/* Has the next frame draw everything, as for a new connection. */
void view_reset(struct view *view);

/*
 * Adds to the frame, which must be empty, and leaves @layer selected. A drawing that fails is a
 * warning, and the rest is drawn.
 */
int view_draw(struct view *view, const char *layer, const struct screen_area *area);

/* When time alone calls for view_draw(), or INT64_MAX. */
int64_t view_get_deadline(const struct view *view);

/* The command of the `on` line for a press, or NULL. A hold without a line counts as a press. */
const char *view_find_command(const struct view *view, enum oled_key key, bool is_hold);

/* Whether a line could not be drawn, whatever its values and its box. */
bool view_has_mistake(const struct view *view);

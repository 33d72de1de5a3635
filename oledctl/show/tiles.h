/*
 * The screen for values that no file describes: a grid with a tile for each name. Its places are
 * slots, which the names take in turns if there are more of them.
 */
#pragma once

#include "common/box.h"
#include "oledctl/show/screen-tree.h"

struct tiles;

/* Shows those of @values. NULL without memory. */
struct tiles *tiles_new(const struct values *values);
/* After the screens that it made. Takes NULL. */
void tiles_free(struct tiles *tiles);

/*
 * Fills the slots for a screen in @box. Sets *@screen to a new one for the caller to free if the
 * grid has changed, and else to NULL.
 */
int tiles_update(struct tiles *tiles, struct box box, int64_t now_ms, struct screen_tree **screen,
		 struct error *error);

/* When the next names have their turn, or INT64_MAX. */
int64_t tiles_get_deadline(const struct tiles *tiles);

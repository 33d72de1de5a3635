/* What the ways of running `oledctl show` share: the screen, its sources and its picture. */
#pragma once

#include "oledctl/show/feed.h"
#include "oledctl/show/screen-file.h"
#include "oledctl/show/sources/sources.h"
#include "oledctl/show/tiles.h"
#include "oledctl/show/view.h"

extern const struct parameter show_option_source;

/* Set the first two, zero the rest, and call show_open(). Always call show_close(). */
struct show {
	struct call *call;
	const char *word; /* FILE or NAME, or NULL */

	struct screen_file file;
	struct scope scope;
	struct feed panel;
	struct sources *sources;
	struct history *history;

	struct screen_tree *screen; /* of the file, which is empty if there is none */
	struct tiles *tiles;	    /* if the screen draws nothing */
	struct screen_tree *grid;   /* of the tiles */
	struct view *view;	    /* NULL until the first picture of this screen */
};

/* Reads the screen and checks its sources. Runs nothing. */
int show_open(struct show *show);
void show_close(struct show *show);

/* Starts the sources, and standard input if that is one. */
int show_start(struct show *show);

/* Reads the file again, and runs its sources. After a failure, the old screen stays. */
int show_reload(struct show *show, struct error *error);

/* Whether values come from anywhere but standard input. */
bool show_has_sources(const struct show *show);

/* As view_draw(). */
int show_draw(struct show *show, const char *layer, const struct screen_area *area);
/* When time alone calls for show_draw(), or INT64_MAX. */
int64_t show_get_deadline(const struct show *show);

/* Says why show ends with its input. */
void show_tell_of_end(void);

/* Keeps the picture up to date until a signal comes. */
int show_run_live(struct show *show);

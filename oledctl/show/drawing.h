/* A drawing or a notice of a screen, and what is known of it on the glass. */
#pragma once

#include "common/box.h"
#include "oledctl/show/history.h"
#include "oledctl/show/screen-tree.h"

#define NEVER INT64_MAX

/* What the drawings of a screen share. */
struct stage {
	const struct screen_tree *screen;
	const struct call *batch; /* of which each drawing is a line; it names the layer */
	struct history *history;
	struct box whole; /* the screen's part of the layer */
	int64_t now_ms;
	bool is_once;	  /* this is the only picture */
	bool has_mistake; /* a line has failed, and neither a value nor its box is to blame */
};

/* What is drawn. A drawing that fails moves down by one, until its values or its box change. */
enum fallback {
	FALLBACK_NONE,
	FALLBACK_PLAIN, /* without the options that values decide; a meter is empty */
	FALLBACK_DASH,
	FALLBACK_NOTHING,
};

/* Starts zeroed but for .line. */
struct drawing {
	const struct line *line;
	struct box frame; /* its box; or if it is placed, what its coordinates count from */
	bool is_in_row;
	enum fallback fallback;
	int64_t due_ms; /* when time alone changes it; set by drawing_paint() */
	struct oled_peaks *peaks;

	uint64_t serial, hash; /* of its values, and of its words with them */
	bool has_warned, has_warned_of_size;
};

/* What can be said of a parsed line without values or a panel. Fails as a command does. */
int drawing_check(struct line *line);

/* Whether it has coordinates of its own, and so takes no room. */
bool drawing_is_placed(const struct line *line);
/* Whether drawing it leaves nothing of what was in its area. */
bool drawing_clears_its_area(const struct line *line);
/* Whether it is text that comes to nothing. */
bool drawing_is_empty(const struct line *line);

/* Whether its words have changed since the last call. */
bool drawing_update(struct drawing *drawing);

/* The size of a text that wraps at @width, or with 0 does not. All 0 if that cannot be told. */
struct box drawing_measure_text(const struct drawing *drawing, const struct stage *stage,
				int width);
/* The --size of an icon, or 0. */
int drawing_get_size(const struct drawing *drawing, const struct stage *stage);
/* Holds all that drawing_paint() may touch. */
struct box drawing_find_area(const struct drawing *drawing, const struct stage *stage);

/* After a failure, drop the frame and call drawing_fall_back() with @error. */
int drawing_paint(struct drawing *drawing, struct stage *stage, struct error *error);
void drawing_fall_back(struct drawing *drawing, struct stage *stage, const struct error *error);

/* Prints @error with the line's number, unless *@has_warned. */
void drawing_warn(const struct stage *stage, const struct line *line, bool *has_warned,
		  const struct error *error);

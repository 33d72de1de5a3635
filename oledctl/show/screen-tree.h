/* A screen file as a tree of lines. Reading one runs nothing. */
#pragma once

#include "oledctl/cli/call.h"
#include "oledctl/show/places.h"

/* A file past one of these is refused. */
enum {
	SCREEN_SIZE_LIMIT = 256 << 10, /* bytes */
	SCREEN_LINE_LIMIT = 1000,      /* apart from comments and empty lines */
	SCREEN_DEPTH_LIMIT = 16,
};

enum line_kind {
	LINE_ROW,
	LINE_COLUMN,
	LINE_TURNS,
	LINE_IF,
	LINE_ELSE_IF,
	LINE_ELSE, /* the last that has lines inside */
	LINE_DRAWING,
	LINE_NOTICE,
	LINE_KEY,
	LINE_SOURCE,
};

struct line {
	enum line_kind kind;
	int number;		    /* in the file */
	int index;		    /* in screen->lines */
	struct line *inside, *next; /* the first that belongs to it, and its next sibling */

	struct places places;
	char **words;
	struct call call; /* parsed, but for the words that have places */
	struct oled_length span;

	char *rest; /* what follows `source`, or the command of `on` */
	enum oled_key key;
	bool is_hold;
};

struct screen_tree {
	const char *name; /* for messages; borrowed */
	struct line root; /* a column */
	struct line *lines[SCREEN_LINE_LIMIT];
	int count;
};

extern const struct parameter screen_option_gap, screen_option_every, screen_option_history;

/* @bytes are as a file has them. The sentence of a failure starts with @name and the line. */
int screen_tree_parse(const char *name, const void *bytes, size_t size, const struct scope *scope,
		      struct screen_tree **screen, struct error *error);
/* Takes NULL. */
void screen_tree_free(struct screen_tree *screen);

int screen_tree_count(const struct screen_tree *screen, enum line_kind kind);

/* Puts the place of @line before the sentence of @error, and returns its code. */
int screen_tree_blame(const struct screen_tree *screen, int number, struct error *error);

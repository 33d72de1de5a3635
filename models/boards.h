/* A ready-made board is one row of the table in boards.c: a model, its wiring and its buttons. */
#pragma once

#include <stddef.h>

#include "common/error.h"

enum {
	BOARD_MAX_SETTINGS = 11
};

/* A line of a [panel] section. */
struct board_setting {
	const char *key, *value;
};

struct ready_board {
	const char *name;
	struct board_setting settings[BOARD_MAX_SETTINGS + 1]; /* ends with a NULL key */
};

/* NULL past the last. */
const struct ready_board *ready_board_at(size_t index);

/* What @board sets @key to, or NULL. */
const char *ready_board_get(const struct ready_board *board, const char *key);

/* In any letter case. The error lists all names, and suggests one that is near. */
int ready_board_find(const char *name, const struct ready_board **board, struct error *error);

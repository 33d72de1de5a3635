/* A page is the visible layers that name it. Pages go round in the order of their names. */
#pragma once

#include "daemon/scene/scene.h"

enum {
	PAGE_RETURN_MS = 3000 /* for the programs of a page to connect again */
};

bool pages_include(const struct scene *scene, const char *name);

/* The page after @name for a @step of 1, or before it for -1. NULL if there is no other. */
const char *pages_find_neighbour(const struct scene *scene, const char *name, int step);

/*
 * Shows the page @name for a whole turn from now, and ends any hold. A page that slides comes from
 * the right for a @step of 1, and from the left for -1.
 */
void pages_turn(struct scene *scene, const char *name, int step);
/* The same, from the side on which the page lies. */
void pages_show(struct scene *scene, const char *name);

/* The page on show stays until @until, and then the next one has its turn. */
void pages_hold(struct scene *scene, int64_t until);

/* Gives the page on show a whole turn from now, unless it is held. */
void pages_restart_turn(struct scene *scene);

/* Shows the page that showed before a restart. It may stay empty for PAGE_RETURN_MS. */
void pages_resume(struct scene *scene, const char *name, int64_t held_until);

/* Moves on from a page that has no layers, or to the first page. Returns when next to call. */
int64_t pages_leave_empty(struct scene *scene, int64_t now);

/* Turns the page if its time is up. Returns when next to call. */
int64_t pages_advance(struct scene *scene, int64_t now);

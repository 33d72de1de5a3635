/* Finding a screen's file, reading it, and noticing when it is saved. */
#pragma once

#include <limits.h>
#include <stdbool.h>

#include "common/error.h"

struct screen_file {
	char path[PATH_MAX];	 /* absolute */
	char name[NAME_MAX + 1]; /* without its folder and .screen */
	bool is_stock;
	bool is_regular; /* and so can be read again */
};

/* @word is a path, or else the name of a screen that comes with oledd. */
int screen_file_find(struct screen_file *file, const char *word, struct error *error);

/* Returns the size, and in *@bytes a block for free(). Stops just past SCREEN_SIZE_LIMIT. */
int screen_file_read(const struct screen_file *file, char **bytes, struct error *error);

/* Makes its folder the working one, so that relative paths start there. */
int screen_file_enter_folder(const struct screen_file *file, struct error *error);

/* Adds it, and what it links to, to the inotify instance @fd. May be repeated. */
int screen_file_watch(const struct screen_file *file, int fd, struct error *error);
/* Reads the events of @fd, which must not block. */
bool screen_file_was_saved(const struct screen_file *file, int fd);

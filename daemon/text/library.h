/*
 * Libraries that are loaded on first need. Linked, FreeType, fontconfig and HarfBuzz would keep
 * over 1.5 MB resident in every daemon, although most draw with the built-in fonts alone.
 */
#pragma once

#include "common/library.h"

struct lazy_library {
	const char *file;
	const char *consequence; /* of its absence, for the log */
	const char *const *names;
	void *table;
	bool loaded, warned;
};

/* Slow the first time. Fills in the table, or logs once why not. Thread-safe. */
bool library_load(struct lazy_library *library);

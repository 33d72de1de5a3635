/*
 * Libraries that are loaded on first need, and so cost nothing until then.
 *
 * A list of functions, LIST(F), gives both a table, `struct { LIST(LIBRARY_POINTER) }`, and its
 * names, `{ LIST(LIBRARY_NAME) NULL }`.
 */
#pragma once

#include <dlfcn.h>
#include <stdbool.h>
#include <string.h>

#define LIBRARY_POINTER(function) __typeof__(function) *(function);
#define LIBRARY_NAME(function) #function,

/* Fills in @table. On failure, dlerror() says why. */
static inline bool library_open(const char *file, const char *const *names, void *table)
{
	void *handle = dlopen(file, RTLD_NOW);

	if (!handle)
		return false;
	for (size_t i = 0; names[i]; i++) {
		void *function = dlsym(handle, names[i]);

		if (!function)
			return false;
		memcpy((char *)table + i * sizeof(function), &function, sizeof(function));
	}
	return true;
}

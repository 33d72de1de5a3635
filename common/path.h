#pragma once

#include <string.h>

/* What follows the last slash. musl has only the basename() that writes to its argument. */
static inline const char *file_name_of(const char *path)
{
	const char *slash = strrchr(path, '/');

	return slash ? slash + 1 : path;
}

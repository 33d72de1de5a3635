/*
 * Files that outlive a process: a signature, a format version and a body. In a journal, further
 * bodies follow, each with the changes since the one before. docs/architecture.md has the layout.
 */
#pragma once

#include "common/bytes.h"
#include "common/error.h"

struct saved_format {
	char signature[8];
	uint32_t version;	  /* the one that is written, and the newest that is read */
	uint32_t journal_version; /* the first that is a journal; 0 if none is */
	/* Uses the whole body or none of it. */
	int (*decode)(void *target, uint32_t version, struct bytes body, struct error *error);
};

struct saved_state {
	size_t journal_size; /* of a file that changes can be appended to; otherwise 0 */
	bool is_set_aside;
	struct error warning; /* why, and where it is now */
};

/*
 * A missing file is no error. One that cannot be used whole is renamed to PATH.bad;
 * the bodies before the damage are still used. A last change that was cut short is left out.
 */
struct saved_state saved_file_load(const char *path, const struct saved_format *format,
				   void *target);

/* Replaces the file atomically. Blocks. */
int saved_file_write(const char *path, const struct saved_format *format, struct bytes body,
		     struct error *error);

/* Adds @body to a journal, whole or not at all. Blocks. */
int saved_file_append(const char *path, struct bytes body, struct error *error);

/*
 * What values.c and feed.c share. Names form a tree, in which a.b.c is below a.b, so that the
 * members of a name are found without a search. The elements of a nameless array are below "".
 */
#pragma once

#include "oledctl/show/feed.h"

struct value_entry {
	struct value value;
	struct value_entry *parent, *first_child, *next_sibling;
	struct value_entry *next_arrival;
	bool is_wanted; /* by name; otherwise it is only above one that is, or all are wanted */
	bool has_arrived;

	/* While it has a text. */
	struct feed *feed;
	TAILQ_ENTRY(value_entry) link;
	uint64_t mark;
	int64_t heard_ms;

	char name[];
};

struct values {
	void *by_name; /* for tsearch() */
	int count;
	size_t text_size; /* of all values */
	struct value_entry *first_arrival, *last_arrival;
	bool wants_all;
	uint64_t serial, mark;
	void (*hook)(void *data, const struct value *value);
	void *hook_data;
	bool has_warned[FEED_LIMITS];
};

/* NULL if it is not there. */
struct value_entry *values_find(const struct values *values, const char *name);

/* Finds @name, or adds it and the names above it. NULL without memory. */
struct value_entry *values_add(struct values *values, const char *name);

/* Walks all that is below @top, starting with @top as @entry. NULL at the end. */
struct value_entry *value_entry_walk(const struct value_entry *top,
				     const struct value_entry *entry);

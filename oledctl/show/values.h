/*
 * The values of a screen, by name. Only names that are wanted are kept.
 * Sources change them through feed.h. Times are those of loop_now().
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "common/util.h"

/* What is past one of these is dropped, with one warning. */
enum {
	VALUES_NAME_LIMIT = 512,	/* bytes */
	VALUES_COUNT_LIMIT = 20000,	/* names that only values_want_all() asks for */
	VALUES_TEXT_LIMIT = 16 << 10,	/* bytes of one value */
	VALUES_TOTAL_LIMIT = 4 << 20,	/* bytes of all values */
	VALUES_MESSAGE_LIMIT = 1 << 20, /* bytes of a message, a document or a run's output */
	VALUES_MEMBER_LIMIT = 50000,	/* members and elements of a document */
	VALUES_DEPTH_LIMIT = 32,	/* objects and arrays inside each other */
};

struct values;

/* Stays valid until values_free(). */
struct value {
	const char *name;
	const char *text;   /* NULL while missing; valid until the next change */
	int64_t changed_ms; /* 0 while missing, and while it has its first text since then */
	uint64_t serial;    /* values_get_serial() at its last change, of any kind */
	bool is_trusted;    /* .text is the path of a picture that this process wrote */
};

/* NULL without memory. */
struct values *values_new(void);
/* After the sources and the history. Takes NULL. */
void values_free(struct values *values);

/* Keeps @name from now on. NULL without memory. */
const struct value *values_want(struct values *values, const char *name);
/* Whether to keep every name that arrives. */
void values_want_all(struct values *values, bool wants_all);

/* Those that have ever had a text, in order of arrival. NULL at the end. */
const struct value *values_get_first(const struct values *values);
const struct value *value_get_next(const struct value *value);

/* Whether some NAME.member has a text, as when @value is a command's whole output. */
bool value_has_members(const struct value *value);

/* Rises with each change. */
uint64_t values_get_serial(const struct values *values);

/* Has @hook called after each change of a text, also to missing. There is one hook. */
void values_set_hook(struct values *values, void (*hook)(void *data, const struct value *value),
		     void *data);

/* The formats of a place, as in {power|/1000|.1}. */
#pragma once

#include <stdbool.h>

#include "common/error.h"

enum {
	FORMAT_TEXT_SIZE = 400
};

/* All the formats of one place. Start it with format_init(). */
struct format {
	enum {
		FORMAT_NONE,
		FORMAT_NUMBER,
		FORMAT_SI,
		FORMAT_BYTES,
		FORMAT_DURATION,
		FORMAT_DATE,
	} kind;
	double divisor;
	int decimals;	  /* -1 for as many as suit */
	const char *date; /* borrowed */
};

void format_init(struct format *format);

/* Appends the format @word, which must outlive @format. */
int format_add(struct format *format, const char *word, struct error *error);

/* Whether it picks a prefix such as k or MiB to suit each number. */
static inline bool format_has_prefix(const struct format *format)
{
	return format->kind == FORMAT_SI || format->kind == FORMAT_BYTES;
}

/* Fails if @text is no number. Not for FORMAT_NONE. */
int format_apply(const struct format *format, const char *text, char out[FORMAT_TEXT_SIZE],
		 struct error *error);

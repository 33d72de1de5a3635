/* A JSON document into values. Without json-c, what looks like one is dropped with a warning. */
#pragma once

#include "oledctl/show/feed.h"

enum document_state {
	DOCUMENT_OPEN, /* JSON so far, and more must follow */
	DOCUMENT_WHOLE,
	DOCUMENT_INVALID,
	DOCUMENT_REFUSED, /* past a limit */
};

/* Starts zeroed. */
struct document {
	struct json_tokener *tokener;
	struct json_object *root;
	size_t size;
	int depth, members;
	bool has_long_number;
	enum feed_limit limit; /* once it is refused */
};

/* Whether @text starts as an object or an array does. */
static inline bool document_may_start(const char *text)
{
	return text[0] == '{' || text[0] == '[';
}

/* Takes the next part, which must not end inside a string or a word. */
enum document_state document_add(struct document *document, const char *text, size_t size);

/* Sets the members of a whole document below @name, which may be "". Leaves @name itself. */
void document_apply(const struct document *document, struct feed *feed, const char *name);

/* The text of a whole document that is one string, or NULL. */
const char *document_get_string(const struct document *document);

/* Leaves it zeroed. */
void document_release(struct document *document);

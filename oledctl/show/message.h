/* A payload under a name: JSON, or one value. */
#pragma once

#include "oledctl/show/feed.h"

/*
 * Changes the members that @payload carries, and replaces its arrays whole. An empty one clears
 * @name and its members. @payload needs no NUL. A name that nobody wants costs one look-up.
 */
void message_take(struct feed *feed, const char *name, const void *payload, size_t size);

/* Sets @name alone, to @text without the blanks around it, and without its quotes if it is JSON. */
void message_take_plain(struct feed *feed, const char *name, const char *text, size_t size);

/* Warns if @text, which is not valid JSON, starts as an object with a member does. */
void message_warn_of_bad_json(struct feed *feed, const char *name, const char *text, size_t size);

/* Moves *@text past blanks and byte-order marks, and returns the size without blanks at the end. */
size_t message_trim(const char **text, size_t size);

/* A payload under a name: JSON, or one value. */
#pragma once

#include "oledctl/show/feed.h"

/*
 * Changes the members that @payload carries, and replaces its arrays whole. An empty one clears
 * @name and its members. @payload needs no NUL. A name that nobody wants costs one look-up.
 */
void message_take(struct feed *feed, const char *name, const void *payload, size_t size);

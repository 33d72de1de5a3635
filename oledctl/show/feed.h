/* One source's way into the values. A value belongs to the feed that set it last. */
#pragma once

#include <stddef.h>

#include "common/list.h"
#include "oledctl/show/values.h"

/* Set the first two, and zero the rest. Call feed_clear() before it goes. */
struct feed {
	struct values *values;
	int stale_ms; /* 0: its values never get old */

	TAILQ_HEAD(feed_entries, value_entry) entries; /* from the longest unheard of */
};

/* NULL, and a word such as "unavailable", make it missing. */
void feed_set(struct feed *feed, const char *name, const char *text);

/* Notes that @name is a JSON object or array, which has no text of its own. */
void feed_set_document(struct feed *feed, const char *name);

/* Makes @name and its members missing. */
void feed_clear_name(struct feed *feed, const char *name);

/* Sets a trusted path, or NULL. Counts as a change even if the path is the same. */
void feed_set_picture(struct feed *feed, const char *name, const char *path);

/* Whether @name or a member of it would be kept. */
bool feed_wants(const struct feed *feed, const char *name);

/* Makes all its values missing, as when the source is down. */
void feed_clear(struct feed *feed);

/*
 * To replace values without a moment in which they are missing: take a mark, set the new ones,
 * and sweep away those that were not set since: all of the feed's, or the members of @name.
 */
uint64_t feed_mark(const struct feed *feed);
void feed_sweep(struct feed *feed, uint64_t mark);
void feed_sweep_members(struct feed *feed, const char *name, uint64_t mark);

/* When feed_expire() next has a stale value to make missing, or INT64_MAX. */
int64_t feed_get_deadline(const struct feed *feed);
void feed_expire(struct feed *feed, int64_t now_ms);

enum feed_limit {
	FEED_LIMIT_NAME,
	FEED_LIMIT_COUNT,
	FEED_LIMIT_TEXT,
	FEED_LIMIT_TOTAL,
	FEED_LIMIT_MESSAGE,
	FEED_LIMIT_MEMBERS,
	FEED_LIMIT_DEPTH,
	FEED_LIMIT_NUMBER,
	FEED_LIMIT_NUL,
	FEED_LIMIT_BAD_JSON,
	FEED_LIMIT_NO_JSON,
	FEED_LIMIT_DOCUMENT,
	FEED_LIMITS
};

/* Says that something of @name was dropped, unless that was said of @limit before. */
void feed_warn(struct feed *feed, enum feed_limit limit, const char *name);

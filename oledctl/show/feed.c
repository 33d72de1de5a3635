#include "oledctl/show/feed.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "common/error.h"
#include "oledctl/cli/loop.h"
#include "oledctl/show/value-table.h"

static const struct {
	const char *before;
	int figure; /* 0 if the sentence has none */
	const char *after;
} limit_reasons[FEED_LIMITS] = {
	[FEED_LIMIT_NAME] = { "a name is past the limit of", VALUES_NAME_LIMIT, "bytes" },
	[FEED_LIMIT_COUNT] = { "there are more than", VALUES_COUNT_LIMIT,
			       "names; ask the source for fewer" },
	[FEED_LIMIT_TEXT] = { "a value is past the limit of", VALUES_TEXT_LIMIT >> 10, "KiB" },
	[FEED_LIMIT_TOTAL] = { "all values together are past the limit of",
			       VALUES_TOTAL_LIMIT >> 20, "MiB; ask the source for fewer" },
	[FEED_LIMIT_MESSAGE] = { "a message is past the limit of", VALUES_MESSAGE_LIMIT >> 20,
				 "MiB; pick out the part to show, as with jq" },
	[FEED_LIMIT_MEMBERS] = { "a document has more than", VALUES_MEMBER_LIMIT,
				 "members; pick out the part to show, as with jq" },
	[FEED_LIMIT_DEPTH] = { "a document is nested more than", VALUES_DEPTH_LIMIT, "deep" },
	[FEED_LIMIT_NUMBER] = { "a whole number is past 64 bits; send it as a string" },
	[FEED_LIMIT_NUL] = { "the text has a NUL byte; send it as UTF-8" },
	[FEED_LIMIT_BAD_JSON] = { "it starts as JSON but is not valid, so it counts as plain text; "
				  "check it with jq" },
	[FEED_LIMIT_NO_JSON] = { "this oledctl was built without json-c, so it cannot read JSON" },
	[FEED_LIMIT_DOCUMENT] = { "it is a JSON object or array; name one of its members, which "
				  "'oledctl show --values' lists" },
};

void feed_warn(struct feed *feed, enum feed_limit limit, const char *name)
{
	struct error subject = { .text = "some input" };

	if (feed->values->has_warned[limit])
		return;
	feed->values->has_warned[limit] = true;
	if (name[0])
		error_format(&subject, EMSGSIZE, "'%.80s'", name);
	fprintf(stderr, "oledctl show: dropping %s: %s", subject.text, limit_reasons[limit].before);
	if (limit_reasons[limit].figure)
		fprintf(stderr, " %d %s", limit_reasons[limit].figure, limit_reasons[limit].after);
	fputc('\n', stderr);
}

static void leave_feed(struct value_entry *entry)
{
	if (entry->feed)
		TAILQ_REMOVE(&entry->feed->entries, entry, link);
	entry->feed = NULL;
}

static void join_feed(struct feed *feed, struct value_entry *entry)
{
	leave_feed(entry);
	TAILQ_INSERT_TAIL(&feed->entries, entry, link);
	entry->feed = feed;
	entry->mark = ++feed->values->mark;
	if (feed->stale_ms)
		entry->heard_ms = loop_now();
}

static void note_arrival(struct values *values, struct value_entry *entry)
{
	entry->has_arrived = true;
	if (values->last_arrival)
		values->last_arrival->next_arrival = entry;
	else
		values->first_arrival = entry;
	values->last_arrival = entry;
}

static size_t get_length(const char *text)
{
	return text ? strlen(text) : 0;
}

/* Takes @text, which may be NULL, as its own. */
static void change(struct values *values, struct value_entry *entry, char *text, bool is_trusted)
{
	struct value *value = &entry->value;

	values->text_size = values->text_size - get_length(value->text) + get_length(text);
	value->changed_ms = value->text && text ? loop_now() : 0;
	free((char *)value->text);
	value->text = text;
	value->is_trusted = is_trusted;
	value->serial = ++values->serial;
	if (!entry->has_arrived)
		note_arrival(values, entry);
	if (values->hook)
		values->hook(values->hook_data, value);
}

static void make_missing(struct values *values, struct value_entry *entry)
{
	leave_feed(entry);
	if (entry->value.text)
		change(values, entry, NULL, false);
}

/* NULL if @name is not to be kept. */
static struct value_entry *find_or_add(struct feed *feed, const char *name)
{
	struct values *values = feed->values;
	struct value_entry *entry = values_find(values, name);

	if (!values->wants_all && !(entry && entry->is_wanted))
		return NULL;
	if (strlen(name) > VALUES_NAME_LIMIT) {
		feed_warn(feed, FEED_LIMIT_NAME, name);
		return NULL;
	}
	if (!entry && values->count >= VALUES_COUNT_LIMIT) {
		feed_warn(feed, FEED_LIMIT_COUNT, name);
		return NULL;
	}
	return entry ? entry : values_add(values, name);
}

/* NULL past a limit. */
static char *copy_text(struct feed *feed, const struct value_entry *entry, const char *text)
{
	size_t others = feed->values->text_size - get_length(entry->value.text);
	size_t length = strlen(text);

	if (length > VALUES_TEXT_LIMIT)
		feed_warn(feed, FEED_LIMIT_TEXT, entry->name);
	else if (others + length > VALUES_TOTAL_LIMIT)
		feed_warn(feed, FEED_LIMIT_TOTAL, entry->name);
	else
		return strdup(text);
	return NULL;
}

static void set_text(struct feed *feed, const char *name, const char *text, bool is_trusted)
{
	struct value_entry *entry =
		text ? find_or_add(feed, name) : values_find(feed->values, name);

	if (!entry)
		return;

	const struct value *old = &entry->value;

	if (text && old->text && !is_trusted && !old->is_trusted && strcmp(text, old->text) == 0) {
		join_feed(feed, entry);
		return;
	}

	char *copy = text ? copy_text(feed, entry, text) : NULL;

	if (!copy) {
		make_missing(feed->values, entry);
		return;
	}
	join_feed(feed, entry);
	change(feed->values, entry, copy, is_trusted);
}

static bool means_missing(const char *text)
{
	static const char *const words[] = { "unavailable", "unknown", "null", "nan", "-nan" };

	for (size_t i = 0; i < ARRAY_SIZE(words); i++)
		if (strcasecmp(text, words[i]) == 0)
			return true;
	return false;
}

void feed_set(struct feed *feed, const char *name, const char *text)
{
	if (name[0])
		set_text(feed, name, text && !means_missing(text) ? text : NULL, false);
}

void feed_set_document(struct feed *feed, const char *name)
{
	struct value_entry *entry = values_find(feed->values, name);

	if (!entry)
		return;
	if (entry->is_wanted)
		feed_warn(feed, FEED_LIMIT_DOCUMENT, name);
	make_missing(feed->values, entry);
}

void feed_set_picture(struct feed *feed, const char *name, const char *path)
{
	set_text(feed, name, path, true);
}

bool feed_wants(const struct feed *feed, const char *name)
{
	return feed->values->wants_all || !name[0] || values_find(feed->values, name);
}

uint64_t feed_mark(const struct feed *feed)
{
	return feed->values->mark;
}

void feed_sweep(struct feed *feed, uint64_t mark)
{
	while (feed->entries.first && feed->entries.first->mark <= mark)
		make_missing(feed->values, feed->entries.first);
}

void feed_sweep_members(struct feed *feed, const char *name, uint64_t mark)
{
	const struct value_entry *top = values_find(feed->values, name);

	if (!top)
		return;
	for (struct value_entry *entry = value_entry_walk(top, top); entry;
	     entry = value_entry_walk(top, entry))
		if (entry->feed == feed && entry->mark <= mark)
			make_missing(feed->values, entry);
}

void feed_clear(struct feed *feed)
{
	feed_sweep(feed, feed_mark(feed));
}

void feed_clear_name(struct feed *feed, const char *name)
{
	feed_set(feed, name, NULL);
	feed_sweep_members(feed, name, feed_mark(feed));
}

int64_t feed_get_deadline(const struct feed *feed)
{
	if (!feed->stale_ms || !feed->entries.first)
		return INT64_MAX;
	return feed->entries.first->heard_ms + feed->stale_ms;
}

void feed_expire(struct feed *feed, int64_t now_ms)
{
	while (feed->entries.first && feed_get_deadline(feed) <= now_ms)
		make_missing(feed->values, feed->entries.first);
}

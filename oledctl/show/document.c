#include "oledctl/show/document.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#ifdef HAVE_JSON
#include <json.h>
#endif

enum {
	SAFE_DIGITS = 18 /* a whole number of so many fits 64 bits */
};

/* From its opening quote. Returns the closing one, or NULL if the line has none. */
static const char *skip_string(const char *at, const char *end)
{
	for (at++; at < end && *at != '\n'; at++) {
		if (*at == '"')
			return at;
		if (*at == '\\' && at + 1 < end)
			at++;
	}
	return NULL;
}

/*
 * Counts what the limits are about, before json-c spends memory on it. Returns false for two
 * things that json-c lets pass: a string that runs past its line, and single quotes.
 */
static bool measure(struct document *document, const char *at, const char *end)
{
	int digits = 0;

	for (; at < end && document->depth <= VALUES_DEPTH_LIMIT; at++) {
		if (*at == '"')
			at = skip_string(at, end);
		if (!at || *at == '\'')
			return false;
		digits = isdigit((unsigned char)*at) ? digits + 1 : 0;
		if (digits > SAFE_DIGITS)
			document->has_long_number = true;
		if (document_may_start(at) || *at == ',')
			document->members++;
		if (document_may_start(at))
			document->depth++;
		else if (*at == '}' || *at == ']')
			document->depth--;
	}
	return true;
}

static enum document_state refuse(struct document *document, enum feed_limit limit)
{
	document->limit = limit;
	return DOCUMENT_REFUSED;
}

#ifdef HAVE_JSON

static enum document_state parse(struct document *document, const char *text, size_t size)
{
	if (!document->tokener)
		document->tokener = json_tokener_new_ex(VALUES_DEPTH_LIMIT + 1);
	if (!document->tokener)
		return DOCUMENT_INVALID;
	json_tokener_set_flags(document->tokener, JSON_TOKENER_STRICT);
	document->root = json_tokener_parse_ex(document->tokener, text, (int)size);
	if (document->root)
		return DOCUMENT_WHOLE;
	if (json_tokener_get_error(document->tokener) == json_tokener_continue)
		return DOCUMENT_OPEN;
	return DOCUMENT_INVALID;
}

/* The name of the member that is being set. */
struct document_walk {
	const struct document *document;
	struct feed *feed;
	char name[VALUES_NAME_LIMIT + 1];
};

/* json-c turns a whole number that is too large into the largest that it has. */
static bool is_clamped(const struct document *document, struct json_object *object)
{
	return document->has_long_number && json_object_is_type(object, json_type_int) &&
	       (json_object_get_uint64(object) == UINT64_MAX ||
		json_object_get_int64(object) == INT64_MIN);
}

/* json-c keeps the text of a number with a fraction or an exponent, so 21.50 stays 21.50. */
static void set_scalar(struct document_walk *walk, struct json_object *object)
{
	const char *text = json_object_get_string(object);

	if (is_clamped(walk->document, object)) {
		feed_warn(walk->feed, FEED_LIMIT_NUMBER, walk->name);
		text = NULL;
	} else if (json_object_is_type(object, json_type_string) &&
		   strlen(text) != (size_t)json_object_get_string_len(object)) {
		feed_warn(walk->feed, FEED_LIMIT_NUL, walk->name);
		text = NULL;
	}
	feed_set(walk->feed, walk->name, text);
}

static void set_members(struct document_walk *walk, struct json_object *object);

/* NOLINTNEXTLINE(misc-no-recursion): to VALUES_DEPTH_LIMIT */
static void set_member(struct document_walk *walk, const char *key, struct json_object *object)
{
	size_t length = strlen(walk->name), room = sizeof(walk->name) - length;

	if ((size_t)snprintf(walk->name + length, room, "%s%s", length ? "." : "", key) >= room) {
		feed_warn(walk->feed, FEED_LIMIT_NAME, walk->name);
	} else if (!object) {
		feed_clear_name(walk->feed, walk->name);
	} else if (json_object_is_type(object, json_type_object) ||
		   json_object_is_type(object, json_type_array)) {
		feed_set_document(walk->feed, walk->name);
		set_members(walk, object);
	} else if (feed_wants(walk->feed, walk->name)) {
		set_scalar(walk, object);
	}
	walk->name[length] = '\0';
}

/* NOLINTNEXTLINE(misc-no-recursion) */
static void set_members(struct document_walk *walk, struct json_object *object)
{
	uint64_t mark = feed_mark(walk->feed);
	struct json_object_iter member;
	char index[24];

	if (!feed_wants(walk->feed, walk->name))
		return;
	if (json_object_is_type(object, json_type_object)) {
		json_object_object_foreachC(object, member)
			set_member(walk, member.key, member.val);
		return;
	}
	for (size_t i = 0; i < json_object_array_length(object); i++) {
		snprintf(index, sizeof(index), "%zu", i);
		set_member(walk, index, json_object_array_get_idx(object, i));
	}
	feed_sweep_members(walk->feed, walk->name, mark);
}

void document_apply(const struct document *document, struct feed *feed, const char *name)
{
	struct document_walk walk = { .document = document, .feed = feed };

	if ((size_t)snprintf(walk.name, sizeof(walk.name), "%s", name) >= sizeof(walk.name))
		feed_warn(feed, FEED_LIMIT_NAME, name);
	else
		set_members(&walk, document->root);
}

const char *document_get_string(const struct document *document)
{
	if (!json_object_is_type(document->root, json_type_string))
		return NULL;
	return json_object_get_string(document->root);
}

void document_release(struct document *document)
{
	json_object_put(document->root);
	if (document->tokener)
		json_tokener_free(document->tokener);
	*document = (struct document){ 0 };
}

#else

/* Only a guess, which lets text such as [INFO] pass. */
static enum document_state parse(struct document *document, const char *text, size_t size)
{
	if (size > 1 && isalpha((unsigned char)text[1]) && document_may_start(text))
		return DOCUMENT_INVALID;
	return refuse(document, FEED_LIMIT_NO_JSON);
}

void document_apply(UNUSED const struct document *document, UNUSED struct feed *feed,
		    UNUSED const char *name)
{
}

const char *document_get_string(UNUSED const struct document *document)
{
	return NULL;
}

void document_release(struct document *document)
{
	*document = (struct document){ 0 };
}

#endif

enum document_state document_add(struct document *document, const char *text, size_t size)
{
	document->size += size;
	if (!measure(document, text, text + size))
		return DOCUMENT_INVALID;
	if (document->size > VALUES_MESSAGE_LIMIT)
		return refuse(document, FEED_LIMIT_MESSAGE);
	if (document->depth > VALUES_DEPTH_LIMIT)
		return refuse(document, FEED_LIMIT_DEPTH);
	if (document->members > VALUES_MEMBER_LIMIT)
		return refuse(document, FEED_LIMIT_MEMBERS);
	return parse(document, text, size);
}

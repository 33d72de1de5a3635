#include "oledctl/show/message.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "oledctl/show/document.h"

#define BYTE_ORDER_MARK "\xef\xbb\xbf"

size_t message_trim(const char **text, size_t size)
{
	const char *start = *text, *end = start + size;
	size_t mark = strlen(BYTE_ORDER_MARK);

	while (start < end) {
		if (isspace((unsigned char)*start))
			start++;
		else if ((size_t)(end - start) >= mark && memcmp(start, BYTE_ORDER_MARK, mark) == 0)
			start += mark;
		else
			break;
	}
	/* Some devices send the NUL that ends a C string, as the device tree's files do. */
	while (end > start && (isspace((unsigned char)end[-1]) || end[-1] == '\0'))
		end--;
	*text = start;
	return (size_t)(end - start);
}

/* Returns false, and does nothing, unless @text is a JSON string. */
static bool take_string(struct feed *feed, const char *name, const char *text, size_t size)
{
	struct document document = { 0 };

	if (size < 2 || text[0] != '"' || text[size - 1] != '"')
		return false;

	enum document_state state = document_add(&document, text, size);

	if (state == DOCUMENT_REFUSED)
		feed_warn(feed, document.limit, name);
	if (state == DOCUMENT_WHOLE || state == DOCUMENT_REFUSED)
		feed_set(feed, name, document_get_string(&document));
	document_release(&document);
	return state == DOCUMENT_WHOLE || state == DOCUMENT_REFUSED;
}

void message_take_plain(struct feed *feed, const char *name, const char *text, size_t size)
{
	char *copy = NULL;

	if (!feed_wants(feed, name))
		return;
	size = message_trim(&text, size);
	if (memchr(text, '\0', size))
		feed_warn(feed, FEED_LIMIT_NUL, name);
	else if (take_string(feed, name, text, size))
		return;
	else if (size > 0)
		copy = strndup(text, size);
	feed_set(feed, name, copy);
	free(copy);
}

void message_warn_of_bad_json(struct feed *feed, const char *name, const char *text, size_t size)
{
	if (size < 2 || text[0] != '{')
		return;

	const char *rest = text + 1;

	if (message_trim(&rest, size - 1) > 0 && rest[0] == '"')
		feed_warn(feed, FEED_LIMIT_BAD_JSON, name);
}

/* Returns false, and sets nothing, unless @text is a JSON object or array. */
static bool take_document(struct feed *feed, const char *name, const char *text, size_t size)
{
	struct document document = { 0 };

	if (!document_may_start(text))
		return false;

	enum document_state state = document_add(&document, text, size);

	if (state == DOCUMENT_WHOLE) {
		feed_set_document(feed, name);
		document_apply(&document, feed, name);
	} else if (state == DOCUMENT_REFUSED) {
		feed_warn(feed, document.limit, name);
		feed_clear_name(feed, name);
	} else {
		message_warn_of_bad_json(feed, name, text, size);
	}
	document_release(&document);
	return state == DOCUMENT_WHOLE || state == DOCUMENT_REFUSED;
}

void message_take(struct feed *feed, const char *name, const void *payload, size_t size)
{
	const char *text = size ? payload : "";

	if (!name[0] || !feed_wants(feed, name))
		return;
	if (size > VALUES_MESSAGE_LIMIT) {
		feed_warn(feed, FEED_LIMIT_MESSAGE, name);
		size = 0;
	}
	size = message_trim(&text, size);
	if (size == 0)
		feed_clear_name(feed, name);
	else if (!take_document(feed, name, text, size))
		message_take_plain(feed, name, text, size);
}

/* Rows of named values. */
#include <stdlib.h>
#include <string.h>

#include "libclient/handle.h"
#include "protocol/entries.h"

struct list_value {
	const char *key, *text;
	enum oled_type type;
	int64_t number;
};

struct oled_list {
	size_t row_count;
	size_t *row_starts; /* into values; one more than there are rows */
	struct list_value *values;
	char *strings;
};

void oled_list_free(struct oled_list *list)
{
	if (!list)
		return;
	free(list->row_starts);
	free(list->values);
	free(list->strings);
	free(list);
}

/* Copies @bytes as a string to *@space, and moves that on. */
static const char *keep_string(char **space, struct bytes bytes)
{
	char *string = *space;

	bytes_to_text(bytes, string);
	*space += bytes.size + 1;
	return string;
}

/* Entries of types that a later daemon may add are left out. */
static void fill_list(struct oled_list *list, struct bytes entries)
{
	struct reader reader = { .rest = entries };
	char *space = list->strings;
	struct entry entry;
	size_t count = 0;

	while (entries_take(&reader, &entry)) {
		if (entry.type == ENTRY_ROW) {
			list->row_starts[list->row_count++] = count;
		} else if (entry.type <= ENTRY_TEXT) {
			struct list_value *value = &list->values[count++];

			value->type = (enum oled_type)entry.type;
			value->number = entry.number;
			value->key = keep_string(&space, entry.key);
			value->text =
				entry.type == ENTRY_TEXT ? keep_string(&space, entry.value) : "";
		}
	}
	list->row_starts[list->row_count] = count;
}

static struct oled_list *make_list(struct bytes entries, size_t count)
{
	struct oled_list *list = calloc(1, sizeof(*list));

	if (!list)
		return NULL;
	list->row_starts = calloc(count + 1, sizeof(*list->row_starts));
	list->values = calloc(count + 1, sizeof(*list->values));
	/* A string's length on the wire leaves room for its NUL. */
	list->strings = malloc(entries.size + 1);
	if (!list->row_starts || !list->values || !list->strings) {
		oled_list_free(list);
		return NULL;
	}
	fill_list(list, entries);
	return list;
}

int list_from_reply(struct oled *oled, const struct message *reply, struct oled_list **list)
{
	struct reader reader = { .rest = reply->list };
	struct entry entry;
	size_t count = 0;

	*list = NULL;
	while (entries_take(&reader, &entry))
		count++;
	if (reader.failed)
		return link_reject_reply(oled);
	*list = make_list(reply->list, count);
	return *list ? 0 : error_no_memory(&oled->error);
}

int oled_list_fetch(struct oled *oled, enum oled_list_kind kind, struct oled_list **list)
{
	struct message reply, request = { .type = REQUEST_LIST, .kind = (int32_t)kind };

	*list = NULL;
	if (exchange_call(oled, &request, REPLY_LIST, &reply) < 0)
		return error_code(&oled->error);
	return list_from_reply(oled, &reply, list);
}

size_t oled_list_get_count(const struct oled_list *list)
{
	return list->row_count;
}

static const struct list_value *value_at(const struct oled_list *list, size_t row, size_t index)
{
	if (row >= list->row_count || index >= list->row_starts[row + 1] - list->row_starts[row])
		return NULL;
	return &list->values[list->row_starts[row] + index];
}

static struct list_value find_value(const struct oled_list *list, size_t row, const char *key)
{
	for (size_t i = 0; value_at(list, row, i); i++) {
		const struct list_value *value = value_at(list, row, i);

		if (strcmp(value->key, key) == 0)
			return *value;
	}
	return (struct list_value){ .text = "", .type = OLED_TYPE_NONE };
}

const char *oled_list_get_key(const struct oled_list *list, size_t row, size_t index)
{
	const struct list_value *value = value_at(list, row, index);

	return value ? value->key : NULL;
}

enum oled_type oled_list_get_type(const struct oled_list *list, size_t row, const char *key)
{
	return find_value(list, row, key).type;
}

int64_t oled_list_get_number(const struct oled_list *list, size_t row, const char *key)
{
	return find_value(list, row, key).number;
}

const char *oled_list_get_text(const struct oled_list *list, size_t row, const char *key)
{
	return find_value(list, row, key).text;
}

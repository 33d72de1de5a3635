/* The rows of a list reply: named values, so that later versions can add some. */
#pragma once

#include "common/bytes.h"

/* The last three are those of enum oled_type. */
enum entry_type {
	ENTRY_ROW = 0, /* starts a row */
	ENTRY_NUMBER = 1,
	ENTRY_BOOLEAN = 2,
	ENTRY_TEXT = 3,
};

struct entry {
	uint32_t type;
	struct bytes key, value;
	int64_t number; /* the value of a number or a boolean */
};

void entries_add_row(struct buffer *list);
void entries_add_number(struct buffer *list, const char *key, int64_t value);
void entries_add_boolean(struct buffer *list, const char *key, bool value);
void entries_add_text(struct buffer *list, const char *key, const char *value);

/* False at the end, and with list->failed set if the list is broken. */
bool entries_take(struct reader *list, struct entry *entry);

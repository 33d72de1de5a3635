/* The fields of each message, in the order of the wire, with the values that they may take. */
#pragma once

#include "protocol/message.h"

enum field_kind {
	FIELD_NUMBER, /* an int32_t from low to high */
	FIELD_BYTES,  /* a struct bytes, of low to high bytes */
	FIELD_NAME,   /* the same, and printable UTF-8 */
};

struct field {
	const char *name;
	enum field_kind kind;
	size_t offset; /* in struct message */
	int32_t low, high;
};

struct message_layout {
	unsigned int type;
	int since; /* the first protocol version whose every daemon knows it */
	const char *name;
	const struct field *fields; /* ends at one without a name */
};

/* NULL for an unknown type. */
const struct message_layout *message_layout_find(unsigned int type);

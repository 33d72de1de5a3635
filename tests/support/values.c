#include "tests/support/values.h"

#include <stdio.h>

#include "tests/support/session.h"

struct values *make_values(void)
{
	struct values *values = values_new();

	session_prepare();
	ck_assert_ptr_nonnull(freopen("warnings", "w+", stderr));
	ck_assert_ptr_nonnull(values);
	values_want_all(values, true);
	return values;
}

const char *list_values(const struct values *values)
{
	static char list[2048];
	size_t length = 0;

	list[0] = '\0';
	for (const struct value *value = values_get_first(values); value && length < sizeof(list);
	     value = value_get_next(value))
		if (value->text)
			length += (size_t)snprintf(list + length, sizeof(list) - length, "%s=%s|",
						   value->name, value->text);
	return list;
}

const char *get_warnings(void)
{
	static char text[2048];

	ck_assert_int_eq(fseek(stderr, 0, SEEK_SET), 0);
	text[fread(text, 1, sizeof(text) - 1, stderr)] = '\0';
	return text;
}

int count_warnings(void)
{
	int count = 0;

	for (const char *at = get_warnings(); *at; at++)
		count += *at == '\n';
	return count;
}

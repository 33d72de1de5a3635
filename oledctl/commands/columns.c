#include "oledctl/commands/columns.h"

#include <string.h>

/* The bytes before the first @separator that is not quoted, or before the end. */
static size_t measure(const char *text, char separator)
{
	bool is_quoted = false;
	size_t size = 0;

	for (; text[size] && (is_quoted || text[size] != separator); size++)
		if (text[size] == '"')
			is_quoted = !is_quoted;
	return size;
}

static char choose_separator(const char *line, bool decimal_comma)
{
	for (const char *choice = decimal_comma ? "\t;" : "\t;,"; *choice; choice++)
		if (line[measure(line, *choice)])
			return *choice;
	return ' ';
}

const char *columns_find(const char *line, int column, bool decimal_comma, size_t *size)
{
	char separator = choose_separator(line, decimal_comma);

	for (int at = 1;; at++) {
		line += strspn(line, " ");
		*size = measure(line, separator);
		if (at == column)
			return *line || separator != ' ' ? line : NULL;
		if (!line[*size])
			return NULL;
		line += *size + 1;
	}
}

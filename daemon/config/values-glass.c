/* The readers of values that describe the glass and its limits. */
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "daemon/config/text.h"
#include "daemon/config/values.h"
#include "models/table.h"

enum {
	MOST_MILLIWATTS = 100000
};

int value_band(const struct key *key, char *text, void *field, struct error *error)
{
	if (strcasecmp(text, "default") == 0)
		return 0;
	if (strcasecmp(text, "none") == 0) {
		*(int *)field = 0;
		return 0;
	}
	return value_number(key, text, field, error);
}

static int read_color(const char *text, uint32_t *color, struct error *error)
{
	static const struct {
		const char *name;
		uint32_t color;
	} names[] = {
		{ "white", WHITE },
		{ "yellow", YELLOW },
		{ "blue", BLUE },
		{ "green", 0x50ff70 },
	};
	const char *digits = text;

	for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
		if (strcasecmp(text, names[i].name) == 0) {
			*color = names[i].color;
			return 0;
		}
	}
	if (text[0] == '#')
		digits += 1;
	else if (strncasecmp(text, "0x", 2) == 0)
		digits += 2;
	if (strlen(digits) != 6 || strspn(digits, "0123456789abcdefABCDEF") != 6)
		return error_set(error, EINVAL,
				 "'%.60s' is not white, yellow, blue, green or six hexadecimal "
				 "digits such as ffb000",
				 text);
	*color = (uint32_t)strtoul(digits, NULL, 16);
	return 0;
}

/* Two colours run from top to bottom, and may be joined as shops do: yellow/blue. */
int value_colors(UNUSED const struct key *key, char *text, void *field, struct error *error)
{
	static const char separators[] = BLANKS ",/-";
	struct glass_colors *colors = field;
	char *rest;

	if (strcasecmp(text, "default") == 0)
		return 0;

	const char *first = strtok_r(text, separators, &rest);
	const char *second = first ? strtok_r(NULL, separators, &rest) : NULL;

	if (!first || (second && strtok_r(NULL, separators, &rest)))
		return error_set(error, EINVAL,
				 "give one color, or the band's and then the rest's, such as "
				 "'yellow blue'");
	if (!second)
		return read_color(first, &colors->main, error);
	colors->band_given = true;
	if (read_color(first, &colors->band, error) < 0)
		return error_code(error);
	return read_color(second, &colors->main, error);
}

int value_power(UNUSED const struct key *key, char *text, void *field, struct error *error)
{
	int *milliwatts = field;

	if (strcasecmp(text, "default") == 0)
		return 0;
	if (strcasecmp(text, "off") == 0 || strcasecmp(text, "none") == 0) {
		*milliwatts = 0;
		return 0;
	}

	char *unit;
	double amount = strtod(text, &unit);
	bool is_decimal = unit == text + strspn(text, "0123456789.");

	unit += strspn(unit, BLANKS);
	if (strcasecmp(unit, "W") == 0)
		amount *= 1000;
	else if (strcasecmp(unit, "mW") != 0)
		amount = 0;
	if (!is_decimal || amount < 1 || amount > MOST_MILLIWATTS)
		return error_set(error, EINVAL,
				 "'%.60s' is not 'off' or a power from 1mW to 100W with its unit, "
				 "such as 700mW or 0.7W",
				 text);
	*milliwatts = (int)lround(amount);
	return 0;
}

/* Any bytes as the input of console and of the meters. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "oledctl/commands/readings.h"
#include "oledctl/terminal/scrollback.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void check_warning(void *context, const char *sentence)
{
	(void)context;
	if (strpbrk(sentence, "\n\r\033"))
		abort();
}

static bool is_allowed(enum readings_form form, double value)
{
	return isfinite(value) || (isnan(value) && (form == READINGS_ROW || form == READINGS_TEXT));
}

static void check_readings(const char *bytes, size_t size, enum readings_form form, int column,
			   bool decimal_comma)
{
	struct readings readings = { .form = form,
				     .column = column,
				     .decimal_comma = decimal_comma,
				     .warn = check_warning };
	struct series peeked;
	struct error error;
	char *operand = strndup(bytes, size);
	double value = 0;

	if (!operand)
		abort();
	if (readings_parse_one(&readings, operand, &value, &error) == 0 && !isfinite(value))
		abort();
	readings_add_operand(&readings, operand, &error);
	free(operand);

	readings_feed(&readings, bytes, size, &error);
	readings_peek(&readings, &peeked);
	readings_finish(&readings);
	for (int age = 0; age < readings.series.count; age++)
		if (!is_allowed(form, series_get(&readings.series, age)))
			abort();
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct scrollback scrollback = { 0 };
	char text[600];

	scrollback_feed(&scrollback, (const char *)data, size);
	scrollback_get_text(&scrollback, 8, text, sizeof(text));
	if (strpbrk(text, "\r\b\t\033"))
		abort();
	check_readings((const char *)data, size, READINGS_ONE, 0, false);
	check_readings((const char *)data, size, READINGS_LIST, 0, false);
	check_readings((const char *)data, size, READINGS_LIST, 0, true);
	check_readings((const char *)data, size, READINGS_ROW, 2, false);
	check_readings((const char *)data, size, READINGS_TEXT, 0, false);
	return 0;
}

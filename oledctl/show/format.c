#include "oledctl/show/format.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "common/parse.h"
#include "common/words.h"
#include "oledctl/cli/number.h"

#define MOST_SECONDS 1e11 /* past the year 5000 */

enum {
	MOST_DECIMALS = 9
};

static const char *const names[] = {
	[FORMAT_SI] = "si",
	[FORMAT_BYTES] = "bytes",
	[FORMAT_DURATION] = "duration",
};

void format_init(struct format *format)
{
	*format = (struct format){ .divisor = 1, .decimals = -1 };
}

static int add_divisor(struct format *format, const char *word, struct error *error)
{
	char *end;
	double divisor = strtod(word + 1, &end);

	if (*end || !isnormal(divisor * format->divisor))
		return error_set(error, EINVAL, "'%.60s' needs a number other than 0, as in /1000",
				 word);
	format->divisor *= divisor;
	return 0;
}

static int add_named(struct format *format, const char *word, struct error *error)
{
	struct nearest nearest = { .typed = word };

	for (size_t kind = FORMAT_SI; kind < ARRAY_SIZE(names); kind++) {
		if (strcmp(word, names[kind]) == 0) {
			format->kind = kind;
			return 0;
		}
		nearest_offer(&nearest, names[kind]);
	}
	if (nearest_get(&nearest))
		return error_set(error, EINVAL, "unknown format '%.60s'; did you mean '%s'?", word,
				 nearest.word);
	return error_set(error, EINVAL,
			 "unknown format '%.60s'; use .N, /N, si, bytes, duration or a date such "
			 "as %%H:%%M, or write \\| for a bar in a name",
			 word);
}

int format_add(struct format *format, const char *word, struct error *error)
{
	bool has_prefix = format->kind == FORMAT_SI || format->kind == FORMAT_BYTES;

	if (format->kind > FORMAT_NUMBER && !(has_prefix && word[0] == '.'))
		return error_set(error, EINVAL,
				 "'%.60s' follows a format that gives text; put it first", word);
	if (format->kind == FORMAT_NONE)
		format->kind = FORMAT_NUMBER;
	if (word[0] == '/')
		return add_divisor(format, word, error);
	if (word[0] == '%') {
		format->kind = FORMAT_DATE;
		format->date = word;
		return 0;
	}
	if (word[0] != '.')
		return add_named(format, word, error);
	if (parse_int(word + 1, 0, MOST_DECIMALS, &format->decimals, error) < 0)
		return error_set(error, EINVAL, "'%.60s' is not one of .0 to .%d", word,
				 MOST_DECIMALS);
	return 0;
}

static void write_number(char *out, double number, int decimals, const char *suffix)
{
	if (decimals < 0) {
		snprintf(out, FORMAT_TEXT_SIZE, "%.12g%s", number == 0 ? 0 : number, suffix);
		return;
	}

	/* Halves round away from 0, as on paper, and -0.0 is not a reading. */
	double scale = pow(10, decimals), rounded = round(number * scale) / scale;

	if (isfinite(rounded))
		number = rounded == 0 ? 0 : rounded;
	snprintf(out, FORMAT_TEXT_SIZE, "%.*f%s", decimals, number, suffix);
}

/* With at most three digits before the point. @suffixes ends with NULL. */
static void write_scaled(char *out, double number, int decimals, double step,
			 const char *const *suffixes)
{
	bool is_whole = number == round(number);

	for (; fabs(number) >= 999.5 && suffixes[1]; suffixes++) {
		number /= step;
		is_whole = false;
	}
	if (decimals < 0)
		decimals = is_whole || fabs(number) >= 99.95 ? 0 : 1;
	write_number(out, number, decimals, *suffixes);
}

static void write_si(char *out, double number, int decimals)
{
	static const char *const suffixes[] = { "n", "µ", "m", "", "k", "M", "G", "T", "P", NULL };
	int first = 3;

	for (; first > 0 && number != 0 && fabs(number) < 0.9995; first--)
		number *= 1000;
	write_scaled(out, number, decimals, 1000, suffixes + first);
}

static void write_duration(char *out, double number)
{
	long long seconds = (long long)fabs(number), minutes = seconds / 60, hours = minutes / 60;
	const char *sign = number <= -1 ? "-" : "";

	if (hours >= 24)
		snprintf(out, FORMAT_TEXT_SIZE, "%s%lldd %lldh", sign, hours / 24, hours % 24);
	else if (hours)
		snprintf(out, FORMAT_TEXT_SIZE, "%s%lld:%02lld:%02lld", sign, hours, minutes % 60,
			 seconds % 60);
	else
		snprintf(out, FORMAT_TEXT_SIZE, "%s%lld:%02lld", sign, minutes, seconds % 60);
}

static bool write_date(char *out, const char *date, time_t when)
{
	struct tm parts;

	tzset();
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wformat-nonliteral"
	return localtime_r(&when, &parts) && strftime(out, FORMAT_TEXT_SIZE, date, &parts);
#pragma GCC diagnostic pop
}

int format_apply(const struct format *format, const char *text, char out[FORMAT_TEXT_SIZE],
		 struct error *error)
{
	static const char *const bytes[] = { "B", "KiB", "MiB", "GiB", "TiB", "PiB", NULL };
	struct number read;

	if (number_parse(text, false, &read, error) < 0)
		return error_code(error);

	double number = read.value / format->divisor;

	if (!isfinite(number) || (format->kind >= FORMAT_DURATION && fabs(number) > MOST_SECONDS))
		return error_set(error, ERANGE,
				 "'%.60s' is too large; for milliseconds, put /1000 first", text);
	if (format->kind == FORMAT_NUMBER)
		write_number(out, number, format->decimals, "");
	else if (format->kind == FORMAT_SI)
		write_si(out, number, format->decimals);
	else if (format->kind == FORMAT_BYTES)
		write_scaled(out, number, format->decimals, 1024, bytes);
	else if (format->kind == FORMAT_DURATION)
		write_duration(out, number);
	else if (!write_date(out, format->date, (time_t)floor(number)))
		return error_set(error, ERANGE, "'%.60s' gives no date for '%.60s'", format->date,
				 text);
	return 0;
}

#include "oledctl/cli/number.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "common/utf8.h"

/* Leaves room to subtract and scale any two. */
#define LARGEST_NUMBER 1e100

#define DIGITS "0123456789"
#define WIDE_SPACES "\u00a0", "\u2007", "\u2009", "\u202f"

enum {
	MAX_DIGITS = 63,
	MAX_RUNS = 12,
	MAX_LABEL = 48,
	GROUP_SIZE = 3,
	LATIN1_DEGREE = 0xb0,
};

static const char *const blanks[] = { " ", "\t", "\r", "\n", "\ufeff", WIDE_SPACES, NULL };
static const char *const group_marks[] = { "'", "\u2019", WIDE_SPACES, NULL };
static const char *const minus_signs[] = { "-", "\u2212", "\u2013", NULL };
static const char *const currencies[] = { "$", "€", "£", "¥", NULL };
static const char *const placeholders[] = { "nan",	   "-nan",    "inf",  "-inf",  "infinity",
					    "unavailable", "unknown", "null", "none",  "n/a",
					    "#n/a",	   "na",      "nil",  "error", NULL };

/* Runs of digits with a mark between each two, as in 1.234,5. Only the first may be empty. */
struct numeral {
	struct digit_run {
		char mark; /* before it: a point, a comma, or a space for any of group_marks */
		const char *digits;
		int length;
	} runs[MAX_RUNS];
	int count;
	long exponent;
	bool negative, has_exponent;
};

static bool is_digit(char byte)
{
	return isdigit((unsigned char)byte);
}

/* Skips the first of the NULL-terminated @choices that @text starts with. None is a digit. */
static const char *skip_one_of(const char *text, const char *const *choices)
{
	if (is_digit(*text))
		return text;
	for (; *choices; choices++)
		if (*text == **choices && strncmp(text, *choices, strlen(*choices)) == 0)
			return text + strlen(*choices);
	return text;
}

const char *number_skip_blanks(const char *text)
{
	const char *next = skip_one_of(text, blanks);

	while (next != text) {
		text = next;
		next = skip_one_of(text, blanks);
	}
	return text;
}

static bool is_boundary(const char *text)
{
	return !*text || *text == ',' || *text == ';' || skip_one_of(text, blanks) != text;
}

const char *number_skip_placeholder(const char *text)
{
	if (is_digit(*text))
		return text;
	for (const char *const *word = placeholders; *word; word++)
		if (strncasecmp(text, *word, strlen(*word)) == 0 &&
		    is_boundary(text + strlen(*word)))
			return text + strlen(*word);
	return text;
}

/* Latin, Greek and Cyrillic letters. Digits and fractions of other scripts must not pass. */
static const char *skip_letter(const char *text)
{
	const char *next = text;

	if (!*text)
		return text;

	uint32_t character = utf8_next(&next, text + strnlen(text, 4));
	bool is_letter =
		character < 0x80 ? isalpha((int)character) : character >= 0xc0 && character < 0x530;

	return is_letter ? next : text;
}

/* Skips "temp=" or "Core 0: ", but neither "at 12:30" nor "error: 5". */
static const char *skip_label(const char *text)
{
	size_t length = strcspn(text, "=:,;");

	if (skip_letter(text) == text || length > MAX_LABEL || strncasecmp(text, "error", 5) == 0)
		return text;
	if (text[length] != '=' && text[length] != ':')
		return text;
	if (text[length] == ':' && is_digit(text[length - 1]) && is_digit(text[length + 1]))
		return text;
	return number_skip_blanks(text + length + 1);
}

static const char *scan_sign(const char *text, bool *negative)
{
	const char *next = skip_one_of(text, minus_signs);

	*negative = next != text;
	return *text == '+' ? text + 1 : next;
}

/* Returns the digits after the mark at @text, or NULL if the numeral ends here. */
static const char *scan_mark(const char *text, struct number_syntax syntax, char *mark)
{
	const char *next = skip_one_of(text, group_marks);

	*mark = ' ';
	if (*text == '.' || (*text == ',' && !syntax.comma_ends) ||
	    (*text == ' ' && syntax.space_groups)) {
		*mark = *text;
		next = text + 1;
	}
	return next != text && is_digit(*next) ? next : NULL;
}

static const char *scan_exponent(const char *text, struct numeral *numeral)
{
	bool negative;
	char *end;

	if (*text != 'e' && *text != 'E')
		return text;

	const char *digits = scan_sign(text + 1, &negative);

	if (!is_digit(*digits))
		return text;

	long exponent = strtol(digits, &end, 10);

	numeral->exponent = negative ? -exponent : exponent;
	numeral->has_exponent = true;
	return end;
}

/* Returns the end, or NULL if there are no digits or too many runs of them. */
static const char *scan_numeral(const char *text, struct number_syntax syntax,
				struct numeral *numeral)
{
	const char *digits = text;
	char mark = '\0';

	while (digits) {
		int length = (int)strspn(digits, DIGITS);

		if (numeral->count == MAX_RUNS)
			return NULL;
		numeral->runs[numeral->count++] = (struct digit_run){ mark, digits, length };
		text = digits + length;
		digits = scan_mark(text, syntax, &mark);
	}
	if (numeral->count == 1 && numeral->runs[0].length == 0)
		return NULL;
	if (numeral->count == 1 && *text == '.')
		text++;
	return scan_exponent(text, numeral);
}

/* Whether the first @count runs are grouped as in 1,234,567 or, as in India, 12,34,567. */
static bool is_grouped(const struct numeral *numeral, int count)
{
	const struct digit_run *runs = numeral->runs;
	bool is_indian = count > 2 && runs[1].mark == ',' && runs[1].length == 2;
	int size = is_indian ? 2 : GROUP_SIZE;

	if (runs[0].length < 1 || runs[0].length > size || runs[0].digits[0] == '0')
		return false;
	for (int i = 1; i < count; i++) {
		int wanted = i == count - 1 ? GROUP_SIZE : size;

		if (runs[i].mark != runs[1].mark || runs[i].length != wanted)
			return false;
	}
	return true;
}

/* How many runs come before the decimal mark, or -EDOM or -EINVAL. */
static int count_whole_runs(const struct numeral *numeral, bool decimal_comma)
{
	int count = numeral->count;
	char last_mark = numeral->runs[count - 1].mark;

	if (count == 1)
		return 1;
	if (last_mark == ' ' || (count > 2 && last_mark == numeral->runs[1].mark))
		return is_grouped(numeral, count) ? count : -EINVAL;
	if (count > 2)
		return is_grouped(numeral, count - 1) ? count - 1 : -EINVAL;

	/* There is one point or comma. Only three digits after it leave a doubt. */
	if (!is_grouped(numeral, count) || numeral->has_exponent)
		return 1;
	if (last_mark == ',')
		return decimal_comma ? 1 : -EDOM;
	return decimal_comma ? 2 : 1;
}

static int evaluate(const struct numeral *numeral, bool decimal_comma, struct number *number)
{
	char plain[MAX_DIGITS + sizeof(".e-9223372036854775807")];
	int whole_runs = count_whole_runs(numeral, decimal_comma);
	size_t size = 0;

	if (whole_runs < 0)
		return whole_runs;
	for (int i = 0; i < numeral->count; i++) {
		const struct digit_run *run = &numeral->runs[i];

		if (size + (size_t)run->length > MAX_DIGITS)
			return -EINVAL;
		if (i == whole_runs)
			plain[size++] = '.';
		memcpy(plain + size, run->digits, (size_t)run->length);
		size += (size_t)run->length;
		if (run->mark == ',')
			number->has_comma = true;
	}
	plain[size] = '\0';
	if (numeral->has_exponent)
		snprintf(plain + size, sizeof(plain) - size, "e%ld", numeral->exponent);
	number->value = strtod(plain, NULL);
	return 0;
}

/* Reads the digits with their sign, and moves past them. */
static int scan_value(const char **cursor, struct number_syntax syntax, struct number *number)
{
	struct numeral numeral = { 0 };
	const char *text = scan_sign(skip_one_of(*cursor, currencies), &numeral.negative);
	int result = 0;

	text = skip_one_of(text, currencies);
	if (strncasecmp(text, "0x", 2) == 0 && isxdigit((unsigned char)text[2])) {
		char *end;

		number->value = strtod(text, &end);
		*cursor = end;
	} else {
		const char *end = scan_numeral(text, syntax, &numeral);

		if (!end)
			return -EINVAL;
		result = evaluate(&numeral, syntax.decimal_comma, number);
		*cursor = end;
	}
	if (numeral.negative)
		number->value = -number->value;
	return fabs(number->value) > LARGEST_NUMBER ? -EINVAL : result;
}

/* One character of a unit. */
static const char *skip_unit_character(const char *text, bool is_first)
{
	static const char *const signs[] = {
		"%", "'", "°", "º", "µ", "‰", "℃", "℉", "\u2126", NULL
	};
	static const char *const inner_signs[] = { "/", "²", "³", "·", NULL };
	const char *next = skip_one_of(text, signs);

	if (next == text)
		next = skip_one_of(text, currencies);
	if (next == text)
		next = skip_letter(text);
	if (next == text && !is_first)
		next = skip_one_of(text, inner_signs);
	if (next == text && (unsigned char)*text == LATIN1_DEGREE)
		next++;
	return next;
}

/* Returns the end of the unit that follows a number, or @text if none does. */
static const char *scan_unit(const char *text, struct number *number)
{
	const char *start = *text == '\t' ? text : number_skip_blanks(text);
	const char *end = start, *next = skip_unit_character(start, true);

	while (next != end) {
		end = next;
		next = skip_unit_character(end, false);
	}
	if (end - start > 1 && end[-1] == 'm' && (*end == '2' || *end == '3'))
		end++; /* as in µg/m3 */

	size_t length = (size_t)(end - start);

	if (!length || length >= sizeof(number->unit) || !(is_boundary(end) || *end == '"') ||
	    number_skip_placeholder(start) != start)
		return text;
	memcpy(number->unit, start, length);
	return end;
}

/* Skips a remark such as lm-sensors' "(high = +80.0°C, crit = +100.0°C)". */
static const char *skip_remark(const char *text)
{
	const char *start = number_skip_blanks(text);
	const char *end = *start == '(' ? strchr(start, ')') : NULL;

	return end && skip_letter(start + 1) != start + 1 ? end + 1 : text;
}

/*
 * Skips the words that end a reading such as apcupsd's "0.0 Percent Load Capacity". Only decimals
 * or a percentage tell that from a message such as "404 Not Found".
 */
static const char *skip_description(const char *start, const char *text,
				    const struct number *number)
{
	bool is_percentage = number->unit[0] == '%' || strcasecmp(number->unit, "percent") == 0;
	const char *end = number_skip_blanks(text);

	if (!number->unit[0] || !(is_percentage || memchr(start, '.', (size_t)(text - start))))
		return text;
	while (skip_letter(end) != end && number_skip_placeholder(end) == end) {
		while (skip_letter(end) != end)
			end = skip_letter(end);
		end = number_skip_blanks(end);
	}
	return *end ? text : end;
}

static int refuse(const char *text, size_t length, struct error *error)
{
	return error_set(error, EINVAL, "'%.*s' is not a number such as 42 or -0.5",
			 (int)MIN(length, 60), text);
}

static int refuse_ambiguous(const char *text, size_t length, struct error *error)
{
	return error_set(error, EDOM,
			 "in '%.*s', the comma may mark decimals or thousands; "
			 "leave it out for thousands, and for decimals write a point",
			 (int)MIN(length, 60), text);
}

int number_scan(const char **cursor, struct number_syntax syntax, struct number *number,
		struct error *error)
{
	const char *start = *cursor, *text = skip_label(start);
	bool is_quoted = *text == '"';

	*number = (struct number){ .stands_apart = text != start || is_quoted };
	if (is_quoted)
		text = number_skip_blanks(text + 1);

	int result = scan_value(&text, syntax, number);

	if (result == -EINVAL)
		return refuse(start, strcspn(start, ";"), error);
	text = scan_unit(text, number);
	if (number->unit[0] && strcmp(number->unit, "%") != 0)
		number->stands_apart = true;
	if (is_quoted) {
		text = number_skip_blanks(text);
		if (*text != '"')
			return refuse(start, strcspn(start, ";"), error);
		text++;
	}
	text = skip_description(start, skip_remark(text), number);
	if (!is_boundary(text))
		return refuse(start, strcspn(start, ";"), error);
	if (result == -EDOM)
		return refuse_ambiguous(start, (size_t)(text - start), error);
	*cursor = text;
	return 0;
}

int number_parse(const char *text, bool decimal_comma, struct number *number, struct error *error)
{
	struct number_syntax syntax = { .decimal_comma = decimal_comma, .space_groups = true };
	const char *cursor = number_skip_blanks(text);
	int result = number_scan(&cursor, syntax, number, error);

	if (result == 0 && *number_skip_blanks(cursor))
		return refuse(text, strlen(text), error);
	return result;
}

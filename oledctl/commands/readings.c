#include "oledctl/commands/readings.h"

#include <ctype.h>
#include <math.h>
#include <stddef.h>
#include <stdio.h>
#include <string.h>

#include "oledctl/commands/columns.h"

/* Ambiguous ways to write a number. Each gets one warning. */
enum doubt {
	DOUBT_COMMA = 1 << 0,
	DOUBT_SPACE = 1 << 1,
	DOUBT_SEVERAL = 1 << 2,
	DOUBT_UNIT = 1 << 3,
};

/* A line or an operand while it is read. */
struct list {
	const char *cursor;
	bool decimal_comma;
	bool after_comma; /* inside a word such as 1,2,3, where each comma ends a number */
};

void readings_init(struct readings *readings)
{
	memset(readings, 0, offsetof(struct readings, series));
	series_clear(&readings->series);
}

static bool is_list(const struct readings *readings)
{
	return readings->form == READINGS_ROW ||
	       (readings->form == READINGS_LIST && !readings->column);
}

/* Whether a part of a line means nothing. */
static bool needs_whole_lines(const struct readings *readings)
{
	return readings->column || readings->form == READINGS_ROW ||
	       readings->form == READINGS_TEXT;
}

static void warn(const struct readings *readings, const char *sentence)
{
	struct error warning;

	if (!readings->warn)
		return;
	if (readings->line_number)
		error_format(&warning, EINVAL, "line %lu: %s", readings->line_number, sentence);
	else
		error_format(&warning, EINVAL, "%s", sentence);
	readings->warn(readings->context, warning.text);
}

/* The warning quotes the first @length bytes of @text, and goes on with @remark. */
static void warn_of_doubt(struct readings *readings, enum doubt doubt, const char *text,
			  size_t length, const char *remark)
{
	struct error warning;

	if (readings->doubts_told & doubt)
		return;
	readings->doubts_told |= doubt;
	error_format(&warning, EINVAL, "'%.*s' %s", (int)MIN(length, 60), text, remark);
	warn(readings, warning.text);
}

/* A sensor that is away for an hour gets one warning. */
static void warn_of_gap(struct readings *readings, const char *cause)
{
	struct error warning;

	if (readings->in_gap)
		return;
	readings->in_gap = true;
	error_format(&warning, EINVAL, "%s; skipping to the next number", cause);
	warn(readings, warning.text);
}

/* Units are not converted, which matters if 900M is followed by 1.2G, or for 1.5k. */
static void check_unit(struct readings *readings, const struct number *number)
{
	const char *unit = number->unit, *last_unit = readings->last_with_unit.unit;

	if (!unit[0])
		return;
	if (last_unit[0] && strcmp(unit, last_unit) != 0)
		warn_of_doubt(readings, DOUBT_UNIT, unit, strlen(unit),
			      "is not the unit that came before; units are not converted");
	else if (strchr("kKMGT", unit[0]) && !unit[1])
		warn_of_doubt(readings, DOUBT_UNIT, unit, 1,
			      "is taken for a unit and multiplies nothing; write out the zeros "
			      "if it should");
	readings->last_with_unit = *number;
}

static int suggest_decimal_comma(struct error *error)
{
	if (error->code == -EDOM)
		return error_set(error, EDOM, "%s or give --decimal-comma", error->text);
	return error_code(error);
}

int readings_parse_one(struct readings *readings, const char *text, double *value,
		       struct error *error)
{
	struct number number;

	if (number_parse(text, readings->decimal_comma, &number, error) < 0)
		return suggest_decimal_comma(error);
	check_unit(readings, &number);
	*value = number.value;
	return 0;
}

/* Semicolons between numbers leave the comma for decimals, as in 0,91;0,95. */
static bool shows_decimal_comma(const char *text)
{
	if (!strchr(text, ';'))
		return false;
	for (const char *comma = strchr(text + 1, ','); comma; comma = strchr(comma + 1, ','))
		if (isdigit((unsigned char)comma[-1]) && isdigit((unsigned char)comma[1]))
			return true;
	return false;
}

/*
 * Spaces separate numbers, so 1 234 is two. It is one if it has a field to itself and more
 * speaks for that: a unit, a label or quotes, or a decimal comma where one is expected.
 */
static bool scan_spaced(struct readings *readings, struct list *list, struct number *number)
{
	struct number_syntax syntax = { .decimal_comma = list->decimal_comma };
	const char *start = list->cursor, *short_end = start, *end = start;
	struct error ignored;

	if (!strchr(start, ' '))
		return false;
	number_scan(&short_end, syntax, number, &ignored);
	syntax.space_groups = true;
	if (number_scan(&end, syntax, number, &ignored) < 0 || end == short_end)
		return false;

	char next = *number_skip_blanks(end);
	bool expects_comma = list->decimal_comma || !is_list(readings);

	if (next && next != ';')
		return false;
	if (number->stands_apart || (number->has_comma && expects_comma)) {
		list->cursor = end;
		return true;
	}
	/* Three digits before the first space, as in 100 200 300, look like any list. */
	if (strcspn(start, " ") < 3)
		warn_of_doubt(readings, DOUBT_SPACE, start, (size_t)(end - start),
			      "is read as separate numbers; if it is one, leave out the spaces");
	return false;
}

/* Reads the number at the cursor, and decides whether a comma is part of it. */
static int scan_next(struct readings *readings, struct list *list, struct number *number,
		     struct error *error)
{
	struct number_syntax syntax = { .decimal_comma = list->decimal_comma };
	const char *start = list->cursor, *end = start;

	if (!list->after_comma || readings->decimal_comma) {
		int result = number_scan(&end, syntax, number, error);
		bool is_one = !is_list(readings) || list->decimal_comma || number->stands_apart;

		if (result == 0 && (is_one || !number->has_comma)) {
			list->cursor = end;
			return 0;
		}
		if ((result == -EDOM && is_one) || readings->decimal_comma)
			return suggest_decimal_comma(error);
		if (result != -EINVAL)
			warn_of_doubt(
				readings, DOUBT_COMMA, start, strcspn(start, " \t\r\n"),
				"is read as separate numbers; give --decimal-comma if the "
				"comma marks decimals, or leave it out if it marks thousands");
	}
	return number_scan(&list->cursor, (struct number_syntax){ .comma_ends = true }, number,
			   error);
}

/* Returns whether a word follows. */
static bool skip_separators(struct list *list)
{
	const char *start = list->cursor;

	list->cursor = number_skip_blanks(start);
	while (*list->cursor == ',' || *list->cursor == ';')
		list->cursor = number_skip_blanks(list->cursor + 1);
	if (list->cursor != start)
		list->after_comma =
			list->cursor[-1] == ',' && start[0] == ',' && *list->cursor != '"';
	return *list->cursor != '\0';
}

static bool starts_field(const char *text, const char *word)
{
	while (word > text && word[-1] == ' ')
		word--;
	return word == text || word[-1] == ';';
}

/* Adds all numbers of @text to @series, and returns how many. Operands have no placeholders. */
static int read_list(struct readings *readings, const char *text, struct series *series,
		     struct error *error)
{
	struct list list = {
		.cursor = text,
		.decimal_comma = readings->decimal_comma || shows_decimal_comma(text),
		.after_comma = readings->inside_list,
	};
	int count = 0;

	while (skip_separators(&list)) {
		const char *word = list.cursor, *after_placeholder = number_skip_placeholder(word);
		struct number number;

		if (after_placeholder != word && readings->line_number) {
			error_format(error, EINVAL, "'%.*s' is not a number",
				     (int)(after_placeholder - word), word);
			warn_of_gap(readings, error->text);
			list.cursor = after_placeholder;
			if (readings->keeps_gaps || readings->form == READINGS_ROW)
				series_add(series, NAN);
			continue;
		}

		bool is_spaced = starts_field(text, word) && scan_spaced(readings, &list, &number);

		if (!is_spaced && scan_next(readings, &list, &number, error) < 0)
			return error_code(error);
		check_unit(readings, &number);
		series_add(series, number.value);
		count++;
	}
	return count;
}

static bool is_plain_number(const char *text)
{
	return text[strspn(text, "+-.0123456789")] == '\0';
}

/* An address such as 192.168.100.200 would pass for a number with thousands. */
static bool is_dotted(const char *text)
{
	return strchr(text, '.') != strrchr(text, '.') && !strchr(text, ',');
}

/* For READINGS_TEXT. A plain number keeps its digits, so that 3.20 does not become 3.2. */
static int read_text(struct readings *readings, const char *text, struct error *error)
{
	char trimmed[READINGS_TEXT_SIZE];
	struct number number;
	struct error ignored;

	text = number_skip_blanks(text);

	size_t size = strlen(text);

	while (size && isspace((unsigned char)text[size - 1]))
		size--;
	if (size >= sizeof(trimmed))
		return error_set(error, EINVAL, "the value has %zu bytes, and the limit is %zu",
				 size, sizeof(trimmed) - 1);
	snprintf(trimmed, sizeof(trimmed), "%.*s", (int)size, text);

	bool is_missing = *number_skip_placeholder(trimmed) == '\0';
	bool is_number = (readings->decimal_comma || !is_dotted(trimmed)) &&
			 number_parse(trimmed, readings->decimal_comma, &number, &ignored) == 0;

	if (is_number && (readings->decimal_comma || !is_plain_number(trimmed)))
		snprintf(readings->text, sizeof(readings->text), "%.15g", number.value);
	else
		snprintf(readings->text, sizeof(readings->text), "%s", is_missing ? "" : trimmed);
	if (is_number && number.unit[0])
		memcpy(readings->unit, number.unit, sizeof(readings->unit));
	series_add(&readings->series, is_number ? number.value : NAN);
	readings->numbers_read++;
	return 0;
}

static int check_row(const struct readings *readings, int count, struct error *error)
{
	if (readings->form == READINGS_ROW && count > SERIES_CAPACITY)
		return error_set(error, EINVAL, "there are more than %d bars", SERIES_CAPACITY);
	return 0;
}

int readings_add_operand(struct readings *readings, const char *text, struct error *error)
{
	double value;

	if (readings->form == READINGS_TEXT)
		return read_text(readings, text, error);
	if (!is_list(readings)) {
		if (readings_parse_one(readings, text, &value, error) < 0)
			return error_code(error);
		series_add(&readings->series, value);
		return 0;
	}

	int before = readings->series.count;
	int count = read_list(readings, text, &readings->series, error);

	return count < 0 ? count : check_row(readings, before + count, error);
}

/* Leaves in @line only the column that is asked for, or in a row all from there on. */
static int keep_column(const struct readings *readings, char *line, struct error *error)
{
	size_t size;
	const char *start = columns_find(line, readings->column, readings->decimal_comma, &size);

	if (!start)
		return error_set(error, EINVAL, "there is no column %d", readings->column);
	if (readings->form == READINGS_ROW)
		size = strlen(start);
	memmove(line, start, size);
	line[size] = '\0';
	return 0;
}

static void warn_of_columns(struct readings *readings, const char *text, int count)
{
	if (count > 1 && !is_list(readings))
		warn_of_doubt(readings, DOUBT_SEVERAL, text, strlen(text),
			      "has several numbers, and the last is shown; send one on each line, "
			      "or give --column");
	else if (count > 1 && count == readings->last_count && readings->form == READINGS_LIST &&
		 !(readings->doubts_told & DOUBT_COMMA))
		warn_of_doubt(readings, DOUBT_SEVERAL, text, strlen(text),
			      "has several numbers, which go into one line; to plot one of them, "
			      "give --column");
}

/* Returns how many numbers @text has, which is a line or a part of one. */
static int read_line(struct readings *readings, char *text, struct error *error)
{
	struct series found;

	if (!*number_skip_blanks(text))
		return 0;
	if (readings->column && keep_column(readings, text, error) < 0)
		return error_code(error);
	if (readings->form == READINGS_TEXT)
		return read_text(readings, text, error) < 0 ? error_code(error) : 1;

	/* The 404 of "HTTP status 404" is no reading, so a line counts whole or not at all. */
	series_clear(&found);

	int count = read_list(readings, text, &found, error);

	if (count < 0 || check_row(readings, count, error) < 0)
		return error_code(error);
	if (readings->form == READINGS_ROW && found.count > 0) {
		series_clear(&readings->series);
		readings->row_ends_in_semicolon = text[strlen(text) - 1] == ';';
	}
	for (int age = found.count - 1; age >= 0; age--)
		series_add(&readings->series, series_get(&found, age));
	readings->numbers_read += (unsigned long)count;
	warn_of_columns(readings, text, count);
	return count;
}

/* Reads the first @size bytes of the line, and drops them. Returns how many numbers they had. */
static int read_part(struct readings *readings, size_t size)
{
	char text[READINGS_LINE_SIZE];
	struct error error;

	memcpy(text, readings->line, size);
	text[size] = '\0';
	readings->line_size -= size;
	memmove(readings->line, readings->line + size, readings->line_size);

	int count = read_line(readings, text, &error);

	if (count < 0)
		warn_of_gap(readings, error.text);
	if (count > 0)
		readings->in_gap = false;
	return count;
}

/* The size of the line up to and with the last of @separators, or 0. */
static size_t measure_part(const struct readings *readings, const char *separators)
{
	size_t size = readings->line_size;

	while (size && !strchr(separators, readings->line[size - 1]))
		size--;
	return size;
}

/* Reads the start of a line that fills the buffer, up to the surest separator that it has. */
static void make_room(struct readings *readings)
{
	size_t size = measure_part(readings, ";");

	if (needs_whole_lines(readings)) {
		warn_of_gap(readings, "the line is longer than 4095 bytes");
		readings->line_size = 0;
		readings->is_overlong = true;
		return;
	}
	/* The semicolon stays, since it tells the rest of the line what a comma is. */
	if (size > 1)
		size--;
	else
		size = measure_part(readings, " \t");
	if (!size)
		size = measure_part(readings, ",");
	if (!size) {
		warn_of_gap(readings, "a word is far too long for a number");
		readings->line_size = 0;
		readings->inside_word = true;
		return;
	}

	bool ends_at_comma = readings->line[size - 1] == ',';

	read_part(readings, size);
	readings->inside_list = ends_at_comma;
}

void readings_finish(struct readings *readings)
{
	readings->last_count = read_part(readings, readings->line_size);
	readings->is_overlong = false;
	readings->inside_list = false;
	readings->inside_word = false;
}

static void take_byte(struct readings *readings, char byte)
{
	bool completes_crlf = byte == '\n' && readings->after_cr;

	readings->after_cr = byte == '\r';
	if (completes_crlf)
		return;
	if (byte == '\n' || byte == '\r') {
		readings_finish(readings);
		readings->line_number++;
		return;
	}
	if (readings->line_size == sizeof(readings->line) - 1)
		make_room(readings);
	if (readings->is_overlong || (readings->inside_word && !strchr(" \t,;", byte)))
		return;
	readings->inside_word = false;
	readings->line[readings->line_size++] = byte;
}

int readings_feed(struct readings *readings, const char *bytes, size_t size, struct error *error)
{
	if (!readings->line_number)
		readings->line_number = 1;
	for (size_t i = 0; i < size; i++) {
		if (bytes[i] == '\0')
			return error_set(error, EINVAL,
					 "line %lu: this is binary data or UTF-16; send plain text",
					 readings->line_number);
		take_byte(readings, bytes[i]);
	}
	return 0;
}

/* Those of the unfinished line that a separator follows. */
static void read_finished_numbers(struct readings *readings)
{
	if (!needs_whole_lines(readings))
		read_part(readings, measure_part(readings, " \t,;"));
}

void readings_mark_missing(struct readings *readings)
{
	struct series *series = &readings->series;

	read_finished_numbers(readings);
	readings->text[0] = '\0';
	if (readings->form == READINGS_ROW)
		series_clear(series);
	if (series->count > 0 && !isnan(series_get(series, 0)))
		series_add(series, NAN);
}

unsigned long readings_peek(const struct readings *readings, struct series *series)
{
	if (readings->line_size == 0) {
		*series = readings->series;
		return readings->numbers_read;
	}

	struct readings copy = *readings;

	copy.warn = NULL;
	read_finished_numbers(&copy);
	*series = copy.series;
	return copy.numbers_read;
}

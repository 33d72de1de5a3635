/* Numbers as sensors and locales print them, alone and as the input of the meters. */
#include <stdio.h>
#include <string.h>

#include "oledctl/commands/readings.h"
#include "tests/support/session.h"
#include "tests/support/suite.h"

static struct error error;
static char warnings[4096];
static int warning_count;

static const struct {
	const char *text;
	double value;
} numbers[] = {
	{ "42", 42 },
	{ "+.5", 0.5 },
	{ "5.", 5 },
	{ "0x1F", 31 },
	{ "1.234", 1.234 },
	{ "80,35", 80.35 },
	{ "0,125", 0.125 },
	{ "1013,250", 1013.25 },
	{ "1,234.5", 1234.5 },
	{ "1.234,5", 1234.5 },
	{ "1,234,567", 1234567 },
	{ "1.234.567", 1234567 },
	{ "12,34,567", 1234567 },
	{ "1 234", 1234 },
	{ "1\u202f234,5", 1234.5 },
	{ "1'234.5", 1234.5 },
	{ "\u221212,5\u00a0°C", -12.5 },
	{ "1,234E+03", 1234 },
	{ "5e\u22121", 0.5 },
	{ "48.3°C", 48.3 },
	{ "48.3\260C", 48.3 },
	{ "45 %", 45 },
	{ "12 µg/m3", 12 },
	{ "-$5.25", -5.25 },
	{ "temp=48.3'C", 48.3 },
	{ "frequency(48)=1500000000", 1.5e9 },
	{ "Core 0:  +45.0°C  (high = +80.0°C, crit = +100.0°C)", 45 },
	{ "\"21,5\"", 21.5 },
	{ "\ufeff 7\r\n", 7 },
};

START_TEST(a_number_has_its_value)
{
	struct number number;

	ck_assert_msg(number_parse(numbers[_i].text, false, &number, &error) == 0, "%s",
		      error.text);
	ck_assert_double_eq(number.value, numbers[_i].value);
}
END_TEST

START_TEST(other_words_are_refused)
{
	static const char *const words[] = { "",      "%",     "nan",	   "inf",	 "1e200",
					     "1.2.3", "1,2,3", "12:30",	   "2024-01-02", "1/2",
					     "1½",    "10³",   "1h30",	   "5-",	 "--5",
					     "1 23",  "(5)",   "error: 5", "at 12:30",	 "\"5" };
	struct number number;

	for (size_t i = 0; i < ARRAY_SIZE(words); i++)
		ck_assert_msg(number_parse(words[i], false, &number, &error) == -EINVAL, "%s",
			      words[i]);
	ck_assert_int_eq(number_parse("1,234", false, &number, &error), -EDOM);
}
END_TEST

static void keep_warning(void *context, const char *sentence)
{
	(void)context;
	snprintf(warnings, sizeof(warnings), "%s", sentence);
	warning_count++;
}

static void assert_series(const struct series *series, const char *expected)
{
	char text[256] = "";
	size_t size = 0;

	for (int age = series->count - 1; age >= 0; age--)
		size += (size_t)snprintf(text + size, sizeof(text) - size, "%s%.10g",
					 size ? " " : "", series_get(series, age));
	ck_assert_str_eq(text, expected);
}

static const struct {
	enum {
		GAUGE,
		GRAPH,
		COMMA_GRAPH
	} reader;
	const char *input, *values, *warning;
} inputs[] = {
	{ GAUGE, "80,35\n", "80.35", NULL },
	{ GAUGE, "48.3 °C\r\n1 234,5 °C", "48.3 1234.5", NULL },
	{ GAUGE, "1,234\n5\n", "5", "--decimal-comma" },
	{ GAUGE, "1,2,3\n", "1 2 3", "the last is shown" },
	{ GRAPH, "1,2,3\n", "1 2 3", NULL },
	{ GRAPH, "100 200 300\n", "100 200 300", NULL },
	{ GRAPH, "1.5,2.5\n", "1.5 2.5", NULL },
	{ GRAPH, "\ufeff12, -0.5;1e3\r\n\n40%\t7", "12 -0.5 1000 40 7", NULL },
	{ GRAPH, "0,91\n0,95\n1,02\n", "0 91 0 95 1 2", "--decimal-comma" },
	{ GRAPH, "1,234.5\n", "1 234.5", "thousands" },
	{ GRAPH, "1 234\n", "1 234", "leave out the spaces" },
	{ GRAPH, "0,91;1,234;1 234,5\n", "0.91 1.234 1234.5", NULL },
	{ GRAPH, "48,3 °C\n\"1,5\"\n", "48.3 1.5", NULL },
	{ GRAPH, "\"1,5\",\"2,5\"\n", "1.5 2.5", NULL },
	{ GRAPH, "1 V 2 V,3V\n", "1 2 3", NULL },
	{ GRAPH, "21\r\nunavailable\r\nunknown\r\n23\r\n", "21 23", "line 2: 'unavailable'" },
	{ GRAPH, "21 NaN 23", "21 23", "'NaN'" },
	{ GRAPH, "1\nHTTP status 404\n5 of 12:30\n2\n", "1 2", "line 2: 'HTTP status 404'" },
	{ GRAPH, "900 MB\n1.2 GB\n", "900 1.2", "not converted" },
	{ GRAPH, "1.5k\n", "1.5", "multiplies nothing" },
	{ COMMA_GRAPH, "0,91 1,234\n1.234\n1.5\n", "0.91 1.234 1234 1.5", NULL },
	{ COMMA_GRAPH, "1,2,3\n4\n", "4", "'1,2,3'" },
};

START_TEST(input_is_read_in_pieces)
{
	struct readings readings = { .form = inputs[_i].reader == GAUGE ? READINGS_ONE
									: READINGS_LIST,
				     .decimal_comma = inputs[_i].reader == COMMA_GRAPH,
				     .warn = keep_warning };

	for (const char *byte = inputs[_i].input; *byte; byte++)
		ck_assert_int_eq(readings_feed(&readings, byte, 1, &error), 0);
	readings_finish(&readings);
	assert_series(&readings.series, inputs[_i].values);
	ck_assert_msg(warning_count == (inputs[_i].warning ? 1 : 0), "%d warnings: %s",
		      warning_count, warnings);
	if (inputs[_i].warning)
		assert_contains(warnings, inputs[_i].warning);
}
END_TEST

START_TEST(a_number_shows_before_its_line_ends)
{
	struct readings readings = { .form = READINGS_LIST };
	struct series series;

	readings_feed(&readings, "1\n2 3,4", 7, &error);
	readings_peek(&readings, &series);
	assert_series(&series, "1 2 3");
}
END_TEST

START_TEST(a_line_may_be_endless)
{
	static const char *const separators[] = { ",", " ", ",0;" };
	struct readings readings = { .form = READINGS_LIST, .warn = keep_warning };
	char word[16];

	for (int i = 1000; i < 9000; i++) {
		int size = snprintf(word, sizeof(word), "%d%s", i, separators[_i]);

		ck_assert_int_eq(readings_feed(&readings, word, (size_t)size, &error), 0);
	}
	readings_finish(&readings);
	ck_assert_int_eq(readings.series.count, SERIES_CAPACITY);
	for (int age = 0; age < SERIES_CAPACITY; age++)
		ck_assert_double_eq(series_get(&readings.series, age), 8999 - age);
	ck_assert_int_eq(warning_count, 0);
}
END_TEST

START_TEST(an_endless_word_is_skipped_and_binary_data_refused)
{
	struct readings readings = { .warn = keep_warning };

	for (int i = 0; i < READINGS_LINE_SIZE + 2; i++)
		readings_feed(&readings, "1", 1, &error);
	readings_feed(&readings, " 7\n", 3, &error);
	assert_series(&readings.series, "7");
	assert_contains(warnings, "too long");
	ck_assert_int_eq(readings_feed(&readings, "1\0", 2, &error), -EINVAL);
}
END_TEST

static const struct {
	const char *command, *plain, *warning;
} commands[] = {
	{ "echo 80,35 | oledctl gauge", "gauge 80.35", "" },
	{ "oledctl gauge \"temp=48.3'C\"", "gauge 48.3", "" },
	{ "oledctl bar --min \u22120,5 --max 1.000,5 250,5", "bar --min -0.5 --max 1000.5 250.5",
	  "" },
	{ "oledctl gauge --min -1,5 -0,5°C", "gauge --min -1.5 -0.5", "" },
	{ "oledctl graph --decimal-comma --max 1,250 0,9 0,5 1,1", "graph --max 1.25 .9 .5 1.1",
	  "" },
	{ "printf '21\\nunavailable\\n23\\n' | oledctl graph", "graph 21 23",
	  "oledctl graph: line 2: 'unavailable' is not a number; skipping to the next number\n" },
};

START_TEST(every_meter_reads_them)
{
	session_start("ssd1306-128x64", "");
	assert_runs("%s", commands[_i].command);
	ck_assert_str_eq(session.err, commands[_i].warning);
	assert_runs("oledctl screenshot first.png && oledctl clear && oledctl %s && "
		    "oledctl screenshot second.png && cmp first.png second.png",
		    commands[_i].plain);
}
END_TEST

void add_tests(TCase *tests)
{
	tcase_add_loop_test(tests, a_number_has_its_value, 0, ARRAY_SIZE(numbers));
	tcase_add_test(tests, other_words_are_refused);
	tcase_add_loop_test(tests, input_is_read_in_pieces, 0, ARRAY_SIZE(inputs));
	tcase_add_test(tests, a_number_shows_before_its_line_ends);
	tcase_add_loop_test(tests, a_line_may_be_endless, 0, 3);
	tcase_add_test(tests, an_endless_word_is_skipped_and_binary_data_refused);
	tcase_add_loop_test(tests, every_meter_reads_them, 0, ARRAY_SIZE(commands));
}

/* The words of a screen file: places, formats, conditions, and mistakes. */
#include <stdio.h>
#include <stdlib.h>

#include "oledctl/show/condition.h"
#include "oledctl/show/feed.h"
#include "oledctl/show/line-call.h"
#include "oledctl/show/tiles.h"
#include "tests/support/suite.h"

static struct feed feed;
static struct screen_tree *screen;
static struct error error;

static int parse(const char *text)
{
	feed.values = values_new();
	return screen_tree_parse("my.screen", text, strlen(text),
				 &(struct scope){ feed.values, feed.values }, &screen, &error);
}

/* The first line of @text, with @value for {a}. */
static const struct line *load(const char *text, const char *value)
{
	ck_assert_msg(parse(text) == 0, "%s", error.text);
	feed_set(&feed, "a", value);
	return screen->lines[0];
}

static const struct {
	const char *line, *value, *wanted;
} fillings[] = {
	{ "text {a}", "it's \"{a}\" $x", "it's \"{a}\" $x" },
	{ "text {a}", "--help", "--help" },
	{ "text {a}", "-", "-" },
	{ "text '<{a}>' # {not closed", "x", "<x>" },
	{ "text \"{{{ a }}\"", "x", "{x}" },
	{ "[\"text\", \"{a} {b c\\|d\\}}\"]", "x", "x –" },
	{ "text {a|.1}", "21,45 °C", "21.5" },
	{ "text {a|.0}", "-0.2", "0" },
	{ "text {a|.2}", "3", "3.00" },
	{ "text {a|.1}", "open", "–" },
	{ "text {a|/1000}", "48312", "48.312" },
	{ "text {a|/1000|.1}", "48312", "48.3" },
	{ "text {a|si}W", "1234", "1.2kW" },
	{ "text {a|si}", "312", "312" },
	{ "text {a|si}", "999999", "1.0M" },
	{ "text {a|si}", "0.0125", "12.5m" },
	{ "text {a|si|.2}", "1234", "1.23k" },
	{ "text {a|bytes}", "1610612736", "1.5GiB" },
	{ "text {a|bytes}", "512", "512B" },
	{ "text {a|duration}", "225.9", "3:45" },
	{ "text {a|duration}", "3723", "1:02:03" },
	{ "text {a|duration}", "1e300", "–" },
	{ "text {a|/1000|%F %H:%M}", "86460000", "1970-01-02 00:01" },
};

START_TEST(a_place_gives_one_word_of_text)
{
	struct line_call filled;

	setenv("TZ", "UTC", 1);
	ck_assert_int_eq(line_call_fill(&filled, load(fillings[_i].line, fillings[_i].value),
					&(struct call){ 0 }, false),
			 0);
	ck_assert_int_eq(filled.call.option_count, 0);
	ck_assert_int_eq(filled.call.operand_count, 1);
	ck_assert(!filled.call.operands[0].is_stdin);
	ck_assert_str_eq(filled.call.operands[0].text, fillings[_i].wanted);
	line_call_release(&filled);
}

static const struct {
	const char *line, *value;
	bool is_allowed;
} paths[] = {
	{ "image icons/{a}.png", "sun", true },	    { "image icons/{a}.png", "day/sun", true },
	{ "image ../icons/{a}.png", "a..b", true }, { "image icons/{a}.png", "../sun", false },
	{ "image icons/{a}/x.png", "..", false },   { "image icons/.{a}/x.png", ".", false },
	{ "image {a}", "/tmp/sun.png", false },	    { "image {a}", "x/../../sun.png", false },
};

START_TEST(a_path_stays_in_its_folder)
{
	struct line_call filled;

	line_call_fill(&filled, load(paths[_i].line, paths[_i].value), &(struct call){ 0 }, false);
	ck_assert_int_eq(!filled.lacks_operand, paths[_i].is_allowed);
	ck_assert_int_eq(!filled.flaw.code, paths[_i].is_allowed);
	line_call_release(&filled);
}

static const struct {
	const char *condition, *value;
	bool holds;
} conditions[] = {
	{ "{a}", "on", true },
	{ "{a}", "0.1", true },
	{ "{a}", NULL, false },
	{ "{a}", "", false },
	{ "{a}", "0.0", false },
	{ "{a}", "False", false },
	{ "{a}", "OFF", false },
	{ "{a}", "no", false },
	{ "{a}", "offline", false },
	{ "{a} = 1", "01.00", true },
	{ "{a} = 10", "1", false },
	{ "{a} = 0", "-0.0", true },
	{ "{a} = 01d", "01n", false },
	{ "{a} = open", "OPEN ", true },
	{ "{a} = 'Tür zu'", "TÜR ZU", true },
	{ "{a} != 12345678901234567890", "12345678901234567891", true },
	{ "{a} != open", NULL, false },
	{ "{a} != {b}", "x", false },
	{ "{a} < 5", NULL, false },
	{ "{a} < -5", "-5,5 °C", true },
	{ "{a} > 9", "10", true },
	{ "{a} > 10", "10", false },
	{ "{a} >= 10", "10.0 Volts", true },
	{ "{a} <= 10", "hot", false },
	{ "{a|/1000} <= 10", "9000", true },
	{ "{a} has OL lb", "OB LB", true },
	{ "{a} has B", "OB LB", false },
};

START_TEST(a_condition_holds_as_described)
{
	char text[100];
	int64_t due_ms = INT64_MAX;

	snprintf(text, sizeof(text), "if %s\n  clock", conditions[_i].condition);

	const struct line *line = load(text, conditions[_i].value);

	ck_assert_int_eq(condition_holds(&line->call, &line->places, 1, &due_ms, &error),
			 conditions[_i].holds);
	ck_assert_int_eq(due_ms, INT64_MAX);
}

START_TEST(a_change_holds_for_its_time_and_a_first_value_is_none)
{
	const struct line *line = load("if {a} --for 2s\n  clock", "5");
	int64_t due_ms = INT64_MAX;

	ck_assert(!condition_holds(&line->call, &line->places, 1, &due_ms, &error));
	feed_set(&feed, "a", "0");

	int64_t end_ms = line->places.list[0].value->changed_ms + 2000;

	ck_assert(condition_holds(&line->call, &line->places, end_ms - 1, &due_ms, &error));
	ck_assert_int_eq(due_ms, end_ms);
	ck_assert(!condition_holds(&line->call, &line->places, end_ms, &due_ms, &error));
}

static const char *get_tile_text(void)
{
	for (int i = 0; i < screen->count; i++)
		if (screen->lines[i]->places.count == 2) /* a label and a text */
			return screen->lines[i]->places.list[1].value->text;
	return "no tile";
}

START_TEST(tiles_that_do_not_fit_take_turns)
{
	static const struct box one_tile = { 0, 0, 64, 30 };
	struct screen_tree *other;

	feed.values = values_new();
	values_want_all(feed.values, true);
	feed_set(&feed, "a", "1");
	feed_set(&feed, "b", "2");

	struct tiles *tiles = tiles_new(feed.values);

	ck_assert_int_eq(tiles_update(tiles, one_tile, 0, &screen, &error), 0);
	for (int64_t turn = 1; turn <= 3; turn++) {
		ck_assert_str_eq(get_tile_text(), turn % 2 ? "1" : "2");
		ck_assert_int_eq(tiles_get_deadline(tiles), turn * 5000);
		ck_assert_int_eq(tiles_update(tiles, one_tile, turn * 5000, &other, &error), 0);
		ck_assert_ptr_null(other);
	}
	screen_tree_free(screen);
	screen = NULL;
	tiles_free(tiles);
}

static const char *const mistakes[][2] = {
	{ "# note\n\ncolum", "line 3: unknown word 'colum'; did you mean 'column'?" },
	{ "guage {a}", "did you mean 'gauge'?" },
	{ "text --spam 3 x", "did you mean '--span'?" },
	{ "text {a|byte}", "did you mean 'bytes'?" },
	{ "text {a|/0}", "other than 0" },
	{ "text {a", "no closing }" },
	{ "text $'\\x7f00'", "DEL" },
	{ "{a} b", "cannot start with a place" },
	{ "gauge {a} {b}", "unexpected '{b}'" },
	{ "gauge temp", "goes in braces" },
	{ "gauge --max 0 {a}", "--max must be above --min" },
	{ "gauge --history 1h {a}", "unknown option '--history'" },
	{ "value --history 1h 5", "needs one place" },
	{ "gauge --max 5000 {a|si}", "{a} counts as an amount here" },
	{ "bar --max {b|bytes} {a}", "{b} counts as an amount here" },
	{ "if {a|si} > 500\n  clock", "{a} counts as an amount here" },
	{ "if {a} < {b|bytes}\n  clock", "{b} counts as an amount here" },
	{ "icon wify", "did you mean 'wifi'?" },
	{ "text -", "standard input" },
	{ "text --layer x y", "takes no --layer" },
	{ "text --span 0 x", "--span: '0'" },
	{ "stats", "'stats' keeps running" },
	{ "play a.gif", "'play' keeps running" },
	{ "sleep", "'sleep' keeps running or draws nothing" },
	{ "row\nclock", "line 1: row has no lines inside" },
	{ "clock\n  clock", "line 2: this is indented under line 1" },
	{ "row\n    clock\n  clock", "line 3: this lines up with no line" },
	{ "row\n    row\n\tclock", "line 3: this line and line 2 mix tabs and spaces" },
	{ "row\n  source system", "never indented" },
	{ "clock\nelse\n  clock", "line 2: else must line up" },
	{ "if {a}=1\n  clock", "with spaces" },
	{ "if {a} == 1\n  clock", "'==' is not =" },
	{ "if door = open\n  clock", "did you mean {door}?" },
	{ "if {a} = Back door\n  clock", "put quotes" },
	{ "on enter true", "'enter' is not a key" },
	{ "on up hold", "a command is missing" },
};

START_TEST(a_mistake_gets_its_line_and_a_remedy)
{
	ck_assert_int_lt(parse(mistakes[_i][0]), 0);
	assert_contains(error.text, "my.screen: line ");
	assert_contains(error.text, mistakes[_i][1]);
}

START_TEST(each_limit_is_reached_and_not_passed)
{
	static char text[SCREEN_SIZE_LIMIT + 2];
	int is_past = _i % 2;
	char *end = text;

	if (_i / 2 == 0) {
		for (int depth = 0; depth < SCREEN_DEPTH_LIMIT + is_past; depth++)
			end += sprintf(end, "row\n%*s", depth + 1, "");
		sprintf(end, "clock");
	} else if (_i / 2 == 1) {
		for (int i = 0; i < SCREEN_LINE_LIMIT + is_past; i++)
			end += sprintf(end, "clock\n");
	} else if (_i / 2 == 2) {
		for (int i = 0; i < PLACES_LIMIT + is_past; i++)
			end += sprintf(end, "%s {a}", i ? "" : "text");
	} else {
		memset(text, '\n', (size_t)SCREEN_SIZE_LIMIT + is_past);
	}
	ck_assert_int_eq(parse(text) < 0, is_past);
	ck_assert_int_eq(strstr(error.text, "limit") != NULL, is_past);
}

static void release(void)
{
	screen_tree_free(screen);
	feed_clear(&feed);
	values_free(feed.values);
}

void add_tests(TCase *tests)
{
	tcase_add_checked_fixture(tests, NULL, release);
	tcase_add_loop_test(tests, a_place_gives_one_word_of_text, 0, ARRAY_SIZE(fillings));
	tcase_add_loop_test(tests, a_path_stays_in_its_folder, 0, ARRAY_SIZE(paths));
	tcase_add_loop_test(tests, a_condition_holds_as_described, 0, ARRAY_SIZE(conditions));
	tcase_add_test(tests, a_change_holds_for_its_time_and_a_first_value_is_none);
	tcase_add_test(tests, tiles_that_do_not_fit_take_turns);
	tcase_add_loop_test(tests, a_mistake_gets_its_line_and_a_remedy, 0, ARRAY_SIZE(mistakes));
	tcase_add_loop_test(tests, each_limit_is_reached_and_not_passed, 0, 8);
}

/* oledctl menu, and oled_draw_menu(). */
#include <errno.h>
#include <oled.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>

#include "tests/support/session.h"
#include "tests/support/suite.h"

#define MODEL "ssd1306-128x64"
#define SCREEN ((struct box){ 0, 0, session.width, session.height })

static pid_t open_menu(const char *words)
{
	char line[400];

	snprintf(line, sizeof(line), "exec oledctl %s >choice", words);

	pid_t menu = session_spawn(line);

	assert_soon(session_count_lit(SCREEN) > 0);
	return menu;
}

static void assert_outcome(pid_t menu, int status, const char *printed)
{
	ck_assert_int_eq(session_wait(menu), status);
	assert_runs("cat choice");
	ck_assert_str_eq(session.out, printed);
	session_look();
	ck_assert_int_eq(session_count_lit(SCREEN), 0);
}

/* The rows of the inverted item: text keeps off its left edge. */
static struct box find_chosen(void)
{
	return session_lit_bounds((struct box){ 2, 0, 1, session.height });
}

static const struct {
	const char *words, *keys, *printed;
} choices[] = {
	{ "menu a b c", "select", "a\n" },
	{ "menu a b c", "down right down down select", "b\n" },
	{ "menu a b c", "up left select", "b\n" },
	{ "menu --title T -- -a '$(b) %s\\n'", "down select", "$(b) %s\\n\n" },
	{ "menu - <items", "down select", "zwölf \n" },
	{ "menu - <items", "up select", "last\n" },
	{ "--layer own menu a b", "down select", "b\n" },
	{ "menu --selected 3 --index a b c d", "up select", "2\n" },
	{ "menu 'a\t1 V' 'b\t2 A'", "down select", "b\t2 A\n" },
	{ "menu --selected 2 a b c", "'down --hold' 'down --repeat' select", "c\n" },
	{ "menu a b c", "down back", "" },
	{ "menu a b c", "'select --hold'", "" },
};

START_TEST(keys_choose_or_cancel)
{
	session_start(MODEL, "");
	assert_runs("printf '\\357\\273\\277one\\r\\n\\r\\nzwölf \\r\\nlast' >items");

	pid_t menu = open_menu(choices[_i].words);

	assert_runs("for key in %s; do oledctl press $key; done", choices[_i].keys);
	assert_outcome(menu, choices[_i].printed[0] ? 0 : 1, choices[_i].printed);
}

START_TEST(a_fast_knob_loses_no_step)
{
	session_start(MODEL, "");
	assert_runs("seq 0 999 >items");

	pid_t menu = open_menu("menu - <items");

	assert_runs("{ yes press down | head -n 777; echo press select; } | oledctl batch");
	assert_outcome(menu, 0, "777\n");
}

START_TEST(a_menu_gives_up_after_its_time_or_a_signal)
{
	session_start(MODEL, "");
	assert_outcome(session_spawn("exec oledctl menu --for 100ms a b >choice"), 1, "");

	pid_t menu = open_menu("menu a b");

	kill(menu, SIGTERM);
	assert_outcome(menu, 1, "");
}

START_TEST(a_menu_keeps_its_choice_through_a_restart_and_covers_notices)
{
	session_start(MODEL, "");

	pid_t menu = open_menu("menu a b c");
	struct box first = find_chosen();

	assert_runs("oledctl press down");
	assert_soon(find_chosen().y == first.y + first.height);
	session_stop(SIGTERM);
	session_restart();
	assert_soon(find_chosen().y == first.y + first.height);
	assert_runs("oledctl notify --for 1h Hello");
	session_look();
	ck_assert_int_eq(find_chosen().height, first.height);
	assert_runs("oledctl clear --all && oledctl press select");
	assert_outcome(menu, 0, "b\n");
}

START_TEST(after_a_restart_a_menu_takes_the_keys_from_a_program_that_returns_later)
{
	struct oled *script = oled_new();
	enum oled_key key;

	session_start(MODEL, "");
	ck_assert_int_eq(oled_connect(script, NULL, NULL), 0);
	ck_assert_int_eq(oled_subscribe(script, OLED_EVENT_KEY), 0);

	pid_t menu = open_menu("menu a b");

	session_stop(SIGTERM);
	session_restart();
	assert_soon(session_count_lit(SCREEN) > 0);
	ck_assert_int_eq(oled_reconnect(script, 0), 0);
	assert_soon(oled_press_key(script, OLED_KEY_SELECT, false) == 0 &&
		    oled_read_key(script, 100, &key, NULL) == 0);
	assert_outcome(menu, 0, "a\n");
	oled_free(script);
}

START_TEST(a_menu_says_that_the_panel_is_asleep)
{
	session_start(MODEL, "");
	ck_assert_int_eq(session_run("oledctl sleep && oledctl menu --for 100ms a b"), 1);
	assert_contains(session.err, "asleep");
}

START_TEST(only_the_chosen_row_scrolls)
{
	session_start(MODEL, "");
	open_menu("menu short 'an item that is much too long for the panel'");
	assert_runs("oledctl layers | grep -v scrolling | grep .menu");
	assert_runs("oledctl press down");
	session_await_output("oledctl layers | grep -c scrolling", "1\n");
}

START_TEST(bad_menus_are_refused_at_once)
{
	static const char *const cases[][2] = {
		{ "oledctl menu - </dev/null", "no items" },
		{ "yes | oledctl menu -", "at most 10000" },
		{ "oledctl menu a $(printf %01025d 0)", "item 2 has more than 1024 bytes" },
		{ "printf 'a\\0b\\n' | oledctl menu -", "line 1" },
		{ "oledctl menu --box 0,10,128,4 a", "no row of the menu fits" },
		{ "oledctl menu --font nonesuch a", "nonesuch" },
	};

	session_start(MODEL, "");
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		ck_assert_int_eq(session_run("%s", cases[i][0]), 1);
		assert_contains(session.err, cases[i][1]);
	}
}

static const char *const models[] = { "ssd1322-256x64", "ssd1306-128x64", "ssd1306-128x32",
				      "p7232-001a", "ssd1306-96x16" };

START_TEST(every_choice_shows_on_every_size)
{
	static const char *const items[] = { "0", "1", "2", "3", "4", "5", "6", "7", "8", "9" };
	static uint8_t before[sizeof(session.pixels)];
	struct oled_style *style = oled_style_new();
	struct oled *oled = oled_new();

	session_start(models[_i], "");
	ck_assert_int_eq(oled_connect(oled, NULL, NULL), 0);
	oled_style_set_label(style, "Title");
	for (size_t chosen = 0; chosen < ARRAY_SIZE(items); chosen++) {
		oled_draw_menu(oled, style, NULL, items, ARRAY_SIZE(items), chosen);
		ck_assert_msg(oled_commit(oled) == 0, "%s", oled_error(oled));
		session_look();
		ck_assert_int_ge(find_chosen().height, 6);
		ck_assert(memcmp(before, session.pixels, sizeof(before)) != 0);
		memcpy(before, session.pixels, sizeof(before));
	}
	ck_assert_int_eq(oled_draw_menu(oled, NULL, NULL, items, 2, 2), -ERANGE);
	ck_assert_int_eq(oled_commit(oled), -ERANGE);
	ck_assert_int_eq(oled_draw_menu(oled, NULL, NULL, items, 0, 0), -EINVAL);
	oled_free(oled);
	oled_style_free(style);
}

START_TEST(a_value_stays_whole_while_its_label_gives_way)
{
	static const char *const items[][2] = {
		{ "a", "\t10.50 V" },
		{ "a",
		  "A label that is far too long for any of the panels that there are\t10.50 V" },
	};
	struct oled *oled = oled_new();
	struct box value = { 0 };
	int lit[2];

	session_start(models[_i], "");
	oled_connect(oled, NULL, NULL);
	for (int i = 0; i < 2; i++) {
		oled_draw_menu_with_values(oled, NULL, NULL, items[i], 2, 0);
		ck_assert_int_eq(oled_commit(oled), 0);
		session_look();

		int top = find_chosen().y + find_chosen().height;

		/* The first row is lit from end to end, and the second is not. */
		if (i == 0)
			value = session_lit_bounds(
				(struct box){ 0, top, session.width, session.height - top });
		lit[i] = session_count_lit(value);
	}
	ck_assert_int_gt(value.x + value.width, session.width - 8);
	ck_assert_int_eq(lit[0], lit[1]);
	oled_free(oled);
}

START_TEST(a_title_without_a_rule_is_centred)
{
	static const char *const items[] = { "a", "b", "c" };
	struct oled_style *style = oled_style_new();
	struct oled *oled = oled_new();

	session_start("ssd1306-128x32", "");
	oled_connect(oled, NULL, NULL);
	oled_style_set_label(style, "Title");
	oled_draw_menu(oled, style, NULL, items, ARRAY_SIZE(items), 0);
	ck_assert_int_eq(oled_commit(oled), 0);
	session_look();

	struct box title = session_lit_bounds((struct box){ 0, 0, 128, find_chosen().y });

	ck_assert_int_gt(title.width, 0);
	ck_assert_int_lt(title.x, 64);
	ck_assert_int_gt(title.x + title.width, 64);
	oled_free(oled);
	oled_style_free(style);
}

void add_tests(TCase *tests)
{
	tcase_add_loop_test(tests, keys_choose_or_cancel, 0, ARRAY_SIZE(choices));
	tcase_add_test(tests, a_fast_knob_loses_no_step);
	tcase_add_test(tests, a_menu_gives_up_after_its_time_or_a_signal);
	tcase_add_test(tests, a_menu_keeps_its_choice_through_a_restart_and_covers_notices);
	tcase_add_test(tests,
		       after_a_restart_a_menu_takes_the_keys_from_a_program_that_returns_later);
	tcase_add_test(tests, a_menu_says_that_the_panel_is_asleep);
	tcase_add_test(tests, only_the_chosen_row_scrolls);
	tcase_add_test(tests, a_title_without_a_rule_is_centred);
	tcase_add_loop_test(tests, a_value_stays_whole_while_its_label_gives_way, 0, 4);
	tcase_add_test(tests, bad_menus_are_refused_at_once);
	tcase_add_loop_test(tests, every_choice_shows_on_every_size, 0, ARRAY_SIZE(models));
}

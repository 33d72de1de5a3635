/* oledctl adjust, and keys that repeat. */
#include <math.h>
#include <oled.h>
#include <stdio.h>
#include <string.h>

#include "tests/support/session.h"
#include "tests/support/suite.h"

#define MODEL "ssd1306-128x64"
#define SCREEN ((struct box){ 0, 0, session.width, session.height })

static const struct {
	const char *words, *keys, *printed;
} adjustments[] = {
	{ "--min 0 --max 1 --step 0.1 0", "up right 'down --knob' select", "0.3\n" },
	{ "--min -9 --max 9 1", "down left 'up --knob' select", "-2\n" },
	{ "--min -1 --max 1 --step 0.05 -0.05", "up select", "0.00\n" },
	{ "--min -1 --max 1 --step 0.5 0", "down select", "-0.5\n" },
	{ "--min 0 --max 10.25 --step 5 3", "up up up select", "10.25\n" },
	{ "--min 0 --max 1e9 --step 1e6 999999999", "down select", "998999999\n" },
	{ "--min 0 --max 9 5", "up back", "" },
	{ "--min 0 --max 9 5", "up 'select --hold'", "" },
};

START_TEST(keys_change_the_number_or_cancel)
{
	char line[200];

	session_start(MODEL, "");
	snprintf(line, sizeof(line), "exec oledctl adjust %s >answer", adjustments[_i].words);

	pid_t adjust = session_spawn(line);

	assert_soon(session_count_lit(SCREEN) > 0);
	assert_runs("for key in %s; do oledctl press $key; done", adjustments[_i].keys);
	ck_assert_int_eq(session_wait(adjust), adjustments[_i].printed[0] ? 0 : 1);
	assert_runs("cat answer");
	ck_assert_str_eq(session.out, adjustments[_i].printed);
	session_look();
	ck_assert_int_eq(session_count_lit(SCREEN), 0);
}

START_TEST(bad_numbers_are_refused_at_once)
{
	static const char *const cases[][2] = {
		{ "--min 0 5", "both --min and --max" },
		{ "--min 9 --max 0 5", "swap them" },
		{ "--min 0 --max 9 10", "from 0 to 9" },
		{ "--min 0 --max 9 --step 0 5", "above 0" },
		{ "--min 0 --max 9 --step 1e-9 5", "0.000001 or more" },
		{ "--min 0 --max 1e10 5", "--max" },
	};

	session_prepare();
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		ck_assert_int_eq(session_run("oledctl adjust %s", cases[i][0]), 2);
		assert_contains(session.err, cases[i][1]);
	}
}

START_TEST(steps_are_exact_and_only_a_repeat_stops_at_a_menus_end)
{
	double value = 0;

	for (int i = 1; i <= 1000; i++) {
		value = oled_step_number(value, 0, INFINITY, 0.1, OLED_KEY_UP, OLED_PRESS_REPEAT);
		ck_assert(value == i / 10.0);
	}
	ck_assert_uint_eq(oled_step_menu(2, 3, OLED_KEY_DOWN, OLED_PRESS_KNOB), 0);
	ck_assert_uint_eq(oled_step_menu(2, 3, OLED_KEY_DOWN, OLED_PRESS_REPEAT), 2);
	ck_assert_uint_eq(oled_step_menu(0, 3, OLED_KEY_UP, OLED_PRESS_REPEAT), 0);
	ck_assert_uint_eq(oled_step_menu(1, 3, OLED_KEY_UP, OLED_PRESS_REPEAT), 0);
}

static struct oled *listen_for(unsigned int events)
{
	struct oled *oled = oled_new();

	ck_assert_int_eq(oled_connect(oled, NULL, NULL), 0);
	ck_assert_int_eq(oled_subscribe(oled, events), 0);
	return oled;
}

/* @kinds has a digit for each unread press. */
static void assert_unread(struct oled *oled, const char *kinds)
{
	char unread[64] = "";
	enum oled_key key;
	int press;

	oled_commit(oled); /* its reply comes after the presses */
	while (oled_read_key(oled, 0, &key, &press) > 0)
		snprintf(unread + strlen(unread), sizeof(unread) - strlen(unread), "%d", press);
	ck_assert_str_eq(unread, kinds);
}

START_TEST(repeats_reach_only_who_asked_and_got_the_hold)
{
	session_start(MODEL, "");

	struct oled *plain = listen_for(OLED_EVENT_KEY);

	assert_runs("for how in --knob --hold --repeat; do oledctl press up $how; done");
	assert_unread(plain, "01");

	struct oled *asking = listen_for(OLED_EVENT_KEY | OLED_EVENT_KEY_REPEAT);

	assert_runs("oledctl press up --repeat");
	assert_unread(asking, "");
	assert_runs("oledctl press up --knob && oledctl press up --hold");
	assert_unread(asking, "31");
	assert_runs("oledctl press down --repeat");
	assert_unread(asking, "");
	assert_runs("yes 'press up --repeat' | head -n 30 | oledctl batch");
	assert_unread(asking, "2");
	oled_free(asking);
	oled_free(plain);
}

START_TEST(a_held_key_turns_one_page)
{
	session_start(MODEL, "page-time = off");
	assert_runs("for page in a b c; do oledctl text --page $page x; done; oledctl page a");
	assert_runs("oledctl press down --hold && oledctl press down --repeat && oledctl page");
	ck_assert_str_eq(session.out, "b\n");
}

START_TEST(keys_prints_repeats_on_request)
{
	session_start(MODEL, "");
	session_spawn("exec oledctl keys --repeat >keys");
	session_await_output("oledctl press back; tail -n 1 keys", "back\n");
	session_await_output("oledctl press up --hold; tail -n 1 keys", "up hold\n");
	session_await_output("oledctl press up --repeat; tail -n 1 keys", "up repeat\n");
}

static const char *const models[] = { "ssd1322-256x64", MODEL, "ssd1306-128x32", "p7232-001a" };

/* Of the half of the battery's bar that starts at @x. */
static int count_lit_in_bar(int x)
{
	int count = 0;

	for (int y = session.height - 7; y < session.height - 3; y++)
		for (int i = 0; i < session.width / 2; i++)
			count += session_pixel(x + i, y) == UINT8_MAX; /* not the gray track */
	return count;
}

START_TEST(the_battery_example_shows_the_sign_and_saves_what_the_keys_set)
{
	session_start(models[_i], "");
	assert_runs("echo -15000000 >current_now");
	session_spawn("exec battery . settings");
	assert_soon(session_count_lit(SCREEN) > 0);
	ck_assert_int_gt(count_lit_in_bar(0), count_lit_in_bar(session.width / 2));
	assert_runs("echo 15000000 >current_now");
	assert_runs("for key in select select up right select down select up back up up select; do "
		    "oledctl press $key; done");
	session_await_output("cat settings", "10.6\n20\n100\n");
	assert_runs("oledctl press up --hold && oledctl press select");
	session_await_output("cat settings", "10.6\n20\n101\n");
	assert_runs("oledctl press back");
	assert_soon(count_lit_in_bar(0) < count_lit_in_bar(session.width / 2));
}

void add_tests(TCase *tests)
{
	tcase_add_loop_test(tests, keys_change_the_number_or_cancel, 0, ARRAY_SIZE(adjustments));
	tcase_add_test(tests, bad_numbers_are_refused_at_once);
	tcase_add_test(tests, steps_are_exact_and_only_a_repeat_stops_at_a_menus_end);
	tcase_add_test(tests, repeats_reach_only_who_asked_and_got_the_hold);
	tcase_add_test(tests, a_held_key_turns_one_page);
	tcase_add_loop_test(tests, the_battery_example_shows_the_sign_and_saves_what_the_keys_set,
			    0, ARRAY_SIZE(models));
	tcase_add_test(tests, keys_prints_repeats_on_request);
}

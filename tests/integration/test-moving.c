/* Motion as oledctl asks for it. tests/unit/test-motion.c has the timing. */
#include <stdio.h>
#include <string.h>

#include "tests/support/session.h"
#include "tests/support/suite.h"

#define MODEL "ssd1306-128x64"
#define BOX(...) ((struct box){ __VA_ARGS__ })

static uint8_t wanted[sizeof(session.pixels)];

static void want_text(const char *arguments)
{
	assert_runs("oledctl text %s", arguments);
	session_look();
	ck_assert_int_gt(session_count_lit(BOX(0, 0, 128, 64)), 0);
	memcpy(wanted, session.pixels, sizeof(wanted));
	assert_runs("oledctl clear");
}

static bool shows_wanted(void)
{
	return memcmp(wanted, session.pixels, sizeof(wanted)) == 0;
}

START_TEST(a_gliding_layer_is_listed_where_it_will_be)
{
	session_start(MODEL, "");
	assert_runs("oledctl layer a --box 0,0,8,8 && oledctl --layer a rect --fill 0,0,8,8 &&"
		    "oledctl layer a --at 100,0 --over 10h && oledctl sync && oledctl layers");
	assert_contains(session.out, "100,0,8,8");
	session_look();
	ck_assert_int_eq(session_count_lit(BOX(0, 0, 8, 8)), 64);
	assert_runs("oledctl layer a --at 50,20 --over 50ms");
	assert_soon(session_count_lit(BOX(50, 20, 8, 8)) == 64);
}

START_TEST(text_that_runs_once_stays_at_its_end)
{
	session_start(MODEL, "");
	want_text("--box 0,0,30,8 world");
	assert_runs("oledctl text --box 0,0,30,8 --scroll-mode once --pause off --speed 1000 "
		    "Hello world");
	assert_soon(shows_wanted());
}

static const char *const rolls[][2] = {
	{ "--box 4,4,30,20 --align right --valign bottom", "one two" },
	{ "--box 4,4,30,13 --align center --valign middle", "one" },
	{ "--box 4,4,30,40 --valign bottom --invert", "one two three" },
};

START_TEST(text_that_rolls_shows_whole_lines_where_still_text_would)
{
	char still[128];

	session_start(MODEL, "");
	snprintf(still, sizeof(still), "%s %s", rolls[_i][0], rolls[_i][1]);
	want_text(still);
	assert_runs("oledctl text %s --scroll-mode up --pause 1h one two three", rolls[_i][0]);
	session_look();
	ck_assert(shows_wanted());
}

START_TEST(a_line_from_below_the_layer_rolls_in)
{
	session_start(MODEL, "");
	want_text("--box 0,56,30,8 two");
	assert_runs("oledctl text --box 0,56,30,8 --scroll-mode up --pause 200ms --speed 1000 "
		    "one two");
	assert_soon(shows_wanted());
}

START_TEST(previous_slides_in_from_the_left)
{
	session_start(MODEL, "page-time = off\npage-transition = slide 10s");
	assert_runs("oledctl layer a --page a && oledctl layer b --page b &&"
		    "oledctl --layer b rect --fill 0,0,128,1 && oledctl page previous");
	assert_soon(session_pixel(0, 0));
	ck_assert_int_eq(session_pixel(127, 0), 0);
}

START_TEST(if_exists_removes_a_layer_or_nothing)
{
	session_start(MODEL, "");
	assert_runs("oledctl layer gone --z 1");
	for (int i = 0; i < 2; i++) {
		assert_runs("oledctl layer gone --remove --if-exists && oledctl layers");
		ck_assert_str_eq(session.err, "");
		ck_assert_ptr_null(strstr(session.out, "gone"));
	}
	ck_assert_int_eq(session_run("oledctl layer gone --remove"), 1);
}

static const char *const mistakes[][2] = {
	{ "layer a --over 1s --hide", "--over needs --at, --box or --alpha" },
	{ "layer a --if-exists", "--if-exists needs --remove" },
	{ "layer main --remove --if-exists", "can only be drawn on or cleared" },
	{ "text --pause 1s a", "--pause needs --scroll" },
	{ "text --scroll-mode up --fit a", "give it a size" },
};

START_TEST(mistakes_are_named)
{
	session_start(MODEL, "");
	for (size_t i = 0; i < ARRAY_SIZE(mistakes); i++) {
		ck_assert_int_ne(session_run("oledctl %s", mistakes[i][0]), 0);
		assert_contains(session.err, mistakes[i][1]);
	}
}

void add_tests(TCase *tests)
{
	tcase_add_test(tests, a_gliding_layer_is_listed_where_it_will_be);
	tcase_add_test(tests, text_that_runs_once_stays_at_its_end);
	tcase_add_loop_test(tests, text_that_rolls_shows_whole_lines_where_still_text_would, 0,
			    ARRAY_SIZE(rolls));
	tcase_add_test(tests, a_line_from_below_the_layer_rolls_in);
	tcase_add_test(tests, previous_slides_in_from_the_left);
	tcase_add_test(tests, if_exists_removes_a_layer_or_nothing);
	tcase_add_test(tests, mistakes_are_named);
}

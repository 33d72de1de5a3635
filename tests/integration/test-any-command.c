/* OLED_PANEL, --page, status --get and screenshot --unshifted. */
#include <signal.h>

#include "tests/support/session.h"
#include "tests/support/suite.h"

#define MODEL "ssd1306-128x64"
#define SCREEN ((struct box){ 0, 0, session.width, session.height })

static int count_lit_on(const char *page)
{
	assert_runs("oledctl page %s", page);
	session_look();
	return session_count_lit(SCREEN);
}

START_TEST(drawings_stay_on_their_page_and_add_up)
{
	session_start(MODEL, "page-time = off");
	assert_runs(
		"oledctl text main && oledctl pixel --page a 1,1 && oledctl --page a pixel 2,2 &&"
		"printf 'pixel 3,3\\npixel --page a 4,4\\n' | oledctl batch --page b");
	ck_assert_int_eq(count_lit_on("a"), 3);
	ck_assert_int_eq(count_lit_on("b"), 1);
	assert_runs("oledctl --layer top pixel --page b 5,5 && oledctl clear --page a");
	ck_assert_int_eq(count_lit_on("a"), 0);
	ck_assert_int_eq(count_lit_on("b"), 2);
}

START_TEST(every_kind_of_drawing_takes_a_page)
{
	static const char *const commands[] = {
		"oledctl bar 50",
		"echo 50 | oledctl gauge -",
		"oledctl icon warning",
		"oledctl clock --once",
		"oledctl image \"$SOURCE_DIR\"/examples/cover.png",
	};

	session_start(MODEL, "page-time = off");
	assert_runs("oledctl clear --page blank");
	for (size_t i = 0; i < ARRAY_SIZE(commands); i++) {
		assert_runs("%s --page own", commands[i]);
		ck_assert_int_gt(count_lit_on("own"), 0);
		ck_assert_int_eq(count_lit_on("blank"), 0);
		assert_runs("oledctl layer page-own --remove");
	}
}

START_TEST(a_drawing_does_not_hide_a_running_page)
{
	session_start(MODEL, "");
	session_spawn("exec oledctl clock --page time");
	assert_soon(session_count_lit(SCREEN) > 0);
	assert_runs("oledctl pixel --page time 0,0");
	ck_assert_int_gt(count_lit_on("time"), 1);
	ck_assert_int_gt(session_pixel(0, 0), 0);
}

START_TEST(a_page_is_refused_where_it_would_mislead)
{
	static const char *const words[] = {
		"--page a screenshot -", "--page a layer b",   "--page a clear --all",
		"--page a notify Hello", "--page next text a", "--page a --layer main text a",
	};

	session_start(MODEL, "");
	for (size_t i = 0; i < ARRAY_SIZE(words); i++) {
		ck_assert_int_eq(session_run("oledctl %s", words[i]), 2);
		assert_contains(session.err, "page");
	}
}

START_TEST(status_gets_one_key_of_the_chosen_panel)
{
	session_start(MODEL, "[panel small]\nmodel = ssd1306-128x32\nbus = virtual");
	assert_runs(
		"oledctl status --get height; export OLED_PANEL=small; oledctl status --get height;"
		"oledctl --panel main status --get name; oledctl status --get inverted");
	ck_assert_str_eq(session.out, "64\n32\nmain\nfalse\n");
	ck_assert_int_eq(session_run("oledctl status --get hieght"), 1);
	assert_contains(session.err, "did you mean 'height'?");
	ck_assert_int_eq(session_run("OLED_PANEL=absent oledctl text a"), 1);
	assert_contains(session.err, "no panel \"absent\"");
}

START_TEST(an_unshifted_screenshot_has_each_pixel_where_it_was_drawn)
{
	session_prepare();
	session_configure("model = ssd1322-256x64\nbus = virtual\nshift = off");
	session_restart();
	assert_runs("oledctl rect --gray 100 0,0,256,64 && oledctl text --at 9,9 Hello &&"
		    "oledctl screenshot drawn.png && sed -i 's/shift = off/shift = 1s\\nshift-crop "
		    "= on/' oledd.conf");
	kill(session.daemon, SIGHUP);
	session_await_output("oledctl screenshot - | cmp -s - drawn.png || echo moved", "moved\n");
	session_await_output("oledctl screenshot --unshifted - | cmp - drawn.png && echo same",
			     "same\n");
}

void add_tests(TCase *tests)
{
	tcase_add_test(tests, drawings_stay_on_their_page_and_add_up);
	tcase_add_test(tests, every_kind_of_drawing_takes_a_page);
	tcase_add_test(tests, a_drawing_does_not_hide_a_running_page);
	tcase_add_test(tests, a_page_is_refused_where_it_would_mislead);
	tcase_add_test(tests, status_gets_one_key_of_the_chosen_panel);
	tcase_add_test(tests, an_unshifted_screenshot_has_each_pixel_where_it_was_drawn);
}

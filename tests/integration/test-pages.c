/* --page, oledctl page, and notices that wake the panel. */
#include <signal.h>
#include <stdio.h>

#include "tests/support/running.h"
#include "tests/support/session.h"
#include "tests/support/suite.h"

#define MODEL "ssd1306-128x64"
#define SCREEN ((struct box){ 0, 0, session.width, session.height })
#define ALWAYS_NIGHT "night = 00:00-12:00 sleep, 12:00-00:00 sleep"
#define STATE "oledctl sync 2>/dev/null; oledctl status | head -n 1"

static const char *const page_commands[] = {
	"stats --page mine",
	"clock --page mine",
	"console --page mine",
	"stream --page mine",
	"--layer named console --page mine",
};

START_TEST(a_page_is_opaque_and_goes_with_its_command)
{
	session_start(MODEL, "page-time = off");
	assert_runs("oledctl rect --fill && oledctl layer other --page other");
	start_reading(page_commands[_i]);
	session_await_output("oledctl page mine && oledctl page", "mine\n");
	session_look();
	ck_assert_int_eq(session_pixel(0, 0), 0);

	assert_runs("oledctl page other");
	session_look();
	ck_assert_int_eq(session_count_lit(SCREEN), 128 * 64);

	session_stop(SIGTERM);
	session_restart();
	session_await_output("oledctl page mine && oledctl page", "mine\n");
	kill(running_command, SIGKILL);
	session_await_output("oledctl page", "other\n");
	ck_assert_int_eq(session_run("oledctl page mine"), 1);
}

START_TEST(page_turns_both_ways_and_status_tells)
{
	session_start(MODEL, "page-time = off");
	assert_runs("for page in c a b; do oledctl layer $page --page $page; done; oledctl page a;"
		    "for to in next next next previous b; do oledctl page $to; oledctl page; done");
	ck_assert_str_eq(session.out, "b\nc\na\nc\nb\n");
	assert_runs("oledctl status");
	assert_contains(session.out, "  page        b\n");
	assert_runs("oledctl status --json");
	assert_contains(session.out, "\"page\": \"b\"");
}

START_TEST(a_held_page_stays_until_its_time_is_up_or_it_is_turned)
{
	static const char *const endings[] = { "page b", "page --for 100ms", "press down" };

	session_start(MODEL, "page-time = 100ms");
	assert_runs("for page in a b c; do oledctl layer $page --page $page; done;"
		    "oledctl page b --for %s;"
		    "for i in 1 2 3 4; do sleep 0.1; oledctl page; done",
		    _i ? "off" : "1h");
	ck_assert_str_eq(session.out, "b\nb\nb\nb\n");
	assert_runs("oledctl %s", endings[_i]);
	session_await_output("oledctl page", "a\n");
}

START_TEST(the_page_of_a_running_command_is_on_show_again_after_a_restart)
{
	session_start(MODEL, "page-time = off");
	assert_runs("oledctl layer first --page first");
	start_reading("clock --page mine");
	session_await_output("oledctl page mine && oledctl page", "mine\n");
	session_stop(SIGTERM);
	session_restart();
	session_await_output("oledctl layers | grep -c mine", "1\n");
	assert_runs("oledctl page");
	ck_assert_str_eq(session.out, "mine\n");
}

START_TEST(what_is_no_page_is_refused)
{
	static const char *const misuses[] = { "clock --page next", "clock --page ''",
					       "clock --page next --once",
					       "--layer main clock --page a" };

	session_start(MODEL, "");
	assert_runs("oledctl page");
	ck_assert_str_eq(session.out, "");
	assert_contains(session.err, "no pages");
	ck_assert_int_eq(session_run("oledctl page next"), 1);
	assert_contains(session.err, "--page NAME");
	assert_runs("oledctl layer one --page disks && oledctl layer two --page net");
	ck_assert_int_eq(session_run("oledctl page disk"), 1);
	assert_contains(session.err, "the pages are: disks, net\n");
	ck_assert_int_eq(session_run("oledctl page prev"), 1);
	assert_contains(session.err, "did you mean 'previous'?");
	for (size_t i = 0; i < ARRAY_SIZE(misuses); i++)
		ck_assert_msg(session_run("oledctl %s", misuses[i]) == 2, "%s", misuses[i]);
}

START_TEST(a_waking_notice_lights_the_night_while_it_lasts)
{
	session_start(MODEL, ALWAYS_NIGHT);
	session_await_output("oledctl notify --for 1h Quiet; " STATE, "main: asleep\n");
	assert_runs("oledctl notify --wake --for 1h Fire && oledctl sync");
	session_stop(SIGTERM);
	session_restart();
	assert_runs("oledctl sync");
	assert_runs("oledctl notify --for 1h Quiet; " STATE);
	ck_assert_str_eq(session.out, "main: asleep\n");
	assert_runs("oledctl notify --wake --for 200ms Fire");
	session_await_output(STATE, "main: asleep\n");
}

START_TEST(a_waking_notice_undims_but_respects_sleep)
{
	session_start(MODEL, "night = 00:00-12:00 dim, 12:00-00:00 dim");
	session_await_output("oledctl status | grep -c dimmed", "1\n");
	assert_runs("oledctl notify --wake --for 1h Fire && ! oledctl status | grep dimmed");
	assert_runs("oledctl sleep && oledctl notify --wake Fire; " STATE);
	ck_assert_str_eq(session.out, "main: asleep\n");
}

START_TEST(a_standing_alert_outlives_passing_notices)
{
	session_start(MODEL, ALWAYS_NIGHT);
	assert_runs(
		"oledctl --layer alert notify --wake --for off Disk failed &&"
		"oledctl screenshot alert.png && oledctl notify --for 1h Backup done &&"
		"oledctl sync && oledctl screenshot passing.png && ! cmp alert.png passing.png");
	assert_runs("oledctl notify --for 100ms Backup done");
	session_await_output("oledctl screenshot now.png; cmp alert.png now.png && echo same",
			     "same\n");
	assert_runs("oledctl layer alert --remove; " STATE);
	ck_assert_str_eq(session.out, "main: asleep\n");
}

START_TEST(a_waking_alert_that_1_1_saved_still_wakes)
{
	session_start(MODEL, ALWAYS_NIGHT);
	session_stop(SIGTERM);
	assert_runs("install -m 600 \"$SOURCE_DIR/tests/recorded/format-2-waking.layers\" "
		    "socket.main.layers");
	session_restart();
	session_await_output(STATE, "main: on\n");
	session_look();
	ck_assert_int_gt(session_count_lit(SCREEN), 0);
}

void add_tests(TCase *tests)
{
	tcase_add_loop_test(tests, a_page_is_opaque_and_goes_with_its_command, 0,
			    ARRAY_SIZE(page_commands));
	tcase_add_test(tests, page_turns_both_ways_and_status_tells);
	tcase_add_loop_test(tests, a_held_page_stays_until_its_time_is_up_or_it_is_turned, 0, 3);
	tcase_add_test(tests, the_page_of_a_running_command_is_on_show_again_after_a_restart);
	tcase_add_test(tests, what_is_no_page_is_refused);
	tcase_add_test(tests, a_waking_notice_lights_the_night_while_it_lasts);
	tcase_add_test(tests, a_waking_notice_undims_but_respects_sleep);
	tcase_add_test(tests, a_standing_alert_outlives_passing_notices);
	tcase_add_test(tests, a_waking_alert_that_1_1_saved_still_wakes);
}

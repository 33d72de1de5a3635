/* What the meters show: spectra and their peaks, origins, needles, columns and stale input. */
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "oled.h"
#include "tests/support/held-bus.h"
#include "tests/support/running.h"
#include "tests/support/session.h"
#include "tests/support/suite.h"

#define MONO "ssd1306-128x64"
#define ALL "--box 0,0,128,64 "

static uint8_t wanted[sizeof(session.pixels)];

static void show(const char *command)
{
	assert_runs("oledctl clear && %s", command);
	session_look();
}

static void want(const char *command)
{
	show(command);
	memcpy(wanted, session.pixels, sizeof(wanted));
	ck_assert_int_gt(session_count_lit((struct box){ 0, 0, 128, 64 }), 0);
	assert_runs("oledctl clear");
}

static bool shows_wanted(void)
{
	return memcmp(wanted, session.pixels, sizeof(wanted)) == 0;
}

static int count_column(int x)
{
	return session_count_lit((struct box){ x, 0, 1, 64 });
}

static void send_text(const char *text)
{
	send_bytes(text, strlen(text));
}

START_TEST(each_bar_has_its_height)
{
	session_start(MONO, "");
	show("oledctl bars " ALL "25 50 100 0");
	ck_assert_int_eq(count_column(10), 16);
	ck_assert_int_eq(count_column(31), 0);
	ck_assert_int_eq(count_column(42), 32);
	ck_assert_int_eq(count_column(74), 64);
	ck_assert_int_eq(count_column(106), 1);
	/* Among more numbers than columns, none is lost. */
	show("oledctl bars " ALL "$(yes 0 | head -199) 100");
	ck_assert_int_eq(count_column(127), 64);
}
END_TEST

START_TEST(a_signed_bar_fills_from_its_origin)
{
	session_start(MONO, "");
	show("oledctl bar --box 0,0,105,20 --min -10 --max 10 --origin 0 -5");
	ck_assert_int_eq(session_count_lit((struct box){ 2, 10, 25, 1 }), 0);
	ck_assert_int_eq(session_count_lit((struct box){ 27, 10, 25, 1 }), 25);
	ck_assert_int_eq(count_column(52), 20);
	ck_assert_int_eq(session_count_lit((struct box){ 53, 10, 50, 1 }), 0);
	show("oledctl bar --box 0,0,103,20 --segments 10 30");
	ck_assert_int_eq(session_count_lit((struct box){ 2, 10, 99, 1 }), 3 * 9);
}
END_TEST

START_TEST(the_needle_points_at_the_value)
{
	struct box foot = { 0, 60, 128, 4 };

	session_start(MONO, "");
	show("oledctl gauge --needle " ALL "50");
	ck_assert_int_eq(session_lit_bounds(foot).x, 63);
	ck_assert_int_ge(count_column(63), 54);
	show("oledctl gauge --needle " ALL "10");
	ck_assert_int_lt(session_lit_bounds(foot).x, 55);
	show("echo 10 | oledctl gauge --needle --stale 1 " ALL);
	ck_assert_int_eq(session_count_lit(foot), 0);
}
END_TEST

START_TEST(a_wobble_stays_small_and_a_gap_stays_empty)
{
	session_start(MONO, "");
	show("oledctl graph " ALL "--min-range 6.3 21 21.2 21");
	ck_assert_int_le(session_lit_bounds((struct box){ 0, 0, 128, 64 }).height, 4);
	show("echo 1 2 nan 1 2 | oledctl graph --stale 1 " ALL);
	ck_assert_int_gt(count_column(10), 0);
	ck_assert_int_eq(count_column(46), 0);
	ck_assert_int_gt(count_column(80), 0);
}
END_TEST

static const char *const same_pictures[][2] = {
	{ "printf '250;500;1000;\\n' | oledctl bars", "oledctl bars 25 50 100" },
	{ "printf '25;50;100;' | oledctl bars --max 100", "oledctl bars 25 50 100" },
	{ "printf '9 9 9\\n1 2 3\\n' | oledctl bars --max 9 --peak off",
	  "oledctl bars --max 9 1 2 3" },
	{ "echo 12:30 25 50 90 | oledctl bars --column 2", "oledctl bars 25 50 90" },
	{ "printf ' r  b\\n 537  7\\n 582  4\\n' | oledctl graph --column 2", "oledctl graph 7 4" },
	{ "printf '\"a, b\",,40,x\\r\\n' | oledctl bar --column 3", "oledctl bar 40" },
	{ "printf 'a b;21,5;3\\n' | oledctl gauge --column 2", "oledctl gauge 21.5" },
	{ "echo '40.0 Percent Load Capacity' | oledctl bar", "oledctl bar 40" },
	{ "printf '40\\n404 Not Found\\n' | oledctl bar", "oledctl bar 40" },
	{ "oledctl gauge --decimals 1 -0.04", "oledctl gauge --decimals 1 0" },
	{ "echo 'temp=21,5 °C' | oledctl value", "oledctl value --unit °C 21.5" },
	{ "printf '3\\n-x open\\n' | oledctl value --label -a",
	  "oledctl value --label=-a -- '-x open'" },
	{ "echo 3 | oledctl value --stale 1", "oledctl value unavailable" },
};

START_TEST(input_shows_as_its_numbers_would)
{
	session_start(MONO, "");
	for (size_t i = 0; i < ARRAY_SIZE(same_pictures); i++) {
		want(same_pictures[i][1]);
		show(same_pictures[i][0]);
		ck_assert_msg(shows_wanted(), "%s", same_pictures[i][0]);
	}
}
END_TEST

START_TEST(mistakes_name_their_remedy)
{
	session_start(MONO, "");
	assert_runs("printf '537 7\\n582 4\\n546 13\\n' | oledctl graph");
	assert_contains(session.err, "--column");
	ck_assert_int_eq(session_run("echo 1 2 | oledctl bar --column 3"), 1);
	assert_contains(session.err, "line 1: there is no column 3");
	ck_assert_int_eq(session_run("oledctl bar --origin -1 5"), 2);
	assert_contains(session.err, "give --min and --max");
	ck_assert_int_eq(session_run("oledctl bar --stale 1 5"), 2);
	ck_assert_int_eq(session_run("oledctl value --fill 5"), 2);
	assert_contains(session.err, "add --length");
	ck_assert_int_eq(session_run("oledctl bars $(seq 1001)"), 2);
	ck_assert_int_eq(session_run("oledctl gauge --needle --box 0,0,20,20 5"), 1);
	assert_contains(session.err, "at least 32x16");
}
END_TEST

static const char *const cramped[][2] = {
	{ "value --box 0,0,60,16 --length 9", "graph" },
	{ "value --box 0,0,30,8 --label Hall", "label" },
	{ "value --box 0,0,20,8 --unit litres", "unit" },
	{ "gauge --box 0,0,20,7", "dial" },
	{ "gauge --box 0,0,24,24 --unit litres/hour", "unit" },
	{ "graph --box 0,0,100,16 --label Hall", "scale" },
};

START_TEST(a_part_without_room_is_named_once)
{
	session_start(MONO, "");
	for (size_t i = 0; i < ARRAY_SIZE(cramped); i++) {
		char wanted_error[200];

		snprintf(wanted_error, sizeof(wanted_error),
			 "oledctl %.5s: the %s is left out for lack of room; give a larger --box, "
			 "or ask for less\n",
			 cramped[i][0], cramped[i][1]);
		assert_runs("printf '21\\n22\\n' | oledctl %s", cramped[i][0]);
		ck_assert_str_eq(session.err, wanted_error);
	}
	/* The safe area of 72x32. */
	assert_runs("oledctl value --box 0,0,68,28 --label Hall --unit C --length 9 21");
	ck_assert_str_eq(session.err, "");
}
END_TEST

static long count_frames(void)
{
	assert_runs("oledctl status | sed -n 's/^ *frames//p'");
	return strtol(session.out, NULL, 10);
}

START_TEST(bars_drop_lines_for_a_slow_bus_and_end_on_the_last)
{
	held_bus_start();
	want("oledctl bars " ALL "25 50 75");
	assert_runs("oledctl sync");

	long frames = count_frames();

	held_bus_hold();
	start_reading("bars --peak off " ALL);
	send_text("100 100 100\n");
	held_bus_await_transfer();
	/* Far more than a pipe holds, so the writer would stall if the command did. */
	for (int line = 0; line < 20000; line++)
		send_text(line % 2 ? "10 20 30\n" : "90 80 70\n");
	send_text("25 50 75\n");
	ck_assert_int_eq(end_input(), 0);
	held_bus_release();
	assert_runs("oledctl sync");
	ck_assert_int_eq(count_frames() - frames, 2);
	session_look();
	ck_assert(shows_wanted());
}
END_TEST

static long count_wake_ups(void)
{
	assert_runs("sed -n 's/^voluntary_ctxt_switches://p' /proc/%d/status",
		    (int)running_command);
	return strtol(session.out, NULL, 10);
}

/* Falling peaks take a step every 40 ms. */
static bool stays_asleep(void)
{
	long before = count_wake_ups();

	ck_assert_int_gt(before, 0);
	usleep(200 * 1000);
	return count_wake_ups() == before;
}

START_TEST(peaks_fall_while_the_input_pauses_and_then_sleep)
{
	session_start(MONO, "");
	want("oledctl bars " ALL "75 75 75");
	start_reading("bars --peak 100ms " ALL);
	send_text("100 100 100\n75 75 75\n");
	assert_soon(count_column(10) > 0);
	assert_soon(shows_wanted());
	assert_soon(stays_asleep());
	ck_assert_int_eq(end_input(), 0);
	/* The line that was dropped has left its peak. */
	show("printf '100 0 0\\n25 0 0\\n' | oledctl bars --peak 60 " ALL);
	ck_assert_int_eq(count_column(10), 16 + 1);
	ck_assert_int_ne(session_pixel(10, 0), 0);
}
END_TEST

START_TEST(a_peak_holds_then_falls_then_rests)
{
	struct oled_peaks *peaks = oled_peaks_new(500);
	const double high = 900, low = 10;

	oled_peaks_update(peaks, NULL, &high, 1, 0);
	ck_assert_int_eq(oled_peaks_get_wait(peaks), -1);
	ck_assert_double_eq(*oled_peaks_update(peaks, NULL, &low, 1, 9000), 100);
	ck_assert_int_eq(oled_peaks_get_wait(peaks), 500);
	ck_assert_double_eq_tol(*oled_peaks_update(peaks, NULL, &low, 1, 10250), 50, 1e-6);
	ck_assert_int_eq(oled_peaks_get_wait(peaks), 40);
	ck_assert_double_eq(*oled_peaks_update(peaks, NULL, &low, 1, 11000), 10);
	ck_assert_int_eq(oled_peaks_get_wait(peaks), -1);
	oled_peaks_free(peaks);
}
END_TEST

static bool shows_level(void)
{
	return session_pixel(5, 10) != 0;
}

START_TEST(stale_input_shows_a_dash)
{
	session_start(MONO, "");
	want("echo 48 | oledctl bar --stale 1 " ALL);
	ck_assert(!shows_level());
	ck_assert_int_ne(session_pixel(64, 32), 0);

	start_reading("bar --stale 400ms " ALL);
	assert_soon(shows_wanted());
	assert_soon((send_text("48\n"), shows_level()));
	assert_soon((send_text("no sensor\n"), shows_wanted()));
	assert_soon((send_text("48\n"), shows_level()));
	kill(running_command, SIGTERM);
	ck_assert_int_eq(session_wait(running_command), 0);
	assert_soon(shows_wanted());
}
END_TEST

void add_tests(TCase *tests)
{
	tcase_add_test(tests, each_bar_has_its_height);
	tcase_add_test(tests, a_signed_bar_fills_from_its_origin);
	tcase_add_test(tests, the_needle_points_at_the_value);
	tcase_add_test(tests, a_wobble_stays_small_and_a_gap_stays_empty);
	tcase_add_test(tests, input_shows_as_its_numbers_would);
	tcase_add_test(tests, mistakes_name_their_remedy);
	tcase_add_test(tests, peaks_fall_while_the_input_pauses_and_then_sleep);
	tcase_add_test(tests, a_part_without_room_is_named_once);
	tcase_add_test(tests, bars_drop_lines_for_a_slow_bus_and_end_on_the_last);
	tcase_add_test(tests, a_peak_holds_then_falls_then_rests);
	tcase_add_test(tests, stale_input_shows_a_dash);
}

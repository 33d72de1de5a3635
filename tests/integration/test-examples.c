#include <signal.h>
#include <string.h>

#include "tests/support/session.h"
#include "tests/support/suite.h"

#define EXAMPLES "\"$SOURCE_DIR/examples\"/"
#define BOX(...) ((struct box){ __VA_ARGS__ })

#ifdef HAVE_CAIRO
#define LACKS_CAIRO NULL
#else
#define LACKS_CAIRO "built without cairo"
#endif

static const char *const models[] = { "oel9m0065", "qg-2864kmbeg01", "p7232-001a" };

static int count_all(void)
{
	return session_count_lit(BOX(0, 0, session.width, session.height));
}

/* The picture reaches all four quarters, and leaves room for the pixel shift. */
static void assert_laid_out(void)
{
	session_look();

	int width = session.width, height = session.height;

	for (int i = 0; i < 4; i++)
		ck_assert_int_gt(session_count_lit(BOX(i % 2 * width / 2, i / 2 * height / 2,
						       width / 2, height / 2)),
				 0);
	ck_assert_int_eq(session_count_lit(BOX(2, 2, width - 4, height - 4)), count_all());
}

/* Drawing the same over it, on a layer of its own, changes nothing. */
static void assert_has_text(const char *arguments)
{
	static uint8_t before[sizeof(session.pixels)];

	session_look();
	memcpy(before, session.pixels, sizeof(before));
	assert_runs("oledctl --layer check text %s", arguments);
	session_look();
	ck_assert_msg(memcmp(before, session.pixels, sizeof(before)) == 0, "lacks %s", arguments);
}

static int count_full(int x, int y, int width)
{
	int count = 0;

	for (int i = 0; i < width; i++)
		count += session_pixel(x + i, y) == 255;
	return count;
}

START_TEST(hello_says_hello)
{
	session_start(models[_i], "");
	assert_runs("hello");
	assert_has_text("Hello");
	ck_assert_int_eq(session_run("OLED_SOCKET=none hello"), 1);
	assert_contains(session.err, "not running");
}
END_TEST

START_TEST(status_shows_the_name_and_two_meters)
{
	session_start(models[_i], "");
	assert_runs("status");
	assert_laid_out();

	int pitch = (session.height - 4) / 3;

	ck_assert_int_gt(session_count_lit(BOX(2, 2, session.width - 4, 8)), 0);
	for (int y = 2 + pitch; y <= 2 + 2 * pitch; y += pitch) {
		ck_assert_int_gt(session_count_lit(BOX(2, y, 8, 8)), 10);
		ck_assert_int_eq(session_count_lit(BOX(14, y, session.width - 14, 1)),
				 session.width - 16);
	}
	ck_assert_int_eq(session_run("OLED_SOCKET=none status"), 1);
	assert_contains(session.err, "not running");
}
END_TEST

START_TEST(the_meter_shows_each_channel)
{
	session_start(models[_i], "");
	/* The left channel at full scale, and the right at -24 dB, which is half way. */
	assert_runs("mkfifo sound && printf '\\377\\177\\000\\010%%.0s' $(seq 1470) >block");

	pid_t meter = session_spawn("exec level-meter <sound");
	pid_t source = session_spawn("exec >sound && cat block && exec sleep 600");

	assert_soon(count_all() > 0);
	assert_laid_out();
	ck_assert_uint_gt(session_pixel(session.width - 7, session.height / 4), 200);
	ck_assert_uint_le(session_pixel(session.width - 7, session.height / 2 + 3), 17);
	ck_assert_uint_gt(session_pixel(23, session.height / 2 + 3), 100);
	kill(source, SIGTERM);
	session_wait(source);
	ck_assert_int_eq(session_wait(meter), 0);
	assert_soon(count_all() == 0);
}
END_TEST

START_TEST(the_screens_fill_the_panel)
{
	session_start(models[_i], "");
	assert_runs(EXAMPLES "now-playing.sh");
	assert_laid_out();
	assert_runs("oledctl layers | grep 'player.*scrolling' && oledctl layer player --remove");
	assert_runs(EXAMPLES "departure-board.sh");
	assert_laid_out();
	assert_runs("oledctl layers | grep 'departures.*scrolling'");
	assert_runs(EXAMPLES "boot-progress.sh 50 'Starting network'");
	assert_laid_out();
}
END_TEST

START_TEST(the_player_takes_any_title)
{
	session_start(models[0], "");
	assert_runs(EXAMPLES "now-playing.sh \"-It's\n\\$5\" Band 50 200");
	assert_has_text("--at 71,2 --font medium-bold --size 24 -- \"-It's \\$5\"");
	assert_has_text("--at 71,53 --gray 153 0:50");
	ck_assert_int_eq(count_full(71, 45, 183), 46);
	ck_assert_int_gt(session_count_lit(BOX(2, 2, 60, 60)), 1000);
}
END_TEST

START_TEST(the_player_shows_any_name_whole)
{
	session_start("ssd1306-128x32", "");
	assert_runs(EXAMPLES "now-playing.sh 'New World' 'Antonín Dvořák'");
	session_look();

	int shown = session_count_lit(BOX(33, 14, 95, 12));

	assert_runs("oledctl layer player --remove && oledctl text --font tiny 'Antonín Dvořák'");
	session_look();
	ck_assert_int_eq(shown, count_all());
}
END_TEST

START_TEST(trains_that_have_left_are_gone)
{
	session_start(models[0], "");
	assert_runs(EXAMPLES "departure-board.sh");
	assert_runs("printf '23:59|Depot|Delayed\\r\\n' | " EXAMPLES "departure-board.sh -");
	assert_has_text("--at 2,4 23:59 Depot");
	ck_assert_int_eq(session_count_lit(BOX(0, 12, 256, 40)), 0);
}
END_TEST

static uint8_t last_train[256 * 8];

static bool shows_last_train(int y)
{
	return memcmp(&session.pixels[(size_t)y * 256], last_train, sizeof(last_train)) == 0;
}

START_TEST(later_trains_roll_in_after_the_script_has_ended)
{
	session_start(models[0], "");
	assert_runs("echo '10:15|Lakeside|Cancelled' | " EXAMPLES "departure-board.sh -");
	session_look();
	memcpy(last_train, &session.pixels[(size_t)4 * 256], sizeof(last_train));
	ck_assert_int_gt(session_count_lit(BOX(0, 4, 256, 8)), 0);
	assert_runs(EXAMPLES "departure-board.sh");
	assert_soon(shows_last_train(40));
}
END_TEST

START_TEST(boot_progress_ends_by_itself)
{
	session_start(models[0], "");
	assert_runs(EXAMPLES "boot-progress.sh 50 Disks");
	session_look();
	ck_assert_int_eq(count_full(25, 36, 206), 103);
	assert_runs(EXAMPLES "boot-progress.sh");
	assert_soon(count_all() == 0);
}
END_TEST

/* On 128x64, the dial's middle is at 64,60 and its radius is 56. */
START_TEST(cairo_draws_the_dial)
{
	session_start("ssd1306-128x64", "");
	assert_runs("cairo-dial 50");
	session_look();
	ck_assert(box_equal(session_lit_bounds(BOX(30, 20, 68, 44)), BOX(63, 20, 2, 40)));
	ck_assert_int_eq(count_full(0, 58, 20), 4);
	ck_assert_int_lt(count_full(108, 58, 20), 3);

	assert_runs("cairo-dial 100");
	session_look();
	ck_assert(box_equal(session_lit_bounds(BOX(30, 20, 68, 44)), BOX(64, 59, 34, 2)));
	ck_assert_int_eq(count_full(112, 58, 16), 4);
	ck_assert_int_eq(session_run("cairo-dial half"), 2);
}
END_TEST

/* Stops event-loop for a moment, and compares its picture with each count that it may be at. */
static void assert_shows_count(pid_t program)
{
	assert_soon(count_all() > 0);
	kill(program, SIGSTOP);
	assert_runs("oledctl screenshot shown.png; second=$(wc -l <seconds); "
		    "oledctl layer check --z 1 --opaque; "
		    "for tenths in $(seq $((10 * second + 9)) -1 0); do "
		    "oledctl text --layer check \"$((tenths / 10)).$((tenths %% 10)) s\"; "
		    "oledctl screenshot wanted.png; "
		    "cmp -s shown.png wanted.png && exec oledctl layer check --remove; "
		    "done; exit 1");
	kill(program, SIGCONT);
}

static void await_next_second(void)
{
	assert_runs("wc -l <seconds >before");
	session_await_output("[ $(wc -l <seconds) -gt $(cat before) ] && echo yes", "yes\n");
}

START_TEST(the_event_loop_outlasts_the_daemon)
{
	session_start("ssd1306-128x32", "");
	session_stop(SIGTERM);
	assert_runs(": >seconds");

	pid_t program = session_spawn("exec event-loop >seconds 2>errors");

	await_next_second();
	session_restart();
	assert_shows_count(program);

	kill(session.daemon, SIGSTOP);
	await_next_second();
	session_stop(SIGKILL);
	session_restart();
	assert_shows_count(program);
	kill(program, SIGTERM);
	ck_assert_int_eq(session_wait(program), 128 + SIGTERM);
}
END_TEST

/* It waits a few times for each frame. If it spun, it would wait thousands of times a second. */
START_TEST(the_event_loop_rests_while_the_panel_sleeps)
{
	session_start("ssd1306-128x32", "");
	assert_runs("oledctl sleep && : >seconds");

	pid_t program = session_spawn("exec event-loop >seconds");

	await_next_second();
	assert_runs("oledctl layers | grep -F .counter");
	assert_runs("waits=$(sed -n 's/^.*ctxt_switches://p' /proc/%d/status | paste -sd +); "
		    "[ $(($waits)) -lt $((300 * ($(wc -l <seconds) + 1))) ]",
		    (int)program);
	kill(program, SIGTERM);
	session_wait(program);
}
END_TEST

void add_tests(TCase *tests)
{
	tcase_add_loop_test(tests, hello_says_hello, 0, ARRAY_SIZE(models));
	tcase_add_loop_test(tests, status_shows_the_name_and_two_meters, 0, ARRAY_SIZE(models));
	tcase_add_loop_test(tests, the_meter_shows_each_channel, 0, ARRAY_SIZE(models));
	tcase_add_loop_test(tests, the_screens_fill_the_panel, 0, ARRAY_SIZE(models));
	tcase_add_test(tests, the_player_takes_any_title);
	tcase_add_test(tests, the_player_shows_any_name_whole);
	tcase_add_test(tests, trains_that_have_left_are_gone);
	tcase_add_test(tests, later_trains_roll_in_after_the_script_has_ended);
	tcase_add_test(tests, boot_progress_ends_by_itself);
	add_test_unless(tests, cairo_draws_the_dial, LACKS_CAIRO);
	tcase_add_test(tests, the_event_loop_outlasts_the_daemon);
	tcase_add_test(tests, the_event_loop_rests_while_the_panel_sleeps);
}

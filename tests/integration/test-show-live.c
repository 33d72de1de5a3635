/* oledctl show while it runs: changes, saved files, keys, notices, and the daemon's absence. */
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

#include "tests/support/running.h"
#include "tests/support/screens.h"

#define MODEL "ssd1306-128x64"
#define BARS "bar {a}\nbar {b}\n"

static void start(const char *screen, const char *options)
{
	char words[100];

	session_start(MODEL, "page-time = off");
	setenv("STATE_DIRECTORY", session.folder, 1);
	write_file("my.screen", screen);
	snprintf(words, sizeof(words), "show my.screen %s", options);
	start_reading(words);
}

static void send_text(const char *text)
{
	send_bytes(text, strlen(text));
}

static void await_batch(const char *commands)
{
	want_batch(commands);
	assert_soon(is_as_wanted());
}

static void await_bars(int a, int b)
{
	char commands[100];

	snprintf(commands, sizeof(commands), "bar --box 2,2,124,29 %d\nbar --box 2,33,124,29 %d\n",
		 a, b);
	await_batch(commands);
}

START_TEST(only_what_changed_is_drawn_again)
{
	start(BARS, "--layer shared");
	send_text("a=10\nb=20\n");
	await_bars(10, 20);
	assert_runs("oledctl --layer shared pixel 100,10 100,40");
	send_text("a=10\nb=30\n");
	await_batch("bar --box 2,2,124,29 10\nbar --box 2,33,124,29 30\npixel 100,10\n");
}

START_TEST(drawings_that_overlap_stay_whole)
{
	start("rect --fill --box 0,0,128,20\ntext --at 4,4 {a}\nbar --box 0,30,128,20 {b}\n"
	      "line 0,40 127,40\n",
	      "");
	send_text("a=a long text\nb=80\n");
	await_batch("rect --fill 0,0,128,20\ntext --at 4,4 a long text\nbar --box 0,30,128,20 80\n"
		    "line 0,40 127,40\n");
	send_text("a=x\nb=5\n");
	await_batch("rect --fill 0,0,128,20\ntext --at 4,4 x\nbar --box 0,30,128,20 5\n"
		    "line 0,40 127,40\n");
}

START_TEST(a_shorter_text_does_not_move_its_neighbour)
{
	start("row\n  text {a}\n  rect\n", "");
	send_text("a=100\n");
	await_batch("text --box 2,2,18,60 --valign middle 100\nrect 24,2,102,60\n");
	send_text("a=9\n");
	await_batch("text --box 2,2,18,60 --valign middle 9\nrect 24,2,102,60\n");
}

START_TEST(text_scrolls_on_while_its_neighbour_changes)
{
	struct box line = { 2, 2, 124, 8 };

	start("text --scroll-mode once --speed 1000 --pause 300ms 'I                        .'\n"
	      "bar {a}\n",
	      "");
	/* The I leaves only if the pause is not begun anew by each value. */
	for (int tries = 0; session_look(), session_lit_bounds(line).x < 100; tries++) {
		send_text(tries % 2 ? "a=10\n" : "a=90\n");
		ck_assert(session_pause(tries));
	}
}

static const char *const ways_to_save[] = {
	"cat new >my.screen",
	"mv new my.screen",
	"mv my.screen my.screen~ && cp new my.screen",
};

START_TEST(a_saved_change_shows_and_a_bad_one_does_not)
{
	start(BARS, "");
	send_text("a=10\nb=20\n");
	await_bars(10, 20);
	write_file("new", "bar {b}\nbaar {a}\n");
	assert_runs("%s", ways_to_save[_i]);
	session_await_output("grep -c \"line 2: .*'bar'.*old screen stays\" errors", "1\n");
	send_text("a=50\n");
	await_bars(50, 20);
	write_file("new", "bar {b}\nbar {a}\n");
	assert_runs("%s", ways_to_save[_i]);
	await_bars(20, 50);
}

START_TEST(a_new_place_gets_what_its_source_said_before)
{
	start("source command s --every 1h printf 'a=10\\nb=20\\n'\nbar {s.a}\nbar 0\n", "");
	await_bars(10, 0);
	write_file("my.screen",
		   "source command s --every 1h printf 'a=10\\nb=20\\n'\nbar {s.a}\nbar {s.b}\n");
	await_bars(10, 20);
}

START_TEST(a_notice_stands_with_its_condition_and_goes_with_the_screen)
{
	start(BARS "if {a} > 50\n  notify --wake Hot {a}\n", "");
	send_text("a=60\nb=20\n");
	await_batch("notify --for off Hot 60\n");
	send_text("a=70\n");
	await_batch("notify --for off Hot 70\n");
	send_text("a=10\n");
	await_bars(10, 20);
	send_text("a=80\n");
	await_batch("notify --for off Hot 80\n");
	session_stop(SIGTERM);
	session_restart();
	await_batch("notify --for off Hot 80\n");
	kill(running_command, SIGKILL);
	assert_soon(session_count_lit((struct box){ 0, 0, 128, 64 }) == 0);
}

START_TEST(time_ends_a_change_and_a_turn)
{
	start("if {a} --for 300ms\n  rect --fill\nelse\n  turns --every 200ms\n"
	      "    pixel 0,0\n    pixel 1,0\n",
	      "");
	send_text("a=1\n");
	assert_soon(session_pixel(2, 2) && !session_pixel(3, 2));
	assert_soon(!session_pixel(2, 2) && session_pixel(3, 2));
	for (int tries = 0; session_look(), !session_pixel(9, 9); tries++) {
		send_text(tries % 2 ? "a=1\n" : "a=2\n");
		ck_assert(session_pause(tries));
	}
	assert_soon(session_pixel(2, 2) && !session_pixel(3, 2));
}

START_TEST(a_clock_keeps_time)
{
	start("clock --format %S\n", "");
	assert_soon(session_count_lit((struct box){ 0, 0, 128, 64 }) > 0);
	memcpy(wanted_pixels, session.pixels, sizeof(wanted_pixels));
	assert_soon(!is_as_wanted());
	ck_assert_int_gt(session_count_lit((struct box){ 0, 0, 128, 64 }), 0);
}

START_TEST(a_history_moves_with_time_and_outlives_a_restart)
{
	struct box older = { 0, 0, 116, 64 };

	start("graph --history 10s --min 0 --max 100 {a}\n", "");
	send_text("a=100\n");
	assert_soon(session_count_lit(older) > 0);
	ck_assert_int_eq(end_input(), 0);
	assert_soon(session_count_lit(older) == 0);
	unlink("input");
	start_reading("show my.screen");
	assert_soon(session_count_lit((struct box){ 0, 0, 116, 8 }) > 0);
}

START_TEST(a_key_runs_its_command_and_others_turn_pages)
{
	start(BARS "on select echo '{a}' \"#\" >>keys\nif {a}\n  on select hold echo held >>keys\n",
	      "--page mine");
	send_text("a=10\nb=20\n");
	await_bars(10, 20);
	assert_runs(
		"oledctl layer other --page other && oledctl page mine && oledctl press select");
	session_await_output("cat keys", "{a} #\n");
	assert_runs("oledctl press select --hold");
	session_await_output("cat keys", "{a} #\nheld\n");
	assert_runs("oledctl press down");
	session_await_output("oledctl page", "other\n");
}

START_TEST(it_outlives_a_restart_and_a_freeze)
{
	start(BARS, "--timeout 300ms");
	send_text("a=10\nb=20\n");
	await_bars(10, 20);
	session_stop(SIGKILL);
	send_text("a=30\n");
	session_restart();
	await_bars(30, 20);
	assert_runs(": >errors");
	session_freeze();
	send_text("b=40\n");
	session_await_output("grep -aq waiting errors && echo yes", "yes\n");
	session_thaw();
	await_bars(30, 40);
}

START_TEST(it_sleeps_at_rest_and_ends_with_its_input)
{
	start(BARS "turns --every 100ms\n  rect\n", "");
	send_text("a=10\nb=20\n");
	assert_soon(session_pixel(5, 5));
	assert_runs("count() { grep ^voluntary /proc/%d/status; };"
		    "for try in 1 2 3; do before=$(count); sleep 0.4;"
		    "  test \"$before\" = \"$(count)\" && exit; done; false",
		    (int)running_command);
	ck_assert_int_eq(end_input(), 0);
	assert_runs("grep -e --once errors");
}

void add_tests(TCase *tests)
{
	tcase_add_test(tests, only_what_changed_is_drawn_again);
	tcase_add_test(tests, drawings_that_overlap_stay_whole);
	tcase_add_test(tests, a_shorter_text_does_not_move_its_neighbour);
	tcase_add_test(tests, text_scrolls_on_while_its_neighbour_changes);
	tcase_add_loop_test(tests, a_saved_change_shows_and_a_bad_one_does_not, 0,
			    ARRAY_SIZE(ways_to_save));
	tcase_add_test(tests, a_new_place_gets_what_its_source_said_before);
	tcase_add_test(tests, a_notice_stands_with_its_condition_and_goes_with_the_screen);
	tcase_add_test(tests, time_ends_a_change_and_a_turn);
	tcase_add_test(tests, a_clock_keeps_time);
	tcase_add_test(tests, a_history_moves_with_time_and_outlives_a_restart);
	tcase_add_test(tests, a_key_runs_its_command_and_others_turn_pages);
	tcase_add_test(tests, it_outlives_a_restart_and_a_freeze);
	tcase_add_test(tests, it_sleeps_at_rest_and_ends_with_its_input);
}

#include <signal.h>
#include <string.h>

#include "tests/support/session.h"
#include "tests/support/suite.h"

#define GRAY "oel9m0065"
#define MONO "ssd1306-128x64"
#define BANDED "qg-2864kmbeg01"
#define BOARD "--root \"$SOURCE_DIR/tests/support/sysroot\""
#define BOX(...) ((struct box){ __VA_ARGS__ })
#define SCREEN BOX(0, 0, session.width, session.height)
#define assert_box(box, ...) ck_assert(box_equal((box), BOX(__VA_ARGS__)))

static uint8_t remembered[sizeof(session.pixels)];

static void show(const char *command)
{
	assert_runs("%s", command);
	session_look();
}

static void remember(const char *command)
{
	show(command);
	ck_assert_int_gt(session_count_lit(SCREEN), 0);
	memcpy(remembered, session.pixels, sizeof(remembered));
	assert_runs("oledctl clear");
}

static bool shows_remembered(void)
{
	return memcmp(remembered, session.pixels, sizeof(remembered)) == 0;
}

static void assert_same(const char *command, const char *reference)
{
	assert_runs("oledctl clear");
	remember(reference);
	show(command);
	ck_assert_msg(shows_remembered(), "%s differs from %s", command, reference);
}

START_TEST(a_bar_is_filled_to_its_share)
{
	session_start(GRAY, "");
	show("oledctl bar --box 10,10,200,4 --min -10 --max 30 0");
	assert_box(session_lit_bounds(SCREEN), 10, 10, 200, 4);
	ck_assert(session_pixel(59, 13) == 255 && session_pixel(60, 13) == 51);
	show("oledctl bar --box 10,10,200,4 0.01");
	ck_assert(session_pixel(10, 10) == 255 && session_pixel(11, 10) == 51);
	show("oledctl bar --box 10,10,200,4 1e9");
	ck_assert(session_pixel(209, 10) == 255 && session_pixel(210, 10) == 0);
	show("printf '90\\n25%%' | oledctl bar --box 0,20,4,40 -");
	ck_assert(session_pixel(0, 49) == 51 && session_pixel(0, 50) == 255);
}
END_TEST

START_TEST(a_graph_joins_the_newest_numbers)
{
	session_start(MONO, "");
	assert_same("oledctl graph --box 0,0,41,21 -5 15 5", "oledctl line 0,20 20,0 40,10");
	assert_same("oledctl graph --box 0,0,41,21 --min 0 --max 20 5 99",
		    "oledctl line 0,15 40,0");
	assert_same("oledctl graph --box 0,0,41,21 7", "oledctl line 0,10 40,10");
	assert_same("seq 100000 | oledctl graph --box 0,0,41,41", "oledctl line 0,40 40,0");
	show("oledctl graph --box 0,0,41,41 --fill 0 1");
	ck_assert_int_eq(session_count_lit(SCREEN), 41 * 42 / 2);
}
END_TEST

START_TEST(an_icon_is_a_glyph_of_the_icon_font)
{
	session_start(MONO, "");
	assert_same("oledctl icon --at 5,6 play", "oledctl text --at 5,6 --font icons ▶");
	assert_same("oledctl icon --box 0,0,40,20 play",
		    "oledctl text --at 12,2 --font icons-large ▶");
	assert_runs("oledctl icon --list");
	assert_contains(session.out, "\ntemperature\n");
}
END_TEST

START_TEST(a_qr_code_takes_as_much_text_as_its_box_holds)
{
	session_start(MONO, "");
	assert_runs("printf %%053d 0 | tr 0 x | oledctl qr --box 0,0,32,32 -");
	ck_assert_int_eq(session_run("printf %%054d 0 | tr 0 x | oledctl qr --box 0,0,32,32 -"), 1);
	assert_contains(session.err, "needs 35x35 pixels");
}
END_TEST

#ifndef HAVE_QRENCODE
START_TEST(qr_names_the_library_that_it_lacks)
{
	session_start(MONO, "");
	ck_assert_int_eq(session_run("oledctl qr hello"), 1);
	assert_contains(session.err, "libqrencode");
}
END_TEST
#endif

START_TEST(a_notice_covers_and_then_uncovers_what_is_current)
{
	session_start(MONO, "");
	remember("oledctl notify --for off --icon bell Door");
	show("oledctl rect --box 0,0,128,64 --fill");
	ck_assert(shows_remembered());
	assert_runs("oledctl notify --for 100ms Another");
	assert_soon(session_count_lit(SCREEN) == 128 * 64);
}
END_TEST

START_TEST(the_newest_notice_is_on_top)
{
	session_start(MONO, "");
	remember("oledctl notify --for off Mine");
	assert_runs("oledctl --layer theirs notify --for off Theirs");
	show("oledctl notify --for off Mine");
	ck_assert(shows_remembered());
}
END_TEST

START_TEST(numbers_are_taken_as_commands_print_them)
{
	session_start(MONO, "");
	assert_same("oledctl graph '1,5' \"$(printf '2\\r\\n4')\"", "oledctl graph 1 5 2 4");
	assert_same("oledctl bar \"$(printf ' 45%%\\r')\"", "oledctl bar 45");
	ck_assert_int_eq(session_run("oledctl bar 1,250"), 2);
	ck_assert_int_eq(session_run("oledctl graph ''"), 2);
}
END_TEST

START_TEST(the_clock_follows_format_and_zone)
{
	session_start(BANDED, "");
	assert_same("TZ=ABC-5:30 oledctl clock --once --box 2,20,100,20 --format %z",
		    "oledctl text --box 2,20,100,20 --font digits --align center +0530");
	show("oledctl clock --once");
	ck_assert_int_gt(session_count_lit(BOX(0, 0, 128, 14)), 0);
	ck_assert_int_eq(session_count_lit(BOX(0, 14, 128, 4)), 0);
	ck_assert_int_eq(session_lit_bounds(BOX(0, 18, 128, 46)).height, 32);
}
END_TEST

START_TEST(a_clock_with_seconds_moves_on)
{
	session_start(MONO, "");

	pid_t clock = session_spawn("exec oledctl clock --format %s");

	assert_soon(session_count_lit(SCREEN) > 0);
	remember("true");
	assert_soon(!shows_remembered());
	kill(clock, SIGINT);
	ck_assert_int_eq(session_wait(clock), 0);
}
END_TEST

START_TEST(the_console_shows_the_end_of_its_input)
{
	session_start("p7232-001a", "");
	assert_same("printf 'a\\r\\n\\033[31m10%%\\r99%%\\033[m' | oledctl console",
		    "printf 'a\\n99%%' | oledctl text -");
	assert_same("seq 50000 | oledctl console", "seq 49997 50000 | oledctl text -");
	assert_same("printf '1\\n2\\n3\\nwrapped sentence\\n' | oledctl console --box 0,0,72,30",
		    "printf '3\\nwrapped\\nsentence' | oledctl text -");
}
END_TEST

static const struct {
	const char *model, *more;
	const char *host; /* where the name is */
} boards[] = {
	{ GRAY, "", "2,2 --font medium-bold" },
	{ BANDED, "", "2,5" },
	{ BANDED, "rotate = 180", "2,51" },
	{ MONO, "", "2,2" },
	{ "ssd1306-128x32", "", "2,2" },
	{ "p7232-001a", "", "2,2" },
	{ "ssd1306-96x16", "", "2,4" },
	{ "ssd1327-128x128", "", "2,2 --font medium" },
	{ "sh1107-64x128", "", "2,3 --font tiny" },
};

START_TEST(stats_has_the_name_and_a_free_border)
{
	session_start(boards[_i].model, boards[_i].more);
	remember("oledctl stats --once " BOARD);

	struct box inside = { 2, 2, session.width - 4, session.height - 4 };

	ck_assert_int_eq(session_count_lit(inside), session_count_lit(SCREEN));
	ck_assert_int_gt(session_lit_bounds(SCREEN).width, inside.width / 2);
	assert_runs("oledctl text --at %s raspberrypi", boards[_i].host);
	session_look();

	struct box name = session_lit_bounds(SCREEN);

	for (int y = name.y; y < name.y + name.height; y++)
		ck_assert_mem_eq(&session.pixels[y * session.width + name.x],
				 &remembered[y * session.width + name.x], (size_t)name.width);
}
END_TEST

START_TEST(stats_shows_the_figures_that_the_board_has)
{
	session_start(BANDED, "");
	assert_runs("cp -R \"$SOURCE_DIR/tests/support/sysroot\" board && chmod -R u+w board");
	show("oledctl stats --once --root board");
	ck_assert_int_eq(session_count_lit(BOX(0, 14, 128, 4)), 0);
	ck_assert_int_gt(session_count_lit(BOX(96, 18, 32, 8)), 0);
	/* The insides of the bars, at 37 and 62 percent of 69 pixels. */
	ck_assert_int_eq(session_count_lit(BOX(30, 30, 69, 1)), 26);
	ck_assert_int_eq(session_count_lit(BOX(30, 39, 69, 1)), 43);

	show("rm -r board/sys && oledctl stats --once --root board");
	ck_assert_int_eq(session_count_lit(BOX(96, 18, 32, 8)), 0);
}
END_TEST

START_TEST(small_panels_take_turns)
{
	session_start("p7232-001a", "");
	remember("oledctl stats --once " BOARD);

	pid_t stats = session_spawn("exec oledctl stats --interval 100ms " BOARD);

	assert_soon(session_count_lit(SCREEN) > 0 && !shows_remembered());
	ck_assert_mem_eq(session.pixels, remembered, (size_t)72 * 20);
	kill(stats, SIGTERM);
	ck_assert_int_eq(session_wait(stats), 0);
}
END_TEST

START_TEST(a_running_widget_hides_returns_and_leaves)
{
	session_start(MONO, "");
	remember("oledctl clock --once --format 12:34");
	assert_runs("oledctl rect --box 0,0,128,64 --fill");

	pid_t clock = session_spawn("exec oledctl clock --format 12:34");

	assert_soon(shows_remembered());
	ck_assert_int_eq(session_stop(SIGTERM), 0);
	session_restart();
	assert_soon(shows_remembered());
	kill(clock, SIGTERM);
	ck_assert_int_eq(session_wait(clock), 0);
	assert_soon(session_count_lit(SCREEN) == 128 * 64);
}
END_TEST

START_TEST(a_batch_takes_the_widgets_that_end)
{
	session_start(GRAY, "");
	assert_runs("printf '%%s\\n' 'bar --box 0,0,50,5 30' 'gauge --box 0,9,50,40 --gray 99 7' "
		    "'graph --box 60,0,40,20 1 3 2' 'icon --at 60,30 cpu' "
		    "'clock --once --box 110,0,99,30 --format 1' >lines");
	assert_same("oledctl batch <lines", "xargs -L 1 oledctl <lines");
	ck_assert_int_eq(session_run("echo clock | oledctl batch"), 1);
	ck_assert_int_eq(session_run("echo graph | oledctl batch"), 1);
}
END_TEST

START_TEST(the_clock_takes_a_format_as_date_does)
{
	session_start(MONO, "");
	assert_same("oledctl clock --once --format +12:34", "oledctl clock --once --format 12:34");
}
END_TEST

START_TEST(widgets_stay_in_any_box)
{
	static const char *const widgets[] = { "bar 50", "gauge --label Long 1234.5",
					       "graph --fill 1 5 2", "icon sun", "clock --once" };

	session_start(_i ? GRAY : BANDED, "");
	random_seed((uint64_t)_i);
	for (int round = 0; round < 15; round++) {
		int most = round < 5 ? 6 : 50;
		struct box box = { random_between(0, 70), random_between(0, 14),
				   random_between(1, most), random_between(1, most) };
		const char *widget = round == 9 ? "stats --once" : widgets[round % 5];

		if (session_run("oledctl clear && oledctl %s --box %d,%d,%d,%d", widget, box.x,
				box.y, box.width, box.height) != 0)
			assert_contains(session.err, "does not fit");
		session_look();
		ck_assert_msg(session_count_lit(box) == session_count_lit(SCREEN),
			      "%s leaves %dx%d", widget, box.width, box.height);
	}
}
END_TEST

START_TEST(mistakes_are_named_and_change_nothing)
{
	static const struct {
		const char *command, *message;
		int status;
	} mistakes[] = {
		{ "oledctl bar half", "'half' is not a number", 2 },
		{ "oledctl gauge --min 100 5", "--max must be above --min", 2 },
		{ "printf '\\nnan\\n' | oledctl graph", "line 2", 1 },
		{ "oledctl graph -", "without a number", 1 },
		{ "oledctl icon wify", "did you mean 'wifi'", 2 },
		{ "oledctl icon hurricane", "'hurricane'; see", 2 },
		{ "oledctl notify --icon warnin Hot", "did you mean 'warning'", 2 },
		{ "oledctl notify --font /no/such.ttf Hot", "such.ttf", 1 },
		{ "oledctl clock --format ''", "--format", 2 },
		{ "oledctl stats --interval off", "at least 100ms", 2 },
		{ "oledctl stats --root .", "cannot read proc", 1 },
	};

	session_start(MONO, "");
	assert_runs("oledctl pixel 1,1");
	for (size_t i = 0; i < ARRAY_SIZE(mistakes); i++) {
		ck_assert_int_eq(session_run("%s", mistakes[i].command), mistakes[i].status);
		assert_contains(session.err, mistakes[i].message);
	}
	session_look();
	assert_box(session_lit_bounds(SCREEN), 1, 1, 1, 1);
}
END_TEST

void add_tests(TCase *tests)
{
	tcase_add_test(tests, a_bar_is_filled_to_its_share);
	tcase_add_test(tests, a_graph_joins_the_newest_numbers);
	tcase_add_test(tests, an_icon_is_a_glyph_of_the_icon_font);
	add_test_unless(tests, a_qr_code_takes_as_much_text_as_its_box_holds, LACKS_QRENCODE);
#ifndef HAVE_QRENCODE
	tcase_add_test(tests, qr_names_the_library_that_it_lacks);
#endif
	tcase_add_test(tests, a_notice_covers_and_then_uncovers_what_is_current);
	tcase_add_test(tests, the_newest_notice_is_on_top);
	tcase_add_test(tests, numbers_are_taken_as_commands_print_them);
	tcase_add_test(tests, the_clock_follows_format_and_zone);
	tcase_add_test(tests, the_clock_takes_a_format_as_date_does);
	tcase_add_test(tests, a_clock_with_seconds_moves_on);
	tcase_add_test(tests, the_console_shows_the_end_of_its_input);
	tcase_add_loop_test(tests, stats_has_the_name_and_a_free_border, 0, ARRAY_SIZE(boards));
	tcase_add_test(tests, stats_shows_the_figures_that_the_board_has);
	tcase_add_test(tests, small_panels_take_turns);
	tcase_add_test(tests, a_running_widget_hides_returns_and_leaves);
	tcase_add_test(tests, a_batch_takes_the_widgets_that_end);
	tcase_add_loop_test(tests, widgets_stay_in_any_box, 0, 2);
	tcase_add_test(tests, mistakes_are_named_and_change_nothing);
}

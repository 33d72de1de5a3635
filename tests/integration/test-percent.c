/* Points and boxes in percent, clear --all and console --no-wrap. */
#include <oled.h>
#include <signal.h>
#include <string.h>

#include "tests/support/running.h"
#include "tests/support/session.h"
#include "tests/support/suite.h"

#define MODEL "ssd1306-128x64"
#define SCREEN ((struct box){ 0, 0, session.width, session.height })
#define is_lit_within(...) box_equal(session_lit_bounds(SCREEN), (struct box){ __VA_ARGS__ })

static void assert_same(const char *command, const char *reference)
{
	static uint8_t wanted[sizeof(session.pixels)];

	assert_runs("oledctl clear --all && %s", reference);
	session_look();
	ck_assert_int_gt(session_count_lit(SCREEN), 0);
	memcpy(wanted, session.pixels, sizeof(wanted));
	assert_runs("oledctl clear --all && %s", command);
	session_look();
	ck_assert_msg(memcmp(wanted, session.pixels, sizeof(wanted)) == 0, "%s differs from %s",
		      command, reference);
}

START_TEST(equal_shares_tile_any_width)
{
	for (int parts = 1; parts <= 12; parts++) {
		for (int width = parts; width <= 256; width++) {
			int edge = 0;

			for (int i = 0; i < parts; i++) {
				struct oled_place place = { .x = { 100.0 * i / parts, true },
							    .width = { 100.0 / parts, true } };
				struct oled_box box;

				oled_place_to_box(&place, width, 1, &box);
				if (box.x != edge)
					ck_abort_msg("part %d of %d in %d", i, parts, width);
				edge += box.width;
			}
			ck_assert_int_eq(edge, width);
		}
	}
}

static const char *const pairs[][2] = {
	{ "oledctl rect 25%,50%,50%,25%", "oledctl rect 32,32,64,16" },
	{ "oledctl rect '33.3 %, 4, 33.4% ,0.1%'", "oledctl rect 43,4,42,1" },
	{ "oledctl rect --box 3,-50%,10%,100%", "oledctl rect 3,-32,13,64" },
	{ "oledctl line 0,100% 100%,100% 50%,0", "oledctl line 0,63 127,63 64,0" },
	{ "oledctl text --at 100%,100% --align right --valign bottom Hi",
	  "oledctl text --align right --valign bottom Hi" },
	{ "oledctl circle 50%,50% 9 && oledctl arc 25%,25% 9 0 90",
	  "oledctl circle 64,32 9 && oledctl arc 32,16 9 0 90" },
	{ "oledctl polygon 0,0 100%,0 50%,100%", "oledctl polygon 0,0 127,0 64,63" },
	{ "oledctl gradient && oledctl clear 0,0,50%,100%",
	  "oledctl gradient && oledctl clear 0,0,64,64" },
	{ "oledctl icon --box 50%,0,50%,50% wifi", "oledctl icon --box 64,0,64,32 wifi" },
	{ "oledctl clock --once --format 12 --box 0,50%,50%,50%",
	  "oledctl clock --once --format 12 --box 0,32,64,32" },
	{ "echo '[\"rect\", \"0,0,50%,50%\"]' | oledctl batch", "oledctl rect 0,0,64,32" },
	{ "oledctl bar --box 50%,0,50%,10 40", "oledctl bar --box 64,0,64,10 40" },
	{ "echo 40 | oledctl bar --box 50%,0,50%,10", "oledctl bar --box 64,0,64,10 40" },
	{ "echo Hi | oledctl console --box 50%,50%,50%,50%", "oledctl text --at 64,32 Hi" },
	{ "printf '\\377' | oledctl --layer a stream --input-size 1x1 --at 25%,25%",
	  "oledctl pixel 32,16" },
	{ "oledctl layer a --box 50%,0,50%,50% && oledctl --layer a rect 50%,50%,50%,50%",
	  "oledctl rect 96,16,32,16" },
	{ "oledctl layer a --box 0,0,8,8 && oledctl layer a --at 50%,50% && oledctl --layer a rect",
	  "oledctl rect 64,32,8,8" },
	{ "printf 'layer a --box 0,0,50%%,50%%\\nrect --layer a 0,0,50%%,50%%' | oledctl batch",
	  "oledctl rect 0,0,32,16" },
};

START_TEST(percentages_are_of_the_layer)
{
	session_start(MODEL, "");
	for (size_t i = 0; i < ARRAY_SIZE(pairs); i++)
		assert_same(pairs[i][0], pairs[i][1]);
}

START_TEST(bad_percentages_are_refused)
{
	static const char *const cases[][2] = {
		{ "rect 0,0,0%,10", "must be above 0" },
		{ "rect 0,0,1001%,10", "1000%" },
		{ "pixel 1001%,0", "1000%" },
		{ "pixel 1.5,0", "whole pixels or percent" },
		{ "pixel nan%,0", "whole pixels or percent" },
		{ "pixel 5%%,0", "whole pixels or percent" },
		{ "pixel %,0", "whole pixels or percent" },
		{ "stream --input-size 50%x50%", "whole pixels, such as" },
		{ "partial 50%,16", "a first row" },
		{ "clear --all 0,0,4,4", "not both" },
		{ "clear --all --layer a", "not both" },
	};

	session_start(MODEL, "");
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		ck_assert_int_ne(session_run("oledctl %s", cases[i][0]), 0);
		assert_contains(session.err, cases[i][1]);
	}
}

START_TEST(a_batch_follows_a_resized_layer)
{
	session_start(MODEL, "");
	start_reading("--layer a batch");
	send_lines("rect 50%,0,50%,50%\ncommit");
	assert_runs("oledctl layer a --box 0,0,40,20");
	send_lines("clear\nrect 50%,0,50%,50%\ncommit");
	session_look();
	ck_assert(is_lit_within(20, 0, 20, 10));
	ck_assert_int_eq(end_input(), 0);
}

START_TEST(a_console_follows_a_resized_layer)
{
	session_start(MODEL, "");
	start_reading("--layer a console --box 50%,50%,50%,50%");
	send_bytes("H", 1);
	assert_soon(is_lit_within(64, 32, 5, 7));
	assert_runs("oledctl layer a --box 0,0,100,50");
	send_bytes("H", 1);
	assert_soon(is_lit_within(50, 25, 11, 7));
	ck_assert_int_eq(end_input(), 0);
}

START_TEST(a_running_screen_follows_a_resized_layer)
{
	static const char *const commands[] = {
		"exec oledctl --layer a clock --format %S --box 50%,50%,50%,50%",
		"exec oledctl --layer a stats --interval 100ms --box 50%,50%,50%,50%",
	};
	struct box first = { 64, 32, 64, 32 }, second = { 32, 16, 32, 16 };

	session_start(MODEL, "");

	pid_t screen = session_spawn(commands[_i]);

	assert_soon(session_count_lit(first) > 0);
	assert_runs("oledctl layer a --box 0,0,64,32");
	assert_soon(session_count_lit(second) > 0);
	ck_assert_int_eq(session_count_lit(second), session_count_lit(SCREEN));
	kill(screen, SIGTERM);
	ck_assert_int_eq(session_wait(screen), 0);
}

START_TEST(a_running_widget_follows_a_new_panel)
{
	static const char has_box[] = "oledctl layers | grep -q '^.clock  *%s '";

	session_start(MODEL, "");

	pid_t clock = session_spawn("exec oledctl clock --box 50%,0,50%,50%");

	for (int tries = 0; session_run(has_box, "64,0,64,32") != 0; tries++)
		ck_assert(session_pause(tries));
	session_stop(SIGTERM);
	session_configure("model = oel9m0065\nbus = virtual\nshift = off");
	session_restart();
	for (int tries = 0; session_run(has_box, "128,0,128,32") != 0; tries++)
		ck_assert(session_pause(tries));
	kill(clock, SIGTERM);
	ck_assert_int_eq(session_wait(clock), 0);
}

START_TEST(clear_all_leaves_only_a_running_programs_layer)
{
	session_start(MODEL, "");
	start_reading("--layer .mine batch");
	send_lines("pixel 5,5\ncommit");
	assert_runs("oledctl rect && oledctl --layer a text A && oledctl notify --for 1h B");
	assert_runs("oledctl clear --all");
	assert_contains(session.err, "left the layer \".mine\"");
	session_look();
	ck_assert(is_lit_within(5, 5, 1, 1));

	/* A batch reaches its own, and one that is not yet committed. */
	send_lines("rect --layer new\nclear --all\ncommit");
	assert_runs("oledctl layers | sed 1d | cut -d' ' -f1; cat errors");
	ck_assert_str_eq(session.out, "main\n");
	ck_assert_int_eq(end_input(), 0);
}

START_TEST(clear_all_leaves_another_users_layer)
{
	session_start(MODEL, "");
	session_admit_all();
	assert_runs("oledctl --layer roots pixel 1,1");
	assert_runs(AS_NOBODY "oledctl --layer own rect && " AS_NOBODY "oledctl clear --all");
	assert_contains(session.err, "\"roots\", which belongs to user 0");
	session_look();
	ck_assert(is_lit_within(1, 1, 1, 1));
	assert_runs(AS_NOBODY "oledctl --layer own rect && oledctl clear --all");
	session_look();
	ck_assert_int_eq(session_count_lit(SCREEN), 0);
}

START_TEST(console_without_wrapping_gives_each_line_one_row)
{
	session_start(MODEL, "");
	assert_same("{ yes word | head -200 | tr '\\n' ' '; printf '\\nnext\\n'; } |"
		    "oledctl console --no-wrap",
		    "oledctl text --at 0,0 word word word word word && oledctl text --at 0,8 next");
}

void add_tests(TCase *tests)
{
	tcase_add_test(tests, equal_shares_tile_any_width);
	tcase_add_test(tests, percentages_are_of_the_layer);
	tcase_add_test(tests, bad_percentages_are_refused);
	tcase_add_test(tests, a_batch_follows_a_resized_layer);
	tcase_add_test(tests, a_console_follows_a_resized_layer);
	tcase_add_loop_test(tests, a_running_screen_follows_a_resized_layer, 0, 2);
	tcase_add_test(tests, a_running_widget_follows_a_new_panel);
	tcase_add_test(tests, clear_all_leaves_only_a_running_programs_layer);
	add_test_unless(tests, clear_all_leaves_another_users_layer, lacks_root());
	tcase_add_test(tests, console_without_wrapping_gives_each_line_one_row);
}

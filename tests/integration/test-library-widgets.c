/* liboled's widgets against the real daemon. test-widget-pictures.c has what they show. */
#include <errno.h>
#include <limits.h>
#include <math.h>
#include <oled.h>
#include <stdio.h>
#include <string.h>

#include "tests/support/session.h"
#include "tests/support/suite.h"

#define BOX(...) (&(struct oled_box){ __VA_ARGS__ })
#define TWO_COLORS "qg-2864kmbeg01"

#define assert_ok(call) ck_assert_msg((call) >= 0, "%s", oled_error(oled))

static struct oled *oled;
static struct oled_style *style;

static void start(const char *model)
{
	session_start(model, "");
	oled = oled_new();
	style = oled_style_new();
	assert_ok(oled_connect(oled, NULL, NULL));
}

static void finish(void)
{
	oled_style_free(style);
	oled_free(oled);
}

static int count_lit(void)
{
	session_look();
	return session_count_lit((struct box){ 0, 0, session.width, session.height });
}

/* Commits, and compares the picture with what @command draws on a cleared panel. */
static void assert_draws_as(const char *command)
{
	static uint8_t drawn[sizeof(session.pixels)];

	assert_ok(oled_commit(oled));
	ck_assert_int_gt(count_lit(), 0);
	memcpy(drawn, session.pixels, sizeof(drawn));
	assert_runs("oledctl clear && oledctl %s", command);
	session_look();
	ck_assert_msg(memcmp(drawn, session.pixels, sizeof(drawn)) == 0, "differs: %s", command);
	assert_runs("oledctl clear");
}

/* The call that gave @result failed with @code, and took the rest of its frame with it. */
static void assert_fails_frame(int result, int code, const char *words)
{
	ck_assert_int_eq(result, -code);
	assert_contains(oled_error(oled), words);
	oled_draw_pixel(oled, NULL, 1, 1);
	ck_assert_int_eq(oled_commit(oled), -code);
	assert_contains(oled_error(oled), words);
	ck_assert_int_eq(count_lit(), 0);
}

static void assert_box(struct oled_box box, int x, int y, int width, int height)
{
	ck_assert_msg(box.x == x && box.y == y && box.width == width && box.height == height,
		      "the box is %d,%d,%d,%d", box.x, box.y, box.width, box.height);
}

START_TEST(the_defaults_are_those_of_oledctl)
{
	start(_i ? TWO_COLORS : "ssd1322-256x64");
	assert_ok(oled_draw_bar(oled, NULL, NULL, 40));
	assert_draws_as("bar 40");
	assert_ok(oled_draw_gauge(oled, NULL, NULL, 40));
	assert_draws_as("gauge 40");
	assert_ok(oled_draw_graph(oled, NULL, NULL, (double[]){ 3, 9, 4 }, 3));
	assert_draws_as("graph 3 9 4");
	assert_ok(oled_draw_icon(oled, style, NULL, "wifi"));
	assert_draws_as("icon wifi");
	assert_ok(oled_draw_icon(oled, NULL, BOX(5, 6, 0, 16), "wifi"));
	assert_draws_as("icon --at 5,6 --size 16 wifi");
}

START_TEST(a_widget_leaves_the_style_as_it_was)
{
	start("ssd1322-256x64");
	oled_style_set_gray(style, 170);
	oled_style_set_stroke(style, 3);
	oled_style_set_size(style, 16);
	assert_ok(oled_style_set_label(style, "CPU"));
	assert_ok(oled_draw_bar(oled, style, NULL, 1));
	assert_ok(oled_draw_gauge(oled, style, NULL, 1));
	assert_ok(oled_draw_graph(oled, style, NULL, (double[]){ 1, 2 }, 2));
	assert_ok(oled_draw_icon(oled, style, NULL, "cpu"));
	assert_ok(oled_notify(oled, style, "Hi", "cpu", 0));
	assert_ok(oled_discard(oled));
	oled_draw_text(oled, style, NULL, "Hi");
	assert_draws_as("text --gray 170 --size 16 Hi");
	oled_draw_rect(oled, style, NULL, 0);
	assert_draws_as("rect --gray 170 --stroke 3");
}

START_TEST(the_widest_scale_does_not_overflow)
{
	start("ssd1322-256x64");
	oled_style_set_scale(style, -1.7e308, 1.7e308);
	assert_ok(oled_draw_bar(oled, style, BOX(0, 0, 100, 8), 0));
	assert_draws_as("bar --box 0,0,100,8 50");
}

START_TEST(bad_numbers_fail_the_frame)
{
	start("ssd1322-256x64");
	assert_fails_frame(oled_draw_bar(oled, NULL, NULL, NAN), EINVAL, "finite number");
	assert_fails_frame(oled_draw_gauge(oled, NULL, NULL, INFINITY), EINVAL, "finite number");
	assert_fails_frame(oled_draw_graph(oled, NULL, NULL, (double[]){ 1, NAN }, 2), EINVAL,
			   "values[1]");
	assert_fails_frame(oled_draw_graph(oled, NULL, NULL, NULL, 2), EINVAL, "its 2 values");
	assert_fails_frame(oled_draw_gauge(oled, NULL, BOX(INT_MAX, 0, INT_MAX, 9), 1), ERANGE,
			   "x is");
	assert_fails_frame(oled_draw_bar(oled, NULL, BOX(0, 0, -1, 9), 1), ERANGE, "-1 x 9");
	oled_style_set_scale(style, 100, INFINITY);
	assert_fails_frame(oled_draw_bar(oled, style, NULL, 1), EINVAL, "from 100 to 100");
	oled_style_set_scale(style, 0, NAN);
	assert_fails_frame(oled_draw_graph(oled, style, NULL, NULL, 0), EINVAL, "above min");
	oled_style_set_scale(style, 0, 1);
	oled_style_set_graph_length(style, -1);
	assert_fails_frame(oled_draw_graph(oled, style, NULL, NULL, 0), ERANGE, "0 or more");
	oled_style_set_gray(style, INT_MAX);
	assert_fails_frame(oled_draw_bar(oled, style, NULL, 1), ERANGE, "gray is");
}

START_TEST(icons_go_by_their_names)
{
	start("ssd1322-256x64");
	assert_fails_frame(oled_draw_icon(oled, NULL, NULL, "wify"), ENOENT, "mean 'wifi'?");
	assert_fails_frame(oled_draw_icon(oled, NULL, NULL, NULL), EINVAL, "needs a name");
	assert_fails_frame(oled_notify(oled, NULL, "Hi", "warnin", 0), ENOENT, "mean 'warning'?");
}

START_TEST(a_qr_code_is_drawn_or_says_why_not)
{
	start("ssd1322-256x64");
#ifdef HAVE_QRENCODE
	assert_fails_frame(oled_draw_qr(oled, NULL, BOX(0, 0, 22, 64), "a"), ERANGE, "needs 23x23");
	assert_fails_frame(oled_draw_qr(oled, NULL, NULL, ""), EINVAL, "empty");
	assert_ok(oled_draw_qr(oled, NULL, NULL, "hello"));
	assert_draws_as("qr hello");
#else
	assert_fails_frame(oled_draw_qr(oled, NULL, NULL, "a"), ENOTSUP, "libqrencode");
#endif
}

START_TEST(a_notice_outlives_its_program_and_leaves_the_layer_selected)
{
	struct oled_box box;

	start("ssd1322-256x64");
	oled_select_layer(oled, "mine");
	oled_layer_set_box(oled, BOX(1, 2, 3, 4));
	assert_ok(oled_notify(oled, NULL, "Hi", NULL, 600000));
	assert_ok(oled_layer_get_box(oled, &box));
	assert_box(box, 1, 2, 3, 4);
	assert_ok(oled_commit(oled));
	assert_ok(oled_connect(oled, NULL, NULL));
	assert_runs("oledctl layers | grep '^notify-.* 1000 .*kept, opaque, .* left'");
	ck_assert_int_gt(count_lit(), 100);
}

START_TEST(the_band_and_the_safe_area_follow_the_glass)
{
	struct oled_box band, body, heading;

	start(TWO_COLORS);
	assert_ok(oled_get_band(oled, &band));
	assert_box(band, 0, 0, 128, 16);
	assert_ok(oled_layer_get_safe_area(oled, NULL, &body, &heading));
	assert_box(heading, 2, 2, 124, 14);
	assert_box(body, 2, 18, 124, 44);
	oled_select_layer(oled, "lower");
	oled_layer_set_box(oled, BOX(0, 32, 128, 32));
	assert_ok(oled_layer_get_safe_area(oled, NULL, &body, &heading));
	assert_box(heading, 0, 0, 0, 0);
	assert_box(body, 2, 0, 124, 30);
	ck_assert_int_eq(oled_layer_get_safe_area(oled, BOX(INT_MIN, 0, 1, 1), &body, NULL),
			 -ERANGE);
}

START_TEST(a_stale_box_fails_the_frame_once)
{
	start("ssd1322-256x64");
	oled_set_box_caching(oled, 1);
	oled_select_layer(oled, "shared");
	oled_layer_set_box(oled, BOX(0, 0, 40, 40));
	assert_ok(oled_commit(oled));
	assert_runs("oledctl layer shared --box 0,0,256,64");
	assert_ok(oled_draw_bar(oled, NULL, NULL, 40));
	ck_assert_int_eq(oled_commit(oled), -ESTALE);
	ck_assert_int_eq(count_lit(), 0);
	assert_ok(oled_draw_bar(oled, NULL, NULL, 40));
	assert_ok(oled_commit(oled));
	ck_assert_int_eq(count_lit(), 252 * 20);
}

START_TEST(the_first_failed_step_is_the_one_reported)
{
	start("ssd1322-256x64");
	assert_ok(oled_draw_bar(oled, NULL, NULL, 40));

	unsigned int good_steps = oled_get_step_count(oled);

	assert_ok(oled_layer_set_z(oled, 1));
	ck_assert_int_eq(oled_draw_bar(oled, NULL, NULL, NAN), -EINVAL);
	ck_assert_int_eq(oled_commit(oled), -EPERM);
	ck_assert_uint_eq(oled_get_failed_step(oled), good_steps + 1);
	ck_assert_uint_eq(oled_get_step_count(oled), 0);
	assert_ok(oled_commit(oled));
	ck_assert_uint_eq(oled_get_failed_step(oled), 0);
}

void add_tests(TCase *tests)
{
	tcase_add_checked_fixture(tests, NULL, finish);
	tcase_add_loop_test(tests, the_defaults_are_those_of_oledctl, 0, 2);
	tcase_add_test(tests, a_widget_leaves_the_style_as_it_was);
	tcase_add_test(tests, the_widest_scale_does_not_overflow);
	tcase_add_test(tests, bad_numbers_fail_the_frame);
	tcase_add_test(tests, icons_go_by_their_names);
	tcase_add_test(tests, a_qr_code_is_drawn_or_says_why_not);
	tcase_add_test(tests, a_notice_outlives_its_program_and_leaves_the_layer_selected);
	tcase_add_test(tests, the_band_and_the_safe_area_follow_the_glass);
	tcase_add_test(tests, a_stale_box_fails_the_frame_once);
	tcase_add_test(tests, the_first_failed_step_is_the_one_reported);
}

/* liboled's placing, buffers, judging of pixels and oled_clear_all(). */
#include <errno.h>
#include <math.h>
#include <oled.h>
#include <stdio.h>
#include <string.h>

#include "tests/support/session.h"
#include "tests/support/suite.h"

#define BOX(...) (&(struct oled_box){ __VA_ARGS__ })
#define GRAY_MODEL "oel9m0065"

#define assert_ok(call) ck_assert_msg((call) >= 0, "%s", oled_error(oled))

static struct oled *oled;
static struct oled_style *undithered;

static void start(const char *model)
{
	session_start(model, "");
	oled = oled_new();
	undithered = oled_style_new();
	oled_style_set_dither(undithered, OLED_DITHER_NONE);
	assert_ok(oled_connect(oled, NULL, NULL));
}

static void finish(void)
{
	oled_style_free(undithered);
	oled_free(oled);
}

static int count_lit(void)
{
	session_look();
	return session_count_lit((struct box){ 0, 0, session.width, session.height });
}

static void assert_place(struct oled_box box, const char *wanted)
{
	char text[64];

	snprintf(text, sizeof(text), "%d,%d,%d,%d", box.x, box.y, box.width, box.height);
	ck_assert_str_eq(text, wanted);
}

START_TEST(places_become_pixels_or_are_refused)
{
	static const struct oled_place wrong[] = {
		{ .x = { 32768, 0 } },	   { .y = { -1000.5, 1 } },    { .x = { NAN, 1 } },
		{ .width = { 0, 1 } },	   { .height = { 65536, 0 } }, { .width = { -1, 0 } },
		{ .height = { 1001, 1 } },
	};
	struct oled_place place = { { 100, 1 }, { 3, 0 }, { 0.1, 1 }, { 50, 1 } };
	struct oled_point pixel;
	struct oled_box box;

	ck_assert_int_eq(oled_place_to_box(&place, 128, 64, &box), 0);
	assert_place(box, "128,3,1,32");
	ck_assert_int_eq(oled_place_to_pixel(&place, 128, 64, &pixel), 0);
	ck_assert(pixel.x == 127 && pixel.y == 3);
	for (size_t i = 0; i < ARRAY_SIZE(wrong); i++)
		ck_assert_int_eq(oled_place_to_box(&wrong[i], 128, 64, &box), -ERANGE);
}
END_TEST

START_TEST(boxes_grow_and_align)
{
	struct oled_box box = { 100, 20, 0, 0 };

	oled_box_grow(&box, 128, 64, OLED_ALIGN_CENTER, OLED_ALIGN_END);
	assert_place(box, "72,0,56,20");
	box = (struct oled_box){ 200, 20, 0, 7 };
	oled_box_grow(&box, 128, 64, OLED_ALIGN_START, OLED_ALIGN_END);
	assert_place(box, "200,20,1,7");

	box = (struct oled_box){ 0, 0, 5, 7 };
	oled_box_align(&box, BOX(10, 20, 30, 40), OLED_ALIGN_CENTER, OLED_ALIGN_END);
	assert_place(box, "22,53,5,7");
	oled_box_align(&box, BOX(10, 20, 0, 0), OLED_ALIGN_CENTER, OLED_ALIGN_START);
	assert_place(box, "8,20,5,7");
}
END_TEST

/* Each is 3 x 2 pixels, with lit padding. Red, green and blue are the grays 76, 150 and 29. */
static const struct {
	enum oled_format format;
	int stride;
	const void *pixels;
	uint8_t levels[6];
} buffers[] = {
	{ OLED_FORMAT_GRAY8,
	  4,
	  (const uint8_t[]){ 17, 34, 255, 255, 0, 170, 51 },
	  { 1, 2, 15, 0, 10, 3 } },
	{ OLED_FORMAT_MONO_MSB, 2, (const uint8_t[]){ 0xdf, 0xff, 0x3f }, { 15, 15, 0, 0, 0, 15 } },
	{ OLED_FORMAT_MONO_LSB, 2, (const uint8_t[]){ 0xfb, 0xff, 0xfc }, { 15, 15, 0, 0, 0, 15 } },
	{ OLED_FORMAT_RGB565,
	  8,
	  (const uint16_t[]){ 0xf800, 0x07e0, 0x001f, 0xffff, 0, 0xffff, 0x8410 },
	  { 4, 9, 2, 0, 15, 8 } },
	{ OLED_FORMAT_XRGB8888,
	  16,
	  (const uint32_t[]){ 0xff0000, 0xff00, 0xff, 0xffffff, 0xff000000, 0xffffff, 0x12888888 },
	  { 4, 9, 2, 0, 15, 8 } },
};

START_TEST(each_format_gives_its_grays)
{
	start(GRAY_MODEL);
	for (size_t i = 0; i < ARRAY_SIZE(buffers); i++) {
		assert_ok(oled_draw_buffer(oled, undithered, BOX(5, 9, 3, 2), buffers[i].pixels,
					   buffers[i].format, buffers[i].stride));
		assert_ok(oled_commit(oled));
		session_look();
		for (int n = 0; n < 6; n++)
			ck_assert_int_eq(session_pixel(5 + n % 3, 9 + n / 3),
					 17 * buffers[i].levels[n]);
		ck_assert_int_eq(session_pixel(8, 9), 0);
	}
	assert_ok(oled_draw_buffer(oled, NULL, BOX(0, 0, 10, 1), "\x00\x40", OLED_FORMAT_MONO_MSB,
				   2));
	assert_ok(oled_commit(oled));
	session_look();
	ck_assert(box_equal(session_lit_bounds((struct box){ 0, 0, 16, 1 }),
			    (struct box){ 9, 0, 1, 1 }));
}
END_TEST

static void assert_refused(const struct oled_box *box, enum oled_format format, int stride,
			   int code)
{
	static const uint8_t pixels[4];

	assert_ok(oled_draw_pixel(oled, NULL, 1, 1));
	ck_assert_int_eq(oled_draw_buffer(oled, NULL, box, pixels, format, stride), -code);
	ck_assert_int_eq(oled_commit(oled), -code);
}

START_TEST(a_wrong_buffer_fails_the_frame)
{
	start(GRAY_MODEL);
	assert_refused(BOX(0, 0, 9, 1), OLED_FORMAT_MONO_LSB, 1, EINVAL);
	assert_contains(oled_error(oled), "a row of 9 pixels takes 2");
	assert_refused(BOX(0, 0, 8, 1), OLED_FORMAT_XRGB8888, 8, EINVAL);
	assert_refused(BOX(0, 0, 1, 2), OLED_FORMAT_GRAY8, -1, EINVAL);
	assert_refused(BOX(0, 0, 1, 1), OLED_FORMAT_XRGB8888 + 1, 4, EINVAL);
	assert_refused(NULL, OLED_FORMAT_GRAY8, 1, EINVAL);
	assert_refused(BOX(0, 0, -1, 1), OLED_FORMAT_GRAY8, 1, ERANGE);
	assert_refused(BOX(0, 0, 1025, 1024), OLED_FORMAT_GRAY8, 1025, EMSGSIZE);
	ck_assert_int_eq(count_lit(), 0);
}
END_TEST

START_TEST(pixels_are_judged_as_the_panel_shows_them)
{
	uint8_t gray[100] = { 100, 64 }, alpha[100] = { 0 };

	start("ssd1306-128x64");
	ck_assert_int_eq(oled_judge_pixels(oled, NULL, gray, alpha, 100), OLED_LIGHT_TRANSPARENT);
	ck_assert_int_eq(oled_judge_pixels(oled, NULL, gray, NULL, 100), OLED_LIGHT_LIT);
	ck_assert_int_eq(oled_judge_pixels(oled, undithered, gray, NULL, 100), OLED_LIGHT_DARK);
	memset(alpha, 255, sizeof(alpha));
	ck_assert_int_eq(oled_judge_pixels(oled, NULL, gray, alpha, 100), OLED_LIGHT_DARK);
	gray[2] = 64;
	ck_assert_int_eq(oled_judge_pixels(oled, NULL, gray, alpha, 100), OLED_LIGHT_LIT);
}
END_TEST

static void count_left(const char *layer, const char *warning, void *count)
{
	ck_assert_str_eq(layer, ".theirs");
	assert_contains(warning, "private to a running program");
	++*(int *)count;
}

static void draw_dot(struct oled *handle, const char *layer, int x)
{
	oled_select_layer(handle, layer);
	oled_draw_pixel(handle, NULL, x, 0);
}

START_TEST(clearing_all_leaves_only_what_is_anothers)
{
	struct oled *other = oled_new();
	int left = 0;

	start(GRAY_MODEL);
	oled_connect(other, NULL, NULL);
	draw_dot(other, ".theirs", 0);
	draw_dot(other, "shared", 1);
	ck_assert_int_eq(oled_commit(other), 0);
	draw_dot(oled, "main", 2);
	draw_dot(oled, ".mine", 3);
	assert_ok(oled_commit(oled));
	draw_dot(oled, "new", 4);
	assert_ok(
		oled_clear_all(oled, (const char *[]){ ".mine", "new", NULL }, count_left, &left));
	assert_ok(oled_commit(oled));
	ck_assert_int_eq(left, 1);
	ck_assert_int_eq(count_lit(), 1);
	ck_assert_int_eq(session_pixel(0, 0), 255);

	oled_draw_pixel(oled, NULL, 5, 0);
	assert_ok(oled_commit(oled));
	assert_runs("oledctl layers | grep -w new");
	oled_free(other);
}
END_TEST

void add_tests(TCase *tests)
{
	tcase_add_checked_fixture(tests, NULL, finish);
	tcase_add_test(tests, places_become_pixels_or_are_refused);
	tcase_add_test(tests, boxes_grow_and_align);
	tcase_add_test(tests, each_format_gives_its_grays);
	tcase_add_test(tests, a_wrong_buffer_fails_the_frame);
	tcase_add_test(tests, pixels_are_judged_as_the_panel_shows_them);
	tcase_add_test(tests, clearing_all_leaves_only_what_is_anothers);
}

/* What oled_draw_value() shows. */
#include <errno.h>
#include <math.h>
#include <oled.h>
#include <string.h>

#include "tests/support/session.h"
#include "tests/support/suite.h"

#define GRAY "ssd1322-256x64"
#define assert_ok(call) ck_assert_msg((call) >= 0, "%s", oled_error(oled))

static const char *const models[] = { GRAY, "ssd1306-128x64", "ssd1306-128x32", "p7232-001a" };

static struct oled *oled;
static struct oled_style *style;
static struct oled_box box;
static uint8_t remembered[sizeof(session.pixels)];

static void start(const char *model)
{
	session_start(model, "");
	oled = oled_new();
	style = oled_style_new();
	assert_ok(oled_connect(oled, NULL, NULL));
	box = (struct oled_box){ 0, 0, oled_get_width(oled), oled_get_height(oled) };
}

static void finish(void)
{
	oled_style_free(style);
	oled_free(oled);
}

/* Commits, looks at the glass, and starts a blank frame. */
static void look(void)
{
	struct oled_image *glass;

	assert_ok(oled_commit(oled));
	assert_ok(oled_screenshot(oled, &glass));
	session.width = oled_get_width(oled);
	session.height = oled_get_height(oled);
	memcpy(session.pixels, oled_image_get_gray(glass), (size_t)session.width * session.height);
	oled_image_free(glass);
	assert_ok(oled_clear(oled, NULL));
}

static void show(const char *text)
{
	assert_ok(oled_draw_value(oled, style, &box, text, NULL, 0));
	look();
}

static void remember(void)
{
	memcpy(remembered, session.pixels, sizeof(remembered));
}

static bool is_as_remembered(void)
{
	return memcmp(remembered, session.pixels, sizeof(remembered)) == 0;
}

static bool look_alike(const char *one, const char *other)
{
	show(one);
	remember();
	show(other);
	return is_as_remembered();
}

static struct box find_ink(void)
{
	return session_lit_bounds((struct box){ 0, 0, session.width, session.height });
}

static void write_text(const char *font, int size, int gray, struct oled_point at, const char *text)
{
	struct oled_style *type = oled_style_new();

	oled_style_set_font(type, font);
	oled_style_set_size(type, size);
	oled_style_set_gray(type, gray);
	assert_ok(oled_draw_text(oled, type, &(struct oled_box){ at.x, at.y, 0, 0 }, text));
	oled_style_free(type);
}

START_TEST(it_has_a_label_a_number_a_unit_and_a_graph)
{
	static const double history[] = { 1, 5, NAN, 2, 4 };

	start(GRAY);
	box.width = 128;
	oled_style_set_label(style, "Living");
	oled_style_set_unit(style, "°C");
	assert_ok(oled_draw_value(oled, style, &box, "-1.4", history, ARRAY_SIZE(history)));
	look();
	remember();
	write_text("medium", 0, 136, (struct oled_point){ 0, 0 }, "Living");
	write_text("numerals", 32, 255, (struct oled_point){ 0, 14 }, "−1.4");
	write_text("numerals", 14, 136, (struct oled_point){ 80, 29 }, "°C");
	oled_style_set_label(style, NULL);
	oled_style_set_unit(style, NULL);
	oled_style_set_meter_flags(style, OLED_METER_MISSING);
	assert_ok(oled_draw_graph(oled, style, &(struct oled_box){ 0, 46, 128, 18 }, history,
				  ARRAY_SIZE(history)));
	look();
	ck_assert(is_as_remembered());
	finish();
}

static void assert_same_rows(const char *const *texts, size_t count)
{
	show(texts[0]);

	struct box first = find_ink();

	ck_assert_int_ge(first.height, 9);
	for (size_t i = 1; i < count; i++) {
		show(texts[i]);
		ck_assert_msg(find_ink().y == first.y && find_ink().height == first.height,
			      "%s has another size than %s", texts[i], texts[0]);
	}
}

START_TEST(the_size_stays_as_the_number_changes)
{
	static const char *const usual[] = {
		"9.9", "10.0", "99", "100", "-12.5", "0", "1013", "OFF"
	};
	static const char *const scaled[] = { "0", "9", "-5", "-20000", "12345" };

	start(models[_i]);
	box.width = MIN(box.width, 80); /* so that the width decides */
	oled_style_set_unit(style, "V");
	assert_same_rows(usual, ARRAY_SIZE(usual));
	oled_style_set_scale(style, -20000, 20000);
	oled_style_set_decimals(style, 0);
	assert_same_rows(scaled, ARRAY_SIZE(scaled));
	finish();
}

START_TEST(a_narrow_tile_has_its_unit_below_a_legible_number)
{
	static const char *const usual[] = { "21.4", "9", "-12.5", "100.0", "1013" };

	start("ssd1306-128x64");
	box = (struct oled_box){ 0, 0, 38, 28 };
	oled_style_set_unit(style, "°C");
	assert_same_rows(usual, ARRAY_SIZE(usual));
	show("21.4");
	remember();
	write_text("medium-bold", 0, 255, (struct oled_point){ 0, 4 }, "21.4");
	write_text("pixel", 0, 255, (struct oled_point){ 0, 16 }, "°C");
	look();
	ck_assert(is_as_remembered());
	finish();
}

START_TEST(a_dash_is_as_large_as_a_minus_and_has_no_unit)
{
	start("ssd1306-128x64");
	oled_style_set_unit(style, "V");
	show(NULL);

	struct box dash = find_ink();

	ck_assert_int_gt(dash.width, 3 * dash.height);
	show("-1");
	ck_assert(box_equal(dash,
			    session_lit_bounds((struct box){ 0, 0, dash.x + dash.width + 1, 64 })));
	ck_assert(look_alike(NULL, " "));
	finish();
}

START_TEST(decimals_round_a_number_and_leave_other_text)
{
	start(GRAY);
	ck_assert(!look_alike("3.14", "3.1"));
	oled_style_set_decimals(style, 1);
	ck_assert(look_alike("3.14", " 3.1\r\n"));
	ck_assert(look_alike("-0.01", "0"));
	ck_assert(look_alike("1e2", "100.0"));
	ck_assert(!look_alike("0x10", "16"));
	ck_assert(!look_alike("1,55", "1,5"));
	finish();
}

START_TEST(a_word_shows_without_the_unit)
{
	static const char *const words[] = {
		"open", "eth0", "geöffnet", "a sentence that is too long for 1 panel of this size"
	};

	start(models[_i]);
	oled_style_set_size(style, 14); /* so that the room for a unit decides nothing */
	for (size_t i = 0; i < ARRAY_SIZE(words); i++) {
		oled_style_set_unit(style, "W");
		show(words[i]);
		ck_assert(!box_is_empty(find_ink()));
		remember();
		oled_style_set_unit(style, NULL);
		show(words[i]);
		ck_assert(is_as_remembered());
	}
	finish();
}

START_TEST(a_number_is_whole_or_refused)
{
	start("ssd1306-128x64");
	oled_style_set_label(style, "Outside");
	oled_style_set_unit(style, "kWh");
	for (box.height = 6; box.height < 64; box.height = box.height * 2 + 1) {
		for (box.width = 28; box.width <= 128; box.width += 20) {
			ck_assert(!look_alike("-1234.5", "-1234.6"));
			ck_assert(box_contains((struct box){ 0, 0, box.width, box.height },
					       find_ink()));
		}
	}
	box = (struct oled_box){ 0, 0, 27, 64 };
	ck_assert_int_eq(oled_draw_value(oled, style, &box, "-1234.5", NULL, 0), -ERANGE);
	assert_contains(oled_error(oled), "a larger box, or fewer decimals");
	finish();
}

START_TEST(an_empty_history_keeps_the_room_of_the_graph)
{
	start("ssd1306-128x64");
	assert_ok(oled_draw_value(oled, style, &box, "8", (double[]){ 0 }, 0));
	look();
	ck_assert_int_le(find_ink().y + find_ink().height, 40);
	ck_assert_int_eq(oled_draw_value(oled, style, &box, "8", (double[]){ INFINITY }, 1),
			 -EINVAL);
	finish();
}

START_TEST(it_never_waits)
{
	start(GRAY);
	oled_style_set_label(style, "温度");
	oled_style_set_unit(style, "Å₂");
	oled_set_timeout(oled, 100);
	session_freeze();

	int result = oled_draw_value(oled, style, &box, "Καλή", (double[]){ 1, 2 }, 2);

	session_thaw();
	assert_ok(result);
	finish();
}

void add_tests(TCase *tests)
{
	tcase_add_test(tests, it_has_a_label_a_number_a_unit_and_a_graph);
	tcase_add_loop_test(tests, the_size_stays_as_the_number_changes, 0, ARRAY_SIZE(models));
	tcase_add_test(tests, a_narrow_tile_has_its_unit_below_a_legible_number);
	tcase_add_test(tests, a_dash_is_as_large_as_a_minus_and_has_no_unit);
	tcase_add_test(tests, decimals_round_a_number_and_leave_other_text);
	tcase_add_loop_test(tests, a_word_shows_without_the_unit, 0, ARRAY_SIZE(models));
	tcase_add_test(tests, a_number_is_whole_or_refused);
	tcase_add_test(tests, an_empty_history_keeps_the_room_of_the_graph);
	tcase_add_test(tests, it_never_waits);
}

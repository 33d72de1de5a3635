/* What each widget shows: its picture, against the same picture drawn from plain shapes. */
#include <math.h>
#include <oled.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#ifdef HAVE_QRENCODE
#include <qrencode.h>
#endif

#include "common/utf8.h"
#include "tests/support/session.h"
#include "tests/support/suite.h"

#define GRAY "ssd1322-256x64"
#define MONO "ssd1306-128x64"
#define BOX(...) (&(struct oled_box){ __VA_ARGS__ })
#define SCREEN BOX(0, 0, session.width, session.height)

#define assert_ok(call) ck_assert_msg((call) >= 0, "%s", oled_error(oled))
/* The widget that was last taken shows in @box just what has been drawn since. */
#define assert_shown(box) assert_shown_at_line((box), __LINE__)

enum {
	INK = 255,
	SOFT = 136,
	TRACK = 51,
};

static struct oled *oled;
static struct oled_style *style; /* for the widget */
static uint8_t widget[sizeof(session.pixels)];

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

/* Commits, copies the glass to @pixels, and starts a blank frame. */
static void take_picture(uint8_t *pixels)
{
	struct oled_image *image;

	assert_ok(oled_commit(oled));
	assert_ok(oled_screenshot(oled, &image));
	session.width = oled_image_get_width(image);
	session.height = oled_image_get_height(image);
	memcpy(pixels, oled_image_get_gray(image), (size_t)session.width * session.height);
	oled_image_free(image);
	assert_ok(oled_clear(oled, NULL));
}

/* Takes what a function that draws a widget has returned. */
static void take(int result)
{
	assert_ok(result);
	take_picture(widget);
}

static int widget_pixel(int x, int y)
{
	return widget[y * session.width + x];
}

static void assert_shown_at_line(const struct oled_box *box, int line)
{
	take_picture(session.pixels);
	for (int y = box->y; y < box->y + box->height; y++)
		for (int x = box->x; x < box->x + box->width; x++)
			if (widget_pixel(x, y) != session_pixel(x, y))
				ck_abort_msg("line %d: %d,%d is %d and should be %d", line, x, y,
					     widget_pixel(x, y), session_pixel(x, y));
}

static void fill(const struct oled_box *box, int gray)
{
	struct oled_style *plain = oled_style_new();

	oled_style_set_gray(plain, gray);
	oled_style_set_filled(plain, true);
	assert_ok(oled_draw_rect(oled, plain, box, 0));
	oled_style_free(plain);
}

static void line(int from_x, int from_y, int to_x, int to_y)
{
	assert_ok(oled_draw_line(oled, NULL, from_x, from_y, to_x, to_y));
}

struct type {
	const char *font;
	int size;
	bool is_centred, is_soft, is_inverted;
};

#define TYPE(...) ((struct type){ .font = __VA_ARGS__ })

/* In the middle of @box from top to bottom. */
static void text(const struct oled_box *box, struct type type, const char *words)
{
	struct oled_style *plain = oled_style_new();

	oled_style_set_font(plain, type.font);
	oled_style_set_size(plain, type.size);
	oled_style_set_gray(plain, type.is_soft ? SOFT : INK);
	oled_style_set_align(plain, type.is_centred ? OLED_ALIGN_CENTER : OLED_ALIGN_START,
			     OLED_ALIGN_CENTER);
	oled_style_set_text_flags(plain, type.is_inverted ? OLED_TEXT_INVERT : OLED_TEXT_OVER);
	assert_ok(oled_draw_text(oled, plain, box, words));
	oled_style_free(plain);
}

START_TEST(a_bar_is_lit_from_the_left_or_the_bottom_to_its_share)
{
	static const struct {
		double value;
		int lit; /* of 40 pixels */
	} bars[] = { { -99, 0 }, { -10, 0 },	{ -9.99, 1 }, { 0, 10 },  { 10.6, 21 },
		     { 20, 30 }, { 29.99, 39 }, { 30, 40 },   { 1e9, 40 } };

	start(GRAY);
	oled_style_set_scale(style, -10, 30);
	for (size_t i = 0; i < ARRAY_SIZE(bars); i++) {
		int lit = bars[i].lit;

		assert_ok(oled_draw_bar(oled, style, BOX(10, 10, 40, 4), bars[i].value));
		take(oled_draw_bar(oled, style, BOX(60, 10, 4, 40), bars[i].value));
		fill(BOX(10, 10, 40, 4), TRACK);
		fill(BOX(60, 10, 4, 40), TRACK);
		if (lit > 0) {
			fill(BOX(10, 10, lit, 4), INK);
			fill(BOX(60, 50 - lit, 4, lit), INK);
		}
		assert_shown(SCREEN);
	}
}

START_TEST(a_one_bit_bar_has_an_outline_and_its_label_beside_above_or_below)
{
	start(MONO);
	oled_style_set_label(style, "CPU");
	take(oled_draw_bar(oled, style, BOX(0, 0, 120, 8), 25));
	text(BOX(0, 0, 38, 8), TYPE("pixel"), "CPU");
	oled_draw_rect(oled, NULL, BOX(40, 0, 80, 8), 0);
	fill(BOX(42, 2, 19, 4), INK);
	assert_shown(SCREEN);

	take(oled_draw_bar(oled, style, BOX(0, 0, 104, 23), 30));
	text(BOX(0, 0, 104, 12), TYPE("medium"), "CPU");
	oled_draw_rect(oled, NULL, BOX(0, 13, 104, 10), 0);
	fill(BOX(2, 15, 30, 6), INK);
	assert_shown(SCREEN);

	take(oled_draw_bar(oled, style, BOX(0, 0, 14, 51), 25));
	text(BOX(0, 45, 14, 6), TYPE("tiny", .is_centred = true), "CPU");
	oled_draw_rect(oled, NULL, BOX(0, 0, 14, 44), 0);
	fill(BOX(2, 32, 10, 10), INK);
	assert_shown(SCREEN);
}

/* On the dial of a gauge that takes 64x64 pixels with its label, at @degrees from 12 o'clock. */
static int dial_pixel(double degrees)
{
	double angle = degrees * M_PI / 180;

	return widget_pixel(31 + (int)lround(27 * sin(angle)), 30 - (int)lround(27 * cos(angle)));
}

START_TEST(a_gauges_arc_ends_at_its_share_of_250_degrees)
{
	start(GRAY);
	oled_style_set_label(style, "Fan");
	oled_style_set_scale(style, 20, 70);
	for (int value = 20; value <= 70; value += 10) {
		int end = -125 + 5 * (value - 20);

		take(oled_draw_gauge(oled, style, BOX(0, 0, 64, 64), value));
		for (int degrees = -121; degrees <= 121; degrees += 2)
			if (abs(degrees - end) > 3)
				ck_assert_int_eq(dial_pixel(degrees), degrees < end ? INK : TRACK);
		ck_assert_int_eq(dial_pixel(-129), 0);
		ck_assert_int_eq(dial_pixel(129), 0);
	}
}

START_TEST(a_gauge_shows_its_number_and_label)
{
	static const struct {
		double value;
		const char *unit, *font, *reading;
	} gauges[] = {
		{ 48.46, NULL, "medium-bold", "48.5" }, { 1449.6, NULL, "medium-bold", "1450" },
		{ -0.0, "%", "medium-bold", "0%" },	{ -12.5, "°C", "medium", "-12.5°C" },
		{ 1450, "rpm", "pixel", "1450rpm" },	{ 1450, " U/min", "tiny", "1450 U/min" },
	};
	const struct oled_box *inside = BOX(9, 20, 46, 22), *below = BOX(0, 51, 64, 12);

	start(GRAY);
	oled_style_set_label(style, "Fan");
	for (size_t i = 0; i < ARRAY_SIZE(gauges); i++) {
		int size = strcmp(gauges[i].font, "tiny") == 0 ? 6 : 8;

		oled_style_set_unit(style, gauges[i].unit);
		take(oled_draw_gauge(oled, style, BOX(0, 0, 64, 64), gauges[i].value));
		text(inside, TYPE(gauges[i].font, size, .is_centred = true), gauges[i].reading);
		assert_shown(BOX(9, 25, 46, 12));
	}
	text(below, TYPE("medium", .is_centred = true, .is_soft = true), "Fan");
	assert_shown(below);
}

START_TEST(an_overfull_graph_shows_its_newest_values)
{
	static const size_t counts[] = { 41, 42, 90, 1500 };
	static double values[1500];
	const double *end = values + ARRAY_SIZE(values);

	/* Old peaks, which must not set the scale either, and then a slope. */
	for (int i = 0; i < 1500; i++)
		values[i] = i < 1500 - 41 ? 9999 * (i % 2) : i;
	start(MONO);
	for (size_t i = 0; i < ARRAY_SIZE(counts); i++) {
		take(oled_draw_graph(oled, NULL, BOX(5, 5, 41, 41), end - counts[i], counts[i]));
		line(5, 45, 45, 5);
		assert_shown(SCREEN);
	}
	oled_style_set_graph_length(style, 3);
	take(oled_draw_graph(oled, style, BOX(0, 0, 41, 21), (double[]){ 50, -50, 0, 2, 0 }, 5));
	line(0, 20, 20, 0);
	line(20, 0, 40, 20);
	assert_shown(SCREEN);
}

START_TEST(a_graphs_scale_is_the_styles_or_else_that_of_its_values)
{
	static const struct {
		double min, max;
		int left, right; /* the rows of 10 and 20 */
	} scales[] = {
		{ -INFINITY, INFINITY, 40, 0 }, { 0, 40, 30, 20 }, { 0, INFINITY, 20, 0 },
		{ -INFINITY, 50, 40, 30 },	{ 12, 18, 40, 0 },
	};

	start(MONO);
	for (size_t i = 0; i < ARRAY_SIZE(scales); i++) {
		oled_style_set_scale(style, scales[i].min, scales[i].max);
		take(oled_draw_graph(oled, style, BOX(0, 0, 12, 41), (double[]){ 10, 20 }, 2));
		line(11, scales[i].right, 0, scales[i].left);
		assert_shown(SCREEN);
	}
}

START_TEST(a_graph_of_a_set_length_fills_from_the_right_and_below_its_line)
{
	start(GRAY);
	oled_style_set_graph_length(style, 11);
	oled_style_set_filled(style, true);
	take(oled_draw_graph(oled, style, BOX(0, 0, 101, 11), (double[]){ 5, 5, 5 }, 3));
	for (int x = 0; x < 80; x += 3)
		fill(BOX(x, 10, 1, 1), SOFT);
	fill(BOX(80, 6, 21, 5), TRACK);
	line(80, 5, 100, 5);
	assert_shown(SCREEN);

	fill(BOX(0, 0, 101, 11), INK);
	take(oled_draw_graph(oled, style, BOX(0, 0, 101, 11), NULL, 0));
	assert_shown(SCREEN);
}

static const char *const items[] = { "One", "Two",   "Three", "Four", "Five",
				     "Six", "Seven", "Eight", "Nine" };

/* The rows from @first on, in all of @list. */
static void draw_rows(const struct oled_box *list, const char *font, int rows, int first,
		      int chosen)
{
	int height = list->height / rows;

	for (int row = 0; row < rows; row++) {
		int top = list->y + row * height;
		bool is_chosen = first + row == chosen;

		if (is_chosen)
			fill(BOX(list->x, top, list->width, height), INK);
		text(BOX(list->x + 2, top + 1, list->width - 4, height - 1),
		     TYPE(font, .is_inverted = is_chosen), items[first + row]);
	}
}

START_TEST(a_menu_keeps_its_choice_in_the_middle_and_its_scrollbar_reaches_both_ends)
{
	static const struct {
		int first, thumb;
	} by_choice[ARRAY_SIZE(items)] = { { 0, 0 },  { 0, 0 },	 { 1, 4 },  { 2, 9 }, { 3, 14 },
					   { 4, 18 }, { 5, 23 }, { 6, 28 }, { 6, 28 } };

	start(GRAY);
	for (int chosen = 0; chosen < (int)ARRAY_SIZE(items); chosen++) {
		take(oled_draw_menu(oled, NULL, BOX(10, 10, 120, 42), items, ARRAY_SIZE(items),
				    (size_t)chosen));
		draw_rows(BOX(10, 10, 117, 42), "medium", 3, by_choice[chosen].first, chosen);
		fill(BOX(128, 10, 2, 42), TRACK);
		fill(BOX(128, 10 + by_choice[chosen].thumb, 2, 14), INK);
		assert_shown(SCREEN);
	}
}

START_TEST(a_menu_has_its_title_above_a_rule_and_a_font_to_suit)
{
	start(GRAY);
	oled_style_set_label(style, "Setup");
	take(oled_draw_menu(oled, style, BOX(10, 4, 120, 57), items, 3, 2));
	text(BOX(12, 5, 116, 12), TYPE("medium-bold"), "Setup");
	fill(BOX(10, 17, 120, 1), SOFT);
	draw_rows(BOX(10, 19, 120, 42), "medium", 3, 0, 2);
	assert_shown(SCREEN);

	/* With no room for the rule, the title is centred. */
	take(oled_draw_menu(oled, style, BOX(10, 4, 60, 27), items, 2, 0));
	text(BOX(12, 5, 56, 8), TYPE("pixel", .is_centred = true), "Setup");
	draw_rows(BOX(10, 13, 60, 18), "pixel", 2, 0, 0);
	assert_shown(SCREEN);

	oled_style_set_label(style, NULL);
	oled_style_set_font(style, "medium-bold");
	take(oled_draw_menu(oled, style, BOX(10, 4, 60, 26), items, 2, 1));
	draw_rows(BOX(10, 4, 60, 26), "medium-bold", 2, 0, 1);
	assert_shown(SCREEN);
}

START_TEST(each_icon_is_its_glyph_in_the_middle_of_its_box)
{
	size_t count = 0;

	start(GRAY);
	for (; oled_get_icon_name(count); count++) {
		char glyph[5] = "";

		utf8_encode(0xE000 + (uint32_t)count, glyph);
		assert_ok(oled_draw_icon(oled, NULL, BOX(0, 0, 20, 10), oled_get_icon_name(count)));
		take(oled_draw_icon(oled, NULL, BOX(20, 0, 40, 20), oled_get_icon_name(count)));
		text(BOX(6, 1, 8, 8), TYPE("icons"), glyph);
		text(BOX(32, 2, 16, 16), TYPE("icons-large"), glyph);
		assert_shown(SCREEN);
	}
	ck_assert_uint_ge(count, 58);
}

#ifdef HAVE_QRENCODE
/* Dark modules of 2x2 pixels in the middle of a lit @square. Frees @code. */
static void draw_code(QRcode *code, const struct oled_box *square)
{
	int border = square->width / 2 - code->width;

	fill(square, INK);
	for (int y = 0; y < code->width; y++)
		for (int x = 0; x < code->width; x++)
			if (code->data[y * code->width + x] & 1)
				fill(BOX(square->x + border + 2 * x, square->y + border + 2 * y, 2,
					 2),
				     0);
	QRcode_free(code);
}
#endif

START_TEST(a_qr_code_has_the_modules_of_libqrencode_at_the_best_level_for_its_size)
{
#ifdef HAVE_QRENCODE
	static const char link[] = "https://example.org/a", word[] = "Größe";
	QRinput *input = QRinput_new2(1, QR_ECLEVEL_Q);

	start(MONO);
	take(oled_draw_qr(oled, NULL, NULL, "hello"));
	draw_code(QRcode_encodeString("hello", 1, QR_ECLEVEL_H, QR_MODE_8, 1), BOX(35, 3, 58, 58));
	assert_shown(SCREEN);

	take(oled_draw_qr(oled, NULL, NULL, link));
	draw_code(QRcode_encodeString(link, 2, QR_ECLEVEL_M, QR_MODE_8, 1), BOX(32, 0, 64, 64));
	assert_shown(SCREEN);

	/* A code that is not ASCII names UTF-8, which is character set 26. */
	take(oled_draw_qr(oled, NULL, NULL, word));
	QRinput_appendECIheader(input, 26);
	QRinput_append(input, QR_MODE_8, (int)strlen(word), (const uint8_t *)word);
	draw_code(QRcode_encodeInput(input), BOX(35, 3, 58, 58));
	assert_shown(SCREEN);
	QRinput_free(input);
#endif
}

/* Takes the picture of a notice over a lit screen, and removes the notice. */
static void take_notice(const char *words, const char *icon)
{
	fill(NULL, INK);
	take(oled_notify(oled, NULL, words, icon, 0));
	assert_runs("oledctl layer notify-%u --remove", (unsigned int)geteuid());
}

START_TEST(a_notice_covers_the_screen_with_its_frame_icon_and_text)
{
	start(MONO);
	take_notice("Door", "play");
	oled_draw_rect(oled, NULL, BOX(2, 2, 124, 60), 4);
	text(BOX(6, 5, 24, 54), TYPE("icons-large", .is_centred = true), "▶");
	text(BOX(30, 5, 92, 54), TYPE("medium-bold", 24, .is_centred = true), "Door");
	assert_shown(SCREEN);

	take_notice("The washing machine is done", NULL);
	oled_draw_rect(oled, NULL, BOX(2, 2, 124, 60), 4);
	text(BOX(6, 5, 116, 54), TYPE("medium-bold", .is_centred = true),
	     "The washing\nmachine is done");
	assert_shown(SCREEN);
}

START_TEST(a_small_notice_has_no_frame_and_gives_up_its_icon_for_a_number)
{
	start("ssd1306-64x32");
	take_notice("-1234567890.25", "play");
	text(BOX(2, 2, 60, 28), TYPE("tiny", .is_centred = true), "-1234567890.25");
	assert_shown(SCREEN);
}

void add_tests(TCase *tests)
{
	tcase_add_checked_fixture(tests, NULL, finish);
	tcase_add_test(tests, a_bar_is_lit_from_the_left_or_the_bottom_to_its_share);
	tcase_add_test(tests, a_one_bit_bar_has_an_outline_and_its_label_beside_above_or_below);
	tcase_add_test(tests, a_gauges_arc_ends_at_its_share_of_250_degrees);
	tcase_add_test(tests, a_gauge_shows_its_number_and_label);
	tcase_add_test(tests, an_overfull_graph_shows_its_newest_values);
	tcase_add_test(tests, a_graphs_scale_is_the_styles_or_else_that_of_its_values);
	tcase_add_test(tests, a_graph_of_a_set_length_fills_from_the_right_and_below_its_line);
	tcase_add_test(tests,
		       a_menu_keeps_its_choice_in_the_middle_and_its_scrollbar_reaches_both_ends);
	tcase_add_test(tests, a_menu_has_its_title_above_a_rule_and_a_font_to_suit);
	tcase_add_test(tests, each_icon_is_its_glyph_in_the_middle_of_its_box);
	add_test_unless(tests,
			a_qr_code_has_the_modules_of_libqrencode_at_the_best_level_for_its_size,
			LACKS_QRENCODE);
	tcase_add_test(tests, a_notice_covers_the_screen_with_its_frame_icon_and_text);
	tcase_add_test(tests, a_small_notice_has_no_frame_and_gives_up_its_icon_for_a_number);
}

/* The built-in font "numerals". */
#include <string.h>

#include "common/utf8.h"
#include "fonts/numerals/numerals.h"
#include "tests/support/typeset.h"

#define NUMERALS .font = "numerals"

static int width_of(const char *text, int size, bool mono)
{
	return typeset(text, NUMERALS, .size = size, .mono = mono)->result.extent.width;
}

/* Asserts that row @y crosses @stems strokes, each of @width lit pixels. */
static void assert_stems(const struct sheet *sheet, int y, int stems, int width)
{
	int run = 0;

	for (int x = 0; x < SHEET_WIDTH; x++) {
		if (sheet->pixels[y][x]) {
			run++;
		} else if (run) {
			ck_assert_int_eq(run, width);
			run = 0;
			stems--;
		}
	}
	ck_assert_int_eq(stems, 0);
}

START_TEST(digits_and_signs_are_equally_wide_on_every_panel)
{
	static const char *const others[] = { "1", "2", "3", "4", "5", "6",	"7",
					      "8", "9", "+", "−", "±", "\u2007" };

	for (int size = 8; size <= 64; size += 7) {
		for (size_t i = 0; i < ARRAY_SIZE(others); i++)
			ck_assert_int_eq(width_of(others[i], size, i % 2),
					 width_of("0", size, false));
		ck_assert_int_eq(width_of("1 2", size, true), width_of("1:2", size, true));
	}
}

START_TEST(each_digit_reaches_from_the_top_to_the_baseline)
{
	for (int size = 8; size <= 64; size++) {
		for (int digit = 0; digit <= 9; digit++) {
			char text[] = { (char)('0' + digit), '\0' };
			const struct sheet *sheet =
				typeset(text, NUMERALS, .size = size, .mono = _i);

			ck_assert_int_eq(sheet->result.extent.height, size);
			ck_assert_int_eq(sheet_ink(sheet).y, 0);
			ck_assert_int_eq(sheet_ink(sheet).height, size - (size + 3) / 6);
		}
	}
}

START_TEST(it_is_smooth_on_gray_and_has_even_stems_on_one_bit)
{
	for (int size = 12; size <= 48; size++) {
		struct numerals_metrics metrics = numerals_measure(size);
		const struct sheet *crisp = typeset("01UT", NUMERALS, .size = size, .mono = true);

		ck_assert_int_eq(sheet_count(crisp, 1, 254), 0);
		assert_stems(crisp, metrics.ascent / 2, 6, metrics.stem);
		ck_assert_int_gt(sheet_count(typeset("0", NUMERALS, .size = size), 64, 192),
				 size / 2);
	}
}

START_TEST(a_plus_is_square_and_a_zero_is_symmetrical)
{
	for (int size = 8; size <= 64; size++) {
		struct box plus = sheet_ink(typeset("+", NUMERALS, .size = size, .mono = true));
		const struct sheet *zero = typeset("0", NUMERALS, .size = size, .mono = true);
		struct box ink = sheet_ink(zero);
		int unlike = 0;

		ck_assert_int_eq(plus.width, plus.height);
		for (int y = 0; y < ink.height; y++)
			for (int x = 0; x < ink.width; x++)
				unlike += zero->pixels[y][ink.x + x] !=
					  zero->pixels[y][ink.x + ink.width - 1 - x];
		ck_assert_int_eq(unlike, 0);
	}
}

START_TEST(every_glyph_is_found_and_shows_at_any_size)
{
	static const int sizes[] = { 1, 9, 10, 11, 13, 17, 30, 64 };

	for (int i = 0; i < numerals_glyph_count; i++) {
		const struct numerals_glyph *glyph = &numerals_glyphs[i];
		char text[5] = "";

		utf8_encode(glyph->character, text);
		ck_assert_ptr_eq(numerals_find_glyph(glyph->character), glyph);
		for (size_t size = 0; size < ARRAY_SIZE(sizes); size++) {
			const struct sheet *sheet =
				typeset(text, NUMERALS, .size = sizes[size], .mono = _i);

			ck_assert_msg(box_is_empty(sheet_ink(sheet)) == !*glyph->path, "%s at %d",
				      text, sizes[size]);
		}
	}
}

START_TEST(a_missing_character_comes_from_pixel)
{
	struct box own = sheet_ink(typeset("é", PLAIN, .size = 16));
	const struct sheet *sheet = typeset("é", NUMERALS, .size = 20);

	ck_assert_int_eq(sheet_ink(sheet).width, own.width);
	ck_assert_int_eq(sheet_ink(sheet).height, own.height);
	ck_assert_int_eq(sheet_count(sheet, 1, 254), 0);
}

START_TEST(it_fits_a_box_at_any_size)
{
	ck_assert_int_eq(typeset("12", NUMERALS, .fit = true, .box = { 0, 0, 99, 37 })->result.size,
			 37);
	ck_assert_int_eq(typeset("12", NUMERALS)->result.size, 24);
}

void add_tests(TCase *tests)
{
	tcase_add_checked_fixture(tests, typeset_setup, typeset_teardown);
	tcase_add_test(tests, digits_and_signs_are_equally_wide_on_every_panel);
	tcase_add_loop_test(tests, each_digit_reaches_from_the_top_to_the_baseline, 0, 2);
	tcase_add_test(tests, it_is_smooth_on_gray_and_has_even_stems_on_one_bit);
	tcase_add_test(tests, a_plus_is_square_and_a_zero_is_symmetrical);
	tcase_add_loop_test(tests, every_glyph_is_found_and_shows_at_any_size, 0, 2);
	tcase_add_test(tests, a_missing_character_comes_from_pixel);
	tcase_add_test(tests, it_fits_a_box_at_any_size);
}

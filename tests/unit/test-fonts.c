/* Installed fonts: bitmap ones that the tests write, and DejaVu. */
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "daemon/text/font-file.h"
#include "daemon/text/glyph-cache.h"
#include "daemon/text/run-cache.h"
#include "tests/support/typeset.h"

#define DEJAVU_FOLDER "/usr/share/fonts/truetype/dejavu"
#define BUILT_IN "pixel*,tiny*,digits*,icons*,medium*,medium-bold*,icons-large*,numerals*~,"
#define SANS .font = "DejaVu Sans"

/* Glyph number n is a column of n + 1 pixels on the baseline, in a cell 3 wide. */
static const uint32_t bar_characters[] = { 0x5D0, 0x5D1, 0x65E5, 0x672C, 0x1F600, 'a' };

static void install_bars(const char *file, const char *family, int height)
{
	FILE *font = fopen(typeset_path(file), "w");

	ck_assert(font);
	fprintf(font,
		"STARTFONT 2.1\nFONT bars\nSIZE %d 72 72\nFONTBOUNDINGBOX 3 %d 0 -1\n"
		"STARTPROPERTIES 6\nFAMILY_NAME \"%s\"\nPIXEL_SIZE %d\nFONT_ASCENT %d\n"
		"FONT_DESCENT 1\nCHARSET_REGISTRY \"ISO10646\"\nCHARSET_ENCODING \"1\"\n"
		"ENDPROPERTIES\nCHARS %zu\n",
		height, height, family, height, height - 1, ARRAY_SIZE(bar_characters));
	for (size_t i = 0; i < ARRAY_SIZE(bar_characters); i++)
		fprintf(font,
			"STARTCHAR bar\nENCODING %u\nSWIDTH 375 0\nDWIDTH 3 0\nBBX 1 %zu 0 0\n"
			"BITMAP\n%.*sENDCHAR\n",
			bar_characters[i], i + 1, 3 * (int)(i + 1), "80\n80\n80\n80\n80\n80\n");
	fputs("ENDFONT\n", font);
	fclose(font);
}

static void install_dejavu(void)
{
	ck_assert(symlink(DEJAVU_FOLDER "/DejaVuSans.ttf", typeset_path("DejaVuSans.ttf")) == 0);
	ck_assert(symlink(DEJAVU_FOLDER "/DejaVuSans-Bold.ttf", typeset_path("bold.ttf")) == 0);
	ck_assert(symlink(DEJAVU_FOLDER "/DejaVuSansMono.ttf", typeset_path("fixed.ttf")) == 0);
}

START_TEST(each_character_falls_back)
{
	install_bars("bars.bdf", "Bars", 8);

	const struct sheet *sheet = typeset("日本😀L語", PLAIN);

	assert_picture(sheet, 0, 0,
		       ".........#.....#####. "
		       ".........#.....#...#. "
		       "......#..#.....#...#. "
		       "...#..#..#.....#...#. "
		       "#..#..#..#.....#...#. "
		       "#..#..#..#.....#...#. "
		       "#..#..#..#####.#####. ");
	assert_same(sheet, typeset("日本😀L語", .font = "bars"));
	assert_same(typeset("日本日本", .box = { 0, 0, 9, 0 }, .wrap = true),
		    typeset("日本日\n本", PLAIN));
}

START_TEST(a_bitmap_family_has_a_file_for_each_size)
{
	install_bars("small.bdf", "Bars", 8);
	install_bars("large.bdf", "Bars", 14);
	assert_box(sheet_ink(typeset("a", .font = "Bars")), 0, 1, 1, 6);
	assert_box(sheet_ink(typeset("a", .font = "Bars", .size = 20)), 0, 7, 1, 6);
	assert_box(sheet_ink(typeset("aa", .font = "Bars", .size = 28)), 0, 14, 8, 12);
	ck_assert_int_eq(
		typeset("a", .font = "Bars", .fit = true, .box = { 0, 0, 9, 13 })->result.size, 8);
}

START_TEST(a_packed_file_is_unpacked)
{
	struct font_file plain = { 0 }, packed = { 0 };

	install_bars("bars.bdf", "Bars", 8);
	ck_assert(font_file_read(&plain, typeset_path("bars.bdf")));
	setenv("FONT", typeset_path("bars.bdf"), 1);
	/* NOLINTNEXTLINE(cert-env33-c): a fixed command */
	ck_assert_int_eq(system("gzip \"$FONT\""), 0);
	ck_assert(font_file_read(&packed, typeset_path("bars.bdf.gz")));
	ck_assert_uint_eq(packed.size, plain.size);
	ck_assert_mem_eq(packed.bytes, plain.bytes, plain.size);
	font_file_release(&packed);
	font_file_release(&plain);
}

START_TEST(new_fonts_are_found_without_a_restart)
{
	assert_same(typeset("日", PLAIN), typeset("□", PLAIN));
	/* A folder's time stamp may move only every few milliseconds. */
	usleep(20000);
	ck_assert(mkdir(typeset_path("new"), 0700) == 0);
	install_bars("new/bars.bdf", "Bars", 8);
	assert_box(sheet_ink(typeset("日", PLAIN)), 0, 4, 1, 3);
}

START_TEST(a_character_that_no_font_has_is_searched_for_once)
{
	install_bars("bars.bdf", "Bars", 8);
	ck_assert_int_eq(typeset("語", PLAIN)->waits, 1);
	for (int frame = 0; frame < 3; frame++)
		ck_assert_int_eq(typeset("語 말", PLAIN)->waits, 0);
}

START_TEST(a_font_folder_that_is_made_later_is_found)
{
	ck_assert(rmdir(typeset_path("")) == 0);
	typeset("日", PLAIN);
	assert_same(typeset("日", PLAIN), typeset("□", PLAIN));
	ck_assert(mkdir(typeset_path(""), 0700) == 0);
	install_bars("bars.bdf", "Bars", 8);
	assert_box(sheet_ink(typeset("日", PLAIN)), 0, 4, 1, 3);
}

static void add_name(const struct font_info *font, void *names)
{
	size_t used = strlen(names);

	snprintf((char *)names + used, 200 - used, "%s%s%s,", font->name, font->built_in ? "*" : "",
		 font->scalable ? "~" : "");
}

static void assert_listed(const char *expected)
{
	char names[200] = "";
	struct error error;
	uint64_t ticket = 0;

	ck_assert_int_eq(fonts_refresh(typeset_fonts, &ticket, &error), TEXT_WAITS);
	fonts_wait(typeset_fonts);
	ck_assert_int_eq(fonts_refresh(typeset_fonts, &ticket, &error), 0);
	fonts_list(typeset_fonts, add_name, names);
	ck_assert_str_eq(names, expected);
}

START_TEST(a_font_that_is_damaged_later_is_named_or_passed_over)
{
	install_bars("first.bdf", "First", 8);
	install_bars("second.bdf", "Second", 10);
	assert_listed(BUILT_IN "First,Second,");
	ck_assert(truncate(typeset_path("first.bdf"), 40) == 0);
	assert_contains(typeset_try((struct text_options){ .font = "First" }, "a")->error.text,
			"first.bdf; install it again");
	assert_box(sheet_ink(typeset("日", PLAIN)), 0, 6, 1, 3);
}

START_TEST(each_file_of_one_name_is_listed_and_can_be_chosen)
{
	ck_assert(mkdir(typeset_path("more"), 0700) == 0);
	install_bars("a.bdf", "Bars", 8);
	install_bars("b.bdf", "Bars", 8);
	install_bars("more/b.bdf", "Bars", 8);
	install_bars("large.bdf", "Bars", 14);
	assert_listed(BUILT_IN "Bars,Bars (3),Bars (b.bdf),");
	ck_assert_int_eq(typeset("a", .font = "Bars", .size = 14)->result.size, 14);
	ck_assert_int_eq(typeset("a", .font = "Bars (b.bdf)", .size = 14)->result.size, 8);
}

START_TEST(a_font_outside_the_folders_is_not_opened)
{
	install_bars("../outside.bdf", "Outside", 8);

	struct text_options options = { .font = typeset_path("../outside.bdf") };

	assert_contains(typeset_try(options, "a")->error.text, "copy the file to");
}

START_TEST(right_to_left_words_are_turned)
{
	install_bars("bars.bdf", "Bars", 8);
	assert_picture(typeset("Lאב", PLAIN), 0, 5, "#.....#..... #####.#..#..");
}

START_TEST(a_right_to_left_paragraph_turns_brackets_but_not_numbers)
{
	install_bars("bars.bdf", "Bars", 8);

	const struct sheet *sheet = typeset("א(12", PLAIN), *latin = typeset("12)", PLAIN);

	for (int y = 0; y < 8; y++)
		ck_assert_mem_eq(sheet->pixels[y], latin->pixels[y], 18);
	assert_picture(typeset("אבאבאב", .box = { 0, 0, 12, 0 }, .ellipsis = true), 0, 5,
		       "......#..... #.#.#.#..#..");
}

/* More fonts than stay open, in jobs that take turns, some of which are given up. */
START_TEST(jobs_interleave)
{
	struct text_job *jobs[24];
	struct error error;

	for (int i = 0; i < 24; i++) {
		char name[32];
		struct text_options options = { .font = name, .clip = { 0, 0, 64, 64 } };

		snprintf(name, sizeof(name), "f%d.bdf", i);
		install_bars(name, name, 8 + i);
		ck_assert_int_eq(text_job_new(typeset_fonts, &options, "a", 1, &jobs[i], &error),
				 0);
	}
	for (int busy = 1; busy;) {
		busy = 0;
		fonts_wait(typeset_fonts);
		for (int i = 0; i < 24; i++) {
			int status = jobs[i] ? text_job_step(jobs[i], &error) : 0;

			ck_assert_msg(status >= 0, "%s", error.text);
			busy += status;
			if (i % 4 == 3 && text_job_result(jobs[0])->size) {
				text_job_free(jobs[i]);
				jobs[i] = NULL;
			}
		}
	}
	for (int i = 0; i < 24; i++) {
		if (i % 4 != 3) {
			const struct mask *mask = &text_job_result(jobs[i])->mask;

			ck_assert_int_eq(mask->height, 8 + i);
			ck_assert_int_eq(mask->coverage[(6 + i) * mask->width], 255);
		}
		text_job_free(jobs[i]);
	}
}

START_TEST(the_glyph_cache_is_bounded)
{
	struct glyph_cache cache = { 0 };
	struct glyph_key key = { .size = { 100, false } };

	for (key.id = 0; key.id < 500; key.id++) {
		const struct glyph_image *image = glyph_cache_add(&cache, key, 100, 100);

		ck_assert_ptr_eq(glyph_cache_find(&cache, key), image);
		ck_assert_uint_le(cache.bytes, GLYPH_CACHE_BYTES);
	}
	key.id = 0;
	ck_assert_ptr_null(glyph_cache_find(&cache, key));
	glyph_cache_clear(&cache);
}

START_TEST(the_run_cache_is_bounded)
{
	struct run_cache cache = { 0 };
	struct font_size size = { 12, false };
	uint32_t character;
	struct text_run run = { .text = &character, .length = 1, .end = 1 };

	for (character = 0; character < 2000; character++) {
		struct glyph glyph = { .id = character };

		run_cache_add(&cache, size, &run, &(struct shaped_run){ 1, &glyph, 1 });
		ck_assert_int_eq(run_cache_find(&cache, size, &run)->glyphs[0].id, character);
		ck_assert_uint_le(cache.bytes, RUN_CACHE_BYTES);
	}
	character = 0;
	ck_assert_ptr_null(run_cache_find(&cache, size, &run));
	run_cache_clear(&cache);
}

START_TEST(a_glyph_image_keeps_the_brighter_of_two_pixels)
{
	for (int round = 0; round < 2000; round++) {
		uint8_t glyph[20 * 3], found[24 * 4], expected[24 * 4];
		int width = random_between(1, 20), scale = random_between(0, 1) ? 1 : 3;
		struct glyph_image image = { .mask = { width, 3, glyph }, .scale = scale };
		struct point pen = { random_between(-8, 20), random_between(-3, 3) };

		random_fill(glyph, sizeof(glyph));
		random_fill(found, sizeof(found));
		for (int at = 0; at < 24 * 4; at++) {
			int x = at % 24 - pen.x, y = at / 24 - pen.y;
			bool inside = x >= 0 && x < width * scale && y >= 0 && y < 3 * scale;
			uint8_t coverage = inside ? glyph[y / scale * width + x / scale] : 0;

			expected[at] = MAX(found[at], coverage);
		}
		glyph_image_paint(&image, &(struct mask){ 24, 4, found }, pen);
		ck_assert_mem_eq(found, expected, sizeof(found));
	}
}

/* The texts share runs that differ only in their context, direction, size or hinting. */
START_TEST(no_text_depends_on_those_before_it)
{
	static const char *const texts[] = {
		"AV (1)",
		"AW (1)",
		"x\tAV (1)",
		"\u05D0\t(1)",
		"a\t(1)",
		"abc\u03B1\u03B2",
		"\u0628\u0628",
		"\u0628\u0628\uE000",
		"\u0628\u0628\u200D",
		"\u0628\u0628\u0628\u0628\u0628\u0628\u0628\u0628",
	};
	struct fonts *used = typeset_fonts;

	install_dejavu();
	for (size_t i = 0; i < 4 * ARRAY_SIZE(texts); i++) {
		struct text_options options = { SANS, .size = i & 1 ? 11 : 13, .mono = i & 2 };
		const char *text = texts[i / 4];

		typeset_fonts = fonts_new_in(typeset_path(""));

		const struct sheet *fresh = typeset_with(options, text);

		fonts_free(typeset_fonts);
		typeset_fonts = used;
		assert_same(typeset_with(options, text), fresh);
		assert_same(typeset_with(options, text), fresh);
	}
}

START_TEST(outlines_are_smooth_on_gray_and_crisp_on_mono)
{
	install_dejavu();
	for (int round = 0; round < 2; round++) {
		const struct sheet *gray = typeset("HOH", SANS, .size = 40);
		const struct sheet *mono = typeset("HOH", SANS, .size = 40, .mono = true);

		ck_assert_int_gt(sheet_count(gray, 1, 254), 100);
		ck_assert_int_eq(sheet_count(mono, 1, 254), 0);
		ck_assert_int_lt(abs(sheet_count(mono, 255, 255) - sheet_count(gray, 128, 255)),
				 150);
		/* DejaVu's capitals are 0.73 of the size. */
		ck_assert_int_le(abs(sheet_ink(mono).height - 30), 1);
	}
}

START_TEST(fonts_answer_to_several_names)
{
	install_dejavu();
	assert_listed(BUILT_IN "DejaVu Sans~,DejaVu Sans Bold~,DejaVu Sans Mono~,");
	assert_same(typeset("Ag", SANS), typeset("Ag", .font = "dejavusans"));
	assert_same(typeset("Ag", SANS), typeset("Ag", .font = "DejaVu Sans Regular"));
	assert_same(typeset("Ag", SANS), typeset("Ag", .font = typeset_path("DejaVuSans.ttf")));
	assert_same(typeset("Ag", .font = "DejaVu Sans:bold"), typeset("Ag", .font = "bold.ttf"));
	ck_assert(!sheets_match(typeset("Ag", SANS), typeset("Ag", .font = "DejaVu Sans Bold")));
	assert_contains(
		typeset_try((struct text_options){ .font = "DejaVu Snas" }, "a")->error.text,
		"did you mean \"DejaVu Sans\"");
}

START_TEST(a_generic_name_finds_a_font)
{
	install_dejavu();
	assert_same(typeset("Ag", .font = "monospace"), typeset("Ag", .font = "DejaVu Sans Mono"));
}

START_TEST(outlines_fit_to_the_pixel)
{
	install_dejavu();

	const struct sheet *sheet =
		typeset("Now playing", SANS, .box = { 0, 0, 200, 64 }, .fit = true);

	ck_assert_int_le(sheet->result.extent.width, 200);
	ck_assert_int_gt(sheet_ink(sheet).width, 180);
	sheet = typeset("Now playing", SANS, .size = sheet->result.size + 1);
	ck_assert_int_gt(sheet->result.extent.width, 200);
}

START_TEST(outlines_and_built_in_fonts_fall_back_on_each_other)
{
	install_dejavu();

	const struct sheet *sheet = typeset("ξ😀", .size = 32);

	ck_assert_int_eq(sheet->result.size, 32);
	ck_assert_int_gt(sheet_count(sheet, 1, 254), 100);
	ck_assert_int_eq(sheet_count(typeset("\uE000", SANS, .size = 16), 255, 255),
			 4 * sheet_count(typeset("\uE000", PLAIN), 255, 255));
	assert_same(typeset("語", SANS), typeset("□", SANS));
}

/* As cp does it: in place. The file is padded, since only large ones are mapped. */
START_TEST(a_large_font_may_be_overwritten_while_open)
{
	setenv("FONT", typeset_path("large.ttf"), 1);
	/* NOLINTNEXTLINE(cert-env33-c): a fixed command */
	ck_assert(!system("cat " DEJAVU_FOLDER "/DejaVuSans.ttf >\"$FONT\""));
	ck_assert(truncate(typeset_path("large.ttf"), 2 << 20) == 0);

	const struct sheet *before = typeset("a", SANS);

	ck_assert(truncate(typeset_path("large.ttf"), 0) == 0);
	assert_contains(typeset_try((struct text_options){ SANS }, "b")->error.text,
			"install it again");
	/* NOLINTNEXTLINE(cert-env33-c): a fixed command */
	ck_assert(!system("cat " DEJAVU_FOLDER "/DejaVuSans.ttf >\"$FONT\""));
	assert_same(typeset("a", SANS), before);
}

START_TEST(arabic_letters_join)
{
	install_dejavu();
	/* Three times beh, and its initial, medial and final forms. */
	assert_same(typeset("\u0628\u0628\u0628", SANS, .size = 24),
		    typeset("\uFE91\uFE92\uFE90", SANS, .size = 24));
	ck_assert(!sheets_match(typeset("\u0628\u0628\u0628", SANS, .size = 24),
				typeset("\uFE8F\uFE8F\uFE8F", SANS, .size = 24)));
}

void add_tests(TCase *tests)
{
	tcase_add_checked_fixture(tests, typeset_setup, typeset_teardown);
	tcase_add_test(tests, each_character_falls_back);
	tcase_add_test(tests, a_bitmap_family_has_a_file_for_each_size);
	tcase_add_test(tests, a_packed_file_is_unpacked);
	tcase_add_test(tests, new_fonts_are_found_without_a_restart);
	tcase_add_test(tests, a_character_that_no_font_has_is_searched_for_once);
	tcase_add_test(tests, a_font_folder_that_is_made_later_is_found);
	tcase_add_test(tests, a_font_that_is_damaged_later_is_named_or_passed_over);
	tcase_add_test(tests, each_file_of_one_name_is_listed_and_can_be_chosen);
	tcase_add_test(tests, a_font_outside_the_folders_is_not_opened);
	tcase_add_test(tests, right_to_left_words_are_turned);
	add_test_unless(tests, a_right_to_left_paragraph_turns_brackets_but_not_numbers,
			LACKS_FRIBIDI);
	tcase_add_test(tests, jobs_interleave);
	tcase_add_test(tests, the_glyph_cache_is_bounded);
	tcase_add_test(tests, the_run_cache_is_bounded);
	tcase_add_test(tests, a_glyph_image_keeps_the_brighter_of_two_pixels);

	bool has_dejavu = access(DEJAVU_FOLDER "/DejaVuSans.ttf", R_OK) == 0;
	const char *lacks_dejavu = has_dejavu ? NULL : "needs fonts-dejavu-core";

	add_test_unless(tests, outlines_are_smooth_on_gray_and_crisp_on_mono, lacks_dejavu);
	add_test_unless(tests, no_text_depends_on_those_before_it, lacks_dejavu);
	add_test_unless(tests, fonts_answer_to_several_names, lacks_dejavu);
	add_test_unless(tests, a_generic_name_finds_a_font,
			has_dejavu ? LACKS_FONTCONFIG : lacks_dejavu);
	add_test_unless(tests, outlines_fit_to_the_pixel, lacks_dejavu);
	add_test_unless(tests, outlines_and_built_in_fonts_fall_back_on_each_other, lacks_dejavu);
	add_test_unless(tests, a_large_font_may_be_overwritten_while_open, lacks_dejavu);
	add_test_unless(tests, arabic_letters_join, has_dejavu ? LACKS_HARFBUZZ : lacks_dejavu);
}

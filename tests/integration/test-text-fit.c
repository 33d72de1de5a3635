/* Whether a text fits, as liboled works it out, against what the daemon measures. */
#include <oled.h>
#include <stdio.h>
#include <string.h>

#include "common/utf8.h"
#include "fonts/fit/text-fit.h"
#include "fonts/numerals/numerals.h"
#include "tests/support/session.h"
#include "tests/support/suite.h"

enum {
	ROUNDS = 300,
	WIDEST = 400,
	TALLEST = 200,
};

static const char *const fonts[] = { "pixel",  "tiny",	"medium",      "medium-bold",
				     "digits", "icons", "icons-large", "numerals" };

static const char *const built_in_words[] = {
	" ",	      " ",
	" ",	      " ",
	"  ",	      "\n",
	"\r\n",	      "\t",
	"CPU",	      "Door",
	"i",	      "well-known",
	"eth-0",      "a–b",
	"-12.5°C",    "1450",
	"48%",	      "20:15",
	"1\u00A0000", "7",
	"Größe",      "déjà",
	"Žluťou",     "ÅÇ",
	"Привет",     "сон",
	"Ёж",	      "μΩπ",
	"├─┤",	      "▶",
	"\uE001",     "…",
	"jumpy",      "Misunderstanding",
#ifdef HAVE_UTF8PROC
	"e\u0301",    "i\u0308",
	"C\u030C",    "и\u0306",
#endif
};

static const char *const other_words[] = {
	"Καλημέρα", "温度",    "😀",	 "Việt",       "שלום",	     "مرحبا", "x\u0301",
	"caf\xe9",  "\033[1m", "\u200B", "soft\u00AD", "\U0001F1E9", "Ǆ",     "⟹",
};

static struct oled *oled;
static struct oled_style *style;

static void start(void)
{
	session_start("ssd1322-256x64", "");
	oled = oled_new();
	style = oled_style_new();
	ck_assert_int_eq(oled_connect(oled, NULL, NULL), 0);
}

static void finish(void)
{
	oled_style_free(style);
	oled_free(oled);
}

static struct oled_box measure(const char *font, struct fit_options options, const char *text)
{
	struct oled_box box = { 0, 0, options.width, options.height }, extent;

	oled_style_set_font(style, font);
	oled_style_set_size(style, options.size);
	oled_style_set_line_spacing(style, options.line_spacing);
	oled_style_set_align(style, OLED_ALIGN_CENTER, OLED_ALIGN_CENTER);
	oled_style_set_text_flags(style, (options.wrap ? 0 : OLED_TEXT_NO_WRAP) |
						 (options.fit ? OLED_TEXT_FIT : 0));
	if (oled_measure_text(oled, style, &box, text, &extent) < 0)
		ck_abort_msg("%s", oled_error(oled));
	return extent;
}

/* An estimate may only err by saying no. Returns the verdict. */
static struct fit_verdict assert_agrees(struct fit_options options, const char *text)
{
	struct fit_verdict verdict;

	options.width = MAX(options.width, 1);
	options.height = MAX(options.height, 1);

	struct oled_box extent = measure(options.font->name, options, text);
	bool fits = extent.width <= options.width && extent.height <= options.height;

	if (!text_fit_judge(options, text, &verdict))
		ck_abort_msg("no memory");
	if (verdict.fits != fits && (verdict.fits || !verdict.is_estimate))
		ck_abort_msg("'%s' in %s at %d (wrap %d, fit %d, spacing %d) takes %dx%d of %dx%d",
			     text, options.font->name, options.size, options.wrap, options.fit,
			     options.line_spacing, extent.width, extent.height, options.width,
			     options.height);
	return verdict;
}

/* Also in the box that the text takes, and in one that is a little lower or narrower. */
static struct fit_verdict assert_agrees_at_the_edge(struct fit_options options, const char *text)
{
	struct oled_box extent = measure(options.font->name, options, text);
	struct fit_options edge = options;

	for (int less = 0; less < 6; less++) {
		edge.width = extent.width - less % 2;
		edge.height = extent.height - less / 2;
		assert_agrees(edge, text);
	}
	return assert_agrees(options, text);
}

static struct fit_options make_random_options(const char *font)
{
	return (struct fit_options){
		.font = built_in_font_find(font),
		.size = random_between(0, 1) ? 0 : random_between(1, 48),
		.line_spacing = random_between(0, 1),
		.width = random_between(1, random_between(0, 1) ? WIDEST / 8 : WIDEST),
		.height = random_between(1, random_between(0, 1) ? TALLEST / 8 : TALLEST),
		.wrap = random_between(0, 1),
		.fit = random_between(0, 1),
	};
}

static void add_words(char *text, size_t size, const char *const *words, int count, int most)
{
	for (int left = random_between(1, most); left > 0; left--) {
		size_t length = strlen(text);

		snprintf(text + length, size - length, "%s", words[random_between(0, count - 1)]);
	}
}

static void assert_verdicts_agree(const char *name)
{
	int fitting = 0;

	for (int round = 0; round < ROUNDS; round++) {
		char text[200] = "";

		add_words(text, sizeof(text), built_in_words, ARRAY_SIZE(built_in_words), 7);

		struct fit_verdict verdict =
			assert_agrees_at_the_edge(make_random_options(name), text);

		ck_assert_msg(!verdict.is_estimate, "'%s' is estimated", text);
		fitting += verdict.fits;
	}
	ck_assert(fitting > ROUNDS / 20 && fitting < ROUNDS - ROUNDS / 20);
}

START_TEST(the_verdict_is_the_daemons)
{
	for (size_t i = 0; i < ARRAY_SIZE(fonts); i++)
		assert_verdicts_agree(fonts[i]);
}

static void assert_glyphs_agree(const char *name)
{
	const struct built_in_font *font = built_in_font_find(name);

	for (int i = 0; i < font->count; i++) {
		struct fit_options options = { .font = font, .width = 99, .height = 99 };
		char text[5] = "";

		utf8_encode(font->glyphs[i].character, text);
		ck_assert_int_eq(font->glyphs[i].advance, measure(font->name, options, text).width);
		/* Where tiny lacks it, its ink or its accent decides. */
		options.font = &metrics_tiny;
		options.height = metrics_tiny.height;
		for (options.width = 4; options.width <= 6; options.width += 2)
			assert_agrees(options, text);
	}
}

START_TEST(every_glyph_is_measured_as_the_daemon_does)
{
	for (size_t i = 0; i < ARRAY_SIZE(fonts); i++)
		assert_glyphs_agree(fonts[i]);
}

START_TEST(numerals_are_as_wide_as_the_daemons_at_any_size)
{
	for (int i = 0; i < numerals_glyph_count; i++) {
		char text[6] = "";

		text[utf8_encode(numerals_glyphs[i].character, text)] = '1';
		for (int size = 1 + i % 7; size < 80; size += 7) {
			struct fit_options options = {
				.font = &metrics_numerals, .size = size, .width = 999, .height = 99
			};

			ck_assert_int_eq(assert_agrees(options, text).width,
					 measure("numerals", options, text).width);
		}
	}
}

static void assert_estimates_are_safe(const char *name)
{
	int fitting = 0;

	for (int round = 0; round < ROUNDS / 4; round++) {
		char text[200] = "";

		add_words(text, sizeof(text), built_in_words, ARRAY_SIZE(built_in_words), 2);
		add_words(text, sizeof(text), other_words, ARRAY_SIZE(other_words), 2);

		struct fit_verdict verdict =
			assert_agrees_at_the_edge(make_random_options(name), text);

		ck_assert_msg(verdict.is_estimate, "'%s' is not estimated", text);
		fitting += verdict.fits;
	}
	ck_assert_int_gt(fitting, 0);
}

START_TEST(an_estimate_never_promises_too_much)
{
	for (size_t i = 0; i < ARRAY_SIZE(fonts); i++)
		assert_estimates_are_safe(fonts[i]);
}

START_TEST(a_line_is_as_tall_as_the_daemons)
{
	static const char *const names[] = { "",       "tiny",	"Medium",      "medium_BOLD",
					     "digits", "icons", "icons large", "Numerals" };

	for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
		for (int size = 0; size <= 64; size++) {
			struct fit_options options = { .size = size };

			ck_assert_int_eq(
				text_fit_get_line_height(built_in_font_find(names[i]), size),
				measure(names[i], options, "X").height);
		}
	}
	ck_assert_ptr_null(built_in_font_find("medium-italic"));
	ck_assert_ptr_null(built_in_font_find("med"));
}

void add_tests(TCase *tests)
{
	tcase_add_checked_fixture(tests, start, finish);
	tcase_add_test(tests, the_verdict_is_the_daemons);
	tcase_add_test(tests, every_glyph_is_measured_as_the_daemon_does);
	tcase_add_test(tests, numerals_are_as_wide_as_the_daemons_at_any_size);
	tcase_add_test(tests, an_estimate_never_promises_too_much);
	tcase_add_test(tests, a_line_is_as_tall_as_the_daemons);
}

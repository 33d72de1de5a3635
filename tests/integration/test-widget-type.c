/* Which fonts and icons the widgets use, and where a bar's label goes. */
#include <stdio.h>

#include "tests/support/every-size.h"

#define MONO "ssd1306-128x64"

struct lit_picture {
	struct box bounds;
	uint8_t pixels[sizeof(session.pixels)];
};

static struct lit_picture wanted;

static void show(const char *command)
{
	assert_runs("oledctl clear && oledctl %s", command);
	session_look();
}

static void remember(const char *command)
{
	show(command);
	wanted.bounds = session_lit_bounds(SCREEN);
	ck_assert(!box_is_empty(wanted.bounds));
	memcpy(wanted.pixels, session.pixels, sizeof(wanted.pixels));
}

static void assert_same(const char *command, const char *reference)
{
	remember(reference);
	show(command);
	ck_assert_msg(memcmp(wanted.pixels, session.pixels, sizeof(wanted.pixels)) == 0,
		      "%s differs from %s", command, reference);
}

static bool wanted_stands_at(int left, int top)
{
	for (int y = 0; y < wanted.bounds.height; y++)
		if (memcmp(&session.pixels[(top + y) * session.width + left],
			   &wanted.pixels[(wanted.bounds.y + y) * session.width + wanted.bounds.x],
			   (size_t)wanted.bounds.width) != 0)
			return false;
	return true;
}

/* What @part draws is somewhere in the picture of @command. */
static void assert_has(const char *command, const char *part)
{
	session_run("oledctl layer notify-$(id -u) --remove");
	remember(part);
	show(command);
	for (int top = 0; top + wanted.bounds.height <= session.height; top++)
		for (int left = 0; left + wanted.bounds.width <= session.width; left++)
			if (wanted_stands_at(left, top))
				return;
	ck_abort_msg("%s does not show %s", command, part);
}

START_TEST(the_recorded_fonts_and_icons_keep_their_names_and_places)
{
	session_start(MONO, "");
	assert_runs("cat \"$SOURCE_DIR\"/tests/recorded/built-in-*.names >names &&"
		    "sed -n 's/^icon //p' names >icons && test -s icons &&"
		    "oledctl icon --list | head -n $(wc -l <icons) | cmp - icons &&"
		    "sed -n 's/^font //p' names | xargs -I @ oledctl measure --font @ 1");
}

START_TEST(an_icon_of_16_pixels_or_a_multiple_is_the_large_drawing)
{
	session_start(MONO, "");
	assert_same("icon --at 3,4 --size 16 play", "text --at 3,4 --font icons-large ▶");
	assert_same("icon --at 3,4 --size 32 play", "text --at 3,4 --font icons-large --size 32 ▶");
	assert_same("icon --at 3,4 --size 24 play", "text --at 3,4 --font icons --size 24 ▶");
	assert_same("icon --box 0,0,40,40 play", "text --at 4,4 --font icons-large --size 32 ▶");
	assert_same("icon --box 0,0,30,30 play", "text --at 1,1 --font icons-large --size 32 ▶");
}

START_TEST(an_icon_that_just_fits_erases_nothing_outside_its_box)
{
	session_start(MONO, "");
	show("rect --fill && oledctl icon --box 10,10,28,28 stop");
	ck_assert_int_eq(session_count_lit(SCREEN) -
				 session_count_lit((struct box){ 10, 10, 28, 28 }),
			 128 * 64 - 28 * 28);
}

START_TEST(an_icon_is_aligned_on_a_point_as_text_is)
{
	static const char *const places[] = {
		"--at 60,30 --align center",
		"--at 60,30 --align right --valign middle",
		"--at 128,64 --align right --valign bottom",
	};
	char icon[100], text[100];

	session_start(MONO, "");
	for (size_t i = 0; i < ARRAY_SIZE(places); i++) {
		snprintf(icon, sizeof(icon), "icon %s --size 16 play", places[i]);
		snprintf(text, sizeof(text), "text %s --font icons-large ▶", places[i]);
		assert_same(icon, text);
		ck_assert_str_eq(session.err, "");
	}
	ck_assert_int_eq(session_run("oledctl icon --at 0,0 --align right play"), 1);
	assert_contains(session.err, "nothing would show at 0,0");
}

START_TEST(a_notice_takes_the_largest_font_that_splits_no_word)
{
	session_start(MONO, "");
	assert_has("notify --for off Door", "text --font medium-bold --size 24 Door");
	assert_has("notify --for off Thermometers", "text --font medium-bold Thermometers");
	assert_has("notify --for off Misunderstandingless",
		   "text --font medium Misunderstandingless");
	assert_has("notify --for off 123456789012345678", "text 123456789012345678");
	assert_has("notify --for off --icon play Door", "text --font icons-large ▶");
	assert_has("notify --for off --size 16 Door", "text --size 16 Door");
}

START_TEST(a_clock_and_a_gauge_use_medium_where_it_fits)
{
	session_start(MONO, "");
	assert_has("clock --once --format 12:34%nMonday", "text --font medium Monday");
	assert_has("clock --once --size 20 --format 12:34%nMonday", "text Monday");
	assert_has("clock --once --box 2,2,99,12 --format 12:34", "text --font medium-bold 12:34");
	assert_has("gauge --label Fan 1450", "text --font medium Fan");
	assert_has("gauge --label Fan 1450", "text --font medium-bold 1450");
}

START_TEST(a_large_clock_uses_numerals)
{
	session_start(_i ? MONO : "ssd1322-256x64", "");
	assert_has("clock --once --box 2,2,120,40 --format 12:34%nMonday",
		   "text --font numerals --size 30 12:34");
	assert_has("clock --once --size 20 --format 12:34", "text --font digits 12:34");
	assert_has("clock --once --box 2,2,120,23 --format 12:34",
		   _i ? "text --font digits 12:34" : "text --font numerals --size 20 12:34");
}

START_TEST(a_clock_on_its_side_stacks_the_time)
{
	session_start("ssd1306-96x16", "rotate = 90");
	assert_has("clock --once --format 12:34%nMon", "text 12");
	assert_has("clock --once --format 12:34%nMon", "text 34");
	assert_has("clock --once --format 12:34%nMon", "text --font tiny Mon");
}

static const char *const low_models[] = { "ssd1306-96x16", "ssd1306-64x32", "p7232-001a",
					  "ssd1306-72x40" };

START_TEST(a_clock_shows_on_a_low_panel_on_its_side)
{
	session_start(low_models[_i], "rotate = 90");
	assert_shows("oledctl clock --once", NULL);
	assert_shows("oledctl clear && oledctl clock --once --format '%I:%M:%S %p%n%A'", NULL);
}

START_TEST(a_label_takes_a_part_of_the_bars_box)
{
	session_start(MONO, "");
	assert_same("bar --box 0,0,120,8 --label CPU 40",
		    "text CPU && oledctl bar --box 40,0,80,8 40");
	assert_same("bar --box 0,0,120,12 --label Battery 40",
		    "text --font medium Battery && oledctl bar --box 60,0,60,12 40");
	assert_same("bar --box 0,0,120,20 --label CPU 40",
		    "text --font medium CPU && oledctl bar --box 0,13,120,7 40");
	assert_same("bar --box 0,0,12,60 --label L1 40",
		    "text --at 0,52 L1 && oledctl bar --box 0,0,12,51 40");
	assert_same("bar --box 0,0,120,8 --label '' 40", "bar --box 0,0,120,8 40");
}

START_TEST(a_label_shows_all_of_a_number_or_none)
{
	session_start(MONO, "");
	assert_has("bar --box 0,0,60,8 --label 'Fan 14500' 40", "text --font tiny 'Fan 14500'");
	assert_same("bar --box 0,0,48,6 --label 'Fan 14500' 40",
		    "text --font tiny Fan… && oledctl bar --box 32,0,16,6 40");
}

START_TEST(a_box_too_small_for_a_label_is_refused)
{
	static const char *const boxes[] = { "0,0,100,5", "0,0,12,8", "0,0,6,60", "0,0,8,9" };

	session_start(MONO, "");
	for (size_t i = 0; i < ARRAY_SIZE(boxes); i++) {
		ck_assert_int_eq(session_run("oledctl bar --box %s --label CPU 40", boxes[i]), 1);
		assert_contains(session.err, "a larger box, or no label");
	}
}

void add_tests(TCase *tests)
{
	tcase_add_test(tests, the_recorded_fonts_and_icons_keep_their_names_and_places);
	tcase_add_test(tests, an_icon_of_16_pixels_or_a_multiple_is_the_large_drawing);
	tcase_add_test(tests, an_icon_that_just_fits_erases_nothing_outside_its_box);
	tcase_add_test(tests, an_icon_is_aligned_on_a_point_as_text_is);
	tcase_add_test(tests, a_notice_takes_the_largest_font_that_splits_no_word);
	tcase_add_test(tests, a_clock_and_a_gauge_use_medium_where_it_fits);
	tcase_add_loop_test(tests, a_large_clock_uses_numerals, 0, 2);
	tcase_add_test(tests, a_clock_on_its_side_stacks_the_time);
	tcase_add_loop_test(tests, a_clock_shows_on_a_low_panel_on_its_side, 0,
			    ARRAY_SIZE(low_models));
	tcase_add_test(tests, a_label_takes_a_part_of_the_bars_box);
	tcase_add_test(tests, a_label_shows_all_of_a_number_or_none);
	tcase_add_test(tests, a_box_too_small_for_a_label_is_refused);
}

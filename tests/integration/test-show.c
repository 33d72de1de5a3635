/* oledctl show --once: a screen's picture is that of its commands with the boxes written out. */
#include <stdlib.h>

#include "tests/support/screens.h"

#define MODEL "ssd1306-128x64" /* whose safe area is 2,2,124,60 */
#define VALUES "printf '%%s\\n' n=42 zero=0 word=--help dash=- big=1234 'row=300;900;' up=../dot"

static const struct {
	const char *screen, *batch, *warning;
} pictures[] = {
	{ "text Load {n}\nbar {n}\ngraph 1 {n} 7\n",
	  "text --box 2,2,124,8 Load 42\nbar --box 2,12,124,24 42\ngraph --box 2,38,124,24 1 42 "
	  "7\n",
	  NULL },
	{ "row --gap 2\n  gauge --span 40 {n}\n  value --label Big {big}\n  column --span 25%\n"
	  "    rect\n    icon --size 16 wifi\n",
	  "gauge --box 2,2,40,60 42\nvalue --box 44,2,50,60 --label Big 1234\n"
	  "rect 96,2,30,42\nicon --box 96,46,30,16 --size 16 wifi\n",
	  NULL },
	{ "row --span 20\n  text {n}\n  text --align right {word}\ntext {dash}\ntext a {none}\n",
	  "text --box 2,2,12,20 --valign middle 42\n"
	  "text --box 18,2,108,20 --align right --valign middle -- --help\n"
	  "text --box 2,24,124,8 -- -\ntext --box 2,34,124,8 a –\n",
	  NULL },
	{ "row\n  if {zero}\n    rect\n  else if {panel.width} = 128\n    ellipse\n    rect "
	  "--fill\n"
	  "  else\n    rect\n",
	  "ellipse 2,2,60,60\nrect --fill 66,2,60,60\n", NULL },
	{ "text --at 0,0 Top\nrow\n  rect\n  column\n    line 0,0 100%,100%\n"
	  "    text --at 50%,10 x\n    bar --box 0,50%,100%,8 {n}\n",
	  "text --at 0,0 Top\nrect 2,2,60,60\nline 66,2 125,61\ntext --at 96,12 x\n"
	  "bar --box 66,32,60,8 42\n",
	  NULL },
	{ "turns\n  if {zero}\n    rect\n  text ''\n  ellipse\n  rect\n", "ellipse 2,2,124,60\n",
	  NULL },
	{ "value --unit W {big|si}\nbars {row}\n",
	  "value --box 2,2,124,29 --unit kW 1.2\nbars --box 2,33,124,29 --max 1000 300 900\n",
	  NULL },
	{ "icon --span 16 {n}\nrect\n",
	  "text --box 2,2,124,16 --align center --valign middle –\nrect 2,20,124,42\n",
	  "line 1: unknown icon '42'" },
	{ "text --font {n} Still here\nrect\n",
	  "text --box 2,2,124,8 Still here\nrect 2,12,124,50\n", "line 1: " },
	{ "image --span 8 --fit contain dot.pbm\nimage --span 8 ./{up}.pbm\n",
	  "image --box 2,2,124,8 --fit contain folder/dot.pbm\n"
	  "text --box 2,12,124,8 --align center --valign middle –\n",
	  "line 2: './../dot.pbm' leads out of its folder" },
	{ "row\n  text --span 20 --no-wrap Too long\n",
	  "text --box 2,2,20,60 --no-wrap --valign middle Too long\n", "is too small" },
	{ "row --span 16\n  text --span 20 one two six ten\n",
	  "text --box 2,2,20,16 one two six ten\n", "is too small" },
	{ "rect --span 60\nrect\n", "rect 2,2,124,60\n", "line 2: no room is left" },
	{ "rect\nif {n} > 40\n  notify --icon warning {n} is hot\n",
	  "notify --icon warning 42 is hot\n", NULL },
};

START_TEST(a_screen_equals_its_commands_with_boxes)
{
	session_start(MODEL, "");
	assert_runs("mkdir folder && echo 'P1 2 1 0 1' | tee dot.pbm >folder/dot.pbm");
	write_file("folder/my.screen", pictures[_i].screen);
	want_batch(pictures[_i].batch);
	assert_runs(VALUES " | oledctl show --once folder/my.screen");
	if (pictures[_i].warning) {
		assert_contains(session.err, pictures[_i].warning);
		ck_assert_str_eq(strchr(session.err, '\n'), "\n");
	} else {
		ck_assert_str_eq(session.err, "");
	}
	session_look();
	ck_assert(is_as_wanted());
}

START_TEST(a_missing_or_unusable_value_leaves_an_empty_meter)
{
	session_start(MODEL, "");
	assert_runs("for box in 2,2,124,13 2,17,124,13 2,32,124,13 2,47,124,13; do"
		    "  echo 5 | oledctl bar --box $box --stale 1s || exit; done");
	session_look();
	memcpy(wanted_pixels, session.pixels, sizeof(wanted_pixels));
	write_file("my.screen",
		   "bar {none}\nbar --max {none} {n}\nbar --max {zero} {n}\nbar {word}\n");
	assert_runs("oledctl clear && " VALUES " | oledctl show --once my.screen");
	ck_assert_ptr_null(strstr(session.err, "line 1"));
	ck_assert_ptr_null(strstr(session.err, "line 2"));
	assert_contains(session.err, "line 3: the scale runs from 0 to 0");
	assert_contains(session.err, "line 4: '--help'");
	session_look();
	ck_assert(is_as_wanted());
}

START_TEST(a_box_and_a_page_hold_the_screen)
{
	session_start(MODEL, "");
	write_file("my.screen", "rect --fill\npixel 0,0\n");
	assert_runs("oledctl show --once --box 20,10,30,40 --page mine my.screen </dev/null");
	session_look();
	ck_assert(box_equal(session_lit_bounds((struct box){ 0, 0, 128, 64 }),
			    (struct box){ 20, 10, 30, 40 }));
	assert_runs("oledctl page");
	ck_assert_str_eq(session.out, "mine\n");
}

START_TEST(nothing_crosses_the_edge_of_the_band)
{
	session_start("qg-2864kmbeg01", "");
	write_file("my.screen", "text Title\nrect --fill\n");
	assert_runs("oledctl show --once my.screen </dev/null");
	session_look();
	ck_assert_int_gt(session_count_lit((struct box){ 0, 0, 128, 15 }), 0);
	ck_assert_int_eq(session_count_lit((struct box){ 0, 15, 128, 1 }), 0);
	ck_assert_int_eq(session_count_lit((struct box){ 2, 18, 124, 44 }), 124 * 44);
}

START_TEST(without_a_file_each_name_gets_a_tile)
{
	session_start(MODEL, "");
	want_batch(
		"value --box 2,2,60,29 --label a 1\nvalue --box 66,2,60,29 --label '{b} -' open\n"
		"value --box 2,33,60,29 --label c 3\n");
	assert_runs("printf '%%s\\n' home/a=1 'home/{b} -=open' home/c=3 | oledctl show --once");
	session_look();
	ck_assert(is_as_wanted());
}

static const char *const ways_to_save[] = {
	"sed 's/$/\\r/'",
	"sed 's/  /\\t/g; 1s/^/\\xef\\xbb\\xbf/'",
	"sed 's/$/ \\r/' | iconv -t UTF-16",
	"tr '\\n' '\\r'",
};

START_TEST(a_file_is_the_same_however_it_was_saved)
{
	session_start(MODEL, "");
	write_file("clean", "row\n  column\n    text 21 °C\n  rect\n");
	want_batch("text --box 2,2,60,8 21 °C\nrect 66,2,60,60\n");
	assert_runs("cat clean | %s >my.screen && oledctl show --once my.screen </dev/null",
		    ways_to_save[_i]);
	session_look();
	ck_assert(is_as_wanted());
}

START_TEST(the_recorded_words_still_draw)
{
	session_start("ssd1322-256x64", "");
	assert_runs(
		"for file in \"$SOURCE_DIR\"/tests/recorded/*.screen; do"
		"  oledctl show --check \"$file\" &&"
		"  STATE_DIRECTORY=$PWD oledctl show --once \"$file\" </dev/null || exit; done");
	ck_assert_str_eq(session.err, "");
	session_look();
	for (int x = 0; x < 256; x += 64)
		ck_assert_int_gt(session_count_lit((struct box){ x, 11, 64, 28 }), 0);
}

START_TEST(a_line_that_cannot_be_drawn_fails_once)
{
	session_start(MODEL, "");
	write_file("my.screen", "rect\ntext --font nosuch {n}\n");
	ck_assert_int_eq(session_run(VALUES " | oledctl show --once my.screen"), 1);
	assert_contains(session.err, "my.screen: line 2: ");
	assert_contains(session.err, "nosuch");
}

START_TEST(check_values_and_print_need_no_daemon)
{
	session_prepare();
	write_file("my.screen", "source command a touch ran\ntext {a}\n");
	assert_runs("oledctl show --check my.screen && test ! -e ran");
	assert_runs("oledctl show --print my.screen | cmp - my.screen");
	assert_runs("printf 'a=1\\na=1\\nb {\"c\":\"x\\\\u001b\"}\\na=null\\n' | oledctl show "
		    "--values");
	ck_assert_str_eq(session.out, "a=1\nb.c=x\\x1b\na=\n");
	write_file("my.screen", "clock\nsource mqt a\n");
	ck_assert_int_eq(session_run("oledctl show --check my.screen"), 1);
	assert_contains(session.err, "my.screen: line 2: ");
	ck_assert_int_eq(session_run("oledctl show --check --once my.screen"), 2);
}

START_TEST(a_name_is_a_stock_screen)
{
	session_prepare();
	assert_runs("oledctl show --print player | cmp - \"$SOURCE_DIR/screens/player.screen\"");
	ck_assert_int_eq(session_run("oledctl show --check playr"), 1);
	assert_contains(session.err, "are: player");
}

void add_tests(TCase *tests)
{
	tcase_add_loop_test(tests, a_screen_equals_its_commands_with_boxes, 0,
			    ARRAY_SIZE(pictures));
	tcase_add_test(tests, a_missing_or_unusable_value_leaves_an_empty_meter);
	tcase_add_test(tests, a_box_and_a_page_hold_the_screen);
	tcase_add_test(tests, nothing_crosses_the_edge_of_the_band);
	tcase_add_test(tests, without_a_file_each_name_gets_a_tile);
	tcase_add_loop_test(tests, a_file_is_the_same_however_it_was_saved, 0,
			    ARRAY_SIZE(ways_to_save));
	add_test_unless(tests, the_recorded_words_still_draw, LACKS_JSON);
	tcase_add_test(tests, a_line_that_cannot_be_drawn_fails_once);
	add_test_unless(tests, check_values_and_print_need_no_daemon, LACKS_JSON);
	tcase_add_test(tests, a_name_is_a_stock_screen);
}

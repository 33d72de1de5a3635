/* On a panel of any size, a widget shows something, or else says why not. */
#include <stdio.h>

#include "tests/support/every-size.h"

START_TEST(the_models_here_have_every_size)
{
	session_prepare();
	assert_runs("oledd --list-models >all");
	for (size_t i = 0; i < ARRAY_SIZE(models); i++)
		assert_runs("awk '$1 == \"%s\" { print $2 }' all >>tested", models[i]);
	assert_runs("awk 'NR == FNR { tested[$1]; next } FNR > 1 && !($2 in tested)' tested all");
	ck_assert_str_eq(session.out, "");
}
END_TEST

static void assert_example_shows(const char *widget, const char *more, const char *excuse)
{
	char command[256];

	snprintf(command, sizeof(command),
		 "oledctl clear && line=$(oledctl %s --help | sed -n '/^Example/,$s/^.*\\(oledctl "
		 "%s [^<]*\\).*/\\1/p')"
		 " && test -n \"$line\" && eval \"$line %s\"",
		 widget, widget, more);
	assert_shows(command, excuse);
}

START_TEST(no_widget_is_blank)
{
	session_start(models[_i], "");
	assert_example_shows("bar", "", "choose a place within");
	assert_shows("oledctl clear && oledctl bar --label Volume 40", NULL);
	assert_example_shows("gauge", "", NULL);
	assert_example_shows("graph", "", NULL);
	assert_example_shows("icon", "", NULL);
	assert_example_shows("clock", "--once", NULL);
	assert_example_shows("console", "<oledd.conf", NULL);
#ifdef HAVE_QRENCODE
	assert_example_shows("qr", "", "this code needs");
#endif
	assert_shows("oledctl stats --once --root \"$SOURCE_DIR/tests/support/sysroot\"", NULL);
	assert_shows("oledctl bar --min -2000000 -- -1234567", NULL);
	assert_shows("oledctl graph -- -1234567 -1234567", NULL);
	assert_example_shows("notify", "", NULL);
}
END_TEST

static void assert_fails(const char *command, const char *message)
{
	ck_assert_int_eq(session_run("%s", command), 1);
	assert_contains(session.err, message);
}

START_TEST(what_cannot_show_is_refused)
{
	session_start("ssd1306-128x32", "");
	assert_fails("oledctl gauge --box 0,0,12,12 1450", "1450 does not fit in 12x12");
	assert_fails("oledctl clock --once --box 0,0,12,12", "shorter --format");
	assert_fails("oledctl clock --once --font /no/such.ttf", "such.ttf");
	assert_fails("oledctl bar --box 0,56,128,8 50", "within 128x32");
	assert_fails("oledctl icon --at 0,32 wifi", "within 128x32");
	assert_fails("oledctl clock --box 0,32,128,32", "within 128x32");
	assert_runs("oledctl gauge --box 0,0,64,64 50");
	assert_contains(session.err, "outside 128x32 is cut off");
	assert_runs("echo bar --box 0,56,128,8 50 | oledctl batch");
	assert_contains(session.err, "outside 128x32 is cut off");
}
END_TEST

void add_tests(TCase *tests)
{
	tcase_add_test(tests, the_models_here_have_every_size);
	tcase_add_loop_test(tests, no_widget_is_blank, 0, count_sizes());
	tcase_add_test(tests, what_cannot_show_is_refused);
}

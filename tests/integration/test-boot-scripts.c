/* The scripts behind the splash and the screens. scripts/ci/check-systemd tries their units. */
#include "tests/support/session.h"
#include "tests/support/suite.h"

#define SPLASH "PATH=$PWD:$PATH OLED_SPLASH=$PWD \"$SOURCE_DIR/systemd/splash\" "
#define CHECK_SCREEN "\"$SOURCE_DIR/systemd/check-screen\" "
#define RUN_SCREEN "\"$SOURCE_DIR/systemd/run-screen\" "

static const char *const models[] = { "ssd1322-256x64", "ssd1306-128x64", "ssd1306-128x32",
				      "p7232-001a" };

/* A systemd in @state with @job queued, where oledd runs. It saves the picture that it finds. */
static void fake_systemctl(const char *state, const char *job)
{
	assert_runs("cat >systemctl <<'END'\n"
		    "#!/bin/sh\n"
		    "case $* in\n"
		    "is-system-running*) echo %s ;;\n"
		    "list-jobs*) echo '7 %s start waiting' ;;\n"
		    "*sysinit.target) oledctl screenshot meanwhile.png; exit 3 ;;\n"
		    "esac\n"
		    "END\n"
		    "printf '#!/bin/sh\\necho nas.example.org\\n' >uname; chmod +x systemctl uname",
		    state, job);
}

/* @lines is a format for printf(1), and @font is options. */
static void assert_picture_says(const char *file, const char *font, const char *lines)
{
	assert_runs("printf '%s' | oledctl --layer expected text %s --align center "
		    "--valign middle - && oledctl layer expected --opaque --z 3000 && "
		    "oledctl screenshot expected.png && oledctl layer expected --remove",
		    lines, font);
	ck_assert_msg(session_run("cmp %s expected.png", file) == 0, "does not say %s", lines);
}

static const char *get_default_font(void)
{
	session_look();
	return session.width >= 128 ? "--font medium-bold" : "--font pixel";
}

static void assert_says(const char *lines)
{
	assert_runs("oledctl screenshot now.png");
	assert_picture_says("now.png", get_default_font(), lines);
}

static int count_lit(void)
{
	session_look();
	return session_count_lit((struct box){ 0, 0, session.width, session.height });
}

START_TEST(the_boot_picture_names_the_host_and_goes_away)
{
	session_start(models[_i], "");
	fake_systemctl("running", "");
	assert_runs(SPLASH "boot");
	assert_says("nas\\nStarting");
	assert_runs(SPLASH "end");
	ck_assert_int_eq(count_lit(), 0);
	assert_runs(SPLASH "end");
}
END_TEST

START_TEST(every_panel_gets_the_boot_picture)
{
	session_start(models[0], "[panel other]\nmodel = p7232-001a\nbus = virtual");
	assert_runs(SPLASH "boot");
	assert_runs("oledctl --panel other layers | grep -q splash");
	assert_runs(SPLASH "end");
	assert_runs("! oledctl --panel other layers | grep -q splash");
}
END_TEST

START_TEST(the_boot_picture_lies_below_other_layers)
{
	session_start(models[1], "");
	assert_runs("oledctl layer black --opaque");
	assert_runs(SPLASH "boot");
	ck_assert_int_eq(count_lit(), 0);
}
END_TEST

START_TEST(a_text_file_may_come_from_windows)
{
	session_start(models[1], "");
	assert_runs("printf '\\357\\273\\277-Caf\\303\\251\\r\\n$HOME\\r\\n' >boot.txt");
	assert_runs(SPLASH "boot");
	assert_runs("oledctl screenshot now.png");
	assert_picture_says("now.png", "--size 16", "\\055Café\\n$HOME");
}
END_TEST

START_TEST(a_logo_shows_and_a_broken_one_gives_way_to_text)
{
	session_start(models[1], "");
	fake_systemctl("running", "");
	assert_runs("printf 'P2 2 2 1 1 1 1 1\\n' >boot.pgm");
	assert_runs(SPLASH "boot");
	ck_assert_int_eq(count_lit(), 4);

	assert_runs("echo broken >boot.pgm; touch boot.svg");
	assert_runs(SPLASH "boot");
	assert_contains(session.err, "boot.pgm");
	assert_contains(session.err, "boot.svg is not used");
	assert_says("nas\\nStarting");
}
END_TEST

START_TEST(a_shutdown_covers_everything_and_ends_in_a_last_message)
{
	session_start(models[_i], "");
	fake_systemctl("stopping", "poweroff.target");
	assert_runs("oledctl notify --for 1h Door");
	assert_runs(SPLASH "stop");
	assert_picture_says("meanwhile.png", get_default_font(), "nas\\nShutting down");
	assert_says("nas\\nStopped");
}
END_TEST

START_TEST(a_reboot_says_so)
{
	session_start(models[1], "");
	fake_systemctl("stopping", "reboot.target");
	assert_runs(SPLASH "stop");
	assert_says("nas\\nRestarting");
}
END_TEST

START_TEST(stopping_only_the_unit_leaves_no_message)
{
	session_start(models[1], "");
	fake_systemctl("running", "");
	assert_runs(SPLASH "boot");
	assert_runs(SPLASH "stop");
	ck_assert_int_eq(count_lit(), 0);
}
END_TEST

static const struct {
	const char *making, *complaint;
} screens[] = {
	{ "printf '#! /bin/sh -e\\n' >screen; chmod 755 screen", NULL },
	{ "ln -s /bin/sh screen", NULL },
	{ "true", "does not exist" },
	{ "mkdir screen", "is not a file" },
	{ "printf '#!/bin/sh\\n' >screen", "chmod 755 screen" },
	{ "printf '#!/bin/sh\\r\\n' >screen; chmod 755 screen", "Windows line ends" },
	{ "printf '\\357\\273\\277#!/bin/sh\\n' >screen; chmod 755 screen", "very first bytes" },
	{ "echo oledctl stats >screen; chmod 755 screen", "does not name its interpreter" },
	{ "printf '#!/no/python\\n' >screen; chmod 755 screen", "needs '/no/python'" },
};

START_TEST(a_screen_that_cannot_run_is_explained)
{
	session_prepare();
	assert_runs("%s", screens[_i].making);
	ck_assert_int_eq(session_run(CHECK_SCREEN "screen"), screens[_i].complaint ? 1 : 0);
	if (screens[_i].complaint)
		assert_contains(session.err, screens[_i].complaint);
	else
		ck_assert_str_eq(session.err, "");
}
END_TEST

static const struct {
	const char *making, *name, *complaint;
} choices[] = {
	{ "echo clock >home.screen", "home", NULL },
	{ "true", "player", NULL },
	{ "true", "home", "home.screen" },
	{ "printf 'clock\\ntxet a\\n' >home.screen", "home", "home.screen: line 2" },
	{ "echo txet >player.screen", "player", "player.screen: line 1" },
	{ "ln -s gone player.screen", "player", "player.screen" },
	{ "echo clock | tee home >home.screen", "home", "chmod 755" },
};

START_TEST(only_a_screen_that_can_run_gets_its_link)
{
	session_prepare();
	assert_runs("ln -s old link; %s", choices[_i].making);
	session_run(RUN_SCREEN "\"$PWD/%s\" link", choices[_i].name);
	if (choices[_i].complaint) {
		assert_contains(session.err, choices[_i].complaint);
		assert_runs("! test -L link");
	} else {
		ck_assert_str_eq(session.err, "");
		assert_runs("test -x link");
	}
}
END_TEST

START_TEST(a_program_goes_before_a_screen_file)
{
	session_prepare();
	assert_runs("echo clock >home.screen; printf '#!/bin/sh\\necho ran' >home; chmod 755 home");
	assert_runs(RUN_SCREEN "\"$PWD/home\" link && ./link \"$PWD/home\"");
	ck_assert_str_eq(session.out, "ran\n");
	assert_contains(session.err, "home.screen is not used");
}
END_TEST

START_TEST(a_screen_file_is_a_page_with_a_history)
{
	session_start(models[1], "");
	assert_runs("mkdir state; printf 'source command n echo 5\\ngraph {n} --history 1m\\n"
		    "if {n}\\n  notify Here\\n' >home.screen");
	assert_runs("STATE_DIRECTORY=$PWD/state " RUN_SCREEN "\"$PWD/home\" </dev/null & "
		    "until oledctl layers | grep -q noti; do sleep 0.05; kill -0 $! || exit; done; "
		    "oledctl page; kill $!; wait $!; ls state");
	ck_assert_str_eq(session.out, "home\nhome.history\n");
}
END_TEST

void add_tests(TCase *tests)
{
	tcase_add_loop_test(tests, the_boot_picture_names_the_host_and_goes_away, 0,
			    ARRAY_SIZE(models));
	tcase_add_test(tests, every_panel_gets_the_boot_picture);
	tcase_add_test(tests, the_boot_picture_lies_below_other_layers);
	tcase_add_test(tests, a_text_file_may_come_from_windows);
	tcase_add_test(tests, a_logo_shows_and_a_broken_one_gives_way_to_text);
	tcase_add_loop_test(tests, a_shutdown_covers_everything_and_ends_in_a_last_message, 0,
			    ARRAY_SIZE(models));
	tcase_add_test(tests, a_reboot_says_so);
	tcase_add_test(tests, stopping_only_the_unit_leaves_no_message);
	tcase_add_loop_test(tests, only_a_screen_that_can_run_gets_its_link, 0,
			    ARRAY_SIZE(choices));
	tcase_add_test(tests, a_program_goes_before_a_screen_file);
	tcase_add_test(tests, a_screen_file_is_a_page_with_a_history);
	tcase_add_loop_test(tests, a_screen_that_cannot_run_is_explained, 0, ARRAY_SIZE(screens));
}

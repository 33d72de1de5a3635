/* The keys that describe the glass and look after it, from the file to what oledctl says. */
#include <errno.h>
#include <oled.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>

#include "tests/support/session.h"
#include "tests/support/suite.h"

#define GET_STATE "oledctl status | head -n 1"

START_TEST(the_recorded_keys_load)
{
	session_prepare();
	assert_runs("for file in \"$SOURCE_DIR\"/tests/recorded/oledd-1.2-*.conf; do"
		    "  oledd --check-config --config \"$file\" || exit;"
		    "done");
}

static const struct {
	const char *model, *keys, *json;
} glasses[] = {
	{ "ssd1306-128x64", "band = 16",
	  "\"color\": 16777215, \"band_color\": 16767008, \"band_x\": 0, \"band_y\": 0, "
	  "\"band_width\": 128, \"band_height\": 16" },
	{ "ssd1306-128x64", "band = 16\nrotate = 180\ncolor = Blue",
	  "\"color\": 4245759, \"band_color\": 16767008, \"band_x\": 0, \"band_y\": 48, "
	  "\"band_width\": 128, \"band_height\": 16" },
	{ "ssd1306-128x64", "band = 8px\nrotate = 90\ncolor = 0x000010/000020",
	  "\"color\": 32, \"band_color\": 16, \"band_x\": 0, \"band_y\": 0, "
	  "\"band_width\": 8, \"band_height\": 128" },
	{ "qg-2864kmbeg01", "band = off\ncolor = \"#0000ff\"",
	  "\"color\": 255, \"band_color\": 255, \"band_x\": 0, \"band_y\": 0, "
	  "\"band_width\": 0, \"band_height\": 0" },
};

START_TEST(band_and_color_reach_clients)
{
	session_start(glasses[_i].model, glasses[_i].keys);
	assert_runs("oledctl status --json");
	assert_contains(session.out, glasses[_i].json);
}

START_TEST(a_configured_band_gives_the_layout_of_a_model_with_one)
{
	session_start("ssd1306-128x64", "band = 16\n"
					"[panel own]\nmodel = qg-2864kmbeg01\nbus = virtual\n"
					"[panel none]\nmodel = ssd1306-128x64\nbus = virtual");
	assert_runs("for panel in main own none; do"
		    "  oledctl --panel $panel bar --label Disk 40 &&"
		    "  oledctl --panel $panel screenshot $panel.png || exit;"
		    "done; cmp main.png own.png && ! cmp -s main.png none.png");
}

static const char *const mistakes[][2] = {
	{ "band=64", "use 63 at most" },
	{ "color=mauve", "'mauve' is not white, yellow, blue, green or six" },
	{ "color=yellow/blue", "two colors need a band" },
	{ "color=/", "give one color" },
	{ "max-power=700mW", "no power figures for ssd1306-128x64" },
	{ "max-power=60mA", "such as 700mW or 0.7W" },
	{ "max-power=700", "with its unit" },
	{ "max-power=nanW", "with its unit" },
	{ "model=dm-oled28-643 --set max-power=41mW", "use 42mW at least" },
	{ "wake-on=motion", "keys" },
};

START_TEST(a_mistake_names_its_remedy)
{
	session_prepare();
	ck_assert_int_ne(session_run("oledd --check-config --virtual ssd1306-128x64 --set %s",
				     mistakes[_i][0]),
			 0);
	assert_contains(session.err, mistakes[_i][1]);
}

START_TEST(with_wake_on_keys_changing_numbers_sleep)
{
	static const char *const wakers[] = { "press up", "wake", "notify --wake --for 1s Hi" };

	session_start("ssd1306-128x64", "wake-on = keys\nsleep-after = 1s");
	session_await_output("oledctl text $$ && " GET_STATE, "main: asleep\n");
	assert_runs("oledctl text New && oledctl brightness 90 && oledctl sync; " GET_STATE);
	ck_assert_str_eq(session.out, "main: asleep\n");
	assert_runs("oledctl %s", wakers[_i]);
	session_await_output(GET_STATE, "main: on\n");
}

START_TEST(without_wear_no_folder_is_made_and_commands_say_why)
{
	static const char *const commands[] = { "wear", "wear --json", "wear -", "heal" };

	session_prepare();
	assert_runs("printf '[daemon]\\nwear = off\\nstate-dir = state\\n[panel main]\\n"
		    "model = ssd1306-128x64\\nbus = virtual\\n' >oledd.conf");
	session_restart();
	assert_runs("oledctl text Hello && oledctl sync");
	for (size_t i = 0; i < ARRAY_SIZE(commands); i++) {
		ck_assert_int_eq(session_run("oledctl %s", commands[i]), 1);
		assert_contains(session.err, "oledd.conf says 'wear = off'");
		ck_assert_str_eq(session.out, "");
	}

	struct oled *oled = oled_new();
	struct oled_image *map;

	ck_assert_int_eq(oled_connect(oled, NULL, NULL), 0);
	ck_assert_int_eq(oled_get_wear_map(oled, &map), -ENODATA);
	oled_free(oled);
	ck_assert_int_eq(session_stop(SIGTERM), 0);
	assert_runs("find . -name state -o -name '*.wear'");
	ck_assert_str_eq(session.out, "");
}

#define GET_LIMIT "oledctl status --json | grep -o '\"max_power_mw.*limited_brightness\": [0-9]*'"

START_TEST(status_shows_the_power_limit_and_a_reload_moves_it)
{
	session_start("dm-oled28-643", "");
	assert_runs("oledctl brightness 100%% && oledctl invert on && oledctl sync");
	session_await_output(GET_LIMIT, "\"max_power_mw\": 720, \"power_limited\": true, "
					"\"limited_brightness\": 174\n");
	assert_runs("oledctl status --json");
	assert_contains(session.out, "\"power_mw_estimate\": 720,");
	assert_runs("oledctl status");
	assert_contains(session.out, "lowers the brightness to 174, to stay within 720 mW\n");

	assert_runs("echo 'max-power = 0.3 W' >>oledd.conf");
	kill(session.daemon, SIGHUP);
	session_await_output(GET_LIMIT, "\"max_power_mw\": 300, \"power_limited\": true, "
					"\"limited_brightness\": 67\n");

	assert_runs("sed -i 's/0.3 W/off/' oledd.conf");
	kill(session.daemon, SIGHUP);
	session_await_output(GET_LIMIT, "\"max_power_mw\": 0, \"power_limited\": false, "
					"\"limited_brightness\": 0\n");
}

START_TEST(healing_keeps_to_the_power_limit)
{
	session_start("dm-oled28-643", "brightness = 100%");
	assert_runs("oledctl text . && oledctl sync");
	session_await_output("oledctl heal 2>/dev/null && oledctl sync && " GET_LIMIT,
			     "\"max_power_mw\": 720, \"power_limited\": true, "
			     "\"limited_brightness\": 174\n");
}

static const struct {
	const char *name;
	int across, down; /* 1 if the pattern alternates that way */
} inspections[] = { { "checkerboard", 1, 1 }, { "rows", 0, 1 }, { "columns", 1, 0 } };

static bool alternates(int across, int down)
{
	bool starts_lit = session_pixel(0, 0) == 255;

	for (int y = 0; y < session.height; y++) {
		for (int x = 0; x < session.width; x++) {
			bool is_as_first = (x * across + y * down) % 2 == 0;

			if (session_pixel(x, y) != (is_as_first == starts_lit ? 255 : 0))
				return false;
		}
	}
	return true;
}

START_TEST(an_inspection_pattern_fills_the_glass)
{
	char command[64];

	session_start(_i % 2 ? "p7232-001a" : "oel9m0065", "");
	snprintf(command, sizeof(command), "exec oledctl test %s --for off >said",
		 inspections[_i / 2].name);

	pid_t test = session_spawn(command);

	assert_soon(alternates(inspections[_i / 2].across, inspections[_i / 2].down));
	kill(test, SIGTERM);
	session_wait(test);
}

START_TEST(the_stats_service_takes_turns_with_another_page)
{
	session_start("ssd1306-128x64", "page-time = 200ms");

	pid_t stats = session_spawn("exec $(sed -n 's|^ExecStart=@bindir@/||p' "
				    "\"$SOURCE_DIR/systemd/oledd-stats.service.in\")");
	pid_t clock = session_spawn("exec oledctl clock --page clock");

	session_await_output("oledctl status | grep '^  page'", "  page        clock\n");
	session_await_output("oledctl status | grep '^  page'", "  page        stats\n");
	kill(stats, SIGTERM);
	kill(clock, SIGTERM);
}

void add_tests(TCase *tests)
{
	tcase_add_test(tests, the_recorded_keys_load);
	tcase_add_test(tests, status_shows_the_power_limit_and_a_reload_moves_it);
	tcase_add_test(tests, healing_keeps_to_the_power_limit);
	tcase_add_loop_test(tests, an_inspection_pattern_fills_the_glass, 0, 6);
	tcase_add_test(tests, the_stats_service_takes_turns_with_another_page);
	tcase_add_loop_test(tests, band_and_color_reach_clients, 0, ARRAY_SIZE(glasses));
	tcase_add_test(tests, a_configured_band_gives_the_layout_of_a_model_with_one);
	tcase_add_loop_test(tests, a_mistake_names_its_remedy, 0, ARRAY_SIZE(mistakes));
	tcase_add_loop_test(tests, with_wake_on_keys_changing_numbers_sleep, 0, 3);
	tcase_add_test(tests, without_wear_no_folder_is_made_and_commands_say_why);
}

/* A restart of the daemon changes nothing on the glass, whichever program is back first. */
#include <oled.h>
#include <signal.h>
#include <stdio.h>
#include <unistd.h>

#include "tests/support/session.h"
#include "tests/support/suite.h"

#define MODEL "ssd1306-128x64"
#define assert_ok(call) ck_assert_msg((call) >= 0, "%s", oled_error(oled))

static void await_layers(int count)
{
	char wanted[16];

	snprintf(wanted, sizeof(wanted), "%d\n", count);
	session_await_output("oledctl layers --json | grep -o '\"name\"' | wc -l", wanted);
}

/* With @late held back until the layers of the others, @early_count with main, are there. */
static void restart_with_latecomer(pid_t late, int early_count)
{
	kill(late, SIGSTOP);
	session_stop(SIGTERM);
	session_restart();
	await_layers(early_count);
	kill(late, SIGCONT);
	await_layers(early_count + 1);
}

START_TEST(kept_layers_stay_above_and_below_a_running_command)
{
	session_start(MODEL, "");
	assert_runs("oledctl rect --layer below --fill");

	pid_t clock = session_spawn("exec oledctl clock --format noon");

	await_layers(3);
	assert_runs("oledctl rect --layer above --fill --box 0,0,64,64 &&"
		    "oledctl layers >before && oledctl screenshot before.png");
	restart_with_latecomer(clock, 3);
	assert_runs("oledctl layers | diff before - >&2 &&"
		    "oledctl screenshot after.png && cmp before.png after.png");
	kill(clock, SIGTERM);
	ck_assert_int_eq(session_wait(clock), 0);
}

START_TEST(keys_go_to_the_menu_that_shows)
{
	pid_t menus[2];

	session_start(MODEL, "");
	menus[0] = session_spawn("exec oledctl menu Hidden >>chosen");
	await_layers(2);
	menus[1] = session_spawn("exec oledctl menu 'On top' >>chosen");
	await_layers(3);
	assert_runs("oledctl screenshot before.png");
	restart_with_latecomer(menus[_i], 2);
	assert_runs("oledctl screenshot after.png && cmp before.png after.png");
	assert_runs("oledctl press select");
	session_await_output("cat chosen", "On top\n");
	assert_runs("oledctl press select");
	session_await_output("cat chosen", "On top\nHidden\n");
}

START_TEST(a_key_reader_that_is_back_last_does_not_take_a_menus_keys)
{
	struct oled *oled = oled_new();

	session_start(MODEL, "");
	assert_ok(oled_connect(oled, NULL, NULL));
	assert_ok(oled_subscribe(oled, OLED_EVENT_KEY));
	session_spawn("exec oledctl menu --box 0,0,64,64 Item >chosen");
	await_layers(2);
	session_stop(SIGTERM);
	session_restart();
	await_layers(2);
	assert_ok(oled_reconnect(oled, 0));
	assert_ok(oled_subscribe(oled, OLED_EVENT_KEY));
	assert_runs("oledctl press select");
	session_await_output("cat chosen", "Item\n");
	oled_free(oled);
}

START_TEST(a_layer_that_expires_during_its_own_sync_is_restored)
{
	struct oled *oled = oled_new();
	struct oled_box box;

	session_start(MODEL, "");
	session_stop(SIGTERM);
	session.daemon = session_spawn("exec oledd --config oledd.conf 2>>log");
	for (int tries = 0; oled_connect(oled, NULL, NULL) < 0; tries++)
		ck_assert(session_pause(tries));
	oled_set_layer_restoring(oled, 1);
	assert_ok(oled_select_layer(oled, "w"));
	assert_ok(oled_layer_set_box(oled, &(struct oled_box){ 8, 8, 16, 16 }));
	assert_ok(oled_layer_set_expiry(oled, 1));
	assert_ok(oled_sync(oled));
	await_layers(1);
	assert_ok(oled_layer_get_box(oled, &box));
	ck_assert(box.x == 8 && box.width == 16);
	oled_free(oled);
}

void add_tests(TCase *tests)
{
	tcase_add_test(tests, kept_layers_stay_above_and_below_a_running_command);
	tcase_add_loop_test(tests, keys_go_to_the_menu_that_shows, 0, 2);
	tcase_add_test(tests, a_key_reader_that_is_back_last_does_not_take_a_menus_keys);
	tcase_add_test(tests, a_layer_that_expires_during_its_own_sync_is_restored);
}

/* Which page a display shows as keys are pressed, time passes and the daemon restarts. */
#include <stdio.h>

#include "daemon/display/control.h"
#include "daemon/display/keys.h"
#include "daemon/scene/pages.h"
#include "tests/support/session.h"
#include "tests/support/stage-display.h"

static struct display *display;
static struct draft *program;

#define assert_page(name) ck_assert_str_eq(display_get_scene(display)->page, (name))

static void open_display(void)
{
	display = stage_start_display();
	program = draft_new(display_get_scene(display), accounts_get(&stage.accounts, 0));
}

/* As the server does. */
static void close_display(void)
{
	display_end_updates(display);
	draft_free(program);
	display_update(display);
	display_free(display);
}

static void add_page(const char *name)
{
	struct layer_settings values = { 0 };

	snprintf(values.page, sizeof(values.page), "%s", name);
	draft_select(program, name);
	assert_ok(draft_set(program, DRAFT_PAGE, &values, &stage.error));
	assert_ok(stage_commit(program));
	display_update(display);
}

static void start(void)
{
	session_prepare();
	stage_open();
	open_display();
	add_page("a");
	add_page("b");
}

static void finish(void)
{
	close_display();
	stage_close();
}

static void let_pass(int milliseconds)
{
	clock_sleep(MILLISECONDS(milliseconds));
	if (display_get_due(display) <= clock_now())
		display_update(display);
}

/* Page "a" is the first to return. */
static void restart(void)
{
	close_display();
	open_display();
	add_page("a");
}

START_TEST(a_key_that_turns_no_page_gives_the_page_a_whole_turn)
{
	struct key_listener listener = { .draft = program };
	bool has_listener = _i;

	draft_select(program, "a");
	if (has_listener)
		display_add_listener(display, &listener, ORDER_NONE);
	let_pass(STAGE_PAGE_MS - 1);
	display_press_key(display, has_listener ? PANEL_KEY_DOWN : PANEL_KEY_BACK, PRESS_SHORT);
	let_pass(STAGE_PAGE_MS - 1);
	assert_page("a");
	let_pass(1);
	assert_page("b");
	display_remove_listener(display, &listener);
	buffer_release(&listener.presses);
}
END_TEST

START_TEST(the_page_on_show_waits_for_its_program_after_a_restart)
{
	let_pass(STAGE_PAGE_MS);
	restart();
	let_pass(1000);
	add_page("b");
	let_pass(PAGE_RETURN_MS);
	assert_page("b");
}
END_TEST

START_TEST(a_hold_goes_on_after_a_restart)
{
	bool is_for_ever = _i;

	assert_ok(display_turn_page(display, "b", 0, is_for_ever ? HOLD_FOR_EVER : 60000,
				    &stage.error));
	let_pass(20000);
	restart();
	add_page("b");
	let_pass(35000);
	assert_page("b");
	let_pass(7000);
	assert_page(is_for_ever ? "b" : "a");
}
END_TEST

START_TEST(a_page_that_does_not_return_is_left)
{
	bool is_turned = _i;

	assert_ok(display_turn_page(display, "b", 0, HOLD_FOR_EVER, &stage.error));
	restart();
	assert_page("b");
	if (is_turned)
		assert_ok(display_turn_page(display, "", 1, 0, &stage.error));
	else
		let_pass(PAGE_RETURN_MS);
	assert_page("a");
}
END_TEST

void add_tests(TCase *tests)
{
	tcase_add_checked_fixture(tests, start, finish);
	tcase_add_loop_test(tests, a_key_that_turns_no_page_gives_the_page_a_whole_turn, 0, 2);
	tcase_add_test(tests, the_page_on_show_waits_for_its_program_after_a_restart);
	tcase_add_loop_test(tests, a_hold_goes_on_after_a_restart, 0, 2);
	tcase_add_loop_test(tests, a_page_that_does_not_return_is_left, 0, 2);
}

/* From edges and events to presses, and opening lines and devices as they come and go. */
#include <linux/input-event-codes.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "daemon/base/clock.h"
#include "daemon/input/button.h"
#include "daemon/input/presses.h"
#include "tests/support/board-input.h"
#include "tests/support/config-file.h"
#include "tests/support/session.h"

#define BUTTONS I2C_PANEL "key-up = GPIO5\nkey-select = GPIO6\n"
#define KNOB BUTTONS "input = /dev/null\n"

enum {
	UP = 5,
	SELECT = 6,
};

static struct slots slots;

static void configure(const char *text)
{
	struct config *config = malloc(sizeof(*config));

	config_text_accept(text);
	*config = loaded.config;
	slots_configure(&slots, config);
	slots_open(&slots);
}

static void start(const char *text)
{
	clock_drive(0);
	board_start(BUS_I2C);
	configure(text);
}

static void pass(int milliseconds)
{
	clock_sleep(MILLISECONDS(milliseconds));
}

/* The contact of a button to ground, which then stays so for a while. */
static void set_contact(unsigned int offset, bool is_closed, int milliseconds)
{
	board_make_edge(offset, !is_closed, clock_now());
	pass(milliseconds);
}

static void tap(unsigned int offset)
{
	set_contact(offset, true, 50);
	set_contact(offset, false, 50);
}

static void send_event(unsigned int type, unsigned int code, int value, int milliseconds)
{
	board_send_event(type, code, value, clock_now());
	pass(milliseconds);
}

/* Since the last call, such as "up select+", where + is a hold and * a repeat. */
static void assert_presses(const char *expected)
{
	static const char *const names[] = { "up", "down", "left", "right", "select", "back" };
	static const char *const marks[] = {
		[PRESS_SHORT] = "", [PRESS_HOLD] = "+", [PRESS_REPEAT] = "*", [PRESS_KNOB] = ""
	};
	struct buffer presses = { 0 };
	char text[512] = "";

	if (!presses_collect(&slots, &presses))
		slots_open(&slots);
	for (size_t at = 0; at < buffer_size(&presses); at += sizeof(struct input_press)) {
		const struct input_press *press = (const void *)(presses.data + at);

		snprintf(text + strlen(text), sizeof(text) - strlen(text), "%s%s%s", at ? " " : "",
			 names[press->key], marks[press->kind]);
	}
	buffer_release(&presses);
	ck_assert_str_eq(text, expected);
}

static void assert_status(const char *states, const char *problem)
{
	struct input_status status;

	slots_describe(&slots, &slots.config->panels[0], &status);
	ck_assert_str_eq(status.states, states);
	assert_contains(status.problem, problem);
	ck_assert_int_eq(!*status.problem, !*problem);
}

START_TEST(a_short_press_counts_on_release)
{
	board_inputs.debounces = _i;
	start(BUTTONS);
	assert_status("key-up ready, key-select ready", "");
	ck_assert_int_eq(board_inputs.settings[UP].bias, GPIO_BIAS_PULL_UP);
	ck_assert_int_eq(board_inputs.settings[UP].debounce_us, _i ? BUTTON_DEBOUNCE_US : 0);
	ck_assert_int_eq(presses_get_due(&slots), CLOCK_NEVER);

	set_contact(UP, true, 790);
	assert_presses("");
	/* What the kernel has debounced does not wait a second time. */
	set_contact(UP, false, _i ? 0 : 10);
	assert_presses("up");
	ck_assert_int_eq(presses_get_due(&slots), CLOCK_NEVER);
}
END_TEST

START_TEST(a_long_press_is_one_hold)
{
	start(BUTTONS);
	set_contact(SELECT, true, 799);
	assert_presses("");
	ck_assert_int_eq(presses_get_due(&slots), clock_now() + MILLISECONDS(1));
	pass(1);
	assert_presses("select+");
	ck_assert_int_eq(presses_get_due(&slots), CLOCK_NEVER);
	pass(5000);
	set_contact(SELECT, false, 50);
	tap(SELECT);
	assert_presses("select");
}
END_TEST

/* Lets time pass as the input thread does, and returns how many presses came. */
static int count_presses(int milliseconds, enum press_kind last_kind)
{
	struct buffer presses = { 0 };
	struct input_press press = { .kind = last_kind };
	int count = 0;

	pass(milliseconds);
	presses_collect(&slots, &presses);
	while (buffer_take(&presses, &press, sizeof(press)))
		count++;
	buffer_release(&presses);
	ck_assert_int_eq(press.kind, last_kind);
	return count;
}

START_TEST(a_held_arrow_repeats_ever_faster_until_it_is_up)
{
	start(BUTTONS);
	set_contact(UP, true, 949);
	assert_presses("up+");
	pass(1);
	assert_presses("up*");

	int early = count_presses(1000, PRESS_REPEAT), late = count_presses(3050, PRESS_REPEAT);

	ck_assert_int_le(early, 12);
	ck_assert_int_ge(2 + early + late, 180); /* within five seconds */
	set_contact(UP, false, 1000);
	assert_presses("");
	ck_assert_int_eq(presses_get_due(&slots), CLOCK_NEVER);

	set_contact(UP, true, 1000);
	assert_presses("up+ up*");
}
END_TEST

START_TEST(a_stuck_key_stops_repeating)
{
	start(BUTTONS);
	set_contact(UP, true, 0);
	ck_assert_int_gt(count_presses(KEY_STUCK_US / 1000, PRESS_REPEAT), 0);
	ck_assert_int_eq(presses_get_due(&slots), CLOCK_NEVER);
}
END_TEST

START_TEST(bounces_and_glitches_are_no_presses)
{
	start(BUTTONS);
	set_contact(UP, true, 9);
	set_contact(UP, false, 100);
	assert_presses("");
	for (int i = 0; i < 21; i++)
		set_contact(UP, i % 2 == 0, 2);
	pass(100);
	set_contact(UP, false, 9);
	assert_presses("");
	set_contact(UP, true, 100);
	for (int i = 0; i < 7; i++)
		set_contact(UP, i % 2 == 1, 2);
	pass(10);
	assert_presses("up");
}
END_TEST

START_TEST(an_edge_that_a_full_queue_dropped_is_no_hold)
{
	start(BUTTONS);
	set_contact(UP, true, 100);
	assert_presses("");
	for (int i = 0; i < GPIO_MAX_EDGES; i++)
		set_contact(UP, i % 2 == 1, 1);
	board_inputs.is_low[UP] = false;
	assert_presses("");
	pass(2000);
	assert_presses("up");
}
END_TEST

START_TEST(a_kernel_that_stamps_edges_with_the_date_works)
{
	int64_t date = SECONDS(1700000000);

	start(BUTTONS);
	for (int i = 0; i < 2; i++) {
		board_make_edge(UP, i, date + MILLISECONDS(50) * i);
		assert_presses("");
		pass(50);
	}
	assert_presses("up");
}
END_TEST

START_TEST(an_active_high_button_is_pulled_down)
{
	board_inputs.is_low[UP] = true;
	start(I2C_PANEL "key-up = GPIO5 active-high\n");
	ck_assert_int_eq(board_inputs.settings[UP].bias, GPIO_BIAS_PULL_DOWN);
	assert_status("key-up ready", "");
	board_make_edge(UP, true, clock_now());
	pass(800);
	assert_presses("up+");
}
END_TEST

START_TEST(a_chip_without_resistors_works_with_a_warning)
{
	board_inputs.refuses_bias = true;
	start(BUTTONS);
	tap(UP);
	assert_presses("up");
	assert_status("key-up ready, key-select ready", "needs a pull-up resistor");
}
END_TEST

static void start_on_rockchip(void)
{
	clock_drive(0);
	board_start(BUS_I2C);
	board_set_compatible("radxa,zero-3w\0rockchip,rk3566");
	configure(BUTTONS);
}

START_TEST(a_rockchip_that_ignores_bias_asks_for_a_resistor)
{
	board_inputs.is_low[UP] = _i;
	start_on_rockchip();
	assert_status("key-up ready, key-select ready",
		      _i ? "GPIO5: the line reads as pressed and does not follow"
			 : "GPIO5: the line does not follow");
	/* A floating line moves too, so that proves nothing. */
	set_contact(UP, false, 50);
	tap(UP);
	assert_presses("up");
	assert_status("key-up ready, key-select ready", "needs a pull-up resistor");
}
END_TEST

START_TEST(a_rockchip_that_obeys_bias_gets_no_warning)
{
	board_inputs.obeys_pull_down = true;
	start_on_rockchip();
	ck_assert_int_eq(board_inputs.settings[UP].bias, GPIO_BIAS_PULL_UP);
	assert_status("key-up ready, key-select ready", "");
	tap(UP);
	assert_presses("up");
}
END_TEST

START_TEST(a_button_that_is_down_at_first_is_no_press)
{
	board_inputs.is_low[UP] = true;
	start(BUTTONS);
	pass(2000);
	assert_presses("");
	assert_status("key-up ready, key-select ready",
		      "key-up = GPIO5: the button reads as pressed");
	set_contact(UP, false, 50);
	assert_presses("");
	assert_status("key-up ready, key-select ready", "");
}
END_TEST

START_TEST(a_line_that_rises_before_its_interrupt_is_set_up_is_not_stuck)
{
	board_inputs.debounces = true;
	board_inputs.rises_late = true;
	start(BUTTONS);
	pass(2000);
	assert_status("key-up ready, key-select ready", "");
	tap(UP);
	assert_presses("up");
}
END_TEST

START_TEST(a_line_that_fails_leaves_the_others)
{
	clock_drive(0);
	board_start(BUS_I2C);
	board.chips[0].lines[UP] = (struct gpio_line_info){ "GPIO5", "some-driver", true };
	configure(BUTTONS "key-down = NOWHERE\n");
	assert_status("key-up busy, key-down missing, key-select ready", "held by \"some-driver\"");
	tap(SELECT);
	assert_presses("select");

	board.chips[0].lines[UP].used = false;
	configure(BUTTONS);
	assert_status("key-up ready, key-select ready", "");
}
END_TEST

START_TEST(a_button_never_takes_a_line_of_a_panel)
{
	start(I2C_PANEL "reset = GPIO25\nkey-up = gpiochip0:25\nkey-down = GPIO3\n");
	assert_status("key-up busy, key-down busy", "already reset of panel 'main'");
	ck_assert_int_eq(board_inputs.requests, 0);

	configure(I2C_PANEL "key-up = gpiochip0:25\n");
	ck_assert(board.chips[0].lines[25].used);
	configure(I2C_PANEL "reset = GPIO25\nkey-up = gpiochip0:25\n");
	ck_assert(!board.chips[0].lines[25].used);
}
END_TEST

START_TEST(a_reload_keeps_what_has_not_changed)
{
	start(BUTTONS);
	set_contact(UP, true, 50);
	assert_presses("");
	configure(I2C_PANEL "key-up = GPIO5\nkey-back = GPIO6\n");
	ck_assert_int_eq(board_inputs.requests, 3);
	set_contact(UP, false, 50);
	tap(SELECT);
	assert_presses("up back");

	configure(I2C_PANEL);
	ck_assert(!board.chips[0].lines[UP].used && !board.chips[0].lines[SELECT].used);
	ck_assert(!slots.watch.is_open);
}
END_TEST

START_TEST(a_chip_that_goes_while_a_key_is_down_gives_no_hold)
{
	start(BUTTONS);
	set_contact(UP, true, 50);
	board_remove_line(UP);
	board.chips[0].label = NULL;
	assert_presses("");
	pass(2000);
	assert_presses("");
	assert_status("key-up missing, key-select ready", "there is no /dev/gpiochip");
}
END_TEST

START_TEST(presses_keep_their_order_however_late_they_are_read)
{
	start(KNOB);
	tap(SELECT);
	send_event(EV_REL, REL_X, 3, 1);
	tap(UP);
	send_event(EV_KEY, KEY_ESC, 1, 900);
	send_event(EV_REL, REL_X, -1, 1);
	send_event(EV_KEY, KEY_ESC, 0, 1);
	tap(SELECT);
	pass(5000);
	assert_presses("select down down down up back+ up select");
}
END_TEST

START_TEST(a_remote_that_repeats_gives_one_press)
{
	start(KNOB);
	send_event(EV_KEY, KEY_OK, 1, 500);
	for (int i = 0; i < (_i ? 20 : 2); i++)
		send_event(EV_KEY, KEY_OK, 2, 125);
	send_event(EV_KEY, KEY_OK, 0, 0);
	assert_presses(_i ? "select+" : "select");
}
END_TEST

START_TEST(two_names_of_one_device_count_once)
{
	start(I2C_PANEL "input = /dev/null /dev/./null\n");
	assert_status("/dev/null ready, /dev/./null busy", "the same device as /dev/null");
}
END_TEST

static void await_state(struct inputs *inputs, const char *state)
{
	struct input_status status = { 0 };

	while (!strstr(status.states, state)) {
		usleep(1000);
		inputs_get_status(inputs, "main", &status);
	}
}

static void await_presses(struct inputs *inputs, enum panel_key key, int count)
{
	struct pollfd ready = { .fd = inputs_get_fd(inputs), .events = POLLIN };
	struct input_press press;

	for (int i = 0; i < count; i++) {
		ck_assert_int_eq(poll(&ready, 1, -1), 1);
		ck_assert(inputs_take_press(inputs, &press));
		ck_assert_str_eq(press.panel, "main");
		ck_assert_int_eq(press.key, key);
	}
	ck_assert_int_eq(poll(&ready, 1, 0), 0);
	ck_assert(!inputs_take_press(inputs, &press));
}

START_TEST(the_thread_follows_a_device_that_comes_and_goes)
{
	struct inputs *inputs = inputs_new();
	char text[512];

	board_start(BUS_I2C);
	config_text_accept(I2C_PANEL);
	snprintf(text, sizeof(text), BUTTONS "input = %s/input/by-path/knob\n", session.folder);
	config_text_accept(text);
	ck_assert_int_eq(inputs_configure(inputs, &loaded.config, &loaded.error), 0);
	for (int round = 0; round < 2; round++) {
		await_state(inputs, "knob missing");
		ck_assert(mkdir("input", 0700) == 0 && mkdir("input/by-path", 0700) == 0);
		ck_assert_int_eq(symlink("/dev/null", "input/by-path/knob"), 0);
		await_state(inputs, "knob ready");
		for (int i = 0; i < 500; i++)
			board_send_event(EV_REL, REL_X, 2, clock_now());
		await_presses(inputs, PANEL_KEY_DOWN, 1000);

		ck_assert(unlink("input/by-path/knob") == 0 && rmdir("input/by-path") == 0 &&
			  rmdir("input") == 0);
		board_unplug_device();
	}
	/* Only the thread's own timer can end this hold. */
	board_make_edge(UP, false, clock_now() - MILLISECONDS(750));
	await_presses(inputs, PANEL_KEY_UP, 1);

	inputs_free(inputs);
	ck_assert(!board.chips[0].lines[UP].used);
	ck_assert_int_eq(board_inputs.devices_opened, 2);
}
END_TEST

void add_tests(TCase *tests)
{
	tcase_add_loop_test(tests, a_short_press_counts_on_release, 0, 2);
	tcase_add_test(tests, a_long_press_is_one_hold);
	tcase_add_test(tests, a_held_arrow_repeats_ever_faster_until_it_is_up);
	tcase_add_test(tests, a_stuck_key_stops_repeating);
	tcase_add_test(tests, bounces_and_glitches_are_no_presses);
	tcase_add_test(tests, an_edge_that_a_full_queue_dropped_is_no_hold);
	tcase_add_test(tests, a_kernel_that_stamps_edges_with_the_date_works);
	tcase_add_test(tests, an_active_high_button_is_pulled_down);
	tcase_add_test(tests, a_chip_without_resistors_works_with_a_warning);
	tcase_add_loop_test(tests, a_rockchip_that_ignores_bias_asks_for_a_resistor, 0, 2);
	tcase_add_test(tests, a_rockchip_that_obeys_bias_gets_no_warning);
	tcase_add_test(tests, a_button_that_is_down_at_first_is_no_press);
	tcase_add_test(tests, a_line_that_rises_before_its_interrupt_is_set_up_is_not_stuck);
	tcase_add_test(tests, a_line_that_fails_leaves_the_others);
	tcase_add_test(tests, a_button_never_takes_a_line_of_a_panel);
	tcase_add_test(tests, a_reload_keeps_what_has_not_changed);
	tcase_add_test(tests, a_chip_that_goes_while_a_key_is_down_gives_no_hold);
	add_test_unless(tests, presses_keep_their_order_however_late_they_are_read, LACKS_EVDEV);
	add_loop_test_unless(tests, a_remote_that_repeats_gives_one_press, 2, LACKS_EVDEV);
	add_test_unless(tests, two_names_of_one_device_count_once, LACKS_EVDEV);
	add_test_unless(tests, the_thread_follows_a_device_that_comes_and_goes, LACKS_EVDEV);
}

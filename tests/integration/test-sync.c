/* Which requests wait for the bus, and for what, on a bus that the test holds and releases. */
#include <oled.h>
#include <poll.h>
#include <signal.h>
#include <sys/socket.h>
#include <sys/time.h>
#include <unistd.h>

#include "tests/support/held-bus.h"
#include "tests/support/session.h"
#include "tests/support/suite.h"
#include "tests/support/wire.h"

static void start(void)
{
	held_bus_start();
	held_bus_hold();
}

static void draw_dot(int fd, int x)
{
	struct message dot = {
		.type = REQUEST_RECT, .box = { x, 0, 1, 1 }, .gray = 255, .stroke = 1, .filled = 1
	};

	wire_call(fd, dot, REPLY_OK);
}

static void commit_dot(int fd, int x)
{
	draw_dot(fd, x);
	wire_call(fd, (struct message){ .type = REQUEST_COMMIT }, REPLY_STATE);
}

static bool has_reply(int fd, int timeout_ms)
{
	return poll(&(struct pollfd){ .fd = fd, .events = POLLIN }, 1, timeout_ms) == 1;
}

/* The daemon has one loop: by the time it has served a newcomer, it has had its turn at @fd. */
static void assert_waits(int fd)
{
	int newcomer = wire_greet();

	wire_call(newcomer, (struct message){ .type = REQUEST_DISCARD }, REPLY_OK);
	close(newcomer);
	ck_assert_msg(!has_reply(fd, 0), "the reply came while the bus was held");
}

static void expect_shown(int fd)
{
	ck_assert_msg(has_reply(fd, SESSION_PATIENCE_MS), "the frame shows, but sync still waits");

	struct message reply = wire_read(fd);

	ck_assert_uint_eq(reply.type, REPLY_STATE);
	ck_assert_int_eq(reply.state, OLED_STATE_ON);
}

START_TEST(sync_waits_until_its_frame_has_crossed_the_bus)
{
	int fd = wire_greet();

	draw_dot(fd, 0);
	wire_send(fd, (struct message){ .type = REQUEST_SYNC });
	held_bus_await_transfer();
	assert_waits(fd);
	held_bus_release();
	expect_shown(fd);
}
END_TEST

START_TEST(sync_is_not_answered_by_an_earlier_frame)
{
	int fd = wire_greet();

	commit_dot(fd, 0);
	held_bus_await_transfer();
	draw_dot(fd, 1);
	wire_send(fd, (struct message){ .type = REQUEST_SYNC });
	assert_waits(fd);
	held_bus_await_transfer();
	assert_waits(fd);
	held_bus_release();
	expect_shown(fd);
}
END_TEST

/* Otherwise it would never return beside a client that draws faster than the bus. */
START_TEST(sync_does_not_wait_for_later_frames)
{
	int fd = wire_greet();

	draw_dot(fd, 0);
	wire_send(fd, (struct message){ .type = REQUEST_SYNC });
	held_bus_await_transfer();
	commit_dot(wire_greet(), 1);
	held_bus_await_transfer();
	expect_shown(fd);
}
END_TEST

static void begin_sync(int fd, int x)
{
	draw_dot(fd, x);
	wire_send(fd, (struct message){ .type = REQUEST_SYNC });
	held_bus_await_transfer();
}

static void expect_no_other_reply(int fd)
{
	wire_call(fd, (struct message){ .type = REQUEST_GET_BOX }, REPLY_BOX);
}

START_TEST(a_request_that_comes_during_a_sync_is_answered_after_it)
{
	int fd = wire_greet();

	begin_sync(fd, 0);
	wire_send(fd, (struct message){ .type = REQUEST_DISCARD });
	assert_waits(fd);
	held_bus_release();
	expect_shown(fd);
	ck_assert_uint_eq(wire_read(fd).type, REPLY_OK);
	expect_no_other_reply(fd);
}
END_TEST

START_TEST(two_syncs_for_one_frame_get_one_reply_each)
{
	int first = wire_greet(), second = wire_greet();

	begin_sync(first, 0);
	wire_send(second, (struct message){ .type = REQUEST_SYNC });
	assert_waits(second);
	held_bus_release();
	expect_shown(first);
	expect_shown(second);
	expect_no_other_reply(first);
	expect_no_other_reply(second);
}
END_TEST

START_TEST(a_client_that_has_finished_sending_still_gets_its_sync)
{
	int fd = wire_greet();

	begin_sync(fd, 0);
	shutdown(fd, SHUT_WR);
	assert_waits(fd);
	held_bus_release();
	expect_shown(fd);
	ck_assert_uint_eq(wire_read(fd).type, 0);
}
END_TEST

START_TEST(the_reply_to_a_client_that_left_goes_to_nobody_else)
{
	int leaver = wire_greet();

	begin_sync(leaver, 0);
	close(leaver);

	/* One of these gets the descriptor that the daemon had for it. */
	int heirs[] = { wire_greet(), wire_greet() };

	held_bus_release();
	assert_runs("oledctl sync");
	for (size_t i = 0; i < ARRAY_SIZE(heirs); i++)
		expect_no_other_reply(heirs[i]);
}
END_TEST

static void present_dot(int fd, int x)
{
	draw_dot(fd, x);
	wire_call(fd, (struct message){ .type = REQUEST_PRESENT }, REPLY_STATE);
}

static void expect_one_shown_event(int fd, int state)
{
	struct message event = wire_read(fd);

	ck_assert_uint_eq(event.type, EVENT_SHOWN);
	ck_assert_int_eq(event.state, state);
	expect_no_other_reply(fd);
	expect_no_other_reply(fd);
}

START_TEST(presents_hold_nothing_up_and_only_the_last_is_shown)
{
	int fd = wire_greet_as(2);

	present_dot(fd, 0);
	held_bus_await_transfer();
	present_dot(fd, 1);
	held_bus_await_transfer();
	assert_waits(fd);
	held_bus_release();
	expect_one_shown_event(fd, OLED_STATE_ON);
}
END_TEST

START_TEST(a_failed_present_leaves_the_earlier_one_awaited)
{
	int fd = wire_greet_as(2);

	present_dot(fd, 0);
	held_bus_await_transfer();
	wire_call(fd, (struct message){ .type = REQUEST_REMOVE }, REPLY_ERROR);
	wire_call(fd, (struct message){ .type = REQUEST_PRESENT }, REPLY_ERROR);
	assert_waits(fd);
	held_bus_release();
	expect_one_shown_event(fd, OLED_STATE_ON);
}
END_TEST

START_TEST(a_present_to_a_sleeping_panel_says_so)
{
	int fd = wire_greet_as(2);

	held_bus_release();
	wire_call(fd, (struct message){ .type = REQUEST_SLEEP }, REPLY_OK);
	present_dot(fd, 0);
	expect_one_shown_event(fd, OLED_STATE_ASLEEP);
}
END_TEST

START_TEST(a_layer_that_expires_during_a_sync_is_still_described)
{
	int fd = wire_greet_as(2);

	/* So that there is a transfer even if the layer has gone before the worker wakes. */
	draw_dot(fd, 1);
	wire_call(fd, (struct message){ .type = REQUEST_SELECT, .name = bytes_from_text("brief") },
		  REPLY_OK);
	wire_call(fd, (struct message){ .type = REQUEST_SET_EXPIRY, .milliseconds = 1 }, REPLY_OK);
	begin_sync(fd, 0);
	session_await_output("oledctl layers | grep -c brief; true", "0\n");
	held_bus_release();
	ck_assert_uint_eq(wire_read(fd).type, EVENT_SETUP);
	expect_shown(fd);
}
END_TEST

START_TEST(commits_do_not_wait_and_a_screenshot_waits_for_them_all)
{
	int artist = wire_greet(), viewer = wire_greet();

	commit_dot(artist, 0);
	held_bus_await_transfer();
	commit_dot(artist, 1);
	commit_dot(artist, 2);
	wire_send(viewer, (struct message){ .type = REQUEST_SCREENSHOT });
	assert_waits(viewer);
	held_bus_release();

	struct message image = wire_read(viewer);

	ck_assert_uint_eq(image.type, REPLY_IMAGE);
	ck_assert_mem_eq(image.pixels.data, "\xff\xff\xff\0", 4);
}
END_TEST

static const struct message settings[] = {
	{ .type = REQUEST_BRIGHTNESS, .brightness = 9 },
	{ .type = REQUEST_INVERT, .on = 1 },
	{ .type = REQUEST_SLEEP },
	{ .type = REQUEST_RESET },
};

START_TEST(a_setting_is_answered_once_the_panel_has_it)
{
	int fd = wire_greet();

	wire_send(fd, settings[_i]);
	held_bus_await_transfer();
	assert_waits(fd);
	held_bus_release();
	ck_assert_uint_eq(wire_read(fd).type, REPLY_OK);
}
END_TEST

enum {
	SIGNALS_WHILE_HELD = 5
};

static volatile sig_atomic_t signal_count;

static void release_after_some_signals(UNUSED int signal)
{
	if (++signal_count == SIGNALS_WHILE_HELD)
		held_bus_release();
}

START_TEST(oled_sync_goes_on_waiting_after_a_signal)
{
	struct sigaction without_restart = { .sa_handler = release_after_some_signals };
	struct itimerval often = { .it_interval.tv_usec = 20000, .it_value.tv_usec = 20000 };
	struct oled *oled = oled_new();

	ck_assert_int_eq(oled_connect(oled, NULL, NULL), 0);
	ck_assert_int_eq(oled_draw_pixel(oled, NULL, 0, 0), 0);
	sigaction(SIGALRM, &without_restart, NULL);
	setitimer(ITIMER_REAL, &often, NULL);

	int state = oled_sync(oled);

	setitimer(ITIMER_REAL, &(struct itimerval){ 0 }, NULL);
	ck_assert_msg(state == OLED_STATE_ON, "%s", oled_error(oled));
	ck_assert_int_ge(signal_count, SIGNALS_WHILE_HELD);
	oled_free(oled);
}
END_TEST

START_TEST(a_reload_serves_other_panels_while_one_powers_down)
{
	struct message hello = { .type = REQUEST_HELLO, .magic = PROTOCOL_MAGIC, .version = 1 };
	int old_client = wire_greet();
	char byte;

	assert_runs(
		"printf '[panel side]\\nmodel = ssd1306-128x32\\nbus = virtual\\n' >>oledd.conf");
	kill(session.daemon, SIGHUP);
	assert_soon(session_run("oledctl --panel side status") == 0);

	assert_runs("sed -i s/ssd1306-128x64/ssd1309-128x64/ oledd.conf");
	kill(session.daemon, SIGHUP);
	held_bus_await_transfer();
	ck_assert(has_reply(old_client, SESSION_PATIENCE_MS));
	ck_assert_int_eq(read(old_client, &byte, 1), 0);

	int new_client = wire_open();

	wire_send(new_client, hello);
	kill(session.daemon, SIGHUP); /* which must wait for the first */
	assert_runs("oledctl --panel side text still");
	ck_assert_msg(!has_reply(new_client, 0), "two panels have the bus at once");

	held_bus_release();
	ck_assert_uint_eq(wire_read(new_client).type, REPLY_WELCOME);
	assert_runs("oledctl status | grep ssd1309");
}
END_TEST

void add_tests(TCase *tests)
{
	tcase_add_checked_fixture(tests, start, held_bus_release);
	tcase_add_test(tests, sync_waits_until_its_frame_has_crossed_the_bus);
	tcase_add_test(tests, sync_is_not_answered_by_an_earlier_frame);
	tcase_add_test(tests, sync_does_not_wait_for_later_frames);
	tcase_add_test(tests, a_request_that_comes_during_a_sync_is_answered_after_it);
	tcase_add_test(tests, two_syncs_for_one_frame_get_one_reply_each);
	tcase_add_test(tests, a_client_that_has_finished_sending_still_gets_its_sync);
	tcase_add_test(tests, the_reply_to_a_client_that_left_goes_to_nobody_else);
	tcase_add_test(tests, presents_hold_nothing_up_and_only_the_last_is_shown);
	tcase_add_test(tests, a_failed_present_leaves_the_earlier_one_awaited);
	tcase_add_test(tests, a_present_to_a_sleeping_panel_says_so);
	tcase_add_test(tests, a_layer_that_expires_during_a_sync_is_still_described);
	tcase_add_test(tests, commits_do_not_wait_and_a_screenshot_waits_for_them_all);
	tcase_add_loop_test(tests, a_setting_is_answered_once_the_panel_has_it, 0,
			    ARRAY_SIZE(settings));
	tcase_add_test(tests, oled_sync_goes_on_waiting_after_a_signal);
	tcase_add_test(tests, a_reload_serves_other_panels_while_one_powers_down);
}

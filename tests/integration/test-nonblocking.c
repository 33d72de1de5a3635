/* liboled in a program's own event loop. A call that waited would hang here, and fail the test. */
#include <errno.h>
#include <math.h>
#include <oled.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <sys/epoll.h>
#include <sys/wait.h>
#include <unistd.h>

#include "tests/support/held-bus.h"
#include "tests/support/session.h"
#include "tests/support/suite.h"

#define MODEL "ssd1306-128x64"
#define assert_ok(call) ck_assert_msg((call) >= 0, "%s", oled_error(oled))

static struct oled *oled;
static int loop_fd; /* an edge-triggered epoll set, which forgives no lost wake-up */

static void open_handle(const char *panel)
{
	oled = oled_new();
	assert_ok(oled_set_nonblocking(oled, 1));
	ck_assert_int_eq(oled_connect(oled, NULL, panel), 0);
	loop_fd = epoll_create1(EPOLL_CLOEXEC);
	ck_assert_int_eq(epoll_ctl(loop_fd, EPOLL_CTL_ADD, oled_get_fd(oled),
				   &(struct epoll_event){ .events = EPOLLIN | EPOLLET }),
			 0);
}

static void finish(void)
{
	oled_free(oled);
}

/* Runs the loop until @wanted comes, and returns all events on the way. */
static int await(int wanted)
{
	struct epoll_event ready;
	int events = 0;

	while (!(events & wanted)) {
		ck_assert_msg(epoll_wait(loop_fd, &ready, 1, SESSION_PATIENCE_MS) == 1,
			      "no event 0x%x after 0x%x: %s", wanted, events, oled_error(oled));

		int more = oled_dispatch(oled);

		ck_assert_int_ge(more, 0);
		events |= more;
	}
	return events;
}

static void start(void)
{
	session_start(MODEL, "");
	open_handle(NULL);
	ck_assert_int_eq(await(OLED_EVENT_CONNECTED), OLED_EVENT_CONNECTED);
}

static void show_pixel(int x, int y)
{
	assert_ok(oled_draw_pixel(oled, NULL, x, y));
	assert_ok(oled_commit(oled));
	ck_assert_int_eq(await(OLED_EVENT_SHOWN), OLED_EVENT_SHOWN);
	session_look();
	ck_assert_int_eq(session_pixel(x, y), 255);
}

static bool is_readable(int timeout_ms)
{
	return poll(&(struct pollfd){ .fd = oled_get_fd(oled), .events = POLLIN }, 1, timeout_ms);
}

START_TEST(one_descriptor_serves_before_and_after_each_daemon)
{
	session_start(MODEL, "");
	session_stop(SIGTERM);
	open_handle(NULL);

	int fd = oled_get_fd(oled);

	assert_ok(oled_select_layer(oled, "mine"));
	assert_ok(oled_subscribe(oled, OLED_EVENT_KEY));
	ck_assert_int_eq(oled_draw_pixel(oled, NULL, 0, 0), -ENOTCONN);
	ck_assert_int_eq(oled_commit(oled), -ENOTCONN);
	assert_contains(oled_error(oled), "oledd is not running");

	for (int round = 0; round < 2; round++) {
		enum oled_key key;

		session_restart();
		ck_assert_int_eq(await(OLED_EVENT_CONNECTED), OLED_EVENT_CONNECTED);
		ck_assert_int_eq(oled_get_width(oled), 128);
		show_pixel(round, 3);
		assert_runs("oledctl layers | grep '^mine ' && oledctl press left");
		await(OLED_EVENT_KEY);
		ck_assert_int_eq(oled_read_key(oled, 0, &key, NULL), 1);
		ck_assert_int_eq(key, OLED_KEY_LEFT);

		session_stop(SIGKILL);
		ck_assert_int_eq(await(OLED_EVENT_DISCONNECTED), OLED_EVENT_DISCONNECTED);
		ck_assert_int_eq(oled_get_error_code(oled), -ECONNRESET);
		ck_assert_int_eq(oled_get_fd(oled), fd);
	}
}

START_TEST(at_rest_the_descriptor_is_not_readable)
{
	start();
	oled_set_timeout(oled, 5000);
	show_pixel(1, 1);
	ck_assert(!is_readable(250));
}

START_TEST(a_refusal_to_connect_is_told_once)
{
	session_start(MODEL, "");
	open_handle("other");
	ck_assert_int_eq(await(OLED_EVENT_ERROR), OLED_EVENT_ERROR);
	assert_contains(oled_error(oled), "no panel \"other\"");
	for (int i = 0; i < 6; i++) {
		ck_assert(is_readable(SESSION_PATIENCE_MS));
		ck_assert_int_eq(oled_dispatch(oled), 0);
	}
}

static void draw_each_widget(struct oled_style *style)
{
	static const char *const items[] = { "One", "Two" };
	static const double values[] = { 1, 3, 2 };

	assert_ok(oled_notify(oled, style, "The disk is 97% full", "warning", 1));
	assert_ok(oled_draw_bar(oled, style, NULL, 40));
	assert_ok(oled_draw_graph(oled, style, NULL, values, 3));
	assert_ok(oled_draw_icon(oled, style, NULL, "thunder"));
	assert_ok(oled_draw_menu(oled, style, NULL, items, 2, 1));
	assert_ok(oled_draw_gauge(oled, style, NULL, 42));
}

START_TEST(widgets_do_not_wait_for_a_frozen_daemon)
{
	struct oled_style *style = oled_style_new();

	session_start(MODEL, "");
	assert_runs("oledctl layer w --box 64,0,64,64");
	open_handle(NULL);
	await(OLED_EVENT_CONNECTED);
	session_freeze();
	assert_ok(oled_select_layer(oled, "w"));
	oled_style_set_label(style, "\xe6\xb8\xa9\xe5\xba\xa6");
	draw_each_widget(style);
	oled_style_set_label(style, "Rain");
	oled_style_set_unit(style, "mm");
	draw_each_widget(style);
	assert_ok(oled_commit(oled));
	session_thaw();
	ck_assert_int_eq(await(OLED_EVENT_SHOWN), OLED_EVENT_SHOWN);
	session_await_output("oledctl layers | grep -c ^notify", "0\n");
	assert_runs("oledctl screenshot unasked.png && oledctl clear --layer w");

	assert_ok(oled_set_nonblocking(oled, 0));
	assert_ok(oled_draw_gauge(oled, style, NULL, 42));
	assert_ok(oled_commit(oled));
	assert_runs("oledctl screenshot asked.png && cmp unasked.png asked.png");
	oled_style_free(style);
}

START_TEST(a_frozen_daemon_costs_frames_and_not_memory)
{
	static uint8_t gray[128 * 64];
	const struct oled_box all = { 0, 0, 128, 64 };
	int frames = 0;

	start();
	session_freeze();
	while (oled_draw_pixels(oled, NULL, &all, gray, NULL), oled_commit(oled) == 0)
		ck_assert_int_lt(++frames * sizeof(gray), 6 << 20);
	ck_assert_int_eq(oled_get_error_code(oled), -EAGAIN);
	ck_assert_int_eq(oled_commit(oled), -EAGAIN);

	/* The choice of a layer is not lost with its frame. */
	assert_ok(oled_select_layer(oled, "mine"));
	ck_assert_int_eq(oled_draw_pixel(oled, NULL, 9, 9), -EAGAIN);
	ck_assert_int_eq(oled_commit(oled), -EAGAIN);

	session_thaw();
	ck_assert_int_eq(await(OLED_EVENT_SHOWN), OLED_EVENT_SHOWN);
	show_pixel(2, 2);
	ck_assert_int_eq(session_count_lit((struct box){ 0, 0, 128, 64 }), 1);
	assert_runs("oledctl layers | grep '^mine '");
}

START_TEST(a_timeout_ends_the_connection_to_a_frozen_daemon)
{
	start();
	oled_set_timeout(oled, 50);
	session_freeze();
	assert_ok(oled_commit(oled));
	ck_assert_int_eq(await(OLED_EVENT_DISCONNECTED), OLED_EVENT_DISCONNECTED);
	ck_assert_int_eq(oled_get_error_code(oled), -ETIMEDOUT);
	oled_set_timeout(oled, 0);
	session_thaw();
	await(OLED_EVENT_CONNECTED);
	show_pixel(1, 1);
}

START_TEST(a_dropped_frame_is_an_event_and_spares_the_next)
{
	start();
	session_freeze();
	assert_ok(oled_draw_pixel(oled, NULL, 1, 1));
	assert_ok(oled_layer_set_z(oled, 1));
	assert_ok(oled_commit(oled));
	assert_ok(oled_draw_pixel(oled, NULL, 2, 2));
	session_thaw();
	ck_assert_int_eq(await(OLED_EVENT_ERROR), OLED_EVENT_ERROR);
	assert_contains(oled_error(oled), "main layer");
	show_pixel(3, 3);
	ck_assert(!session_pixel(1, 1) && session_pixel(2, 2));
}

START_TEST(a_layer_that_another_client_moves_costs_one_frame)
{
	struct oled_box box;

	start();
	assert_ok(oled_select_layer(oled, "w"));
	show_pixel(1, 1);
	assert_runs("oledctl layer w --box 0,0,20,10");
	assert_ok(oled_layer_get_box(oled, &box));
	oled_commit(oled);
	await(OLED_EVENT_ERROR);
	ck_assert_int_eq(oled_get_error_code(oled), -ESTALE);
	assert_ok(oled_layer_get_box(oled, &box));
	ck_assert_int_eq(box.width, 20);
	show_pixel(2, 2);
}

START_TEST(news_of_an_earlier_frame_does_not_undo_a_later_box)
{
	struct oled_box box;

	start();
	assert_ok(oled_select_layer(oled, "w"));
	for (int width = 10; width < 110; width++) {
		assert_ok(oled_layer_set_box(oled, &(struct oled_box){ 0, 0, width, 9 }));
		assert_ok(oled_commit(oled));
		assert_ok(oled_layer_get_box(oled, &box));
		ck_assert_int_eq(box.width, width);
		assert_ok(oled_layer_set_box(oled, NULL));
		assert_ok(oled_discard(oled));
	}
	assert_ok(oled_layer_get_box(oled, &box));
	show_pixel(2, 2);
}

START_TEST(shown_waits_for_the_bus_and_the_last_frame)
{
	held_bus_start();
	open_handle(NULL);
	await(OLED_EVENT_CONNECTED);
	held_bus_hold();
	for (int x = 0; x < 2; x++) {
		assert_ok(oled_draw_pixel(oled, NULL, x, 0));
		assert_ok(oled_commit(oled));
		held_bus_await_transfer();
		assert_ok(oled_check(oled));
		ck_assert_int_eq(oled_dispatch(oled), 0);
	}
	held_bus_release();
	ck_assert_int_eq(await(OLED_EVENT_SHOWN), OLED_EVENT_SHOWN);
	ck_assert_int_eq(oled_get_state(oled), OLED_STATE_ON);
}

START_TEST(an_event_that_a_waiting_call_has_read_wakes_the_loop)
{
	struct oled_image *image;

	start();
	assert_ok(oled_commit(oled));
	assert_ok(oled_screenshot(oled, &image));
	assert_ok(oled_sync(oled));
	oled_image_free(image);
	await(OLED_EVENT_SHOWN);
}

START_TEST(a_child_connects_by_itself_and_leaves_the_parent_alone)
{
	start();

	pid_t child = fork();

	if (child == 0) {
		while (!(oled_dispatch(oled) & OLED_EVENT_CONNECTED))
			is_readable(-1);
		oled_draw_pixel(oled, NULL, 7, 7);
		_exit(oled_sync(oled) != OLED_STATE_ON);
	}
	ck_assert_int_eq(session_wait(child), 0);
	show_pixel(1, 1);
	ck_assert_int_eq(session_pixel(7, 7), 255);
}

START_TEST(a_step_that_fails_first_in_a_child_fails_its_frame)
{
	start();
	assert_ok(oled_set_nonblocking(oled, 0));

	pid_t child = fork();

	if (child == 0) {
		oled_draw_bar(oled, NULL, NULL, NAN);
		oled_draw_pixel(oled, NULL, 7, 7);
		_exit(oled_sync(oled) >= 0);
	}
	ck_assert_int_eq(session_wait(child), 0);
	session_look();
	ck_assert_int_eq(session_pixel(7, 7), 0);
}

START_TEST(dispatch_does_not_wait_in_a_blocking_child)
{
	start();
	assert_ok(oled_set_nonblocking(oled, 0));
	session_freeze();

	pid_t child = fork();

	if (child == 0)
		_exit(oled_dispatch(oled) != 0 || oled_get_fd(oled) < 0);
	ck_assert_int_eq(session_wait(child), 0);
	session_thaw();
}

START_TEST(a_handle_that_turns_blocking_finishes_connecting)
{
	session_start(MODEL, "");
	open_handle(NULL);
	assert_ok(oled_set_nonblocking(oled, 0));
	assert_ok(oled_draw_pixel(oled, NULL, 1, 1));
	ck_assert_int_eq(oled_sync(oled), OLED_STATE_ON);
}

/* More than a socket holds. */
static int draw_megapixel(void)
{
	static uint8_t gray[1000 * 1000];

	return oled_draw_pixels(oled, NULL, &(struct oled_box){ 0, 0, 1000, 1000 }, gray, NULL);
}

START_TEST(a_handle_that_turns_blocking_delivers_its_commits)
{
	start();
	session_freeze();
	assert_ok(draw_megapixel());
	assert_ok(oled_draw_pixel(oled, NULL, 1, 1));
	assert_ok(oled_commit(oled));
	assert_ok(oled_layer_set_z(oled, 1));
	assert_ok(oled_commit(oled));
	session_thaw();
	ck_assert_int_lt(oled_set_nonblocking(oled, 0), 0);
	assert_contains(oled_error(oled), "main layer");
	session_look();
	ck_assert_int_eq(session_pixel(1, 1), 255);
}

START_TEST(a_frame_that_fills_the_queue_alone_is_followed_by_shown)
{
	start();
	session_freeze();
	while (draw_megapixel() == 0)
		continue;
	ck_assert_int_eq(oled_commit(oled), -EAGAIN);
	session_thaw();
	ck_assert_int_eq(await(OLED_EVENT_SHOWN), OLED_EVENT_SHOWN);
}

START_TEST(an_objection_that_comes_before_the_commit_is_an_event_too)
{
	start();
	assert_ok(oled_layer_set_z(oled, 1));
	ck_assert_int_lt(oled_check(oled), 0);
	assert_ok(oled_commit(oled));
	await(OLED_EVENT_ERROR);
	assert_contains(oled_error(oled), "main layer");
}

START_TEST(a_blocking_call_that_fails_leaves_the_descriptor_to_epoll)
{
	struct epoll_event ready = { .events = EPOLLIN };

	session_start(MODEL, "");
	oled = oled_new();
	assert_ok(oled_connect(oled, NULL, NULL));
	loop_fd = epoll_create1(EPOLL_CLOEXEC);

	int fd = oled_get_fd(oled);

	ck_assert_int_eq(epoll_ctl(loop_fd, EPOLL_CTL_ADD, fd, &ready), 0);
	oled_set_timeout(oled, 20);
	session_freeze();
	ck_assert_int_eq(oled_commit(oled), -ETIMEDOUT);
	session_thaw();
	ck_assert_int_eq(epoll_wait(loop_fd, &ready, 1, 0), 1);
	ck_assert_int_eq(oled_dispatch(oled), -ETIMEDOUT);
	ck_assert_int_eq(oled_get_fd(oled), -1);
	ck_assert_int_eq(epoll_ctl(loop_fd, EPOLL_CTL_DEL, fd, NULL), 0);
}

void add_tests(TCase *tests)
{
	tcase_add_checked_fixture(tests, NULL, finish);
	tcase_add_test(tests, one_descriptor_serves_before_and_after_each_daemon);
	tcase_add_test(tests, at_rest_the_descriptor_is_not_readable);
	tcase_add_test(tests, a_refusal_to_connect_is_told_once);
	tcase_add_test(tests, widgets_do_not_wait_for_a_frozen_daemon);
	tcase_add_test(tests, a_frozen_daemon_costs_frames_and_not_memory);
	tcase_add_test(tests, a_timeout_ends_the_connection_to_a_frozen_daemon);
	tcase_add_test(tests, a_dropped_frame_is_an_event_and_spares_the_next);
	tcase_add_test(tests, a_layer_that_another_client_moves_costs_one_frame);
	tcase_add_test(tests, news_of_an_earlier_frame_does_not_undo_a_later_box);
	tcase_add_test(tests, shown_waits_for_the_bus_and_the_last_frame);
	tcase_add_test(tests, an_event_that_a_waiting_call_has_read_wakes_the_loop);
	tcase_add_test(tests, a_child_connects_by_itself_and_leaves_the_parent_alone);
	tcase_add_test(tests, a_step_that_fails_first_in_a_child_fails_its_frame);
	tcase_add_test(tests, dispatch_does_not_wait_in_a_blocking_child);
	tcase_add_test(tests, a_handle_that_turns_blocking_finishes_connecting);
	tcase_add_test(tests, a_handle_that_turns_blocking_delivers_its_commits);
	tcase_add_test(tests, a_frame_that_fills_the_queue_alone_is_followed_by_shown);
	tcase_add_test(tests, an_objection_that_comes_before_the_commit_is_an_event_too);
	tcase_add_test(tests, a_blocking_call_that_fails_leaves_the_descriptor_to_epoll);
}

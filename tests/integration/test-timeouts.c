/* Calls to a daemon that is frozen, or whose bus is slow. */
#include <errno.h>
#include <oled.h>
#include <signal.h>
#include <sys/socket.h>
#include <sys/time.h>
#include <sys/un.h>
#include <unistd.h>

#include "tests/support/held-bus.h"
#include "tests/support/session.h"
#include "tests/support/suite.h"

enum {
	SHORT_MS = 50
};

static struct oled *open_panel(int timeout_ms)
{
	struct oled *oled = oled_new();

	ck_assert_int_eq(oled_connect(oled, NULL, NULL), 0);
	ck_assert_int_eq(oled_set_timeout(oled, timeout_ms), 0);
	return oled;
}

static void do_nothing(UNUSED int signal)
{
}

/* More than a socket holds. */
static int send_much(struct oled *oled)
{
	static const uint8_t gray[1024 * 1024];

	return oled_draw_pixels(oled, NULL, &(struct oled_box){ 0, 0, 1024, 1024 }, gray, NULL);
}

static int reconnect(struct oled *oled)
{
	return oled_reconnect(oled, 0);
}

static int (*const calls[])(struct oled *) = { oled_commit, oled_sync, send_much, reconnect };

START_TEST(a_call_times_out_in_spite_of_signals)
{
	session_start("ssd1306-128x64", "");

	struct oled *oled = open_panel(SHORT_MS);

	session_freeze();
	sigaction(SIGALRM, &(struct sigaction){ .sa_handler = do_nothing }, NULL);
	setitimer(ITIMER_REAL, &(struct itimerval){ { 0, 5000 }, { 0, 5000 } }, NULL);
	ck_assert_int_eq(calls[_i](oled), -ETIMEDOUT);
	setitimer(ITIMER_REAL, &(struct itimerval){ 0 }, NULL);
	session_thaw();
	ck_assert_int_eq(oled_commit(oled), -ETIMEDOUT);
	assert_contains(oled_error(oled), "oledd does not answer");

	oled_set_timeout(oled, 0);
	ck_assert_int_eq(oled_reconnect(oled, 0), 0);
	ck_assert_int_eq(oled_sync(oled), OLED_STATE_ON);
	oled_free(oled);
}

START_TEST(connecting_to_a_full_backlog_times_out)
{
	struct sockaddr_un address = { .sun_family = AF_UNIX, .sun_path = "deaf" };
	int listening = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
	struct oled *oled = oled_new();

	session_prepare();
	ck_assert_int_eq(bind(listening, (struct sockaddr *)&address, sizeof(address)), 0);
	ck_assert_int_eq(listen(listening, 0), 0);
	oled_set_timeout(oled, SHORT_MS);
	for (int i = 0; i < 3; i++)
		ck_assert_int_eq(oled_connect(oled, "deaf", NULL), -ETIMEDOUT);
	oled_free(oled);
	close(listening);
}

static void release_bus(UNUSED int signal)
{
	held_bus_release();
}

START_TEST(a_slow_bus_is_no_silent_daemon)
{
	held_bus_start();

	struct oled *oled = open_panel(2000);

	held_bus_hold();
	oled_draw_pixel(oled, NULL, 0, 0);
	ck_assert_int_eq(oled_commit(oled), 0);
	held_bus_await_transfer();
	sigaction(SIGALRM, &(struct sigaction){ .sa_handler = release_bus }, NULL);
	alarm(3);
	ck_assert_int_eq(oled_sync(oled), OLED_STATE_ON);
	oled_free(oled);
}

START_TEST(a_stuck_bus_times_out)
{
	held_bus_start();

	struct oled *oled = open_panel(SHORT_MS);

	held_bus_hold();
	oled_draw_pixel(oled, NULL, 0, 0);
	ck_assert_int_eq(oled_sync(oled), -ETIMEDOUT);
	held_bus_release();
	oled_free(oled);
}

START_TEST(oledctl_says_that_the_daemon_does_not_answer)
{
	session_start("ssd1306-128x64", "");
	assert_runs("oledctl --timeout off sync");
	session_freeze();

	int status = session_run("oledctl text --timeout 50ms hi");

	session_thaw();
	ck_assert_int_eq(status, 1);
	assert_contains(session.err, "oledctl text: oledd does not answer");
}

void add_tests(TCase *tests)
{
	tcase_add_loop_test(tests, a_call_times_out_in_spite_of_signals, 0, ARRAY_SIZE(calls));
	tcase_add_test(tests, connecting_to_a_full_backlog_times_out);
	tcase_add_test(tests, a_slow_bus_is_no_silent_daemon);
	tcase_add_test(tests, a_stuck_bus_times_out);
	tcase_add_test(tests, oledctl_says_that_the_daemon_does_not_answer);
}

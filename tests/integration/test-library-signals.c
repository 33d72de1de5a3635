/* A handle of liboled through interruptions and fork(). */
#include <errno.h>
#include <oled.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

#include "tests/support/session.h"
#include "tests/support/suite.h"

#define assert_ok(call) ck_assert_msg((call) >= 0, "%s", oled_error(oled))
/* Repeats @call for as long as it is interrupted. */
#define assert_ends_with(call, wanted)                                                             \
	do {                                                                                       \
		int result;                                                                        \
		while ((result = (call)) == -EINTR)                                                \
			continue;                                                                  \
		ck_assert_msg(result == (wanted), "%d: %s", result, oled_error(oled));             \
	} while (0)

static struct oled *oled;

static void start(void)
{
	session_start("ssd1306-128x64", "");
	oled = oled_new();
	assert_ok(oled_connect(oled, NULL, NULL));
}

static void finish(void)
{
	oled_free(oled);
}

START_TEST(a_repeated_call_asks_only_once)
{
	enum oled_key key;

	assert_ok(oled_subscribe(oled, OLED_EVENT_KEY));
	oled_set_interruptible(oled, 1);
	session_freeze();
	for (int i = 0; i < 2; i++)
		ck_assert_int_eq(oled_press_key(oled, OLED_KEY_UP, 0), -EINTR);
	session_thaw();
	assert_ends_with(oled_press_key(oled, OLED_KEY_UP, 0), 0);
	assert_ends_with(oled_commit(oled), 0);
	ck_assert_int_eq(oled_read_key(oled, 0, &key, NULL), 1);
	ck_assert_int_eq(oled_read_key(oled, 0, &key, NULL), 0);
}

START_TEST(a_repeated_commit_gives_the_verdict_on_its_frame)
{
	oled_set_interruptible(oled, 1);
	session_freeze();
	assert_ok(oled_draw_pixel(oled, NULL, 1, 1));
	assert_ok(oled_layer_set_z(oled, 1));
	ck_assert_int_eq(oled_commit(oled), -EINTR);
	session_thaw();
	assert_ends_with(oled_commit(oled), -EPERM);
	ck_assert_uint_eq(oled_get_failed_step(oled), 2);
}

START_TEST(the_reply_to_a_call_that_was_given_up_is_skipped)
{
	struct oled_box extent;

	oled_set_interruptible(oled, 1);
	session_freeze();
	assert_ok(oled_layer_set_z(oled, 1));
	ck_assert_int_eq(oled_commit(oled), -EINTR);
	assert_ok(oled_draw_pixel(oled, NULL, 1, 1));
	ck_assert_int_eq(oled_measure_text(oled, NULL, NULL, "Much longer", &extent), -EINTR);
	session_thaw();
	assert_ends_with(oled_measure_text(oled, NULL, NULL, "M", &extent), 8);
	ck_assert_int_lt(extent.width, 8);
	assert_ends_with(oled_sync(oled), OLED_STATE_ON);
	session_look();
	ck_assert_int_eq(session_pixel(1, 1), 255);
}

START_TEST(an_interrupted_widget_fails_no_frame)
{
	oled_set_interruptible(oled, 1);
	assert_ok(oled_select_layer(oled, "w"));
	session_freeze();
	ck_assert_int_eq(oled_draw_bar(oled, NULL, NULL, 100), -EINTR);
	session_thaw();
	assert_ends_with(oled_draw_bar(oled, NULL, NULL, 100), 0);
	assert_ends_with(oled_sync(oled), OLED_STATE_ON);
	session_look();
	ck_assert_int_eq(session_pixel(64, 32), 255);
}

START_TEST(the_timeout_counts_across_interruptions)
{
	oled_set_interruptible(oled, 1);
	oled_set_timeout(oled, 250);
	session_freeze();
	assert_ends_with(oled_sync(oled), -ETIMEDOUT);
	assert_ends_with(oled_reconnect(oled, 0), -ETIMEDOUT);
	assert_ends_with(oled_connect(oled, NULL, NULL), -ETIMEDOUT);
	session_thaw();
}

/* How many of 1000 answers are not those to its own question. */
static int count_wrong_answers(const char *text, int width)
{
	struct oled_box extent;
	int wrong = 0;

	for (int i = 0; i < 1000; i++)
		if (oled_measure_text(oled, NULL, NULL, text, &extent) < 0 || extent.width != width)
			wrong++;
	return wrong;
}

START_TEST(parent_and_child_each_get_their_own_answers)
{
	assert_ok(oled_select_layer(oled, ".mine"));
	assert_ok(oled_layer_set_box(oled, &(struct oled_box){ 10, 10, 50, 9 }));
	assert_ok(oled_draw_pixel(oled, NULL, 0, 0));
	assert_ok(oled_commit(oled));

	pid_t child = fork();

	if (child == 0) {
		struct oled_box box = { 0 };
		int wrong = count_wrong_answers("MM", 12);

		oled_layer_get_box(oled, &box);
		oled_free(oled);
		_exit(wrong || box.width != 50);
	}
	ck_assert_int_eq(count_wrong_answers("M", 6), 0);
	ck_assert_int_eq(session_wait(child), 0);
	assert_ok(oled_sync(oled));
	session_look();
	ck_assert_int_eq(session_pixel(10, 10), 255);
}

START_TEST(a_frame_that_is_open_at_a_fork_fails_in_the_child)
{
	assert_ok(oled_draw_pixel(oled, NULL, 1, 1));

	pid_t child = fork();

	if (child == 0) {
		oled_draw_pixel(oled, NULL, 2, 2);

		bool is_told = oled_commit(oled) == -ECONNRESET && strstr(oled_error(oled), "fork");

		oled_draw_pixel(oled, NULL, 3, 3);
		_exit(!is_told || oled_sync(oled) != OLED_STATE_ON);
	}
	ck_assert_int_eq(session_wait(child), 0);
	assert_ok(oled_sync(oled));
	session_look();
	ck_assert(session_pixel(1, 1) && !session_pixel(2, 2) && session_pixel(3, 3));
}

static void draw_and_become_a_daemon(void)
{
	pid_t parent = getpid();

	oled_select_layer(oled, ".mine");
	oled_draw_pixel(oled, NULL, 1, 1);
	oled_commit(oled);
	if (fork() != 0)
		_exit(0);
	while (kill(parent, 0) == 0)
		usleep(1000);
	oled_draw_pixel(oled, NULL, 2, 2);
	oled_commit(oled);
	/* Until the daemon stops. */
	oled_subscribe(oled, OLED_EVENT_KEY);
	oled_read_key(oled, SESSION_PATIENCE_MS, &(enum oled_key){ 0 }, NULL);
	_exit(0);
}

START_TEST(a_program_that_makes_itself_a_daemon_keeps_its_layers)
{
	pid_t program = fork();

	if (program == 0)
		draw_and_become_a_daemon();
	ck_assert_int_eq(session_wait(program), 0);
	assert_soon(session_pixel(2, 2));
	ck_assert_int_eq(session_pixel(1, 1), 255);
}

void add_tests(TCase *tests)
{
	tcase_add_checked_fixture(tests, start, finish);
	tcase_add_test(tests, a_repeated_call_asks_only_once);
	tcase_add_test(tests, a_repeated_commit_gives_the_verdict_on_its_frame);
	tcase_add_test(tests, the_reply_to_a_call_that_was_given_up_is_skipped);
	tcase_add_test(tests, an_interrupted_widget_fails_no_frame);
	tcase_add_test(tests, the_timeout_counts_across_interruptions);
	tcase_add_test(tests, parent_and_child_each_get_their_own_answers);
	tcase_add_test(tests, a_frame_that_is_open_at_a_fork_fails_in_the_child);
	tcase_add_test(tests, a_program_that_makes_itself_a_daemon_keeps_its_layers);
}

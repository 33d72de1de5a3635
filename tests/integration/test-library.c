/* liboled against the real daemon. */
#include <errno.h>
#include <oled.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "protocol/message.h"
#include "tests/support/session.h"
#include "tests/support/suite.h"

static const struct box all = { 0, 0, 256, 64 };
static struct oled *oled;
static struct oled_style *style;

#define assert_ok(call) ck_assert_msg((call) >= 0, "%s", oled_error(oled))

static void start(void)
{
	session_start("ssd1322-256x64", "");
	oled = oled_new();
	style = oled_style_new();
	assert_ok(oled_connect(oled, NULL, NULL));
}

static void finish(void)
{
	oled_style_free(style);
	oled_free(oled);
}

static int count_lit(void)
{
	session_look();
	return session_count_lit(all);
}

START_TEST(connecting_explains_its_failures)
{
	ck_assert_int_eq(oled_connect(NULL, NULL, NULL), -ENOMEM);
	ck_assert_int_eq(oled_connect(oled, "nowhere", NULL), -ENOENT);
	assert_contains(oled_error(oled), "systemctl start oledd");
	ck_assert_int_eq(oled_connect(oled, NULL, "side"), -ENODEV);
	assert_contains(oled_error(oled), "oledd has: main");

	bool is_root = !lacks_root();

	assert_runs("chmod 755 . && chmod 0 socket");
	ck_assert(!is_root || seteuid(65534) == 0);

	int result = oled_connect(oled, NULL, NULL);

	ck_assert(!is_root || seteuid(0) == 0);
	ck_assert_int_eq(result, -EACCES);
	assert_contains(oled_error(oled), "group");
}
END_TEST

START_TEST(a_step_that_fails_on_either_side_drops_the_frame)
{
	assert_ok(oled_draw_pixel(oled, NULL, 1, 1));
	ck_assert_int_eq(oled_draw_pixel(oled, NULL, 1 << 30, 1), -ERANGE);
	ck_assert_int_eq(oled_commit(oled), -ERANGE);

	assert_ok(oled_draw_pixel(oled, NULL, 2, 2));
	assert_ok(oled_layer_set_z(oled, 1));
	ck_assert_int_eq(oled_check(oled), -EPERM);
	ck_assert_int_eq(oled_commit(oled), -EPERM);
	assert_contains(oled_error(oled), "main layer");
	ck_assert_int_eq(count_lit(), 0);

	assert_ok(oled_draw_pixel(oled, NULL, 3, 3));
	assert_ok(oled_commit(oled));
	ck_assert_int_eq(count_lit(), 1);
}
END_TEST

START_TEST(a_text_may_have_16_kib)
{
	static char text[(16 << 10) + 2];

	memset(text, 'x', sizeof(text) - 1);
	ck_assert_int_eq(oled_draw_text(oled, NULL, NULL, text), -EMSGSIZE);
	assert_contains(oled_error(oled), "16 KiB");
	assert_ok(oled_discard(oled));
	assert_ok(oled_draw_text(oled, NULL, NULL, text + 1));
	assert_ok(oled_commit(oled));
	ck_assert_int_gt(count_lit(), 1000);
}
END_TEST

START_TEST(a_frame_may_have_any_number_of_steps)
{
	for (int i = 0; i < 256 * 64; i++) {
		oled_style_set_gray(style, i % 13 * 17);
		oled_draw_pixel(oled, style, i % 256, i / 256);
	}
	ck_assert_int_eq(oled_sync(oled), OLED_STATE_ON);
	session_look();
	for (int i = 0; i < 256 * 64; i++)
		if (session.pixels[i] != i % 13 * 17)
			ck_abort_msg("pixel %d is %d", i, session.pixels[i]);
}
END_TEST

START_TEST(a_megapixel_layer_can_be_panned)
{
	static uint8_t gray[1024 * 1024];

	gray[1000 * 1024 + 900] = 85;
	oled_select_layer(oled, "map");
	oled_layer_set_box(oled, &(struct oled_box){ 0, 0, 1024, 1024 });
	oled_draw_pixels(oled, NULL, &(struct oled_box){ 0, 0, 1024, 1024 }, gray, NULL);
	oled_style_set_filled(style, 1);
	oled_draw_rect(oled, style, &(struct oled_box){ 0, 0, 800, 1020 }, 0);
	assert_ok(oled_commit(oled));
	oled_layer_set_box(oled, &(struct oled_box){ -799, -960, 1024, 1024 });
	assert_ok(oled_commit(oled));
	ck_assert_int_eq(count_lit(), 61);
	ck_assert_int_eq(session_pixel(101, 40), 85);
}
END_TEST

START_TEST(a_marquee_runs_after_its_client_and_survives_a_restart)
{
	static const struct oled_box box = { 10, 10, 40, 8 };
	uint8_t before[256 * 64];

	oled_style_set_text_flags(style, OLED_TEXT_SCROLL);
	oled_draw_text(oled, style, &box, "Much too long for forty pixels");
	assert_ok(oled_commit(oled));
	ck_assert_int_eq(session_stop(SIGTERM), 0);
	session_restart();
	session_look();
	memcpy(before, session.pixels, sizeof(before));
	assert_soon(memcmp(before, session.pixels, sizeof(before)) != 0);
	ck_assert_int_eq(session_count_lit(all), session_count_lit((struct box){ 10, 10, 40, 8 }));
	assert_runs("oledctl clear");
	ck_assert_int_eq(count_lit(), 0);
}
END_TEST

START_TEST(sync_says_that_the_panel_sleeps)
{
	assert_ok(oled_sleep(oled));
	oled_draw_pixel(oled, NULL, 1, 1);
	ck_assert_int_eq(oled_sync(oled), OLED_STATE_ASLEEP);
	ck_assert_int_eq(count_lit(), 0);
	assert_ok(oled_wake(oled));
	ck_assert_int_eq(count_lit(), 1);
}
END_TEST

static void await_event(int event)
{
	struct pollfd waiting = { .fd = oled_get_fd(oled), .events = POLLIN };
	int events;

	while ((events = oled_dispatch(oled)) >= 0 && !(events & event))
		ck_assert_int_eq(poll(&waiting, 1, 20000), 1);
	assert_ok(events);
}

START_TEST(subscribers_hear_of_frames_and_states)
{
	assert_ok(oled_subscribe(oled, OLED_EVENT_FRAME | OLED_EVENT_STATE));
	assert_runs("oledctl pixel 1,1");
	await_event(OLED_EVENT_FRAME);
	assert_runs("oledctl sleep");
	await_event(OLED_EVENT_STATE);
	ck_assert_int_eq(oled_get_state(oled), OLED_STATE_ASLEEP);
}
END_TEST

static int64_t count_flushed_frames(struct oled *asking)
{
	struct oled_list *panels;

	ck_assert_int_eq(oled_list_fetch(asking, OLED_LIST_PANELS, &panels), 0);

	int64_t frames = oled_list_get_number(panels, 0, "frames");

	oled_list_free(panels);
	return frames;
}

static void await_flushed_frames(struct oled *asking, int count)
{
	int64_t first = count_flushed_frames(asking);

	for (int tries = 0; count_flushed_frames(asking) < first + count; tries++)
		ck_assert(session_pause(tries));
}

START_TEST(a_subscriber_hears_of_each_step_of_a_marquee)
{
	struct oled *other = oled_new();
	int unread_bytes;

	assert_runs(
		"oledctl text --box 0,0,40,8 --scroll --speed 60 'Much too long, and then some'");
	ck_assert_int_eq(oled_connect(other, NULL, NULL), 0);
	await_flushed_frames(other, 5);
	assert_ok(oled_subscribe(oled, OLED_EVENT_FRAME));
	await_flushed_frames(other, 20);
	ck_assert_int_eq(ioctl(oled_get_fd(oled), FIONREAD, &unread_bytes), 0);
	ck_assert_int_ge(unread_bytes / MESSAGE_HEADER_SIZE, 15);
	oled_free(other);
}
END_TEST

START_TEST(a_program_outlives_the_daemon_and_reconnects)
{
	oled_select_layer(oled, "mine");
	oled_draw_pixel(oled, NULL, 1, 1);
	assert_ok(oled_commit(oled));
	session_stop(SIGKILL);
	ck_assert_int_eq(oled_commit(oled), -ECONNRESET);
	ck_assert_int_eq(oled_reconnect(oled, 0), -ECONNREFUSED);

	session.daemon = session_spawn("exec oledd --config oledd.conf 2>>log");
	assert_ok(oled_reconnect(oled, 20000));
	oled_draw_pixel(oled, NULL, 2, 2);
	assert_ok(oled_commit(oled));
	ck_assert_int_eq(count_lit(), 1);
	oled_free(oled);
	oled = NULL;
	assert_soon(session_count_lit(all) == 0);
}
END_TEST

void add_tests(TCase *tests)
{
	tcase_add_checked_fixture(tests, start, finish);
	tcase_add_test(tests, connecting_explains_its_failures);
	tcase_add_test(tests, a_step_that_fails_on_either_side_drops_the_frame);
	tcase_add_test(tests, a_text_may_have_16_kib);
	tcase_add_test(tests, a_frame_may_have_any_number_of_steps);
	tcase_add_test(tests, a_megapixel_layer_can_be_panned);
	tcase_add_test(tests, a_marquee_runs_after_its_client_and_survives_a_restart);
	tcase_add_test(tests, sync_says_that_the_panel_sleeps);
	tcase_add_test(tests, subscribers_hear_of_frames_and_states);
	tcase_add_test(tests, a_subscriber_hears_of_each_step_of_a_marquee);
	tcase_add_test(tests, a_program_outlives_the_daemon_and_reconnects);
}

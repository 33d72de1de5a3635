/* Saved files: kept layers, wear records, and what happens to a bad file or a bad disk. */
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "daemon/display/display-private.h"
#include "tests/support/session.h"
#include "tests/support/stage-display.h"

static const struct box strip = { 2, 3, 10, 1 };

static void start(void)
{
	session_prepare();
	stage_open();
}

static void draw_layers(void)
{
	struct draft *draft = stage_join(1000, "main");

	assert_ok(stage_fill(draft, (struct box){ 0, 0, 2, 2 }, 85));
	assert_ok(stage_scroll(draft, strip, 40));
	draft_select(draft, "caf\xc3\xa9");
	assert_ok(stage_set(draft, DRAFT_BOX, .box = { -1, 10, 6, 5 }));
	assert_ok(stage_set(draft, DRAFT_Z, .z = -7));
	assert_ok(stage_set(draft, DRAFT_ALPHA, .alpha = 51));
	assert_ok(stage_set(draft, DRAFT_OPAQUE, .opaque = true));
	assert_ok(stage_set(draft, DRAFT_PAGE, .page = "two"));
	assert_ok(stage_set(draft, DRAFT_KEPT, .kept = true));
	assert_ok(draft_set_expiry(draft, 60000, &stage.error));
	assert_ok(stage_fill(draft, (struct box){ 1, 1, 1, 1 }, 255));
	draft_select(draft, "passing");
	assert_ok(stage_fill(draft, (struct box){ 20, 0, 2, 2 }, 255));
	assert_ok(stage_commit(draft));
	stage_leave(draft);
}

static void assert_layers(int seconds_left)
{
	const struct layer *layer = scene_find(stage.scene, "caf\xc3\xa9", NULL);

	ck_assert_ptr_nonnull(layer);
	ck_assert_uint_eq(layer->owner->uid, 1000);
	ck_assert(box_equal(layer->settings.box, (struct box){ -1, 10, 6, 5 }));
	ck_assert_int_eq(layer->settings.z, -7);
	ck_assert(layer->settings.opaque && layer->settings.kept);
	ck_assert_str_eq(layer->settings.page, "two");
	ck_assert_int_eq(layer->expires, clock_now() + SECONDS(seconds_left));
	ck_assert_int_eq(stage_pixel(0, 11), 51);
	ck_assert_int_eq(stage_pixel(1, 1), 85);
	ck_assert_int_eq(stage_pixel(20, 0), 0);
	ck_assert_int_eq(stage_pixel(2, 3), 1);
	clock_sleep(MILLISECONDS(1550));
	ck_assert_int_eq(stage_pixel(2, 3), 6);
}

/* Returns how many steps it took. */
static int save(void)
{
	struct kept_writer writer = { 0 };
	int steps = 1;

	while (!kept_write_some(&writer, stage.scene))
		steps++;
	assert_ok(
		saved_file_write("layers", &kept_format, buffer_bytes(&writer.body), &stage.error));
	buffer_release(&writer.body);
	return steps;
}

static void load(int width)
{
	scene_free(stage.scene);
	stage.scene = scene_new(width, STAGE_HEIGHT, 16, &stage.accounts);
	stage.error = saved_file_load("layers", &kept_format, stage.scene).warning;
}

START_TEST(kept_layers_come_back_with_the_time_that_they_have_left)
{
	draw_layers();
	save();
	clock_sleep(SECONDS(20));
	load(_i ? STAGE_WIDTH : STAGE_WIDTH - 8);
	assert_layers(40);
}
END_TEST

START_TEST(large_layers_are_saved_in_steps)
{
	struct draft *draft = stage_join(1000, "main");

	for (char name[2] = "a"; name[0] <= 'c'; name[0]++) {
		draft_select(draft, name);
		assert_ok(stage_set(draft, DRAFT_BOX, .box = { 0, 0, 1024, 1024 }));
		assert_ok(stage_set(draft, DRAFT_KEPT, .kept = true));
		assert_ok(stage_fill(draft, strip, (uint8_t)name[0]));
	}
	assert_ok(stage_commit(draft));
	stage_leave(draft);
	ck_assert_int_eq(save(), 3);
	load(STAGE_WIDTH);
	ck_assert_int_eq(stage_pixel(2, 3), 'c');
}
END_TEST

START_TEST(layers_in_format_1_open)
{
	assert_runs("cp \"$SOURCE_DIR/tests/recorded/format-1.layers\" layers");
	load(STAGE_WIDTH);
	ck_assert(stage.scene->sleeps);
	assert_layers(60);
}
END_TEST

START_TEST(wear_in_format_1_opens)
{
	struct wear wear;

	assert_runs("cp \"$SOURCE_DIR/tests/recorded/format-1.wear\" wear");
	ck_assert(wear_init(&wear, 3, 2, 0));
	saved_file_load("wear", &wear_format, &wear);
	ck_assert_uint_eq(wear.recorded_ms, 5000000000);
	for (uint64_t i = 0; i < 6; i++)
		ck_assert_uint_eq(wear.doses[i], i << 40 | i);
	wear_release(&wear);
}
END_TEST

START_TEST(a_damaged_or_newer_file_is_set_aside_whole)
{
	static const char *const harms[][2] = {
		{ ": >layers", "damaged" },
		{ "truncate -s -1 layers", "damaged" },
		{ "printf x | dd of=layers bs=1 seek=200 conv=notrunc", "damaged" },
		{ "printf '\\004' | dd of=layers bs=1 seek=8 conv=notrunc", "format 4" },
	};

	draw_layers();
	save();
	assert_runs("%s && cp layers harmed && echo earlier >layers.bad", harms[_i][0]);
	load(STAGE_WIDTH);
	ck_assert_int_eq(stage_pixel(1, 1), 0);
	assert_runs("cmp harmed layers.2.bad && grep -q earlier layers.bad");
	assert_contains(stage.error.text, harms[_i][1]);
	ck_assert_int_ne(access("layers", F_OK), 0);
}
END_TEST

START_TEST(a_body_cut_inside_a_layer_loads_nothing)
{
	struct kept_writer writer = { 0 };

	draw_layers();
	ck_assert(kept_write_some(&writer, stage.scene));
	load(STAGE_WIDTH);
	for (size_t cut = 1; cut < 100; cut++) {
		struct bytes body = { writer.body.data, buffer_size(&writer.body) - cut };

		ck_assert_int_eq(
			kept_format.decode(stage.scene, kept_format.version, body, &stage.error),
			-EBADMSG);
		ck_assert_int_eq(stage_pixel(1, 1), 0);
	}
	buffer_release(&writer.body);
}
END_TEST

START_TEST(a_full_disk_leaves_the_earlier_file)
{
	static uint8_t large[1 << 20];
	struct rlimit limit;

	draw_layers();
	save();
	signal(SIGXFSZ, SIG_IGN);
	getrlimit(RLIMIT_FSIZE, &limit);
	limit.rlim_cur = sizeof(large) / 2;
	setrlimit(RLIMIT_FSIZE, &limit);
	ck_assert_int_eq(saved_file_write("layers", &kept_format,
					  (struct bytes){ large, sizeof(large) }, &stage.error),
			 -EFBIG);
	ck_assert_int_ne(access("layers.new", F_OK), 0);
	load(STAGE_WIDTH);
	assert_layers(60);
}
END_TEST

static void wait_for_file(const char *path)
{
	for (int tries = 0; access(path, F_OK) != 0; tries++)
		ck_assert(session_pause(tries));
}

START_TEST(layers_are_saved_within_a_second_and_wear_hourly_and_at_the_end)
{
	int64_t began = clock_now();
	struct display *display = stage_start_display();
	struct draft *draft =
		draft_new(display_get_scene(display), accounts_get(&stage.accounts, 0));

	assert_ok(stage_fill(draft, strip, 255));
	assert_ok(stage_commit(draft));
	draft_free(draft);
	display_update(display);
	ck_assert_int_le(display_get_due(display), clock_now() + MILLISECONDS(500));
	clock_sleep(display_get_due(display) - clock_now());
	display_update(display);
	wait_for_file("layers");

	ck_assert_int_eq(display_get_due(display), began + SECONDS(3600));
	ck_assert_int_ne(access("wear", F_OK), 0);
	clock_sleep(display_get_due(display) - clock_now());
	display_update(display);
	wait_for_file("wear");
	clock_sleep(SECONDS(1800));
	display_free(display);

	display = stage_start_display();
	ck_assert_uint_eq((display->care->wear.recorded_ms + 30000) / 60000, 90);
	ck_assert_int_eq(display->care->frame[3 * 64 + 2], 255);
	display_free(display);
}
END_TEST

void add_tests(TCase *tests)
{
	tcase_add_checked_fixture(tests, start, stage_close);
	tcase_add_loop_test(tests, kept_layers_come_back_with_the_time_that_they_have_left, 0, 2);
	tcase_add_test(tests, large_layers_are_saved_in_steps);
	tcase_add_test(tests, layers_in_format_1_open);
	tcase_add_test(tests, wear_in_format_1_opens);
	tcase_add_loop_test(tests, a_damaged_or_newer_file_is_set_aside_whole, 0, 4);
	tcase_add_test(tests, a_body_cut_inside_a_layer_loads_nothing);
	tcase_add_test(tests, a_full_disk_leaves_the_earlier_file);
	tcase_add_test(tests, layers_are_saved_within_a_second_and_wear_hourly_and_at_the_end);
}

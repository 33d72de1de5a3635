/* Saving only what has changed in kept layers, and reading it back. */
#include <string.h>
#include <sys/stat.h>

#include "daemon/display/saving.h"
#include "daemon/scene/pages.h"
#include "tests/support/session.h"
#include "tests/support/stage.h"

static struct saving saving;
static struct draft *draft;

/* Loads the file into the stage's scene, as a daemon that starts does. */
static void open_file(void)
{
	ck_assert(saving_init(&saving, stage.scene, "layers", NULL, NULL));
	draft = stage_join(1000, "main");
}

static void start(void)
{
	session_prepare();
	stage_open();
	open_file();
}

static void close_file(void)
{
	saving_flush(&saving);
	saving_release(&saving);
	stage_leave(draft);
}

static void finish(void)
{
	close_file();
	stage_close();
}

static void reopen_file(void)
{
	scene_free(stage.scene);
	stage.scene = scene_new(STAGE_WIDTH, STAGE_HEIGHT, 16, &stage.accounts);
	open_file();
}

static struct stat stat_file(void)
{
	struct stat file;

	ck_assert_int_eq(stat("layers", &file), 0);
	return file;
}

static void commit_dot(const char *layer, int x, uint8_t gray)
{
	draft_select(draft, layer);
	assert_ok(stage_set(draft, DRAFT_KEPT, .kept = true));
	assert_ok(stage_fill(draft, (struct box){ x, 0, 1, 1 }, gray));
	assert_ok(stage_commit(draft));
	saving_flush(&saving);
}

static struct box random_box(void)
{
	return (struct box){ random_between(-2, 20), random_between(-2, 10), random_between(1, 20),
			     random_between(1, 10) };
}

/* Steps that main refuses are simply not taken. */
static void change_at_random(void)
{
	static const char *const names[] = { "main", "a", "b", "c" };

	draft_select(draft, names[random_between(0, 3)]);
	stage_set(draft, DRAFT_KEPT, .kept = random_between(0, 9) > 0);
	switch (random_between(0, 9)) {
	case 0:
		draft_remove(draft, &stage.error);
		break;
	case 1:
		stage_set(draft, DRAFT_BOX, .box = random_box());
		break;
	case 2:
		stage_set(draft, DRAFT_Z, .z = random_between(0, 1));
		break;
	case 3:
		stage_scroll(draft, random_box(), 40);
		break;
	case 4:
	case 5:
		stage_erase(draft, random_box());
		break;
	default:
		stage_fill(draft, random_box(), (uint8_t)random_between(1, 255));
	}
	assert_ok(stage_commit(draft));
}

static int count_marquee_pixels(const struct layer *layer)
{
	int sum = 0;

	for (const struct marquee *marquee = layer->marquees; marquee; marquee = marquee->next)
		sum += (int)marquee_pixels(marquee) + marquee->box.x;
	return sum;
}

static void assert_same_layers(const struct scene *loaded, const struct scene *live)
{
	const struct layer *twin = TAILQ_FIRST(&loaded->layers), *layer;

	TAILQ_FOREACH(layer, &live->layers, link) {
		size_t pixels = (size_t)layer_pixels(layer->settings.box);

		ck_assert_ptr_nonnull(twin);
		ck_assert_str_eq(twin->name, layer->name);
		ck_assert(box_equal(twin->settings.box, layer->settings.box));
		ck_assert_mem_eq(twin->canvas.gray, layer->canvas.gray, pixels);
		ck_assert_mem_eq(twin->canvas.alpha, layer->canvas.alpha, pixels);
		ck_assert_int_eq(count_marquee_pixels(twin), count_marquee_pixels(layer));
		twin = TAILQ_NEXT(twin, link);
	}
	ck_assert_ptr_null(twin);
}

START_TEST(any_run_of_changes_comes_back_as_it_was)
{
	for (int restart = 0; restart < 30; restart++) {
		for (int step = 0; step < 30; step++) {
			change_at_random();
			if (random_between(0, 2) == 0)
				saving_flush(&saving);
		}
		close_file();

		struct scene *live = stage.scene;

		stage.scene = NULL;
		reopen_file();
		assert_same_layers(stage.scene, live);
		scene_free(live);
	}
}
END_TEST

START_TEST(a_pixel_costs_a_pixel_beside_large_layers_even_after_a_restart)
{
	for (char name[2] = "a"; name[0] <= 'c'; name[0]++) {
		draft_select(draft, name);
		assert_ok(stage_set(draft, DRAFT_BOX, .box = { 0, 0, 1024, 1024 }));
		commit_dot(name, 0, 1);
	}
	close_file();

	struct stat before = stat_file();

	reopen_file();
	for (int x = 1; x <= 10; x++)
		commit_dot(x % 2 ? "main" : "b", x, 99);
	close_file();
	ck_assert_uint_eq(stat_file().st_ino, before.st_ino);
	ck_assert_int_lt(stat_file().st_size - before.st_size, 4000);
	reopen_file();
	ck_assert_int_eq(stage_pixel(9, 0), 99);
	ck_assert_int_eq(stage_pixel(10, 0), 99);
}
END_TEST

START_TEST(the_file_does_not_grow_for_ever)
{
	for (int frame = 0; frame < 300; frame++) {
		assert_ok(stage_fill(draft, scene_box(stage.scene), (uint8_t)frame));
		commit_dot("main", 0, 1);
	}
	close_file();
	ck_assert_int_lt(stat_file().st_size, 70 << 10);
	reopen_file();
	ck_assert_int_eq(stage_pixel(5, 5), 299 % 256);
}
END_TEST

START_TEST(a_last_change_that_is_cut_or_damaged_loses_only_itself)
{
	for (int x = 0; x < 3; x++)
		commit_dot("main", x, 99);
	close_file();
	if (_i)
		assert_runs("printf x | dd of=layers bs=1 seek=%ld conv=notrunc",
			    (long)stat_file().st_size - 1);
	else
		assert_runs("truncate -s -1 layers");
	reopen_file();
	ck_assert_int_eq(session_run("test -e layers.bad"), !_i);
	if (!_i)
		commit_dot("main", 3, 99);
	close_file();
	reopen_file();
	ck_assert_int_eq(stage_pixel(1, 0), 99);
	ck_assert_int_eq(stage_pixel(2, 0), 0);
	ck_assert_int_eq(stage_pixel(3, 0), _i ? 0 : 99);
}
END_TEST

START_TEST(a_file_that_has_gone_is_written_anew)
{
	commit_dot("main", 0, 99);
	close_file();
	reopen_file();
	assert_runs("rm layers");
	commit_dot("main", 1, 99);
	for (int tries = 0; !saver_has_failed(saving.layer_saver); tries++)
		ck_assert(session_pause(tries));
	close_file();
	reopen_file();
	ck_assert_int_eq(stage_pixel(0, 0), 99);
	ck_assert_int_eq(stage_pixel(1, 0), 99);
}
END_TEST

START_TEST(a_file_of_format_1_is_carried_over)
{
	close_file();
	assert_runs("cp \"$SOURCE_DIR/tests/recorded/format-1.layers\" layers");
	reopen_file();
	commit_dot("main", 30, 99);
	close_file();
	reopen_file();
	ck_assert_ptr_nonnull(scene_find(stage.scene, "caf\xc3\xa9", NULL));
	ck_assert_int_eq(stage_pixel(1, 1), 85);
	ck_assert_int_eq(stage_pixel(2, 3), 1);
	ck_assert_int_eq(stage_pixel(30, 0), 99);
}
END_TEST

/* What tests/recorded/format-2.layers was made from: a body and two changes. */
static void draw_sample(void)
{
	struct box strip = { 2, 3, 10, 1 };

	commit_dot("gone", 5, 50);
	assert_ok(draft_remove(draft, &stage.error));
	draft_select(draft, "main");
	assert_ok(stage_scroll(draft, strip, 40));
	assert_ok(stage_commit(draft));
	TAILQ_FIRST(&stage.scene->layers)->marquees->moves_right = true;
	commit_dot("note", 1, 60);
	commit_dot("note", 2, 70);
}

START_TEST(format_2_opens_with_a_marquee_that_moves_right)
{
	if (_i)
		draw_sample();
	close_file();
	if (!_i)
		assert_runs("cp \"$SOURCE_DIR/tests/recorded/format-2.layers\" layers");
	reopen_file();
	ck_assert_ptr_null(scene_find(stage.scene, "gone", NULL));
	ck_assert_int_eq(stage_pixel(1, 0), 60);
	ck_assert_int_eq(stage_pixel(2, 0), 70);
	ck_assert_int_eq(stage_pixel(11, 3), 40);
	clock_sleep(MILLISECONDS(1550));
	ck_assert_int_eq(stage_pixel(11, 3), 35);
}
END_TEST

/* What tests/recorded/format-3-1.2-orders.layers was made from. "low" is made last. */
static void draw_ordered_sample(void)
{
	draft_select(draft, "high");
	assert_ok(draft_set_order(draft, 300, &stage.error));
	commit_dot("high", 0, 30);
	pages_show(stage.scene, "clock");
	pages_hold(stage.scene, CLOCK_NEVER);
	draft_select(draft, "low");
	assert_ok(draft_set_order(draft, 100, &stage.error));
	assert_ok(stage_fill(draft, (struct box){ 0, 0, 3, 1 }, 10));
	commit_dot("low", 0, 10);
}

START_TEST(format_3_opens_with_its_orders_and_its_page)
{
	if (_i)
		draw_ordered_sample();
	close_file();
	if (!_i)
		assert_runs("cp \"$SOURCE_DIR/tests/recorded/format-3-1.2-orders.layers\" layers");
	reopen_file();
	ck_assert_str_eq(stage.scene->page, "clock");
	ck_assert_int_eq(stage.scene->page_held_until, CLOCK_NEVER);

	draft_select(draft, "between");
	assert_ok(draft_set_order(draft, 200, &stage.error));
	assert_ok(stage_fill(draft, (struct box){ 0, 0, 2, 1 }, 20));
	assert_ok(stage_commit(draft));
	ck_assert_int_eq(stage_pixel(0, 0), 30);
	ck_assert_int_eq(stage_pixel(1, 0), 20);
	ck_assert_int_eq(stage_pixel(2, 0), 10);
}
END_TEST

START_TEST(layers_from_before_a_reboot_keep_their_sequence_below_new_ones)
{
	stage.scene->orders.last = UINT64_MAX / 2;
	commit_dot("low", 0, 10);
	commit_dot("high", 0, 20);
	commit_dot("high", 1, 20);
	close_file();
	reopen_file();
	commit_dot("new", 1, 30);
	ck_assert_int_eq(stage_pixel(0, 0), 20);
	ck_assert_int_eq(stage_pixel(1, 0), 30);
}
END_TEST

void add_tests(TCase *tests)
{
	tcase_add_checked_fixture(tests, start, finish);
	tcase_add_test(tests, any_run_of_changes_comes_back_as_it_was);
	tcase_add_test(tests, a_pixel_costs_a_pixel_beside_large_layers_even_after_a_restart);
	tcase_add_test(tests, the_file_does_not_grow_for_ever);
	tcase_add_loop_test(tests, a_last_change_that_is_cut_or_damaged_loses_only_itself, 0, 2);
	tcase_add_test(tests, a_file_that_has_gone_is_written_anew);
	tcase_add_test(tests, a_file_of_format_1_is_carried_over);
	tcase_add_loop_test(tests, format_2_opens_with_a_marquee_that_moves_right, 0, 2);
	tcase_add_loop_test(tests, format_3_opens_with_its_orders_and_its_page, 0, 2);
	tcase_add_test(tests, layers_from_before_a_reboot_keep_their_sequence_below_new_ones);
}

/* Layers, pages and texts that the daemon moves, on a driven clock. */
#include <stdio.h>
#include <stdlib.h>

#include "daemon/display/display-private.h"
#include "daemon/scene/pages.h"
#include "tests/support/session.h"
#include "tests/support/stage-display.h"

#define BOX(...) ((struct box){ __VA_ARGS__ })

static const struct box all = { 0, 0, STAGE_WIDTH, STAGE_HEIGHT };
static struct draft *draft;

static void start(void)
{
	session_prepare();
	stage_open();
	/* On a whole second, so that 50 ms are always three ticks. */
	clock_sleep(SECONDS(1) - clock_now() % SECONDS(1));
	draft = stage_join(1000, "dot");
}

static void let_pass(int milliseconds)
{
	clock_sleep(MILLISECONDS(milliseconds));
}

static int64_t get_due(void)
{
	return scene_move(stage.scene, clock_now());
}

static void commit_over(int milliseconds)
{
	assert_ok(draft_set_transition(draft, milliseconds, &stage.error));
	assert_ok(stage_commit(draft));
}

static void move_dot(int x, int milliseconds)
{
	assert_ok(stage_set(draft, DRAFT_BOX, .box = { x, 0, 1, 1 }));
	assert_ok(stage_fill(draft, BOX(0, 0, 1, 1), 255));
	commit_over(milliseconds);
}

/* Also checks that it has left no trail. */
static int find_dot(void)
{
	int found = -1;

	for (int x = 0; x < STAGE_WIDTH; x++) {
		if (!stage_pixel(x, 0))
			continue;
		ck_assert_int_eq(found, -1);
		found = x;
	}
	return found;
}

START_TEST(a_layer_glides_by_the_clock_and_then_rests)
{
	move_dot(0, 0);
	move_dot(20, 1000);
	ck_assert_int_eq(draft_find_selected(draft)->settings.box.x, 20);
	ck_assert_int_eq(find_dot(), 0);
	ck_assert_int_eq(get_due(), clock_now() + MILLISECONDS(50));
	let_pass(750);
	ck_assert_int_eq(find_dot(), 15);
	let_pass(250);
	ck_assert_int_eq(find_dot(), 20);
	ck_assert_int_eq(get_due(), CLOCK_NEVER);
}

START_TEST(a_new_target_takes_over_and_the_same_one_changes_nothing)
{
	move_dot(0, 0);
	move_dot(20, 1000);
	let_pass(500);
	move_dot(0, 1000);
	ck_assert_int_eq(find_dot(), 10);
	let_pass(500);
	move_dot(0, 0);
	ck_assert_int_eq(find_dot(), 5);
	move_dot(30, 0);
	ck_assert_int_eq(find_dot(), 30);
	ck_assert_int_eq(get_due(), CLOCK_NEVER);
}

START_TEST(a_new_layer_fades_in_and_can_fade_out)
{
	move_dot(3, 1000);
	ck_assert_int_eq(stage_pixel(3, 0), 0);
	let_pass(200);
	ck_assert_int_eq(stage_pixel(3, 0), 51);
	let_pass(800);
	assert_ok(stage_set(draft, DRAFT_ALPHA, .alpha = 0));
	commit_over(1000);
	let_pass(200);
	ck_assert_int_eq(stage_pixel(3, 0), 204);
	let_pass(800);
	ck_assert_int_eq(stage_pixel(3, 0), 0);
	ck_assert_int_eq(get_due(), CLOCK_NEVER);
}

START_TEST(a_hidden_layer_moves_without_wake_ups)
{
	move_dot(0, 0);
	assert_ok(stage_set(draft, DRAFT_VISIBLE, .visible = false));
	move_dot(20, 1000);
	ck_assert_int_eq(get_due(), CLOCK_NEVER);
	let_pass(500);
	assert_ok(stage_set(draft, DRAFT_VISIBLE, .visible = true));
	assert_ok(stage_commit(draft));
	ck_assert_int_eq(find_dot(), 10);
}

static void add_page(const char *name, uint8_t gray)
{
	struct layer_settings values = { 0 };

	snprintf(values.page, sizeof(values.page), "%s", name);
	draft_select(draft, name);
	assert_ok(draft_set(draft, DRAFT_PAGE, &values, &stage.error));
	assert_ok(stage_fill(draft, all, gray));
	assert_ok(stage_commit(draft));
}

/* The pages a, b and c, under a dot that is on all of them. */
static void add_pages(enum page_effect effect)
{
	stage.scene->page_transition = (struct page_transition){ effect, 1000 };
	stage.scene->page_ms = 0;
	add_page("a", 255);
	add_page("b", 0);
	add_page("c", 100);
	draft_select(draft, "dot");
	assert_ok(stage_fill(draft, BOX(5, 5, 1, 1), 77));
	assert_ok(stage_commit(draft));
	ck_assert_int_eq(stage_pixel(0, 0), 255);
	ck_assert_int_eq(get_due(), CLOCK_NEVER);
}

START_TEST(pages_slide_from_their_side_and_can_turn_back)
{
	add_pages(PAGE_SLIDE);
	pages_show(stage.scene, "c");
	let_pass(250);
	ck_assert_int_eq(stage_pixel(7, 0), 100);
	ck_assert_int_eq(stage_pixel(8, 0), 255);
	ck_assert_int_eq(stage_pixel(5, 5), 77);

	pages_turn(stage.scene, "a", 1);
	let_pass(500);
	ck_assert_int_eq(stage_pixel(3, 0), 100);
	ck_assert_int_eq(stage_pixel(4, 0), 255);
	let_pass(500);
	ck_assert_int_eq(stage_pixel(0, 0), 255);
	ck_assert_int_eq(get_due(), CLOCK_NEVER);
}

START_TEST(further_turns_take_over_from_where_the_pages_are)
{
	add_pages(PAGE_SLIDE);
	add_page("d", 50);
	pages_turn(stage.scene, "b", 1);
	let_pass(250);
	/* The page c never comes into view, so d takes its place. */
	pages_turn(stage.scene, "c", 1);
	pages_turn(stage.scene, "d", 1);
	ck_assert_int_eq(stage_pixel(23, 0), 255);
	ck_assert_int_eq(stage_pixel(24, 0), 0);
	let_pass(500);
	ck_assert_int_eq(stage_pixel(27, 0), 0);
	ck_assert_int_eq(stage_pixel(28, 0), 50);
	let_pass(500);
	ck_assert_int_eq(stage_pixel(0, 0), 50);
	ck_assert_int_eq(get_due(), CLOCK_NEVER);
}

START_TEST(pages_fade_from_what_is_on_show)
{
	add_pages(PAGE_FADE);
	pages_show(stage.scene, "b");
	let_pass(200);
	ck_assert_int_eq(stage_pixel(0, 0), 204);
	pages_show(stage.scene, "c");
	let_pass(500);
	ck_assert_int_eq(stage_pixel(0, 0), 152);
	ck_assert_int_eq(stage_pixel(5, 5), 77);
	let_pass(500);
	ck_assert_int_eq(stage_pixel(0, 0), 100);
	ck_assert_int_eq(get_due(), CLOCK_NEVER);
}

START_TEST(a_fade_on_one_bit_puts_pixels_out_evenly_and_for_good)
{
	bool is_out[8][8] = { 0 };

	stage.scene->levels = 2;
	add_pages(PAGE_FADE);
	pages_show(stage.scene, "b");
	for (int quarters = 1; quarters <= 4; quarters++) {
		int count = 0;

		let_pass(250);
		for (int i = 0; i < 64; i++) {
			bool is_dark = stage_pixel(8 + i % 8, i / 8) == 0;

			ck_assert(is_dark || !is_out[i / 8][i % 8]);
			is_out[i / 8][i % 8] = is_dark;
			count += is_dark;
		}
		ck_assert_int_le(abs(count - 16 * quarters), 1);
	}
}

/* Moves 10 pixels in a second, after half a second. The corner's gray is the offset plus 1. */
static void add_text(enum scroll_mode mode)
{
	uint8_t ramp[30];
	struct marquee like = { .box = { 0, 0, 20, 10 },
				.mask = { 30, 1, ramp },
				.gray = 255,
				.speed = 10,
				.mode = mode,
				.pause_ms = 500 };

	for (size_t i = 0; i < sizeof(ramp); i++)
		ramp[i] = (uint8_t)(i + 1);
	if (mode == SCROLL_UP) {
		like.mask = (struct mask){ 1, 30, ramp };
		like.lines.count = 3;
		like.lines.pitch = 10;
	}
	assert_ok(stage_erase(draft, like.box));
	assert_ok(draft_add_marquee(draft, &like, &stage.error));
	assert_ok(stage_commit(draft));
}

/* For each half second. */
static const int offsets[][11] = {
	[SCROLL_LOOP] = { 0, 0, 5, 10, 15, 20, 25, -1, 0, 2, 7 },
	[SCROLL_BOUNCE] = { 0, 0, 5, 10, 10, 5, 0, 0, 5, 10, 10 },
	[SCROLL_ONCE] = { 0, 0, 5, 10, 10, 10, 10, 10, 10, 10, 10 },
	[SCROLL_UP] = { 0, 0, 5, 10, 10, 15, 20, 20, 25, 0, 0 },
};

START_TEST(each_mode_moves_text_its_own_way)
{
	add_text(_i);
	ck_assert_int_eq(get_due(), clock_now() + MILLISECONDS(600));
	for (size_t i = 0; i < ARRAY_SIZE(offsets[0]); i++, let_pass(500))
		ck_assert_int_eq(stage_pixel(0, 0) - 1, offsets[_i][i]);
	ck_assert_int_eq(get_due() == CLOCK_NEVER, _i == SCROLL_ONCE);
}

static void save_and_restart(struct saving *saving)
{
	saving_flush(saving);
	saving_release(saving);
	stage_close();
	stage = (struct stage){ 0 };
	stage_open();
}

START_TEST(the_end_state_is_saved)
{
	struct saving saving = { 0 };

	ck_assert(saving_init(&saving, stage.scene, "layers", NULL, NULL));
	draft_select(draft, "main");
	add_text(SCROLL_ONCE);
	draft_select(draft, "rolls");
	assert_ok(stage_set(draft, DRAFT_KEPT, .kept = true));
	add_text(SCROLL_UP);
	assert_ok(stage_set(draft, DRAFT_BOX, .box = { 25, 0, 7, 10 }));
	commit_over(60000);
	save_and_restart(&saving);
	if (_i)
		assert_runs("cp \"$SOURCE_DIR/tests/recorded/format-3-1.2-motion.layers\" layers");

	saving = (struct saving){ 0 };
	ck_assert(saving_init(&saving, stage.scene, "layers", NULL, NULL));
	ck_assert_int_eq(stage_pixel(0, 0), 11);
	ck_assert_int_eq(stage_pixel(25, 0), 1);
	let_pass(1750);
	ck_assert_int_eq(stage_pixel(25, 0), 11);
	saving_release(&saving);
}

static void run_display(struct display *display, int milliseconds)
{
	int64_t end = clock_now() + MILLISECONDS(milliseconds);

	display_update(display);
	while (display_get_due(display) <= end) {
		clock_sleep(display_get_due(display) - clock_now());
		display_update(display);
	}
	clock_sleep(end - clock_now());
}

START_TEST(a_new_target_wakes_a_panel_but_motion_does_not_keep_it_awake)
{
	struct display *display = stage_start_display();

	care_configure(display->care, &(struct care_config){ .sleep_after_ms = 1000 });
	draft = draft_new(display_get_scene(display), accounts_get(&stage.accounts, 0));
	draft_select(draft, "dot");
	move_dot(0, 0);
	run_display(display, 1500);
	ck_assert_int_eq(display->care->level, IDLE_ASLEEP);

	move_dot(60, 6000);
	run_display(display, 500);
	ck_assert_int_eq(display->care->level, IDLE_AWAKE);
	run_display(display, 1000);
	ck_assert_int_eq(display->care->level, IDLE_ASLEEP);
	ck_assert_int_gt(display_get_due(display), clock_now() + SECONDS(10));
	draft_free(draft);
	display_free(display);
}

void add_tests(TCase *tests)
{
	tcase_add_checked_fixture(tests, start, stage_close);
	tcase_add_test(tests, a_layer_glides_by_the_clock_and_then_rests);
	tcase_add_test(tests, a_new_target_takes_over_and_the_same_one_changes_nothing);
	tcase_add_test(tests, a_new_layer_fades_in_and_can_fade_out);
	tcase_add_test(tests, a_hidden_layer_moves_without_wake_ups);
	tcase_add_test(tests, pages_slide_from_their_side_and_can_turn_back);
	tcase_add_test(tests, further_turns_take_over_from_where_the_pages_are);
	tcase_add_test(tests, pages_fade_from_what_is_on_show);
	tcase_add_test(tests, a_fade_on_one_bit_puts_pixels_out_evenly_and_for_good);
	tcase_add_loop_test(tests, each_mode_moves_text_its_own_way, 0, ARRAY_SIZE(offsets));
	tcase_add_loop_test(tests, the_end_state_is_saved, 0, 2);
	tcase_add_test(tests, a_new_target_wakes_a_panel_but_motion_does_not_keep_it_awake);
}

/* Layers, frames, pages and marquees. */
#include <stdio.h>
#include <string.h>

#include "daemon/scene/pages.h"
#include "tests/support/stage.h"

static const struct box all = { 0, 0, STAGE_WIDTH, STAGE_HEIGHT }, corner = { 0, 0, 4, 4 };
static const struct box strip = { 2, 3, 10, 1 };

static struct draft *join_and_fill(uid_t uid, const char *layer, uint8_t gray)
{
	struct draft *draft = stage_join(uid, layer);

	assert_ok(stage_fill(draft, corner, gray));
	assert_ok(stage_commit(draft));
	return draft;
}

START_TEST(drawing_shows_at_the_commit_and_not_after_a_discard)
{
	struct draft *draft = stage_join(1000, "main");

	assert_ok(stage_fill(draft, corner, 85));
	ck_assert_int_eq(stage_pixel(0, 0), 0);
	assert_ok(stage_commit(draft));
	ck_assert_int_eq(stage_pixel(3, 3), 85);
	ck_assert_int_eq(stage_pixel(4, 3), 0);

	assert_ok(stage_erase(draft, all));
	draft_discard(draft);
	assert_ok(stage_fill(draft, strip, 1));
	assert_ok(stage_commit(draft));
	ck_assert_int_eq(stage_pixel(0, 0), 85);
}
END_TEST

START_TEST(clients_that_share_main_keep_each_others_work)
{
	struct draft *one = stage_join(1000, "main"), *other = stage_join(1001, "main");

	assert_ok(stage_erase(one, (struct box){ 0, 0, 1, 1 }));
	assert_ok(stage_erase(one, (struct box){ 20, 10, 1, 1 }));
	assert_ok(stage_fill(other, all, 170));
	assert_ok(stage_commit(other));
	assert_ok(stage_commit(one));
	ck_assert_int_eq(stage_pixel(0, 0), 0);
	ck_assert_int_eq(stage_pixel(10, 5), 170);
}
END_TEST

START_TEST(layers_stack_by_z_then_age_with_main_at_the_bottom)
{
	struct draft *older = join_and_fill(1000, "older", 34);
	struct draft *newer = join_and_fill(1000, "newer", 51);

	join_and_fill(1000, "main", 17);
	ck_assert_int_eq(stage_pixel(0, 0), 51);
	assert_ok(stage_set(newer, DRAFT_Z, .z = INT32_MIN));
	assert_ok(stage_commit(newer));
	ck_assert_int_eq(stage_pixel(0, 0), 34);
	assert_ok(stage_set(older, DRAFT_VISIBLE, .visible = false));
	assert_ok(stage_commit(older));
	ck_assert_int_eq(stage_pixel(0, 0), 51);
}
END_TEST

START_TEST(alpha_blends_and_opaque_covers)
{
	struct draft *draft = stage_join(1000, "veil");

	join_and_fill(1000, "main", 200);
	assert_ok(stage_set(draft, DRAFT_OPAQUE, .opaque = true));
	assert_ok(stage_commit(draft));
	ck_assert_int_eq(stage_pixel(0, 0), 0);
	assert_ok(stage_set(draft, DRAFT_ALPHA, .alpha = 51));
	assert_ok(stage_commit(draft));
	ck_assert_int_eq(stage_pixel(0, 0), 160);
}
END_TEST

START_TEST(a_layer_takes_its_pixels_along)
{
	struct draft *draft = join_and_fill(1000, "box", 255);

	assert_ok(stage_set(draft, DRAFT_BOX, .box = { 10, 5, 2, 9 }));
	assert_ok(stage_commit(draft));
	ck_assert_int_eq(stage_pixel(0, 0), 0);
	ck_assert_int_eq(stage_pixel(11, 8), 255);
	ck_assert_int_eq(stage_pixel(12, 8), 0);
	ck_assert_int_eq(stage_pixel(11, 9), 0);
}
END_TEST

START_TEST(a_client_takes_only_its_own_unkept_layers_with_it)
{
	struct draft *stays = join_and_fill(1000, ".private", 17);
	struct draft *leaves = join_and_fill(1000, ".private", 34);

	draft_select(leaves, "kept");
	assert_ok(stage_set(leaves, DRAFT_KEPT, .kept = true));
	assert_ok(stage_fill(leaves, strip, 51));
	assert_ok(stage_commit(leaves));
	ck_assert_int_eq(stage_pixel(0, 0), 34);
	stage_leave(leaves);
	ck_assert_int_eq(stage_pixel(0, 0), 17);
	ck_assert_int_eq(stage_pixel(9, 3), 51);
	ck_assert_int_eq(stage_set(stays, DRAFT_KEPT, .kept = true), -EINVAL);
}
END_TEST

START_TEST(only_the_owner_and_root_touch_a_layer)
{
	struct draft *early = stage_join(1001, "mine");

	assert_ok(stage_fill(early, corner, 1));
	join_and_fill(1000, "mine", 34);
	ck_assert_int_eq(stage_commit(early), -EPERM);
	ck_assert_int_eq(stage_erase(early, all), -EPERM);
	ck_assert_int_eq(draft_remove(early, &stage.error), -EPERM);
	assert_contains(stage.error.text, "belongs to user 1000");
	ck_assert_int_eq(stage_pixel(0, 0), 34);
	join_and_fill(0, "mine", 51);
	ck_assert_int_eq(stage_pixel(0, 0), 51);
}
END_TEST

START_TEST(main_can_only_be_drawn_on)
{
	struct draft *draft = stage_join(0, "main");

	ck_assert_int_eq(stage_set(draft, DRAFT_VISIBLE, .visible = false), -EPERM);
	ck_assert_int_eq(draft_remove(draft, &stage.error), -EPERM);
	assert_ok(stage_set(draft, DRAFT_KEPT, .kept = true));
}
END_TEST

START_TEST(a_frame_that_fails_at_the_commit_changes_nothing)
{
	struct draft *draft = stage_join(1000, "main");

	assert_ok(stage_fill(draft, all, 255));
	draft_select(draft, "absent");
	assert_ok(draft_remove(draft, &stage.error));
	ck_assert_int_eq(stage_commit(draft), -ENOENT);
	ck_assert_int_eq(stage_pixel(0, 0), 0);
}
END_TEST

static int make_layer(struct draft *draft, int number, int side)
{
	char name[16];

	snprintf(name, sizeof(name), "layer %d", number);
	draft_select(draft, name);
	assert_ok(stage_set(draft, DRAFT_BOX, .box = { 0, 0, side, side }));
	return stage_commit(draft);
}

START_TEST(a_user_has_64_layers_and_may_swap_one_for_another)
{
	struct draft *draft = stage_join(1000, "main");

	for (int i = 0; i < 64; i++)
		assert_ok(make_layer(draft, i, 1));
	ck_assert_int_eq(make_layer(draft, 64, 1), -EDQUOT);
	assert_contains(stage.error.text, "64 layers");
	draft_select(draft, "layer 0");
	assert_ok(draft_remove(draft, &stage.error));
	assert_ok(make_layer(draft, 64, 1));
	assert_ok(make_layer(stage_join(1001, "main"), 65, 1));
}
END_TEST

START_TEST(a_user_has_16_megapixels_in_layers_of_one)
{
	struct draft *draft = stage_join(1000, "large");

	ck_assert_int_eq(stage_set(draft, DRAFT_BOX, .box = { 0, 0, 1025, 1024 }), -EMSGSIZE);
	assert_contains(stage.error.text, "1 megapixel");
	for (int i = 0; i < 16; i++)
		assert_ok(make_layer(draft, i, 1024));
	ck_assert_int_eq(make_layer(draft, 16, 1), -EDQUOT);
	assert_contains(stage.error.text, "16 MiB");
}
END_TEST

START_TEST(uncommitted_pixels_are_limited_too)
{
	struct draft *draft = stage_join(1000, "main");

	for (char name[2] = "a"; name[0] <= 'q'; name[0]++) {
		draft_select(draft, name);
		assert_ok(stage_set(draft, DRAFT_BOX, .box = { 0, 0, 1024, 1024 }));
		ck_assert_int_eq(stage_fill(draft, corner, 1), name[0] < 'q' ? 0 : -EDQUOT);
	}
}
END_TEST

START_TEST(an_expired_layer_uncovers_what_is_current)
{
	struct draft *alert = stage_join(1000, "alert");

	assert_ok(stage_fill(alert, all, 255));
	assert_ok(draft_set_expiry(alert, 3000, &stage.error));
	assert_ok(stage_commit(alert));
	ck_assert_int_eq(scene_expire(stage.scene, clock_now()), clock_now() + SECONDS(3));
	join_and_fill(1000, "main", 17);
	clock_sleep(SECONDS(3) - 1);
	ck_assert_int_eq(stage_pixel(0, 0), 255);
	clock_sleep(1);
	ck_assert_int_eq(stage_pixel(0, 0), 17);
}
END_TEST

static struct draft *join_page(const char *page, uint8_t gray)
{
	struct layer_settings values = { 0 };
	struct draft *draft = stage_join(1000, page);

	snprintf(values.page, sizeof(values.page), "%s", page);
	assert_ok(draft_set(draft, DRAFT_PAGE, &values, &stage.error));
	assert_ok(stage_fill(draft, corner, gray));
	assert_ok(stage_commit(draft));
	return draft;
}

START_TEST(pages_take_turns_over_layers_that_always_show)
{
	static const uint8_t turns[] = { 1, 2, 3, 1 };
	struct draft *always = stage_join(1000, "always");

	assert_ok(stage_fill(always, strip, 99));
	assert_ok(stage_commit(always));
	join_page("a", 1);
	ck_assert_int_eq(stage_pixel(0, 0), 1);
	ck_assert_int_eq(pages_advance(stage.scene, clock_now()), CLOCK_NEVER);
	join_page("c", 3);

	struct draft *second = join_page("b", 2);

	for (size_t i = 0; i < ARRAY_SIZE(turns); i++) {
		ck_assert_int_eq(stage_pixel(0, 0), turns[i]);
		ck_assert_int_eq(stage_pixel(9, 3), 99);
		clock_sleep(MILLISECONDS(STAGE_PAGE_MS));
	}
	ck_assert_int_eq(stage_pixel(0, 0), 2);
	stage_leave(second);
	ck_assert_int_eq(stage_pixel(0, 0), 3);
}
END_TEST

START_TEST(a_held_page_outstays_its_turn)
{
	join_page("a", 1);
	join_page("b", 2);
	pages_show(stage.scene, "b");
	pages_hold(stage.scene, clock_now() + MILLISECONDS(3 * STAGE_PAGE_MS));
	ck_assert_int_eq(stage_pixel(0, 0), 2);
	clock_sleep(MILLISECONDS(3 * STAGE_PAGE_MS - 1));
	ck_assert_int_eq(stage_pixel(0, 0), 2);
	clock_sleep(MILLISECONDS(1));
	ck_assert_int_eq(stage_pixel(0, 0), 1);

	pages_hold(stage.scene, CLOCK_NEVER);
	ck_assert_int_eq(pages_advance(stage.scene, clock_now()), CLOCK_NEVER);
}
END_TEST

START_TEST(a_page_that_was_turned_to_gets_a_whole_turn)
{
	join_page("a", 1);
	join_page("b", 2);
	ck_assert_int_eq(stage_pixel(0, 0), 1);
	clock_sleep(MILLISECONDS(STAGE_PAGE_MS - 1));
	pages_show(stage.scene, "b");
	ck_assert_int_eq(stage_pixel(0, 0), 2);
	clock_sleep(MILLISECONDS(STAGE_PAGE_MS - 1));
	ck_assert_int_eq(stage_pixel(0, 0), 2);
	clock_sleep(MILLISECONDS(1));
	ck_assert_int_eq(stage_pixel(0, 0), 1);
}
END_TEST

/* Leaves the text 5 pixels along. */
static struct draft *start_marquee(void)
{
	struct draft *draft = stage_join(1000, "main");

	assert_ok(stage_scroll(draft, strip, 40));
	assert_ok(stage_commit(draft));
	ck_assert_int_eq(stage_pixel(2, 3), 1);
	clock_sleep(MILLISECONDS(1550));
	ck_assert_int_eq(stage_pixel(2, 3), 6);
	return draft;
}

START_TEST(a_marquee_moves_by_time_inside_its_box_and_comes_round)
{
	stage_leave(start_marquee());
	for (int step = 0; step < 38; step++) {
		int64_t due = scene_move(stage.scene, clock_now());

		ck_assert_int_eq(stage_pixel(2, 3), step < 35 ? 6 + step : 0);
		ck_assert_int_eq(stage_pixel(1, 3) + stage_pixel(12, 3), 0);
		clock_sleep(due - clock_now());
	}
	ck_assert_int_eq(stage_pixel(2, 3), 1);
}
END_TEST

START_TEST(the_same_text_goes_on_and_another_starts_again)
{
	struct draft *draft = start_marquee();

	assert_ok(stage_erase(draft, all));
	assert_ok(stage_scroll(draft, strip, 40));
	assert_ok(stage_commit(draft));
	ck_assert_int_eq(stage_pixel(2, 3), 6);
	assert_ok(stage_scroll(draft, strip, 41));
	assert_ok(stage_commit(draft));
	ck_assert_int_eq(stage_pixel(2, 3), 1);
}
END_TEST

START_TEST(clearing_part_of_a_marquee_stops_it)
{
	struct draft *draft = start_marquee();

	assert_ok(stage_erase(draft, (struct box){ 5, 0, 20, 8 }));
	assert_ok(stage_commit(draft));
	clock_sleep(SECONDS(1));
	ck_assert_int_eq(stage_pixel(2, 3), 6);
	ck_assert_int_eq(stage_pixel(5, 3), 0);
	ck_assert_int_eq(scene_move(stage.scene, clock_now()), CLOCK_NEVER);
}
END_TEST

static struct box random_box(void)
{
	return (struct box){ random_between(-8, 36), random_between(-8, 20), random_between(1, 40),
			     random_between(1, 20) };
}

static void take_random_step(struct draft *draft)
{
	static const char *const names[] = { "main", "a", "b", "c", ".own" };
	struct layer_settings values = {
		.box = random_box(),
		.z = random_between(-1, 1),
		.alpha = random_between(0, 255),
		.opaque = random_between(0, 1),
		.visible = random_between(0, 3),
		.kept = random_between(0, 1),
		.page = { "\0\0pq"[random_between(0, 3)] },
	};
	int step = random_between(0, 15);

	if (step < 7)
		draft_set(draft, (enum draft_setting)(1 << step), &values, &stage.error);
	else if (step == 7)
		draft_set_expiry(draft, random_between(0, 3000), &stage.error);
	else if (step == 8)
		draft_remove(draft, &stage.error);
	else if (step == 9)
		stage_scroll(draft, random_box(), random_between(41, 44));
	else if (step == 10)
		stage_erase(draft, random_box());
	else if (step < 14)
		stage_fill(draft, random_box(), (uint8_t)random_between(0, 255));
	else
		draft_select(draft, names[random_between(0, 4)]);
}

START_TEST(composing_the_damage_equals_composing_everything)
{
	struct draft *drafts[] = { stage_join(0, "a"), stage_join(1, "b"), stage_join(1, "c") };
	uint8_t before[STAGE_WIDTH * STAGE_HEIGHT];

	random_seed(_i);
	stage.scene->levels = _i % 2 ? 2 : 16;
	for (int round = 0; round < 1500; round++) {
		struct draft *draft = drafts[random_between(0, 2)];

		for (int steps = random_between(0, 4); steps > 0; steps--)
			take_random_step(draft);
		if (random_between(0, 2))
			stage_commit(draft);
		clock_sleep(MILLISECONDS(random_between(0, 400)));
		stage_pixel(0, 0);
		memcpy(before, stage.scene->frame.gray, sizeof(before));
		stage.scene->damage = all;
		stage_pixel(0, 0);
		ck_assert_mem_eq(before, stage.scene->frame.gray, sizeof(before));
	}
}
END_TEST

void add_tests(TCase *tests)
{
	tcase_add_checked_fixture(tests, stage_open, stage_close);
	tcase_add_test(tests, drawing_shows_at_the_commit_and_not_after_a_discard);
	tcase_add_test(tests, clients_that_share_main_keep_each_others_work);
	tcase_add_test(tests, layers_stack_by_z_then_age_with_main_at_the_bottom);
	tcase_add_test(tests, alpha_blends_and_opaque_covers);
	tcase_add_test(tests, a_layer_takes_its_pixels_along);
	tcase_add_test(tests, a_client_takes_only_its_own_unkept_layers_with_it);
	tcase_add_test(tests, only_the_owner_and_root_touch_a_layer);
	tcase_add_test(tests, main_can_only_be_drawn_on);
	tcase_add_test(tests, a_frame_that_fails_at_the_commit_changes_nothing);
	tcase_add_test(tests, a_user_has_64_layers_and_may_swap_one_for_another);
	tcase_add_test(tests, a_user_has_16_megapixels_in_layers_of_one);
	tcase_add_test(tests, uncommitted_pixels_are_limited_too);
	tcase_add_test(tests, an_expired_layer_uncovers_what_is_current);
	tcase_add_test(tests, pages_take_turns_over_layers_that_always_show);
	tcase_add_test(tests, a_held_page_outstays_its_turn);
	tcase_add_test(tests, a_page_that_was_turned_to_gets_a_whole_turn);
	tcase_add_test(tests, a_marquee_moves_by_time_inside_its_box_and_comes_round);
	tcase_add_test(tests, the_same_text_goes_on_and_another_starts_again);
	tcase_add_test(tests, clearing_part_of_a_marquee_stops_it);
	tcase_add_loop_test(tests, composing_the_damage_equals_composing_everything, 0, 6);
}

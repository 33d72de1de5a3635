/* Shift, dimming, night, wear and healing, on a driven clock. */
#include <stdlib.h>
#include <string.h>

#include "daemon/base/clock.h"
#include "daemon/config/panel.h"
#include "daemon/display/care.h"
#include "tests/support/suite.h"

enum {
	NOON = 1800014400, /* UTC */
	MINUTE_MS = 60000,
	HOUR_MS = 60 * MINUTE_MS,
	BRIGHTNESS = 200,
};

static struct care *care;
static uint8_t picture[256 * 64];
static struct error error;

static void start_rotated(const char *model_name, struct care_config config, int rotate)
{
	const struct model *model;
	struct panel_config panel;

	setenv("TZ", "UTC0", 1);
	clock_drive(NOON);
	ck_assert_int_eq(model_find(model_name, &model, &error), 0);
	panel_config_init(&panel, "main", model);
	panel.rotate = rotate;
	care_free(care);
	care = care_new(&panel, &config, clock_now());
	care->wanted.brightness = BRIGHTNESS;
	care_advance(care, clock_now());
	care_set_on(care, true, clock_now());
}

static void start(const char *model_name, struct care_config config)
{
	start_rotated(model_name, config, 0);
}

static void finish(void)
{
	care_free(care);
}

/* Calls care_advance() only when it asks to be called. */
static void pass(int64_t milliseconds)
{
	int64_t end = clock_now() + MILLISECONDS(milliseconds), due;

	while ((due = care_advance(care, clock_now())) <= end) {
		ck_assert_int_gt(due, clock_now());
		clock_sleep(due - clock_now());
	}
	clock_sleep(end - clock_now());
}

static bool show_box(struct box box, uint8_t gray)
{
	struct box inside = care_get_inside(care);

	memset(picture, 0, sizeof(picture));
	for (int y = box.y; y < box.y + box.height; y++)
		memset(&picture[y * inside.width + box.x], gray, box.width);
	return care_show(care, picture, box_moved(inside, -inside.x, -inside.y), clock_now());
}

static struct box find_lit(void)
{
	struct box lit = { 0 };

	for (int i = 0; i < care->width * care->height; i++)
		if (care->frame[i])
			lit = box_union(lit,
					(struct box){ i % care->width, i / care->width, 1, 1 });
	return lit;
}

/* Returns the box that the picture sweeps, having checked that it stays whole. */
static struct box sweep(struct box drawn)
{
	struct box swept = { 0 };

	show_box(drawn, 255);
	for (int step = 0; step < 60; step++) {
		struct box before = find_lit();

		pass(30000);

		struct box lit = find_lit();

		ck_assert_int_eq(lit.width, drawn.width);
		ck_assert_int_eq(lit.height, drawn.height);
		ck_assert_int_le(abs(lit.x - before.x) + abs(lit.y - before.y), 1);
		swept = box_union(swept, lit);
	}
	return swept;
}

START_TEST(the_picture_roams_two_pixels_within_its_unlit_border)
{
	static const struct box cases[][2] = {
		{ { 10, 10, 20, 20 }, { 8, 8, 24, 24 } },
		{ { 0, 1, 255, 20 }, { 0, 0, 256, 23 } },
		{ { 5, 0, 5, 64 }, { 3, 0, 9, 64 } },
		{ { 0, 0, 256, 64 }, { 0, 0, 256, 64 } },
	};

	start("ssd1322-256x64", (struct care_config){ .shift_ms = 30000 });
	ck_assert(box_equal(sweep(cases[_i][0]), cases[_i][1]));
}
END_TEST

START_TEST(a_margin_gives_a_full_picture_room)
{
	start("ssd1322-256x64", (struct care_config){ .shift_ms = 30000, .margin = 2 });
	ck_assert(box_equal(care_get_inside(care), (struct box){ 2, 2, 252, 60 }));
	ck_assert(box_equal(sweep((struct box){ 0, 0, 252, 60 }), (struct box){ 0, 0, 256, 64 }));
}
END_TEST

START_TEST(what_is_in_the_yellow_band_stays_in_it)
{
	start("ssd1306-128x64", (struct care_config){ .shift_ms = 30000 });
	care->band = (struct box){ 0, 0, 128, 16 };
	ck_assert(box_equal(sweep((struct box){ 9, 4, 50, 12 }), (struct box){ 7, 2, 54, 14 }));
}
END_TEST

START_TEST(new_content_at_the_edge_is_not_cropped)
{
	start("ssd1322-256x64", (struct care_config){ .shift_ms = 30000 });
	show_box((struct box){ 10, 10, 5, 5 }, 255);
	pass(60000);
	ck_assert_int_eq(find_lit().x, 12);
	show_box((struct box){ 251, 10, 5, 5 }, 255);
	ck_assert(box_equal(find_lit(), (struct box){ 251, 10, 5, 5 }));
}
END_TEST

START_TEST(a_full_picture_moves_only_if_it_may_be_cropped)
{
	struct box full = { 0, 0, 256, 64 }, always_lit = full;

	start("oel9m0065", (struct care_config){ .shift_ms = 30000 });
	show_box(full, 255);
	ck_assert(care_shift_is_blocked(care));
	show_box((struct box){ 0, 1, 256, 63 }, 255);
	ck_assert(!care_shift_is_blocked(care));

	start("oel9m0065", (struct care_config){ .shift_ms = 30000, .shift_crops = true });
	show_box(full, 255);
	ck_assert(!care_shift_is_blocked(care));
	for (int step = 0; step < 60; step++) {
		struct box before = find_lit();

		pass(30000);
		ck_assert(!box_equal(find_lit(), before));
		always_lit = box_intersect(always_lit, find_lit());
	}
	ck_assert(box_equal(always_lit, (struct box){ 2, 2, 252, 60 }));

	/* A picture with a border of its own is still not cropped. */
	ck_assert(box_equal(sweep((struct box){ 0, 1, 255, 20 }), (struct box){ 0, 0, 256, 23 }));
}
END_TEST

START_TEST(only_a_changed_pixel_is_new_content)
{
	start("ssd1322-256x64", (struct care_config){ 0 });
	ck_assert(show_box((struct box){ 1, 1, 2, 2 }, 17));
	ck_assert(!show_box((struct box){ 1, 1, 2, 2 }, 17));
	ck_assert_int_eq(care_advance(care, clock_now()), CLOCK_NEVER);
}
END_TEST

START_TEST(an_idle_panel_dims_and_then_sleeps_until_there_is_activity)
{
	start("ssd1322-256x64",
	      (struct care_config){ .dim_after_ms = 10 * MINUTE_MS, .sleep_after_ms = HOUR_MS });
	pass(10 * MINUTE_MS - 1);
	ck_assert_int_eq(care->settings.brightness, BRIGHTNESS);
	pass(1);
	ck_assert_int_eq(care->settings.brightness, BRIGHTNESS / 4);
	ck_assert(!care->settings.asleep);
	pass(50 * MINUTE_MS);
	ck_assert(care->settings.asleep);

	care_note_activity(care, clock_now());
	pass(0);
	ck_assert(!care->settings.asleep);
	ck_assert_int_eq(care->settings.brightness, BRIGHTNESS);

	care->wanted.asleep = true;
	care_note_activity(care, clock_now());
	pass(0);
	ck_assert(care->settings.asleep);
}
END_TEST

START_TEST(night_follows_local_time_across_midnight_and_yields_to_wake)
{
	start("ssd1322-256x64",
	      (struct care_config){ .night = { { 23 * 60, 7 * 60, true } }, .night_count = 1 });
	setenv("TZ", "EET-2", 1);
	pass(9 * HOUR_MS - 1000);
	ck_assert(!care->settings.asleep);
	pass(1000);
	ck_assert(care->settings.asleep);
	care_note_activity(care, clock_now());
	pass(8 * HOUR_MS - 1000);
	ck_assert(care->settings.asleep);
	pass(1000);
	ck_assert(!care->settings.asleep);

	pass(17 * HOUR_MS);
	care_wake(care, clock_now());
	pass(3 * HOUR_MS);
	ck_assert(!care->settings.asleep);
	pass(24 * HOUR_MS);
	ck_assert(care->settings.asleep);
}
END_TEST

START_TEST(each_span_of_the_night_has_its_action_and_sleep_wins)
{
	struct care_config config = {
		.night = { { 13 * 60, 14 * 60, false },
			   { 16 * 60, 17 * 60, true },
			   { 15 * 60, 18 * 60, false } },
		.night_count = 3,
	};
	const enum idle_level from_13h[] = { IDLE_DIMMED, IDLE_AWAKE,  IDLE_DIMMED,
					     IDLE_ASLEEP, IDLE_DIMMED, IDLE_AWAKE };

	start("ssd1322-256x64", config);
	for (size_t i = 0; i < ARRAY_SIZE(from_13h); i++) {
		pass(HOUR_MS);
		ck_assert_int_eq(care->level, from_13h[i]);
	}
}
END_TEST

START_TEST(a_key_interrupts_the_night_for_a_minute)
{
	start("ssd1322-256x64",
	      (struct care_config){ .night = { { 11 * 60, 14 * 60, true } }, .night_count = 1 });
	ck_assert_int_eq(care->level, IDLE_ASLEEP);
	care_note_key(care, clock_now());
	pass(MINUTE_MS - 1);
	ck_assert_int_eq(care->level, IDLE_AWAKE);
	pass(1);
	ck_assert_int_eq(care->level, IDLE_ASLEEP);
}
END_TEST

static uint64_t dose_at(int x, int y)
{
	care_count_wear(care, clock_now());
	return care->wear.doses[y * care->width + x];
}

START_TEST(wear_is_lit_time_weighted_by_gray_and_brightness)
{
	uint64_t expected = (uint64_t)85 * (BRIGHTNESS + BRIGHTNESS / 4) * HOUR_MS;

	start("ssd1322-256x64", (struct care_config){ .dim_after_ms = HOUR_MS });
	show_box((struct box){ 3, 4, 1, 1 }, 85);
	pass(2 * HOUR_MS);
	care_set_on(care, false, clock_now());
	pass(HOUR_MS);
	ck_assert_uint_eq(dose_at(3, 4), expected);
	ck_assert_uint_eq(dose_at(4, 4), 0);
	ck_assert_uint_eq(care->wear.recorded_ms, 2 * HOUR_MS);

	care_set_on(care, true, clock_now());
	care->wanted.inverted = true;
	pass(1000);
	ck_assert_uint_eq(dose_at(4, 4), 255 * BRIGHTNESS / 4 * 1000);
}
END_TEST

START_TEST(each_row_wears_by_its_own_history)
{
	start("ssd1322-256x64", (struct care_config){ 0 });
	show_box((struct box){ 3, 4, 1, 1 }, 85);
	pass(1000);
	show_box((struct box){ 3, 9, 1, 1 }, 255);
	pass(2000);
	show_box((struct box){ 3, 4, 1, 1 }, 17);
	pass(4000);
	ck_assert_uint_eq(dose_at(3, 4), (uint64_t)BRIGHTNESS * (85 * 1000 + 17 * 4000));
	ck_assert_uint_eq(dose_at(3, 9), (uint64_t)BRIGHTNESS * 255 * 2000);
}
END_TEST

START_TEST(the_wear_record_follows_the_glass_when_it_is_rotated)
{
	static const struct point expected[] = { { 3, 4 }, { 4, 252 }, { 252, 59 }, { 59, 3 } };
	struct buffer body = { 0 };
	struct point worst;

	start("ssd1322-256x64", (struct care_config){ 0 });
	show_box((struct box){ 3, 4, 1, 1 }, 255);
	pass(1000);
	care_count_wear(care, clock_now());
	wear_encode(&care->wear, &body);

	start_rotated("ssd1322-256x64", (struct care_config){ 0 }, 90 * _i);
	ck_assert_int_eq(wear_format.decode(&care->wear, 1, buffer_bytes(&body), &error), 0);
	ck_assert_uint_eq(wear_find_worst(&care->wear, &worst), 255 * BRIGHTNESS * 1000);
	ck_assert_int_eq(worst.x, expected[_i].x);
	ck_assert_int_eq(worst.y, expected[_i].y);

	start("ssd1306-128x64", (struct care_config){ 0 });
	ck_assert_int_eq(wear_format.decode(&care->wear, 1, buffer_bytes(&body), &error), -EINVAL);
	buffer_release(&body);
}
END_TEST

START_TEST(healing_lights_each_pixel_by_what_it_lacks_and_then_ends)
{
	start(_i ? "ssd1306-128x64" : "ssd1322-256x64", (struct care_config){ 0 });
	ck_assert_int_eq(care_heal(care, 1000, clock_now(), &error), -ENODATA);
	show_box((struct box){ 0, 0, 2, 1 }, 255);
	pass(10 * HOUR_MS);
	show_box((struct box){ 0, 0, 1, 1 }, 255);
	pass(10 * HOUR_MS);

	uint64_t worst = dose_at(0, 0), half = dose_at(1, 0);

	ck_assert_int_eq(care_heal(care, 32000, clock_now(), &error), 0);
	pass(40000);
	ck_assert(box_equal(find_lit(), (struct box){ 0, 0, 1, 1 }));

	uint64_t second = 255 * BRIGHTNESS * 1000;

	ck_assert_uint_eq(dose_at(0, 0) - worst, 8 * second);
	ck_assert_uint_eq((dose_at(1, 0) - half + second / 2) / second, 16);
	ck_assert_uint_eq(dose_at(2, 0), 32 * second);
}
END_TEST

START_TEST(power_runs_between_the_datasheets_figures)
{
	const struct model *model;
	int known = 0;

	for (size_t i = 0; (model = model_at(i)); i++) {
		start(model->name, (struct care_config){ 0 });
		if (!model->all_lit_mw) {
			ck_assert_int_eq(care_estimate_power(care), -1);
			continue;
		}
		known++;
		care->wanted.brightness = model->brightness;
		pass(0);
		ck_assert_int_eq(care_estimate_power(care), model->dark_mw);
		show_box(care_get_inside(care), 255);
		ck_assert_int_eq(care_estimate_power(care), model->all_lit_mw);
	}
	ck_assert_int_gt(known, 0);
}
END_TEST

void add_tests(TCase *tests)
{
	tcase_add_checked_fixture(tests, NULL, finish);
	tcase_add_loop_test(tests, the_picture_roams_two_pixels_within_its_unlit_border, 0, 4);
	tcase_add_test(tests, a_margin_gives_a_full_picture_room);
	tcase_add_test(tests, what_is_in_the_yellow_band_stays_in_it);
	tcase_add_test(tests, new_content_at_the_edge_is_not_cropped);
	tcase_add_test(tests, only_a_changed_pixel_is_new_content);
	tcase_add_test(tests, an_idle_panel_dims_and_then_sleeps_until_there_is_activity);
	tcase_add_test(tests, night_follows_local_time_across_midnight_and_yields_to_wake);
	tcase_add_test(tests, each_span_of_the_night_has_its_action_and_sleep_wins);
	tcase_add_test(tests, a_key_interrupts_the_night_for_a_minute);
	tcase_add_test(tests, each_row_wears_by_its_own_history);
	tcase_add_test(tests, wear_is_lit_time_weighted_by_gray_and_brightness);
	tcase_add_loop_test(tests, the_wear_record_follows_the_glass_when_it_is_rotated, 0, 4);
	tcase_add_loop_test(tests, healing_lights_each_pixel_by_what_it_lacks_and_then_ends, 0, 2);
	tcase_add_test(tests, power_runs_between_the_datasheets_figures);
	tcase_add_test(tests, a_full_picture_moves_only_if_it_may_be_cropped);
}

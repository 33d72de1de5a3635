/* max-power, judged by what the emulated glass shows after each byte on the wire. */
#include <string.h>

#include "daemon/panel/power-limit.h"
#include "tests/support/mount.h"

enum {
	WIDTH = 256,
	HEIGHT = 64,
	SET_CONTRAST = 0xc1,
	MAX_MW = 720,
	WHITE_CEILING = 174,
	/* Rendering the glass after every byte of a picture would take too long. */
	BYTES_PER_LOOK = 256,
};

static struct mount mount;
static int peak_mw, last_contrast, bytes;

static void watch_power(struct mount *watched)
{
	static uint8_t gray[WIDTH * HEIGHT];
	int contrast = mount_register(watched, SET_CONTRAST);
	int64_t load = 0;

	if (++bytes > 16 && bytes % BYTES_PER_LOOK && contrast == last_contrast)
		return;
	last_contrast = contrast;
	emulator_get_picture(watched->module->emulator, gray);
	for (size_t i = 0; i < sizeof(gray); i++)
		load += gray[i];
	peak_mw = MAX(peak_mw,
		      power_estimate_mw(watched->config.model, load, sizeof(gray), contrast));
}

static int get_contrast(void)
{
	return mount_register(&mount, SET_CONTRAST);
}

static void show_white_rows(int top, int rows)
{
	memset(mount.frame, 0, sizeof(mount.frame));
	memset(mount.frame + (size_t)top * WIDTH, 255, (size_t)rows * WIDTH);
	bytes = 0;
	mount_show_all(&mount);
}

static void apply(void)
{
	bytes = 0;
	mount_apply(&mount);
}

static void start_with(int hardware_scroll)
{
	mount_init(&mount, "dm-oled28-643");
	mount.config.hardware_scroll = hardware_scroll;
	mount.bare = true;
	mount.settings.brightness = 255;
	mount.settings.max_mw = mount.config.model->max_mw;
	mount_start(&mount);
	show_white_rows(0, 4);
	ck_assert_int_eq(get_contrast(), 255);
	peak_mw = 0;
	mount.on_byte = watch_power;
}

static void start(void)
{
	start_with(PANEL_AS_MODEL);
}

static void finish(void)
{
	ck_assert_int_le(peak_mw, MAX_MW);
	mount.on_byte = NULL;
	mount_stop(&mount);
}

START_TEST(no_model_is_limited_at_its_default_brightness)
{
	const struct model *model = model_at(_i);

	ck_assert(!model->max_mw || model->all_lit_mw);
	mount_init(&mount, model->name);
	mount.settings.max_mw = model->max_mw;
	mount_start(&mount);
	memset(mount.frame, 255, sizeof(mount.frame));
	mount_show_all(&mount);
	ck_assert_int_eq(mount_status(&mount).ceiling, 0);
	mount_stop(&mount);
}

START_TEST(the_contrast_falls_before_a_heavy_frame_and_rises_after_a_light_one)
{
	start();
	show_white_rows(0, HEIGHT);
	ck_assert_int_eq(get_contrast(), WHITE_CEILING);
	ck_assert_int_gt(peak_mw, MAX_MW - 10);
	ck_assert(mount.deadline == CLOCK_NEVER);

	mount_wait(&mount, 10000);
	show_white_rows(0, 4);
	mount_wait(&mount, 1900);
	ck_assert_int_eq(get_contrast(), WHITE_CEILING);
	for (int i = 0; i < 40; i++) {
		int before = get_contrast();

		mount_wait(&mount, 25);
		ck_assert(get_contrast() >= before && get_contrast() <= before + 8);
	}
	ck_assert_int_eq(get_contrast(), 255);
	ck_assert(mount.deadline == CLOCK_NEVER);
	finish();
}

/* Hovering at the limit, and blinking. */
static const int alternating_rows[][2] = { { 44, 43 }, { HEIGHT, 0 } };

START_TEST(content_that_alternates_keeps_one_contrast)
{
	start();
	show_white_rows(0, alternating_rows[_i][0]);

	int contrast = get_contrast();

	ck_assert_int_lt(contrast, 255);
	for (int i = 1; i < 8; i++) {
		mount_wait(&mount, 1000);
		ck_assert_int_eq(get_contrast(), contrast);
		show_white_rows(0, alternating_rows[_i][i % 2]);
		ck_assert_int_eq(get_contrast(), contrast);
	}
	finish();
}

START_TEST(two_light_frames_do_not_add_up_on_the_way)
{
	start_with(_i);
	show_white_rows(HEIGHT / 2, HEIGHT / 2);
	ck_assert_int_eq(get_contrast(), 255);
	show_white_rows(0, HEIGHT / 2);
	mount_wait(&mount, 4000);
	ck_assert_int_eq(get_contrast(), 255);
	finish();
}

START_TEST(settings_that_light_pixels_are_limited_too)
{
	bool *setting = _i ? &mount.settings.inverted : &mount.settings.all_on;

	start();
	show_white_rows(0, 0);
	*setting = true;
	apply();
	ck_assert_int_eq(get_contrast(), WHITE_CEILING);
	*setting = false;
	apply();
	mount_wait(&mount, 4000);
	ck_assert_int_eq(get_contrast(), 255);
	finish();
}

START_TEST(a_curve_that_lifts_the_grays_counts)
{
	start();
	memset(mount.frame, 8 * 17, sizeof(mount.frame));
	mount_show_all(&mount);
	ck_assert_int_eq(get_contrast(), 255);
	mount.settings.gamma.exponent = 30;
	apply();
	ck_assert_int_lt(get_contrast(), 230);
	finish();
}

START_TEST(waking_and_resetting_keep_to_the_limit)
{
	start();
	mount.settings.asleep = true;
	apply();
	show_white_rows(0, HEIGHT);
	mount.settings.asleep = false;
	apply();
	ck_assert_int_eq(get_contrast(), WHITE_CEILING);
	driver_request_reset(mount.driver);
	apply();
	ck_assert_int_eq(get_contrast(), WHITE_CEILING);
	finish();
}

void add_tests(TCase *tests)
{
	tcase_add_loop_test(tests, no_model_is_limited_at_its_default_brightness, 0, model_count());
	tcase_add_test(tests, the_contrast_falls_before_a_heavy_frame_and_rises_after_a_light_one);
	tcase_add_loop_test(tests, content_that_alternates_keeps_one_contrast, 0, 2);
	tcase_add_loop_test(tests, two_light_frames_do_not_add_up_on_the_way, 0, 2);
	tcase_add_loop_test(tests, settings_that_light_pixels_are_limited_too, 0, 2);
	tcase_add_test(tests, a_curve_that_lifts_the_grays_counts);
	tcase_add_test(tests, waking_and_resetting_keep_to_the_limit);
}

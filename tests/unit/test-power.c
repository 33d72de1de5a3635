/* The driver on the real buses of a fake board: edges, shared lines and system calls. */
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "daemon/base/clock.h"
#include "daemon/config/panel.h"
#include "daemon/panel/driver.h"
#include "tests/support/board.h"
#include "tests/support/suite.h"

enum {
	WIDTH = 128,
	HEIGHT = 64,
};

static struct panel_config config;
static struct panel_settings settings = { .brightness = 100 };
static struct error error;
static int wakes;

static void configure(enum bus_kind kind)
{
	const struct model *model;

	ck_assert_int_eq(model_find("qg-2864kmbeg01", &model, &error), 0);
	clock_drive(0);
	panel_config_init(&config, "test", model);
	config.bus = board_start(kind);
}

static void count_wake(UNUSED void *context)
{
	wakes++;
}

static struct driver *start(void)
{
	struct driver_options options = { .wake = count_wake };
	struct driver *driver;

	ck_assert_int_eq(driver_new(&config, &settings, &options, &driver, &error), 0);
	driver_run(driver);
	return driver;
}

static struct panel_status status_of(const struct driver *driver)
{
	struct panel_status status;

	driver_get_status(driver, &status);
	return status;
}

/* Runs the driver after @seconds, and returns what it logged. */
static const char *run_after(struct driver *driver, int seconds)
{
	static char text[1024];
	FILE *log = tmpfile();
	int real_stderr = dup(STDERR_FILENO);

	ck_assert(log && real_stderr >= 0);
	clock_sleep(SECONDS(seconds));
	dup2(fileno(log), STDERR_FILENO);
	driver_run(driver);
	dup2(real_stderr, STDERR_FILENO);
	close(real_stderr);
	ck_assert_int_eq(fseek(log, 0, SEEK_SET), 0);
	text[fread(text, 1, sizeof(text) - 1, log)] = '\0';
	fclose(log);
	return text;
}

static struct driver *start_without_bus(enum bus_kind kind)
{
	struct driver *driver;

	configure(kind);
	board.has_i2c = false;
	board.has_spi = false;
	ck_assert_int_eq(driver_new(&config, &settings, NULL, &driver, &error), 0);

	const char *log = run_after(driver, 0);

	assert_contains(log, "waits for /dev/");
	ck_assert_ptr_null(strstr(log, "enable"));
	ck_assert_str_eq(run_after(driver, 5), "");

	struct panel_status status = status_of(driver);

	ck_assert_int_eq(status.state, PANEL_OFFLINE);
	assert_contains(status.last_error, "does not exist: enable");
	return driver;
}

START_TEST(a_bus_that_comes_late_is_no_fault)
{
	struct driver *driver = start_without_bus(_i ? BUS_I2C : BUS_SPI4);

	board.has_i2c = true;
	board.has_spi = true;
	assert_contains(run_after(driver, 1), "is online");

	struct panel_status status = status_of(driver);

	ck_assert_int_eq(status.faults, 0);
	ck_assert_str_eq(status.last_error, "");
	driver_free(driver);
}
END_TEST

START_TEST(a_bus_that_never_comes_gets_the_advice_once)
{
	struct driver *driver = start_without_bus(BUS_I2C);

	assert_contains(run_after(driver, 6), "enable I2C");
	ck_assert_str_eq(run_after(driver, 6), "");
	ck_assert_int_eq(status_of(driver).faults, 1);
	driver_free(driver);
}
END_TEST

START_TEST(a_misspelt_line_is_logged_at_once)
{
	struct driver *driver;

	configure(BUS_SPI4);
	snprintf(config.bus.dc.name, sizeof(config.bus.dc.name), "GPOI24");
	ck_assert_int_eq(driver_new(&config, &settings, NULL, &driver, &error), 0);
	assert_contains(run_after(driver, 0), "no GPIO line has this name");
	driver_free(driver);
}
END_TEST

START_TEST(a_module_left_running_is_powered_off_in_order)
{
	const struct board_module *module = &board.modules[0];

	configure(BUS_SPI3);
	board_wire(&config.bus.vdd_enable, PIN_VDD);
	board_wire(&config.bus.vcc_enable, PIN_VCC);

	int64_t began = clock_now();

	ck_assert_int_eq(panel_power_off(&config, &error), 0);
	ck_assert_str_eq(board.edges, "+22 +25 +23 -23 -25 -22 ");
	ck_assert_int_ge(clock_now() - began, MILLISECONDS(100));
	ck_assert_mem_eq(module->words + module->count - 3, ((uint16_t[]){ 0xae, 0x8d, 0x10 }), 6);
}
END_TEST

START_TEST(a_shared_reset_restarts_the_other_panel_and_ends_there)
{
	configure(BUS_SPI4);

	struct driver *first = start();

	snprintf(config.bus.device, sizeof(config.bus.device), "/dev/spidev1.0");
	wakes = 0;
	board.modules[0].count = 0;

	struct driver *second = start();

	ck_assert_int_eq(wakes, 1);
	driver_run(first);
	driver_run(second);
	ck_assert_int_eq(wakes, 1);
	ck_assert_uint_gt(board.modules[0].count, WIDTH * HEIGHT / 8);
	ck_assert_int_eq(board.modules[0].words[board.modules[0].count - 1], 0xaf);
	ck_assert_int_eq(status_of(first).resets, 1);
	ck_assert_int_eq(status_of(second).resets, 0);
	driver_free(second);
	driver_free(first);
}
END_TEST

START_TEST(an_absent_module_seldom_resets_its_neighbour)
{
	configure(BUS_I2C);

	struct driver *present = start();

	config.bus.address = 0x3d;
	wakes = 0;

	struct driver *absent = start();

	for (int64_t end = clock_now() + SECONDS(30); clock_now() < end;)
		clock_sleep(driver_run(absent) - clock_now());
	ck_assert_int_eq(status_of(absent).state, PANEL_OFFLINE);
	ck_assert_int_eq(wakes, 1);
	driver_free(absent);
	driver_free(present);
}
END_TEST

START_TEST(a_status_byte_that_never_says_on_is_not_believed)
{
	configure(BUS_I2C);
	board.i2c_status = 0x46;

	struct driver *driver = start();

	for (int check = 0; check < 5; check++)
		clock_sleep(driver_run(driver) - clock_now());
	ck_assert_int_eq(status_of(driver).faults, 0);
	driver_free(driver);
}
END_TEST

START_TEST(each_window_of_a_frame_takes_two_i2c_calls)
{
	static uint8_t frame[WIDTH * HEIGHT], glass[WIDTH * HEIGHT];

	configure(BUS_I2C);
	settings.inverted = true;

	struct driver *driver = start();

	for (int i = 0; i < 8; i++)
		frame[8 * i * WIDTH + 60 * (i % 3)] = 255;
	board.transfers = 0;
	board.modules[0].count = 0;
	driver_set_frame(driver, frame, (struct box){ 0, 0, WIDTH, HEIGHT });
	driver_run(driver);
	ck_assert_int_eq(board.transfers, 3 * 2); /* a window for each of the three columns */
	ck_assert_uint_le(board.modules[0].count, 8 * 7);

	driver_get_glass(driver, glass);
	for (int i = 0; i < WIDTH * HEIGHT; i++)
		frame[i] = 255 - frame[i];
	ck_assert_mem_eq(glass, frame, sizeof(frame));
	driver_free(driver);
}
END_TEST

void add_tests(TCase *tests)
{
	tcase_add_loop_test(tests, a_bus_that_comes_late_is_no_fault, 0, 2);
	tcase_add_test(tests, a_bus_that_never_comes_gets_the_advice_once);
	tcase_add_test(tests, a_misspelt_line_is_logged_at_once);
	tcase_add_test(tests, a_module_left_running_is_powered_off_in_order);
	tcase_add_test(tests, a_shared_reset_restarts_the_other_panel_and_ends_there);
	tcase_add_test(tests, an_absent_module_seldom_resets_its_neighbour);
	tcase_add_test(tests, a_status_byte_that_never_says_on_is_not_believed);
	tcase_add_test(tests, each_window_of_a_frame_takes_two_i2c_calls);
}

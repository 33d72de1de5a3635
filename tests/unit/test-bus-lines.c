/* Finding, powering, sharing and claiming: all that a bus does besides moving bytes. */
#include <pthread.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "daemon/bus/lookup.h"
#include "tests/support/board.h"
#include "tests/support/suite.h"

static struct error error;

/* Returns PATH:OFFSET, or the error. */
static const char *find(const char *name)
{
	static char place[KERNEL_PATH_SIZE + 16];
	struct bus_line wired = { 0 };
	struct found_line line;

	snprintf(wired.name, sizeof(wired.name), "%s", name);
	if (lookup_line("dc", &wired, &line, &error) < 0)
		return error.text;
	snprintf(place, sizeof(place), "%s:%u", line.chip, line.offset);
	return place;
}

/* Returns the edges that the call made. */
static const char *set_pin(struct bus *bus, enum bus_pin pin, bool active)
{
	board.edges[0] = '\0';
	ck_assert_msg(bus->ops->set_pin(bus, pin, active, &error) == 0, "%s", error.text);
	return board.edges;
}

#define assert_edges(call, expected)                                                               \
	do {                                                                                       \
		const char *edges = (call);                                                        \
		ck_assert_str_eq(edges, (expected));                                               \
	} while (0)

static struct bus_config start_with_supplies(enum bus_kind kind)
{
	struct bus_config config = board_start(kind);

	board_wire(&config.vdd_enable, PIN_VDD);
	board_wire(&config.vcc_enable, PIN_VCC);
	return config;
}

START_TEST(lines_are_found_by_name_label_or_chip)
{
	board_start(BUS_SPI4);
	board_add_chip(2, "1c20800.pinctrl:main", "PA");
	ck_assert_str_eq(find("gpio24"), "/dev/gpiochip0:24");
	ck_assert_str_eq(find("pa7"), "/dev/gpiochip2:7");
	ck_assert_str_eq(find("1c20800.pinctrl:main:09"), "/dev/gpiochip2:9");
	ck_assert_str_eq(find("gpiochip2:0"), "/dev/gpiochip2:0");
	ck_assert_str_eq(find("/dev/gpiochip0:3"), "/dev/gpiochip0:3");
}
END_TEST

START_TEST(a_pi_4_configuration_works_on_an_early_pi_5)
{
	board_start(BUS_SPI4);
	board_add_chip(0, "gpio-brcmstb@107d508500", "GPIO");
	board_add_chip(4, "pinctrl-rp1", "PIN");
	ck_assert_str_eq(find("GPIO24"), "/dev/gpiochip4:24");
	ck_assert_str_eq(find("pinctrl-bcm2711:24"), "/dev/gpiochip4:24");
}
END_TEST

START_TEST(a_line_that_is_not_found_says_what_to_write)
{
	board_start(BUS_SPI4);
	board_add_chip(1, "expander", "X");
	board_add_chip(2, "expander", "X");
	assert_contains(find("X3"), "dc = X3: this can mean gpiochip1:3 or gpiochip2:3");
	assert_contains(find("expander:3"), "gpiochip1:3 or gpiochip2:3");
	assert_contains(find("GPIO28"), "only lines 0 to 27");
	assert_contains(find("gpiochip1:99999999999"), "no GPIO line has this name");
	assert_contains(find("gpiochip3:1"), "--probe");
	assert_contains(find("24"), "write GPIO24");
	board.open_failure = EACCES;
	assert_contains(find("X3"), "as root");
	memset(board.chips, 0, sizeof(board.chips));
	assert_contains(find("X3"), "GPIO driver");
}
END_TEST

START_TEST(a_busy_line_names_its_holder_and_the_others_are_let_go)
{
	struct bus_config config = start_with_supplies(BUS_8080);
	struct gpio_line_info *line = &board.chips[0].lines[PIN_D0 + 5];

	*line = (struct gpio_line_info){ .consumer = "spi0 CS0\033[2J", .used = true };
	assert_contains(board_refusal(&config),
			"data = GPIO9: the line is busy, held by \"spi0 CS0\\x1");
	line->used = false;

	struct bus *bus = board_open(&config);

	bus->ops->close(bus);
	for (int i = 0; i < BOARD_LINES; i++)
		ck_assert(!board.chips[0].lines[i].used);
}
END_TEST

START_TEST(two_names_for_one_line_are_refused_before_any_is_driven)
{
	struct bus_config config = board_start(BUS_SPI4);

	snprintf(config.dc.name, sizeof(config.dc.name), "gpiochip0:%d", PIN_RESET);
	assert_contains(board_refusal(&config), "are the same line");
	ck_assert_str_eq(board.edges, "");
}
END_TEST

START_TEST(a_device_that_will_not_do_names_the_remedy)
{
	struct bus_config i2c = board_start(BUS_I2C), spi = board_start(BUS_SPI4), mixed = spi;

	mixed.kind = BUS_I2C;
	assert_contains(board_refusal(&mixed), "does not work as an I2C adapter");
	mixed = i2c;
	mixed.kind = BUS_SPI3;
	assert_contains(board_refusal(&mixed), "does not work as an SPI device");
	board.i2c_driver_address = 0x3c;
	assert_contains(board_refusal(&i2c), "a kernel driver has address 0x3c");
	board.open_failure = EACCES;
	assert_contains(board_refusal(&spi), "as root");
	board.has_spi = false;
	board.has_i2c = false;
	assert_contains(board_refusal(&spi), "dtparam=spi=on");
	assert_contains(board_refusal(&i2c), "modprobe i2c-dev");
	ck_assert_int_eq(bus_check_unclaimed(&spi, &error), 0);
}
END_TEST

START_TEST(a_bus_that_only_lacks_i2c_dev_is_told_from_one_that_is_off)
{
	struct bus_config config = board_start(BUS_I2C);

	board_set_compatible("raspberrypi,4-model-b\0brcm,bcm2711");
	board.has_i2c = false;
	assert_contains(board_refusal(&config), "`sudo raspi-config nonint do_i2c 0`");
	assert_contains(board_refusal(&config), "dtparam=i2c_arm=on in /boot/firmware/config.txt");
	board.lacks_i2c_dev = true;
	assert_contains(board_refusal(&config), "I2C is enabled, but the i2c-dev module is not");
	board_add_text("/sys/class/i2c-dev/i2c-1/name", "bcm2835 (i2c@7e804000)");
	ck_assert_ptr_null(strstr(board_refusal(&config), "is not loaded"));
}
END_TEST

START_TEST(a_kernel_without_the_librarys_interface_is_named)
{
	static const char *const names[] = { "GPIO24", "gpiochip0:24", "PA7" };

	board_start(BUS_SPI4);
	board.unserved_gpiod = "1.6.3";
	assert_contains(find(names[_i]), "without CONFIG_GPIO_CDEV_V1");
	assert_contains(find(names[_i]), "build oledd with libgpiod 2");
	board.unserved_gpiod = "2.1";
	assert_contains(find(names[_i]), "build oledd with libgpiod 1.6");
}
END_TEST

START_TEST(signals_follow_the_logic_supply)
{
	struct bus_config config = start_with_supplies(BUS_8080);
	struct bus *bus = board_open(&config);
	const struct bus_run run = { true, (const uint8_t *)"\x01", 1 };

	ck_assert_str_eq(board.edges, "");
	assert_edges(set_pin(bus, BUS_PIN_RESET, false), "");
	ck_assert_int_lt(bus->ops->send(bus, &run, 1, &error), 0);
	assert_edges(set_pin(bus, BUS_PIN_LOGIC_SUPPLY, true), "+22 +16 +12 +13 ");
	assert_edges(set_pin(bus, BUS_PIN_RESET, false), "+25 ");
	assert_edges(set_pin(bus, BUS_PIN_LOGIC_SUPPLY, true), "");
	assert_edges(set_pin(bus, BUS_PIN_PANEL_SUPPLY, true), "+23 ");
	ck_assert_int_eq(bus->ops->send(bus, &run, 1, &error), 0);
	assert_edges(set_pin(bus, BUS_PIN_PANEL_SUPPLY, false), "-23 ");
	assert_edges(set_pin(bus, BUS_PIN_LOGIC_SUPPLY, false), "-25 -24 -4 -12 -13 -16 -22 ");
	ck_assert_uint_eq(board.modules[0].count, 1);
	bus->ops->close(bus);
}
END_TEST

START_TEST(a_running_module_is_taken_over_as_it_is)
{
	struct bus_config config = start_with_supplies(BUS_SPI4);
	struct bus *bus;

	ck_assert_int_eq(
		bus_open(&config, &(struct bus_options){ .assume_powered = true }, &bus, &error),
		0);
	bus->ops->close(bus);
	ck_assert_str_eq(board.edges, "+22 +25 +23 ");
}
END_TEST

START_TEST(a_module_that_may_be_lit_keeps_its_supplies_until_they_are_set)
{
	struct bus_config config = start_with_supplies(BUS_SPI4);
	struct bus *bus;

	ck_assert_int_eq(
		bus_open(&config, &(struct bus_options){ .assume_powered = true }, &bus, &error),
		0);
	bus->ops->close(bus);
	board.edges[0] = '\0';
	config.may_be_lit = true;
	bus = board_open(&config);
	ck_assert_str_eq(board.edges, "-25 ");
	assert_edges(set_pin(bus, BUS_PIN_PANEL_SUPPLY, false), "-23 ");
	assert_edges(set_pin(bus, BUS_PIN_PANEL_SUPPLY, true), "+23 ");
	bus->ops->close(bus);
}
END_TEST

START_TEST(a_module_that_may_be_lit_and_is_not_gets_only_its_logic_supply)
{
	struct bus_config config = start_with_supplies(BUS_SPI4);

	config.may_be_lit = true;

	struct bus *bus = board_open(&config);

	ck_assert_str_eq(board.edges, "+22 ");
	bus->ops->close(bus);
}
END_TEST

START_TEST(unwired_pins_do_nothing_and_inverted_ones_the_opposite)
{
	struct bus_config config = board_start(BUS_SPI4);

	board_wire(&config.vcc_enable, PIN_VCC);
	config.vcc_enable.active_low = true;

	struct bus *bus = board_open(&config);

	ck_assert_str_eq(board.edges, "+23 +25 ");
	ck_assert(!bus->has_pin[BUS_PIN_LOGIC_SUPPLY] && bus->has_pin[BUS_PIN_PANEL_SUPPLY]);
	assert_edges(set_pin(bus, BUS_PIN_LOGIC_SUPPLY, false), "");
	assert_edges(set_pin(bus, BUS_PIN_PANEL_SUPPLY, true), "-23 ");
	bus->ops->close(bus);
}
END_TEST

static void count_call(void *count)
{
	++*(int *)count;
}

/* Two modules, on /dev/spidev0.0 and /dev/spidev1.0, with one D/C and one reset line. */
static void open_pair(struct bus *buses[2], int resets[2])
{
	struct bus_config config = board_start(BUS_SPI4);

	for (int i = 0; i < 2; i++) {
		struct bus_options options = { .on_shared_reset = count_call,
					       .context = &resets[i] };

		resets[i] = 0;
		snprintf(config.device, sizeof(config.device), "/dev/spidev%d.0", i);
		ck_assert_int_eq(bus_open(&config, &options, &buses[i], &error), 0);
		board_wire(&config.vdd_enable, PIN_VDD);
	}
	set_pin(buses[1], BUS_PIN_LOGIC_SUPPLY, true);
	set_pin(buses[1], BUS_PIN_RESET, false);
}

START_TEST(a_shared_reset_lasts_for_both_and_tells_the_other)
{
	struct bus *buses[2];
	int resets[2];

	open_pair(buses, resets);
	ck_assert(resets[0] == 1 && resets[1] == 0);
	assert_edges(set_pin(buses[0], BUS_PIN_RESET, true), "-25 ");
	assert_edges(set_pin(buses[1], BUS_PIN_RESET, true), "");
	assert_edges(set_pin(buses[1], BUS_PIN_RESET, false), "");
	assert_edges(set_pin(buses[0], BUS_PIN_RESET, false), "+25 ");
	ck_assert(resets[0] == 1 && resets[1] == 1);

	/* One that powers down or leaves does not reset the one that stays. */
	assert_edges(set_pin(buses[1], BUS_PIN_LOGIC_SUPPLY, false), "-22 ");
	buses[1]->ops->close(buses[1]);
	ck_assert(board_is_high(PIN_RESET) && board.chips[0].lines[PIN_RESET].used);
	ck_assert_int_eq(resets[0], 1);
	buses[0]->ops->close(buses[0]);
	ck_assert(!board.chips[0].lines[PIN_RESET].used);
}
END_TEST

enum {
	ROUNDS = 300
};

static void *send_alternately(void *context)
{
	const struct bus_run runs[] = { { false, (const uint8_t *)"c", 1 },
					{ true, (const uint8_t *)"d", 1 } };
	struct bus *bus = context;
	struct error own;

	for (int i = 0; i < ROUNDS; i++)
		bus->ops->send(bus, runs, 2, &own);
	bus->ops->close(bus);
	return NULL;
}

START_TEST(two_threads_share_a_dc_line)
{
	pthread_t threads[2];
	struct bus *buses[2];
	int resets[2];

	open_pair(buses, resets);
	board.yields = true;
	for (int i = 0; i < 2; i++)
		ck_assert_int_eq(pthread_create(&threads[i], NULL, send_alternately, buses[i]), 0);
	for (int i = 0; i < 2; i++)
		pthread_join(threads[i], NULL);
	for (int i = 0; i < 2; i++) {
		ck_assert_uint_eq(board.modules[i].count, 2 * ROUNDS);
		for (int j = 0; j < 2 * ROUNDS; j++)
			ck_assert_int_eq(board.modules[i].words[j],
					 j % 2 ? 'd' | WORD_IS_DATA : 'c');
	}
}
END_TEST

START_TEST(panels_share_nothing_else)
{
	struct bus_config config = start_with_supplies(BUS_SPI4);
	struct bus *bus = board_open(&config);

	assert_contains(board_refusal(&config), "another panel of this oledd is on /dev/spidev0.0");
	snprintf(config.device, sizeof(config.device), "/dev/spidev1.0");
	assert_contains(board_refusal(&config), "vcc-enable = GPIO23: another panel");
	bus->ops->close(bus);
}
END_TEST

static bool is_refused_elsewhere(const struct bus_config *config)
{
	int status;
	pid_t child = fork();

	if (child == 0)
		_exit(bus_check_unclaimed(config, &error) == -EBUSY &&
		      strstr(error.text, "another oledd"));
	ck_assert_int_eq(waitpid(child, &status, 0), child);
	ck_assert(WIFEXITED(status));
	return WEXITSTATUS(status);
}

START_TEST(a_second_daemon_is_refused_while_the_first_has_the_module)
{
	struct bus_config config = board_start(_i);
	struct bus *bus = board_open(&config);

	ck_assert(is_refused_elsewhere(&config));
	ck_assert_int_eq(bus_check_unclaimed(&config, &error), 0);
	bus->ops->close(bus);
	ck_assert(!is_refused_elsewhere(&config));
}
END_TEST

START_TEST(another_address_or_chip_select_is_another_module)
{
	struct bus_config config = board_start(_i ? BUS_I2C : BUS_SPI4), other;

	if (config.kind == BUS_SPI4)
		board_wire(&config.cs, PIN_CS);
	other = config;
	other.address = 0x3d;
	if (config.kind == BUS_SPI4)
		board_wire(&other.cs, PIN_CS + 1);

	struct bus *first = board_open(&config);

	ck_assert(is_refused_elsewhere(&config));
	ck_assert(!is_refused_elsewhere(&other));

	struct bus *second = board_open(&other);

	first->ops->close(first);
	second->ops->close(second);
}
END_TEST

void add_tests(TCase *tests)
{
	tcase_add_test(tests, lines_are_found_by_name_label_or_chip);
	tcase_add_test(tests, a_pi_4_configuration_works_on_an_early_pi_5);
	tcase_add_test(tests, a_line_that_is_not_found_says_what_to_write);
	tcase_add_test(tests, a_busy_line_names_its_holder_and_the_others_are_let_go);
	tcase_add_test(tests, two_names_for_one_line_are_refused_before_any_is_driven);
	tcase_add_test(tests, a_device_that_will_not_do_names_the_remedy);
	tcase_add_test(tests, a_bus_that_only_lacks_i2c_dev_is_told_from_one_that_is_off);
	tcase_add_loop_test(tests, a_kernel_without_the_librarys_interface_is_named, 0, 3);
	tcase_add_test(tests, signals_follow_the_logic_supply);
	tcase_add_test(tests, a_running_module_is_taken_over_as_it_is);
	tcase_add_test(tests, a_module_that_may_be_lit_keeps_its_supplies_until_they_are_set);
	tcase_add_test(tests, a_module_that_may_be_lit_and_is_not_gets_only_its_logic_supply);
	tcase_add_test(tests, unwired_pins_do_nothing_and_inverted_ones_the_opposite);
	tcase_add_test(tests, a_shared_reset_lasts_for_both_and_tells_the_other);
	tcase_add_test(tests, two_threads_share_a_dc_line);
	tcase_add_test(tests, panels_share_nothing_else);
	tcase_add_loop_test(tests, a_second_daemon_is_refused_while_the_first_has_the_module, 0,
			    BUS_VIRTUAL);
	tcase_add_loop_test(tests, another_address_or_chip_select_is_another_module, 0, 2);
}

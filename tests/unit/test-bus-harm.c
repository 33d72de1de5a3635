/* Buses that the board has for itself: what --probe sends there, and what a panel may use. */
#include <linux/i2c.h>
#include <stdio.h>
#include <string.h>

#include "daemon/bus/probe.h"
#include "tests/support/board.h"
#include "tests/support/config-file.h"

#define PI4 "raspberrypi,4-model-b\0brcm,bcm2711"
#define PI5 "raspberrypi,5-model-b\0brcm,bcm2712"
#define ADAPTER(number) "/sys/bus/i2c/devices/i2c-" #number "/name"
#define PANEL "[panel main]\nmodel = ssd1306-128x64\n"

static char report[4096], unwrapped[sizeof(report)];

/* Fills both texts. In the second, the comments are one line with single spaces. */
static int probe(void)
{
	FILE *out = fmemopen(report, sizeof(report), "w");
	int status = bus_probe(out);
	size_t length = 0;

	fclose(out);
	for (const char *at = report; *at; at++) {
		if (!strchr("#\n ", *at))
			unwrapped[length++] = *at;
		else if (length > 0 && unwrapped[length - 1] != ' ')
			unwrapped[length++] = ' ';
	}
	unwrapped[length] = '\0';
	return status;
}

/* A board whose header buses are off, with one other node. Returns a panel on that node. */
static struct bus_config start_with_only(enum bus_kind kind, const char *path, const char *name)
{
	struct bus_config config = board_start(kind);

	board.has_spi = false;
	board.has_i2c = false;
	board_add_node(path, name);
	snprintf(config.device, sizeof(config.device), "%s", path);
	return config;
}

static void assert_works(const struct bus_config *config)
{
	struct bus *bus = board_open(config);

	board_send_random(bus, 4, 20);
	bus->ops->close(bus);
}

static void assert_flash_is_kept_safe(const struct bus_config *config, const char *what)
{
	char text[256];
	struct error error;
	struct bus *bus;

	ck_assert_int_eq(probe(), 1);
	ck_assert_ptr_null(strstr(report, config->device));
	ck_assert_int_eq(board.nodes[0].opens, 0);

	snprintf(text, sizeof(text), PANEL "bus = spi3\ndevice = %s\n", config->device);
	config_text_refuse(text, what);
	assert_contains(loaded.error.text, "oledd.conf:4: device: ");
	assert_contains(board_refusal(config), what);
	/* As --power-off opens it. */
	ck_assert_int_eq(
		bus_open(config, &(struct bus_options){ .assume_powered = true }, &bus, &error),
		-EPERM);
	ck_assert_int_eq(board.transfers, 0);
	ck_assert_uint_eq(board.spi_hertz, 0);
	ck_assert_str_eq(board.edges, "");
}

START_TEST(a_pi_5s_flash_is_refused_under_any_name)
{
	static const char *const paths[] = { "/dev/spidev10.0", "/dev/oled", "/dev/spidev0.0" };
	struct bus_config config = start_with_only(BUS_SPI4, paths[_i], "spidev10.0");

	if (_i == 0)
		board_set_compatible(PI5);
	else if (_i == 1)
		board_set_compatible("raspberrypi,500\0brcm,bcm2712");
	else
		board_set_compatible("raspberrypi,5-compute-module\0brcm,bcm2712");
	assert_flash_is_kept_safe(&config, "Raspberry Pi's bootloader");
	assert_contains(unwrapped, "dtparam=spi=on");
}
END_TEST

START_TEST(a_pi_5s_flash_is_refused_where_a_container_hides_the_board)
{
	struct bus_config config = start_with_only(BUS_SPI4, "/dev/spidev10.0", "spidev10.0");

	board_add_text("/sys/bus/spi/devices/spi10.0/uevent",
		       "DRIVER=spidev\nOF_FULLNAME=/soc@107c000000/spi@7d004000/spidev@0\n");
	assert_flash_is_kept_safe(&config, "bootloader");
}
END_TEST

START_TEST(bus_10_of_another_board_and_a_pi_5s_header_are_used)
{
	struct bus_config config = start_with_only(BUS_SPI4, "/dev/spidev10.0", "spidev10.0");

	board_set_compatible(PI4);
	probe();
	assert_contains(report, "\ndevice = /dev/spidev10.0\n");
	assert_works(&config);

	config = board_start(BUS_SPI4);
	board.has_i2c = false;
	board_set_compatible(PI5);
	board_add_node("/dev/spidev10.0", "spidev10.0");
	probe();
	assert_contains(report, "\ndevice = /dev/spidev0.0\n");
	ck_assert_ptr_null(strstr(report, "spidev10"));
	assert_works(&config);
}
END_TEST

START_TEST(a_pi_4s_bus_0_is_refused_only_while_it_leads_to_the_flash)
{
	static uint8_t cs_gpios[] = { 0, 0, 0, 7, 0, 0, 0, 43, 0, 0, 0, 1 };
	struct bus_config config = start_with_only(BUS_SPI4, "/dev/spidev0.0", "spidev0.0");

	board_set_compatible(PI4);
	board_add_file("/sys/class/spi_master/spi0/of_node/cs-gpios", cs_gpios, sizeof(cs_gpios));
	assert_flash_is_kept_safe(&config, "spi-gpio40-45");
	cs_gpios[7] = 8;
	assert_works(&config);
}
END_TEST

START_TEST(a_flash_chip_that_was_handed_to_spidev_is_refused)
{
	struct bus_config config = start_with_only(BUS_SPI4, "/dev/spidev1.0", "spidev1.0");

	board_add_text("/sys/bus/spi/devices/spi1.0/uevent",
		       "OF_COMPATIBLE_0=mxicy,mx25l1606e\nOF_COMPATIBLE_1=jedec,spi-nor\n");
	assert_flash_is_kept_safe(&config, "a flash chip");
}
END_TEST

START_TEST(the_place_of_a_flash_chip_is_not_suggested_but_may_be_empty)
{
	struct bus_config config = board_start(BUS_SPI4);

	board.has_i2c = false;
	board_add_text("/sys/class/spi_master/spi0/of_node/flash@0/compatible", "jedec,spi-nor");
	probe();
	assert_contains(report, "\ndevice = /dev/spidev1.0\n");
	config_text_accept(PANEL "bus = spi3\ndevice = /dev/spidev0.0\n");
	assert_contains(loaded.warnings, "could erase it");
	assert_works(&config);
}
END_TEST

static const struct {
	const char *name, *path, *text; /* of the adapter, and of one more file */
	const char *use;
} internal[] = {
	{ "DesignWare HDMI", .use = "video output" },
	{ "sun4i_hdmi_i2c adapter", .use = "video output" },
	{ "bcm2835 (i2c@7e805000)", .use = "video output" },
	{ "fef04500.i2c", .use = "video output" },
	{ "107d508280.i2c", .use = "video output" },
	{ "i915 gmbus dpb", .use = "video output" },
	{ "AUX B/DDI B/PHY B", .use = "video output" },
	{ "AMDGPU DM i2c hw bus 0", .use = "video output" },
	{ "rk3x-i2c", "/sys/class/drm/card1-HDMI-A-1/ddc/i2c-dev/i2c-10/name", "rk3x-i2c",
	  "video output" },
	{ "SMBus I801 adapter at efa0", .use = "SMBus" },
	{ "SMBus ALi 1563 Adapter @ 0400", .use = "SMBus" },
	{ "SMBus2 AMD8111 adapter at 10e0", .use = "SMBus" },
	{ "SMBus PIIX4 adapter port 0 at 0b00", .use = "SMBus" },
	{ "rk3x-i2c", "/sys/bus/i2c/devices/10-001b/uevent", "OF_NAME=pmic\n", "power management" },
	{ "mv64xxx_i2c adapter", "/sys/bus/i2c/devices/10-0034/uevent",
	  "OF_COMPATIBLE_0=x-powers,axp209\n", "power management" },
	{ "bcm2835 (i2c@7d005600)", .use = "firmware" },
	{ "107d544000.i2c", .use = "firmware" },
	{ "bcm2835 (i2c@7e205000)", BOARD_COMPATIBLE, "raspberrypi,model-b-rev2", "cameras" },
	{ "i2c-22-mux (chan_id 1)", ADAPTER(22), "bcm2835 (i2c@7e205000)", "cameras" },
	{ "Synopsys DesignWare I2C adapter", BOARD_COMPATIBLE, "brcm,bcm2712", "cameras" },
};

START_TEST(an_internal_adapter_is_named_and_skipped_but_takes_a_panel)
{
	struct bus_config config = start_with_only(BUS_I2C, "/dev/i2c-10", "i2c-10");

	board_add_text(ADAPTER(10), internal[_i].name);
	if (internal[_i].path)
		board_add_text(internal[_i].path, internal[_i].text);
	ck_assert_int_eq(probe(), 1);
	ck_assert_int_eq(board.nodes[0].opens, 0);
	assert_contains(report, internal[_i].name);
	assert_contains(strstr(unwrapped, "skipped"), internal[_i].use);
	assert_contains(unwrapped, "modprobe i2c-dev");
	ck_assert_ptr_null(strstr(report, "[panel"));
	ck_assert_ptr_null(strstr(unwrapped, "check its power"));

	config_text_accept(PANEL "device = /dev/i2c-10\n");
	ck_assert_str_eq(loaded.warnings, "");
	assert_works(&config);
}
END_TEST

START_TEST(the_probe_names_what_the_kernel_lacks)
{
	board_start(BUS_I2C);
	board.has_i2c = false;
	board_add_text(ADAPTER(20), "fef04500.i2c");
	probe();
	assert_contains(unwrapped, "enable I2C");

	board.lacks_i2c_dev = true;
	board.unserved_gpiod = "1.6.3";
	probe();
	assert_contains(unwrapped, "i2c-dev module is not loaded");
	assert_contains(unwrapped, "CONFIG_GPIO_CDEV_V1");
}
END_TEST

static const char *const free_names[] = {
	"Synopsys DesignWare I2C adapter", "rk3x-i2c",
	"CP2112 SMBus Bridge on hidraw0",  "i2c-1-mux (chan_id 7)",
	"i2c-10-mux (chan_id 0)", /* its own parent: the search must end */
};

START_TEST(other_adapters_are_probed)
{
	start_with_only(BUS_I2C, "/dev/i2c-10", "i2c-10");
	board_set_compatible(PI4);
	board_add_text(ADAPTER(10), free_names[_i]);
	board_add_text("/sys/bus/i2c/devices/10-0068/uevent", "OF_NAME=rtc\n");
	ck_assert_int_eq(probe(), 0);
	assert_contains(report, "\ndevice = /dev/i2c-10\n");
}
END_TEST

START_TEST(the_first_pis_header_is_on_the_bus_that_later_ones_keep_for_hats)
{
	start_with_only(BUS_I2C, "/dev/i2c-10", "i2c-10");
	board_set_compatible("raspberrypi,model-b\0brcm,bcm2835");
	board_add_text(ADAPTER(10), "bcm2835 (i2c@7e205000)");
	ck_assert_int_eq(probe(), 0);
	assert_contains(report, "\ndevice = /dev/i2c-10\n");
}
END_TEST

START_TEST(an_eeproms_address_is_refused_only_where_one_is)
{
	struct bus_config config = start_with_only(BUS_I2C, "/dev/panel", "i2c-10");

	board.i2c_address = 0x50;
	config.address = 0x50;
	assert_works(&config);
	board_add_text(ADAPTER(10), _i ? "DesignWare HDMI" : "SMBus I801 adapter at efa0");
	assert_contains(board_refusal(&config), _i ? "EDID" : "memory module");
	config_text_refuse(PANEL "bus = i2c\ndevice = /dev/panel\naddress = 0x50\n", "EEPROM");
}
END_TEST

START_TEST(an_adapter_that_acknowledges_everything_yields_no_panel)
{
	board_start(BUS_I2C);
	board.has_spi = false;
	board.i2c_address = 0;
	board.i2c_fakes_short_writes = _i == 0;
	board.i2c_sda_is_low = _i == 1;
	if (_i == 2)
		board.i2c_functions = I2C_FUNC_SMBUS_WRITE_BYTE_DATA;
	ck_assert_int_eq(probe(), 1);
	assert_contains(unwrapped, "every address seems to answer");
	ck_assert_ptr_null(strstr(report, "[panel"));
}
END_TEST

START_TEST(a_panel_that_can_be_read_is_found_on_such_an_adapter)
{
	board_start(BUS_I2C);
	board.i2c_fakes_short_writes = true;
	probe();
	assert_contains(report, "\naddress = 0x3c\n");
	ck_assert_ptr_null(strstr(report, "address = 0x3d"));
}
END_TEST

START_TEST(each_family_is_told_its_own_way_to_enable_a_bus)
{
	static const char *const ways[][3] = {
		{ "raspberrypi,400", "dtparam=spi=on", "dtparam=i2c_arm=on" },
		{ "allwinner,sun50i-h618", "param_spidev_spi_bus", "armbianEnv.txt" },
		{ "rockchip,rk3399", "param_spidev_spi_bus", "armbianEnv.txt" },
		{ "ti,am33xx", "spidev on it in the device tree", "I2C bus in the device tree" },
	};
	struct bus_config config = board_start(BUS_I2C);

	board.has_spi = false;
	board.has_i2c = false;
	board_add_text(BOARD_COMPATIBLE, ways[_i][0]);
	probe();
	assert_contains(unwrapped, ways[_i][1]);
	assert_contains(unwrapped, ways[_i][2]);
	assert_contains(board_refusal(&config), ways[_i][2]);
	ck_assert((strstr(report, "dtparam") != NULL) == (_i == 0));
}
END_TEST

void add_tests(TCase *tests)
{
	tcase_add_test(tests, the_probe_names_what_the_kernel_lacks);
	tcase_add_loop_test(tests, a_pi_5s_flash_is_refused_under_any_name, 0, 3);
	tcase_add_test(tests, a_pi_5s_flash_is_refused_where_a_container_hides_the_board);
	tcase_add_test(tests, bus_10_of_another_board_and_a_pi_5s_header_are_used);
	tcase_add_test(tests, a_pi_4s_bus_0_is_refused_only_while_it_leads_to_the_flash);
	tcase_add_test(tests, a_flash_chip_that_was_handed_to_spidev_is_refused);
	tcase_add_test(tests, the_place_of_a_flash_chip_is_not_suggested_but_may_be_empty);
	tcase_add_loop_test(tests, an_internal_adapter_is_named_and_skipped_but_takes_a_panel, 0,
			    ARRAY_SIZE(internal));
	tcase_add_loop_test(tests, other_adapters_are_probed, 0, ARRAY_SIZE(free_names));
	tcase_add_test(tests, the_first_pis_header_is_on_the_bus_that_later_ones_keep_for_hats);
	tcase_add_loop_test(tests, an_eeproms_address_is_refused_only_where_one_is, 0, 2);
	tcase_add_loop_test(tests, an_adapter_that_acknowledges_everything_yields_no_panel, 0, 3);
	tcase_add_test(tests, a_panel_that_can_be_read_is_found_on_such_an_adapter);
	tcase_add_loop_test(tests, each_family_is_told_its_own_way_to_enable_a_bus, 0, 4);
}

/* What each key and option sets, and what is refused. */
#include <stdio.h>
#include <stdlib.h>

#include "daemon/config/decode.h"
#include "daemon/config/keys.h"
#include "tests/support/config-file.h"

#define PARALLEL "[panel]\nmodel = oel9m0065\ndc = GPIO24\n"
#define DATA "data = c:0 c:1 c:2 c:3\n  c:4 c:5 c:6 c:7\n"
#define SECOND_SPI "[panel b]\nmodel = ssd1306-128x64\nbus = spi4\n"
#define SECOND_I2C "[panel b]\nmodel = ssd1306-128x64\ndevice = /dev/i2c-1\n"

#define load_options(file, model, ...)                                                             \
	config_source_load(                                                                        \
		&(struct config_source){ file, model, (const char *[]){ __VA_ARGS__ },             \
					 ARRAY_SIZE(((const char *[]){ __VA_ARGS__ })) })

START_TEST(defaults_are_filled_in)
{
	const struct config_panel *panel = config_text_accept(I2C_PANEL);

	ck_assert_str_eq(loaded.config.socket, "/run/oledd/socket");
	ck_assert_str_eq(loaded.config.state_dir, "/var/lib/oledd");
	ck_assert_str_eq(loaded.config.group, "oled");
	ck_assert(!loaded.config.state_dir_given && !loaded.config.group_given);
	ck_assert_str_eq(panel->panel.name, "main");
	ck_assert_int_eq(panel->panel.bus.address, 0x3c);
	ck_assert_int_eq(panel->panel.width, PANEL_AS_MODEL);
	ck_assert_int_eq(panel->panel.hardware_scroll, PANEL_AS_MODEL);
	ck_assert_int_eq(panel->panel.refresh_ms, 60000);
	ck_assert_int_eq(panel->brightness, panel->panel.model->brightness);
	ck_assert_int_eq(panel->page_ms, 5000);
	ck_assert_int_eq(panel->care.shift_ms, 30000);

	panel = config_text_accept(I2C_PANEL "brightness = Default");
	ck_assert_int_eq(panel->brightness, panel->panel.model->brightness);
	ck_assert_int_eq(panel->care.dim_after_ms, 600000);
	ck_assert_int_eq(panel->care.sleep_after_ms, 0);

	ck_assert_int_eq(config_text_accept(SPI_PANEL)->panel.bus.speed, 8000000);
	panel = config_text_accept("[panel]\nmodel=dm-oled28-643\ndevice=/dev/spidev0.0\ndc=A");
	ck_assert_int_eq(panel->panel.bus.speed / 10000, 333);
	ck_assert_int_eq(panel->panel.bus.kind, BUS_SPI4);
}
END_TEST

START_TEST(wiring_keys_are_read)
{
	const struct bus_config *bus =
		&config_text_accept(PARALLEL DATA
				    "bus = 6800\nwr = W\nrd = E\ncs = CS#\n"
				    "reset = pinctrl-rp1:25\nvdd-enable = V active-high\n"
				    "vcc-enable = DISF active-low\n")
			 ->panel.bus;

	ck_assert_int_eq(bus->kind, BUS_6800);
	ck_assert_str_eq(bus->data[0].name, "c:0");
	ck_assert_str_eq(bus->data[7].name, "c:7");
	ck_assert_str_eq(bus->dc.name, "GPIO24");
	ck_assert_str_eq(bus->wr.name, "W");
	ck_assert_str_eq(bus->rd.name, "E");
	ck_assert_str_eq(bus->cs.name, "CS#");
	ck_assert_str_eq(bus->reset.name, "pinctrl-rp1:25");
	ck_assert_str_eq(bus->vdd_enable.name, "V");
	ck_assert_str_eq(bus->vcc_enable.name, "DISF");
	ck_assert(bus->vcc_enable.active_low && !bus->vdd_enable.active_low);
}
END_TEST

START_TEST(corrections_are_read)
{
	const struct panel_config *panel =
		&config_text_accept(I2C_PANEL
				    "width = 64px\nheight = 32\ncolumn-offset = 0x20\n"
				    "row-offset = 8\nmirror = y\ncom-pins = 0x22\nrotate = 270\n"
				    "vcc = external\nhardware-scroll = no\n"
				    "content-scroll = on\n")
			 ->panel;

	ck_assert_int_eq(panel->width, 64);
	ck_assert_int_eq(panel->height, 32);
	ck_assert_int_eq(panel->column_offset, 32);
	ck_assert_int_eq(panel->row_offset, 8);
	ck_assert(panel->mirror_y && !panel->mirror_x);
	ck_assert_int_eq(panel->com_pins, PANEL_COM_SEQUENTIAL_SWAPPED);
	ck_assert_int_eq(panel->rotate, 270);
	ck_assert_int_eq(panel->vcc, PANEL_VCC_EXTERNAL);
	ck_assert_int_eq(panel->hardware_scroll, 0);
	ck_assert(panel->content_scroll && !panel->page_flip);
}
END_TEST

static const char *const reset_times[] = { "20ms 1.5s", "20 ms 1500 ms", "20ms, 1.5",
					   "0.02\t1.5s" };

START_TEST(reset_time_and_health_check_are_read)
{
	char text[256];

	snprintf(text, sizeof(text), I2C_PANEL "reset-time = %s\nhealth-check = off\n",
		 reset_times[_i]);

	const struct panel_config *panel = &config_text_accept(text)->panel;

	ck_assert_int_eq(panel->reset_time.low_ms, 20);
	ck_assert_int_eq(panel->reset_time.wait_ms, 1500);
	ck_assert_int_eq(panel->health_check_ms, 0);
}
END_TEST

START_TEST(picture_and_care_keys_are_read)
{
	const struct config_panel *panel = config_text_accept(
		SPI_PANEL
		"brightness = 40%\ngamma = 2.2\npage-time = 1.5s\nshift = off\nmargin = 2\n"
		"dim-after = 1min\nsleep-after = 2h\nnight = 23:30 - 6 Sleep\nrefresh = 5\n"
		"page-transition = Fade 250 ms\n"
		"controller-gpio = high, low\ncommand-lock = yes\npage-flip = on\n"
		"[daemon]\ngroup = video\nstate-dir = /srv\n");

	ck_assert_int_eq(panel->brightness, 102);
	ck_assert_int_eq(panel->gamma.exponent, 220);
	ck_assert_int_eq(panel->page_ms, 1500);
	ck_assert_int_eq(panel->page_transition.effect, PAGE_FADE);
	ck_assert_int_eq(panel->page_transition.milliseconds, 250);
	ck_assert_int_eq(panel->care.shift_ms, 0);
	ck_assert_int_eq(panel->care.margin, 2);
	ck_assert_int_eq(panel->care.dim_after_ms, 60000);
	ck_assert_int_eq(panel->care.sleep_after_ms, 7200000);
	ck_assert_int_eq(panel->care.night[0].start, 23 * 60 + 30);
	ck_assert_int_eq(panel->care.night[0].end, 6 * 60);
	ck_assert(panel->care.night[0].sleeps);
	ck_assert_int_eq(panel->panel.refresh_ms, 5000);
	ck_assert_int_eq(panel->panel.controller_gpio[0], PANEL_GPIO_HIGH);
	ck_assert_int_eq(panel->panel.controller_gpio[1], PANEL_GPIO_LOW);
	ck_assert(panel->panel.command_lock && panel->panel.page_flip);
	ck_assert_str_eq(loaded.config.group, "video");
	ck_assert(loaded.config.state_dir_given && loaded.config.group_given);

	ck_assert(!config_text_accept(SPI_PANEL "night = 22:00-24:00")->care.night[0].sleeps);
	ck_assert_int_eq(panel->care.night[0].end, 0);
	ck_assert_int_eq(config_text_accept(SPI_PANEL "page-time = off")->page_ms, 0);
	ck_assert(!panel->stays_lit);
	ck_assert(config_text_accept(SPI_PANEL "on-stop = keep")->stays_lit);
}
END_TEST

static const char *const night_lists[] = {
	SPI_PANEL "night = 23:00-06:30 sleep, 12:00-13:00, 21-23 dim",
	SPI_PANEL "night = 23:00 - 06:30 sleep 12 to 13 21-23 dim,",
	SPI_PANEL "night = 23:00-06:30 sleep\n        12:00-13:00\n        21-23 dim\n",
};

START_TEST(night_takes_several_spans)
{
	const struct care_config *care = &config_text_accept(night_lists[_i])->care;

	ck_assert_int_eq(care->night_count, 3);
	ck_assert_int_eq(care->night[0].end, 6 * 60 + 30);
	ck_assert_int_eq(care->night[1].start, 12 * 60);
	ck_assert_int_eq(care->night[2].end, 23 * 60);
	ck_assert(care->night[0].sleeps && !care->night[1].sleeps && !care->night[2].sleeps);
}
END_TEST

START_TEST(addresses_are_understood)
{
	static const struct {
		const char *text;
		int address;
	} cases[] = { { "0x3C", 0x3c }, { "3d", 0x3d }, { "0x78", 0x3c }, { "0x7A", 0x3d },
		      { "78", 0x3c },	{ "61", 0x3d }, { "0x4c", 0x4c } };
	char text[256];

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		snprintf(text, sizeof(text), I2C_PANEL "address = %s", cases[i].text);
		ck_assert_int_eq(config_text_accept(text)->panel.bus.address, cases[i].address);
	}
}
END_TEST

static const char *const mistakes[][2] = {
	{ I2C_PANEL "max-brightness = 0", "would keep the panel off" },
	{ I2C_PANEL "reset-time = 100 150", "with its unit" },
	{ I2C_PANEL "reset-time = 100ms", "the pulse and the wait" },
	{ I2C_PANEL "reset-time = 1ms 2ms 3ms", "the pulse and the wait" },
	{ I2C_PANEL "health-check = 10ms", "100ms or more" },
	{ "[panel]\nmodel = oel9m0056", ":2: model: " },
	{ "[panel]\nmodel = oel9m0056", "'oel9m0065'" },
	{ "[panel]\nmodel = oel9m0065\nbus = spi", "did you mean 'spi4'?" },
	{ "[panel]\nmodel = oel9m0065", ":1: panel 'main': 'bus' is missing" },
	{ "[panel]\nmodel = p7232-001a\nbus = i2c", ":3: bus: p7232-001a has no i2c bus" },
	{ "[panel]\nmodel = oel9m0065\nbus = spi3", "bus spi3 needs 'device'" },
	{ "[panel]\nmodel = oel9m0065\nbus = spi3\ndevice = /dev/i2c-1", "not a device for spi3" },
	{ "[panel]\nmodel = oel9m0065\ndevice = 1", ":3: device: '1' is not a path" },
	{ "[panel]\nmodel = oel9m0065\ndevice = /dev/spidev0.0\ndc = none", "spi4 needs 'dc'" },
	{ PARALLEL "bus = 8080\nwr = W", "bus 8080 needs 'data'" },
	{ PARALLEL DATA "bus = 8080", "bus 8080 needs 'wr'" },
	{ PARALLEL DATA "bus = 6800", "bus 6800 needs 'rd'" },
	{ PARALLEL "data = A B C D E F G", ":4: data: give eight lines, from D0 to D7, and not 7" },
	{ PARALLEL "data = A B C D E F G H I", "and not 9" },
	{ PARALLEL "bus = 8080\nwr = W\ndata = A B C D E F G A", ":6: data: A is already 'data'" },
	{ SPI_PANEL "reset = gpio24", ":6: reset: gpio24 is already 'dc' of panel 'main'" },
	{ SPI_PANEL "reset = 25", "such as GPIO25" },
	{ SPI_PANEL "reset = gpiochip0:x", "is not a line name" },
	{ SPI_PANEL "reset = GPIO25;note", "is not a line name" },
	{ SPI_PANEL "reset = GPIO25.", "is not a line name" },
	{ SPI_PANEL "reset = \uff27PIO25", "is not a line name" },
	{ SPI_PANEL "vcc-enable = GPIO23 activelow", "did you mean 'active-low'?" },
	{ SPI_PANEL "speed = 8", ":6: speed: '8' is not a clock" },
	{ SPI_PANEL "init = D5 100", "'100' is not a hexadecimal byte" },
	{ SPI_PANEL "init = -0", "'-0' is not a hexadecimal byte" },
	{ SPI_PANEL "night = 22:00", "two different times" },
	{ SPI_PANEL "night = 22:60-7", "two different times" },
	{ SPI_PANEL "night = 0-24", "two different times" },
	{ SPI_PANEL "night = 22-7, 12:00", "'12:00' is not 'off' or two different times" },
	{ SPI_PANEL "night = 22-7 dim sleep", "'sleep' is not 'off' or two different times" },
	{ SPI_PANEL "night = 1-2 2-3 3-4 4-5 5-6 6-7 7-8 8-9 9-10", "limit of 8 spans" },
	{ SPI_PANEL "on-stop = kep", "did you mean 'keep'?" },
	{ SPI_PANEL "night = 22-7 slep", "did you mean 'sleep'?" },
	{ SPI_PANEL "controller-gpio = low low low", "give two words" },
	{ SPI_PANEL "page-transition = wipe", "slide" },
	{ SPI_PANEL "page-transition = fade 300", "over 10s" },
	{ SPI_PANEL "page-transition = off 1s", "takes no time" },
	{ SPI_PANEL "page-time = 50ms", "100ms or more" },
	{ SPI_PANEL "margin = 32", ":6: margin: 32 leaves nothing of 256x64 pixels" },
	{ I2C_PANEL "address = 0x80", ":5: address: '0x80' is not an I2C address" },
	{ I2C_PANEL "address = 40", "not an I2C address" },
	{ I2C_PANEL "height = 500", ":5: height: " },
	{ I2C_PANEL SECOND_I2C "address = 0x78", ":7: device: panel 'main' is already at 0x3c" },
	{ SPI_PANEL SECOND_SPI "device = /dev/spidev0.0\ndc = A", "already on /dev/spidev0.0" },
	{ SPI_PANEL SECOND_I2C "reset = GPIO24", "panels can share only dc and reset" },
	{ SPI_PANEL "vcc-enable = V\n" SECOND_I2C "vcc-enable = V",
	  ":10: vcc-enable: V is already" },
};

START_TEST(mistakes_are_named)
{
	config_text_refuse(mistakes[_i][0], mistakes[_i][1]);
}
END_TEST

START_TEST(panels_share_what_they_can)
{
	config_text_accept(I2C_PANEL SECOND_I2C "address = 0x3d");
	ck_assert_str_eq(loaded.config.panels[1].panel.name, "b");
	config_text_accept(SPI_PANEL "reset = R\n" SECOND_SPI
				     "device = /dev/spidev0.1\ndc = GPIO24\nreset = R");
	config_text_accept(SPI_PANEL "cs = A\n" SECOND_SPI
				     "device = /dev/spidev0.0\ndc = D\ncs = B");
	ck_assert_int_eq(loaded.config.panel_count, 2);
}
END_TEST

START_TEST(doubtful_settings_warn)
{
	config_text_accept(SPI_PANEL "speed = 10MHz");
	ck_assert_str_eq(loaded.warnings, "");
	ck_assert_int_eq(config_text_accept(SPI_PANEL "speed = 16MHz")->panel.bus.speed, 16000000);
	assert_contains(loaded.warnings, "oledd.conf:6: speed: 16 MHz is above the 10 MHz");
	ck_assert_str_eq(config_text_accept(I2C_PANEL "dc = GPIO24")->panel.bus.dc.name, "");
	assert_contains(loaded.warnings, "oledd.conf:5: dc: ignored");
}
END_TEST

START_TEST(options_go_over_the_file)
{
	const struct config_panel *panels = config_text_accept(SPI_PANEL SECOND_I2C);

	ck_assert_int_eq(load_options("oledd.conf", NULL, "rotate=90", "bus = virtual",
				      "B.Rotate='180'", "group=x", "rotate=270"),
			 0);
	ck_assert_int_eq(panels[0].panel.rotate, 270);
	ck_assert_int_eq(panels[0].panel.bus.kind, BUS_VIRTUAL);
	ck_assert_int_eq(panels[1].panel.rotate, 180);
	ck_assert_str_eq(loaded.config.group, "x");
	ck_assert_str_eq(loaded.warnings, "");

	ck_assert_int_eq(load_options("oledd.conf", "p7232-001a", "state-dir=/srv"), 0);
	ck_assert_int_eq(loaded.config.panel_count, 1);
	ck_assert_str_eq(panels[0].panel.model->name, "p7232-001a");
	ck_assert_str_eq(loaded.config.state_dir, "/srv");
}
END_TEST

START_TEST(options_need_no_file)
{
	const struct panel_config *panel = &loaded.config.panels[0].panel;

	setenv("OLED_SOCKET", "/tmp/mine/socket", 1);
	ck_assert_int_eq(load_options(NULL, "oel9m0065", "rotate=90"), 0);
	ck_assert_int_eq(panel->bus.kind, BUS_VIRTUAL);
	ck_assert_int_eq(panel->rotate, 90);
	ck_assert_str_eq(loaded.config.socket, "/tmp/mine/socket");
	ck_assert_str_eq(loaded.config.state_dir, "/tmp/mine");

	ck_assert_int_eq(
		load_options(NULL, NULL, "device=/dev/i2c-1", "model=ssd1306-128x64", "socket=/s"),
		0);
	ck_assert_str_eq(panel->name, "main");
	ck_assert_int_eq(panel->bus.kind, BUS_I2C);
	ck_assert_str_eq(loaded.config.socket, "/s");
	ck_assert_str_eq(loaded.config.state_dir, "/var/lib/oledd");
}
END_TEST

static const char *const bad_options[][3] = {
	{ "oel9m0065", "rotate", "--set: 'rotate' is not KEY=VALUE" },
	{ "oel9m0065", "rotation=90", "--set: unknown key 'rotation'; did you mean 'rotate'?" },
	{ "oel9m0065", "rotate=45", "--set: rotate: '45' is not" },
	{ "oel9m0065", "main.group=x", "'group' is not a panel's key" },
	{ "oel9m0065", "../x.rotate=90", "cannot name a panel" },
	{ "oel9m0065", "mian.rotate=90", "--set: panel 'mian': 'model' is missing" },
	{ "oel9", "rotate=90", "--virtual: model: " },
};

START_TEST(bad_options_are_named)
{
	ck_assert_int_lt(load_options(NULL, bad_options[_i][0], bad_options[_i][1]), 0);
	assert_contains(loaded.error.text, bad_options[_i][2]);
}
END_TEST

START_TEST(manual_has_every_key)
{
	char *manual, path[4096], entry[64];

	config_text_accept("");
	snprintf(path, sizeof(path), "%s/docs/oledd.conf.5", getenv("SOURCE_DIR"));
	ck_assert_int_eq(decode_file(path, &manual, &loaded.error), 0);
	for (char *at = strstr(manual, "\\-"); at; at = strstr(at, "\\-"))
		memmove(at, at + 1, strlen(at));
	for (const struct key *key = config_keys; key->name; key++) {
		snprintf(entry, sizeof(entry), " \"%s = ", key->name);
		ck_assert_msg(strstr(manual, entry), "oledd.conf.5 lacks %s", key->name);
	}
	free(manual);
}
END_TEST

void add_tests(TCase *tests)
{
	tcase_add_test(tests, defaults_are_filled_in);
	tcase_add_test(tests, wiring_keys_are_read);
	tcase_add_test(tests, corrections_are_read);
	tcase_add_loop_test(tests, reset_time_and_health_check_are_read, 0,
			    ARRAY_SIZE(reset_times));
	tcase_add_test(tests, picture_and_care_keys_are_read);
	tcase_add_loop_test(tests, night_takes_several_spans, 0, ARRAY_SIZE(night_lists));
	tcase_add_test(tests, addresses_are_understood);
	tcase_add_loop_test(tests, mistakes_are_named, 0, ARRAY_SIZE(mistakes));
	tcase_add_test(tests, panels_share_what_they_can);
	tcase_add_test(tests, doubtful_settings_warn);
	tcase_add_test(tests, options_go_over_the_file);
	tcase_add_test(tests, options_need_no_file);
	tcase_add_loop_test(tests, bad_options_are_named, 0, ARRAY_SIZE(bad_options));
	tcase_add_test(tests, manual_has_every_key);
}

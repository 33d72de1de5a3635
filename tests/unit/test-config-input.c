/* The keys for buttons, input devices and ready-made boards. */
#include <stdio.h>
#include <stdlib.h>

#include "models/boards.h"
#include "tests/support/config-file.h"

#define BONNET "[panel main]\nboard = adafruit-oled-bonnet\n"
#define HAT "[panel main]\nboard = waveshare-1.3-hat\n"
#define WIDE_HAT "[panel main]\nboard = waveshare-2.23-hat\n"

static void assert_buttons(const struct config_panel *panel, const char *expected)
{
	char names[512] = "";

	for (int key = 0; key < PANEL_KEY_COUNT; key++) {
		const struct bus_line *line = &panel->input.buttons[key];

		snprintf(names + strlen(names), sizeof(names) - strlen(names), "%s%s%s",
			 key ? " " : "", line->name[0] ? line->name : "-",
			 line->name[0] && !line->active_low ? "^" : "");
	}
	ck_assert_str_eq(names, expected);
}

START_TEST(nothing_is_read_by_default)
{
	const struct config_panel *panel = config_text_accept(I2C_PANEL);

	assert_buttons(panel, "- - - - - -");
	ck_assert_int_eq(panel->input.device_count, 0);
}
END_TEST

START_TEST(buttons_are_active_low_unless_told)
{
	assert_buttons(config_text_accept(I2C_PANEL "key-up = GPIO5\nKey_Down = gpiochip0:6\n"
						    "key-left = GPIO7 active-low\n"
						    "key-right = GPIO8 Active High\n"
						    "key-select = \"GPIO9\"\nkey-back = none\n"),
		       "GPIO5 gpiochip0:6 GPIO7 GPIO8^ GPIO9 -");
}
END_TEST

START_TEST(devices_are_a_list)
{
	const struct input_config *input =
		&config_text_accept(I2C_PANEL "input = /dev/input/event0, \"/dev/my knob\"\n"
					      "  /dev/input/by-path/platform-rotary@11-event\n")
			 ->input;

	ck_assert_int_eq(input->device_count, 3);
	ck_assert_str_eq(input->devices[0], "/dev/input/event0");
	ck_assert_str_eq(input->devices[1], "/dev/my knob");
	ck_assert_str_eq(input->devices[2], "/dev/input/by-path/platform-rotary@11-event");

	config_text_refuse(I2C_PANEL "input = /a /b /a\n",
			   "/a is already an input of panel 'main'");
	config_text_refuse(I2C_PANEL "input = /a\n[panel b]\nboard = monome-norns\ninput = /a\n",
			   "oledd.conf:8: input: /a is already an input of panel 'main'");
}
END_TEST

START_TEST(a_build_without_libevdev_says_so)
{
	config_text_refuse(I2C_PANEL "input = /dev/input/event0\n", "built without libevdev");
	config_text_accept(I2C_PANEL "input = none\nkey-up = GPIO5\n");
}
END_TEST

START_TEST(a_board_fills_in_model_wiring_and_buttons)
{
	const struct config_panel *panel = config_text_accept(HAT);

	ck_assert_str_eq(panel->panel.model->name, "sh1106-128x64");
	ck_assert_int_eq(panel->panel.bus.kind, BUS_SPI4);
	ck_assert_str_eq(panel->panel.bus.device, "/dev/spidev0.0");
	ck_assert_str_eq(panel->panel.bus.dc.name, "GPIO24");
	ck_assert_str_eq(panel->panel.bus.reset.name, "GPIO25");
	assert_buttons(panel, "GPIO6 GPIO19 GPIO5 GPIO26 GPIO13 GPIO21");

	panel = config_text_accept("[panel]\nBOARD = 'Adafruit-OLED-Bonnet'\n");
	ck_assert_int_eq(panel->panel.bus.kind, BUS_I2C);
	ck_assert_int_eq(panel->panel.bus.address, 0x3c);
	assert_buttons(panel, "GPIO17 GPIO22 GPIO27 GPIO23 GPIO4 GPIO5");
}
END_TEST

static const struct {
	const char *text;
	int rotate, board_rotate;
	const char *warning;
} mountings[] = {
	{ HAT, 180, 180, NULL },
	{ HAT "rotate = 0", 0, 0, NULL },
	{ HAT "rotate = 90", 90, 0, NULL },
	{ HAT "rotate = 180", 180, 0,
	  ":3: rotate: waveshare-1.3-hat is upright without this line" },
	{ HAT "mirror = xy", 0, 0, ":3: mirror: waveshare-1.3-hat is upright without this line" },
	{ "[panel]\nboard = monome-norns", 0, 0, NULL },
	{ "[panel]\nboard = monome-norns\nrotate = 180", 180, 0, NULL },
	{ "[panel]\nboard = monome-norns-shield", 180, 180, NULL },
};

START_TEST(turned_glass_is_turned_once)
{
	const struct config_panel *panel = config_text_accept(mountings[_i].text);

	ck_assert_int_eq(panel->panel.rotate, mountings[_i].rotate);
	ck_assert_int_eq(panel->board_rotate, mountings[_i].board_rotate);
	if (mountings[_i].warning)
		assert_contains(loaded.warnings, mountings[_i].warning);
	else
		ck_assert_str_eq(loaded.warnings, "");
}
END_TEST

START_TEST(the_wide_hat_is_driven_as_by_its_vendor)
{
	const struct config_panel *panel = config_text_accept(WIDE_HAT);

	ck_assert_str_eq(panel->panel.bus.device, "/dev/spidev0.0");
	ck_assert_str_eq(panel->panel.bus.dc.name, "GPIO24");
	ck_assert_str_eq(panel->panel.bus.reset.name, "GPIO25");
	ck_assert_int_eq(panel->panel.model->glass.left, 4);
	ck_assert_int_eq(panel->brightness, 0x80);
	ck_assert_int_eq(config_text_accept(WIDE_HAT "max-brightness = 100")->brightness, 100);
	ck_assert_str_eq(loaded.warnings, "");
}
END_TEST

#define OVERRIDES "device = /dev/i2c-1\nmodel = ssd1306-128x64\nkey-up = none\nkey-back = GPIO16\n"

START_TEST(a_key_overrides_the_board_in_any_order)
{
	const struct config_panel *panel = config_text_accept(
		_i ? HAT OVERRIDES : "[panel main]\n" OVERRIDES "board = waveshare-1.3-hat\n");

	ck_assert_str_eq(panel->panel.model->name, "ssd1306-128x64");
	ck_assert_int_eq(panel->panel.bus.kind, BUS_I2C);
	ck_assert_str_eq(panel->panel.bus.reset.name, "GPIO25");
	assert_buttons(panel, "- GPIO19 GPIO5 GPIO26 GPIO13 GPIO16");
	/* The board's dc is of no use on I2C, which is not the writer's mistake. */
	ck_assert_str_eq(panel->panel.bus.dc.name, "");
	ck_assert_str_eq(loaded.warnings, "");
}
END_TEST

START_TEST(a_board_on_the_command_line_needs_no_file)
{
	const char *const sets[] = { "board=adafruit-pioled" };

	ck_assert_int_eq(
		config_source_load(&(struct config_source){ .sets = sets, .set_count = 1 }), 0);
	ck_assert_int_eq(loaded.config.panel_count, 1);
	ck_assert_str_eq(loaded.config.panels[0].panel.model->name, "ssd1306-128x32");
}
END_TEST

START_TEST(every_board_loads_and_is_listed)
{
	for (size_t i = 0; ready_board_at(i); i++) {
		const struct ready_board *board = ready_board_at(i);
		bool has_model = strcmp(board->settings[0].key, "model") == 0;
		char text[128];

		snprintf(text, sizeof(text), "[panel]\nboard = %s\n%s", board->name,
			 has_model ? "" : "model = ssd1327-128x128\n");
		config_text_accept(text);
		ck_assert_str_eq(loaded.warnings, "");
		config_text_refuse("[panel]\nboard = adafruit-oled-bonet\n", board->name);
	}
}
END_TEST

static const char *const mistakes[][2] = {
	{ I2C_PANEL "key-up = 17", "such as GPIO17" },
	{ I2C_PANEL "key-up = pin 11", "write GPIO17 for pin 11" },
	{ I2C_PANEL "key-up = GPIO17 activ-high", "did you mean 'active-high'" },
	{ I2C_PANEL "key-up = /dev/input/event0", "write 'input = /dev/input/event0'" },
	{ I2C_PANEL "key-enter = GPIO17", "did you mean 'key-select'" },
	{ I2C_PANEL "key-up = GPIO5\nkey-down = gpio5", ":6: key-down: gpio5 is already 'key-up'" },
	{ SPI_PANEL "key-back = GPIO24", "key-back: GPIO24 is already 'dc' of panel 'main'" },
	{ I2C_PANEL "key-up = GPIO5\n[panel b]\nmodel = oel9m0065\nbus = virtual\nkey-up = GPIO5",
	  "GPIO5 is already 'key-up' of panel 'main'" },
	{ I2C_PANEL "input = event0", "'event0' is not a device's path" },
	{ I2C_PANEL "input = /dev/input/", "is not a device's path" },
	{ I2C_PANEL "input = /a \"\"", "'' is not a device's path" },
	{ I2C_PANEL "input = ,", "give a device's path" },
	{ I2C_PANEL "input = /dev/input/event*", "is a pattern" },
	{ I2C_PANEL "input = /1 /2 /3 /4 /5 /6 /7 /8 /9", "/9 is over the limit of 8 devices" },
	{ "[panel]\nboard = waveshare-13-hat", "did you mean 'waveshare-1.3-hat'?" },
	{ "[panel]\nboard = xyz",
	  ":2: board: unknown board 'xyz'; the boards are adafruit-pioled," },
	{ "[panel]\nboard = waveshare-module", "'model' is missing" },
	{ "[panel]\nmodel = adafruit-pioled", "is a board, which goes after 'board ='" },
	{ "[panel]\ninput = /dev/input/event0\ninput = /dev/input/event1",
	  "or join the two lists" },
	{ BONNET "reset = GPIO4", ":2: the board's key-select: GPIO4 is already 'reset'" },
	{ BONNET "reset = GPIO4", "'KEY = none' frees a line of the board" },
	{ HAT "bus = i2c", "/dev/spidev0.0 is not a device for i2c" },
};

START_TEST(mistakes_are_named)
{
	config_text_refuse(mistakes[_i][0], mistakes[_i][1]);
}
END_TEST

START_TEST(the_recorded_configuration_keeps_its_meaning)
{
	const struct config_panel *panels = loaded.config.panels;
	char path[4096];

	config_text_accept("");
	snprintf(path, sizeof(path), "%s/tests/recorded/oledd-1.1-keys.conf", getenv("SOURCE_DIR"));
	ck_assert_msg(config_source_load(&(struct config_source){ .path = path }) == 0, "%s",
		      loaded.error.text);
	ck_assert_int_eq(loaded.config.panel_count, 8);
	assert_buttons(&panels[0], "GPIO15 gpiochip0:6 GPIO12 GPIO13^ GPIO16 -");
	ck_assert_int_eq(panels[0].input.device_count, 2);
	ck_assert(panels[0].stays_lit && !panels[1].stays_lit);
	ck_assert_int_eq(panels[0].care.night_count, 2);
	ck_assert_int_eq(panels[0].page_ms, 0);
}
END_TEST

void add_tests(TCase *tests)
{
	tcase_add_test(tests, nothing_is_read_by_default);
	tcase_add_test(tests, buttons_are_active_low_unless_told);
	add_test_unless(tests, devices_are_a_list, LACKS_EVDEV);
	if (LACKS_EVDEV)
		tcase_add_test(tests, a_build_without_libevdev_says_so);
	tcase_add_test(tests, a_board_fills_in_model_wiring_and_buttons);
	tcase_add_loop_test(tests, turned_glass_is_turned_once, 0, ARRAY_SIZE(mountings));
	tcase_add_test(tests, the_wide_hat_is_driven_as_by_its_vendor);
	tcase_add_loop_test(tests, a_key_overrides_the_board_in_any_order, 0, 2);
	tcase_add_test(tests, a_board_on_the_command_line_needs_no_file);
	tcase_add_test(tests, every_board_loads_and_is_listed);
	tcase_add_loop_test(tests, mistakes_are_named, 0, ARRAY_SIZE(mistakes));
	add_test_unless(tests, the_recorded_configuration_keeps_its_meaning, LACKS_EVDEV);
}

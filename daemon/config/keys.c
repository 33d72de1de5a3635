#include "daemon/config/keys.h"

#include <assert.h>
#include <ctype.h>

#include "common/words.h"
#include "daemon/config/values.h"

enum {
	SPI4 = 1 << BUS_SPI4,
	SPI = SPI4 | 1 << BUS_SPI3,
	I2C = 1 << BUS_I2C,
	P8080 = 1 << BUS_8080,
	P6800 = 1 << BUS_6800,
	PARALLEL = P8080 | P6800,
	REAL = SPI | I2C | PARALLEL,
	VIRTUAL = 1 << BUS_VIRTUAL,
	ANY = REAL | VIRTUAL,
};

#define FIELD(type, member) .offset = offsetof(type, member), .size = sizeof(((type *)0)->member)
#define DAEMON(member) FIELD(struct config, member), .buses = KEY_FOR_DAEMON
#define PANEL(member) FIELD(struct config_panel, member), .buses = ANY
#define WIRE(member, on) FIELD(struct config_panel, panel.bus.member), .buses = (on)
#define BUTTON(key) PANEL(input.buttons[key])
/* For a value that sets several fields. */
#define WHOLE_PANEL .offset = offsetof(struct config_panel, panel), .buses = ANY

const struct key config_keys[] = {
	{ "socket", value_text, DAEMON(socket) },
	{ "state-dir", value_text, DAEMON(state_dir) },
	{ "group", value_text, DAEMON(group) },
	{ "wear", value_switch, DAEMON(keeps_wear) },

	/* config.c turns it into other keys, before any is read. */
	{ "board", NULL, .buses = ANY },
	{ "model", value_model, WHOLE_PANEL },
	{ "bus", value_bus, PANEL(panel.bus.kind) },
	{ "device", value_device, WIRE(device, SPI | I2C), .needed = SPI | I2C,
	  .example = "/dev/spidev0.0 or /dev/i2c-1" },
	{ "speed", value_frequency, WIRE(speed, SPI | VIRTUAL) },
	{ "address", value_address, WIRE(address, I2C) },
	{ "dc", value_line, WIRE(dc, SPI4 | PARALLEL), .needed = SPI4 | PARALLEL,
	  .example = "GPIO24" },
	{ "reset", value_line, WIRE(reset, REAL) },
	{ "reset-time", value_reset_time, PANEL(panel.reset_time) },
	{ "vdd-enable", value_line, WIRE(vdd_enable, REAL) },
	{ "vcc-enable", value_line, WIRE(vcc_enable, REAL) },
	{ "cs", value_line, WIRE(cs, SPI | PARALLEL) },
	{ "wr", value_line, WIRE(wr, PARALLEL), .needed = P8080, .example = "GPIO17" },
	{ "rd", value_line, WIRE(rd, PARALLEL), .needed = P6800, .example = "GPIO27" },
	{ "data", value_data_lines, WIRE(data, PARALLEL), .needed = PARALLEL,
	  .example = "eight GPIO lines, from D0 to D7", .is_list = true },
	{ "vcc", value_vcc, PANEL(panel.vcc) },

	{ "key-up", value_button, BUTTON(PANEL_KEY_UP) },
	{ "key-down", value_button, BUTTON(PANEL_KEY_DOWN) },
	{ "key-left", value_button, BUTTON(PANEL_KEY_LEFT) },
	{ "key-right", value_button, BUTTON(PANEL_KEY_RIGHT) },
	{ "key-select", value_button, BUTTON(PANEL_KEY_SELECT) },
	{ "key-back", value_button, BUTTON(PANEL_KEY_BACK) },
	{ "input", value_input_devices, PANEL(input), .is_list = true },

	{ "rotate", value_rotation, PANEL(panel.rotate) },
	{ "brightness", value_level, PANEL(brightness) },
	{ "max-brightness", value_level, PANEL(max_brightness) },
	{ "max-power", value_power, PANEL(max_mw) },
	{ "gamma", value_gamma, PANEL(gamma), .is_list = true },
	{ "page-time", value_period, PANEL(page_ms), .low = 100 },
	{ "page-transition", value_page_transition, PANEL(page_transition) },

	{ "width", value_number, PANEL(panel.width), .low = 1, .high = 512 },
	{ "height", value_number, PANEL(panel.height), .low = 1, .high = 512 },
	{ "column-offset", value_number, PANEL(panel.column_offset), .high = 511 },
	{ "row-offset", value_number, PANEL(panel.row_offset), .high = 511 },
	{ "band", value_band, PANEL(panel.band_rows), .high = 511 },
	{ "color", value_colors, PANEL(colors) },
	{ "mirror", value_mirror, WHOLE_PANEL },
	{ "com-pins", value_com_pins, PANEL(panel.com_pins) },
	{ "init", value_init, WHOLE_PANEL, .is_list = true },

	{ "shift", value_duration, PANEL(care.shift_ms) },
	{ "shift-crop", value_switch, PANEL(care.shift_crops) },
	{ "margin", value_number, PANEL(care.margin), .high = 32 },
	{ "dim-after", value_duration, PANEL(care.dim_after_ms) },
	{ "sleep-after", value_duration, PANEL(care.sleep_after_ms) },
	{ "wake-on", value_wake_on, PANEL(care.wakes_on_keys_only) },
	{ "night", value_night, PANEL(care), .is_list = true },
	{ "on-stop", value_on_stop, PANEL(stays_lit) },
	{ "refresh", value_duration, PANEL(panel.refresh_ms) },
	{ "health-check", value_period, PANEL(panel.health_check_ms), .low = 100 },

	{ "controller-gpio", value_controller_gpio, PANEL(panel.controller_gpio) },
	{ "command-lock", value_switch, PANEL(panel.command_lock) },
	{ "hardware-scroll", value_switch_or_default, PANEL(panel.hardware_scroll) },
	{ "content-scroll", value_switch, PANEL(panel.content_scroll) },
	{ "page-flip", value_switch, PANEL(panel.page_flip) },
	{ 0 },
};

static_assert(ARRAY_SIZE(config_keys) <= KEY_MAX_COUNT, "a section has a slot for each key");

static bool name_matches(const char *name, const char *typed)
{
	for (; *name; name++, typed++) {
		int letter = *typed == '_' ? '-' : tolower((unsigned char)*typed);

		if (*name != letter)
			return false;
	}
	return !*typed;
}

const struct key *key_find(const char *name)
{
	for (const struct key *key = config_keys; key->name; key++)
		if (name_matches(key->name, name))
			return key;
	return NULL;
}

const char *key_suggest(const char *typed)
{
	/* What modules print beside their pins, and what other drivers call these. */
	static const char *const synonyms[][2] = {
		{ "rst", "reset" },
		{ "a0", "dc" },
		{ "rs", "dc" },
		{ "e", "rd" },
		{ "rw", "wr" },
		{ "disf", "vcc-enable" },
		{ "port", "device" },
		{ "interface", "bus" },
		{ "contrast", "brightness" },
		{ "flip", "mirror" },
		{ "frequency", "speed" },
		{ "driver", "model" },
		{ "rotation", "rotate" },
		{ "hat", "board" },
		{ "colour", "color" },
		{ "key-enter", "key-select" },
		{ "key-ok", "key-select" },
		{ "key-press", "key-select" },
		{ "key-esc", "key-back" },
		{ "evdev", "input" },
		{ "knob", "input" },
	};
	struct nearest nearest = { .typed = typed };

	for (size_t i = 0; i < ARRAY_SIZE(synonyms); i++)
		if (name_matches(synonyms[i][0], typed))
			return synonyms[i][1];
	for (const struct key *key = config_keys; key->name; key++)
		nearest_offer(&nearest, key->name);
	return nearest_get(&nearest);
}

size_t key_count_lines(const struct key *key)
{
	bool holds_lines = key->parse == value_line || key->parse == value_button ||
			   key->parse == value_data_lines;

	return holds_lines ? key->size / sizeof(struct bus_line) : 0;
}

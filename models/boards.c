/* All of these sit on a Raspberry Pi. A row names no bus, since its device implies one. */
#include "models/boards.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "common/words.h"

/* clang-format off */
static const struct ready_board boards[] = {
	{ "adafruit-pioled", {
		{ "model", "ssd1306-128x32" }, { "device", "/dev/i2c-1" } } },
	{ "adafruit-oled-bonnet", {
		{ "model", "ssd1306-128x64" }, { "device", "/dev/i2c-1" },
		{ "key-up", "GPIO17" }, { "key-down", "GPIO22" },
		{ "key-left", "GPIO27" }, { "key-right", "GPIO23" },
		{ "key-select", "GPIO4" }, { "key-back", "GPIO5" } } },
	{ "adafruit-2.23-bonnet", {
		{ "model", "ssd1305-128x32" }, { "device", "/dev/i2c-1" },
		{ "reset", "GPIO4" } } },
	{ "waveshare-1.3-hat", {
		{ "model", "sh1106-128x64" }, { "device", "/dev/spidev0.0" },
		{ "dc", "GPIO24" }, { "reset", "GPIO25" },
		{ "rotate", "180" }, /* the vendor sends A0 C0, and the model A1 C8 */
		{ "key-up", "GPIO6" }, { "key-down", "GPIO19" },
		{ "key-left", "GPIO5" }, { "key-right", "GPIO26" },
		{ "key-select", "GPIO13" }, { "key-back", "GPIO21" } } },
	{ "waveshare-2.23-hat", {
		{ "model", "ssd1305-128x32" }, { "device", "/dev/spidev0.0" },
		{ "dc", "GPIO24" }, { "reset", "GPIO25" },
		{ "brightness", "128" } } }, /* the vendor's contrast */
	/* Modules of several models come with this cable. */
	{ "waveshare-module", {
		{ "device", "/dev/spidev0.0" },
		{ "dc", "GPIO25" }, { "reset", "GPIO27" } } },
	{ "monome-norns", {
		{ "model", "ssd1322-128x64" }, { "device", "/dev/spidev0.0" },
		{ "dc", "GPIO5" }, { "reset", "GPIO6" } } },
	/* norns sends the shield A0 04 11, and the factory unit the model's A0 16 11. */
	{ "monome-norns-shield", {
		{ "model", "ssd1322-128x64" }, { "device", "/dev/spidev0.0" },
		{ "dc", "GPIO5" }, { "reset", "GPIO6" },
		{ "rotate", "180" } } },
};
/* clang-format on */

const struct ready_board *ready_board_at(size_t index)
{
	return index < ARRAY_SIZE(boards) ? &boards[index] : NULL;
}

const char *ready_board_get(const struct ready_board *board, const char *key)
{
	for (const struct board_setting *row = board->settings; row->key; row++)
		if (strcmp(row->key, key) == 0)
			return row->value;
	return NULL;
}

int ready_board_find(const char *name, const struct ready_board **board, struct error *error)
{
	struct nearest nearest = { .typed = name };
	char names[ERROR_TEXT_SIZE] = "";

	for (size_t i = 0; i < ARRAY_SIZE(boards); i++) {
		size_t used = strlen(names);

		if (strcasecmp(name, boards[i].name) == 0) {
			*board = &boards[i];
			return 0;
		}
		nearest_offer(&nearest, boards[i].name);
		snprintf(names + used, sizeof(names) - used, "%s%s", i ? ", " : "", boards[i].name);
	}
	if (nearest_get(&nearest))
		return error_set(error, EINVAL,
				 "unknown board '%.40s'; did you mean '%s'? The boards are %s",
				 name, nearest.word, names);
	return error_set(error, EINVAL, "unknown board '%.40s'; the boards are %s", name, names);
}

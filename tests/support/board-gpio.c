/* The board's gpio.h. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "tests/support/board.h"

struct gpio_request {
	struct board_chip *chip;
	struct gpio_outputs outputs;
};

static struct board_chip *find_chip(const char *path)
{
	return &board.chips[path[strlen("/dev/gpiochip")] - '0'];
}

const char *gpio_get_library_version(void)
{
	return board.unserved_gpiod ? board.unserved_gpiod : "9.9";
}

int gpio_chip_open(const char *path, struct gpio_chip **chip, struct gpio_chip_info *info)
{
	if (board.open_failure)
		return -board.open_failure;
	snprintf(info->name, sizeof(info->name), "%s", path + strlen("/dev/"));
	snprintf(info->label, sizeof(info->label), "%s", find_chip(path)->label);
	info->line_count = BOARD_LINES;
	*chip = (struct gpio_chip *)find_chip(path);
	return 0;
}

void gpio_chip_close(UNUSED struct gpio_chip *chip)
{
}

int gpio_chip_get_line(struct gpio_chip *chip, unsigned int offset, struct gpio_line_info *info)
{
	if (offset >= BOARD_LINES || board.unserved_gpiod)
		return -EINVAL;
	board_lock();
	*info = ((struct board_chip *)chip)->lines[offset];
	board_unlock();
	return 0;
}

static void drive(const struct gpio_outputs *outputs, uint32_t levels)
{
	uint32_t pins = board.modules[0].receiver.levels;

	for (unsigned int i = 0; i < outputs->count; i++) {
		unsigned int pin = outputs->offsets[i];
		size_t length = strlen(board.edges);

		if ((pins >> pin & 1) == (levels >> i & 1))
			continue;
		pins ^= PIN_BIT(pin);
		snprintf(board.edges + length, sizeof(board.edges) - length, "%c%u ",
			 levels >> i & 1 ? '+' : '-', pin);
	}
	for (size_t i = 0; i < ARRAY_SIZE(board.modules); i++)
		receiver_set_levels(&board.modules[i].receiver, pins);
}

static void set_holder(const struct gpio_request *request, const char *consumer)
{
	for (unsigned int i = 0; i < request->outputs.count; i++) {
		struct gpio_line_info *line = &request->chip->lines[request->outputs.offsets[i]];

		line->used = consumer[0];
		snprintf(line->consumer, sizeof(line->consumer), "%s", consumer);
	}
}

int gpio_request_open(const struct gpio_outputs *outputs, uint32_t levels,
		      struct gpio_request **request)
{
	struct board_chip *chip = find_chip(outputs->chip_path);
	int result = 0;

	board_lock();
	for (unsigned int i = 0; i < outputs->count; i++) {
		if (chip->lines[outputs->offsets[i]].used)
			result = -EBUSY;
	}
	if (result == 0) {
		*request = malloc(sizeof(**request));
		**request = (struct gpio_request){ chip, *outputs };
		set_holder(*request, outputs->consumer);
		drive(outputs, levels);
	}
	board_unlock();
	return result;
}

int gpio_request_set(struct gpio_request *request, uint32_t levels)
{
	board_lock();

	int result = board_take_failure(&board.gpio_failure);

	if (result == 0) {
		board.gpio_calls++;
		drive(&request->outputs, levels);
	}
	board_unlock();
	return result;
}

void gpio_request_close(struct gpio_request *request)
{
	board_lock();
	set_holder(request, "");
	board_unlock();
	free(request);
}

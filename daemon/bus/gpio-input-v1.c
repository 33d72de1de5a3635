/* gpio-input.h on libgpiod 1.6, where a line belongs to its chip and ends with it. */
#include <errno.h>
#include <gpiod.h>
#include <linux/gpio.h>
#include <stdlib.h>
#include <unistd.h>

#include "daemon/bus/gpio-input.h"

struct gpio_input {
	struct gpiod_chip *chip;
	struct gpiod_line *line;
};

static int request_edges(struct gpio_input *input, const struct gpio_input_settings *settings)
{
	static const int bias_flags[] = {
		[GPIO_BIAS_AS_IS] = 0,
		[GPIO_BIAS_PULL_UP] = GPIOD_LINE_REQUEST_FLAG_BIAS_PULL_UP,
		[GPIO_BIAS_PULL_DOWN] = GPIOD_LINE_REQUEST_FLAG_BIAS_PULL_DOWN,
	};

	input->chip = gpiod_chip_open(settings->chip_path);
	if (!input->chip)
		return -errno;
	input->line = gpiod_chip_get_line(input->chip, settings->offset);
	if (!input->line)
		return -errno;
	if (gpiod_line_request_both_edges_events_flags(input->line, settings->consumer,
						       bias_flags[settings->bias]) < 0)
		return -errno;
	return 0;
}

int gpio_input_open(const struct gpio_input_settings *settings, struct gpio_input **input)
{
	if (settings->debounce_us > 0)
		return -EOPNOTSUPP;

	struct gpio_input *new = calloc(1, sizeof(*new));

	if (!new)
		return -ENOMEM;

	int result = request_edges(new, settings);

	if (result < 0) {
		gpio_input_close(new);
		return result;
	}
	*input = new;
	return 0;
}

void gpio_input_close(struct gpio_input *input)
{
	if (input->chip)
		gpiod_chip_close(input->chip);
	free(input);
}

int gpio_input_get_fd(const struct gpio_input *input)
{
	return gpiod_line_event_get_fd(input->line);
}

/* Past libgpiod, whose events hold a time_t that may be narrower than ours. */
int gpio_input_read_edges(struct gpio_input *input, struct gpio_edge edges[GPIO_MAX_EDGES])
{
	struct gpioevent_data events[GPIO_MAX_EDGES];
	ssize_t size = read(gpio_input_get_fd(input), events, sizeof(events));

	if (size < 0)
		return -errno;

	int count = (int)((size_t)size / sizeof(events[0]));

	for (int i = 0; i < count; i++) {
		edges[i].time = (int64_t)(events[i].timestamp / 1000);
		edges[i].is_rising = events[i].id == GPIOEVENT_EVENT_RISING_EDGE;
	}
	return count;
}

int gpio_input_read_level(struct gpio_input *input)
{
	int level = gpiod_line_get_value(input->line);

	return level < 0 ? -errno : level;
}

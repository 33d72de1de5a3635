#include "daemon/input/button.h"

#include <fcntl.h>
#include <stdlib.h>

#include "daemon/base/clock.h"
#include "daemon/bus/gpio-input.h"
#include "daemon/bus/lines.h"
#include "daemon/bus/platform.h"

enum {
	SETTLE_US = 3 * BUTTON_DEBOUNCE_US /* for a resistor that was only now switched on */
};

struct button {
	struct key_source source;
	struct gpio_input *input;
	enum panel_key key;
	bool active_low;
	bool is_stuck; /* it has read as pressed ever since it was opened */
};

static void add_edge(struct button *button, struct gpio_edge edge, struct buffer *changes)
{
	bool is_closed = edge.is_rising != button->active_low;
	int64_t now = clock_now();
	struct key_change change = {
		/* A kernel that gives the date has no usable time. */
		.time = MIN(edge.time, now),
		.kind = is_closed ? CHANGE_CLOSED : CHANGE_OPENED,
		.key = button->key,
	};

	if (button->is_stuck && !is_closed) {
		button->is_stuck = false;
		button->source.doubt.code = 0;
	}
	buffer_add(changes, &change, sizeof(change));
}

static int button_read(struct key_source *source, struct buffer *changes)
{
	struct button *button = CONTAINER_OF(source, struct button, source);
	struct gpio_edge edges[GPIO_MAX_EDGES];
	bool was_full = false;
	int count;

	do {
		count = gpio_input_read_edges(button->input, edges);
		for (int i = 0; i < count; i++)
			add_edge(button, edges[i], changes);
		was_full |= count == GPIO_MAX_EDGES;
	} while (count == GPIO_MAX_EDGES);
	if (count < 0 && count != -EAGAIN)
		return count;
	if (!was_full)
		return 0;

	/* A full queue may have dropped the last edge, so only the line knows its level. */
	int level = gpio_input_read_level(button->input);

	if (level < 0)
		return level;
	add_edge(button, (struct gpio_edge){ clock_now(), level }, changes);
	return 0;
}

static void button_close(struct key_source *source)
{
	struct button *button = CONTAINER_OF(source, struct button, source);

	if (button->input)
		gpio_input_close(button->input);
	free(button);
}

/*
 * Asks for the resistor and for debouncing, and then for less. The kernel has no one errno for
 * what it cannot do: it cannot debounce on an I2C expander, and knows no bias before Linux 5.5.
 */
static int request_line(struct button *button, struct gpio_input_settings *settings)
{
	enum gpio_bias bias = button->active_low ? GPIO_BIAS_PULL_UP : GPIO_BIAS_PULL_DOWN;
	const struct {
		enum gpio_bias bias;
		unsigned int debounce_us;
	} attempts[] = {
		{ bias, BUTTON_DEBOUNCE_US },
		{ bias, 0 },
		{ GPIO_BIAS_AS_IS, BUTTON_DEBOUNCE_US },
		{ GPIO_BIAS_AS_IS, 0 },
	};
	int result = 0;

	for (size_t i = 0; i < ARRAY_SIZE(attempts); i++) {
		settings->bias = attempts[i].bias;
		settings->debounce_us = attempts[i].debounce_us;
		result = gpio_input_open(settings, &button->input);
		if (result == 0)
			break;
	}
	return result;
}

static int explain_refusal(const struct found_line *line, int code, struct error *error)
{
	if (line->info.used)
		return lines_explain_busy(line, error);
	if (code == -ENXIO || code == -ENODEV)
		return error_set(error, ENXIO,
				 "%s = %s: the line has no interrupt; wire the button to another, "
				 "or let the kernel's gpio-keys-polled read it and use 'input'",
				 line->key, line->wired.name);
	return error_set(error, -code, "%s = %s: cannot watch the line: %s", line->key,
			 line->wired.name, strerror(-code));
}

static bool reads_as_pressed(struct button *button)
{
	return gpio_input_read_level(button->input) == (button->active_low ? 0 : 1);
}

/*
 * A resistor that was only now switched on needs a moment. The kernel's debouncer reads the level
 * before it has the interrupt; if the line moves in between, it keeps the wrong level and swallows
 * the first press. A second request has it look again.
 */
static int let_line_settle(struct button *button, const struct gpio_input_settings *settings)
{
	if (!reads_as_pressed(button))
		return 0;
	clock_sleep(SETTLE_US);
	if (settings->debounce_us == 0 || !reads_as_pressed(button))
		return 0;
	gpio_input_close(button->input);
	button->input = NULL;
	return gpio_input_open(settings, &button->input);
}

/* 1 for high, 0 for low, or a negative errno. */
static int read_pulled_level(struct gpio_input_settings settings, enum gpio_bias bias)
{
	struct gpio_input *input;

	settings.bias = bias;

	int result = gpio_input_open(&settings, &input);

	if (result < 0)
		return result;
	clock_sleep(SETTLE_US);
	result = gpio_input_read_level(input);
	gpio_input_close(input);
	return result;
}

/*
 * Rockchip's driver long accepted a bias and did nothing. A kernel's version does not tell whether
 * it has the fix, so this tries both resistors. One that is fitted outside gives the same result.
 */
static bool bias_seems_ignored(const struct gpio_input_settings *settings)
{
	if (!platform_is("rockchip,"))
		return false;
	return read_pulled_level(*settings, GPIO_BIAS_PULL_DOWN) != 0 ||
	       read_pulled_level(*settings, GPIO_BIAS_PULL_UP) != 1;
}

static const char *name_resistor(const struct button *button)
{
	return button->active_low ? "a pull-up resistor to 3.3 V"
				  : "a pull-down resistor to ground";
}

static void doubt_bias(struct button *button, const struct found_line *line)
{
	error_format(&button->source.doubt, EOPNOTSUPP,
		     "%s = %s: the line %sdoes not follow the chip's resistors, which older "
		     "Rockchip kernels never switch on; unless it has one, the button needs %s, or "
		     "presses will be false or missed",
		     line->key, line->wired.name,
		     reads_as_pressed(button) ? "reads as pressed and " : "",
		     name_resistor(button));
}

/* Most chips without resistors accept the request for one, so the level is the only sign. */
static void check_resting_level(struct button *button, const struct found_line *line, bool has_bias)
{
	const char *resistor = name_resistor(button);

	button->is_stuck = has_bias && reads_as_pressed(button);
	if (!has_bias)
		error_format(&button->source.doubt, EOPNOTSUPP,
			     "%s = %s: the GPIO chip cannot pull the line; the button needs %s",
			     line->key, line->wired.name, resistor);
	else if (button->is_stuck)
		error_format(
			&button->source.doubt, EIO,
			"%s = %s: the button reads as pressed; if it is not, %s active-high, or "
			"fit %s, which the GPIO chip may lack",
			line->key, line->wired.name, button->active_low ? "add" : "remove",
			resistor);
}

int button_open(const struct found_line *line, enum panel_key key, struct key_source **source,
		struct error *error)
{
	static const struct source_ops ops = { button_read, button_close };
	char consumer[GPIO_NAME_SIZE];
	struct gpio_input_settings settings = { .chip_path = line->chip,
						.consumer = lines_name_consumer(consumer),
						.offset = line->offset };
	struct button *button = malloc(sizeof(*button));

	if (!button)
		return error_no_memory(error);
	*button = (struct button){ .source.ops = &ops,
				   .key = key,
				   .active_low = line->wired.active_low };

	bool ignores_bias = bias_seems_ignored(&settings);
	int result = request_line(button, &settings);

	if (result == 0)
		result = let_line_settle(button, &settings);
	if (result == 0) {
		button->source.fd = gpio_input_get_fd(button->input);
		result = fcntl(button->source.fd, F_SETFL, O_NONBLOCK) < 0 ? -errno : 0;
	}
	if (result < 0) {
		button_close(&button->source);
		return explain_refusal(line, result, error);
	}
	if (settings.debounce_us == 0)
		button->source.keys[key].debounce_us = BUTTON_DEBOUNCE_US;
	if (ignores_bias)
		doubt_bias(button, line);
	else
		check_resting_level(button, line, settings.bias != GPIO_BIAS_AS_IS);
	*source = &button->source;
	return 0;
}

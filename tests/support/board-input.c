#include "tests/support/board-input.h"

#include <fcntl.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "daemon/input/evdev-map.h"
#include "daemon/input/evdev.h"
#include "tests/support/suite.h"

struct gpio_input {
	unsigned int offset;
	int fd;
	bool is_stale;
};

struct board_inputs board_inputs;

/* The ends of pipes to write to, or 0. */
static int line_pipes[BOARD_LINES], device_pipe;

/* Returns the end to read from. */
static int open_pipe(int *write_end, int flags)
{
	int ends[2];

	ck_assert_int_eq(pipe2(ends, O_CLOEXEC | flags), 0);
	*write_end = ends[1];
	return ends[0];
}

/* Returns the number of bytes. Once the other end is closed, the device has gone. */
static int read_pipe(int fd, void *bytes, size_t size)
{
	ssize_t got = read(fd, bytes, size);

	if (got == 0)
		return -ENODEV;
	return got < 0 ? -errno : (int)got;
}

static void close_pipe(int *write_end)
{
	if (*write_end)
		close(*write_end);
	*write_end = 0;
}

int gpio_input_open(const struct gpio_input_settings *settings, struct gpio_input **input)
{
	struct gpio_line_info *line = &board.chips[0].lines[settings->offset];
	int result = 0;

	if (settings->debounce_us > 0 && !board_inputs.debounces)
		return -EOPNOTSUPP;
	if (settings->bias != GPIO_BIAS_AS_IS && board_inputs.refuses_bias)
		return -EINVAL;
	board_lock();
	if (line->used) {
		result = -EBUSY;
	} else {
		line->used = true;
		gpio_copy_name(line->consumer, settings->consumer);
		board_inputs.settings[settings->offset] = *settings;
		board_inputs.requests++;
		*input = malloc(sizeof(**input));
		**input = (struct gpio_input){ settings->offset,
					       open_pipe(&line_pipes[settings->offset], 0),
					       board_inputs.rises_late };
		board_inputs.rises_late = false;
	}
	board_unlock();
	return result;
}

void gpio_input_close(struct gpio_input *input)
{
	board_lock();
	board.chips[0].lines[input->offset].used = false;
	close_pipe(&line_pipes[input->offset]);
	board_unlock();
	close(input->fd);
	free(input);
}

int gpio_input_get_fd(const struct gpio_input *input)
{
	return input->fd;
}

int gpio_input_read_edges(struct gpio_input *input, struct gpio_edge edges[GPIO_MAX_EDGES])
{
	int size = read_pipe(input->fd, edges, GPIO_MAX_EDGES * sizeof(*edges));

	return size < 0 ? size : size / (int)sizeof(*edges);
}

int gpio_input_read_level(struct gpio_input *input)
{
	board_lock();

	bool is_low = board_inputs.is_low[input->offset] || input->is_stale;

	if (board_inputs.obeys_pull_down &&
	    board_inputs.settings[input->offset].bias == GPIO_BIAS_PULL_DOWN)
		is_low = true;
	board_unlock();
	return !is_low;
}

void board_make_edge(unsigned int offset, bool is_rising, int64_t time)
{
	struct gpio_edge edge = { time, is_rising };

	board_lock();
	board_inputs.is_low[offset] = !is_rising;
	if (line_pipes[offset])
		ck_assert_int_eq(write(line_pipes[offset], &edge, sizeof(edge)), sizeof(edge));
	board_unlock();
}

void board_remove_line(unsigned int offset)
{
	close_pipe(&line_pipes[offset]);
}

static int device_read(struct key_source *source, struct buffer *changes)
{
	struct knob knob = { .type = EV_REL, .code = REL_X };

	for (;;) {
		struct evdev_event event;
		struct key_change change;
		int size = read_pipe(source->fd, &event, sizeof(event));

		if (size < 0)
			return size == -EAGAIN ? 0 : size;
		if (evdev_map_event(&knob, &event, &change))
			buffer_add(changes, &change, sizeof(change));
	}
}

static void device_close(struct key_source *source)
{
	close(source->fd);
	free(source);
}

int evdev_open(const char *path, struct key_source **source, struct error *error)
{
	static const struct source_ops ops = { device_read, device_close };
	struct stat status;

	if (stat(path, &status) < 0)
		return error_set(error, ENOENT, "input = %s: not there", path);
	*source = malloc(sizeof(**source));
	board_lock();
	**source = (struct key_source){ .ops = &ops,
					.fd = open_pipe(&device_pipe, O_NONBLOCK),
					.device = status.st_rdev };
	board_inputs.devices_opened++;
	board_unlock();
	return 0;
}

void board_send_event(unsigned int type, unsigned int code, int value, int64_t time)
{
	struct evdev_event event = { time, type, code, value };

	board_lock();
	ck_assert_int_eq(write(device_pipe, &event, sizeof(event)), sizeof(event));
	board_unlock();
}

void board_unplug_device(void)
{
	board_lock();
	close_pipe(&device_pipe);
	board_unlock();
}

/*
 * A board with nothing on its pins, for an oledd that is otherwise the real one. Each call that
 * would reach a driver is one write to the file $BENCH_RECORD instead, as a struct event. With
 * $BENCH_REAL_TIME, it also lasts as long as the cost model says.
 */
#include <errno.h>
#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <linux/spi/spidev.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/uio.h>

#include "common/path.h"
#include "daemon/base/clock.h"
#include "daemon/bus/cost.h"
#include "daemon/bus/gpio.h"
#include "daemon/bus/kernel.h"
#include "tests/system/kernel/event.h"

enum {
	LINE_COUNT = 32,
	I2C_HERTZ = 400000,
};

struct gpio_request {
	struct gpio_outputs outputs;
};

static int record_fd;
static bool real_time;
static uint32_t line_levels;

__attribute__((constructor)) static void board_init(void)
{
	const char *path = getenv("BENCH_RECORD");

	record_fd = open(path ? path : "/dev/null", O_WRONLY | O_APPEND | O_CLOEXEC);
	real_time = getenv("BENCH_REAL_TIME");
}

static struct event event_now(enum event_kind kind, size_t size)
{
	return (struct event){ clock_now(), line_levels, size, kind, 0 };
}

/*
 * Records one call to a driver, which takes @cost_ns and returns @result. The first of @parts must
 * be its struct event.
 */
static int board_call(const struct iovec *parts, int count, int64_t cost_ns, int result)
{
	const struct event *first = parts[0].iov_base;
	int64_t end = (int64_t)first->microseconds + cost_ns / 1000;

	if (writev(record_fd, parts, count) < 0)
		return -errno;
	/* A sleep can end milliseconds late, which would be a slower bus than the model's. */
	while (real_time && clock_now() < end)
		sched_yield();
	return result;
}

static int board_send_spi(const struct spi_ioc_transfer *transfer)
{
	struct bus_cost cost = bus_estimate_cost(&(struct bus_config){ .kind = BUS_SPI4 });
	struct event event = event_now(EVENT_SPI, transfer->len);
	/* NOLINTNEXTLINE(performance-no-int-to-ptr): spidev takes the address as a number */
	void *bytes = (void *)(uintptr_t)transfer->tx_buf;
	struct iovec parts[] = { { &event, sizeof(event) }, { bytes, transfer->len } };

	return board_call(parts, 2, cost.run + (int64_t)transfer->len * cost.byte, event.size);
}

static int board_send_i2c(const struct i2c_rdwr_ioctl_data *call)
{
	if (call->nmsgs != 1)
		return -EOPNOTSUPP;

	const struct i2c_msg *message = &call->msgs[0];
	struct bus_cost cost = cost_of_i2c(I2C_HERTZ);
	struct event event = event_now(EVENT_I2C, message->len);
	struct iovec parts[] = { { &event, sizeof(event) }, { message->buf, message->len } };

	return board_call(parts, 2, cost.run + (int64_t)(message->len - 1) * cost.byte, 1);
}

int kernel_open(UNUSED const char *path)
{
	int fd = open("/dev/null", O_RDONLY | O_CLOEXEC);

	return fd < 0 ? -errno : fd;
}

/* Settings are accepted, and the status byte stays 0: the display is on. */
int kernel_ioctl(UNUSED int fd, unsigned long request, void *argument)
{
	if (request == SPI_IOC_MESSAGE(1))
		return board_send_spi(argument);
	if (request == I2C_RDWR)
		return board_send_i2c(argument);
	if (request == I2C_FUNCS)
		*(unsigned long *)argument = I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL;
	return 0;
}

int kernel_read_file(const char *path, void *bytes, size_t size)
{
	uint32_t hertz = htobe32(I2C_HERTZ);

	if (!strstr(path, "clock-frequency") || size < sizeof(hertz))
		return -ENOENT;
	memcpy(bytes, &hertz, sizeof(hertz));
	return sizeof(hertz);
}

void kernel_get_node_name(const char *path, char name[KERNEL_PATH_SIZE])
{
	snprintf(name, KERNEL_PATH_SIZE, "%s", file_name_of(path));
}

void kernel_list_nodes(const char *prefix, struct kernel_nodes *nodes)
{
	nodes->count = 1;
	snprintf(nodes->paths[0], KERNEL_PATH_SIZE, "/dev/%s0", prefix);
}

const char *gpio_get_library_version(void)
{
	return "none";
}

int gpio_chip_open(UNUSED const char *path, struct gpio_chip **chip, struct gpio_chip_info *info)
{
	*chip = NULL;
	*info = (struct gpio_chip_info){ "gpiochip0", "bench", LINE_COUNT };
	return 0;
}

void gpio_chip_close(UNUSED struct gpio_chip *chip)
{
}

int gpio_chip_get_line(UNUSED struct gpio_chip *chip, UNUSED unsigned int offset,
		       struct gpio_line_info *info)
{
	*info = (struct gpio_line_info){ 0 };
	return 0;
}

int gpio_request_open(const struct gpio_outputs *outputs, uint32_t levels,
		      struct gpio_request **request)
{
	*request = malloc(sizeof(**request));
	if (!*request)
		return -ENOMEM;
	(*request)->outputs = *outputs;
	return gpio_request_set(*request, levels);
}

/* Its time is part of the cost of the transfer that follows. */
int gpio_request_set(struct gpio_request *request, uint32_t levels)
{
	for (unsigned int i = 0; i < request->outputs.count; i++) {
		uint32_t bit = UINT32_C(1) << request->outputs.offsets[i];

		if ((levels >> i) & 1)
			line_levels |= bit;
		else
			line_levels &= ~bit;
	}

	struct event event = event_now(EVENT_GPIO, 0);

	return board_call(&(struct iovec){ &event, sizeof(event) }, 1, 0, 0);
}

void gpio_request_close(struct gpio_request *request)
{
	free(request);
}

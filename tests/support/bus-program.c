/*
 * A program that drives an SSD1306 itself, in one of the ways that people do:
 *
 *	bus-program WAY <FRAME
 *
 * FRAME is the controller's 1024 bytes of RAM. Only for use under `oledctl run`.
 */
#ifndef _GNU_SOURCE
#define _GNU_SOURCE
#endif
#include <errno.h>
#include <fcntl.h>
#include <linux/gpio.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <linux/spi/spidev.h>
#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/time.h>
#include <sys/uio.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "../../common/statx.h"

#define REQUIRE(condition) require((condition), #condition, __LINE__)
#define REFUSED(call, code) REQUIRE((call) == -1 && errno == (code))

enum {
	ADDRESS = 0x3c,
	DC = 24,
	HIGH_DC = 201,
	RESET = 25,
	BUTTON = 5,
	LAMP = 6,
	CHUNK = 32,
	FRAME_SIZE = 1024,
};

static const uint8_t init[] = { 0xae, 0x8d, 0x14, 0x20, 0x00, 0xa1, 0xc8, 0xda, 0x12,
				0x21, 0x00, 0x7f, 0x22, 0x00, 0x07, 0xa6, 0xaf };
static uint8_t frame[FRAME_SIZE];
static int bus, lines;

static void require(bool holds, const char *condition, int line)
{
	if (holds)
		return;
	fprintf(stderr, "line %d: not true: %s (%s)\n", line, condition, strerror(errno));
	exit(1);
}

/* ---- I2C ---- */

static void open_i2c(void)
{
	bus = open("/dev/i2c-1", O_RDWR);
	REQUIRE(bus >= 0 && ioctl(bus, I2C_SLAVE, ADDRESS) == 0);
}

static size_t compose(uint8_t *message, uint8_t control, const uint8_t *bytes, size_t size)
{
	message[0] = control;
	memcpy(message + 1, bytes, size);
	return size + 1;
}

static void write_message(uint8_t control, const uint8_t *bytes, size_t size)
{
	uint8_t message[1 + FRAME_SIZE];
	size_t length = compose(message, control, bytes, size);

	REQUIRE(write(bus, message, length) == (ssize_t)length);
}

static void send_write(bool is_data, const uint8_t *bytes, size_t size)
{
	write_message(is_data ? 0x40 : 0x00, bytes, size);
}

static void send_odd_control(bool is_data, const uint8_t *bytes, size_t size)
{
	write_message(is_data ? 0x6a : 0x2a, bytes, size);
}

static void send_continued(bool is_data, const uint8_t *bytes, size_t size)
{
	uint8_t message[2 * CHUNK];

	for (size_t i = 0; i < size; i++)
		compose(message + 2 * i, is_data ? 0xc0 : 0x80, &bytes[i], 1);
	REQUIRE(write(bus, message, 2 * size) == (ssize_t)(2 * size));
}

static void send_vector(bool is_data, const uint8_t *bytes, size_t size)
{
	uint8_t first[2], rest[CHUNK], control = is_data ? 0x40 : 0x00;
	struct iovec parts[] = { { first, compose(first, control, bytes, 1) },
				 { rest, compose(rest, control, bytes + 1, size - 1) } };

	REQUIRE(writev(bus, parts, 2) == (ssize_t)size + 2);
}

static void send_messages(bool is_data, const uint8_t *bytes, size_t size)
{
	uint8_t first[2], rest[CHUNK], control = is_data ? 0x40 : 0x00;
	struct i2c_msg messages[] = {
		{ ADDRESS, 0, compose(first, control, bytes, 1), first },
		{ ADDRESS, 0, compose(rest, control, bytes + 1, size - 1), rest },
	};

	REQUIRE(ioctl(bus, I2C_RDWR, &(struct i2c_rdwr_ioctl_data){ messages, 2 }) == 2);
}

static int smbus(int direction, uint8_t command, int size, union i2c_smbus_data *data)
{
	return ioctl(bus, I2C_SMBUS,
		     &(struct i2c_smbus_ioctl_data){ direction, command, size, data });
}

static void send_smbus(bool is_data, const uint8_t *bytes, size_t size)
{
	uint8_t control = is_data ? 0x40 : 0x00;
	union i2c_smbus_data data = { .byte = bytes[0] };

	REQUIRE(smbus(I2C_SMBUS_WRITE, 0, I2C_SMBUS_QUICK, NULL) == 0);
	REQUIRE(smbus(I2C_SMBUS_WRITE, control, I2C_SMBUS_BYTE, NULL) == 0);
	REQUIRE(smbus(I2C_SMBUS_WRITE, control, I2C_SMBUS_BYTE_DATA, &data) == 0);
	data.word = bytes[1] | bytes[2] << 8;
	REQUIRE(smbus(I2C_SMBUS_WRITE, control, I2C_SMBUS_WORD_DATA, &data) == 0);
	compose(data.block, size - 3, bytes + 3, size - 3);
	REQUIRE(smbus(I2C_SMBUS_WRITE, control, I2C_SMBUS_I2C_BLOCK_DATA, &data) == 0);
}

/* Each chunk goes through another copy of the descriptor, the last made by dup2(). */
static void send_duplicated(bool is_data, const uint8_t *bytes, size_t size)
{
	static int turn;
	int original = bus;

	if (turn % 3 == 0)
		bus = dup(original);
	else if (turn % 3 == 1)
		bus = fcntl(original, F_DUPFD_CLOEXEC, 3);
	else
		bus = dup2(original, 9);
	turn++;
	send_write(is_data, bytes, size);
	close(bus);
	bus = original;
}

static void send_forked(bool is_data, const uint8_t *bytes, size_t size)
{
	int status;

	if (fork() == 0) {
		send_write(is_data, bytes, size);
		_exit(0);
	}
	REQUIRE(wait(&status) > 0 && status == 0);
}

static void *write_in_thread(void *message)
{
	const struct iovec *part = message;

	REQUIRE(writev(bus, part, 1) == (ssize_t)part->iov_len);
	return NULL;
}

static void send_threaded(bool is_data, const uint8_t *bytes, size_t size)
{
	uint8_t message[1 + CHUNK];
	struct iovec part = { message, compose(message, is_data ? 0x40 : 0x00, bytes, size) };
	pthread_t thread;

	REQUIRE(pthread_create(&thread, NULL, write_in_thread, &part) == 0);
	pthread_join(thread, NULL);
}

static void ignore_signal(int number)
{
	(void)number;
}

static void start_interrupting(void)
{
	struct sigaction action = { .sa_handler = ignore_signal, .sa_flags = SA_RESTART };

	sigaction(SIGALRM, &action, NULL);
	setitimer(ITIMER_REAL, &(struct itimerval){ { 0, 700 }, { 0, 700 } }, NULL);
}

static void open_i2c_interrupted(void)
{
	open_i2c();
	start_interrupting();
}

/* Keeps the bus busy with a write that is not stopped, so that a signal finds the next call held.
 */
static void interrupt_next_call(void)
{
	static const uint8_t blank[1 + 4 * FRAME_SIZE] = { 0x40 };
	struct sigaction action = { .sa_handler = ignore_signal, .sa_flags = SA_RESTART };

	sigaction(SIGALRM, &action, NULL);
	REQUIRE(write(dup2(bus, 9), blank, sizeof(blank)) == sizeof(blank));
	setitimer(ITIMER_REAL, &(struct itimerval){ .it_value.tv_usec = 20000 }, NULL);
}

/* A restarted call must not leave a descriptor behind. */
static void open_i2c_while_interrupted(void)
{
	open_i2c();
	interrupt_next_call();
	REQUIRE(open("/dev/i2c-1", O_RDWR) == bus + 1);
	interrupt_next_call();
	REQUIRE(dup(bus) == bus + 2);
}

/* ---- SPI ---- */

static void open_spi(void)
{
	uint32_t hertz = 1000000, read_back = 0;

	bus = open("/dev/spidev0.0", O_RDWR);
	REQUIRE(ioctl(bus, SPI_IOC_WR_MODE, &(uint8_t){ SPI_MODE_0 }) == 0);
	REQUIRE(ioctl(bus, SPI_IOC_WR_MAX_SPEED_HZ, &hertz) == 0);
	REQUIRE(ioctl(bus, SPI_IOC_RD_MAX_SPEED_HZ, &read_back) == 0 && read_back == hertz);
}

static void open_spi_v1(void)
{
	struct gpiohandle_request request = {
		.lineoffsets = { LAMP, DC, RESET },
		.default_values = { 0, 0, 1 },
		.flags = GPIOHANDLE_REQUEST_OUTPUT,
		.lines = 3,
	};

	REQUIRE(ioctl(open("/dev/gpiochip0", O_RDWR), GPIO_GET_LINEHANDLE_IOCTL, &request) == 0);
	lines = request.fd;
	open_spi();
}

/* As on a board with one large chip. The first request is libgpiod's, for the line's name. */
static void open_spi_high_line(void)
{
	struct gpioline_info line = { .line_offset = HIGH_DC };
	struct gpiohandle_request request = {
		.lineoffsets = { LAMP, HIGH_DC, RESET },
		.default_values = { 0, 0, 1 },
		.flags = GPIOHANDLE_REQUEST_OUTPUT,
		.lines = 3,
	};
	int chip = open("/dev/gpiochip0", O_RDWR);

	REQUIRE(ioctl(chip, GPIO_GET_LINEINFO_IOCTL, &line) == 0);
	REQUIRE(ioctl(chip, GPIO_GET_LINEHANDLE_IOCTL, &request) == 0);
	lines = request.fd;
	open_spi();
}

static void send_spi_v1(bool is_data, const uint8_t *bytes, size_t size)
{
	struct gpiohandle_data levels = { { !is_data, is_data, 1 } };

	REQUIRE(ioctl(lines, GPIOHANDLE_SET_LINE_VALUES_IOCTL, &levels) == 0);
	REQUIRE(write(bus, bytes, size) == (ssize_t)size);
}

/* A button, an active-low D/C and reset, in one request. */
static void open_spi_v2(void)
{
	struct gpio_v2_line_request request = {
		.offsets = { BUTTON, DC, RESET },
		.num_lines = 3,
		.config.flags = GPIO_V2_LINE_FLAG_OUTPUT | GPIO_V2_LINE_FLAG_ACTIVE_LOW,
		.config.num_attrs = 1,
		.config.attrs[0].attr.id = GPIO_V2_LINE_ATTR_ID_FLAGS,
		.config.attrs[0].attr.flags =
			GPIO_V2_LINE_FLAG_INPUT | GPIO_V2_LINE_FLAG_EDGE_FALLING,
		.config.attrs[0].mask = 1,
	};
	struct gpio_v2_line_values button = { .mask = 1 };

	REQUIRE(ioctl(open("/dev/gpiochip0", O_RDWR), GPIO_V2_GET_LINE_IOCTL, &request) == 0);
	lines = request.fd;
	REQUIRE(ioctl(lines, GPIO_V2_LINE_GET_VALUES_IOCTL, &button) == 0 && button.bits == 1);
	REQUIRE(poll(&(struct pollfd){ lines, POLLIN, 0 }, 1, 0) == 0);
	open_spi();
}

static void open_spi_interrupted(void)
{
	open_spi_v2();
	REQUIRE(ioctl(bus, SPI_IOC_WR_MAX_SPEED_HZ, &(uint32_t){ 100000 }) == 0);
	start_interrupting();
}

static void set_dc_v2(bool is_data)
{
	struct gpio_v2_line_values values = { .bits = is_data ? 0 : 2, .mask = 2 };

	REQUIRE(ioctl(lines, GPIO_V2_LINE_SET_VALUES_IOCTL, &values) == 0);
}

/* It receives over what it sends, as wiringPi does. */
static void send_spi_v2(bool is_data, const uint8_t *bytes, size_t size)
{
	uint8_t copy[CHUNK];
	struct spi_ioc_transfer transfers[2] = {
		{ .tx_buf = (uintptr_t)bytes, .len = 1 },
		{ .tx_buf = (uintptr_t)copy, .rx_buf = (uintptr_t)copy, .len = size - 1 },
	};

	memcpy(copy, bytes + 1, size - 1);
	set_dc_v2(is_data);
	REQUIRE(ioctl(bus, SPI_IOC_MESSAGE(2), transfers) == (int)size);
}

static void send_spi_redirected(bool is_data, const uint8_t *bytes, size_t size)
{
	set_dc_v2(is_data);
	REQUIRE(write(dup2(bus, 9), bytes, size) == (ssize_t)size);
}

static void send_9_bits(bool is_data, const uint8_t *bytes, size_t size)
{
	uint16_t words[CHUNK];

	for (size_t i = 0; i < size; i++)
		words[i] = is_data << 8 | bytes[i];
	REQUIRE(ioctl(bus, SPI_IOC_WR_BITS_PER_WORD, &(uint8_t){ 9 }) == 0);
	REQUIRE(write(bus, words, 2 * size) == (ssize_t)(2 * size));
}

/* ---- Other things than drawing ---- */

static void check_nodes(void)
{
	struct stat status;
	struct statx extended;

	REQUIRE(access("/dev/i2c-0", R_OK | W_OK) == 0);
	REQUIRE(stat("/dev/spidev0.1", &status) == 0 && S_ISCHR(status.st_mode));
	REQUIRE(syscall(SYS_statx, AT_FDCWD, "/dev/gpiochip0", 0, STATX_TYPE, &extended) == 0);
	REQUIRE(S_ISCHR(extended.stx_mode));
	REFUSED(stat("/dev/i2c-1x", &status), ENOENT);
	REFUSED(open("i2c-1", O_RDWR), ENOENT);
	REQUIRE(chdir("/dev") == 0 && open("./i2c-1", O_RDWR) >= 0);
}

static void check_i2c_refusals(void)
{
	static uint8_t large[9000];
	static unsigned long functions[2] = { ~0UL, ~0UL };
	struct i2c_msg message = { ADDRESS, 0, sizeof(large), large };
	union i2c_smbus_data data = { .block = { I2C_SMBUS_BLOCK_MAX + 1 } };

	open_i2c();
	REQUIRE(ioctl(bus, I2C_FUNCS, functions) == 0);
	REQUIRE((functions[0] & I2C_FUNC_I2C) && functions[1] == ~0UL);
	REQUIRE(read(bus, large, sizeof(large)) == 8192);
	REFUSED(ioctl(bus, I2C_FUNCS, NULL), EFAULT);
	REFUSED(ioctl(bus, I2C_RDWR, &(struct i2c_rdwr_ioctl_data){ &message, 1 }), EINVAL);
	REFUSED(ioctl(bus, I2C_RDWR, &(struct i2c_rdwr_ioctl_data){ &message, 43 }), EINVAL);
	message = (struct i2c_msg){ ADDRESS, 0, 1, NULL };
	REFUSED(ioctl(bus, I2C_RDWR, &(struct i2c_rdwr_ioctl_data){ &message, 1 }), EFAULT);
	REFUSED(smbus(I2C_SMBUS_WRITE, 0, I2C_SMBUS_I2C_BLOCK_DATA, &data), EINVAL);
	REFUSED(smbus(I2C_SMBUS_WRITE, 0, 99, &data), EINVAL);
	REFUSED(ioctl(bus, I2C_SLAVE, 0x80), EINVAL);
	REQUIRE(ioctl(bus, I2C_SLAVE_FORCE, 0x1a) == 0);
	REFUSED(write(bus, large, 1), ENXIO);
	REFUSED(write(dup(bus), large, 1), ENXIO);
}

static void check_spi_refusals(void)
{
	struct spi_ioc_transfer transfer = { .tx_buf = (uintptr_t)frame, .len = UINT32_MAX };
	struct gpiohandle_request request = { .lines = GPIOHANDLES_MAX + 1 };
	int chip = open("/dev/gpiochip0", O_RDWR);

	open_spi();
	REFUSED(ioctl(bus, SPI_IOC_MESSAGE(1), &transfer), EMSGSIZE);
	REFUSED(ioctl(bus, SPI_IOC_WR_MAX_SPEED_HZ, &(uint32_t){ 0 }), EINVAL);
	REFUSED(ioctl(chip, GPIO_GET_LINEHANDLE_IOCTL, &request), EINVAL);
	request = (struct gpiohandle_request){ .lineoffsets = { 1000 }, .lines = 1 };
	REFUSED(ioctl(chip, GPIO_GET_LINEHANDLE_IOCTL, &request), EINVAL);
}

static void open_i2c_after_checks(void)
{
	check_nodes();
	check_i2c_refusals();
	check_spi_refusals();
	open_i2c();
}

static double now(void)
{
	struct timespec time;

	clock_gettime(CLOCK_MONOTONIC, &time);
	return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

/* Ten frames cannot take less than their clocks at 400 kHz. */
static void open_i2c_paced(void)
{
	open_i2c();

	double start = now();

	for (int i = 0; i < 10; i++)
		write_message(0x40, frame, sizeof(frame));
	REQUIRE(now() - start > 10 * FRAME_SIZE * 9 / 400e3);
}

static const struct way {
	const char *name;
	void (*open)(void);
	void (*send)(bool is_data, const uint8_t *bytes, size_t size);
} ways[] = {
	{ "write", open_i2c, send_write },
	{ "odd-control", open_i2c, send_odd_control },
	{ "continued", open_i2c, send_continued },
	{ "writev", open_i2c, send_vector },
	{ "rdwr", open_i2c, send_messages },
	{ "smbus", open_i2c, send_smbus },
	{ "dup", open_i2c, send_duplicated },
	{ "fork", open_i2c, send_forked },
	{ "threads", open_i2c, send_threaded },
	{ "checks", open_i2c_after_checks, send_write },
	{ "paced", open_i2c_paced, send_write },
	{ "i2c-interrupted", open_i2c_interrupted, send_write },
	{ "open-interrupted", open_i2c_while_interrupted, send_write },
	{ "spi-v1", open_spi_v1, send_spi_v1 },
	{ "spi-high-line", open_spi_high_line, send_spi_v1 },
	{ "spi-v2", open_spi_v2, send_spi_v2 },
	{ "spi-dup2", open_spi_v2, send_spi_redirected },
	{ "spi-9-bits", open_spi, send_9_bits },
	{ "spi-interrupted", open_spi_interrupted, send_spi_v2 },
};

int main(int argc, char **argv)
{
	REQUIRE(argc == 2 && fread(frame, 1, sizeof(frame), stdin) == sizeof(frame));
	for (size_t i = 0; i < sizeof(ways) / sizeof(ways[0]); i++) {
		if (strcmp(ways[i].name, argv[1]) != 0)
			continue;
		ways[i].open();
		ways[i].send(false, init, sizeof(init));
		for (size_t at = 0; at < sizeof(frame); at += CHUNK)
			ways[i].send(true, frame + at, CHUNK);
		return 0;
	}
	fprintf(stderr, "no such way: %s\n", argv[1]);
	return 2;
}

/*
 * A board for the unit tests. It defines all of daemon/bus/kernel.h and gpio.h, so the linker
 * leaves the real ones out; tests/system/kernel covers those.
 */
#pragma once

#include "daemon/bus/gpio.h"
#include "tests/support/receiver.h"

enum {
	BOARD_LINES = 28,
	BOARD_MAX_WORDS = 1 << 16,
	WORD_IS_DATA = 0x100,
};

/* Line n of every chip leads to pin n. */
struct board_chip {
	const char *label; /* NULL if there is no such chip */
	struct gpio_line_info lines[BOARD_LINES];
};

struct board_module {
	struct receiver receiver;
	uint16_t words[BOARD_MAX_WORDS];
	size_t count;
};

/* A further node. It has the same module on it as /dev/spidev0.0 or /dev/i2c-1. */
struct board_node {
	const char *path;
	const char *name; /* the kernel's */
	int opens;
};

struct board_file {
	const char *path;
	const void *bytes;
	size_t size;
};

struct board {
	struct board_node nodes[4];
	struct board_file files[8]; /* of sysfs */
	struct board_chip chips[5];
	/* On /dev/spidev0.0, /dev/i2c-1 and the parallel lines; and on /dev/spidev1.0. */
	struct board_module modules[2];
	bool has_spi, has_i2c;
	bool lacks_i2c_dev;	    /* so that i2c-1 is in sysfs, though has_i2c is false */
	const char *unserved_gpiod; /* the version of a libgpiod whose interface the kernel lacks */
	int open_failure;	    /* an errno for every node */
	bool yields; /* before each transfer, so that other threads get a chance to interfere */

	size_t bufsiz; /* spidev's limit */
	bool hides_bufsiz, offers_no_cs;
	size_t spi_longest; /* the driver's limit, or 0 */
	uint32_t spi_lowest_hertz;
	uint32_t spi_word_sizes; /* bit n - 1 for n bits; with none, any is taken and sent as 8 */
	bool spi_drops_cs;	 /* after every word */
	uint8_t spi_mode;
	uint32_t spi_hertz; /* of the latest transfer */

	unsigned long i2c_functions;
	uint32_t i2c_hertz; /* 0 if the board does not tell */
	size_t i2c_longest;
	/* Sees each write first, and may fail it with a negative errno. May be NULL. */
	int (*i2c_on_write)(const uint8_t *bytes, size_t size);
	bool i2c_is_cp2112;
	int i2c_address;	/* the one that answers */
	int i2c_status;		/* negative if reads fail */
	int i2c_read_failure;	/* an errno for the next read */
	int i2c_driver_address; /* bound to a kernel driver */
	bool i2c_addressed[128];
	bool i2c_fakes_short_writes; /* reports success for one byte, and sends nothing */
	bool i2c_sda_is_low;	     /* so that every address answers, with zeros */

	int transfer_failure, gpio_failure; /* an errno for the next call */
	int transfers, gpio_calls;	    /* that succeeded */
	char edges[256];		    /* such as "+22 -25 ", until it is full */
};

extern struct board board;

/*
 * A Raspberry Pi 4 with SPI and I2C. Returns the usual wiring for @kind, with a reset line and
 * no switched supplies.
 */
struct bus_config board_start(enum bus_kind kind);

/* Adds a chip whose lines are named @prefix and their offset. */
void board_add_chip(int number, const char *label, const char *prefix);

void board_add_node(const char *path, const char *name);
/* Neither string is copied. */
void board_add_file(const char *path, const void *bytes, size_t size);
#define board_add_text(path, text) board_add_file((path), (text), strlen(text))
/* @list is a literal, with \0 between its strings. */
#define board_set_compatible(list) board_add_file(BOARD_COMPATIBLE, (list), sizeof(list))
#define BOARD_COMPATIBLE "/sys/firmware/devicetree/base/compatible"

void board_wire(struct bus_line *line, enum pin pin);
bool board_is_high(enum pin pin);

/* These fail the test if the bus does not open, or if it does. */
struct bus *board_open(const struct bus_config *config);
const char *board_refusal(const struct bus_config *config);

/* Sends runs of random sizes, and asserts that modules[0] received just those bytes. */
void board_send_random(struct bus *bus, int run_count, int longest);

/* For board-gpio.c and board-kernel.c. */
void board_lock(void);
void board_unlock(void);
/* Clears *@failure, and returns what it held as a negative errno, or 0. */
int board_take_failure(int *failure);

/*
 * The board of oledd-glass, which is otherwise the real oledd: a Raspberry Pi with an emulated
 * module that need not be what the configuration says. It takes the place of board.c.
 *
 *	$GLASS		CONTROLLER WIDTH HEIGHT LEFT COM_OFFSET, and the flags of struct glass
 *	$GLASS_BUS	spi or i2c, where the module is; anything else leaves I2C without it
 *	$GLASS_STATUS	what a read gives on I2C, from which the probe guesses
 *
 * In the current folder, the files "spi" and "i2c" enable those buses, and "glass" gets the grays
 * that a person would see.
 */
#include <fcntl.h>
#include <linux/i2c.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "daemon/base/clock.h"
#include "emulator/emulator.h"
#include "tests/support/board.h"

struct board board;

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static struct glass glass;
static struct emulator *emulator;
static bool has_news;

static void module_receive(UNUSED struct receiver *receiver, bool is_data, uint8_t byte)
{
	emulator_feed(emulator, is_data, &byte, 1, clock_now());
	has_news = true;
}

static void picture_publish(void)
{
	static uint8_t grays[256 * 256];
	int fd = open("glass", O_WRONLY | O_CREAT | O_CLOEXEC, 0600);

	emulator_get_picture(emulator, grays);
	if (fd < 0 || write(fd, grays, (size_t)glass.width * glass.height) < 0)
		abort();
	close(fd);
}

void board_lock(void)
{
	pthread_mutex_lock(&mutex);
}

/* Every transfer ends here. */
void board_unlock(void)
{
	if (has_news)
		picture_publish();
	has_news = false;
	pthread_mutex_unlock(&mutex);
}

int board_take_failure(UNUSED int *failure)
{
	return 0;
}

static const char *variable_get(const char *name)
{
	const char *value = getenv(name);

	if (!value)
		abort();
	return value;
}

static void glass_read(const char *text)
{
	static char controller[16];
	int *const numbers[] = { &glass.width, &glass.height, &glass.left, &glass.com_offset };
	char *rest = strchr(text, ' ');

	snprintf(controller, sizeof(controller), "%.*s", (int)(rest - text), text);
	glass.controller = controller;
	for (size_t i = 0; i < ARRAY_SIZE(numbers); i++)
		*numbers[i] = (int)strtol(rest, &rest, 10);
	glass.doubled = strstr(rest, "doubled");
	glass.reversed_segments = strstr(rest, "reversed_segments");
	glass.reversed_com = strstr(rest, "reversed_com");
	glass.sequential_com = strstr(rest, "sequential_com");
	glass.swapped_com = strstr(rest, "swapped_com");
	glass.pump = strstr(rest, "pump");
	glass.foreign_init = strstr(rest, "foreign_init");
}

__attribute__((constructor)) static void board_init(void)
{
	bool is_on_i2c = strcmp(variable_get("GLASS_BUS"), "i2c") == 0;

	glass_read(variable_get("GLASS"));
	emulator = emulator_new(&glass);
	if (!emulator)
		abort();
	emulator_set_pin(emulator, EMULATOR_LOGIC_SUPPLY, true, 0);
	emulator_set_pin(emulator, EMULATOR_PANEL_SUPPLY, true, 0);

	board.has_spi = access("spi", F_OK) == 0;
	board.has_i2c = access("i2c", F_OK) == 0;
	board.bufsiz = 4096;
	board.i2c_functions = I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL;
	board.i2c_longest = 8192;
	board.i2c_address = is_on_i2c ? 0x3c : 0;
	board.i2c_status = (int)strtol(variable_get("GLASS_STATUS"), NULL, 0);
	board.chips[0].label = "pinctrl-bcm2711";
	for (int line = 0; line < BOARD_LINES; line++)
		snprintf(board.chips[0].lines[line].name, GPIO_NAME_SIZE, "GPIO%d", line);
	board.modules[0].receiver = (struct receiver){ .kind = is_on_i2c ? BUS_I2C : BUS_SPI4,
						       .receive = module_receive };
}

/*
 * The buttons and input devices of board.h. This defines daemon/bus/gpio-input.h and
 * daemon/input/evdev.h, so the linker leaves the real ones out; tests/system/kernel covers those.
 */
#pragma once

#include "daemon/bus/gpio-input.h"
#include "tests/support/board.h"

struct board_inputs {
	bool debounces; /* as the kernel does for libgpiod 2 */
	bool refuses_bias;
	bool obeys_pull_down; /* otherwise a level is the same with either resistor */
	bool rises_late; /* the next request keeps reading low, as a debouncer that looked too soon
			  */
	bool is_low[BOARD_LINES];
	struct gpio_input_settings settings[BOARD_LINES]; /* of the latest request */
	int requests, devices_opened;			  /* so far */
};

extern struct board_inputs board_inputs;

/* Sets the level of a line, and reports the edge if the line is requested. */
void board_make_edge(unsigned int offset, bool is_rising, int64_t time);
/* Each request on that line then fails as if its chip had gone. */
void board_remove_line(unsigned int offset);

/*
 * Any character device, such as /dev/null, stands for a knob with keys. These act on the one that
 * was opened last.
 */
void board_send_event(unsigned int type, unsigned int code, int value, int64_t time);
void board_unplug_device(void);

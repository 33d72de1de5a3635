/*
 * The buttons and input devices of all panels, as the event loop sees them. A thread of their own
 * reads them, because a line on an I2C expander waits for its bus, and because the kernel keeps
 * few events for a reader that is late. Without any in the configuration, there is no thread.
 */
#pragma once

#include "daemon/config/daemon-config.h"

struct inputs;

struct input_press {
	char panel[PANEL_NAME_SIZE];
	enum panel_key key;
	enum press_kind kind;
};

struct input_status {
	/* Such as "key-up ready, /dev/input/event0 missing"; "" for a panel without inputs. */
	char states[INPUT_MAX_DEVICES * INPUT_PATH_SIZE + 256];
	char problem[ERROR_TEXT_SIZE]; /* the first one, or "" */
};

/* NULL without memory or descriptors. */
struct inputs *inputs_new(void);
/* Waits until all lines and devices are closed. No other call here waits. */
void inputs_free(struct inputs *inputs);

/* Copies @config. A line or a device that cannot be opened is logged, and is no error. */
int inputs_configure(struct inputs *inputs, const struct config *config, struct error *error);

/* Readable while there are presses to take. */
int inputs_get_fd(const struct inputs *inputs);
/* Takes the oldest press. Returns false if there is none. */
bool inputs_take_press(struct inputs *inputs, struct input_press *press);

void inputs_get_status(struct inputs *inputs, const char *panel, struct input_status *status);

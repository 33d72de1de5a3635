/* Something that is open and reports keys: a button on a GPIO line, or an evdev device. */
#pragma once

#include <sys/types.h>

#include "common/bytes.h"
#include "common/error.h"
#include "daemon/input/key-state.h"
#include "protocol/constants.h"

enum change_kind {
	CHANGE_CLOSED,
	CHANGE_OPENED,
	CHANGE_TURNED, /* a knob, which has no contact to wait for */
};

struct key_change {
	int64_t time; /* the kernel's, on the scale of clock_now() */
	enum change_kind kind;
	enum panel_key key;
	int steps; /* of a turn; at least 1 */
};

struct key_source;

struct source_ops {
	/* Adds a struct key_change for all that is waiting, oldest first. -ENODEV if it has gone.
	 */
	int (*read)(struct key_source *source, struct buffer *changes);
	void (*close)(struct key_source *source);
};

struct key_source {
	const struct source_ops *ops;
	int fd;		       /* readable when there is something to read */
	dev_t device;	       /* of an evdev node, and otherwise 0 */
	char description[160]; /* of an evdev device: its name, and what it has of use */
	struct key_state keys[PANEL_KEY_COUNT];
	struct error doubt; /* why it may not work though it is open, if the code is not 0 */
};

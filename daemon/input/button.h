/* A button on a GPIO line. */
#pragma once

#include "daemon/bus/lookup.h"
#include "daemon/input/source.h"

enum {
	BUTTON_DEBOUNCE_US = 10000 /* twice the default of the kernel's gpio-keys */
};

/* Claims the line. The error names the key and the remedy. */
int button_open(const struct found_line *line, enum panel_key key, struct key_source **source,
		struct error *error);

/* From a line as the configuration names it to a chip and an offset. */
#pragma once

#include <string.h>

#include "daemon/bus/bus.h"
#include "daemon/bus/gpio.h"
#include "daemon/bus/kernel.h"

struct found_line {
	const char *key;	     /* of the configuration; static */
	unsigned int offset;	     /* on the chip */
	struct bus_line wired;	     /* as configured; the name is "" if the line is not wired */
	char chip[KERNEL_PATH_SIZE]; /* the node's path */
	struct gpio_line_info info;  /* at the time of the lookup */
};

/* Succeeds for a line that is not wired. Letter case does not matter. */
int lookup_line(const char *key, const struct bus_line *wired, struct found_line *line,
		struct error *error);

/*
 * Fails if there is no GPIO chip, or one cannot be read, so that a lookup proves nothing.
 * -EPROTONOSUPPORT if the kernel lacks the interface that this libgpiod uses.
 */
int lookup_check_chips(struct error *error);

static inline bool found_line_is_wired(const struct found_line *line)
{
	return line->wired.name[0] != '\0';
}

static inline bool found_line_equal(const struct found_line *a, const struct found_line *b)
{
	return a->offset == b->offset && strcmp(a->chip, b->chip) == 0;
}

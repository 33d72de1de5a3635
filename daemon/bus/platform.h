/* What kind of board and system this is. A PC has no device tree, and a container may hide it. */
#pragma once

#include <stdbool.h>

#include "daemon/bus/sysfs.h"
#include "models/bus-kind.h"

/* Whether one of the board's "compatible" strings starts with @prefix. */
bool platform_is(const char *prefix);

/* How to enable the header's I2C or SPI bus on this kind of board. */
const char *platform_explain_enabling(enum bus_kind kind);

/* In its place, for an I2C bus that only lacks its node. */
#define PLATFORM_LOAD_I2C_DEV                                                                      \
	"I2C is enabled, but the i2c-dev module is not loaded; run `sudo modprobe i2c-dev`, and "  \
	"add i2c-dev to /etc/modules for later boots"

/* Such as "Raspberry Pi 4 Model B Rev 1.4", or a PC's maker and product. "" if it is unknown. */
struct sysfs_text platform_get_board_name(void);

/* Such as "Debian GNU/Linux 12 (bookworm)". "" if it is unknown. */
struct sysfs_text platform_get_distribution(void);

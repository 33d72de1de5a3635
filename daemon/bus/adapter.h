/* I2C adapters that the board has for a purpose of its own. Nothing here touches a bus. */
#pragma once

#include <stdbool.h>

enum {
	ADAPTER_NAME_SIZE = 48 /* the kernel's limit */
};

enum adapter_use {
	ADAPTER_FREE,
	ADAPTER_DISPLAY,
	ADAPTER_SMBUS,
	ADAPTER_POWER,
	ADAPTER_HAT_OR_CAMERA,
	ADAPTER_FIRMWARE,
};

struct adapter {
	char name[ADAPTER_NAME_SIZE]; /* "" if the kernel does not tell */
	enum adapter_use use;
};

/* A channel of a multiplexer has the use of the bus that it hangs on. */
struct adapter adapter_identify(const char *device);

/* Whether the kernel has an adapter that a panel may be on, but no i2c-dev to give it a node. */
bool adapter_any_awaits_i2c_dev(void);
/* The same for the adapter of @device, whatever its use. */
bool adapter_awaits_i2c_dev(const char *device);

/* Such as "the bus of a power management chip". NULL for ADAPTER_FREE. */
const char *adapter_describe_use(enum adapter_use use);

/* The memory that a write to @address would damage on such a bus, or NULL. */
const char *adapter_find_memory(enum adapter_use use, int address);

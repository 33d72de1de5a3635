/* The spidev or i2c-dev node of a module. */
#pragma once

#include "daemon/bus/bus.h"

/*
 * -EPERM if a panel's bytes would damage what is at this device and address, such as the boot
 * flash. Reads only sysfs.
 */
int device_check_harmless(const struct bus_config *config, struct error *error);

/*
 * Returns a descriptor that keeps any other oledd off the module until it is closed. Refuses what
 * device_check_harmless() does.
 */
int device_open(const struct bus_config *config, struct error *error);

/* -EBUSY if another process has the module open that way. */
int device_check_unclaimed(const struct bus_config *config, struct error *error);

/* Whether the module needs a node that is not there. */
bool device_is_missing(const struct bus_config *config);

/* The number after @prefix in the kernel's name for the node at @path, or -1. */
int device_get_number(const char *path, const char *prefix);

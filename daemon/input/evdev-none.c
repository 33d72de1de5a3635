/* evdev.h without libevdev. */
#include "daemon/input/evdev.h"

int evdev_open(const char *path, UNUSED struct key_source **source, struct error *error)
{
	return error_set(error, ENOTSUP, "input = %s: this oledd was built without libevdev", path);
}

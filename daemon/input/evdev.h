/* A device under /dev/input; configure picks evdev.c, or evdev-none.c without libevdev. */
#pragma once

#include "daemon/input/source.h"

/* Does not grab the device, so other programs still get its events. The error names @path. */
int evdev_open(const char *path, struct key_source **source, struct error *error);

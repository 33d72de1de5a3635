#pragma once

#include "oledctl/cli/loop.h"

/* For a loop's event(): passes on each press that waits, until the loop is done. */
int keys_take_all(struct loop *loop, int (*take)(struct loop *loop, enum oled_key key, int press));

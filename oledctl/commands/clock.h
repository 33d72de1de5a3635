#pragma once

#include "oledctl/cli/call.h"

/* When the picture of a call of clock next changes, as a time of loop_now(). */
int64_t clock_get_deadline(const struct call *call);

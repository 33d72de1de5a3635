#pragma once

#include "oledctl/cli/call.h"

/* As oled_measure_text(), for a call of text or measure that has its style. */
int text_measure(struct call *call, struct oled_box *extent);

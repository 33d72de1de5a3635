#pragma once

#include "libclient/widgets/meter.h"

/* A gauge like a VU meter, whose needle shows @level. A box that is too small for that fails. */
void needle_paint(struct painter *painter, struct box box, struct meter_level level, double value);

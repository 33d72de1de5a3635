/* A whole display on the stage's clock and accounts. */
#pragma once

#include "daemon/display/display.h"
#include "tests/support/stage.h"

/* Has the files "layers" and "wear" in the working folder. Its virtual 64 x 32 panel is on. */
struct display *stage_start_display(void);

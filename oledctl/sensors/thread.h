/* For a call that may block for ever, such as one on a network mount. */
#pragma once

#include <stdbool.h>

/* Starts a detached thread that gets no signals. Returns whether it could. */
bool thread_start(void *(*run)(void *), void *argument);

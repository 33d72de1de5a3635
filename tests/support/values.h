/* A table that keeps all values, for the tests of `show`. */
#pragma once

#include "oledctl/show/feed.h"
#include "tests/support/suite.h"

/* Also moves to a new folder, and has warnings go to a file there. */
struct values *make_values(void);

/* Those that have a text, as "a=1|b=2|". Valid until the next call. */
const char *list_values(const struct values *values);

/* All of standard error since make_values(). Valid until the next call. */
const char *get_warnings(void);
int count_warnings(void);

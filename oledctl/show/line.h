/* One line of a screen file. */
#pragma once

#include "oledctl/show/screen-tree.h"

/* @text has no indentation, and is no comment. Call line_release() also after a failure. */
int line_parse(struct line *line, const struct scope *scope, const char *text, struct error *error);
void line_release(struct line *line);

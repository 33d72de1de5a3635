/* A line into words, with a shell's quoting and none of its expansions. */
#pragma once

#include "common/error.h"

/*
 * Knows '...', "...", $'...' and the backslash. A comment starts at a # that begins the line or
 * stands alone. A line that starts with [ is a JSON array of the words instead.
 * Returns the number of words, and in *@words one block for free(), also on failure.
 */
int split_line(const char *line, char ***words, struct error *error);

/* Copies the word at *@cursor to @out, which has room for the line, and moves to the next word. */
int split_word(const char **cursor, char *out, struct error *error);

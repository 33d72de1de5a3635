/* The columns of a line, as in CSV or the output of vmstat. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/*
 * Returns the start of @column, counted from 1, and sets *@size; or NULL if @line has fewer.
 * Columns end at tabs if the line has any, or else at semicolons, or else at commas unless those
 * mark decimals, or else at runs of spaces. None ends between double quotes.
 */
const char *columns_find(const char *line, int column, bool decimal_comma, size_t *size);

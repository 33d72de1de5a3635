/* Numbers that people set in steps such as 0.1. In millionths, their sums are exact. */
#pragma once

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "common/util.h"

enum {
	DECIMAL_ONE = 1000000,
	DECIMAL_PLACES = 6,
	DECIMAL_LIMIT = 1000000000, /* with its places, as many digits as a double keeps */
	DECIMAL_TEXT_SIZE = 32,
};

/* Here and below, numbers are within DECIMAL_LIMIT of 0. */
static inline int64_t decimal_to_millionths(double number)
{
	return (int64_t)(number * DECIMAL_ONE + (number < 0 ? -0.5 : 0.5));
}

static inline int decimal_count_places(double number)
{
	int places = DECIMAL_PLACES;

	for (int64_t rest = decimal_to_millionths(number); places > 0 && rest % 10 == 0; rest /= 10)
		places--;
	return places;
}

/* The places of @number or of @step, whichever has more. */
static inline int decimal_choose_places(double number, double step)
{
	return MAX(decimal_count_places(number), decimal_count_places(step));
}

/* With those places, and a point in any locale. */
static inline const char *decimal_format(double number, double step, char text[DECIMAL_TEXT_SIZE])
{
	int64_t millionths = decimal_to_millionths(number), size = llabs(millionths);
	int places = decimal_choose_places(number, step);
	int length = snprintf(text, DECIMAL_TEXT_SIZE, "%s%" PRId64 ".%06" PRId64,
			      millionths < 0 ? "-" : "", size / DECIMAL_ONE, size % DECIMAL_ONE);
	int point = length - DECIMAL_PLACES - 1;

	text[places ? point + 1 + places : point] = '\0';
	return text;
}

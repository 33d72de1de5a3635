/* Finds the numbers in a text, which say something else once they are split or shortened. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/*
 * Where the number starts that a cut before text[@at] would go through, or @at if there is none.
 * A number includes its sign and a short unit, as in "-12.5°C". @text must end in a newline.
 */
int number_find_start(const uint32_t *text, int at);

bool number_is_digit(uint32_t character);

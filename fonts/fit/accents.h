/* What the daemon learns from utf8proc, for just the accented letters of the built-in fonts. */
#pragma once

#include <stdint.h>

/* The character that @letter and the combining @mark make, or 0. */
uint32_t accent_compose(uint32_t letter, uint32_t mark);

/* The letter without its accent, or else @character itself. */
uint32_t accent_remove(uint32_t character);

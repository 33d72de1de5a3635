/* Cells of the built-in fonts. Their last rows and columns are blank but for descenders. */
#pragma once

enum {
	PIXEL_WIDTH = 6,
	PIXEL_HEIGHT = 8,
	TINY_WIDTH = 4,
	TINY_HEIGHT = 6,
	MEDIUM_HEIGHT = 12,	/* also of medium-bold */
	MEDIUM_DIGIT_WIDTH = 7, /* letters differ in width */
	DIGITS_HEIGHT = 20,
	NUMERALS_HEIGHT = 24, /* by default; it has any size from the least */
	NUMERALS_LEAST_HEIGHT = 8,
	ICON_SIZE = 8,
	LARGE_ICON_SIZE = 16,
	LARGE_ICON_INK = 14,
};

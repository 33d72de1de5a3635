#include "fonts/fit/number.h"

#include <wchar.h>

enum {
	MAX_LENGTH = 24, /* a longer row of digits is a code, which may be split like a word */
	MAX_UNIT = 4,
};

bool number_is_digit(uint32_t character)
{
	return (character >= '0' && character <= '9') ||
	       (character >= 0x660 && character <= 0x669) || /* Arabic */
	       (character >= 0x6F0 && character <= 0x6F9) || /* Persian */
	       (character >= 0x966 && character <= 0x96F);   /* Devanagari */
}

static bool is_one_of(const wchar_t *set, uint32_t character)
{
	return wcschr(set, (wchar_t)character) != NULL;
}

static bool ends_word(uint32_t character)
{
	return is_one_of(L"\n \t\u3000", character);
}

/* The length of the number at the start of @text, or 0. Gives up soon after MAX_LENGTH. */
static int number_length(const uint32_t *text)
{
	int length = 0, unit = 0;

	while (length < 2 && is_one_of(L"+-−±$€£¥.", text[length]))
		length++;
	if (!number_is_digit(text[length]))
		return 0;
	while (length <= MAX_LENGTH) {
		bool is_separator = is_one_of(L".,:'’\u00A0\u202F\u066B\u066C", text[length]);

		if (!number_is_digit(text[is_separator ? length + 1 : length]))
			break;
		length++;
	}
	while (unit <= MAX_UNIT && !ends_word(text[length + unit]))
		unit++;
	return unit <= MAX_UNIT ? length + unit : length;
}

int number_find_start(const uint32_t *text, int at)
{
	/* A code that reaches @at from further back is seen to be too long from here too. */
	int first = at > MAX_LENGTH ? at - MAX_LENGTH : 0;

	for (int start = first; start < at; start++) {
		int length = number_length(text + start);

		if (start + length > at)
			return length > MAX_LENGTH ? at : start;
	}
	return at;
}

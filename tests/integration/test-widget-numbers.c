/* On a panel of any size, a widget shows all of its number. */
#include <stdio.h>
#include <string.h>

#include "tests/support/every-size.h"

/* If a character of @number is cut off, then changing it leaves the picture as it was. */
static void assert_shows_whole(const char *before, const char *number, const char *after)
{
	static uint8_t first[sizeof(session.pixels)];
	size_t ends[] = { strcspn(number, "123456"), strlen(number) - 1 };
	char command[256];

	snprintf(command, sizeof(command), "%s%s%s", before, number, after);
	assert_shows(command, NULL);
	memcpy(first, session.pixels, sizeof(first));
	for (size_t i = 0; i < ARRAY_SIZE(ends); i++) {
		char *digit = command + strlen(before) + ends[i], was = *digit;

		*digit = '9';
		assert_shows(command, NULL);
		ck_assert_msg(memcmp(first, session.pixels, sizeof(first)) != 0, "%s is cut",
			      command);
		*digit = was;
	}
}

START_TEST(no_number_is_cut)
{
	session_start(models[_i], "");
	/* These lie beyond the scale, so the dial does not change with them. */
	assert_shows_whole("oledctl gauge --label Fan --unit rpm ", "1450", "");
	assert_shows_whole("oledctl gauge --label Outside --unit °C -- ", "-12.5", "");
	assert_shows_whole("oledctl gauge --unit ' bytes a second' -- ", "-1234567890123", "");
	assert_shows_whole("oledctl clock --once --format '", "2026-12-23 20:15:41", "'");
	assert_shows_whole("echo total ", "-1234567.25", " | oledctl console");
	assert_shows_whole("oledctl notify --for off --icon warning -- ", "-1234567.25", "");
}
END_TEST

void add_tests(TCase *tests)
{
	tcase_add_loop_test(tests, no_number_is_cut, 0, count_sizes());
}

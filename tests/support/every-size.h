/* For tests that draw on a panel of each size. */
#pragma once

#include <stdlib.h>
#include <string.h>

#include "tests/support/session.h"
#include "tests/support/suite.h"

#define SCREEN ((struct box){ 0, 0, session.width, session.height })

/* One of each size, and the one with a band of another colour. */
static const char *const models[] = {
	"ssd1322-256x64",  "ssd1306-128x64",  "qg-2864kmbeg01", "ssd1306-128x32",  "ssd1306-96x16",
	"ssd1306-72x40",   "p7232-001a",      "ssd1306-64x48",	"ssd1306-64x32",   "sh1107-64x128",
	"sh1107-128x128",  "ssd1327-96x96",   "ssd1316-96x32",	"sh1107-80x128",   "sh1108-128x160",
	"ssd1322-240x128", "ssd1320-160x32",  "ssd1320-160x80", "ssd1320-160x132", "ssd1326-256x32",
	"ssd1327-128x96",  "ssd1363-256x128",
};

/* How many of them to try. A build that is not about drawing sets $OLED_TEST_FEW_SIZES. */
static inline int count_sizes(void)
{
	return getenv("OLED_TEST_FEW_SIZES") ? 3 : (int)ARRAY_SIZE(models);
}

/* Runs a line of sh, which must light something, or fail with @excuse. */
static inline void assert_shows(const char *command, const char *excuse)
{
	int status = session_run("%s", command);

	if (status == 1 && excuse && strstr(session.err, excuse))
		return;
	ck_assert_msg(status == 0, "%s: %.500s", command, session.err);
	session_look();
	ck_assert_msg(session_count_lit(SCREEN) > 0, "%s is blank", command);
}

/* For tests of oledctl show, which compare its picture with that of a batch. */
#pragma once

#include <stdio.h>
#include <string.h>

#include "tests/support/session.h"
#include "tests/support/suite.h"

static uint8_t wanted_pixels[sizeof(session.pixels)];

static inline void write_file(const char *path, const char *text)
{
	FILE *file = fopen(path, "we");

	ck_assert_ptr_nonnull(file);
	fputs(text, file);
	ck_assert_int_eq(fclose(file), 0);
}

/* Notes the picture of @commands, which a layer above all others shows for that moment. */
static inline void want_batch(const char *commands)
{
	write_file("batch", commands);
	assert_runs(
		"oledctl --layer wanted batch <batch && oledctl layer wanted --opaque --z 2000");
	session_look();
	memcpy(wanted_pixels, session.pixels, sizeof(wanted_pixels));
	ck_assert_int_gt(session_count_lit((struct box){ 0, 0, session.width, session.height }), 0);
	assert_runs("oledctl layer wanted --remove");
}

static inline bool is_as_wanted(void)
{
	return memcmp(wanted_pixels, session.pixels, sizeof(wanted_pixels)) == 0;
}

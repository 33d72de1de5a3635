/* What every test program shares: main(), skipping, and repeatable random numbers. */
#pragma once

#include <check.h>
#include <stddef.h>
#include <stdint.h>

/* Each test program defines this. Every test runs in a process of its own. */
void add_tests(TCase *tests);

/*
 * For a test that cannot run everywhere. With a NULL @lack, these add it. Otherwise they print
 * that it is skipped, with @lack as the reason, and scripts/check counts it as such.
 */
void add_test_unless(TCase *tests, const TTest *test, const char *lack);
void add_loop_test_unless(TCase *tests, const TTest *test, int rounds, const char *lack);

/* NULL if this process can act as other users. */
const char *lacks_root(void);

#ifdef HAVE_EVDEV
#define LACKS_EVDEV NULL
#else
#define LACKS_EVDEV "built without libevdev"
#endif

#ifdef HAVE_FONTCONFIG
#define LACKS_FONTCONFIG NULL
#else
#define LACKS_FONTCONFIG "built without fontconfig"
#endif

#ifdef HAVE_FRIBIDI
#define LACKS_FRIBIDI NULL
#else
#define LACKS_FRIBIDI "built without FriBidi"
#endif

#ifdef HAVE_GIF
#define LACKS_GIF NULL
#else
#define LACKS_GIF "built without giflib"
#endif

#ifdef HAVE_HARFBUZZ
#define LACKS_HARFBUZZ NULL
#else
#define LACKS_HARFBUZZ "built without HarfBuzz"
#endif

#ifdef HAVE_JSON
#define LACKS_JSON NULL
#else
#define LACKS_JSON "built without json-c"
#endif

#ifdef HAVE_QRENCODE
#define LACKS_QRENCODE NULL
#else
#define LACKS_QRENCODE "built without libqrencode"
#endif

#ifdef HAVE_SYSTEMD
#define LACKS_SYSTEMD NULL
#else
#define LACKS_SYSTEMD "built without libsystemd"
#endif

#ifdef HAVE_UTF8PROC
#define LACKS_UTF8PROC NULL
#else
#define LACKS_UTF8PROC "built without utf8proc"
#endif

/* A test that does not call this starts from seed 0. $OLED_TEST_SEED varies all seeds. */
void random_seed(uint64_t seed);
/* From @low to @high, both included. */
int random_between(int low, int high);
void random_fill(void *bytes, size_t size);

#define assert_contains(text, part)                                                                \
	ck_assert_msg(strstr((text), (part)) != NULL, "\"%s\" lacks \"%s\"", (text), (part))

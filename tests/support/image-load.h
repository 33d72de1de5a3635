/* Loading images from bytes in memory, for the tests of each format. */
#pragma once

#include <string.h>

#include "common/bytes.h"
#include "libclient/image/image.h"
#include "tests/support/suite.h"

#define LITERAL(text) ((struct bytes){ (const uint8_t *)(text), sizeof(text) - 1 })

/* A descriptor that reads as @file. */
int open_bytes(struct bytes file);

/* These two must succeed. The second leaves a small image at its own size. */
struct oled_image *load_fitted(struct bytes file, int width, int height, enum oled_fit fit);
struct oled_image *load(struct bytes file);

/* Loading must give -@code and a message that holds @part. */
void assert_refused(struct bytes file, int code, const char *part);
/* The same for "truncated", at every length from @shortest to @longest. */
void assert_cuts_refused(struct bytes file, size_t shortest, size_t longest);

/* @rows has # for white, . for black, + for other grays, a space for transparent, / between. */
void assert_picture(const struct oled_image *image, const char *rows);
/* Loads, compares and frees. */
void assert_loads_as(struct bytes file, const char *rows);
/* Compares two images of one size, and frees both. */
void assert_alike(struct oled_image *a, struct oled_image *b, int tolerance);

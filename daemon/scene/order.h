/*
 * An order says which of two layers, or of two listeners for keys, came later. It is a time on the
 * monotonic clock, so one that a client or a file brings back after a restart still compares with
 * new ones.
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum {
	ORDER_NONE = 0
};

/* Zero it to start. */
struct order_source {
	uint64_t last;
};

/* Above every order that has been given out since the system started. */
uint64_t order_next(struct order_source *source);

/*
 * Returns @order if it can have been given out, and otherwise the next one. An order from the
 * future would stay above newer ones.
 */
uint64_t order_reclaim(struct order_source *source, uint64_t order);

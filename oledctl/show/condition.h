/* What follows `if`. */
#pragma once

#include "oledctl/cli/call.h"
#include "oledctl/show/places.h"

/* The words of a condition, for call_parse(). */
extern const struct command condition_syntax;

/* For a parsed @call. Fails as a command does. */
int condition_check(struct call *call, const struct places *places);

/*
 * Lowers *@due_ms to when time alone changes the answer. Sets @error for a value that is of no use,
 * which counts as missing.
 */
bool condition_holds(const struct call *call, const struct places *places, int64_t now_ms,
		     int64_t *due_ms, struct error *error);

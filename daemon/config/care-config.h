/* How a panel is kept from burning in. Times of 0 are off. */
#pragma once

#include <stdbool.h>

enum {
	CARE_MAX_NIGHT_SPANS = 8
};

struct night_span {
	int start, end; /* local minutes since midnight; never equal */
	bool sleeps;	/* rather than dims */
};

struct care_config {
	int margin; /* unlit pixels on each side, which clients do not see */
	int shift_ms, dim_after_ms, sleep_after_ms;
	bool shift_crops; /* rather than leave a picture that touches its edges where it is */
	bool wakes_on_keys_only; /* new content does not end the idle time */
	bool skips_wear;	 /* wear = off */
	struct night_span night[CARE_MAX_NIGHT_SPANS];
	int night_count;
};

/* From one key's contact opening and closing to its presses: debouncing, holds and repeats. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum {
	KEY_HOLD_US = 800000,
	KEY_SLOWEST_REPEAT_US = 150000,
	KEY_FASTEST_REPEAT_US = 15000,
	KEY_STUCK_US = 60000000, /* down for this long, it repeats no more, and costs no wake-ups */
};

enum key_outcome {
	OUTCOME_NOTHING,
	OUTCOME_PRESS,	/* released before it counted as held */
	OUTCOME_HOLD,	/* down for KEY_HOLD_US; its release is nothing */
	OUTCOME_REPEAT, /* still down after the hold */
};

/* Zeroed, it is a key that is up and does not bounce. Times are those of clock_now(). */
struct key_state {
	int debounce_us; /* how long the contact must stay as it is before that counts */

	/* Private. */
	bool is_closed; /* the contact */
	bool is_down;	/* the key, after debouncing */
	bool was_held;
	int64_t contact_time, down_time;
	int64_t repeat_time; /* of the next one, after a hold */
	int repeat_gap_us;
};

/* Do what is due up to @time first. */
void key_state_set_contact(struct key_state *state, bool is_closed, int64_t time);

/* When to call key_state_advance(), or CLOCK_NEVER. */
int64_t key_state_get_due(const struct key_state *state);
/* Does the one thing that is due. With @repeats, a hold is followed by repeats. */
enum key_outcome key_state_advance(struct key_state *state, bool repeats);

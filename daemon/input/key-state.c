#include "daemon/input/key-state.h"

#include "common/util.h"
#include "daemon/base/clock.h"

enum {
	SPEED_UP_DIVISOR = 12 /* each gap between repeats is a twelfth shorter than the last */
};

void key_state_set_contact(struct key_state *state, bool is_closed, int64_t time)
{
	/*
	 * An edge that repeats the level means that a short one between was missed, so it restarts
	 * the wait like any other.
	 */
	state->is_closed = is_closed;
	state->contact_time = time;
}

int64_t key_state_get_due(const struct key_state *state)
{
	if (state->is_closed != state->is_down)
		return state->contact_time + state->debounce_us;
	if (state->is_down && !state->was_held)
		return state->down_time + KEY_HOLD_US;
	return state->is_down ? state->repeat_time : CLOCK_NEVER;
}

static enum key_outcome begin_hold(struct key_state *state, bool repeats)
{
	state->was_held = true;
	state->repeat_gap_us = KEY_SLOWEST_REPEAT_US;
	state->repeat_time =
		repeats ? state->down_time + KEY_HOLD_US + state->repeat_gap_us : CLOCK_NEVER;
	return OUTCOME_HOLD;
}

static enum key_outcome repeat(struct key_state *state)
{
	int shorter_us = state->repeat_gap_us - state->repeat_gap_us / SPEED_UP_DIVISOR;

	state->repeat_gap_us = MAX(shorter_us, KEY_FASTEST_REPEAT_US);
	state->repeat_time += state->repeat_gap_us;
	if (state->repeat_time - state->down_time > KEY_STUCK_US)
		state->repeat_time = CLOCK_NEVER;
	return OUTCOME_REPEAT;
}

enum key_outcome key_state_advance(struct key_state *state, bool repeats)
{
	if (state->is_closed && state->is_down)
		return state->was_held ? repeat(state) : begin_hold(state, repeats);
	if (state->is_closed) {
		state->is_down = true;
		state->was_held = false;
		state->down_time = state->contact_time;
		return OUTCOME_NOTHING;
	}
	state->is_down = false;
	return state->was_held ? OUTCOME_NOTHING : OUTCOME_PRESS;
}

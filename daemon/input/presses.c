/*
 * All goes by the kernel's times, so reading late neither reorders presses nor makes a short one
 * a hold.
 */
#include "daemon/input/presses.h"

#include <string.h>

#include "daemon/base/clock.h"

struct due_key {
	int64_t time;
	struct slot *slot;
	enum panel_key key;
};

static struct due_key find_first_due(const struct slots *slots)
{
	struct due_key first = { .time = CLOCK_NEVER };

	for (int i = 0; i < slots->count; i++) {
		struct slot *slot = &slots->slots[i];

		for (int key = 0; slot->source && key < PANEL_KEY_COUNT; key++) {
			int64_t due = key_state_get_due(&slot->source->keys[key]);

			if (due < first.time)
				first = (struct due_key){ due, slot, key };
		}
	}
	return first;
}

int64_t presses_get_due(const struct slots *slots)
{
	return find_first_due(slots).time;
}

static void add_press(struct buffer *presses, const struct slot *slot, enum panel_key key,
		      enum press_kind kind)
{
	struct input_press press = { .key = key, .kind = kind };

	memcpy(press.panel, slot->panel->panel.name, sizeof(press.panel));
	buffer_add(presses, &press, sizeof(press));
}

static void advance_keys(struct slots *slots, int64_t until, struct buffer *presses)
{
	static const enum press_kind kinds[] = {
		[OUTCOME_PRESS] = PRESS_SHORT,
		[OUTCOME_HOLD] = PRESS_HOLD,
		[OUTCOME_REPEAT] = PRESS_REPEAT,
	};

	for (;;) {
		struct due_key due = find_first_due(slots);

		if (!due.slot || due.time > until)
			return;

		bool is_arrow = due.key != PANEL_KEY_SELECT && due.key != PANEL_KEY_BACK;
		enum key_outcome outcome =
			key_state_advance(&due.slot->source->keys[due.key], is_arrow);

		if (outcome != OUTCOME_NOTHING)
			add_press(presses, due.slot, due.key, kinds[outcome]);
	}
}

/* Takes the oldest of the slots' changes, and returns its slot, or NULL if there is none. */
static struct slot *take_oldest_change(struct slots *slots, struct key_change *change)
{
	struct slot *oldest = NULL;

	for (int i = 0; i < slots->count; i++) {
		struct slot *slot = &slots->slots[i];
		struct bytes waiting = buffer_bytes(&slot->changes);
		struct key_change first;

		if (!waiting.data || waiting.size == 0)
			continue;
		memcpy(&first, waiting.data, sizeof(first));
		if (!oldest || first.time < change->time) {
			oldest = slot;
			*change = first;
		}
	}
	if (oldest)
		buffer_consume(&oldest->changes, sizeof(*change));
	return oldest;
}

static void apply_change(struct slot *slot, struct key_change change, struct buffer *presses)
{
	if (change.kind == CHANGE_TURNED) {
		for (int i = 0; i < change.steps; i++)
			add_press(presses, slot, change.key, PRESS_KNOB);
		return;
	}
	key_state_set_contact(&slot->source->keys[change.key], change.kind == CHANGE_CLOSED,
			      change.time);
}

bool presses_collect(struct slots *slots, struct buffer *presses)
{
	/* Before the reading, so that no change up to this time can be unread. */
	int64_t now = clock_now();
	int results[SLOTS_MAX] = { 0 };
	bool has_all = true;

	for (int i = 0; i < slots->count; i++) {
		struct slot *slot = &slots->slots[i];

		if (slot->source)
			results[i] = slot->source->ops->read(slot->source, &slot->changes);
	}
	for (;;) {
		struct key_change change = { 0 };
		struct slot *slot = take_oldest_change(slots, &change);

		if (!slot)
			break;
		advance_keys(slots, change.time, presses);
		apply_change(slot, change, presses);
	}

	/* First, because a key that was down when its device went is no hold. */
	for (int i = 0; i < slots->count; i++) {
		if (results[i] < 0)
			slot_lose_source(&slots->slots[i], results[i]);
		if (results[i] == -ENODEV)
			has_all = false;
	}
	advance_keys(slots, now, presses);
	return has_all;
}

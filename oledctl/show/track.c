#include "oledctl/show/track.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

struct value_track *track_new(const char *name, int span_ms, int64_t now_ms)
{
	size_t size = strlen(name) + 1;
	struct value_track *track = calloc(1, sizeof(*track) + size);

	if (!track)
		return NULL;
	memcpy(track->name, name, size);
	track->span_ms = span_ms;
	track->first_ms = track->last_ms = now_ms;
	for (int i = 0; i < TRACK_SLOTS; i++)
		track->slots[i] = NAN;
	return track;
}

int64_t track_get_slot_length(const struct value_track *track)
{
	return (track->span_ms - 1) / SLOTS_PER_SPAN + 1;
}

static void add_to_mean(struct value_track *track, double *mean, double number, int64_t length_ms)
{
	if (isnan(number) || length_ms == 0)
		return;
	track->known_ms += length_ms;
	if (isnan(*mean))
		*mean = number;
	else
		*mean += (number - *mean) * ((double)length_ms / (double)track->known_ms);
}

void track_record(struct value_track *track, double number, int64_t now_ms)
{
	int64_t length = track_get_slot_length(track);

	/* Anything earlier would be overwritten. */
	track->last_ms = MAX(track->last_ms, now_ms - (TRACK_SLOTS + 1) * length);
	while (track->last_ms < now_ms) {
		int64_t slot = track->last_ms / length;
		int64_t slot_end = (slot + 1) * length, end = MIN(slot_end, now_ms);

		add_to_mean(track, &track->slots[slot % TRACK_SLOTS], number, end - track->last_ms);
		track->last_ms = end;
		if (end == slot_end) {
			track->slots[(slot + 1) % TRACK_SLOTS] = NAN;
			track->known_ms = 0;
		}
	}
}

double track_get(const struct value_track *track, int64_t time_ms)
{
	int64_t length = track_get_slot_length(track);
	int64_t slot = time_ms / length, age = track->last_ms / length - slot;

	if (time_ms < 0 || age < 0 || age >= TRACK_SLOTS)
		return NAN;
	return track->slots[slot % TRACK_SLOTS];
}

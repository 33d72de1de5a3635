#include "oledctl/show/history-file.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* So that sums of times cannot overflow. It is over 30,000 years. */
#define LONGEST_TIME_MS (INT64_C(1) << 50)

void saved_history_release(struct saved_history *history)
{
	for (int i = 0; i < history->count; i++)
		free(history->tracks[i]);
	*history = (struct saved_history){ 0 };
}

void history_encode_moment(struct buffer *body, const struct history_moment *moment)
{
	buffer_add_u64(body, (uint64_t)moment->date_ms);
	buffer_add_u64(body, (uint64_t)moment->uptime_ms);
	buffer_add_string(body, moment->boot_id, strlen(moment->boot_id));
}

void history_encode_track(struct buffer *body, const struct value_track *track,
			  const double slots[TRACK_SLOTS])
{
	int first = 0;

	while (first < TRACK_SLOTS && isnan(slots[first]))
		first++;
	if (first == TRACK_SLOTS)
		return;
	buffer_add_string(body, track->name, strlen(track->name));
	buffer_add_u32(body, (uint32_t)track->span_ms);
	buffer_add_u32(body, (uint32_t)(TRACK_SLOTS - first));
	for (int i = first; i < TRACK_SLOTS; i++) {
		uint64_t bits;

		memcpy(&bits, &slots[i], sizeof(bits));
		buffer_add_u64(body, bits);
	}
}

static bool take_text(struct reader *reader, char *text, size_t size)
{
	struct bytes bytes = reader_take_string(reader);

	if (reader->failed || bytes.size >= size)
		return false;
	if (bytes.size > 0)
		memcpy(text, bytes.data, bytes.size);
	text[bytes.size] = '\0';
	return true;
}

static bool take_time(struct reader *reader, int64_t *time_ms)
{
	uint64_t time = reader_take_u64(reader);

	*time_ms = (int64_t)time;
	return time <= LONGEST_TIME_MS;
}

static bool take_track(struct reader *reader, struct saved_history *history)
{
	char name[VALUES_NAME_LIMIT + 1];

	if (history->count == HISTORY_TRACK_LIMIT || !take_text(reader, name, sizeof(name)))
		return false;

	uint32_t span_ms = reader_take_u32(reader);
	uint32_t count = reader_take_u32(reader);

	if (span_ms == 0 || span_ms > INT_MAX || count > TRACK_SLOTS)
		return false;

	struct value_track *track = track_new(name, (int)span_ms, 0);

	if (!track)
		return false;
	history->tracks[history->count++] = track;
	track->last_ms = (TRACK_SLOTS - 1) * track_get_slot_length(track);
	for (uint32_t i = TRACK_SLOTS - count; i < TRACK_SLOTS; i++) {
		uint64_t bits = reader_take_u64(reader);

		memcpy(&track->slots[i], &bits, sizeof(bits));
	}
	return !reader->failed;
}

static int decode(void *target, UNUSED uint32_t version, struct bytes body, struct error *error)
{
	struct saved_history *history = target;
	struct history_moment *saved = &history->saved;
	struct reader reader = { .rest = body };
	bool is_good = take_time(&reader, &saved->date_ms) &&
		       take_time(&reader, &saved->uptime_ms) &&
		       take_text(&reader, saved->boot_id, sizeof(saved->boot_id));

	while (is_good && reader.rest.size > 0)
		is_good = take_track(&reader, history);
	if (is_good)
		return 0;
	saved_history_release(history);
	return error_set(error, EBADMSG, "it is damaged");
}

const struct saved_format history_format = {
	.signature = { 'O', 'L', 'E', 'D', 'H', 'I', 'S', 'T' },
	.version = 1,
	.decode = decode,
};

/*
 * All recording goes by loop_now(), which never jumps. The date serves only to tell how long ago
 * an earlier boot saved the file. That is worked out anew at each update, so what was loaded moves
 * to its right place once a board without an RTC learns the time.
 */
#include "oledctl/show/history.h"

#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "oledctl/cli/loop.h"
#include "oledctl/cli/number.h"
#include "oledctl/sensors/system.h"
#include "oledctl/show/history-file.h"

enum {
	SAVE_EVERY_MS = 5 * 60 * 1000,
	CLOCK_JUMP_MS = 1000, /* less is only the two clocks being read one after the other */
};

struct recording {
	const struct value *value;
	uint64_t serial; /* of the value, when .number was read */
	double number;
	struct value_track *track;
};

struct history {
	char path[PATH_MAX]; /* empty if there is to be no file */
	bool is_loaded, has_warned;
	struct history_moment now;
	int64_t opened_ms, save_due_ms;

	struct saved_history past;
	int64_t past_ms; /* loop_now() when that was saved; negative before this boot */

	struct recording recordings[HISTORY_TRACK_LIMIT];
	int count;
};

static void warn(struct history *history, const struct error *warning)
{
	if (!history->has_warned)
		fprintf(stderr, "oledctl show: %s\n", warning->text);
	history->has_warned = true;
}

static int64_t read_date(void)
{
	struct timespec now;

	clock_gettime(CLOCK_REALTIME, &now);
	return MAX((int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000, 0);
}

static bool is_absolute(const char *path)
{
	return path && path[0] == '/';
}

/* Leaves @path empty if there is no folder. */
static void choose_path(char path[PATH_MAX], const char *folder, const char *name)
{
	const char *unit = getenv("STATE_DIRECTORY"), *state = getenv("XDG_STATE_HOME");
	const char *home = getenv("HOME");
	int length = 0;

	if (folder)
		length = snprintf(path, PATH_MAX, "%s/", folder);
	else if (unit && unit[0]) /* systemd joins several with colons */
		length = snprintf(path, PATH_MAX, "%.*s/", (int)strcspn(unit, ":"), unit);
	else if (is_absolute(state))
		length = snprintf(path, PATH_MAX, "%s/oledd/", state);
	else if (is_absolute(home))
		length = snprintf(path, PATH_MAX, "%s/.local/state/oledd/", home);
	if (length <= 0 || length >= PATH_MAX - NAME_MAX) {
		path[0] = '\0';
		return;
	}
	snprintf(path + length, NAME_MAX, "%.200s.history", name);
	for (char *slash = strchr(path + length, '/'); slash; slash = strchr(slash, '/'))
		*slash = '_';
}

struct history *history_open(const char *folder, const char *name)
{
	struct history *history = calloc(1, sizeof(*history));

	if (!history)
		return NULL;
	if (name)
		choose_path(history->path, folder, name);
	history->is_loaded = !name;
	history->opened_ms = history->now.uptime_ms = loop_now();
	history->save_due_ms = history->opened_ms + SAVE_EVERY_MS;
	return history;
}

static void place_past(struct history *history)
{
	const struct history_moment *now = &history->now, *saved = &history->past.saved;
	bool is_same_boot = now->boot_id[0] && strcmp(now->boot_id, saved->boot_id) == 0 &&
			    saved->uptime_ms <= history->opened_ms;
	int64_t by_date_ms = loop_now() - (now->date_ms - saved->date_ms);

	if (is_same_boot)
		history->past_ms = saved->uptime_ms;
	else if (by_date_ms > history->opened_ms) /* the date is behind */
		history->past_ms = history->opened_ms;
	else if (llabs(by_date_ms - history->past_ms) >= CLOCK_JUMP_MS)
		history->past_ms = by_date_ms;
}

/* Only once something is tracked, so that other screens leave the disk alone. */
static void load(struct history *history)
{
	struct error warning;

	history->is_loaded = true;
	if (!history->path[0]) {
		error_format(&warning, ENOENT,
			     "the history is not saved; set HOME or STATE_DIRECTORY to a folder");
		warn(history, &warning);
		return;
	}

	struct saved_state state = saved_file_load(history->path, &history_format, &history->past);

	if (state.is_set_aside) {
		fprintf(stderr, "oledctl show: %s\n", state.warning.text);
		/* It could not be moved, and must not be overwritten. */
		if (access(history->path, F_OK) == 0)
			history->path[0] = '\0';
	}
	system_read_line("/", "proc/sys/kernel/random/boot_id", history->now.boot_id, BOOT_ID_SIZE);
	history->now.date_ms = read_date();
	history->past_ms = history->opened_ms;
	place_past(history);
}

static const struct recording *find_recording(const struct history *history, const char *name,
					      int span_ms)
{
	for (int i = 0; i < history->count; i++) {
		const struct value_track *track = history->recordings[i].track;

		if (track->span_ms == span_ms && strcmp(track->name, name) == 0)
			return &history->recordings[i];
	}
	return NULL;
}

static void read_number(struct recording *recording)
{
	const char *text = recording->value->text;
	struct number number;
	struct error error;

	recording->serial = recording->value->serial;
	recording->number =
		text && number_parse(text, false, &number, &error) == 0 ? number.value : NAN;
}

int history_track(struct history *history, const struct value *value, int span_ms)
{
	if (find_recording(history, value->name, span_ms))
		return 0;
	if (history->count == HISTORY_TRACK_LIMIT)
		return -ENOSPC;
	if (!history->is_loaded)
		load(history);

	struct recording *recording = &history->recordings[history->count];

	recording->track = track_new(value->name, span_ms, loop_now());
	if (!recording->track)
		return -ENOMEM;
	recording->value = value;
	read_number(recording);
	history->count++;
	return 0;
}

/* What is known of a track's value: its own slots, and those of earlier tracks of its name. */
struct timeline {
	const struct value_track *track; /* NULL if the screen no longer has it */
	const struct value_track
		*sibling; /* the first of this run, if the span has been edited since */
	const struct value_track *past;
	int64_t past_ms;
};

static struct timeline find_timeline(const struct history *history, const struct value_track *track)
{
	struct timeline timeline = { .track = track, .past_ms = history->past_ms };

	for (int i = history->count - 1; i >= 0; i--)
		if (strcmp(history->recordings[i].track->name, track->name) == 0)
			timeline.sibling = history->recordings[i].track;
	for (int i = 0; i < history->past.count; i++) {
		const struct value_track *past = history->past.tracks[i];

		if (strcmp(past->name, track->name) == 0 &&
		    (!timeline.past || past->span_ms == track->span_ms))
			timeline.past = past;
	}
	return timeline;
}

static double get_past(const struct value_track *past, int64_t past_ms, int64_t time_ms)
{
	/* The file does not say where in its last slot it was saved. */
	int64_t saved_ms = past->last_ms + track_get_slot_length(past) / 2;

	return track_get(past, saved_ms + time_ms - past_ms);
}

static double get_number(const struct timeline *timeline, int64_t time_ms)
{
	const struct value_track *track = timeline->track;
	double number = track ? track_get(track, time_ms) : NAN;

	if (isnan(number) && track && timeline->sibling && time_ms < track->first_ms)
		number = track_get(timeline->sibling, time_ms);
	if (isnan(number) && timeline->past)
		number = get_past(timeline->past, timeline->past_ms, time_ms);
	return number;
}

static void encode_timeline(struct buffer *body, const struct timeline *timeline, int64_t now_ms)
{
	const struct value_track *track = timeline->track ? timeline->track : timeline->past;
	int64_t length = track_get_slot_length(track);
	double slots[TRACK_SLOTS];

	for (int age = 0; age < TRACK_SLOTS; age++)
		slots[TRACK_SLOTS - 1 - age] = get_number(timeline, now_ms - age * length);
	history_encode_track(body, track, slots);
}

/* A track that the screen no longer has stays until its span is over, in case it returns. */
static void encode(const struct history *history, struct buffer *body)
{
	int64_t now_ms = history->now.uptime_ms;
	int count = history->count;

	history_encode_moment(body, &history->now);
	for (int i = 0; i < history->count; i++) {
		struct timeline timeline = find_timeline(history, history->recordings[i].track);

		encode_timeline(body, &timeline, now_ms);
	}
	for (int i = 0; i < history->past.count && count < HISTORY_TRACK_LIMIT; i++) {
		const struct value_track *past = history->past.tracks[i];
		struct timeline timeline = { .past = past, .past_ms = history->past_ms };

		if (find_recording(history, past->name, past->span_ms))
			continue;
		encode_timeline(body, &timeline, now_ms);
		count++;
	}
}

static void make_folders(char *path)
{
	for (char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
		*slash = '\0';
		mkdir(path, 0700);
		*slash = '/';
	}
}

static void save(struct history *history)
{
	struct buffer body = { 0 };
	struct error error;

	history->save_due_ms = history->now.uptime_ms + SAVE_EVERY_MS;
	if (!history->path[0] || history->count == 0)
		return;
	encode(history, &body);
	make_folders(history->path);

	int result = body.failed ? error_no_memory(&error)
				 : saved_file_write(history->path, &history_format,
						    buffer_bytes(&body), &error);

	if (result < 0) {
		error_format(&error, EIO, "cannot save the history as %s: %s", history->path,
			     error.text);
		warn(history, &error);
	}
	buffer_release(&body);
}

static void record(struct history *history, int64_t now_ms)
{
	history->now.uptime_ms = now_ms;
	if (history->count == 0)
		return;
	history->now.date_ms = read_date();
	place_past(history);
	for (int i = 0; i < history->count; i++) {
		struct recording *recording = &history->recordings[i];

		track_record(recording->track, recording->number, now_ms);
		if (recording->serial != recording->value->serial)
			read_number(recording);
	}
}

void history_update(struct history *history, int64_t now_ms)
{
	record(history, now_ms);
	if (now_ms >= history->save_due_ms)
		save(history);
}

void history_close(struct history *history)
{
	if (!history)
		return;
	record(history, loop_now());
	save(history);
	for (int i = 0; i < history->count; i++)
		free(history->recordings[i].track);
	saved_history_release(&history->past);
	free(history);
}

static int64_t get_column_length(int span_ms, int count)
{
	return MAX(span_ms / MAX(count, 1), 1);
}

/* Of the slots that end in the column, so that it stays as it is once it is over. */
static double get_mean(const struct timeline *timeline, int64_t start_ms, int64_t length_ms)
{
	int64_t step = track_get_slot_length(timeline->track);
	int64_t first_ms = start_ms - (start_ms % step + step) % step;
	int64_t last_ms = MAX(first_ms, start_ms + length_ms - step);
	double mean = NAN;
	int count = 0;

	for (int64_t time_ms = first_ms; time_ms <= last_ms; time_ms += step) {
		double number = get_number(timeline, time_ms);

		if (!isfinite(number))
			continue;
		count++;
		mean = count == 1 ? number : mean + (number - mean) / count;
	}
	return isfinite(mean) ? mean : NAN;
}

void history_get(const struct history *history, const struct value *value, int span_ms,
		 double *columns, int count)
{
	const struct recording *recording = find_recording(history, value->name, span_ms);

	for (int i = 0; i < count; i++)
		columns[i] = NAN;
	if (!recording || count < 1)
		return;

	struct timeline timeline = find_timeline(history, recording->track);
	int64_t length = get_column_length(span_ms, count);
	int64_t last_start_ms = history->now.uptime_ms / length * length;

	/* The column that is not over has the value itself, which time alone does not change. */
	columns[count - 1] = recording->number;
	for (int age = 1; age < count; age++)
		columns[count - 1 - age] =
			get_mean(&timeline, last_start_ms - age * length, length);
}

int64_t history_get_deadline(const struct history *history, int span_ms, int count)
{
	int64_t length = get_column_length(span_ms, count);

	return (history->now.uptime_ms / length + 1) * length;
}

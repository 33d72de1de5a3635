#include "daemon/display/idle.h"

#include "common/util.h"
#include "daemon/base/clock.h"

enum {
	MINUTES_PER_DAY = 24 * 60,
	KEY_LIGHT_SECONDS = 60,
};

/* What the night asks for at @minute of the day. Where spans overlap, sleep wins. */
static enum idle_level get_night_level(const struct care_config *config, int minute)
{
	enum idle_level level = IDLE_AWAKE;

	for (int i = 0; i < config->night_count; i++) {
		const struct night_span *span = &config->night[i];
		int length = wrap(span->end - span->start, MINUTES_PER_DAY);

		if (wrap(minute - span->start, MINUTES_PER_DAY) >= length)
			continue;
		if (span->sleeps)
			return IDLE_ASLEEP;
		level = IDLE_DIMMED;
	}
	return level;
}

/* Boards without a battery learn the date late, and zones change, so this looks each minute. */
static void look_at_date(struct idle *idle, const struct care_config *config, int64_t now)
{
	time_t wall = clock_wall();
	struct tm local;

	idle->night_level = IDLE_AWAKE;
	idle->night_due = CLOCK_NEVER;
	if (config->night_count > 0) {
		tzset();
		localtime_r(&wall, &local);
		idle->night_level = get_night_level(config, local.tm_hour * 60 + local.tm_min);
		idle->night_due = now + SECONDS(MAX(60 - local.tm_sec, 1));
	}
	if (idle->night_level == IDLE_AWAKE)
		idle->skips_night = false;
}

void idle_wake(struct idle *idle, const struct care_config *config, int64_t now)
{
	idle->active_at = now;
	idle->skips_night = true;
	look_at_date(idle, config, now);
}

void idle_note_key(struct idle *idle, int64_t now)
{
	idle->active_at = now;
	idle->night_resumes = now + SECONDS(KEY_LIGHT_SECONDS);
}

/* Whether @milliseconds (0 for never) have passed without activity. If not, lowers @due to then. */
static bool has_idled(const struct idle *idle, int milliseconds, int64_t now, int64_t *due)
{
	int64_t end = milliseconds ? idle->active_at + MILLISECONDS(milliseconds) : CLOCK_NEVER;

	if (end > now)
		*due = MIN(*due, end);
	return end <= now;
}

enum idle_level idle_get_level(struct idle *idle, const struct care_config *config, int64_t now,
			       int64_t *due)
{
	if (now >= idle->night_due)
		look_at_date(idle, config, now);
	*due = idle->night_due;

	enum idle_level night = idle->skips_night ? IDLE_AWAKE : idle->night_level;

	if (night != IDLE_AWAKE && now < idle->night_resumes) {
		night = IDLE_AWAKE;
		*due = MIN(*due, idle->night_resumes);
	}
	if (has_idled(idle, config->sleep_after_ms, now, due) || night == IDLE_ASLEEP)
		return IDLE_ASLEEP;
	if (has_idled(idle, config->dim_after_ms, now, due) || night == IDLE_DIMMED)
		return IDLE_DIMMED;
	return IDLE_AWAKE;
}

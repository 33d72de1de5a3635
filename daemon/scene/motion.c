#include "daemon/scene/motion.h"

#include <stdlib.h>

#include "common/util.h"
#include "daemon/base/clock.h"

int64_t motion_tick_at(int64_t time)
{
	return time * MOTION_TICKS_PER_SECOND / SECONDS(1);
}

static int64_t time_of_tick(int64_t tick)
{
	return (SECONDS(tick) + MOTION_TICKS_PER_SECOND - 1) / MOTION_TICKS_PER_SECOND;
}

int64_t motion_count_ticks(int milliseconds)
{
	return motion_tick_at(MILLISECONDS(milliseconds));
}

struct movement motion_to_zero(int from, int milliseconds, int64_t now)
{
	int64_t ticks = motion_count_ticks(milliseconds);

	if (!ticks)
		return (struct movement){ 0 };
	return (struct movement){ .from = from,
				  .value = from,
				  .start = motion_tick_at(now),
				  .steps = abs(from),
				  .ticks = ticks };
}

int64_t motion_advance(struct movement *motion, int64_t now)
{
	int distance = abs(motion->to - motion->from);
	int64_t elapsed = MAX(motion_tick_at(now) - motion->start, 0);
	int64_t done = distance ? elapsed * motion->steps / motion->ticks : 0;

	if (done >= distance) {
		motion->value = motion->to;
		return CLOCK_NEVER;
	}
	motion->value = motion->from + (int)(motion->to > motion->from ? done : -done);

	int64_t ticks_to_next = ((done + 1) * motion->ticks + motion->steps - 1) / motion->steps;

	return time_of_tick(motion->start + ticks_to_next);
}

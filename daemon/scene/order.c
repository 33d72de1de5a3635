#include "daemon/scene/order.h"

#include "common/util.h"

#include "daemon/base/clock.h"

static uint64_t get_highest(const struct order_source *source)
{
	uint64_t now = (uint64_t)clock_now();

	return MAX(source->last, now);
}

uint64_t order_next(struct order_source *source)
{
	source->last = get_highest(source) + 1;
	return source->last;
}

uint64_t order_reclaim(struct order_source *source, uint64_t order)
{
	bool is_valid = order != ORDER_NONE && order <= get_highest(source);

	return is_valid ? order : order_next(source);
}

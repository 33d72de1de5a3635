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

bool order_is_valid(const struct order_source *source, uint64_t order)
{
	return order != ORDER_NONE && order <= get_highest(source);
}

uint64_t order_reclaim(struct order_source *source, uint64_t order)
{
	return order_is_valid(source, order) ? order : order_next(source);
}

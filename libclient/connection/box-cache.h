/* The last known boxes of layers. Any may be out of date, so the daemon must confirm each use. */
#pragma once

#include "common/box.h"
#include "protocol/limits.h"

/* All zero is empty. */
struct box_cache {
	struct cached_box {
		char layer[LIMIT_NAME + 1];
		struct box box;
	} entries[LIMIT_USER_LAYERS];
	int count;
};

void box_cache_clear(struct box_cache *cache);

/* NULL if the layer's box is not known. */
const struct box *box_cache_find(const struct box_cache *cache, const char *layer);

/* A full cache starts afresh. */
void box_cache_store(struct box_cache *cache, const char *layer, struct box box);

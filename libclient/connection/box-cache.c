#include "libclient/connection/box-cache.h"

#include <stdio.h>
#include <string.h>

void box_cache_clear(struct box_cache *cache)
{
	cache->count = 0;
}

/* Returns cache->count for an unknown layer. */
static int find_index(const struct box_cache *cache, const char *layer)
{
	int index = 0;

	while (index < cache->count && strcmp(cache->entries[index].layer, layer) != 0)
		index++;
	return index;
}

const struct box *box_cache_find(const struct box_cache *cache, const char *layer)
{
	int index = find_index(cache, layer);

	return index < cache->count ? &cache->entries[index].box : NULL;
}

void box_cache_store(struct box_cache *cache, const char *layer, struct box box)
{
	int index = find_index(cache, layer);

	if (index == (int)ARRAY_SIZE(cache->entries)) {
		box_cache_clear(cache);
		index = 0;
	}

	struct cached_box *entry = &cache->entries[index];

	if (index == cache->count) {
		snprintf(entry->layer, sizeof(entry->layer), "%s", layer);
		cache->count++;
	}
	entry->box = box;
}

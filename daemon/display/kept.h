/* Kept layers as the bodies of a saved file. docs/architecture.md has the format. */
#pragma once

#include "common/saved-file.h"
#include "daemon/scene/scene.h"

/* Decodes into a new struct scene, and then applies changes to it. */
extern const struct saved_format kept_format;

enum kept_layer_flag {
	KEPT_OPAQUE = 1 << 0,
	KEPT_VISIBLE = 1 << 1,
	KEPT_SAME_CANVAS = 1 << 2,   /* its pixels go onto those of the earlier body */
	KEPT_SAME_MARQUEES = 1 << 3, /* and none follow */
	KEPT_KEEPS_AWAKE = 1 << 4,
	KEPT_ALL_FLAGS = (1 << 5) - 1,
};

enum kept_marquee_flag {
	KEPT_MOVES_RIGHT = 1 << 0,
	KEPT_HAS_MODE = 1 << 1, /* its mode, pause and lines follow */
};

/* Zero it to start. */
struct kept_writer {
	struct buffer body;
	uint64_t last_id;
};

/*
 * Writes a body that stands alone. Adds about a megabyte, so that large layers do not hold up the
 * loop, and returns true once the body is whole. The scene may change between calls.
 */
bool kept_write_some(struct kept_writer *writer, struct scene *scene);

/* Writes a body with what has changed since the last one of either kind. */
void kept_write_change(struct buffer *body, struct scene *scene);

/* About how many bytes each kind of body would have. */
struct kept_sizes {
	size_t whole, change;
};

struct kept_sizes kept_measure(const struct scene *scene);

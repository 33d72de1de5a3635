/* One committed layer. Its pixels and marquees are charged to accounts for as long as it lives. */
#pragma once

#include "common/list.h"
#include "daemon/scene/marquee.h"
#include "daemon/scene/motion.h"
#include "protocol/limits.h"

struct layer_settings {
	struct box box;
	int32_t z;
	uint8_t alpha;
	bool opaque, visible, kept;
	bool keeps_awake; /* the panel neither dims nor sleeps while the layer shows */
	char page[LIMIT_NAME + 1];
};

struct layer {
	TAILQ_ENTRY(layer) link;
	char name[LIMIT_NAME + 1];
	struct account *owner; /* NULL for main, which is everyone's */
	const void *maker;     /* the draft with which it vanishes; NULL if kept */
	uint64_t id;	       /* rises with each layer made */
	uint64_t order;	       /* of two layers with one z, that with the higher order is on top */

	struct layer_settings settings; /* as they are once all motion has ended */
	struct {
		struct movement x, y, alpha;
	} lag; /* what to add to the settings meanwhile */
	int64_t expires;
	int lifetime_ms;      /* the expiry as it was given; not saved */
	struct canvas canvas; /* as large as the box */
	struct marquee *marquees;

	/* What the saved file lacks. Whoever saves the layer resets these. */
	bool is_saved; /* the file has this canvas, apart from unsaved_box */
	struct box unsaved_box;
	bool marquees_unsaved;
};

static inline bool layer_name_is_private(const char *name)
{
	return name[0] == '.';
}

static inline bool layer_is_main(const struct layer *layer)
{
	return !layer->owner;
}

static inline int64_t layer_pixels(struct box box)
{
	return (int64_t)box.width * box.height;
}

/* What a layer starts with on a panel of this size. */
struct layer_settings layer_default_settings(int width, int height);

/* Has no pixels until layer_set_canvas(). NULL without memory. */
struct layer *layer_new(const char *name, struct account *owner);
void layer_free(struct layer *layer);

/*
 * Call it before the settings become @next. The layer goes from where it is to a new place or
 * alpha in @milliseconds. A target that stays the same keeps its motion. Returns whether one is
 * new.
 */
bool layer_aim(struct layer *layer, const struct layer_settings *next, int milliseconds,
	       int64_t now);
/* Sets the lag for @now. Returns when it next changes. */
int64_t layer_advance(struct layer *layer, int64_t now);

/* Until it expires: at least 1, or 0 if it never does. */
int32_t layer_get_milliseconds_left(const struct layer *layer);

/* Takes @canvas, which it zeroes, in place of the layer's own. */
void layer_set_canvas(struct layer *layer, struct canvas *canvas);

/* Leaves the layer without pixels. */
struct canvas layer_take_canvas(struct layer *layer);

/* Takes @marquee. */
void layer_add_marquee(struct layer *layer, struct marquee *marquee);
/* Frees the marquee at @link. */
void layer_drop_marquee(struct marquee **link);

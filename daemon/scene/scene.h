/* The layers of one panel: their order, their pages, and what time does to them. */
#pragma once

#include "daemon/config/page-config.h"
#include "daemon/scene/layer.h"
#include "daemon/scene/order.h"

/* A page on its way out during a slide. */
struct leaving_page {
	char name[LIMIT_NAME + 1]; /* "" for none */
	int offset;		   /* how far to the right of the page on show it is */
};

/* A page on its way in. Both motions rest at 0. */
struct page_turn {
	struct movement slide;		/* how far to the right the page on show is */
	struct leaving_page leaving[2]; /* those that were in view when the slide began */
	struct movement fade;		/* how much of @picture is left, of 255 */
	uint8_t *picture;		/* the frame from before a fade */
};

struct scene {
	int width, height, levels;
	int page_ms;
	struct page_transition page_transition;
	struct accounts *accounts;

	TAILQ_HEAD(layer_list, layer) layers; /* from the bottom up; main is the first */
	uint64_t last_id;		      /* of layers and marquees */
	struct order_source orders;	      /* of layers, and of listeners for keys */
	char page[LIMIT_NAME + 1];	      /* on show; "" if there are none */
	int64_t page_due;		      /* of the next turn; 0 if that is not yet planned */
	int64_t page_held_until;
	int64_t page_awaited_until; /* see pages_resume() */
	struct page_turn turn;

	struct box damage;   /* what scene_compose() has to redo */
	bool sleeps;	     /* a client has put the panel to sleep; saved with the layers */
	bool unsaved;	     /* the saved file lacks a change; whoever saves clears this */
	bool has_new_target; /* a commit has set off a layer in view; the display clears this */

	struct canvas frame; /* its gray plane is the picture */
	struct canvas spare; /* for composing a translucent layer with its marquees */
};

/* Has an empty main layer. NULL without memory. */
struct scene *scene_new(int width, int height, int levels, struct accounts *accounts);
void scene_free(struct scene *scene);

static inline struct box scene_box(const struct scene *scene)
{
	return canvas_box(&scene->frame);
}

/* @maker tells private layers of one name apart. */
struct layer *scene_find(const struct scene *scene, const char *name, const void *maker);

/* Takes @layer, and puts it where its z and its order say. */
void scene_add(struct scene *scene, struct layer *layer);
/* Frees @layer. */
void scene_remove(struct scene *scene, struct layer *layer);
void scene_remove_made_by(struct scene *scene, const void *maker);
/* After a change of z. */
void scene_restack(struct scene *scene, struct layer *layer);

/*
 * If any order is from the future, as in a file from before a reboot, numbers the layers from 1
 * in the same sequence and returns true.
 */
bool scene_mend_orders(struct scene *scene);

/* How a layer is painted at this moment. */
struct look {
	struct point origin; /* its top left on the panel */
	struct box box;	     /* the part of the panel that it covers; empty if it is not seen */
	uint8_t alpha;
};

struct look scene_get_look(const struct scene *scene, const struct layer *layer);
/* Whether some of what is left of the layer's glide or fade can be seen. */
bool scene_sees_motion(const struct scene *scene, const struct layer *layer);

/* This and the next two go by where the layers end up. */
bool scene_shows(const struct scene *scene, const struct layer *layer);
/* Whether @cover is above @layer, and lets nothing of it be seen. */
bool scene_covers(const struct scene *scene, const struct layer *cover, const struct layer *layer);
/* Whether a layer that shows asks for a lit panel. */
bool scene_keeps_awake(const struct scene *scene);

/* Notes a change to @box, which is in the layer's coordinates. */
void scene_damage(struct scene *scene, const struct layer *layer, struct box box);

/* Removes expired layers, and leaves a page that has become empty. Returns when next to call. */
int64_t scene_expire(struct scene *scene, int64_t now);
/* Puts pages, layers and marquees where they are at @time. Returns when one in view next moves. */
int64_t scene_move(struct scene *scene, int64_t time);

/* Brings the frame up to date, and returns the part that it redid. Two levels give 0 and 255. */
struct box scene_compose(struct scene *scene);

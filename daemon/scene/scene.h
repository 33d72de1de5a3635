/* The layers of one panel: their order, their pages, and what time does to them. */
#pragma once

#include "daemon/scene/layer.h"
#include "daemon/scene/order.h"

struct scene {
	int width, height, levels;
	int page_ms;
	struct accounts *accounts;

	TAILQ_HEAD(layer_list, layer) layers; /* from the bottom up; main is the first */
	uint64_t last_id;		      /* of layers and marquees */
	struct order_source orders;	      /* of layers, and of listeners for keys */
	char page[LIMIT_NAME + 1];	      /* on show; "" if there are none */
	int64_t page_due;		      /* of the next turn; 0 if that is not yet planned */
	int64_t page_held_until;
	int64_t page_awaited_until; /* see pages_resume() */

	struct box damage; /* what scene_compose() has to redo */
	bool sleeps;	   /* a client has put the panel to sleep; saved with the layers */
	bool unsaved;	   /* the saved file lacks a change; whoever saves clears this */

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

bool scene_shows(const struct scene *scene, const struct layer *layer);
/* Whether @cover is above @layer, and lets nothing of it be seen. */
bool scene_covers(const struct scene *scene, const struct layer *cover, const struct layer *layer);
/* Whether a layer that shows asks for a lit panel. */
bool scene_keeps_awake(const struct scene *scene);

/* Notes a change to @box, which is in the layer's coordinates. */
void scene_damage(struct scene *scene, const struct layer *layer, struct box box);

/* Removes expired layers, and leaves a page that has become empty. Returns when next to call. */
int64_t scene_expire(struct scene *scene, int64_t now);
/* Puts the marquees that show where they are at @time. Returns when the next one moves. */
int64_t scene_move_marquees(struct scene *scene, int64_t time);

/* Brings the frame up to date, and returns the part that it redid. Two levels give 0 and 255. */
struct box scene_compose(struct scene *scene);

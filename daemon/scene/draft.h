/* One connection's frame: changes to a scene that show at the commit, whole or not at all. */
#pragma once

#include "daemon/scene/scene.h"

enum draft_setting {
	DRAFT_BOX = 1 << 0,
	DRAFT_Z = 1 << 1,
	DRAFT_ALPHA = 1 << 2,
	DRAFT_OPAQUE = 1 << 3,
	DRAFT_VISIBLE = 1 << 4,
	DRAFT_KEPT = 1 << 5,
	DRAFT_PAGE = 1 << 6,
	DRAFT_EXPIRY = 1 << 7,
	DRAFT_KEEPS_AWAKE = 1 << 8,
};

struct draft;

/* Starts with main selected. NULL without memory. */
struct draft *draft_new(struct scene *scene, struct account *account);
/* Also removes the layers that it made and that are not kept. */
void draft_free(struct draft *draft);

/*
 * A commit that succeeds reports each layer that its frame touched, and the selected one. @layer
 * is NULL if the frame removed it. Left out are main, and a layer that was already there and has
 * just the defaults that the frame gave.
 */
typedef void draft_reporter(void *context, const char *name, const struct layer *layer);
void draft_set_reporter(struct draft *draft, draft_reporter *report, void *context);

/* The functions below act on the selected layer. */
void draft_select(struct draft *draft, const char *name);

const char *draft_get_selected(const struct draft *draft);
/* The layer as it is committed, or NULL. */
const struct layer *draft_find_selected(const struct draft *draft);

struct box draft_get_box(struct draft *draft);

/* Takes the one field of @values that @setting names. */
int draft_set(struct draft *draft, enum draft_setting setting, const struct layer_settings *values,
	      struct error *error);
/* Also clears DRAFT_KEEPS_AWAKE, which holds for one expiry only. */
int draft_set_expiry(struct draft *draft, int milliseconds, struct error *error);
/* What the layer starts with if this frame has to make it. Makes nothing itself. */
int draft_set_defaults(struct draft *draft, const struct layer_settings *values, int expiry_ms,
		       struct error *error);
/* The order that the layer gets if this frame has to make it. Makes nothing itself. */
int draft_set_order(struct draft *draft, uint64_t order, struct error *error);
/* How long this frame's change of place and alpha takes. Makes nothing itself. */
int draft_set_transition(struct draft *draft, int milliseconds, struct error *error);
int draft_remove(struct draft *draft, struct error *error);

/* What drawing in a box does to what is there. */
enum draft_effect {
	DRAFT_ADDS,
	DRAFT_COVERS, /* marquees in the box stop where they are */
	DRAFT_ERASES, /* the same, and then the box becomes transparent */
	DRAFT_CLEARS, /* the same, with nothing drawn there afterwards */
};

/* Gives a canvas of the layer's size, of which the caller may paint @box until the next call. */
int draft_draw(struct draft *draft, struct box box, enum draft_effect effect,
	       struct canvas **canvas, struct error *error);

/* Copies @like. Its box has been covered or erased. */
int draft_add_marquee(struct draft *draft, const struct marquee *like, struct error *error);

/* Either way, the draft is empty afterwards. */
int draft_commit(struct draft *draft, int64_t now, struct error *error);
void draft_discard(struct draft *draft);

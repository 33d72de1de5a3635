/* Inside a draft: what the frame does to one layer. Shared by draft.c and commit.c. */
#pragma once

#include "daemon/scene/draft.h"
#include "daemon/scene/overlay.h"

enum {
	MAX_COVERED_BOXES = 64
};

struct edit {
	struct edit *next;
	char name[LIMIT_NAME + 1];

	bool removes;	 /* the committed layer, before anything else is applied */
	bool must_exist; /* the removal fails if there is no such layer */
	bool makes;	 /* changes the layer, and makes it if there is none */

	unsigned int changed; /* enum draft_setting */
	struct layer_settings settings;
	int expiry_ms;
	int transition_ms;
	struct layer_settings defaults; /* what the layer starts with, if the edit makes it */
	int default_expiry_ms;
	bool has_defaults; /* the client gave them */
	uint64_t order;	   /* that the layer gets, if the edit makes it */

	struct overlay overlay; /* it and the marquees are charged to the draft's account */
	struct marquee *marquees;
	uint64_t ended[LIMIT_LAYER_MARQUEES]; /* ids of the layer's marquees that are covered */
	int ended_count;
	/*
	 * Covered boxes, which also end marquees that other clients commit meanwhile. When the
	 * array is full, its last box grows to include further ones.
	 */
	struct {
		struct box box;
		uint64_t last_id; /* the scene's, when the box was covered */
	} covered[MAX_COVERED_BOXES];
	int covered_count;

	/* During a commit. */
	struct layer *layer, *new_layer;
	struct canvas resized;
};

struct draft {
	struct scene *scene;
	struct account *account;
	char selected[LIMIT_NAME + 1];
	struct edit *edits;	/* in the order of their first steps */
	struct edit *current;	/* that of the selected layer, if known */
	struct edit *spare;	/* with an empty overlay, so that most frames allocate nothing */
	draft_reporter *report; /* or NULL */
	void *report_context;
};

/* @layer's settings, or a new layer's if it is NULL, with those that @edit changes. */
struct layer_settings edit_get_settings(const struct edit *edit, const struct layer *layer);

bool edit_ends_marquee(const struct edit *edit, const struct marquee *marquee);

/* Unlinks the marquee at @link, which is then the caller's. */
struct marquee *edit_take_marquee(struct draft *draft, struct marquee **link);

void edit_release_overlay(struct draft *draft, struct edit *edit);

/* The error for one marquee too many. */
int edit_refuse_marquees(struct error *error);

/* -EPERM unless the draft's user may make or change the layer @name. */
int draft_check_access(const struct draft *draft, const char *name, struct error *error);

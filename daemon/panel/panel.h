/*
 * A panel with its worker thread. One thread calls these functions, and none of them waits for
 * the bus unless it says so. Coordinates and frames are after rotation.
 *
 * Each change returns a rising ticket. It is done once the panel shows the change or something
 * newer, or has found that it cannot, being asleep or offline.
 */
#pragma once

#include "common/box.h"
#include "common/parse.h"
#include "daemon/config/panel-config.h"
#include "protocol/constants.h"

struct panel_settings {
	int brightness; /* 1 to 255; 0 is the same as asleep */
	int max_mw;	/* 0 for no limit; only for a model with power figures */
	struct gamma gamma;
	bool asleep, inverted, all_on;
	struct {
		int y, rows; /* 0 rows: off */
	} partial;
	struct {
		int y, rows;	 /* 0 rows: all */
		int speed;	 /* 1 to 8; 0: off */
		int right, down; /* each -1, 0 or 1, and not both 0 */
	} scroll;
};

/* Whether the panel is to be off. */
static inline bool settings_are_dark(const struct panel_settings *settings)
{
	return settings->asleep || settings->brightness == 0;
}

bool settings_equal(const struct panel_settings *a, const struct panel_settings *b);
bool gamma_equal(const struct gamma *a, const struct gamma *b);

/* Whether a panel that was started with the one can go on with the other. */
bool panel_config_equal(const struct panel_config *a, const struct panel_config *b);

struct panel_status {
	enum panel_state state;
	uint64_t done;			 /* the newest ticket that is done */
	int64_t frames;			 /* flushed */
	int64_t bytes_sent, bytes_saved; /* saved: against sending each flushed frame whole */
	int64_t faults, resets;
	int ceiling;			  /* the brightness while max_mw lowers it, or else 0 */
	char last_error[ERROR_TEXT_SIZE]; /* stays after the panel has recovered */
	int64_t last_error_at;		  /* the clock_now() when it last happened */
	/* Virtual panels: datasheet rules broken, and the latest one. */
	int64_t violations;
	char last_violation[ERROR_TEXT_SIZE];
};

struct panel;

/* -ENOTSUP or -EINVAL for what this panel cannot do. */
int panel_check_settings(const struct panel_config *config, const struct panel_settings *settings,
			 struct error *error);

/* Starts the worker with a black frame. Missing hardware is no error: the panel is offline. */
int panel_new(const struct panel_config *config, const struct panel_settings *settings,
	      struct panel **panel, struct error *error);

/* Begins to power down, so that several panels can do so side by side. */
void panel_stop(struct panel *panel);
/* Ignores frames and settings from now on, and makes the stop a driver_leave_lit(). */
void panel_leave_lit(struct panel *panel);
/* Stops the panel, and waits until it is powered down or left lit. */
void panel_free(struct panel *panel);

/* Copies @damage out of a whole frame of 8-bit grays; each shows as the nearest level. */
uint64_t panel_show(struct panel *panel, const uint8_t *frame, struct box damage);
/* @settings have passed panel_check_settings(). */
uint64_t panel_apply(struct panel *panel, const struct panel_settings *settings);
uint64_t panel_reset(struct panel *panel);

/* An eventfd, which the caller drains. It is signalled when the state or ceiling changes. */
int panel_get_fd(const struct panel *panel);
/* True if @ticket is done. If not, the eventfd is also signalled the next time that any is. */
bool panel_is_done(struct panel *panel, uint64_t ticket);

enum panel_state panel_get_state(struct panel *panel);
int panel_get_ceiling(struct panel *panel);
void panel_get_status(struct panel *panel, struct panel_status *status);

/* The worker renders the glass only when it is asked to. */
uint64_t panel_request_picture(struct panel *panel);
/*
 * What the glass showed at the last such request that is done, as 17 x level: black unless it was
 * on. A virtual panel's comes from its emulator.
 */
void panel_get_picture(struct panel *panel, uint8_t *gray);

/* Powers down, in order, a module that a dead daemon left running. Waits for the bus. */
int panel_power_off(const struct panel_config *config, struct error *error);

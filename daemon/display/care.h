/*
 * Stands between the composed picture and a panel, and keeps the glass from burning in: margin,
 * shift, dimming, sleep, the wear record and healing. It does no I/O and has no timers.
 */
#pragma once

#include "daemon/display/idle.h"
#include "daemon/display/shift.h"
#include "daemon/display/wear.h"
#include "daemon/panel/panel.h"

struct care {
	struct care_config config;
	const struct model *model;
	int width, height; /* of the glass, after rotation */
	struct box band;

	struct panel_settings wanted; /* what clients ask for; the caller may change it */
	bool stays_awake;	      /* set by the caller: no dimming or sleep, idle or at night */

	/* For the panel. The caller passes them on, and clears damage and settings_changed. */
	struct panel_settings settings;
	uint8_t *frame;
	struct box damage;
	bool settings_changed;

	enum idle_level level;
	struct wear wear;

	/* Private. */
	uint8_t *picture; /* with its margin, not shifted */
	uint8_t *scratch;
	struct idle idle;
	struct shift shift;
	bool is_on;
	int ceiling;
	int64_t shift_due, worn_until, heal_until, heal_due;
	int heal_phase;
};

/* NULL without memory. */
struct care *care_new(const struct panel_config *panel, const struct care_config *config,
		      int64_t now);
void care_free(struct care *care);

/* The margin stays as it was. */
void care_configure(struct care *care, const struct care_config *config);

/* The part of the glass that clients draw on. */
struct box care_get_inside(const struct care *care);

/* Takes @damage from a picture as large as the inside. Returns whether any pixel changed. */
bool care_show(struct care *care, const uint8_t *picture, struct box damage, int64_t now);

/* For new content or settings. Starts the idle time again, unless only keys do that. */
void care_note_activity(struct care *care, int64_t now);
/* Starts the idle time again, and keeps the panel bright for the rest of the night. */
void care_wake(struct care *care, int64_t now);
/* Starts the idle time again, and at night keeps the panel bright for a minute. */
void care_note_key(struct care *care, int64_t now);

/* Only a panel that is on wears. */
void care_set_on(struct care *care, bool is_on, int64_t now);
/* The brightness to which max-power holds the panel, or 0. Wear and power follow it. */
void care_set_ceiling(struct care *care, int ceiling, int64_t now);
/* Brings the wear record up to date. */
void care_count_wear(struct care *care, int64_t now);

/* -ENODATA with wear = off. */
int care_check_wear_is_kept(const struct care *care, struct error *error);

/* 0 ends it. -ENODATA if the wear is even. */
int care_heal(struct care *care, int milliseconds, int64_t now, struct error *error);

/* Updates the settings and the frame. Returns when next to call. */
int64_t care_advance(struct care *care, int64_t now);

/* Whether the picture should shift, but touches all four edges. */
bool care_shift_is_blocked(const struct care *care);

/* In milliwatts, or -1 if the datasheet has no figures. */
int care_estimate_power(struct care *care);

/*
 * max-power: a ceiling on the brightness, which falls at once for a heavy frame and rises slowly
 * after it. It does no I/O and has no timers.
 */
#pragma once

#include "daemon/flush/picture.h"
#include "daemon/panel/settings.h"

enum {
	POWER_LIMIT_MAX_ROWS = 512
};

/* Zero it to start, and whenever the panel has been dark. */
struct power_limit {
	int ceiling; /* 0 while the brightness is as wanted */
	int64_t due; /* of the next power_limit_advance(), if the ceiling is not 0 */

	/* Private. */
	int64_t rises_at;
	struct chip_look look;			 /* on the glass */
	int32_t row_loads[POWER_LIMIT_MAX_ROWS]; /* the same; the sum of each row's grays */
};

/* For a model with figures. @load is the sum of the grays of its @pixels. */
int power_estimate_mw(const struct model *model, int64_t load, int64_t pixels, int brightness);

/* Sets the ceiling. Call it before @picture and @settings are sent. */
void power_limit_advance(struct power_limit *limit, const struct model *model,
			 const struct glass_picture *picture, const struct panel_settings *settings,
			 int64_t now);

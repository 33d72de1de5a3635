/* The layouts of `stats`. */
#pragma once

#include "oledctl/commands/area.h"
#include "oledctl/commands/series.h"
#include "oledctl/sensors/facts.h"

struct dashboard {
	struct screen_area area;
	struct fact facts[MAX_FACTS]; /* each one that has a text is shown */
	/* The rows, up to FACT_NONE; FACT_RECEIVED is both rates. NULL leaves them to the size. */
	const enum fact_kind *order;
	bool has_medium_font;	     /* from paint_has_medium_font() */
	struct series load, traffic; /* percent of CPU, and bytes a second both ways */
	unsigned int turn;	     /* counts up; rows that do not fit take turns */
};

/*
 * Returns how many turns it takes to show all rows. Clears only what it draws again, so that a
 * name that scrolls keeps moving. The caller clears the area at first, and when a name changes or
 * a fact comes or goes.
 */
int dashboard_paint(struct call *call, const struct dashboard *dashboard);

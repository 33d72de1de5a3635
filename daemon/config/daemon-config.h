/* The whole configuration, as the rest of the daemon sees it. */
#pragma once

#include "common/parse.h"
#include "daemon/config/care-config.h"
#include "daemon/config/input-config.h"
#include "daemon/config/page-config.h"
#include "daemon/config/panel-config.h"

enum {
	CONFIG_MAX_PANELS = 16
};

/* Each is 0xRRGGBB. */
struct glass_colors {
	uint32_t main, band;
	bool band_given;
};

/* One [panel NAME] section, with every default filled in. */
struct config_panel {
	struct panel_config panel;
	struct care_config care;
	struct input_config input;
	int board_rotate; /* the panel's rotate if 'board' gave it, and otherwise 0 */
	int brightness;
	int max_brightness; /* 1 to 255, and never below the brightness */
	int max_mw;	    /* 0 for no limit */
	struct gamma gamma;
	struct glass_colors colors;
	struct page_transition page_transition;
	int page_ms;	/* how long each page shows; 0 for until a key or a client turns it */
	bool stays_lit; /* when the daemon stops: on-stop = keep */
};

struct config {
	char socket[108];
	char state_dir[256];
	char group[64];
	bool state_dir_given, group_given; /* a default that is missing is no error */
	bool keeps_wear;
	int panel_count; /* may be 0 */
	struct config_panel panels[CONFIG_MAX_PANELS];
};

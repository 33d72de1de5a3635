/*
 * What a panel is and how it is wired. Changing any of it restarts the panel, by way of
 * panel_config_equal().
 */
#pragma once

#include "daemon/bus/bus.h"
#include "models/model.h"

enum {
	PANEL_NAME_SIZE = 64,
	PANEL_MAX_INIT = 128,
	PANEL_AS_MODEL = -1, /* a correction that was not given */
};

enum panel_vcc {
	PANEL_VCC_AS_MODEL,
	PANEL_VCC_INTERNAL,
	PANEL_VCC_EXTERNAL,
};

enum panel_com_pins {
	PANEL_COM_AS_MODEL,
	PANEL_COM_SEQUENTIAL,
	PANEL_COM_ALTERNATE,
	PANEL_COM_SEQUENTIAL_SWAPPED, /* with the left and right halves exchanged */
	PANEL_COM_ALTERNATE_SWAPPED,
};

/* One of the controller's own two GPIO pins. */
enum panel_gpio {
	PANEL_GPIO_AS_MODEL,
	PANEL_GPIO_OFF,
	PANEL_GPIO_LOW,
	PANEL_GPIO_HIGH,
};

struct reset_time {
	int low_ms;  /* the pulse */
	int wait_ms; /* from its end to the first command */
};

struct panel_config {
	char name[PANEL_NAME_SIZE];
	const struct model *model;
	struct bus_config bus;
	enum panel_vcc vcc;
	int rotate;	     /* 0, 90, 180 or 270 degrees clockwise */
	int refresh_ms;	     /* 0 for never */
	int health_check_ms; /* 0 for never */
	struct reset_time reset_time;

	/* Corrections: in pixels before rotation, or PANEL_AS_MODEL. */
	int width, height, column_offset, row_offset;
	int band_rows; /* of another colour, at the top before rotation; 0 for none */
	bool mirror_x, mirror_y;
	enum panel_com_pins com_pins;
	uint8_t init[PANEL_MAX_INIT]; /* commands with their arguments, after the model's own */
	int init_size;

	enum panel_gpio controller_gpio[2];
	bool command_lock;   /* keep the controller locked between transfers */
	int hardware_scroll; /* 0, 1 or PANEL_AS_MODEL */
	bool content_scroll, page_flip;
};

/*
 * One module and the sequences that take it from closed to dark to lit and back. It knows how;
 * the driver decides when. After any failure, only module_start() or module_close() may follow.
 */
#pragma once

#include "daemon/flush/flush.h"
#include "daemon/panel/power.h"
#include "daemon/panel/settings.h"

enum module_phase {
	MODULE_UNKNOWN, /* closed, or in whatever state a failure left it */
	MODULE_DARK,
	MODULE_LIT,
};

struct module {
	const struct panel_config *config;
	struct panel_layout layout;
	struct chip_init init;
	struct glass_picture picture;
	struct flush flush;

	struct bus *bus; /* NULL while closed */
	struct power power;
	struct batch batch;
	enum module_phase phase;
	bool has_init;	     /* dark, with the init sent and nothing undone since */
	bool status_works;   /* the status byte was seen to say that the display is on */
	unsigned int probes; /* those that got no answer */

	/* What the controller has while lit. */
	struct chip_look look;
	struct gamma gamma;
	struct chip_scroll scroll;
	int stepped_rows; /* of a scroll that the driver makes with the start line */

	int64_t frames, bytes_saved;
};

/* @module is zeroed. @config is borrowed. module_release() follows even a failure. */
int module_init(struct module *module, const struct panel_config *config, struct error *error);
void module_release(struct module *module);

/* Takes over @bus, which was opened with @powered as its assume_powered. */
void module_attach(struct module *module, struct bus *bus, bool powered);

/* Powers down in order as far as the bus still allows, and closes it. Does nothing if closed. */
int module_close(struct module *module, struct error *error);

/* Closes the bus, and leaves the module as it is. */
void module_leave_running(struct module *module);

enum module_start {
	MODULE_RESET,	  /* with the reset line, if there is one */
	MODULE_WAS_RESET, /* a neighbour has pulsed the line */
	MODULE_RECOVER,	  /* like MODULE_RESET, but without the line a lit picture stays lit */
};

/* Brings the controller into a known state. */
int module_start(struct module *module, enum module_start how, struct error *error);

int module_darken(struct module *module, struct error *error);

/* Lights the picture with @settings, sending only what differs unless @refresh. */
int module_show(struct module *module, const struct panel_settings *settings, bool refresh,
		struct error *error);

/* The time between calls of module_step_scroll(), or 0 if the controller needs none. */
int module_get_step_ms(const struct module *module);
int module_step_scroll(struct module *module, struct error *error);

/* Whether a transfer fails if the module does not take it, as on I2C. */
static inline bool module_acknowledges(const struct module *module)
{
	return module->bus->ops->read_status;
}

static inline bool module_can_check(const struct module *module)
{
	return module_acknowledges(module) && module->config->health_check_ms;
}

/* Fails if a lit module does not answer, or says that it is off. An unreadable status passes. */
int module_check(struct module *module, struct error *error);

/* The configuration, from the file and the command line. */
#pragma once

#include "daemon/config/daemon-config.h"

#define CONFIG_DEFAULT_PATH "/etc/oledd.conf"

struct config_source {
	const char *path;	   /* --config, or NULL */
	const char *virtual_model; /* --virtual, or NULL */
	const char *const *sets;   /* each --set KEY=VALUE */
	int set_count;
};

/* Logs warnings. On success, every byte of @config is set, padding too. */
int config_load(const struct config_source *source, struct config *config, struct error *error);

/* For the daemon and for each of its panels. */
void config_set_keeps_wear(struct config *config, bool keeps_wear);

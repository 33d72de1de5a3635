/* Gathers the settings from the file and the options, then turns them into values. */
#include "daemon/config/config.h"

#include <libgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/config/file.h"
#include "daemon/config/panel.h"
#include "daemon/config/text.h"
#include "daemon/config/wiring.h"
#include "daemon/flush/layout.h"
#include "models/table.h"
#include "protocol/limits.h"

enum {
	SECOND = 1000
};

static const struct origin from_set = { "--set", 0 }, from_virtual = { "--virtual", 0 };

/* The section that an option's key goes to; a panel that is not there yet is added. */
static int option_find_section(struct settings *settings, const char *panel, const struct key *key,
			       struct section **section, struct error *error)
{
	if (key->buses == KEY_FOR_DAEMON && panel)
		return error_set(error, EINVAL, "'%s' is not a panel's key; leave out '%.40s.'",
				 key->name, panel);
	if (key->buses == KEY_FOR_DAEMON)
		*section = &settings->daemon;
	else if (panel)
		*section = settings_find_panel(settings, panel);
	else
		*section = settings->panel_count ? settings->panels : NULL;
	if (*section)
		return 0;
	return settings_add_panel(settings, panel ? panel : FIRST_PANEL_NAME, from_set, section,
				  error);
}

/* [PANEL.]KEY=VALUE, which is cut up in place. */
static int option_apply(struct settings *settings, char *option, struct error *error)
{
	char *value = option;
	char *name = strsep(&value, "=");
	char *dot = strrchr(name, '.');
	const char *panel = NULL;
	const struct key *key;
	struct section *section = NULL;

	if (!value)
		return error_set(error, EINVAL, "'%.60s' is not KEY=VALUE", name);
	if (dot) {
		*dot = '\0';
		panel = text_trim(name);
		name = dot + 1;
	}
	if (settings_find_key(text_trim(name), &key, error) < 0 ||
	    option_find_section(settings, panel, key, &section, error) < 0)
		return error_code(error);
	return section_set(section, key, value, from_set, error);
}

static int virtual_apply(struct settings *settings, const char *model, struct error *error)
{
	struct section *section;

	settings_remove_panels(settings);
	if (settings_add_panel(settings, FIRST_PANEL_NAME, from_virtual, &section, error) < 0 ||
	    section_set(section, key_find("model"), model, from_virtual, error) < 0)
		return origin_blame(from_virtual, error);
	return section_set(section, key_find("bus"), bus_names[BUS_VIRTUAL], from_virtual, error);
}

static int options_apply(const struct config_source *source, struct settings *settings,
			 struct error *error)
{
	if (source->virtual_model && virtual_apply(settings, source->virtual_model, error) < 0)
		return error_code(error);
	for (int i = 0; i < source->set_count; i++) {
		char *option = strdup(source->sets[i]);

		if (!option) {
			error_no_memory(error);
			return origin_blame(from_set, error);
		}

		int result = option_apply(settings, option, error);

		free(option);
		if (result < 0)
			return origin_blame(from_set, error);
	}
	return 0;
}

static bool settings_name_model(const struct settings *settings)
{
	for (int i = 0; i < settings->panel_count; i++)
		if (section_has(&settings->panels[i], "model") ||
		    section_has(&settings->panels[i], "board"))
			return true;
	return false;
}

/*
 * Reads the file, and applies the options over it. Without --config the default file may be
 * missing, and is not read at all if the options name a model or a board.
 */
static int settings_gather(const struct config_source *source, struct settings *settings,
			   struct error *error)
{
	if (!source->path) {
		/* Such options describe a panel of their own, not a change to the system's. */
		int result = options_apply(source, settings, error);

		if (result < 0 || settings_name_model(settings))
			return result;
		settings_clear(settings);
	}

	int result = file_parse(source->path ? source->path : CONFIG_DEFAULT_PATH, settings, error);

	if (result < 0 && (source->path || result != -ENOENT))
		return result;
	return options_apply(source, settings, error);
}

/* @target is the struct config or struct config_panel that the section describes. */
static int setting_apply(const struct section *section, const struct key *key, void *target,
			 struct error *error)
{
	const char *value = section->settings[key - config_keys].value;
	char copy[SETTINGS_MAX_VALUE + 1];

	if (!value || !key->parse)
		return 0;
	snprintf(copy, sizeof(copy), "%s", value);

	char *text = text_unquote(copy);

	if (!*text) {
		error_format(error, EINVAL, "the value is missing; give one or remove the key");
		return section_blame(section, key->name, error);
	}
	if (key->parse(key, text, (char *)target + key->offset, error) < 0)
		return section_blame(section, key->name, error);
	return 0;
}

static int section_apply(const struct section *section, void *target, struct error *error)
{
	for (const struct key *key = config_keys; key->name; key++)
		if (setting_apply(section, key, target, error) < 0)
			return error_code(error);
	return 0;
}

static void panel_set_defaults(struct config_panel *panel, const char *name,
			       const struct model *model)
{
	panel_config_init(&panel->panel, name, model);
	panel->care.shift_ms = 30 * SECOND;
	panel->care.dim_after_ms = 600 * SECOND;
	panel->brightness = model->brightness;
	panel->max_brightness = UINT8_MAX;
	panel->max_mw = model->max_mw;
	panel->colors.main = model->color;
	panel->colors.band = model->band_rows ? model->band_color : YELLOW;
	panel->page_ms = 5 * SECOND;
}

static int panel_check(const struct section *section, const struct config_panel *panel,
		       struct error *error)
{
	const char *key = NULL;
	int width, height;

	if (panel_config_check(&panel->panel, &key, error) < 0)
		return section_blame(section, key, error);
	layout_get_frame_size(&panel->panel, &width, &height);
	if (2 * panel->care.margin >= MIN(width, height)) {
		error_format(error, EINVAL, "%d leaves nothing of %dx%d pixels; use %d at most",
			     panel->care.margin, width, height, (MIN(width, height) - 1) / 2);
		return section_blame(section, "margin", error);
	}
	if (panel->panel.model->levels == 2 && section_has(section, "gamma"))
		section_warn(section, "gamma", "ignored, since %s has no grays",
			     panel->panel.model->name);
	return 0;
}

static int panel_check_band(const struct section *section, const struct config_panel *panel,
			    struct error *error)
{
	struct panel_layout layout;
	int rows = panel->panel.band_rows;

	layout_init(&layout, &panel->panel);
	if (rows >= layout.height && section_has(section, "band")) {
		error_format(error, EINVAL,
			     "%d leaves none of the %d rows in the other color; use %d at most",
			     rows, layout.height, layout.height - 1);
		return section_blame(section, "band", error);
	}
	if (rows == 0 && panel->colors.band_given) {
		error_format(error, EINVAL,
			     "two colors need a band; add its rows, such as 'band = 16'");
		return section_blame(section, "color", error);
	}
	return 0;
}

static int panel_check_max_power(const struct section *section, const struct config_panel *panel,
				 struct error *error)
{
	const struct model *model = panel->panel.model;

	if (!panel->max_mw)
		return 0;
	if (!model->all_lit_mw) {
		error_format(error, EINVAL,
			     "oledd has no power figures for %s, so it cannot keep this limit; "
			     "use max-brightness instead",
			     model->name);
		return section_blame(section, "max-power", error);
	}

	/* What a white picture takes at the lowest brightness. */
	int least =
		model->dark_mw + divide_up(model->all_lit_mw - model->dark_mw, model->brightness);

	if (panel->max_mw < least) {
		error_format(error, EINVAL, "%s cannot be kept to %dmW; use %dmW at least",
			     model->name, panel->max_mw, least);
		return section_blame(section, "max-power", error);
	}
	if (model->max_mw && panel->max_mw > model->max_mw)
		section_warn(section, "max-power",
			     "%dmW is above the %dmW that is the absolute maximum of %s",
			     panel->max_mw, model->max_mw, model->name);
	return 0;
}

static int panel_cap_brightness(const struct section *section, struct config_panel *panel,
				struct error *error)
{
	if (panel->max_brightness == 0) {
		error_format(error, EINVAL,
			     "0 would keep the panel off; give 1 to 255, or remove the key");
		return section_blame(section, "max-brightness", error);
	}
	if (panel->brightness > panel->max_brightness && section_has(section, "brightness") &&
	    !section_is_from_board(section, "brightness"))
		section_warn(section, "brightness", "%d is above max-brightness, so %d is used",
			     panel->brightness, panel->max_brightness);
	panel->brightness = MIN(panel->brightness, panel->max_brightness);
	return 0;
}

static int panel_build(struct section *section, struct config_panel *panel, struct error *error)
{
	if (section_fill_from_board(section, error) < 0)
		return error_code(error);
	if (!section_has(section, "model")) {
		error_format(error, EINVAL, "'model' is missing; 'oledd --list-models' shows them");
		return section_blame(section, NULL, error);
	}
	/* The model comes first, because the defaults depend on it. */
	if (setting_apply(section, key_find("model"), panel, error) < 0)
		return error_code(error);
	panel_set_defaults(panel, section->name, panel->panel.model);
	if (section_apply(section, panel, error) < 0)
		return error_code(error);
	if (wiring_choose_bus(section, &panel->panel.bus, error) < 0)
		return section_blame(section, "bus", error);
	if (panel_cap_brightness(section, panel, error) < 0)
		return error_code(error);
	if (panel_check(section, panel, error) < 0 || panel_check_band(section, panel, error) < 0)
		return error_code(error);
	if (panel_check_max_power(section, panel, error) < 0)
		return error_code(error);
	return wiring_complete(section, panel, error);
}

static int daemon_build(const struct section *section, bool is_virtual, struct config *config,
			struct error *error)
{
	const char *socket = getenv("OLED_SOCKET");

	if (!socket || !*socket || section_has(section, "socket"))
		socket = PROTOCOL_DEFAULT_SOCKET;
	if (strlen(socket) >= sizeof(config->socket))
		return error_set(error, EINVAL, "$OLED_SOCKET is over the limit of %zu bytes",
				 sizeof(config->socket) - 1);
	snprintf(config->socket, sizeof(config->socket), "%s", socket);
	strcpy(config->state_dir, "/var/lib/oledd");
	strcpy(config->group, "oled");
	config->keeps_wear = true;
	config->state_dir_given = section_has(section, "state-dir");
	config->group_given = section_has(section, "group");
	if (section_apply(section, config, error) < 0)
		return error_code(error);

	if (!config->keeps_wear && config->state_dir_given)
		section_warn(section, "state-dir", "ignored, since wear is off");

	/*
	 * Trying things out must not add to the wear record of the real panel. Without records, no
	 * folder must be made. The socket's is there in any case.
	 */
	if ((is_virtual && !config->state_dir_given) || !config->keeps_wear) {
		char path[sizeof(config->socket)];

		memcpy(path, config->socket, sizeof(path));
		strncpy(config->state_dir, dirname(path), sizeof(config->state_dir) - 1);
	}
	return 0;
}

static int config_build(const struct config_source *source, struct settings *settings,
			struct config *config, struct error *error)
{
	memset(config, 0, sizeof(*config));
	if (daemon_build(&settings->daemon, source->virtual_model != NULL, config, error) < 0)
		return error_code(error);
	for (int i = 0; i < settings->panel_count; i++)
		if (panel_build(&settings->panels[i], &config->panels[i], error) < 0 ||
		    wiring_check_conflicts(&settings->panels[i], config, i, error) < 0)
			return error_code(error);
	config->panel_count = settings->panel_count;
	config_set_keeps_wear(config, config->keeps_wear);
	return 0;
}

void config_set_keeps_wear(struct config *config, bool keeps_wear)
{
	config->keeps_wear = keeps_wear;
	for (int i = 0; i < config->panel_count; i++)
		config->panels[i].care.skips_wear = !keeps_wear;
}

int config_load(const struct config_source *source, struct config *config, struct error *error)
{
	struct settings settings = { 0 };
	int result = settings_gather(source, &settings, error);

	if (result == 0)
		result = config_build(source, &settings, config, error);
	settings_clear(&settings);
	return result;
}

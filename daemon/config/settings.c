#include "daemon/config/settings.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "daemon/base/log.h"
#include "daemon/config/text.h"

enum {
	SHOWN_PATH_LENGTH = 120
};

static int warning_count;

struct section *settings_find_panel(struct settings *settings, const char *name)
{
	for (int i = 0; i < settings->panel_count; i++)
		if (strcasecmp(settings->panels[i].name, name) == 0)
			return &settings->panels[i];
	return NULL;
}

/* The name becomes part of file names and of --set NAME.KEY. */
static bool name_is_safe(const char *name)
{
	for (const char *at = name; *at; at++)
		if (!isalnum((unsigned char)*at) && *at != '-' && *at != '_')
			return false;
	return *name && *name != '-' && strlen(name) <= SETTINGS_MAX_NAME;
}

int settings_add_panel(struct settings *settings, const char *name, struct origin origin,
		       struct section **section, struct error *error)
{
	const struct section *earlier = settings_find_panel(settings, name);

	if (!name_is_safe(name))
		return error_set(error, EINVAL,
				 "'%.60s' cannot name a panel; use up to %d of a-z, 0-9, - and _, "
				 "and do not start with -",
				 name, SETTINGS_MAX_NAME);
	if (earlier)
		return error_set(error, EINVAL,
				 "line %d already has a panel named '%s'; rename or remove one",
				 earlier->origin.line, name);
	if (settings->panel_count == CONFIG_MAX_PANELS)
		return error_set(error, EINVAL, "panel '%s' is over the limit of %d panels", name,
				 CONFIG_MAX_PANELS);
	*section = &settings->panels[settings->panel_count++];
	(*section)->origin = origin;
	memcpy((*section)->name, name, strlen(name) + 1);
	return 0;
}

static void section_clear(struct section *section)
{
	for (size_t i = 0; i < ARRAY_SIZE(section->settings); i++)
		free(section->settings[i].value);
	memset(section, 0, sizeof(*section));
}

void settings_remove_panels(struct settings *settings)
{
	while (settings->panel_count)
		section_clear(&settings->panels[--settings->panel_count]);
}

void settings_clear(struct settings *settings)
{
	settings_remove_panels(settings);
	section_clear(&settings->daemon);
}

int settings_find_key(const char *name, const struct key **key, struct error *error)
{
	*key = key_find(name);
	if (*key)
		return 0;

	const char *meant = key_suggest(name);

	if (!meant)
		return error_set(error, EINVAL, "unknown key '%.60s'; 'man oledd.conf' lists them",
				 name);
	return error_set(error, EINVAL, "unknown key '%.60s'; did you mean '%s'?", name, meant);
}

int section_append(struct section *section, const struct key *key, const char *more,
		   struct error *error)
{
	struct setting *setting = &section->settings[key - config_keys];
	size_t used = setting->value ? strlen(setting->value) + 1 : 0;
	size_t length = used + strlen(more);

	if (length > SETTINGS_MAX_VALUE)
		return error_set(error, EINVAL, "%s: the value is over the limit of %d bytes",
				 key->name, SETTINGS_MAX_VALUE);

	char *value = realloc(setting->value, length + 1);

	if (!value)
		return error_no_memory(error);
	if (used)
		value[used - 1] = ' ';
	memcpy(value + used, more, length + 1 - used);
	setting->value = value;
	return 0;
}

int section_set(struct section *section, const struct key *key, const char *value,
		struct origin origin, struct error *error)
{
	struct setting *setting = &section->settings[key - config_keys];

	free(setting->value);
	*setting = (struct setting){ .origin = origin };
	return section_append(section, key, value, error);
}

static const struct setting *section_find(const struct section *section, const char *key_name)
{
	const struct key *key = key_name ? key_find(key_name) : NULL;
	const struct setting *setting = key ? &section->settings[key - config_keys] : NULL;

	return setting && setting->value ? setting : NULL;
}

bool section_has(const struct section *section, const char *key_name)
{
	return section_find(section, key_name) != NULL;
}

bool section_is_from_board(const struct section *section, const char *key_name)
{
	const struct setting *setting = section_find(section, key_name);

	return setting && setting->is_from_board;
}

int section_fill_from_board(struct section *section, struct error *error)
{
	const struct setting *named = section_find(section, "board");
	const struct ready_board *board;
	char name[SETTINGS_MAX_VALUE + 1];

	if (!named)
		return 0;
	snprintf(name, sizeof(name), "%s", named->value);
	if (ready_board_find(text_unquote(name), &board, error) < 0)
		return section_blame(section, "board", error);
	section->board = board;

	for (const struct board_setting *row = board->settings; row->key; row++) {
		const struct key *key = key_find(row->key);

		if (section_has(section, row->key))
			continue;
		if (section_set(section, key, row->value, named->origin, error) < 0)
			return section_blame(section, "board", error);
		section->settings[key - config_keys].is_from_board = true;
	}
	return 0;
}

int origin_blame(struct origin origin, struct error *error)
{
	/* A long path must leave room for the sentence. */
	size_t skipped = MAX(strlen(origin.name), SHOWN_PATH_LENGTH) - SHOWN_PATH_LENGTH;

	if (!origin.line)
		return error_set(error, -error->code, "%s: %s", origin.name, error->text);
	return error_set(error, -error->code, "%s%s:%d: %s", skipped ? "..." : "",
			 origin.name + skipped, origin.line, error->text);
}

int section_blame(const struct section *section, const char *key_name, struct error *error)
{
	const struct setting *setting = section_find(section, key_name);

	if (setting && setting->is_from_board)
		error_format(error, -error->code, "the board's %s: %s", key_name, error->text);
	else if (setting)
		error_format(error, -error->code, "%s: %s", key_name, error->text);
	else
		error_format(error, -error->code, "panel '%s': %s", section->name, error->text);
	return origin_blame(setting ? setting->origin : section->origin, error);
}

void section_warn(const struct section *section, const char *key_name, const char *format, ...)
{
	struct error warning = { .code = -EINVAL };
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(warning.text, sizeof(warning.text), format, arguments);
	va_end(arguments);
	section_blame(section, key_name, &warning);
	log_warning("%s", warning.text);
	warning_count++;
}

int section_count_warnings(void)
{
	return warning_count;
}

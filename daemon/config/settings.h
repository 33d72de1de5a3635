/* What the file and the command line say, as text, and where they say it. */
#pragma once

#include "daemon/config/keys.h"
#include "models/boards.h"

enum {
	SETTINGS_MAX_NAME = 32, /* of a panel */
	SETTINGS_MAX_VALUE = 4096,
};

/* A line of the file, or with line 0 an option such as --set. */
struct origin {
	const char *name;
	int line;
};

struct setting {
	char *value; /* NULL if not given */
	struct origin origin;
	bool is_from_board; /* filled in by 'board', whose line is the origin */
};

struct section {
	char name[SETTINGS_MAX_NAME + 1]; /* of a panel */
	struct origin origin;
	const struct ready_board *board;	/* once filled in from one, and otherwise NULL */
	struct setting settings[KEY_MAX_COUNT]; /* in the order of config_keys */
};

/* Zero it to start. */
struct settings {
	struct section daemon;
	int panel_count;
	struct section panels[CONFIG_MAX_PANELS];
};

/* In any letter case. NULL if there is none. */
struct section *settings_find_panel(struct settings *settings, const char *name);
int settings_add_panel(struct settings *settings, const char *name, struct origin origin,
		       struct section **section, struct error *error);
void settings_remove_panels(struct settings *settings);
void settings_clear(struct settings *settings);

/* Like key_find(), with an error that suggests a key. */
int settings_find_key(const char *name, const struct key **key, struct error *error);

/* Replaces an earlier value. */
int section_set(struct section *section, const struct key *key, const char *value,
		struct origin origin, struct error *error);
/* Adds a blank and @more to a value that is set. */
int section_append(struct section *section, const struct key *key, const char *more,
		   struct error *error);
/* Sets each key of the section's board, if it names one, that the section leaves out. */
int section_fill_from_board(struct section *section, struct error *error);
bool section_is_from_board(const struct section *section, const char *key_name);
bool section_has(const struct section *section, const char *key_name);

/* Prefixes the sentence in @error with FILE:LINE or the option, and returns its code. */
int origin_blame(struct origin origin, struct error *error);
/* The same for the line that sets @key_name, which may be NULL, or else for the heading. */
int section_blame(const struct section *section, const char *key_name, struct error *error);
/* Logs a warning with the same prefix. */
void section_warn(const struct section *section, const char *key_name, const char *format, ...)
	PRINTF_LIKE(3, 4);
/* How many of those this process has logged. */
int section_count_warnings(void);

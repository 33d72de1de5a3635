/*
 * The places of one line, such as {temperature|.1}. They are taken out before the line is split,
 * and leave marks in its words. Values go in only after the words have been parsed.
 */
#pragma once

#include "oledctl/show/format.h"
#include "oledctl/show/values.h"
#include "protocol/limits.h"

#define PLACES_MARK '\x7f'
#define PLACES_DASH "–"
#define PLACES_PANEL_WIDTH "panel.width"
#define PLACES_PANEL_HEIGHT "panel.height"

enum {
	PLACES_LIMIT = 100, /* on a line */
	PLACES_TEXT_SIZE = LIMIT_TEXT + 1,
};

/* Where names are looked up. */
struct scope {
	struct values *values;
	struct values *panel; /* for the panel's size, which no source may change */
};

struct place {
	const struct value *value;
	struct format format;
	bool is_of_panel;
	char *parts; /* the name and each format, with a NUL after each */
};

/* Starts zeroed. */
struct places {
	struct place *list;
	int count;
};

/* As split_line(). */
int places_split(struct places *places, const struct scope *scope, const char *line, char ***words,
		 struct error *error);
void places_release(struct places *places);

/* For a @word that is read as an amount: fails if a format would make 2k of 2000, and so 2. */
int places_check_amount(const struct places *places, const char *word, struct error *error);

/* Writes {NAME} for each mark that @error quotes. */
void places_name_in_error(const struct places *places, struct error *error);

/* The first place in *@word, which moves past it; or NULL. */
const struct place *places_next(const struct places *places, const char **word);
bool places_are_in(const char *word);
/* The place that is all of @word, or NULL. */
const struct place *places_find_lone(const struct places *places, const char *word);

/* Rises when a value of the line changes. */
uint64_t places_get_serial(const struct places *places);

/*
 * Writes @word with its values, cut to fit. Returns false if a dash stands for one that is missing,
 * or that its format cannot use; only the latter sets @error.
 */
bool places_fill(const struct places *places, const char *word, char out[PLACES_TEXT_SIZE],
		 struct error *error);

/* Refuses a @path, filled in from @word, that leaves the folder which is written in @word. */
int places_check_path(const struct places *places, const char *word, const char *path,
		      struct error *error);

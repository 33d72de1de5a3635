#include "oledctl/show/tiles.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/utf8.h"
#include "fonts/metrics.h"
#include "oledctl/show/feed.h"

enum {
	TILE_WIDTH = 80, /* a tile gets from three quarters of this */
	LEAST_TILE_HEIGHT = 22,
	MOST_COLUMNS = 4,
	MOST_ROWS = 4,
	TURN_MS = 5000,
	SLOT_NAME_SIZE = 24,
	GRID_TEXT_SIZE = 2048,
};

struct tiles {
	const struct values *values;
	struct scope scope;
	struct feed feed;
	int columns, rows; /* -1 before the first screen, and 0 without names */
	int first;	   /* the name in the first slot */
	int64_t due_ms;
};

/* The names, and how much of their start they have in common, up to a slash or a dot. */
struct census {
	int count;
	size_t common;
};

struct tiles *tiles_new(const struct values *values)
{
	struct tiles *tiles = calloc(1, sizeof(*tiles));
	struct values *slots = values_new();

	if (!tiles || !slots) {
		free(tiles);
		values_free(slots);
		return NULL;
	}
	tiles->values = values;
	tiles->scope = (struct scope){ slots, slots };
	tiles->feed.values = slots;
	tiles->columns = -1;
	tiles->due_ms = INT64_MAX;
	return tiles;
}

void tiles_free(struct tiles *tiles)
{
	if (!tiles)
		return;
	feed_clear(&tiles->feed);
	values_free(tiles->scope.values);
	free(tiles);
}

/* A whole document gets no tile beside those of its members. */
static const struct value *skip_documents(const struct value *value)
{
	while (value && value_has_members(value))
		value = value_get_next(value);
	return value;
}

static const struct value *get_next(const struct value *value)
{
	return skip_documents(value_get_next(value));
}

static struct census take_census(const struct value *first)
{
	struct census census = { .common = first ? strlen(first->name) : 0 };

	for (const struct value *value = first; value; value = get_next(value)) {
		size_t same = 0;

		while (same < census.common && value->name[same] == first->name[same])
			same++;
		census.common = value->name[same] || !same ? same : same - 1;
		census.count++;
	}
	while (census.common && !strchr("/.", first->name[census.common - 1]))
		census.common--;
	return census;
}

static int make_screen(struct tiles *tiles, struct screen_tree **screen, struct error *error)
{
	char text[GRID_TEXT_SIZE] = "text --fit --size 8 --align center --valign middle "
				    "Waiting for values\n";
	char *end = tiles->columns ? text : strchr(text, '\0');

	for (int slot = 0; slot < tiles->columns * tiles->rows; slot++)
		end += sprintf(end,
			       "%s if {used.%d}\n  value --label {label.%d} {text.%d}\n"
			       " else\n  clear\n",
			       slot % tiles->columns ? "" : "row\n", slot, slot, slot);
	return screen_tree_parse("tiles", text, (size_t)(end - text), &tiles->scope, screen, error);
}

static void set_slot(struct tiles *tiles, const char *kind, int slot, const char *text)
{
	char name[SLOT_NAME_SIZE];

	snprintf(name, sizeof(name), "%s.%d", kind, slot);
	feed_set(&tiles->feed, name, text);
}

/* Names differ most at their ends, so one that is too long is cut before its last part. */
static void write_label(char label[VALUES_NAME_LIMIT + 1], const char *name, int most)
{
	const char *last = name + MAX(strlen(name), 1) - 1;

	while (last > name && !strchr("/.", *last))
		last--;
	snprintf(label, VALUES_NAME_LIMIT + 1, "%s", name);
	if (last == name || utf8_count(name) <= most)
		return;

	const char *cut = name;

	for (int room = most - utf8_count(last); room > 0 && cut < last; room--)
		utf8_next(&cut, last);
	snprintf(label, VALUES_NAME_LIMIT + 1, "%.*s%s", (int)(cut - name), name,
		 cut == name ? last + 1 : last);
}

static void fill_slots(struct tiles *tiles, const struct value *value, size_t common, int width)
{
	for (int i = 0; value && i < tiles->first; i++)
		value = get_next(value);
	for (int slot = 0; slot < tiles->columns * tiles->rows; slot++) {
		set_slot(tiles, "used", slot, value ? "yes" : NULL);
		if (!value)
			continue;

		char label[VALUES_NAME_LIMIT + 1];

		write_label(label, value->name + common,
			    (width / tiles->columns - TINY_WIDTH) / TINY_WIDTH);
		set_slot(tiles, "label", slot, label);
		set_slot(tiles, "text", slot, value->text);
		value = get_next(value);
	}
}

static void take_turns(struct tiles *tiles, int count, int64_t now_ms)
{
	int slots = tiles->columns * tiles->rows;

	if (now_ms >= tiles->due_ms) {
		tiles->first += slots;
		tiles->due_ms = INT64_MAX;
	}
	if (tiles->first >= count || count <= slots)
		tiles->first = 0;
	if (count <= slots)
		tiles->due_ms = INT64_MAX;
	else if (tiles->due_ms == INT64_MAX)
		tiles->due_ms = now_ms + TURN_MS;
}

int tiles_update(struct tiles *tiles, struct box box, int64_t now_ms, struct screen_tree **screen,
		 struct error *error)
{
	const struct value *first = skip_documents(values_get_first(tiles->values));
	struct census census = take_census(first);
	int most_columns = clamp((box.width + TILE_WIDTH / 2) / TILE_WIDTH, 1, MOST_COLUMNS);
	int most_rows = clamp(box.height / LEAST_TILE_HEIGHT, 1, MOST_ROWS);
	int rows = MIN(divide_up(census.count, most_columns), most_rows);
	int columns = rows ? MIN(divide_up(census.count, rows), most_columns) : 0;

	*screen = NULL;
	if (columns != tiles->columns || rows != tiles->rows) {
		tiles->columns = columns;
		tiles->rows = rows;
		if (make_screen(tiles, screen, error) < 0)
			return error_code(error);
	}
	take_turns(tiles, census.count, now_ms);
	fill_slots(tiles, first, census.common, box.width);
	return 0;
}

int64_t tiles_get_deadline(const struct tiles *tiles)
{
	return tiles->due_ms;
}

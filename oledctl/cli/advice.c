#include "oledctl/cli/advice.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "common/box.h"
#include "oledctl/cli/print.h"

enum {
	NO_ROW = -1
};

static struct box get_box(const struct oled_list *layers, size_t row)
{
	return (struct box){ (int32_t)oled_list_get_number(layers, row, "x"),
			     (int32_t)oled_list_get_number(layers, row, "y"),
			     (int32_t)oled_list_get_number(layers, row, "width"),
			     (int32_t)oled_list_get_number(layers, row, "height") };
}

/* NO_ROW also for a private name that other connections have too, since any may be this one's. */
static int find_row(const struct oled_list *layers, const char *name)
{
	int found = NO_ROW;

	for (size_t row = 0; row < oled_list_get_count(layers); row++) {
		if (strcmp(oled_list_get_text(layers, row, "name"), name) != 0)
			continue;
		if (found != NO_ROW)
			return NO_ROW;
		found = (int)row;
	}
	return found;
}

/* Whether the layer hides what is below it on @page for good: one that expires does not. */
static bool is_lid(const struct oled_list *layers, size_t row, const char *page)
{
	const char *own_page = oled_list_get_text(layers, row, "page");

	return oled_list_get_number(layers, row, "opaque") &&
	       oled_list_get_number(layers, row, "visible") &&
	       oled_list_get_number(layers, row, "alpha") == 255 &&
	       !oled_list_get_number(layers, row, "expires_ms") &&
	       (!*own_page || strcmp(own_page, page) == 0);
}

/* If the layers above @row together hide all of @area on @page, the highest. Or NO_ROW. */
static int find_cover_on_page(const struct oled_list *layers, size_t row, struct box area,
			      const char *page)
{
	size_t size = (size_t)area.width * area.height;
	uint8_t *covered = size ? calloc(size, 1) : NULL;
	int highest = NO_ROW;

	if (!covered)
		return NO_ROW;
	for (size_t above = row + 1; above < oled_list_get_count(layers); above++) {
		struct box part = box_intersect(get_box(layers, above), area);

		if (box_is_empty(part) || !is_lid(layers, above, page))
			continue;
		highest = (int)above;
		part = box_moved(part, -area.x, -area.y);
		for (int y = part.y; y < part.y + part.height; y++)
			memset(covered + (size_t)y * area.width + part.x, 1, (size_t)part.width);
	}
	if (memchr(covered, 0, size))
		highest = NO_ROW;
	free(covered);
	return highest;
}

/* A layer without a page is on all of them, so it is covered only if each page covers it. */
static int find_cover(const struct oled_list *layers, size_t row, struct box area)
{
	const char *own_page = oled_list_get_text(layers, row, "page");
	int cover = find_cover_on_page(layers, row, area, own_page);

	if (cover != NO_ROW || *own_page)
		return cover;
	for (size_t other = 0; other < oled_list_get_count(layers); other++) {
		const char *page = oled_list_get_text(layers, other, "page");

		if (!*page || !oled_list_get_number(layers, other, "visible"))
			continue;
		cover = find_cover_on_page(layers, row, area, page);
		if (cover == NO_ROW)
			break;
	}
	return cover;
}

/* oledd 1.0 leaves this key out of its list. */
static bool is_on_other_page(const struct oled_list *layers, size_t row)
{
	return oled_list_get_type(layers, row, "showing") == OLED_TYPE_BOOLEAN &&
	       !oled_list_get_number(layers, row, "showing");
}

/* The part of @on_panel that a drawing in @drawn takes; all of it if that is not known. */
static struct box narrow_area(struct box on_panel, struct box layer, const struct oled_box *drawn)
{
	if (!drawn)
		return on_panel;

	struct box place = { layer.x + drawn->x, layer.y + drawn->y, drawn->width, drawn->height };

	return box_overlaps(on_panel, place) ? box_intersect(on_panel, place) : on_panel;
}

/* @drawn is the box that was drawn in, or NULL. */
static void judge_layer(const struct oled *oled, const struct oled_list *layers, size_t row,
			const struct oled_box *drawn)
{
	char name[PRINT_TEXT_SIZE], other[PRINT_TEXT_SIZE];
	struct box panel = { 0, 0, oled_get_width(oled), oled_get_height(oled) };
	struct box box = get_box(layers, row), on_panel = box_intersect(box, panel);

	print_get_text(layers, row, "name", name);
	if (!oled_list_get_number(layers, row, "visible")) {
		fprintf(stderr,
			"oledctl: drawn, but the layer \"%s\" is hidden; show it with 'oledctl "
			"layer NAME --show'\n",
			name);
		return;
	}
	if (oled_list_get_number(layers, row, "alpha") == 0) {
		fprintf(stderr,
			"oledctl: drawn, but the layer \"%s\" is fully transparent; raise its "
			"alpha "
			"with 'oledctl layer NAME --alpha 255'\n",
			name);
		return;
	}
	if (box_is_empty(on_panel)) {
		fprintf(stderr,
			"oledctl: drawn, but the layer \"%s\" lies off the panel of %dx%d; move it "
			"with 'oledctl layer NAME --at X,Y'\n",
			name, panel.width, panel.height);
		return;
	}

	int cover = find_cover(layers, row, narrow_area(on_panel, box, drawn));

	if (cover != NO_ROW) {
		fprintf(stderr,
			"oledctl: drawn, but covered: it is under the layer \"%s\"; see 'oledctl "
			"layers', or draw on top with --layer NAME\n",
			print_get_text(layers, (size_t)cover, "name", other));
		return;
	}
	/* A script that fills a page expects it to wait for its turn. */
	if (isatty(STDERR_FILENO) && is_on_other_page(layers, row))
		fprintf(stderr,
			"oledctl: drawn, but on the page \"%s\", which is not showing now\n",
			print_get_text(layers, row, "page", other));
}

static void judge_new_layers(struct call *call, const struct oled_box *drawn)
{
	struct cli_client *client = call->client;
	struct oled_list *layers = NULL;

	for (int i = 0; i < client->used_count; i++) {
		struct used_layer *used = &client->used[i];

		if (used->needs_no_advice)
			continue;
		if (!layers && oled_list_fetch(call->oled, OLED_LIST_LAYERS, &layers) < 0)
			return;
		used->needs_no_advice = true;

		int row = find_row(layers, used->name);

		if (row != NO_ROW)
			judge_layer(call->oled, layers, (size_t)row, drawn);
	}
	oled_list_free(layers);
}

void advice_print_for_layers(struct call *call)
{
	judge_new_layers(call, NULL);
}

bool advice_print_for_state(int state)
{
	if (state == OLED_STATE_OFFLINE)
		fputs("oledctl: drawn, but the panel is offline; 'oledctl status' says why\n",
		      stderr);
	else if (state == OLED_STATE_ASLEEP)
		fputs("oledctl: drawn, but the panel is asleep; see 'oledctl wake'\n", stderr);
	return state == OLED_STATE_OFFLINE || state == OLED_STATE_ASLEEP;
}

void advice_print(struct call *call)
{
	if (isatty(STDERR_FILENO)) {
		int state = (int)oled_get_state(call->oled);

		/* New content ends a sleep that panel care began. */
		if (state == OLED_STATE_ASLEEP)
			state = oled_sync(call->oled);
		advice_print_for_state(state);
	}
	judge_new_layers(call, call_get_box(call));
}

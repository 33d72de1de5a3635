#include "libclient/connection/known-layers.h"

#include <stdio.h>
#include <string.h>

#include "libclient/handle.h"

static struct known_layer *find(struct known_layers *layers, const char *name)
{
	for (int i = 0; i < layers->count; i++)
		if (strcmp(layers->entries[i].name, name) == 0)
			return &layers->entries[i];
	return NULL;
}

static struct known_layer *find_room(struct known_layers *layers)
{
	struct known_layer *oldest = &layers->entries[0];

	if (layers->count < (int)ARRAY_SIZE(layers->entries))
		return &layers->entries[layers->count++];
	for (int i = 1; i < layers->count; i++)
		if (layers->entries[i].used_frame < oldest->used_frame)
			oldest = &layers->entries[i];
	return oldest;
}

static struct known_layer *find_or_add(struct known_layers *layers, const char *name)
{
	struct known_layer *layer = find(layers, name);

	if (layer)
		return layer;
	layer = find_room(layers);
	*layer = (struct known_layer){ 0 };
	snprintf(layer->name, sizeof(layer->name), "%s", name);
	return layer;
}

/* A child of fork() has lost its layers without the program's knowing. */
static bool is_restored(const struct oled *oled, const struct known_layer *layer)
{
	bool is_wanted = oled->restores_layers || (layer->is_lost && oled->link.follows_fork);

	return is_wanted && layer->has_setup && oled->version >= 2;
}

static struct box get_setup_box(const struct oled *oled, const struct layer_setup *setup)
{
	return setup->fills_panel ? get_panel_box(oled) : setup->box;
}

bool known_layers_get_box(struct oled *oled, struct box *box)
{
	const struct known_layer *layer = find_or_add(&oled->layers, oled->layer);
	bool is_drafted = layer->drafted_frame == oled->frame.number;

	if (is_drafted)
		*box = layer->drafted_box;
	else if (layer->has_box)
		*box = layer->box;
	else if (is_restored(oled, layer))
		*box = get_setup_box(oled, &layer->setup);
	else
		*box = get_panel_box(oled);
	return is_drafted || layer->has_box;
}

void known_layers_note_box(struct oled *oled, struct box box)
{
	struct known_layer *layer = find_or_add(&oled->layers, oled->layer);

	/* The answer counts uncommitted steps, which may yet be dropped. */
	if (layer->drafted_frame == oled->frame.number)
		return;
	layer->has_box = true;
	layer->box = box;
}

void known_layers_draft_box(struct oled *oled, struct box box)
{
	struct known_layer *layer = find_or_add(&oled->layers, oled->layer);

	layer->drafted_box = box;
	layer->drafted_frame = oled->frame.number;
}

static bool depends_on_layer(unsigned int type)
{
	if (message_is_frame_step(type))
		return type != REQUEST_SELECT && type != REQUEST_SET_DEFAULTS &&
		       type != REQUEST_SET_ORDER;
	return type == REQUEST_GET_BOX || type == REQUEST_MEASURE;
}

static int queue_setup(struct oled *oled, const struct known_layer *layer)
{
	const struct layer_setup *setup = &layer->setup;
	struct message defaults = {
		.type = REQUEST_SET_DEFAULTS,
		.box = get_setup_box(oled, setup),
		.z = setup->z,
		.opacity = setup->alpha,
		.opaque = setup->opaque,
		.visible = setup->visible,
		.milliseconds = setup->expiry_ms,
		.name = bytes_from_text(setup->page),
	};
	int result = exchange_queue(oled, &defaults);

	/* A layer that has expired or was removed comes back on top, as any new one does. */
	if (result < 0 || !layer->is_lost)
		return result;
	return exchange_queue(oled, &(struct message){ .type = REQUEST_SET_ORDER,
						       .order = { setup->order, ORDER_SIZE } });
}

int known_layers_precede(struct oled *oled, unsigned int type)
{
	struct known_layer *layer =
		depends_on_layer(type) ? find(&oled->layers, oled->layer) : NULL;

	if (!layer || layer->used_frame == oled->frame.number)
		return 0;
	layer->used_frame = oled->frame.number;
	return is_restored(oled, layer) ? queue_setup(oled, layer) : 0;
}

void known_layers_note_commit(struct oled *oled)
{
	for (int i = 0; i < oled->layers.count; i++) {
		struct known_layer *layer = &oled->layers.entries[i];

		if (layer->used_frame == oled->frame.number)
			layer->is_lost = false;
		if (layer->drafted_frame != oled->frame.number)
			continue;
		layer->has_box = true;
		layer->box = layer->drafted_box;
		layer->box_serial = oled->link.last_serial;
	}
}

void known_layers_forget_boxes(struct known_layers *layers)
{
	for (int i = 0; i < layers->count; i++) {
		layers->entries[i].has_box = false;
		layers->entries[i].box_serial = 0;
	}
}

void known_layers_note_connection(struct oled *oled)
{
	known_layers_forget_boxes(&oled->layers);
	for (int i = 0; i < oled->layers.count; i++)
		oled->layers.entries[i].is_lost = true;
}

static void store_setup(const struct oled *oled, struct layer_setup *setup,
			const struct message *event)
{
	/* A daemon that has restarted knows only how much of the time is left. */
	if (event->milliseconds == 0 && event->milliseconds_left > 0)
		setup->expiry_ms = MAX(setup->expiry_ms, event->milliseconds_left);
	else
		setup->expiry_ms = event->milliseconds;
	setup->fills_panel = box_equal(event->box, get_panel_box(oled));
	setup->box = event->box;
	setup->z = event->z;
	setup->alpha = event->opacity;
	setup->opaque = event->opaque;
	setup->visible = event->visible;
	bytes_to_text(event->name, setup->page);
	memcpy(setup->order, event->order.data, ORDER_SIZE);
}

void known_layers_take_event(struct oled *oled, const struct message *event)
{
	char name[LIMIT_NAME + 1];

	bytes_to_text(event->layer, name);

	struct known_layer *layer = find_or_add(&oled->layers, name);
	uint64_t causing_serial = link_get_answered(&oled->link) + 1;

	layer->used_frame = MAX(layer->used_frame, oled->frame.number - 1);
	layer->is_lost = false;
	layer->has_setup = event->type == EVENT_SETUP;
	if (layer->has_setup)
		store_setup(oled, &layer->setup, event);
	if (layer->box_serial <= causing_serial) {
		layer->has_box = true;
		layer->box = layer->has_setup ? event->box : get_panel_box(oled);
	}
}

void known_layers_take_boxes(struct oled *oled, const struct oled_list *rows)
{
	struct known_layers *layers = &oled->layers;

	for (size_t row = 0; row < oled_list_get_count(rows); row++) {
		const char *name = oled_list_get_text(rows, row, "name");
		bool has_room = layers->count < (int)ARRAY_SIZE(layers->entries);

		/* The private layers that a new connection sees are those of others. */
		if (name[0] == '.' || strcmp(name, PROTOCOL_MAIN_LAYER) == 0)
			continue;

		struct known_layer *layer =
			has_room ? find_or_add(layers, name) : find(layers, name);

		if (!layer)
			continue;
		layer->has_box = true;
		layer->box = (struct box){ (int32_t)oled_list_get_number(rows, row, "x"),
					   (int32_t)oled_list_get_number(rows, row, "y"),
					   (int32_t)oled_list_get_number(rows, row, "width"),
					   (int32_t)oled_list_get_number(rows, row, "height") };
	}
}

void known_layers_remake_private(struct oled *oled)
{
	char current[LIMIT_NAME + 1];

	memcpy(current, oled->layer, sizeof(current));
	for (int i = 0; i < oled->layers.count; i++) {
		const struct known_layer *layer = &oled->layers.entries[i];

		/* One that expires waits until it is drawn on. Any setting makes a layer. */
		if (is_restored(oled, layer) && layer->name[0] == '.' && !layer->setup.expiry_ms) {
			oled_select_layer(oled, layer->name);
			oled_layer_set_z(oled, layer->setup.z);
		}
	}
	oled_select_layer(oled, current);
}

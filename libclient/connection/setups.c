#include "libclient/connection/setups.h"

#include <assert.h>
#include <string.h>

#include "libclient/handle.h"

static_assert(LIMIT_USER_LAYERS <= 64, "each entry has a bit of a uint64_t");

static uint64_t get_bit(int index)
{
	return UINT64_C(1) << index;
}

void oled_set_layer_restoring(struct oled *oled, int restoring)
{
	oled->restores_layers = restoring != 0;
}

static bool is_restoring(const struct oled *oled)
{
	return oled->restores_layers && !oled->daemon_lacks_setups;
}

/* In a full table, an entry that this frame has not used. -1 if there is none. */
static int find_room(struct oled *oled)
{
	struct setup_table *table = &oled->setups;

	if (table->count < (int)ARRAY_SIZE(table->entries))
		return table->count++;
	for (int i = table->count - 1; i >= 0; i--)
		if (!(oled->frame.used_setups & get_bit(i)))
			return i;
	return -1;
}

/* The index of the current layer's entry, which may be new; or -1 if it is not to have one. */
static int find_current(struct oled *oled)
{
	struct setup_table *table = &oled->setups;

	if (strcmp(oled->layer, PROTOCOL_MAIN_LAYER) == 0)
		return -1;
	for (int i = 0; i < table->count; i++)
		if (strcmp(table->entries[i].layer, oled->layer) == 0)
			return i;

	int index = find_room(oled);

	if (index >= 0) {
		table->entries[index] = (struct layer_setup){ 0 };
		memcpy(table->entries[index].layer, oled->layer, sizeof(oled->layer));
	}
	return index;
}

static bool depends_on_layer(unsigned int type)
{
	if (message_is_frame_step(type))
		return type != REQUEST_SELECT && type != REQUEST_SET_DEFAULTS;
	return type == REQUEST_GET_BOX || type == REQUEST_MEASURE;
}

/* A failure fails the frame, and so is reported with it. */
static void queue_defaults(struct oled *oled, const struct layer_setup *setup)
{
	struct message step = {
		.type = REQUEST_SET_DEFAULTS,
		.box = setup->fills_panel ? get_panel_box(oled) : setup->box,
		.z = setup->z,
		.opacity = setup->alpha,
		.opaque = setup->opaque,
		.visible = setup->visible,
		.milliseconds = setup->expiry_ms,
		.name = bytes_from_text(setup->page),
	};

	exchange_queue(oled, &step);
}

void setups_precede(struct oled *oled, unsigned int type)
{
	int index = is_restoring(oled) && depends_on_layer(type) ? find_current(oled) : -1;

	if (index < 0)
		return;

	const struct layer_setup *setup = &oled->setups.entries[index];
	bool is_first_use = !(oled->frame.used_setups & get_bit(index));

	oled->frame.used_setups |= get_bit(index);
	if (type == REQUEST_REMOVE)
		oled->frame.removed_setups |= get_bit(index);
	if (is_first_use && setup->is_known)
		queue_defaults(oled, setup);
}

uint64_t setups_ask(struct oled *oled)
{
	if (!is_restoring(oled))
		return 0;

	int current = find_current(oled);
	uint64_t asked = 0;

	for (int i = 0; i < oled->setups.count; i++) {
		if (i != current && !(oled->frame.used_setups & get_bit(i)))
			continue;

		struct message request = { .type = REQUEST_GET_SETUP,
					   .name = bytes_from_text(oled->setups.entries[i].layer) };

		if (exchange_add_request(oled, &request) == 0)
			asked |= get_bit(i);
	}
	return asked;
}

static void store_setup(const struct oled *oled, struct layer_setup *setup,
			const struct message *reply)
{
	/* A daemon that has restarted knows only how much of the time is left. */
	if (reply->milliseconds == 0 && reply->milliseconds_left > 0)
		setup->expiry_ms = MAX(setup->expiry_ms, reply->milliseconds_left);
	else
		setup->expiry_ms = reply->milliseconds;
	setup->is_known = true;
	setup->fills_panel = box_equal(reply->box, get_panel_box(oled));
	setup->box = reply->box;
	setup->z = reply->z;
	setup->alpha = reply->opacity;
	setup->opaque = reply->opaque;
	setup->visible = reply->visible;
	bytes_to_text(reply->name, setup->page);
}

void setups_receive(struct oled *oled, uint64_t asked, bool was_committed)
{
	if (!asked)
		return;

	struct error commit_error = oled->error;
	int later = __builtin_popcountll(asked);

	for (int i = 0; i < oled->setups.count; i++) {
		struct layer_setup *setup = &oled->setups.entries[i];
		struct message reply;

		if (!(asked & get_bit(i)))
			continue;
		later--;

		int result = exchange_receive(oled, later, REPLY_SETUP, &reply);

		if (result == 0)
			store_setup(oled, setup, &reply);
		else if (result == -ENOSYS)
			oled->daemon_lacks_setups = true;
		else if (was_committed && oled->frame.removed_setups & get_bit(i))
			setup->is_known = false;
	}
	oled->error = commit_error;
}

/* The daemon that came back may be an older one. */
static int check_daemon(struct oled *oled)
{
	struct message reply;
	struct message request = { .type = REQUEST_GET_SETUP,
				   .name = bytes_from_text(PROTOCOL_MAIN_LAYER) };
	int result = exchange_call(oled, &request, REPLY_SETUP, &reply);

	oled->daemon_lacks_setups = result == -ENOSYS;
	return oled->daemon_lacks_setups ? 0 : result;
}

int setups_remake_private(struct oled *oled)
{
	char current[LIMIT_NAME + 1];

	if (!oled->restores_layers || !oled->setups.count)
		return 0;
	if (check_daemon(oled) < 0)
		return error_code(&oled->error);
	memcpy(current, oled->layer, sizeof(current));
	for (int i = 0; i < oled->setups.count && is_restoring(oled); i++) {
		const struct layer_setup *setup = &oled->setups.entries[i];

		/* One that expires waits until it is drawn on. Any setting makes a layer. */
		if (setup->is_known && setup->layer[0] == '.' && !setup->expiry_ms) {
			oled_select_layer(oled, setup->layer);
			oled_layer_set_z(oled, setup->z);
		}
	}
	return oled_select_layer(oled, current);
}

#include "daemon/server/events.h"

static void add_event(struct client *client, const struct message *event)
{
	struct error ignored;

	message_encode(event, &client->out, &ignored);
}

/* For an event that needs no subscription, which a client of an earlier version does not expect. */
static void add_if_known(struct client *client, const struct message *event)
{
	if (client->version >= message_get_since(event))
		add_event(client, event);
}

static void add_with_order(struct client *client, struct message event, uint64_t order)
{
	uint8_t bytes[ORDER_SIZE];

	store_u32(bytes, (uint32_t)order);
	store_u32(bytes + 4, (uint32_t)(order >> 32));
	event.order = (struct bytes){ bytes, sizeof(bytes) };
	add_if_known(client, &event);
}

uint64_t read_order(const struct message *request)
{
	return reader_take_u64(&(struct reader){ .rest = request->order });
}

struct message describe_setup(enum message_type type, const struct layer *layer)
{
	return (struct message){
		.type = type,
		.layer = bytes_from_text(layer->name),
		.box = layer->settings.box,
		.z = layer->settings.z,
		.opacity = layer->settings.alpha,
		.opaque = layer->settings.opaque,
		.visible = layer->settings.visible,
		.milliseconds = layer->lifetime_ms,
		.name = bytes_from_text(layer->settings.page),
		.milliseconds_left = layer_get_milliseconds_left(layer),
	};
}

void events_add_layer(struct client *client, const char *name, const struct layer *layer)
{
	if (layer)
		add_with_order(client, describe_setup(EVENT_SETUP, layer), layer->order);
	else
		add_if_known(client, &(struct message){ .type = EVENT_GONE,
							.layer = bytes_from_text(name) });
}

void events_add_key_order(struct client *client)
{
	add_with_order(client, (struct message){ .type = EVENT_KEY_ORDER }, client->listener.order);
}

static void add_shown(struct client *client)
{
	if (!client->awaits_shown || !display_is_done(client->display, client->presented_ticket))
		return;
	client->awaits_shown = false;
	add_if_known(client, &(struct message){ .type = EVENT_SHOWN,
						.state = (int32_t)client_read_state(client) });
}

static struct message describe_press(const struct client *client, struct key_press press)
{
	if (client->subscribed & SUBSCRIBE_KEY_REPEAT)
		return (struct message){ .type = EVENT_PRESS,
					 .key = press.key,
					 .held = press.kind };
	return (struct message){ .type = EVENT_KEY,
				 .key = press.key,
				 .held = press.kind == PRESS_HOLD };
}

static void add_keys(struct client *client)
{
	struct key_press press;

	if (!client->listener.presses.data)
		return;
	while (buffer_take(&client->listener.presses, &press, sizeof(press))) {
		struct message event = describe_press(client, press);

		if (press.kind != PRESS_REPEAT || client->listener.wants_repeats)
			add_event(client, &event);
	}
	buffer_release(&client->listener.presses);
}

static void add_changes(struct client *client)
{
	enum panel_state state = display_get_state(client->display);
	uint64_t changes = display_count_changes(client->display);
	bool has_new_state = state != client->seen_state || client->owes_state;
	bool has_new_frame = has_new_state || changes != client->seen_changes;

	if (client->subscribed & SUBSCRIBE_STATE && has_new_state)
		add_event(client,
			  &(struct message){ .type = EVENT_STATE, .state = (int32_t)state });
	if (client->subscribed & SUBSCRIBE_FRAME && has_new_frame)
		add_event(client, &(struct message){ .type = EVENT_FRAME });
	client->seen_state = state;
	client->owes_state = false;
	client->seen_changes = changes;
}

void events_add_due(struct client *client)
{
	add_shown(client);
	if (client->subscribed) {
		add_keys(client);
		add_changes(client);
	}
}

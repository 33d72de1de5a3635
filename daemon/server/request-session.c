/* Requests that concern only the connection. */
#include <stdio.h>
#include <string.h>

#include "daemon/server/events.h"
#include "daemon/server/requests.h"

static struct display *find_display(const struct service *service, const char *name,
				    struct error *error)
{
	char names[ERROR_TEXT_SIZE / 2] = "";

	for (int i = 0; i < service->display_count; i++) {
		const char *other = display_get_name(service->displays[i]);
		size_t used = strlen(names);

		if (!name[0] || strcasecmp(name, other) == 0)
			return service->displays[i];
		snprintf(names + used, sizeof(names) - used, "%s%s", i ? ", " : "", other);
	}
	error_format(error, ENODEV, "there is no panel \"%s\"; oledd has: %s", name, names);
	return NULL;
}

static void report_layer(void *client, const char *name, const struct layer *layer)
{
	events_add_layer(client, name, layer);
}

int request_hello(struct client *client, const struct message *request, struct message *reply,
		  struct error *error)
{
	char name[LIMIT_NAME + 1];

	if (client->display)
		return error_set(error, EISCONN,
				 "hello comes only once; connect again for another panel");
	if (request->magic != PROTOCOL_MAGIC)
		return error_set(error, EPROTO, "a hello must start with the bytes \"OLED\"");
	bytes_to_text(request->name, name);

	/* During a reload the new file says which panel is the first, and any may yet start. */
	const struct config *awaited = client->service->awaited;
	const char *wanted = awaited && !name[0] ? awaited->panels[0].panel.name : name;
	struct display *display = find_display(client->service, wanted, error);

	if (!display)
		return awaited ? REQUEST_WAITS : error_code(error);

	struct scene *scene = display_get_scene(display);

	client->draft = draft_new(scene, client->account);
	if (!client->draft)
		return error_no_memory(error);
	draft_set_reporter(client->draft, report_layer, client);
	client->display = display;
	client->version = MIN(request->version, PROTOCOL_VERSION);
	client->listener.draft = client->draft;
	client->listener.uid = client->account->uid;
	*reply = (struct message){
		.type = REPLY_WELCOME,
		.version = client->version,
		.box = scene_box(scene),
		.levels = scene->levels,
		.state = (int32_t)display_get_state(display),
		.name = bytes_from_text(display_get_name(display)),
	};
	client->seen_state = display_get_state(display);
	return 0;
}

int request_subscribe(struct client *client, const struct message *request,
		      UNUSED struct message *reply, struct error *error)
{
	if (request->events & ~SUBSCRIBE_ALL)
		return error_set(error, ERANGE, "events is %d; it must be a sum of 1, 2, 4 and 128",
				 request->events);
	if (!client->subscribed)
		client->seen_changes = display_count_changes(client->display);
	client->subscribed = (unsigned int)request->events;
	client->listener.wants_repeats = client->subscribed & SUBSCRIBE_KEY_REPEAT;
	if (client->subscribed & SUBSCRIBE_KEY) {
		display_add_listener(client->display, &client->listener, ORDER_NONE);
		events_add_key_order(client);
	} else {
		display_remove_listener(client->display, &client->listener);
		buffer_release(&client->listener.presses);
	}
	return 0;
}

int request_set_key_order(struct client *client, const struct message *request,
			  UNUSED struct message *reply, struct error *error)
{
	if (!(client->subscribed & SUBSCRIBE_KEY))
		return error_set(error, EINVAL, "subscribe to keys before setting their order");
	display_add_listener(client->display, &client->listener, read_order(request));
	events_add_key_order(client);
	return 0;
}

/* Requests that choose a layer and change its settings. */
#include "daemon/server/events.h"
#include "daemon/server/requests.h"

int request_select(struct client *client, const struct message *request,
		   UNUSED struct message *reply, UNUSED struct error *error)
{
	char name[LIMIT_NAME + 1];

	bytes_to_text(request->name, name);
	draft_select(client->draft, name);
	return 0;
}

int request_get_box(struct client *client, UNUSED const struct message *request,
		    struct message *reply, UNUSED struct error *error)
{
	*reply = (struct message){ .type = REPLY_BOX, .box = draft_get_box(client->draft) };
	return 0;
}

int request_expect_box(struct client *client, const struct message *request,
		       UNUSED struct message *reply, struct error *error)
{
	if (box_equal(request->box, draft_get_box(client->draft)))
		return 0;
	events_add_layer(client, draft_get_selected(client->draft),
			 draft_find_selected(client->draft));
	return error_set(error, ESTALE,
			 "the layer has been moved or resized; draw the frame again");
}

int request_get_setup(struct client *client, const struct message *request, struct message *reply,
		      struct error *error)
{
	char name[LIMIT_NAME + 1];

	bytes_to_text(request->name, name);

	const struct layer *layer =
		scene_find(display_get_scene(client->display), name, client->draft);

	if (!layer)
		return error_set(error, ENOENT, "there is no layer \"%s\"", name);
	*reply = describe_setup(REPLY_SETUP, layer);
	return 0;
}

int request_set_defaults(struct client *client, const struct message *request,
			 UNUSED struct message *reply, struct error *error)
{
	struct layer_settings values = {
		.box = request->box,
		.z = request->z,
		.alpha = (uint8_t)request->opacity,
		.opaque = request->opaque,
		.visible = request->visible,
	};

	bytes_to_text(request->name, values.page);
	return draft_set_defaults(client->draft, &values, request->milliseconds, error);
}

int request_set_order(struct client *client, const struct message *request,
		      UNUSED struct message *reply, struct error *error)
{
	return draft_set_order(client->draft, read_order(request), error);
}

int request_set_box(struct client *client, const struct message *request,
		    UNUSED struct message *reply, struct error *error)
{
	struct layer_settings values = { .box = request->box };

	return draft_set(client->draft, DRAFT_BOX, &values, error);
}

int request_set_z(struct client *client, const struct message *request,
		  UNUSED struct message *reply, struct error *error)
{
	struct layer_settings values = { .z = request->z };

	return draft_set(client->draft, DRAFT_Z, &values, error);
}

int request_set_alpha(struct client *client, const struct message *request,
		      UNUSED struct message *reply, struct error *error)
{
	struct layer_settings values = { .alpha = (uint8_t)request->opacity };

	return draft_set(client->draft, DRAFT_ALPHA, &values, error);
}

int request_set_opaque(struct client *client, const struct message *request,
		       UNUSED struct message *reply, struct error *error)
{
	struct layer_settings values = { .opaque = request->on };

	return draft_set(client->draft, DRAFT_OPAQUE, &values, error);
}

int request_set_visible(struct client *client, const struct message *request,
			UNUSED struct message *reply, struct error *error)
{
	struct layer_settings values = { .visible = request->on };

	return draft_set(client->draft, DRAFT_VISIBLE, &values, error);
}

int request_set_kept(struct client *client, const struct message *request,
		     UNUSED struct message *reply, struct error *error)
{
	struct layer_settings values = { .kept = request->on };

	return draft_set(client->draft, DRAFT_KEPT, &values, error);
}

int request_set_page(struct client *client, const struct message *request,
		     UNUSED struct message *reply, struct error *error)
{
	struct layer_settings values = { 0 };

	bytes_to_text(request->name, values.page);
	return draft_set(client->draft, DRAFT_PAGE, &values, error);
}

int request_set_expiry(struct client *client, const struct message *request,
		       UNUSED struct message *reply, struct error *error)
{
	return draft_set_expiry(client->draft, request->milliseconds, error);
}

int request_set_transition(struct client *client, const struct message *request,
			   UNUSED struct message *reply, struct error *error)
{
	return draft_set_transition(client->draft, request->milliseconds, error);
}

int request_remove(struct client *client, UNUSED const struct message *request,
		   UNUSED struct message *reply, struct error *error)
{
	return draft_remove(client->draft, error);
}

int request_keep_awake(struct client *client, UNUSED const struct message *request,
		       UNUSED struct message *reply, struct error *error)
{
	struct layer_settings values = { .keeps_awake = true };

	return draft_set(client->draft, DRAFT_KEEPS_AWAKE, &values, error);
}

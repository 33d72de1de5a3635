/* Requests that end a frame. */
#include "daemon/base/clock.h"
#include "daemon/server/requests.h"

int reply_with_state(struct client *client, UNUSED const struct message *request,
		     struct message *reply, UNUSED struct error *error)
{
	*reply = (struct message){ .type = REPLY_STATE,
				   .state = (int32_t)client_read_state(client) };
	return 0;
}

int request_commit(struct client *client, const struct message *request, struct message *reply,
		   struct error *error)
{
	if (client->frame_error.code) {
		*error = client->frame_error;
		client->frame_error.code = 0;
		return error_code(error);
	}
	if (draft_commit(client->draft, clock_now(), error) < 0)
		return error_code(error);
	display_update(client->display);
	return reply_with_state(client, request, reply, error);
}

int request_present(struct client *client, const struct message *request, struct message *reply,
		    struct error *error)
{
	if (request_commit(client, request, reply, error) < 0)
		return error_code(error);
	client->awaits_shown = true;
	client->presented_ticket = display_get_ticket(client->display);
	return 0;
}

int request_discard(struct client *client, UNUSED const struct message *request,
		    UNUSED struct message *reply, UNUSED struct error *error)
{
	draft_discard(client->draft);
	client->frame_error.code = 0;
	return 0;
}

#include "daemon/server/client.h"

#include "daemon/server/requests.h"

enum {
	/* Larger messages count against their user while they arrive. */
	SMALL_MESSAGE = 72 << 10,
	MAX_ARRIVING = 16 << 20,
};

int client_init(struct client *client, struct service *service, uid_t uid, struct error *error)
{
	struct account *account = accounts_get(&service->accounts, uid);

	*client = (struct client){ .service = service };
	if (!account)
		return error_no_memory(error);
	if (account->connections == LIMIT_USER_CONNECTIONS)
		return error_set(error, EUSERS,
				 "the limit is %d connections a user; close some, or draw with "
				 "\"oledctl batch\"",
				 LIMIT_USER_CONNECTIONS);
	account->connections++;
	client->account = account;
	return 0;
}

/* Frees what the request at the front of the input holds, and refunds its size. */
static void end_request(struct client *client)
{
	if (client->progress.text)
		text_job_free(client->progress.text);
	client->progress = (struct request_progress){ 0 };
	buffer_release(&client->reply_data);
	client->account->arriving -= (int64_t)client->reserved;
	client->reserved = 0;
}

void client_release(struct client *client)
{
	if (client->account) {
		end_request(client);
		client->account->connections--;
	}
	display_remove_listener(client->display, &client->listener);
	buffer_release(&client->listener.presses);
	draft_free(client->draft);
	if (client->display)
		display_update(client->display);
	buffer_release(&client->in);
	buffer_release(&client->out);
}

void client_add_error(struct client *client, const struct error *error)
{
	struct message reply = { .type = REPLY_ERROR,
				 .code = -error_code(error),
				 .text = bytes_from_text(error->text) };
	struct error ignored;

	message_encode(&reply, &client->out, &ignored);
}

enum panel_state client_read_state(struct client *client)
{
	enum panel_state state = display_read_state(client->display);

	if (state != client->seen_state)
		client->owes_state = true;
	return state;
}

/* Replies with @error. A failed step fails its frame; a failed hello ends the connection. */
static enum client_status refuse(struct client *client, unsigned int type,
				 const struct error *error)
{
	client_add_error(client, error);
	if (!client->display || client->out.failed)
		return CLIENT_REJECTED;
	if (message_is_frame_step(type) && !client->frame_error.code) {
		client->frame_error = *error;
		draft_discard(client->draft);
	}
	return CLIENT_BUSY;
}

/* Decides on a message before its body has come, and charges a large one to its user, once. */
static int check_header(struct client *client, struct message_header header, struct error *error)
{
	if (!client->display && (header.type != REQUEST_HELLO || header.size > SMALL_MESSAGE))
		return error_set(error, EPROTO,
				 "the first message must be a hello; see oledd's protocol.md");
	if (message_check_size(header.size, error) < 0)
		return error_code(error);
	if (header.size <= SMALL_MESSAGE || client->reserved)
		return 0;
	if (client->account->arriving + header.size > MAX_ARRIVING)
		return error_set(error, EDQUOT,
				 "the limit is %d MiB of unfinished messages a user; send smaller "
				 "ones",
				 MAX_ARRIVING >> 20);
	client->reserved = header.size;
	client->account->arriving += header.size;
	return 0;
}

/* Takes a step of the request at the front of the input. After its last, the reply is queued. */
static enum client_status answer(struct client *client, unsigned int type, struct bytes body)
{
	struct message request, reply = { .type = REPLY_OK };
	struct error error;
	int result = message_decode(type, body, &request, &error);

	if (result == 0)
		result = request_handle(client, &request, &reply, &error);
	client->progress.started = true;
	if (result == REQUEST_WAITS)
		return CLIENT_WAITING;
	if (result == REQUEST_GOES_ON)
		return CLIENT_BUSY;

	if (result == 0 && client->reply_data.failed)
		result = error_no_memory(&error);
	if (result == 0)
		result = message_encode(&reply, &client->out, &error);
	end_request(client);
	buffer_consume(&client->in, MESSAGE_HEADER_SIZE + body.size);
	return result < 0 ? refuse(client, type, &error) : CLIENT_BUSY;
}

enum client_status client_step(struct client *client)
{
	size_t skipped = (size_t)MIN(client->skipping, buffer_size(&client->in));
	struct error error;

	buffer_consume(&client->in, skipped);
	client->skipping -= skipped;
	if (buffer_size(&client->in) < MESSAGE_HEADER_SIZE)
		return CLIENT_STARVED;

	struct bytes in = buffer_bytes(&client->in);
	struct message_header header = message_read_header(in.data);

	if (check_header(client, header, &error) < 0) {
		client->skipping = MESSAGE_HEADER_SIZE + (uint64_t)header.size;
		return refuse(client, header.type, &error);
	}
	if (in.size - MESSAGE_HEADER_SIZE < header.size)
		return CLIENT_STARVED;
	return answer(client, header.type,
		      (struct bytes){ in.data + MESSAGE_HEADER_SIZE, header.size });
}

size_t client_count_missing(const struct client *client)
{
	struct bytes in = buffer_bytes(&client->in);

	if (client->skipping || in.size < MESSAGE_HEADER_SIZE)
		return (size_t)MIN(client->skipping, SMALL_MESSAGE);
	return MESSAGE_HEADER_SIZE + message_read_header(in.data).size - in.size;
}

struct box client_resolve_box(struct client *client, const struct message *request)
{
	struct box box = request->box;

	if (box.width == WHOLE_LAYER)
		box.width = clamp(draft_get_box(client->draft).width - box.x, 1, LIMIT_SIDE);
	if (box.height == WHOLE_LAYER)
		box.height = clamp(draft_get_box(client->draft).height - box.y, 1, LIMIT_SIDE);
	return box;
}

struct box client_get_layer_bounds(struct client *client)
{
	struct box layer = draft_get_box(client->draft);

	return (struct box){ 0, 0, layer.width, layer.height };
}

int client_get_levels(const struct client *client)
{
	return display_get_scene(client->display)->levels;
}

#include "daemon/server/connection.h"

#include <poll.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <unistd.h>

#include "daemon/base/clock.h"
#include "daemon/server/events.h"

enum {
	LEAST_READ = 4 << 10,
	/* A client that leaves this much unread gets no more answers until it has caught up. */
	MAX_OUTPUT = 64 << 10,
	/* Larger buffers are given back once they are empty. */
	KEPT_CAPACITY = 128 << 10,
};

/* Whether the connection can do nothing until the panel, a font or the client is ready. */
static bool is_paused(const struct connection *connection)
{
	if (connection->status == CLIENT_WAITING)
		return true;
	if (!connection->output_blocked)
		return false;
	return connection->input_ended || buffer_size(&connection->client.out) > MAX_OUTPUT;
}

bool connection_has_work(const struct connection *connection)
{
	if (is_paused(connection))
		return false;
	return connection->status == CLIENT_BUSY || connection->may_have_input ||
	       connection->input_ended;
}

/* Gives back the memory of a large buffer that is nearly empty. */
static void trim(struct buffer *buffer)
{
	if (buffer->capacity <= KEPT_CAPACITY || buffer_size(buffer) > LEAST_READ)
		return;

	struct buffer small = { 0 };

	buffer_add(&small, buffer_bytes(buffer).data, buffer_size(buffer));
	if (!small.failed) {
		buffer_release(buffer);
		*buffer = small;
	}
}

/* Sends as much as the socket takes. Replies to a client that has gone are dropped. */
static void send_output(struct connection *connection)
{
	struct client *client = &connection->client;

	while (buffer_size(&client->out) && !connection->output_blocked && !client->is_gone) {
		struct bytes out = buffer_bytes(&client->out);
		ssize_t sent = send(connection->fd, out.data, out.size, MSG_NOSIGNAL);

		if (sent >= 0) {
			buffer_consume(&client->out, (size_t)sent);
		} else if (errno == EAGAIN) {
			connection->output_blocked = true;
			event_add(connection->writing, NULL);
		} else if (errno != EINTR) {
			client->is_gone = true;
		}
	}
	if (client->is_gone)
		buffer_consume(&client->out, buffer_size(&client->out));
	if (!buffer_size(&client->out))
		trim(&client->out);
}

static void on_writable(UNUSED evutil_socket_t fd, UNUSED short what, void *argument)
{
	struct connection *connection = argument;

	connection->output_blocked = false;
	send_output(connection);
}

static bool has_hung_up(int fd)
{
	struct pollfd state = { .fd = fd };

	return poll(&state, 1, 0) == 1 && state.revents & POLLHUP;
}

static void handle_hang_up(struct connection *connection)
{
	connection->client.is_gone = true;
	/* Nobody needs the panel's answer now. A text still needs its font. */
	if (connection->client.progress.awaits_panel)
		connection_wake(connection);
}

/* Only notes the input. connection_work() reads it when the connection has its turn. */
static void on_readable(evutil_socket_t fd, UNUSED short what, void *argument)
{
	struct connection *connection = argument;

	connection->may_have_input = true;
	if (connection->status == CLIENT_WAITING && has_hung_up(fd))
		handle_hang_up(connection);
	/* Input that has to wait would otherwise wake the loop without end. */
	if (is_paused(connection)) {
		event_del(connection->reading);
		connection->watches_input = false;
	}
}

/* Reads once from the socket. A failure, or a lack of memory, ends the input. */
static void receive(struct connection *connection)
{
	struct buffer *in = &connection->client.in;
	size_t size = client_count_missing(&connection->client) + LEAST_READ;
	uint8_t *room = buffer_reserve(in, size);

	if (!room) {
		connection->input_ended = true;
		return;
	}
	/* A buffer that earlier frames have grown takes the next one in a single call. */
	if (in->capacity <= KEPT_CAPACITY)
		size = in->capacity - in->end;

	ssize_t received = recv(connection->fd, room, size, 0);

	connection->may_have_input = received == (ssize_t)size;
	if (received > 0) {
		in->end += (size_t)received;
		connection->status = CLIENT_BUSY;
	} else if (received == 0 || (errno != EAGAIN && errno != EINTR)) {
		connection->input_ended = true;
	}
}

/* Reads if the client lacks input, and then answers a request or a part of one. */
static void take_step(struct connection *connection)
{
	struct client *client = &connection->client;

	if (connection->status == CLIENT_STARVED && !connection->input_ended)
		receive(connection);
	if (connection->status != CLIENT_BUSY)
		return;
	connection->status = client_step(client);

	bool needs_its_input = client->reserved || client->progress.started;

	if (!needs_its_input)
		trim(&client->in);
	if (buffer_size(&client->out) > MAX_OUTPUT)
		send_output(connection);
}

/* A paused connection is watched until its first input, which may be a hang-up. */
static void watch_input(struct connection *connection)
{
	if (connection->watches_input)
		return;
	if (is_paused(connection) && connection->may_have_input)
		return;
	connection->watches_input = event_add(connection->reading, NULL) == 0;
}

bool connection_work(struct connection *connection, int64_t deadline)
{
	bool resumes_request = connection->client.progress.started;

	do {
		take_step(connection);
		if (connection->status == CLIENT_REJECTED) {
			send_output(connection);
			return false;
		}
	} while (!connection->input_ended && connection_has_work(connection) &&
		 clock_now() < deadline);

	/* When a request begins to wait, earlier replies wait with it, which saves a send(). */
	bool begins_to_wait = connection->status == CLIENT_WAITING && !resumes_request;

	if (!begins_to_wait)
		send_output(connection);
	/* A client that has only finished sending is still owed its replies. */
	if (connection->input_ended)
		return connection->output_blocked;
	watch_input(connection);
	return true;
}

void connection_wake(struct connection *connection)
{
	if (connection->status == CLIENT_WAITING)
		connection->status = CLIENT_BUSY;
}

void connection_send_events(struct connection *connection)
{
	if (buffer_size(&connection->client.out))
		return;
	events_add_due(&connection->client);
	send_output(connection);
}

static int start(struct connection *connection, struct event_base *base, struct service *service,
		 struct error *error)
{
	struct ucred peer;
	socklen_t size = sizeof(peer);

	if (getsockopt(connection->fd, SOL_SOCKET, SO_PEERCRED, &peer, &size) < 0)
		return error_set(error, EACCES, "cannot tell who is connecting: %m");
	if (client_init(&connection->client, service, peer.uid, error) < 0)
		return error_code(error);
	connection->reading =
		event_new(base, connection->fd, EV_READ | EV_PERSIST, on_readable, connection);
	connection->writing = event_new(base, connection->fd, EV_WRITE, on_writable, connection);
	return connection->reading && connection->writing ? 0 : error_no_memory(error);
}

struct connection *connection_new(struct event_base *base, struct service *service, int fd)
{
	struct connection *connection = malloc(sizeof(*connection));
	struct error error;

	if (!connection) {
		close(fd);
		return NULL;
	}
	/* The hello has usually arrived already. */
	*connection =
		(struct connection){ .fd = fd, .status = CLIENT_STARVED, .may_have_input = true };
	if (start(connection, base, service, &error) == 0)
		return connection;
	client_add_error(&connection->client, &error);

	struct bytes farewell = buffer_bytes(&connection->client.out);

	send(fd, farewell.data, farewell.size, MSG_NOSIGNAL);
	connection_free(connection);
	return NULL;
}

void connection_free(struct connection *connection)
{
	if (connection->reading)
		event_free(connection->reading);
	if (connection->writing)
		event_free(connection->writing);
	client_release(&connection->client);
	close(connection->fd);
	free(connection);
}

/* A client on a socket: reading, writing, and knowing whether there is work to do. */
#pragma once

#include <event2/event.h>

#include "daemon/server/client.h"

struct connection {
	TAILQ_ENTRY(connection) link;
	struct client client;
	/* The server's: microseconds of the loop's time, halved whenever the work runs out. */
	int64_t load;

	/* Private. */
	int fd;
	struct event *reading, *writing;
	enum client_status status;
	bool may_have_input; /* the socket has not been read dry since it was last readable */
	bool watches_input;  /* the reading event is added */
	bool input_ended;    /* the client has finished sending, and may still be owed replies */
	bool output_blocked; /* the socket takes no more for now */
};

/* Takes @fd. Returns NULL, having told the client why, if it is refused. */
struct connection *connection_new(struct event_base *base, struct service *service, int fd);
void connection_free(struct connection *connection);

bool connection_has_work(const struct connection *connection);

/*
 * Reads and answers requests until none is left, one has to wait, or @deadline has passed; at
 * least one step is taken. Returns false if the connection has ended and must be freed.
 */
bool connection_work(struct connection *connection, int64_t deadline);

/* Has a request that waits for the panel or a font look again. */
void connection_wake(struct connection *connection);

/* Sends the events that are due, unless earlier output is still unread. */
void connection_send_events(struct connection *connection);

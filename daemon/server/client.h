/* One client's side of the protocol: bytes in, bytes out. It knows nothing of sockets. */
#pragma once

#include "daemon/display/keys.h"
#include "daemon/scene/draft.h"
#include "daemon/server/service.h"
#include "protocol/message.h"

/* How far a request has come that takes several steps. */
struct request_progress {
	bool started;
	int done; /* tiles or rows */
	struct text_job *text;
	uint64_t font_scan; /* for fonts_refresh() */
	bool awaits_panel;
	uint64_t ticket; /* what it awaits */
};

struct client {
	struct service *service;
	struct account *account;
	struct buffer in, out; /* the connection fills the one and drains the other */
	bool is_gone;	       /* it has hung up; its requests are still carried out */

	struct display *display; /* NULL before the hello */
	int version;		 /* of the protocol, as the hello agreed */
	struct draft *draft;
	struct error frame_error; /* the first step that failed since the last commit */

	bool awaits_shown; /* the last present has not had its event */
	uint64_t presented_ticket;

	unsigned int subscribed;
	uint64_t seen_changes;
	enum panel_state seen_state;
	bool owes_state; /* a reply has told of a state that no event has */
	struct key_listener listener;

	/* Of the message at the front of the input. */
	struct request_progress progress;
	struct buffer reply_data; /* what its reply borrows */
	size_t reserved;	  /* in account->arriving */
	uint64_t skipping;	  /* bytes left of one that was refused */
};

enum client_status {
	CLIENT_BUSY,	 /* call again */
	CLIENT_STARVED,	 /* needs more input */
	CLIENT_WAITING,	 /* for the display's descriptor */
	CLIENT_REJECTED, /* hang up once the output is sent */
};

/* -EUSERS past the limit. Either way, the client needs client_release(). */
int client_init(struct client *client, struct service *service, uid_t uid, struct error *error);
void client_release(struct client *client);

/* Answers a request, or does a millisecond or so of a costly one. */
enum client_status client_step(struct client *client);

/* How many bytes the message that is arriving still lacks, as far as is known. */
size_t client_count_missing(const struct client *client);

void client_add_error(struct client *client, const struct error *error);

/* The panel's state, for a message to the client. If it is new, a state event will follow. */
enum panel_state client_read_state(struct client *client);

/* The request's box in the selected layer, with WHOLE_LAYER replaced. */
struct box client_resolve_box(struct client *client, const struct message *request);
/* All of the selected layer, in its own coordinates. */
struct box client_get_layer_bounds(struct client *client);

/* How many grays the client's panel shows. */
int client_get_levels(const struct client *client);

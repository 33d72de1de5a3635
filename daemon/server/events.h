/* What the daemon tells a client unasked. Each function adds to the client's output. */
#pragma once

#include "daemon/server/client.h"

/* Adds the end of a present, and the keys and changes that the client has subscribed to. */
void events_add_due(struct client *client);

/* Describes the layer @name, or says that it is gone if @layer is NULL. */
void events_add_layer(struct client *client, const char *name, const struct layer *layer);

void events_add_key_order(struct client *client);

/* A message of @type with the fields of "get setup". It borrows from @layer. */
struct message describe_setup(enum message_type type, const struct layer *layer);

/* The number in the order field of @request. */
uint64_t read_order(const struct message *request);

/* Reading the daemon's replies and events, and acting on them. */
#pragma once

#include "protocol/message.h"

struct oled;

/* Returns 1 if it read something, 0 if not, or the loss of the link. */
int replies_receive(struct oled *oled);

/*
 * Acts on the whole messages that have been read. With a @reply, it stops at the reply to the last
 * request, and returns 1 with it there. Otherwise it returns 0, or the loss of the link.
 */
int replies_take(struct oled *oled, struct message *reply);

/* Whether replies_take() has work. */
bool replies_are_waiting(const struct oled *oled);

/* Copies a REPLY_ERROR to @error, and returns it. */
int replies_read_error(const struct message *reply, struct error *error);

/*
 * Waiting for the daemon, and the one rule for a frozen one: it owes a reply, and has sent nothing
 * for the handle's timeout. Each wait may end with -EINTR, or with the loss of the link.
 */
#pragma once

#include "protocol/message.h"

struct oled;

/* Sends, waits until something arrives or can be sent, and acts on what came. */
int wait_for_replies(struct oled *oled);

/* Waits for the reply to the last request. */
int wait_for_answer(struct oled *oled, struct message *reply);

/* Waits for @fd, if not -1, to be readable, up to @deadline_ms. -EINTR after any signal. */
int wait_until(struct oled *oled, int fd, int64_t deadline_ms);

/* When the daemon counts as frozen unless it sends something; INT64_MAX for never. */
int64_t wait_get_deadline(struct oled *oled);

/* Takes the link down, and returns -ETIMEDOUT. */
int wait_time_out(struct oled *oled);

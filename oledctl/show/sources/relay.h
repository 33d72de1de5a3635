/*
 * A source whose library blocks: in name lookup, in connecting and in TLS. Each connection is made
 * by a child process, which relays the values. Unlike a thread, that can be ended at any moment,
 * and what its library does to signals and descriptors stays out of the screen's commands.
 */
#pragma once

#include <signal.h>
#include <stdio.h>
#include <sys/types.h>

#include "common/bytes.h"
#include "oledctl/show/sources/source.h"

enum {
	RELAY_PATIENCE_S = 10, /* for a server's answer */
};

/* What the child sends: a type, a name, and up to VALUES_MESSAGE_LIMIT bytes. */
enum relay_record {
	RELAY_CONNECTED,
	RELAY_ANSWERED, /* all that the server had at first is sent */
	RELAY_MESSAGE,	/* for message_take() */
	RELAY_TOO_LARGE,
	RELAY_VALUE,   /* a text with its NUL, or nothing for a missing one */
	RELAY_PICTURE, /* an image file, or nothing; a source has one such value */
	RELAY_DOWN,    /* the name is the reason */
	RELAY_REFUSED, /* the same, where the user has to mend something */
};

/* Is, or begins, the struct of such a kind. */
struct relay {
	struct source source;
	/* In the child: connects, and sends values until it calls relay_fail(). */
	void (*converse)(struct relay *relay);
	char server[ERROR_TEXT_SIZE / 2]; /* for messages, as in "the broker at HOST:PORT" */

	pid_t child; /* or 0 */
	int retry_ms;
	enum relay_record last_failure;
	struct buffer received;
	int picture_fd;
	FILE *to_parent; /* in the child */
};

/* For a kind's start(), after it has set .converse and .server. */
void relay_start(struct relay *relay);
void relay_dispatch(struct source *source, int64_t now_ms);
void relay_stop(struct source *source);

/* Connects anew and keeps the values. The new child's feed_wants() knows the present screen. */
void relay_restart(struct source *source);
/* The child has all signals blocked, unless it sees to one itself. */
void relay_signal(struct relay *relay, int signal_number);

/* ---- In the child ---- */

/* What is sent between two flushes arrives together, unless it is large. */
void relay_send(struct relay *relay, enum relay_record type, const char *name, const void *data,
		size_t size);
void relay_flush(struct relay *relay);

/* Sends RELAY_DOWN or RELAY_REFUSED. The sentence goes on from the name of the server. */
_Noreturn void relay_fail(struct relay *relay, enum relay_record type, const char *format, ...)
	PRINTF_LIKE(3, 4);

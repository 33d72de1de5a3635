/* A client of the session's daemon that can send any bytes. */
#pragma once

#include "protocol/message.h"

/* Connects, and says nothing. */
int wire_open(void);
/* Connects, and says hello in version 1 or in @version. */
int wire_greet(void);
int wire_greet_as(int version);

void wire_send_bytes(int fd, const void *bytes, size_t size);
void wire_send_header(int fd, uint32_t size, unsigned int type);
void wire_send(int fd, struct message message);

/* The next whole message, or nothing once the peer has hung up. Valid until the next call. */
struct bytes wire_read_bytes(int fd);
/* The same, decoded; type 0 once the peer has hung up. */
struct message wire_read(int fd);

/* Sends @request, and reads a reply that must be of @reply_type. */
struct message wire_call(int fd, struct message request, unsigned int reply_type);

/* Reads an error reply with this positive errno, whose sentence has @part. */
void wire_expect_error(int fd, int code, const char *part);

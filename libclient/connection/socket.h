/* Opening the daemon's socket, and saying why that failed. */
#pragma once

#include <stdbool.h>
#include <sys/un.h>

#include "common/error.h"

/*
 * Returns a descriptor, or an error. A daemon whose backlog is full counts as silent, unless
 * @may_wait allows waiting for it.
 */
int socket_open(const struct sockaddr_un *address, bool may_wait, struct error *error);

/* The error for a daemon that does not answer. Returns -ETIMEDOUT. */
int socket_blame_silence(const struct sockaddr_un *address, struct error *error);

/* Closes *@place, unless it is -1, and moves @fd to its number. */
void descriptor_replace(int *place, int fd);

/* Closes *@fd, unless it is -1, and sets it to -1. */
void descriptor_close(int *fd);

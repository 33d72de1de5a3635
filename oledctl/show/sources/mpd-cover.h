/* A song's cover, fetched from MPD and made small enough to be cheap to draw. */
#pragma once

#include <stddef.h>

struct mpd_connection;

struct mpd_cover {
	void *png; /* NULL for none; the caller frees it */
	size_t size;
};

/*
 * The picture in the song's own file, or else the one in its folder. One that is too large or
 * cannot be read is left out with a warning. A lost connection is left for the caller to find.
 */
struct mpd_cover mpd_cover_fetch(struct mpd_connection *connection, const char *uri);

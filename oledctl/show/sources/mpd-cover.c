#include "oledctl/show/sources/mpd-cover.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#include "common/error.h"
#include "common/io.h"
#include "oled.h"
#include "oledctl/show/sources/mpd-library.h"

enum {
	COVER_LIMIT_MB = 16,
	COVER_SIDE = 256,
	/* MPD opens the song anew for each chunk, and its own size for them is 8 KB. */
	CHUNK_SIZE = 256 << 10,
};

typedef int chunk_reader(struct mpd_connection *connection, const char *uri, unsigned int offset,
			 void *chunk, size_t size);

/* An older MPD lacks some commands, and refuses albumart where there is none. */
static void forgive_refusal(struct mpd_connection *connection)
{
	if (mpdclient.mpd_connection_get_error(connection) == MPD_ERROR_SERVER)
		mpdclient.mpd_connection_clear_error(connection);
}

/* Returns the size, which is 0 without a picture, or an error. */
static int download(struct mpd_connection *connection, const char *uri, chunk_reader *read_chunk,
		    int fd, struct error *error)
{
	static uint8_t chunk[CHUNK_SIZE];
	int size = 0, count;

	while ((count = read_chunk(connection, uri, size, chunk, sizeof(chunk))) > 0) {
		size += count;
		if (size > COVER_LIMIT_MB << 20)
			return error_set(error, EFBIG, "it is larger than %d MB", COVER_LIMIT_MB);
		if (write_all(fd, chunk, count) != 0)
			return error_no_memory(error);
	}
	forgive_refusal(connection);
	return mpdclient.mpd_connection_get_error(connection) == MPD_ERROR_SUCCESS ? size : 0;
}

static int rewind_empty(int fd)
{
	return ftruncate(fd, 0) < 0 ? -errno : (int)lseek(fd, 0, SEEK_SET);
}

/* Replaces the image in @fd with a small PNG. */
static int shrink(int fd, struct error *error)
{
	struct oled *oled = oled_new();
	struct oled_image *image = NULL;

	if (!oled)
		return error_no_memory(error);
	lseek(fd, 0, SEEK_SET);

	int result = oled_image_load(oled, fd, COVER_SIDE, COVER_SIDE, OLED_FIT_SHRINK, &image);

	if (result >= 0)
		result = rewind_empty(fd);
	if (result >= 0)
		result = oled_image_save_png(oled, image, fd);
	if (result < 0)
		error_format(error, -result, "%s", oled_error(oled));
	oled_image_free(image);
	oled_free(oled);
	return result;
}

static struct mpd_cover read_cover(int fd)
{
	off_t size = lseek(fd, 0, SEEK_END);
	void *png = size > 0 ? malloc(size) : NULL;

	if (png && pread(fd, png, size, 0) == size)
		return (struct mpd_cover){ png, size };
	free(png);
	return (struct mpd_cover){ 0 };
}

static struct mpd_cover fetch_with(struct mpd_connection *connection, const char *uri,
				   chunk_reader *read_chunk, struct error *error)
{
	struct mpd_cover cover = { 0 };
	int fd = memfd_create("cover", MFD_CLOEXEC);

	if (fd < 0) {
		error_no_memory(error);
		return cover;
	}
	if (download(connection, uri, read_chunk, fd, error) > 0 && shrink(fd, error) >= 0)
		cover = read_cover(fd);
	close(fd);
	return cover;
}

struct mpd_cover mpd_cover_fetch(struct mpd_connection *connection, const char *uri)
{
	struct error error = { 0 };

	mpdclient.mpd_run_binarylimit(connection, CHUNK_SIZE);
	forgive_refusal(connection);

	struct mpd_cover cover = fetch_with(connection, uri, mpdclient.mpd_run_readpicture, &error);

	if (!cover.png)
		cover = fetch_with(connection, uri, mpdclient.mpd_run_albumart, &error);
	if (!cover.png && error.code) {
		error_format(&error, -error.code, "the cover of '%.150s' is left out: %s", uri,
			     error.text);
		fprintf(stderr, "oledctl show: %s\n", error.text);
	}
	return cover;
}

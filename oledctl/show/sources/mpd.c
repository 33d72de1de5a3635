/* source mpd: what the Music Player Daemon plays. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "oledctl/cli/loop.h"
#include "oledctl/show/sources/mpd-cover.h"
#include "oledctl/show/sources/relay.h"

#ifdef HAVE_MPDCLIENT
#include "oledctl/show/sources/mpd-library.h"
#endif

struct mpd {
	struct relay relay;

	/* In the child. */
	struct mpd_connection *connection;
	bool is_connected, is_playing;
	int64_t started_ms; /* when the song would have started, had it played without a pause */
	int64_t duration_s; /* 0 for a stream */
	char *cover_uri;    /* of the song whose cover was sent last */
	struct mpd_cover cover;
};

static const struct parameter option_host = {
	.name = "--host",
	.type = VALUE_TEXT,
	.label = "[PASSWORD@]HOST",
	.help = "MPD's name, address or socket (default: as for mpc, $MPD_HOST or this machine)",
};

static const struct parameter option_port = {
	.name = "--port",
	.type = VALUE_INT,
	.low = 1,
	.high = 65535,
	.help = "its port (default: $MPD_PORT, or 6600)",
};

#ifdef HAVE_MPDCLIENT

enum {
	/* MPD is asked this often without an event: for the bit rate, and to see that it lives. */
	PLAYING_CHECK_MS = 10000,
	RESTING_CHECK_MS = 30000,
	/* At the event of a song's start, its format and bit rate may not be known yet. */
	SETTLING_MS = 1000,
	TEXT_SIZE = 32,
	SUFFIX_LIMIT = 4,
	CD_SAMPLE_RATE = 44100,
};

struct mpdclient mpdclient;

static void check_connection(struct mpd *mpd)
{
	enum mpd_error error = mpdclient.mpd_connection_get_error(mpd->connection);

	if (error == MPD_ERROR_SUCCESS)
		return;

	const char *reason = mpdclient.mpd_connection_get_error_message(mpd->connection);

	if (error == MPD_ERROR_TIMEOUT)
		relay_fail(&mpd->relay, RELAY_DOWN, "does not answer");
	if (error != MPD_ERROR_SERVER && mpd->is_connected)
		relay_fail(&mpd->relay, RELAY_DOWN, "has gone away");
	if (error != MPD_ERROR_SERVER)
		relay_fail(&mpd->relay, RELAY_DOWN, "cannot be reached: %s", reason);

	enum mpd_server_error refusal = mpdclient.mpd_connection_get_server_error(mpd->connection);

	if (refusal == MPD_SERVER_ERROR_PASSWORD || refusal == MPD_SERVER_ERROR_PERMISSION)
		relay_fail(&mpd->relay, RELAY_REFUSED,
			   "%s; give it as PASSWORD@HOST, in --host or in MPD_HOST",
			   refusal == MPD_SERVER_ERROR_PASSWORD ? "refuses the password"
								: "wants a password");
	relay_fail(&mpd->relay, RELAY_REFUSED, "says: %s", reason);
}

static bool is_wanted(const struct mpd *mpd, const char *name)
{
	return feed_wants(&mpd->relay.source.feed, name);
}

static void send_text(struct mpd *mpd, const char *name, const char *text)
{
	relay_send(&mpd->relay, RELAY_VALUE, name, text, text ? strlen(text) + 1 : 0);
}

static void send_number(struct mpd *mpd, const char *name, bool is_known, long long number)
{
	char text[TEXT_SIZE];

	snprintf(text, sizeof(text), "%lld", number);
	send_text(mpd, name, is_known ? text : NULL);
}

static bool is_stream(const char *uri)
{
	return strstr(uri, "://") != NULL;
}

/* The dot before an ending such as "flac", or else the end of @uri. */
static const char *find_suffix(const char *uri)
{
	const char *dot = strrchr(uri, '.');

	if (!dot || is_stream(uri) || strlen(dot + 1) > SUFFIX_LIMIT || strpbrk(dot, "/ "))
		return uri + strlen(uri);
	return dot;
}

/* A file's name without its folder and ending, or a stream's host without a login. */
static char *make_title_from_uri(const char *uri)
{
	if (is_stream(uri)) {
		const char *host = strstr(uri, "://") + strlen("://");
		const char *login_end = memrchr(host, '@', strcspn(host, "/"));

		host = login_end ? login_end + 1 : host;
		return strndup(host, strcspn(host, "/:?"));
	}

	const char *slash = strrchr(uri, '/');
	const char *name = slash ? slash + 1 : uri;

	return strndup(name, find_suffix(name) - name);
}

static const char *get_tag(const struct mpd_song *song, enum mpd_tag_type tag)
{
	const char *text = song ? mpdclient.mpd_song_get_tag(song, tag, 0) : NULL;

	return text && text[0] ? text : NULL;
}

/* A station's name is the title until it names a song, and then stands for the artist. */
static void send_tags(struct mpd *mpd, const struct mpd_song *song, const char *uri)
{
	const char *title = get_tag(song, MPD_TAG_TITLE), *artist = get_tag(song, MPD_TAG_ARTIST);
	const char *station = get_tag(song, MPD_TAG_NAME);
	char *made_title = song ? make_title_from_uri(uri) : NULL;

	if (!artist)
		artist = get_tag(song, MPD_TAG_ALBUM_ARTIST);
	if (!artist && title)
		artist = station;
	if (!title)
		title = station ? station : made_title;
	send_text(mpd, "mpd.title", title);
	send_text(mpd, "mpd.artist", artist);
	send_text(mpd, "mpd.album", get_tag(song, MPD_TAG_ALBUM));
	free(made_title);
}

/* Such as "FLAC 24/96", "DSF DSD64", or "MP3 44.1 kHz" where the bits are only the decoder's. */
static void send_format(struct mpd *mpd, const struct mpd_audio_format *format, const char *uri)
{
	const char *suffix = find_suffix(uri);
	char kind[SUFFIX_LIMIT + 2] = "", text[TEXT_SIZE];

	if (!format || format->sample_rate == 0) {
		send_text(mpd, "mpd.format", NULL);
		return;
	}
	if (suffix[0])
		snprintf(kind, sizeof(kind), "%s ", suffix + 1);
	for (char *letter = kind; *letter; letter++)
		*letter = (char)toupper((unsigned char)*letter);

	double kilohertz = format->sample_rate / 1000.0;
	bool has_bits = format->bits != MPD_SAMPLE_FORMAT_UNDEFINED &&
			format->bits != MPD_SAMPLE_FORMAT_FLOAT && strcmp(kind, "MP3 ") != 0 &&
			!is_stream(uri);

	if (format->bits == MPD_SAMPLE_FORMAT_DSD) /* whose rate counts bytes */
		snprintf(text, sizeof(text), "DSD%u", format->sample_rate * 8 / CD_SAMPLE_RATE);
	else if (has_bits)
		snprintf(text, sizeof(text), "%s%u/%g", kind, format->bits, kilohertz);
	else
		snprintf(text, sizeof(text), "%s%g kHz", kind, kilohertz);
	send_text(mpd, "mpd.format", text);
}

static void send_status(struct mpd *mpd, const struct mpd_status *status, const char *uri)
{
	enum mpd_state state = mpdclient.mpd_status_get_state(status);
	bool has_song = state == MPD_STATE_PLAY || state == MPD_STATE_PAUSE;
	int volume = mpdclient.mpd_status_get_volume(status);
	unsigned int bitrate = mpdclient.mpd_status_get_kbit_rate(status);
	unsigned int elapsed_ms = mpdclient.mpd_status_get_elapsed_ms(status);

	mpd->is_playing = state == MPD_STATE_PLAY;
	mpd->started_ms = loop_now() - elapsed_ms;
	mpd->duration_s = mpdclient.mpd_status_get_total_time(status);
	send_text(mpd, "mpd.state", !has_song ? "stop" : mpd->is_playing ? "play" : "pause");
	send_number(mpd, "mpd.elapsed", has_song, elapsed_ms / 1000);
	send_number(mpd, "mpd.duration", mpd->duration_s > 0, mpd->duration_s);
	send_number(mpd, "mpd.volume", volume >= 0, volume);
	send_number(mpd, "mpd.bitrate", bitrate > 0, bitrate);
	send_format(mpd, mpdclient.mpd_status_get_audio_format(status), uri);
}

static void send_cover(struct mpd *mpd, const char *uri)
{
	struct mpd_cover cover = { 0 }, *sent = &mpd->cover;
	bool is_first = !mpd->cover_uri;

	if (!is_wanted(mpd, "mpd.cover") || (!is_first && strcmp(uri, mpd->cover_uri) == 0))
		return;
	free(mpd->cover_uri);
	mpd->cover_uri = strdup(uri);
	if (uri[0] && !is_stream(uri))
		cover = mpd_cover_fetch(mpd->connection, uri);
	check_connection(mpd);
	if (is_first || cover.size != sent->size ||
	    (cover.png && memcmp(cover.png, sent->png, cover.size) != 0))
		relay_send(&mpd->relay, RELAY_PICTURE, "mpd.cover", cover.png, cover.size);
	free(sent->png);
	*sent = cover;
}

static void send_all(struct mpd *mpd)
{
	struct mpd_song *song = mpdclient.mpd_run_current_song(mpd->connection);
	struct mpd_status *status = mpdclient.mpd_run_status(mpd->connection);
	const char *uri = song ? mpdclient.mpd_song_get_uri(song) : "";

	check_connection(mpd);
	send_tags(mpd, song, uri);
	send_status(mpd, status, uri);
	relay_flush(&mpd->relay); /* the words do not wait for the picture */
	send_cover(mpd, uri);
	relay_send(&mpd->relay, RELAY_ANSWERED, "", NULL, 0);
	relay_flush(&mpd->relay);
	mpdclient.mpd_status_free(status);
	if (song)
		mpdclient.mpd_song_free(song);
}

/* When the elapsed time next reaches a whole second, if anyone is to see that. */
static int64_t get_next_second(const struct mpd *mpd)
{
	int64_t second = (loop_now() - mpd->started_ms) / 1000 + 1;
	bool is_past_end = mpd->duration_s > 0 && second > mpd->duration_s;

	if (!mpd->is_playing || is_past_end || !is_wanted(mpd, "mpd.elapsed"))
		return SOURCE_NEVER;
	return mpd->started_ms + second * 1000;
}

/* MPD has no event for the passing of time, so that is counted here. True after an event. */
static bool wait_for_event(struct mpd *mpd, int limit_ms)
{
	struct pollfd socket = { .fd = mpdclient.mpd_connection_get_fd(mpd->connection),
				 .events = POLLIN };
	int64_t end_ms = loop_now() + limit_ms;

	mpdclient.mpd_send_idle_mask(mpd->connection,
				     MPD_IDLE_PLAYER | MPD_IDLE_MIXER | MPD_IDLE_QUEUE);
	check_connection(mpd);
	while (loop_now() < end_ms) {
		int64_t second_ms = get_next_second(mpd);
		int64_t wake_ms = MIN(second_ms, end_ms);

		if (poll(&socket, 1, (int)time_until(wake_ms, loop_now())) > 0)
			break;
		if (loop_now() >= second_ms) {
			send_number(mpd, "mpd.elapsed", true, (second_ms - mpd->started_ms) / 1000);
			relay_flush(&mpd->relay);
		}
	}

	enum mpd_idle events = mpdclient.mpd_run_noidle(mpd->connection);

	check_connection(mpd);
	return events != 0;
}

static void mpd_converse(struct relay *relay)
{
	struct mpd *mpd = CONTAINER_OF(relay, struct mpd, relay);
	const struct call *call = &relay->source.call;

	mpd->connection = mpdclient.mpd_connection_new(call_get_text(call, &option_host, NULL),
						       call_get_number(call, &option_port, 0),
						       RELAY_PATIENCE_S * 1000);
	if (!mpd->connection)
		relay_fail(relay, RELAY_DOWN, "cannot be read: out of memory");
	check_connection(mpd);
	mpd->is_connected = true;
	relay_send(relay, RELAY_CONNECTED, "", NULL, 0);
	for (bool had_event = true;;) {
		int limit_ms = RESTING_CHECK_MS;

		send_all(mpd);
		if (mpd->is_playing)
			limit_ms = had_event ? SETTLING_MS : PLAYING_CHECK_MS;
		had_event = wait_for_event(mpd, limit_ms);
	}
}

/* The library splits off the password, which no message may hold. */
static int name_server(struct relay *relay, struct error *error)
{
	const struct call *call = &relay->source.call;
	struct mpd_settings *settings =
		mpdclient.mpd_settings_new(call_get_text(call, &option_host, NULL),
					   call_get_number(call, &option_port, 0), 0, NULL, NULL);

	if (!settings)
		return error_no_memory(error);

	const char *host = mpdclient.mpd_settings_get_host(settings);
	unsigned int port = mpdclient.mpd_settings_get_port(settings);

	if (port)
		snprintf(relay->server, sizeof(relay->server), "MPD at %s:%u", host, port);
	else
		snprintf(relay->server, sizeof(relay->server), "MPD at %s", host);
	mpdclient.mpd_settings_free(settings);
	return 0;
}

static int mpd_start(struct source *source, struct error *error)
{
	static const char *const names[] = { MPDCLIENT_FUNCTIONS(LIBRARY_NAME) NULL };
	struct relay *relay = CONTAINER_OF(source, struct relay, source);

	if (!library_open("libmpdclient.so.2", names, &mpdclient))
		return error_set(error, ENOENT,
				 "the source mpd needs libmpdclient; install libmpdclient2 (%s)",
				 dlerror());
	if (name_server(relay, error) < 0)
		return error_code(error);
	relay->converse = mpd_converse;
	relay_start(relay);
	return 0;
}

#else

static int mpd_start(struct source *source UNUSED, struct error *error)
{
	return error_set(error, ENOTSUP,
			 "this oledctl was built without libmpdclient, which the source mpd needs; "
			 "install libmpdclient-dev and build it again");
}

#endif

const struct source_kind source_mpd = {
	.syntax = { .name = "mpd",
		    .options = PARAMETERS(&option_host, &option_port, &option_stale) },
	.size = sizeof(struct mpd),
	.start = mpd_start,
	.dispatch = relay_dispatch,
	.refresh = relay_restart,
	.stop = relay_stop,
};

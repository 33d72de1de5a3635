/* The handle, its connection and its events. */
#include <grp.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/time.h>

#include "libclient/handle.h"

enum {
	RETRY_MS = 100
};

const char *oled_get_version(void)
{
	return PACKAGE_VERSION;
}

struct oled *oled_new(void)
{
	struct oled *oled = calloc(1, sizeof(*oled));

	if (oled)
		oled->fd = -1;
	return oled;
}

void oled_free(struct oled *oled)
{
	if (!oled)
		return;
	exchange_close(oled);
	buffer_release(&oled->presses);
	free(oled);
}

const char *oled_error(const struct oled *oled)
{
	return oled ? oled->error.text : "out of memory";
}

static int explain_denial(const char *path, struct error *error)
{
	struct group entry, *group = NULL;
	struct stat info;
	char space[4096];

	if (stat(path, &info) < 0)
		return error_set(error, EACCES, "no permission to enter the folder of %s", path);
	getgrgid_r(info.st_gid, &entry, space, sizeof(space), &group);
	if (info.st_gid == 0)
		return error_set(error, EACCES,
				 "only root may use %s; use sudo, or make the group: "
				 "sudo groupadd --system oled, join it, and restart oledd",
				 path);
	return error_set(error, EACCES,
			 "no permission to use %s; join its group with "
			 "\"sudo usermod -aG %s $USER\" and log in again",
			 path, group ? group->gr_name : "oled");
}

static int explain_failure(int code, const char *path, struct error *error)
{
	char space[128];

	if (code == EACCES)
		return explain_denial(path, error);
	if (code == ENOENT || code == ECONNREFUSED)
		return error_set(error, code,
				 "oledd is not running at %s; start it with \"sudo systemctl start "
				 "oledd\", or set OLED_SOCKET to its socket",
				 path);
	return error_set(error, code, "cannot connect to %s: %s", path,
			 strerror_r(code, space, sizeof(space)));
}

/* connect() waits while the daemon's backlog is full, and only this option ends that. */
static void limit_connect(int fd, int64_t milliseconds)
{
	struct timeval limit = { (time_t)(milliseconds / 1000),
				 (suseconds_t)(milliseconds % 1000 * 1000) };

	setsockopt(fd, SOL_SOCKET, SO_SNDTIMEO, &limit, sizeof(limit));
}

static int open_socket(struct oled *oled)
{
	const char *path = oled->address.sun_path;
	int64_t deadline = exchange_now() + oled->timeout_ms;

	oled->fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
	if (oled->fd < 0)
		return explain_failure(errno, path, &oled->error);
	for (;;) {
		int64_t left_ms = time_until(deadline, exchange_now());

		if (oled->timeout_ms)
			limit_connect(oled->fd, MAX(left_ms, 1));
		if (connect(oled->fd, (struct sockaddr *)&oled->address, sizeof(oled->address)) ==
		    0)
			return 0;
		if (errno == EAGAIN)
			return exchange_time_out(oled);
		if (errno != EINTR)
			return explain_failure(errno, path, &oled->error);
	}
}

static int greet(struct oled *oled)
{
	struct message welcome;
	struct message hello = {
		.type = REQUEST_HELLO,
		.magic = PROTOCOL_MAGIC,
		.version = PROTOCOL_VERSION,
		.name = bytes_from_text(oled->wanted_panel),
	};

	if (exchange_call(oled, &hello, REPLY_WELCOME, &welcome) < 0)
		return error_code(&oled->error);
	bytes_to_text(welcome.name, oled->panel);
	oled->width = welcome.box.width;
	oled->height = welcome.box.height;
	oled->levels = welcome.levels;
	oled->state = (enum oled_state)welcome.state;
	return 0;
}

/* Selects and subscribes as the last connection did. */
static int restore_choices(struct oled *oled)
{
	struct message select = { .type = REQUEST_SELECT, .name = bytes_from_text(oled->layer) };

	if (strcmp(oled->layer, PROTOCOL_MAIN_LAYER) != 0 && exchange_queue(oled, &select) < 0)
		return error_code(&oled->error);
	return oled->subscribed ? oled_subscribe(oled, oled->subscribed) : 0;
}

static int start_connection(struct oled *oled)
{
	exchange_close(oled);
	oled->frame = (struct open_frame){ 0 };
	oled->timed_out = false;
	oled->daemon_lacks_expect_box = false;
	oled->daemon_lacks_setups = false;
	box_cache_clear(&oled->layer_boxes);
	oled->knows_glass = false;
	fit_cache_clear(&oled->text_fits);
	if (open_socket(oled) < 0 || greet(oled) < 0 || restore_choices(oled) < 0 ||
	    setups_remake_private(oled) < 0) {
		exchange_close(oled);
		return error_code(&oled->error);
	}
	return 0;
}

int oled_connect(struct oled *oled, const char *socket_path, const char *panel)
{
	if (!oled)
		return -ENOMEM;
	if (!socket_path || !*socket_path)
		socket_path = secure_getenv("OLED_SOCKET");
	if (!socket_path || !*socket_path)
		socket_path = PROTOCOL_DEFAULT_SOCKET;

	struct bytes path = bytes_from_text(socket_path), name = bytes_from_text(panel);

	if (path.size >= sizeof(oled->address.sun_path))
		return error_set(&oled->error, ENAMETOOLONG,
				 "the socket's path has %zu bytes; the limit is %zu", path.size,
				 sizeof(oled->address.sun_path) - 1);
	if (name.size > LIMIT_NAME)
		return error_set(&oled->error, ENODEV,
				 "no panel has a name of more than %d bytes; see oledctl status",
				 LIMIT_NAME);
	oled->address.sun_family = AF_UNIX;
	bytes_to_text(path, oled->address.sun_path);
	bytes_to_text(name, oled->wanted_panel);
	bytes_to_text(bytes_from_text(PROTOCOL_MAIN_LAYER), oled->layer);
	oled->subscribed = 0;
	oled->events = 0;
	buffer_release(&oled->presses);
	oled->setups.count = 0;
	return start_connection(oled);
}

bool connection_probe(const struct oled *oled, int timeout_ms)
{
	struct oled *probe = oled_new();

	if (!probe)
		return false;
	probe->address = oled->address;
	probe->timeout_ms = timeout_ms;

	bool answers = (open_socket(probe) == 0 && greet(probe) == 0) || !probe->timed_out;

	oled_free(probe);
	return answers;
}

int oled_set_timeout(struct oled *oled, int milliseconds)
{
	if (!oled)
		return -ENOMEM;
	oled->timeout_ms = MAX(milliseconds, 0);
	return 0;
}

int oled_reconnect(struct oled *oled, int timeout_ms)
{
	int64_t deadline = timeout_ms < 0 ? INT64_MAX : exchange_now() + timeout_ms;

	if (!oled->address.sun_path[0])
		return error_set(&oled->error, ENOTCONN,
				 "not connected; call oled_connect() first");
	for (;;) {
		int result = start_connection(oled);
		int64_t left = deadline - exchange_now();

		if (result == 0 || left <= 0)
			return result;
		if (poll(NULL, 0, (int)MIN(left, RETRY_MS)) < 0)
			return error_set(&oled->error, EINTR,
					 "interrupted while waiting for oledd");
	}
}

const char *oled_get_panel_name(const struct oled *oled)
{
	return oled->panel;
}

int oled_get_width(const struct oled *oled)
{
	return oled->width;
}

int oled_get_height(const struct oled *oled)
{
	return oled->height;
}

int oled_get_levels(const struct oled *oled)
{
	return oled->levels;
}

enum oled_state oled_get_state(const struct oled *oled)
{
	return oled->state;
}

int oled_get_fd(const struct oled *oled)
{
	return oled->fd;
}

int oled_subscribe(struct oled *oled, unsigned int events)
{
	struct message request = { .type = REQUEST_SUBSCRIBE, .events = (int32_t)events };
	int result = exchange_command(oled, &request);

	/* oledd 1.0 takes the set with keys for a number out of its range. */
	if (result == -ERANGE && events <= SUBSCRIBE_ALL)
		return exchange_blame_old_daemon(&oled->error);
	if (result < 0)
		return result;
	oled->subscribed = events;
	if (!(events & OLED_EVENT_KEY))
		buffer_release(&oled->presses);
	return 0;
}

int oled_dispatch(struct oled *oled)
{
	if (exchange_poll(oled) < 0)
		return error_code(&oled->error);

	unsigned int events = oled->events;

	oled->events = 0;
	if (buffer_size(&oled->presses) > 0)
		events |= OLED_EVENT_KEY;
	return (int)events;
}

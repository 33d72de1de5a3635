/* The handle, its modes, and connecting. */
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "libclient/connection/wait.h"
#include "libclient/handle.h"

const char *oled_get_version(void)
{
	return PACKAGE_VERSION;
}

struct oled *oled_new(void)
{
	struct oled *oled = calloc(1, sizeof(*oled));

	if (!oled)
		return NULL;
	oled->link = (struct link){ .fd = -1, .probe_fd = -1, .pid = getpid() };
	oled->poll_set = (struct poll_set){ .fd = -1, .timer_fd = -1 };
	frame_begin(oled);
	return oled;
}

void oled_free(struct oled *oled)
{
	if (!oled)
		return;
	link_release(&oled->link);
	poll_set_close(&oled->poll_set);
	buffer_release(&oled->presses);
	free(oled);
}

const char *oled_error(const struct oled *oled)
{
	return oled ? oled->error.text : "out of memory";
}

int oled_get_error_code(const struct oled *oled)
{
	return oled ? oled->error.code : -ENOMEM;
}

int oled_set_timeout(struct oled *oled, int milliseconds)
{
	if (!oled)
		return -ENOMEM;
	oled->timeout_ms = MAX(milliseconds, 0);
	return 0;
}

void oled_set_interruptible(struct oled *oled, int interruptible)
{
	oled->is_interruptible = interruptible != 0;
}

/* A handle that now blocks has no event loop to send its last frames, or to tell of their fate. */
static int settle_commits(struct oled *oled)
{
	if (oled->link.present_serial <= link_get_answered(&oled->link))
		return 0;
	if (exchange_drain(oled) < 0)
		return error_code(&oled->error);
	if (!(oled->events & OLED_EVENT_ERROR))
		return 0;
	oled->events &= ~OLED_EVENT_ERROR;
	oled->error = oled->event_error;
	return error_code(&oled->error);
}

int oled_set_nonblocking(struct oled *oled, int nonblocking)
{
	if (!oled)
		return -ENOMEM;
	link_follow_fork(oled);
	if (nonblocking && poll_set_open(oled) < 0)
		return error_code(&oled->error);
	/* The last chance to wait for it. A connection that is lost over it is made again. */
	if (nonblocking && oled->link.state == LINK_UP && link_learn_glass(oled) == -EINTR)
		return -EINTR;
	oled->is_nonblocking = nonblocking != 0;
	poll_set_update(oled);
	return nonblocking ? 0 : settle_commits(oled);
}

static void forget_last_panel(struct oled *oled)
{
	bytes_to_text(bytes_from_text(PROTOCOL_MAIN_LAYER), oled->layer);
	oled->subscribed = 0;
	oled->has_key_order = false;
	oled->events = 0;
	buffer_release(&oled->presses);
	oled->layers.count = 0;
	oled->link.loss.code = 0;
}

int oled_connect(struct oled *oled, const char *socket_path, const char *panel)
{
	if (!oled)
		return -ENOMEM;
	if (!socket_path || !*socket_path)
		socket_path = secure_getenv("OLED_SOCKET");
	if (!socket_path || !*socket_path)
		socket_path = PROTOCOL_DEFAULT_SOCKET;
	if (!panel || !*panel)
		panel = secure_getenv("OLED_PANEL");

	struct bytes path = bytes_from_text(socket_path), name = bytes_from_text(panel);

	if (path.size >= sizeof(oled->address.sun_path))
		return error_set(&oled->error, ENAMETOOLONG,
				 "the socket's path has %zu bytes; the limit is %zu", path.size,
				 sizeof(oled->address.sun_path) - 1);
	if (name.size > LIMIT_NAME)
		return error_set(&oled->error, ENODEV,
				 "no panel has a name of more than %d bytes; see oledctl status",
				 LIMIT_NAME);
	if (strcmp(oled->address.sun_path, socket_path) != 0 ||
	    strcmp(oled->wanted_panel, panel ? panel : "") != 0)
		exchange_give_up(oled);
	oled->address.sun_family = AF_UNIX;
	bytes_to_text(path, oled->address.sun_path);
	bytes_to_text(name, oled->wanted_panel);
	forget_last_panel(oled);
	if (!oled->is_nonblocking)
		return link_connect(oled);
	link_start(oled);
	return 0;
}

int oled_reconnect(struct oled *oled, int timeout_ms)
{
	int64_t deadline_ms = timeout_ms < 0 ? INT64_MAX : link_now() + timeout_ms;

	if (!oled->address.sun_path[0])
		return link_require(oled);
	for (;;) {
		int result = link_connect(oled);

		if (result == 0 || result == -EINTR || link_now() >= deadline_ms)
			return result;
		if (wait_until(oled, -1, MIN(oled->link.retry_ms, deadline_ms)) < 0)
			return -EINTR;
		/* Its pause is shorter than a wait that ends by itself. */
		if (oled->is_interruptible && link_now() < deadline_ms)
			return error_set(&oled->error, EINTR, "%s", oled->link.loss.text);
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

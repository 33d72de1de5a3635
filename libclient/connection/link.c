#include "libclient/connection/link.h"

#include <signal.h>
#include <string.h>
#include <sys/socket.h>
#include <time.h>
#include <unistd.h>

#include "libclient/connection/socket.h"
#include "libclient/connection/wait.h"
#include "libclient/handle.h"

int64_t link_now(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

static void release_traffic(struct link *link)
{
	descriptor_close(&link->probe_fd);
	buffer_release(&link->in);
	buffer_release(&link->out);
	buffer_release(&link->purposes);
	buffer_release(&link->interrupted);
}

void link_release(struct link *link)
{
	release_traffic(link);
	descriptor_close(&link->fd);
}

static void hang_up(struct oled *oled)
{
	struct link *link = &oled->link;

	if (link->pid != getpid())
		poll_set_follow_fork(oled);
	else if (link->state != LINK_DOWN)
		shutdown(link->fd, SHUT_RDWR);
	release_traffic(link);
	*link = (struct link){
		.fd = link->fd, .probe_fd = -1, .pid = getpid(), .loss = link->loss
	};
	poll_set_forget_socket(oled);
}

/* Waiting mends these, so they are no news to a program that asked not to wait. */
static bool is_absence(int code)
{
	return code == -ENOENT || code == -ECONNREFUSED || code == -ECONNRESET ||
	       code == -ETIMEDOUT;
}

int link_lose(struct oled *oled, const struct error *cause)
{
	struct link *link = &oled->link;
	unsigned int event = 0;

	if (link->state == LINK_UP)
		event = OLED_EVENT_DISCONNECTED;
	else if (cause->code != link->loss.code && !is_absence(cause->code))
		event = OLED_EVENT_ERROR;
	link->loss = *cause;
	hang_up(oled);
	link->retry_ms = link_now() + LINK_RETRY_MS;

	oled->events &= ~(OLED_EVENT_CONNECTED | OLED_EVENT_SHOWN);
	if (event && oled->is_nonblocking) {
		oled->events |= event;
		oled->event_error = link->loss;
	}
	poll_set_update(oled);
	oled->error = link->loss;
	return error_code(&oled->error);
}

int link_reject_reply(struct oled *oled)
{
	error_format(&oled->error, EPROTO,
		     "the reply from %s makes no sense; is that oledd's socket?",
		     oled->address.sun_path);
	return link_lose(oled, &oled->error);
}

/* A greeting that cannot be queued ends the connection. */
static void greet_with(struct oled *oled, const struct message *request, enum purpose purpose)
{
	if (oled->link.state == LINK_GREETING && exchange_add(oled, request, purpose) < 0)
		link_lose(oled, &oled->error);
}

void link_start(struct oled *oled)
{
	struct link *link = &oled->link;
	bool may_wait = !oled->is_nonblocking && !oled->is_interruptible && !oled->timeout_ms;
	struct message hello = {
		.type = REQUEST_HELLO,
		.magic = PROTOCOL_MAGIC,
		.version = PROTOCOL_VERSION,
		.name = bytes_from_text(oled->wanted_panel),
	};

	hang_up(oled);

	int fd = socket_open(&oled->address, may_wait, &oled->error);

	if (fd < 0) {
		link_lose(oled, &oled->error);
		return;
	}
	descriptor_replace(&link->fd, fd);
	link->state = LINK_GREETING;
	greet_with(oled, &hello, PURPOSE_WELCOME);
	exchange_send(oled);
	poll_set_update(oled);
}

static void renew_subscription(struct oled *oled)
{
	struct message subscribe = { .type = REQUEST_SUBSCRIBE,
				     .events = (int32_t)oled->subscribed };
	struct message order = { .type = REQUEST_SET_KEY_ORDER,
				 .order = { oled->key_order, ORDER_SIZE } };

	if (!oled->subscribed)
		return;
	oled->link.renewed_subscription = true;
	greet_with(oled, &subscribe, PURPOSE_NONE);
	if (oled->subscribed & OLED_EVENT_KEY && oled->has_key_order)
		greet_with(oled, &order, PURPOSE_NONE);
}

static const struct message list_panels = { .type = REQUEST_LIST, .kind = LIST_PANELS };
static const struct message list_layers = { .type = REQUEST_LIST, .kind = LIST_LAYERS };

void link_take_welcome(struct oled *oled, const struct message *welcome)
{
	oled->version = MIN(welcome->version, PROTOCOL_VERSION);
	bytes_to_text(welcome->name, oled->panel);
	oled->width = welcome->box.width;
	oled->height = welcome->box.height;
	oled->levels = welcome->levels;
	oled->state = (enum oled_state)welcome->state;

	known_layers_note_connection(oled);
	oled->link.owes_select = strcmp(oled->layer, PROTOCOL_MAIN_LAYER) != 0;
	renew_subscription(oled);
	/* What widgets would otherwise have to wait for. */
	if (oled->is_nonblocking) {
		oled->link.asked_glass = true;
		greet_with(oled, &list_panels, PURPOSE_GLASS);
		greet_with(oled, &list_layers, PURPOSE_BOXES);
	}
}

/* A blocking child is not told of its new connection, so an open frame must not go on as whole. */
static void begin_first_frame(struct oled *oled)
{
	struct open_frame open = oled->frame;

	frame_begin(oled);
	if (!oled->link.follows_fork || oled->is_nonblocking || open.end_wanted)
		return;
	if (open.failed_step) {
		oled->error = oled->step_error;
		exchange_fail_frame(oled);
	} else if (open.has_content) {
		error_format(&oled->error, ECONNRESET,
			     "the frame was begun before fork(); commit first, or draw it again");
		exchange_fail_frame(oled);
	}
}

void link_finish_greeting(struct oled *oled)
{
	struct link *link = &oled->link;

	if (link->state != LINK_GREETING || buffer_size(&link->purposes) > 0)
		return;
	link->state = LINK_UP;
	link->loss.code = 0;
	oled->events &= ~OLED_EVENT_DISCONNECTED;
	if (oled->is_nonblocking)
		oled->events |= OLED_EVENT_CONNECTED;
	begin_first_frame(oled);
	/* In a child, they would only cover the parent's. */
	if (!link->follows_fork)
		known_layers_remake_private(oled);
}

static int await_greeting(struct oled *oled)
{
	struct link *link = &oled->link;
	int result = 0;

	while (link->state == LINK_GREETING && result == 0)
		result = wait_for_replies(oled);
	link->is_connecting = result == -EINTR;
	if (link->state == LINK_DOWN) {
		oled->error = link->loss;
		return error_code(&oled->error);
	}
	return result;
}

int link_connect(struct oled *oled)
{
	if (!oled->link.is_connecting || oled->link.pid != getpid())
		link_start(oled);
	return await_greeting(oled);
}

/*
 * A program that makes itself a daemon goes on in the child, with the layers that it has. Of
 * several orphans, the lock lets one have the connection.
 */
static bool inherit_connection(struct link *link)
{
	if (kill(link->pid, 0) == 0 || errno != ESRCH || lockf(link->fd, F_TLOCK, 0) < 0)
		return false;
	link->pid = getpid();
	link->owes_select = true;
	return true;
}

void link_follow_fork(struct oled *oled)
{
	struct link *link = &oled->link;

	if (link->pid == getpid())
		return;
	if (link->state == LINK_UP && !oled->is_nonblocking && inherit_connection(link))
		return;
	buffer_release(&oled->presses);
	if (link->state == LINK_DOWN) {
		hang_up(oled);
		poll_set_update(oled);
		return;
	}
	link_start(oled);
	link->follows_fork = true;
}

static int explain_no_connection(struct oled *oled)
{
	const struct link *link = &oled->link;
	int code = oled->width ? ECONNRESET : ENOTCONN;

	if (!oled->address.sun_path[0])
		return error_set(&oled->error, code, "not connected; call oled_connect() first");
	if (link->state == LINK_GREETING)
		return error_set(&oled->error, code, "oledd has not yet answered at %s",
				 oled->address.sun_path);
	if (link->loss.code == -ETIMEDOUT)
		code = ETIMEDOUT;
	return error_set(&oled->error, code, "%s", link->loss.text);
}

int link_require(struct oled *oled)
{
	struct link *link = &oled->link;

	link_follow_fork(oled);
	if (link->state == LINK_GREETING && !oled->is_nonblocking)
		return await_greeting(oled);
	return link->state == LINK_UP ? 0 : explain_no_connection(oled);
}

/* Asks once for each connection, since the daemon hangs up when a reload changes the glass. */
int link_learn_glass(struct oled *oled)
{
	struct link *link = &oled->link;

	if (link->knows_glass && link->state == LINK_UP)
		return 0;
	if (link_require(oled) < 0)
		return error_code(&oled->error);
	if (!link->asked_glass && exchange_add(oled, &list_panels, PURPOSE_GLASS) < 0)
		return error_code(&oled->error);
	link->asked_glass = true;
	return exchange_drain(oled);
}

static int get_distance(const struct oled_list *panels, size_t row, const char *key)
{
	int64_t number = oled_list_get_number(panels, row, key);

	return (int)MIN(MAX(number, 0), LIMIT_SIDE);
}

void link_take_glass(struct oled *oled, const struct oled_list *panels)
{
	size_t row = 0;

	while (row < oled_list_get_count(panels) &&
	       strcmp(oled_list_get_text(panels, row, "name"), oled->panel) != 0)
		row++;
	oled->margin = get_distance(panels, row, "margin");
	oled->band.x = get_distance(panels, row, "band_x");
	oled->band.y = get_distance(panels, row, "band_y");
	oled->band.width = get_distance(panels, row, "band_width");
	oled->band.height = get_distance(panels, row, "band_height");
	oled->link.knows_glass = true;
}

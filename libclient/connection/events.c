/* Subscribing, and handing out what has happened. */
#include "libclient/connection/wait.h"
#include "libclient/handle.h"

enum {
	NONBLOCKING_EVENTS =
		OLED_EVENT_CONNECTED | OLED_EVENT_DISCONNECTED | OLED_EVENT_SHOWN | OLED_EVENT_ERROR
};

int oled_get_fd(const struct oled *oled)
{
	if (oled->is_nonblocking)
		return oled->poll_set.fd;
	return oled->link.state == LINK_DOWN ? -1 : oled->link.fd;
}

/* Before the welcome there is nothing to do, since the greeting sends it. */
static int subscribe_without_waiting(struct oled *oled, const struct message *request)
{
	link_follow_fork(oled);
	if (oled->link.state == LINK_UP)
		return exchange_post(oled, request, PURPOSE_NONE);
	if (oled->link.state == LINK_GREETING && link_get_answered(&oled->link) > 0)
		return exchange_add(oled, request, PURPOSE_NONE);
	return 0;
}

int oled_subscribe(struct oled *oled, unsigned int events)
{
	struct message request = { .type = REQUEST_SUBSCRIBE,
				   .events = (int32_t)(events & ~NONBLOCKING_EVENTS) };
	bool is_renewed = oled->link.renewed_subscription;

	if (request.events & ~SUBSCRIBE_ALL)
		return error_set(&oled->error, ERANGE,
				 "the events 0x%x are unknown; they may need a newer liboled",
				 events);

	/* A program that sets itself up again after a restart keeps its place among key readers. */
	oled->link.renewed_subscription = false;
	if (is_renewed && (unsigned int)request.events == oled->subscribed)
		return 0;

	int result = oled->is_nonblocking ? subscribe_without_waiting(oled, &request)
					  : exchange_command(oled, &request);

	if (result < 0)
		return result;
	oled->subscribed = (unsigned int)request.events;
	if (!(events & OLED_EVENT_KEY))
		buffer_release(&oled->presses);
	return 0;
}

static void keep_connected(struct oled *oled)
{
	const struct link *link = &oled->link;
	/* The program hears of one connection's end before the next begins. */
	bool may_start = oled->address.sun_path[0] && !(oled->events & OLED_EVENT_DISCONNECTED);

	link_follow_fork(oled);
	if (link->state == LINK_DOWN && may_start && link_now() >= link->retry_ms)
		link_start(oled);
	if (link->state != LINK_DOWN)
		exchange_poll(oled);
	if (link->state == LINK_UP && link_now() >= wait_get_deadline(oled))
		wait_time_out(oled);
}

int oled_dispatch(struct oled *oled)
{
	if (oled->is_nonblocking)
		keep_connected(oled);
	else if (exchange_poll(oled) < 0)
		return error_code(&oled->error);

	unsigned int events = oled->events & ~OLED_EVENT_KEY;

	if (!oled->is_nonblocking)
		events &= ~NONBLOCKING_EVENTS;
	if (events & (OLED_EVENT_ERROR | OLED_EVENT_DISCONNECTED))
		oled->error = oled->event_error;
	if (buffer_size(&oled->presses) > 0)
		events |= OLED_EVENT_KEY;
	oled->events = 0;
	poll_set_update(oled);
	return (int)events;
}

#include "daemon/server/server.h"

#include <malloc.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <sys/timerfd.h>
#include <unistd.h>

#include "daemon/base/clock.h"
#include "daemon/base/log.h"
#include "daemon/server/connection.h"

enum {
	SLICE_US = 250, /* for one connection, before the next is chosen */
	TURN_US = 1000, /* for all connections, before the loop looks for events again */
	/* A crowd of newcomers must not pass clients that are known to be light. */
	FIRST_LOAD_US = 8 * SLICE_US,
	ACCEPTS_PER_TURN = 16,
	ACCEPT_PAUSE_US = 100000,
};

struct server {
	struct event_base *base;
	struct service service;
	struct event *accept_event, *timer_event, *fonts_event, *retired_event;
	struct event *keys_event;
	struct event *panel_events[CONFIG_MAX_PANELS];
	struct log_limit log_limit;

	TAILQ_HEAD(, connection) connections; /* the one served last is at the end */
	int64_t overtaken_us; /* time given to others while the longest waiting had work */

	int64_t accept_due; /* when a pause in accepting ends, or CLOCK_NEVER */

	/* libevent gets no timeouts, since its time_t may be narrower than ours. */
	int timer_fd;
	int64_t timer_due;
	bool timer_fired;
};

static void drop(struct server *server, struct connection *connection)
{
	TAILQ_REMOVE(&server->connections, connection, link);
	connection_free(connection);
#ifdef __GLIBC__
	/* free() returns only the top of the heap to the system, and layers may lie anywhere. */
	malloc_trim(0);
#endif
}

/* Before @display stops. */
static void drop_clients_of(struct server *server, struct display *display)
{
	struct connection *connection, *next;

	display_end_updates(display);
	TAILQ_FOREACH_SAFE(connection, &server->connections, link, next)
		if (connection->client.display == display)
			drop(server, connection);
}

static void drop_all_clients(struct server *server)
{
	struct connection *connection, *next;

	for (int i = 0; i < server->service.display_count; i++)
		display_end_updates(server->service.displays[i]);
	TAILQ_FOREACH_SAFE(connection, &server->connections, link, next)
		drop(server, connection);
}

static void admit(struct server *server, int fd)
{
	struct connection *connection = connection_new(server->base, &server->service, fd);

	if (!connection)
		return;
	connection->load = FIRST_LOAD_US;
	TAILQ_INSERT_TAIL(&server->connections, connection, link);
}

static void on_connecting(evutil_socket_t listening_fd, UNUSED short what, void *argument)
{
	struct server *server = argument;

	for (int i = 0; i < ACCEPTS_PER_TURN; i++) {
		int fd = accept4(listening_fd, NULL, NULL, SOCK_NONBLOCK | SOCK_CLOEXEC);

		if (fd >= 0) {
			admit(server, fd);
			continue;
		}
		/* Out of descriptors or memory. The socket stays readable, so stop watching it. */
		if (errno != EAGAIN && errno != EINTR && errno != ECONNABORTED) {
			log_limited(&server->log_limit, LOG_WARNING, "cannot accept a client: %m");
			event_del(server->accept_event);
			server->accept_due = clock_now() + ACCEPT_PAUSE_US;
		}
		return;
	}
}

static void resume_accepting(struct server *server)
{
	if (server->accept_due > clock_now())
		return;
	server->accept_due = CLOCK_NEVER;
	event_add(server->accept_event, NULL);
}

static void on_panel(evutil_socket_t fd, UNUSED short what, void *argument)
{
	struct server *server = argument;
	struct connection *connection;

	for (int i = 0; i < server->service.display_count; i++) {
		struct display *display = server->service.displays[i];

		if (display_get_fd(display) != fd)
			continue;
		display_take_news(display);
		TAILQ_FOREACH(connection, &server->connections, link)
			if (connection->client.display == display)
				connection_wake(connection);
	}
}

static void wake_connections(struct server *server)
{
	struct connection *connection;

	TAILQ_FOREACH(connection, &server->connections, link)
		connection_wake(connection);
}

static void on_fonts(UNUSED evutil_socket_t fd, UNUSED short what, void *argument)
{
	struct server *server = argument;

	fonts_take_news(server->service.fonts);
	wake_connections(server);
}

static void on_keys(UNUSED evutil_socket_t fd, UNUSED short what, void *argument)
{
	struct server *server = argument;

	service_pass_keys(&server->service);
}

static void on_retired(UNUSED evutil_socket_t fd, UNUSED short what, void *argument)
{
	struct server *server = argument;

	service_end_retirement(&server->service);
}

static void on_timer(UNUSED evutil_socket_t fd, UNUSED short what, void *argument)
{
	struct server *server = argument;

	/* The timer is not read: set_timer() sets it anew, which clears it. */
	server->timer_fired = true;
	resume_accepting(server);
	for (int i = 0; i < server->service.display_count; i++) {
		struct display *display = server->service.displays[i];

		if (display_get_due(display) <= clock_now())
			display_update(display);
	}
}

/* Most commits move a deadline later. Those cost no system call: the timer just fires early. */
static void set_timer(struct server *server)
{
	int64_t due = server->accept_due;
	struct itimerspec time = { 0 }; /* which stops the timer */

	for (int i = 0; i < server->service.display_count; i++)
		due = MIN(due, display_get_due(server->service.displays[i]));
	if (!server->timer_fired && due >= server->timer_due)
		return;
	if (due != CLOCK_NEVER) {
		time.it_value.tv_sec = (time_t)(due / SECONDS(1));
		time.it_value.tv_nsec = (long)(due % SECONDS(1)) * 1000;
	}
	timerfd_settime(server->timer_fd, TFD_TIMER_ABSTIME, &time, NULL);
	server->timer_due = due;
	server->timer_fired = false;
}

/*
 * The lightest connection goes first, so a client that asks for little is answered at once
 * however many others flood. The one that has waited longest is overtaken for a turn at most.
 */
static struct connection *choose(struct server *server, bool *overtakes)
{
	struct connection *connection, *longest_waiting = NULL, *lightest = NULL;

	TAILQ_FOREACH(connection, &server->connections, link) {
		if (!connection_has_work(connection))
			continue;
		if (!longest_waiting)
			longest_waiting = connection;
		if (!lightest || connection->load < lightest->load)
			lightest = connection;
		if (server->overtaken_us >= TURN_US)
			break;
	}
	*overtakes = lightest != longest_waiting;
	return lightest;
}

/* Returns the time afterwards. */
static int64_t give_slice(struct server *server, struct connection *connection, bool overtakes,
			  int64_t start)
{
	bool is_open = connection_work(connection, start + SLICE_US);
	int64_t end = clock_now();

	server->overtaken_us = overtakes ? server->overtaken_us + end - start : 0;
	/* Being preempted once must not make a light client look heavy. */
	connection->load += MIN(end - start, SLICE_US);
	if (!connection_has_work(connection))
		connection->load /= 2;
	TAILQ_REMOVE(&server->connections, connection, link);
	TAILQ_INSERT_TAIL(&server->connections, connection, link);
	if (!is_open)
		drop(server, connection);
	return end;
}

/* Serves connections for one turn. Returns whether any still has work. */
static bool serve_connections(struct server *server)
{
	int64_t now = clock_now(), end = now + TURN_US;

	for (;;) {
		bool overtakes;
		struct connection *connection = choose(server, &overtakes);

		if (!connection)
			return false;
		if (now >= end)
			return true;
		now = give_slice(server, connection, overtakes, now);
	}
}

bool server_work(struct server *server)
{
	bool has_more = serve_connections(server);
	struct connection *connection;

	TAILQ_FOREACH(connection, &server->connections, link)
		connection_send_events(connection);
	set_timer(server);
	return has_more;
}

static void free_event(struct event **event)
{
	if (*event)
		event_free(*event);
	*event = NULL;
}

static struct event *watch(struct server *server, int fd, event_callback_fn callback)
{
	struct event *event = event_new(server->base, fd, EV_READ | EV_PERSIST, callback, server);

	if (event && event_add(event, NULL) < 0)
		free_event(&event);
	return event;
}

static void unwatch_panels(struct server *server)
{
	for (size_t i = 0; i < ARRAY_SIZE(server->panel_events); i++)
		free_event(&server->panel_events[i]);
}

/* Returns false without memory. */
static bool watch_panels(struct server *server)
{
	bool has_all = true;

	for (int i = 0; i < server->service.display_count; i++) {
		server->panel_events[i] =
			watch(server, display_get_fd(server->service.displays[i]), on_panel);
		if (!server->panel_events[i])
			has_all = false;
	}
	return has_all;
}

void server_stop_changed_panels(struct server *server, const struct config *config)
{
	struct service *service = &server->service;

	unwatch_panels(server);
	for (int i = service->display_count - 1; i >= 0; i--) {
		struct display *display = service->displays[i];
		const struct config_panel *panel = service_find_config(config, display);

		if (!panel || !display_reconfigure(display, panel)) {
			drop_clients_of(server, display);
			service_stop_display(service, display);
		}
	}
	service_begin_retirement(service, config);
	/* Without memory, server_start_panels() tries again and reports it. */
	watch_panels(server);
}

bool server_is_stopping_panels(const struct server *server)
{
	return server->service.retired_count > 0;
}

int server_start_panels(struct server *server, const struct config *config, struct error *error)
{
	unwatch_panels(server);

	int result = service_start_displays(&server->service, config, error);

	if (!watch_panels(server))
		result = error_no_memory(error);
	wake_connections(server);
	return result;
}

/* Returns false without memory or descriptors. */
static bool make_events(struct server *server, int listening_fd)
{
	if (server->timer_fd < 0)
		return false;
	server->timer_event = watch(server, server->timer_fd, on_timer);
	server->accept_event = watch(server, listening_fd, on_connecting);
	server->fonts_event = watch(server, fonts_get_fd(server->service.fonts), on_fonts);
	server->retired_event = watch(server, server->service.retirement.fd, on_retired);
	server->keys_event = watch(server, inputs_get_fd(server->service.inputs), on_keys);
	return server->timer_event && server->accept_event && server->fonts_event &&
	       server->retired_event && server->keys_event;
}

struct server *server_new(struct event_base *base, int listening_fd)
{
	struct server *server = malloc(sizeof(*server));

	if (!server)
		return NULL;
	*server = (struct server){ .base = base,
				   .accept_due = CLOCK_NEVER,
				   .timer_due = CLOCK_NEVER };
	TAILQ_INIT(&server->connections);
	server->timer_fd = timerfd_create(CLOCK_MONOTONIC, TFD_NONBLOCK | TFD_CLOEXEC);
	if (!service_init(&server->service) || !make_events(server, listening_fd)) {
		server_free(server);
		return NULL;
	}
	return server;
}

void server_leave_panels_lit(struct server *server)
{
	for (int i = 0; i < server->service.display_count; i++) {
		struct display *display = server->service.displays[i];

		if (display_get_config(display)->stays_lit)
			display_leave_lit(display);
	}
}

void server_free(struct server *server)
{
	if (!server)
		return;
	free_event(&server->accept_event);
	free_event(&server->timer_event);
	free_event(&server->fonts_event);
	free_event(&server->retired_event);
	free_event(&server->keys_event);
	unwatch_panels(server);
	drop_all_clients(server);
	service_release(&server->service);
	if (server->timer_fd >= 0)
		close(server->timer_fd);
	free(server);
}

#include "daemon/run.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/signalfd.h>
#include <sys/timerfd.h>
#include <unistd.h>

#include "daemon/base/clock.h"
#include "daemon/base/log.h"
#include "daemon/power-mark.h"
#include "daemon/server/listener.h"
#include "daemon/server/server.h"
#include "daemon/supervisor.h"

struct daemon {
	const struct config_source *source;
	struct config *config;
	struct listener listener;
	struct event_base *base;
	struct event *signals, *watchdog;
	struct server *server;
	int signal_fd, watchdog_fd;
	bool is_stopping, wants_reload, is_reloading;
};

int run_load_config(const struct config_source *source, struct config *config, struct error *error)
{
	if (config_load(source, config, error) < 0)
		return error_code(error);
	if (config->panel_count == 0)
		return error_set(
			error, ENODEV,
			"no panel is configured; add a [panel main] section to %s. "
			"\"oledd --probe\" suggests one, and \"oledd --virtual MODEL\" needs "
			"no hardware",
			source->path ? source->path : CONFIG_DEFAULT_PATH);
	return listener_check_group(config, error);
}

static void keep_daemon_section(struct config *next, const struct config *running)
{
	if (strcmp(next->socket, running->socket) != 0 ||
	    strcmp(next->group, running->group) != 0 || next->keeps_wear != running->keeps_wear ||
	    strcmp(next->state_dir, running->state_dir) != 0)
		log_warning("changes to [daemon] wait for a restart");
	memcpy(next->socket, running->socket, sizeof(next->socket));
	memcpy(next->group, running->group, sizeof(next->group));
	memcpy(next->state_dir, running->state_dir, sizeof(next->state_dir));
	next->state_dir_given = running->state_dir_given;
	config_set_keeps_wear(next, running->keeps_wear);
}

static void begin_reload(struct daemon *daemon)
{
	struct config *next = malloc(sizeof(*next));
	struct error error;

	supervisor_notify("RELOADING=1");
	if (!next || run_load_config(daemon->source, next, &error) < 0) {
		log_error("%s; the running configuration stays",
			  next ? error.text : "out of memory");
		supervisor_notify("READY=1");
	} else {
		keep_daemon_section(next, daemon->config);
		memcpy(daemon->config, next, sizeof(*next));
		server_stop_changed_panels(daemon->server, daemon->config);
		daemon->is_reloading = true;
	}
	free(next);
}

static void finish_reload(struct daemon *daemon)
{
	struct error error;

	if (server_start_panels(daemon->server, daemon->config, &error) < 0)
		log_error("cannot start every panel: %s", error.text);
	else
		log_info("configuration reloaded");
	supervisor_notify("READY=1");
	daemon->is_reloading = false;
}

/* Goes as far as it can without waiting for a panel. A second reload waits for the first. */
static void advance_reload(struct daemon *daemon)
{
	while (!server_is_stopping_panels(daemon->server)) {
		if (daemon->is_reloading) {
			finish_reload(daemon);
		} else if (daemon->wants_reload) {
			daemon->wants_reload = false;
			begin_reload(daemon);
		} else {
			return;
		}
	}
}

static void on_signal(evutil_socket_t fd, UNUSED short what, void *argument)
{
	struct daemon *daemon = argument;
	struct signalfd_siginfo info;

	if (read(fd, &info, sizeof(info)) != sizeof(info))
		return;
	if (info.ssi_signo == SIGHUP)
		daemon->wants_reload = true;
	else
		daemon->is_stopping = true;
}

static void on_watchdog(evutil_socket_t fd, UNUSED short what, UNUSED void *argument)
{
	uint64_t periods;

	if (read(fd, &periods, sizeof(periods)) > 0)
		supervisor_notify("WATCHDOG=1");
}

/* Must be called before any thread is made, so that no signal interrupts a transfer. */
static int open_signals(void)
{
	sigset_t set;

	signal(SIGPIPE, SIG_IGN);
	signal(SIGXFSZ, SIG_IGN);
	sigemptyset(&set);
	sigaddset(&set, SIGHUP);
	sigaddset(&set, SIGINT);
	sigaddset(&set, SIGTERM);
	pthread_sigmask(SIG_BLOCK, &set, NULL);
	return signalfd(-1, &set, SFD_NONBLOCK | SFD_CLOEXEC);
}

/* Not a timeout of libevent's, whose time_t may be narrower than ours. */
static bool start_watchdog(struct daemon *daemon, int64_t period)
{
	struct timespec interval = { .tv_sec = (time_t)(period / SECONDS(1)),
				     .tv_nsec = (long)(period % SECONDS(1)) * 1000 };
	int fd = timerfd_create(CLOCK_MONOTONIC, TFD_NONBLOCK | TFD_CLOEXEC);

	daemon->watchdog_fd = fd;
	if (fd < 0 || timerfd_settime(fd, 0, &(struct itimerspec){ interval, interval }, NULL) < 0)
		return false;
	daemon->watchdog = event_new(daemon->base, fd, EV_READ | EV_PERSIST, on_watchdog, NULL);
	return daemon->watchdog && event_add(daemon->watchdog, NULL) == 0;
}

static bool make_events(struct daemon *daemon)
{
	int64_t period = supervisor_get_watchdog() / 2;

	daemon->base = event_base_new();
	if (!daemon->base || daemon->signal_fd < 0)
		return false;
	daemon->signals =
		event_new(daemon->base, daemon->signal_fd, EV_READ | EV_PERSIST, on_signal, daemon);
	if (!daemon->signals || event_add(daemon->signals, NULL) < 0)
		return false;
	return period == 0 || start_watchdog(daemon, period);
}

/* Opens the socket, unless another oledd has that socket or any of the configured modules. */
static int claim(struct daemon *daemon, struct error *error)
{
	const struct config *config = daemon->config;

	if (listener_lock(&daemon->listener, config->socket, error) < 0)
		return error_code(error);
	for (int i = 0; i < config->panel_count; i++) {
		const struct bus_config *bus = &config->panels[i].panel.bus;

		if (bus->kind != BUS_VIRTUAL && bus_check_unclaimed(bus, error) < 0)
			return error_code(error);
	}
	return listener_open(&daemon->listener, config, supervisor_take_socket(), error);
}

static int serve(struct daemon *daemon, struct error *error)
{
	if (make_events(daemon))
		daemon->server = server_new(daemon->base, daemon->listener.fd);
	if (!daemon->server)
		return error_set(error, ENOMEM, "cannot start: out of memory or descriptors");
	if (server_start_panels(daemon->server, daemon->config, error) < 0)
		return error_code(error);
	log_info("listening on %s", daemon->config->socket);
	supervisor_notify("READY=1");
	while (!daemon->is_stopping) {
		advance_reload(daemon);

		int flags = server_work(daemon->server) ? EVLOOP_NONBLOCK : 0;

		if (event_base_loop(daemon->base, EVLOOP_ONCE | flags) < 0)
			return error_set(error, EIO, "the event loop failed: %m");
	}
	supervisor_notify("STOPPING=1");
	server_leave_panels_lit(daemon->server);
	power_mark_note_lit(daemon->config);
	return 0;
}

int run_daemon(const struct config_source *source, struct config *config, struct error *error)
{
	struct daemon daemon = {
		.source = source, .config = config, .signal_fd = open_signals(), .watchdog_fd = -1
	};
	int result = claim(&daemon, error);

	if (result == 0) {
		/* The last daemon may have crashed, and left the panels powered. */
		power_mark_recover(config);
		power_mark_find_lit(config);
		power_mark_set(config);
		result = serve(&daemon, error);
		server_free(daemon.server);
		power_mark_clear(config);
	}
	if (daemon.signals)
		event_free(daemon.signals);
	if (daemon.watchdog)
		event_free(daemon.watchdog);
	if (daemon.base)
		event_base_free(daemon.base);
	if (daemon.watchdog_fd >= 0)
		close(daemon.watchdog_fd);
	if (daemon.signal_fd >= 0)
		close(daemon.signal_fd);
	listener_close(&daemon.listener);
	return result;
}

/* The worker thread, and the mailbox through which it gets the newest frame and settings. */
#include "daemon/panel/panel.h"

#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "daemon/base/clock.h"
#include "daemon/flush/layout.h"
#include "daemon/flush/picture.h"
#include "daemon/panel/driver.h"

struct panel {
	struct panel_layout layout; /* for turning the glass back into a frame */
	struct box bounds;	    /* of a frame */
	int fd;
	bool has_worker;
	pthread_t worker;
	struct driver *driver; /* the worker's own */
	uint8_t *next_glass;   /* the worker's own */

	pthread_mutex_t lock; /* guards the rest; never held while the bus is in use */
	pthread_cond_t wakeup;
	uint8_t *frame;
	struct box damage;
	struct panel_settings settings;
	uint64_t ticket;
	bool has_work, wants_reset, wants_picture, stopping, stays_lit;
	bool is_awaited; /* the loop wants to hear of the next ticket that is done */
	struct panel_status status;
	uint8_t *glass; /* as of the last request for a picture */
};

/* What the worker has taken from the mailbox, beside what it hands to the driver. */
struct mail {
	uint64_t ticket;
	bool wants_picture, stops, stays_lit;
};

/* Signalling after the unlock spares the worker a wait for the lock. */
static uint64_t unlock_and_wake(struct panel *panel)
{
	uint64_t ticket = panel->ticket;

	panel->has_work = true;
	pthread_mutex_unlock(&panel->lock);
	pthread_cond_signal(&panel->wakeup);
	return ticket;
}

static void wake(void *context)
{
	struct panel *panel = context;

	pthread_mutex_lock(&panel->lock);
	unlock_and_wake(panel);
}

/* The condition waits on real time, whereas a deadline may come from a driven clock. */
static struct timespec get_real_time_in(int64_t microseconds)
{
	struct timespec time;

	clock_gettime(CLOCK_MONOTONIC, &time);
	microseconds += time.tv_nsec / 1000 + 1;
	time.tv_sec += (time_t)(microseconds / SECONDS(1));
	time.tv_nsec = (long)(microseconds % SECONDS(1)) * 1000;
	return time;
}

/* Called with the lock held. */
static void wait_for_work(struct panel *panel, int64_t deadline)
{
	while (!panel->has_work) {
		if (deadline == CLOCK_NEVER) {
			pthread_cond_wait(&panel->wakeup, &panel->lock);
			continue;
		}

		int64_t left = deadline - clock_now();

		if (left <= 0)
			return;

		struct timespec until = get_real_time_in(left);

		pthread_cond_timedwait(&panel->wakeup, &panel->lock, &until);
	}
}

/* Waits for the mailbox or @deadline, and empties the mailbox into the driver. */
static struct mail take_mail(struct panel *panel, int64_t deadline)
{
	pthread_mutex_lock(&panel->lock);
	wait_for_work(panel, deadline);
	driver_set_frame(panel->driver, panel->frame, panel->damage);
	driver_set_settings(panel->driver, &panel->settings);
	if (panel->wants_reset)
		driver_request_reset(panel->driver);

	struct mail mail = {
		.ticket = panel->ticket,
		.wants_picture = panel->wants_picture,
		.stops = panel->stopping,
		.stays_lit = panel->stays_lit,
	};

	panel->damage = (struct box){ 0 };
	panel->has_work = false;
	panel->wants_reset = false;
	panel->wants_picture = false;
	pthread_mutex_unlock(&panel->lock);
	return mail;
}

/* An emulator takes a while to render, so that happens outside the lock. */
static void publish_picture(struct panel *panel)
{
	uint8_t *glass = panel->next_glass;

	driver_get_glass(panel->driver, glass);
	pthread_mutex_lock(&panel->lock);
	panel->next_glass = panel->glass;
	panel->glass = glass;
	pthread_mutex_unlock(&panel->lock);
}

/* Wakes the loop only for a new state or ceiling, or for a ticket that it waits for. */
static void publish_status(struct panel *panel, uint64_t ticket)
{
	pthread_mutex_lock(&panel->lock);

	enum panel_state before = panel->status.state;
	int old_ceiling = panel->status.ceiling;
	bool ends_wait = panel->is_awaited && ticket != panel->status.done;

	driver_get_status(panel->driver, &panel->status);
	panel->status.done = ticket;
	if (ends_wait)
		panel->is_awaited = false;

	bool has_news =
		ends_wait || panel->status.state != before || panel->status.ceiling != old_ceiling;

	pthread_mutex_unlock(&panel->lock);
	if (has_news)
		eventfd_write(panel->fd, 1);
}

static void *work(void *context)
{
	struct panel *panel = context;
	int64_t deadline = 0;

	for (;;) {
		struct mail mail = take_mail(panel, deadline);

		if (mail.stops && mail.stays_lit)
			driver_leave_lit(panel->driver);
		if (mail.stops)
			break;
		deadline = driver_run(panel->driver);
		if (mail.wants_picture)
			publish_picture(panel);
		publish_status(panel, mail.ticket);
	}
	driver_free(panel->driver);
	panel->driver = NULL;
	return NULL;
}

/* Signals stay with the main thread, so that none cuts a transfer short. */
static int start_worker(struct panel *panel, struct error *error)
{
	sigset_t all, before;

	sigfillset(&all);
	pthread_sigmask(SIG_SETMASK, &all, &before);

	int failure = pthread_create(&panel->worker, NULL, work, panel);

	pthread_sigmask(SIG_SETMASK, &before, NULL);
	if (failure)
		return error_set(error, failure, "cannot start a thread: %s", strerror(failure));
	panel->has_worker = true;
	return 0;
}

static void lock_init(struct panel *panel)
{
	pthread_condattr_t attributes;

	pthread_mutex_init(&panel->lock, NULL);
	pthread_condattr_init(&attributes);
	pthread_condattr_setclock(&attributes, CLOCK_MONOTONIC);
	pthread_cond_init(&panel->wakeup, &attributes);
	pthread_condattr_destroy(&attributes);
}

static int panel_init(struct panel *panel, const struct panel_config *config, struct error *error)
{
	struct driver_options options = { .wake = wake, .context = panel };
	struct panel_config seen = *config;

	/* Mirroring undoes what real glass does, but the emulator's shows just what it is sent. */
	if (config->bus.kind == BUS_VIRTUAL)
		seen.mirror_x = seen.mirror_y = false;
	layout_init(&panel->layout, &seen);
	layout_get_frame_size(config, &panel->bounds.width, &panel->bounds.height);
	panel->fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
	if (panel->fd < 0)
		return error_set(error, errno, "cannot make an eventfd: %s", strerror(errno));
	panel->frame = calloc(panel->bounds.height, panel->bounds.width);
	panel->glass = calloc(panel->bounds.height, panel->bounds.width);
	panel->next_glass = calloc(panel->bounds.height, panel->bounds.width);
	if (!panel->frame || !panel->glass || !panel->next_glass)
		return error_no_memory(error);
	if (driver_new(config, &panel->settings, &options, &panel->driver, error) < 0)
		return error_code(error);
	return start_worker(panel, error);
}

int panel_new(const struct panel_config *config, const struct panel_settings *settings,
	      struct panel **result, struct error *error)
{
	struct panel *panel = calloc(1, sizeof(*panel));

	if (!panel)
		return error_no_memory(error);
	lock_init(panel);
	panel->settings = *settings;
	if (panel_init(panel, config, error) < 0) {
		panel_free(panel);
		return error_code(error);
	}
	*result = panel;
	return 0;
}

void panel_stop(struct panel *panel)
{
	pthread_mutex_lock(&panel->lock);
	panel->stopping = true;
	unlock_and_wake(panel);
}

void panel_leave_lit(struct panel *panel)
{
	pthread_mutex_lock(&panel->lock);
	panel->stays_lit = true;
	pthread_mutex_unlock(&panel->lock);
}

void panel_free(struct panel *panel)
{
	if (!panel)
		return;
	if (panel->has_worker) {
		panel_stop(panel);
		pthread_join(panel->worker, NULL);
	}
	driver_free(panel->driver);
	if (panel->fd >= 0)
		close(panel->fd);
	pthread_cond_destroy(&panel->wakeup);
	pthread_mutex_destroy(&panel->lock);
	free(panel->next_glass);
	free(panel->glass);
	free(panel->frame);
	free(panel);
}

uint64_t panel_show(struct panel *panel, const uint8_t *frame, struct box damage)
{
	size_t width = panel->bounds.width;

	damage = box_intersect(damage, panel->bounds);
	pthread_mutex_lock(&panel->lock);
	if (panel->stays_lit)
		return unlock_and_wake(panel);
	for (int y = damage.y; y < damage.y + damage.height; y++)
		memcpy(panel->frame + y * width + damage.x, frame + y * width + damage.x,
		       damage.width);
	panel->damage = box_union(panel->damage, damage);
	panel->ticket++;
	return unlock_and_wake(panel);
}

uint64_t panel_apply(struct panel *panel, const struct panel_settings *settings)
{
	pthread_mutex_lock(&panel->lock);
	if (panel->stays_lit)
		return unlock_and_wake(panel);
	panel->settings = *settings;
	panel->ticket++;
	return unlock_and_wake(panel);
}

uint64_t panel_reset(struct panel *panel)
{
	pthread_mutex_lock(&panel->lock);
	panel->wants_reset = true;
	panel->ticket++;
	return unlock_and_wake(panel);
}

uint64_t panel_request_picture(struct panel *panel)
{
	pthread_mutex_lock(&panel->lock);
	panel->wants_picture = true;
	panel->ticket++;
	return unlock_and_wake(panel);
}

int panel_get_fd(const struct panel *panel)
{
	return panel->fd;
}

bool panel_is_done(struct panel *panel, uint64_t ticket)
{
	pthread_mutex_lock(&panel->lock);

	bool done = panel->status.done >= ticket;

	if (!done)
		panel->is_awaited = true;
	pthread_mutex_unlock(&panel->lock);
	return done;
}

enum panel_state panel_get_state(struct panel *panel)
{
	pthread_mutex_lock(&panel->lock);

	enum panel_state state = panel->status.state;

	pthread_mutex_unlock(&panel->lock);
	return state;
}

int panel_get_ceiling(struct panel *panel)
{
	pthread_mutex_lock(&panel->lock);

	int ceiling = panel->status.ceiling;

	pthread_mutex_unlock(&panel->lock);
	return ceiling;
}

void panel_get_status(struct panel *panel, struct panel_status *status)
{
	pthread_mutex_lock(&panel->lock);
	*status = panel->status;
	pthread_mutex_unlock(&panel->lock);
}

void panel_get_picture(struct panel *panel, uint8_t *gray)
{
	pthread_mutex_lock(&panel->lock);
	picture_to_frame(&panel->layout, panel->glass, gray);
	pthread_mutex_unlock(&panel->lock);
}

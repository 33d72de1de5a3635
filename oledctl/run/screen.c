#include "oledctl/run/screen.h"

#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "common/duration.h"
#include "oledctl/run/frames.h"
#include "oledctl/run/mismatch.h"
#include "oledctl/run/pacing.h"
#include "oledctl/run/presenter.h"

enum {
	LAST_PICTURE_WAIT_MS = 5000, /* for a daemon that is away when the program ends */
	STATUS_UNREADABLE = 0xff,
};

struct screen {
	struct call *call;
	const struct model *model;
	size_t picture_size;
	int wake_fd;
	pthread_t thread;
	bool has_thread;

	/* The thread's own, until it has ended. */
	struct presenter presenter;
	uint8_t *picture;
	uint64_t picture_count; /* frames.count when it was copied */
	bool must_show, has_complained, has_checked_model;

	pthread_mutex_t lock; /* guards the rest */
	struct frames frames;
	struct opening opening;
	int64_t thread_due; /* when the thread wakes by itself */
	bool stopping;
};

static int screen_init(struct screen *screen, int degrees)
{
	struct call *call = screen->call;

	screen->wake_fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
	if (screen->wake_fd < 0)
		return call_fail(call, errno, "cannot make an eventfd: %s", strerror(errno));
	screen->picture = calloc(1, screen->picture_size);
	if (!screen->picture || !frames_init(&screen->frames, &screen->model->glass))
		return error_no_memory(&call->error);
	return presenter_init(&screen->presenter, call, screen->model, degrees);
}

int screen_new(struct call *call, const struct model *model, int degrees, struct screen **result)
{
	struct screen *screen = calloc(1, sizeof(*screen));

	if (!screen)
		return error_no_memory(&call->error);
	screen->call = call;
	screen->model = model;
	screen->picture_size = (size_t)model->width * model->height;
	screen->thread_due = FRAMES_NEVER;
	pthread_mutex_init(&screen->lock, NULL);

	int status = screen_init(screen, degrees);

	if (status < 0) {
		screen_free(screen);
		return status;
	}
	*result = screen;
	return 0;
}

static void stop_thread(struct screen *screen)
{
	if (!screen->has_thread)
		return;
	pthread_mutex_lock(&screen->lock);
	screen->stopping = true;
	pthread_mutex_unlock(&screen->lock);
	eventfd_write(screen->wake_fd, 1);
	pthread_join(screen->thread, NULL);
	screen->has_thread = false;
}

void screen_free(struct screen *screen)
{
	if (!screen)
		return;
	stop_thread(screen);
	presenter_release(&screen->presenter);
	frames_release(&screen->frames);
	if (screen->wake_fd >= 0)
		close(screen->wake_fd);
	pthread_mutex_destroy(&screen->lock);
	free(screen->picture);
	free(screen);
}

/* Called with the lock held, once the program has paused. Speaks at most once. */
static void check_model(struct screen *screen)
{
	if (screen->has_checked_model || !opening_is_telling(&screen->opening))
		return;
	screen->has_checked_model = true;

	const struct model *better = opening_find_better_model(&screen->opening, screen->model);

	if (better)
		fprintf(stderr,
			"oledctl run: the program does not seem to be written for the %s; if the "
			"picture is wrong, try --as %s\n",
			screen->model->name, better->name);
}

/* Called with the lock held. Copies a frame that is new, and not the same as the last. */
static void collect_picture(struct screen *screen)
{
	const struct frames *frames = &screen->frames;

	if (frames->count == screen->picture_count)
		return;
	if (!screen->picture_count ||
	    memcmp(screen->picture, frames->picture, screen->picture_size) != 0)
		screen->must_show = true;
	memcpy(screen->picture, frames->picture, screen->picture_size);
	screen->picture_count = frames->count;
}

/* Ends a frame that is due, and collects the newest. Returns false when it is time to stop. */
static bool take_work(struct screen *screen, int64_t *due)
{
	int64_t now = pacing_now_us();

	pthread_mutex_lock(&screen->lock);
	if (now >= frames_get_due(&screen->frames))
		frames_take(&screen->frames, now);
	if (screen->frames.taken_us)
		check_model(screen);
	collect_picture(screen);
	*due = frames_get_due(&screen->frames);
	screen->thread_due = *due;

	bool goes_on = !screen->stopping;

	pthread_mutex_unlock(&screen->lock);
	return goes_on;
}

/* The program goes on whatever the daemon says: it may be running a fan too. */
static void show_picture(struct screen *screen)
{
	struct presenter *presenter = &screen->presenter;

	if (!presenter->is_online || !screen->must_show)
		return;
	screen->must_show = false;

	int result = presenter_show(presenter, screen->picture);

	if (result < 0 && presenter->is_online && !screen->has_complained) {
		screen->has_complained = true;
		fprintf(stderr, "oledctl run: the picture is not shown: %s\n",
			oled_error(presenter->oled));
	}
}

static void wait_for_work(struct screen *screen, int64_t due)
{
	struct presenter *presenter = &screen->presenter;
	struct pollfd sources[] = {
		{ .fd = screen->wake_fd, .events = POLLIN },
		{ .fd = oled_get_fd(presenter->oled), .events = POLLIN },
	};
	int timeout_ms = -1;
	eventfd_t count;

	if (due != FRAMES_NEVER) {
		int64_t left_ms = time_until(due, pacing_now_us()) / MILLISECONDS(1) + 1;

		timeout_ms = (int)MIN(left_ms, INT32_MAX);
	}
	poll(sources, ARRAY_SIZE(sources), timeout_ms);
	if (sources[0].revents)
		eventfd_read(screen->wake_fd, &count);
	if (sources[1].revents && presenter_dispatch(presenter))
		screen->must_show = screen->picture_count > 0;
}

static void *present(void *context)
{
	struct screen *screen = context;
	int64_t due;

	while (take_work(screen, &due)) {
		show_picture(screen);
		wait_for_work(screen, due);
	}
	return NULL;
}

int screen_start(struct screen *screen)
{
	sigset_t all, before;

	sigfillset(&all);
	pthread_sigmask(SIG_SETMASK, &all, &before);

	int failure = pthread_create(&screen->thread, NULL, present, screen);

	pthread_sigmask(SIG_SETMASK, &before, NULL);
	if (failure)
		return call_fail(screen->call, failure, "cannot start a thread: %s",
				 strerror(failure));
	screen->has_thread = true;
	return 0;
}

/* Wakes the thread only for a frame after number @count, or for an earlier deadline. */
static void unlock_and_wake(struct screen *screen, uint64_t count)
{
	int64_t due = frames_get_due(&screen->frames);
	bool wakes = screen->frames.count != count || due < screen->thread_due;

	screen->thread_due = MIN(due, screen->thread_due);
	pthread_mutex_unlock(&screen->lock);
	if (wakes)
		eventfd_write(screen->wake_fd, 1);
}

void screen_write(struct screen *screen, bool is_data, const uint8_t *bytes, size_t size,
		  int64_t sent_us)
{
	if (size == 0)
		return;
	pthread_mutex_lock(&screen->lock);

	uint64_t count = screen->frames.count;

	opening_add(&screen->opening, is_data, bytes, size);
	frames_write(&screen->frames, is_data, bytes, size, sent_us);
	unlock_and_wake(screen, count);
}

void screen_set_reset(struct screen *screen, bool active)
{
	pthread_mutex_lock(&screen->lock);
	frames_set_reset(&screen->frames, active, pacing_now_us());
	unlock_and_wake(screen, screen->frames.count);
}

uint8_t screen_read_status(struct screen *screen)
{
	pthread_mutex_lock(&screen->lock);

	int status = emulator_read_status(screen->frames.emulator);

	pthread_mutex_unlock(&screen->lock);
	return status < 0 ? STATUS_UNREADABLE : (uint8_t)status;
}

bool screen_was_written(struct screen *screen)
{
	pthread_mutex_lock(&screen->lock);

	bool was_written = screen->opening.size > 0;

	pthread_mutex_unlock(&screen->lock);
	return was_written;
}

static void explain_missing_picture(const struct screen *screen)
{
	if (screen->opening.size == 0)
		return;
	if (screen->opening.data_bytes == 0)
		fputs("oledctl run: the program sent commands but no pixels; on SPI, give its D/C "
		      "line "
		      "with --dc\n",
		      stderr);
	else if (screen->frames.count == 0)
		fputs("oledctl run: the program never turned the display on, so nothing was shown; "
		      "each "
		      "run starts with a controller that has just been reset\n",
		      stderr);
}

static int keep_last_picture(struct screen *screen)
{
	struct presenter *presenter = &screen->presenter;
	int result = presenter->is_online ? presenter_keep(presenter, screen->picture) : 0;

	if (presenter->is_online)
		return MIN(result, 0);
	if (!presenter_reconnect(presenter, LAST_PICTURE_WAIT_MS))
		return call_fail(screen->call, ENOTCONN, "the last picture was not shown: %s",
				 oled_error(presenter->oled));
	result = presenter_keep(presenter, screen->picture);
	return MIN(result, 0);
}

int screen_finish(struct screen *screen, bool succeeded)
{
	stop_thread(screen);
	frames_take(&screen->frames, pacing_now_us());
	collect_picture(screen);
	check_model(screen);
	explain_missing_picture(screen);

	/* A program that only switched the display on has no picture to leave. */
	bool has_picture = screen->frames.is_lit && screen->frames.pixel_bytes > 0;

	return succeeded && has_picture ? keep_last_picture(screen) : 0;
}

/* A screen that keeps running: values, saved files, keys and time each lead to the next frame. */
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <sys/epoll.h>
#include <sys/inotify.h>
#include <unistd.h>

#include "oledctl/commands/keys.h"
#include "oledctl/show/show.h"

#define OWN_LAYER ".show"

enum {
	FRAME_GAP_MS = 16,
	DRAIN_MS = 20, /* of reading between frames, so that a slow bus builds no backlog */
};

struct live {
	struct loop loop;
	struct show *show;
	struct screen_area area;
	int watch_fd;	 /* inotify, or -1 */
	uint64_t serial; /* of the values that were last drawn */
	bool is_subscribed;
};

static struct live *get_live(struct loop *loop)
{
	return CONTAINER_OF(loop, struct live, loop);
}

static void set_timer(struct live *live)
{
	int64_t sources_ms = sources_get_deadline(live->show->sources);
	int64_t picture_ms = live->loop.dirty ? INT64_MAX : show_get_deadline(live->show);

	loop_set_timer(&live->loop, MIN(sources_ms, picture_ms));
}

static int live_start(struct loop *loop)
{
	struct live *live = get_live(loop);
	struct call *call = loop->call;
	int result = area_cover(call, &live->area);

	if (live->show->view)
		view_reset(live->show->view);
	/* Nobody else can change a private layer's box. */
	oled_set_box_caching(call->oled, !call_get_layer(call));
	/* A frame that is dropped for one drawing's sake must not take the layer's settings along.
	 */
	return result < 0 ? result : oled_commit(call->oled);
}

static int follow_keys(struct live *live)
{
	bool has_keys = screen_tree_count(live->show->screen, LINE_KEY) > 0;

	if (has_keys == live->is_subscribed)
		return 0;
	live->is_subscribed = has_keys;
	return oled_subscribe(live->loop.call->oled, has_keys ? OLED_EVENT_KEY : 0);
}

static int live_draw(struct loop *loop)
{
	struct live *live = get_live(loop);
	struct show *show = live->show;
	const char *layer = call_get_layer(loop->call);
	int result = area_follow(loop->call, &live->area);

	if (result > 0 && show->view)
		view_reset(show->view);
	live->serial = values_get_serial(show->scope.values);
	if (result >= 0)
		result = show_draw(show, layer ? layer : OWN_LAYER, &live->area);
	if (result >= 0)
		result = follow_keys(live);
	set_timer(live);
	return result;
}

static bool is_readable(int fd)
{
	return poll(&(struct pollfd){ .fd = fd, .events = POLLIN }, 1, 0) > 0;
}

static void take_values(struct live *live)
{
	struct show *show = live->show;
	int64_t end_ms = loop_now() + DRAIN_MS;

	do {
		sources_dispatch(show->sources);
	} while (loop_now() < end_ms && is_readable(sources_get_fd(show->sources)));
	if (sources_has_input_ended(show->sources) && !live->loop.done) {
		sources_clear_input(show->sources);
		if (!show_has_sources(show)) {
			show_tell_of_end();
			live->loop.done = true;
		}
	}
	if (show->history)
		history_update(show->history, loop_now());
	if (values_get_serial(show->scope.values) != live->serial)
		live->loop.dirty = true;
}

static void watch_file(struct live *live)
{
	struct error error;

	if (screen_file_watch(&live->show->file, live->watch_fd, &error) < 0)
		fprintf(stderr, "oledctl show: %s\n", error.text);
}

static void reload(struct live *live)
{
	struct error error;

	if (show_reload(live->show, &error) < 0)
		fprintf(stderr, "oledctl show: %s; the old screen stays\n", error.text);
	else
		live->loop.dirty = true;
	watch_file(live); /* a link may lead elsewhere now */
}

static int live_read(struct loop *loop)
{
	struct live *live = get_live(loop);

	if (live->watch_fd >= 0 && screen_file_was_saved(&live->show->file, live->watch_fd))
		reload(live);
	take_values(live);
	set_timer(live);
	return 0;
}

static int live_tick(struct loop *loop)
{
	struct live *live = get_live(loop);

	if (loop_now() >= show_get_deadline(live->show))
		loop->dirty = true;
	take_values(live);
	set_timer(live);
	return 0;
}

/* A listener gets every key, so it turns the pages in the daemon's stead. */
static int take_key(struct loop *loop, enum oled_key key, int press)
{
	struct show *show = get_live(loop)->show;
	const char *command =
		show->view ? view_find_command(show->view, key, press == OLED_PRESS_HOLD) : NULL;

	if (command) {
		sources_run_command(show->sources, command);
		set_timer(get_live(loop));
		return 0;
	}
	if (key == OLED_KEY_BACK)
		return 0;

	int step = key == OLED_KEY_UP || key == OLED_KEY_LEFT ? -1 : 1;
	int result = oled_turn_page(loop->call->oled, step, 0);

	return call_lost_daemon(result) ? result : 0;
}

static int live_event(struct loop *loop, UNUSED int events)
{
	return get_live(loop)->is_subscribed ? keys_take_all(loop, take_key) : 0;
}

static int add_to_set(int set, int fd)
{
	return epoll_ctl(set, EPOLL_CTL_ADD, fd, &(struct epoll_event){ .events = EPOLLIN });
}

int show_run_live(struct show *show)
{
	int set = epoll_create1(EPOLL_CLOEXEC), result;
	struct live live = {
		.loop = { .own_layer = OWN_LAYER,
			  .syncs = true,
			  .frame_gap_ms = FRAME_GAP_MS,
			  .start = live_start,
			  .draw = live_draw,
			  .tick = live_tick,
			  .event = live_event,
			  .readable = live_read,
			  .readable_fd = set },
		.show = show,
		.watch_fd = show->file.is_regular ? inotify_init1(IN_NONBLOCK | IN_CLOEXEC) : -1,
	};

	if (show->file.is_regular)
		watch_file(&live);
	if (set < 0 || add_to_set(set, sources_get_fd(show->sources)) < 0 ||
	    (live.watch_fd >= 0 && add_to_set(set, live.watch_fd) < 0))
		result = call_fail(show->call, errno, "cannot wait: %s", strerror(errno));
	else
		result = loop_run(&live.loop, show->call);
	if (live.watch_fd >= 0)
		close(live.watch_fd);
	if (set >= 0)
		close(set);
	return result;
}

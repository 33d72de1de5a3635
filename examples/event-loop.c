/*
 * A program with its own event loop, here libevent's. It counts tenths of a second on the panel,
 * and prints each whole second. That goes on while oledd is missing, restarting or frozen.
 *
 *     cc event-loop.c $(pkg-config --cflags --libs oled libevent_core) -o event-loop
 */
#include <event2/event.h>
#include <oled.h>
#include <stdbool.h>
#include <stdio.h>

struct counter {
	struct oled *oled;
	unsigned long tenths;
	bool is_connected;
	bool is_waiting; /* for the last frame to show */
	bool is_dirty;	 /* the panel lacks the newest count */
};

/*
 * One frame at a time, and only for news. A sleeping panel reports each frame as done at once, so
 * drawing on every OLED_EVENT_SHOWN would spin.
 */
static void draw_if_due(struct counter *counter)
{
	struct oled *oled = counter->oled;
	char text[32];

	if (!counter->is_connected || counter->is_waiting || !counter->is_dirty)
		return;
	snprintf(text, sizeof(text), "%lu.%lu s", counter->tenths / 10, counter->tenths % 10);
	oled_layer_set_opaque(oled, 1);
	oled_draw_text(oled, NULL, NULL, text);
	counter->is_dirty = false;
	if (oled_commit(oled) < 0)
		fprintf(stderr, "event-loop: %s\n", oled_error(oled));
	else
		counter->is_waiting = true;
}

static void on_readable(evutil_socket_t fd, short what, void *data)
{
	struct counter *counter = data;
	int events = oled_dispatch(counter->oled);

	(void)fd;
	(void)what;
	if (events & (OLED_EVENT_ERROR | OLED_EVENT_DISCONNECTED))
		fprintf(stderr, "event-loop: %s\n", oled_error(counter->oled));
	if (events & OLED_EVENT_DISCONNECTED)
		counter->is_connected = false;
	if (events & OLED_EVENT_CONNECTED) {
		counter->is_connected = true;
		counter->is_dirty = true;
	}
	if (events & (OLED_EVENT_CONNECTED | OLED_EVENT_SHOWN | OLED_EVENT_ERROR))
		counter->is_waiting = false;
	draw_if_due(counter);
}

static void on_tick(evutil_socket_t fd, short what, void *data)
{
	struct counter *counter = data;

	(void)fd;
	(void)what;
	if (++counter->tenths % 10 == 0) {
		printf("%lu\n", counter->tenths / 10);
		fflush(stdout);
	}
	counter->is_dirty = true;
	draw_if_due(counter);
}

/* Returns only if the loop cannot be set up or fails. */
static void run(struct event_base *base, struct counter *counter)
{
	struct event *readable = event_new(base, oled_get_fd(counter->oled), EV_READ | EV_PERSIST,
					   on_readable, counter);
	struct event *tick = event_new(base, -1, EV_PERSIST, on_tick, counter);

	if (readable && tick && event_add(readable, NULL) == 0 &&
	    event_add(tick, &(struct timeval){ .tv_usec = 100000 }) == 0)
		event_base_dispatch(base);
	if (tick)
		event_free(tick);
	if (readable)
		event_free(readable);
}

int main(void)
{
	struct counter counter = { .oled = oled_new() };

	if (oled_set_nonblocking(counter.oled, 1) < 0 ||
	    oled_connect(counter.oled, NULL, NULL) < 0 ||
	    oled_select_layer(counter.oled, ".counter") < 0) {
		fprintf(stderr, "event-loop: %s\n", oled_error(counter.oled));
		oled_free(counter.oled);
		return 1;
	}

	struct event_base *base = event_base_new();

	if (base) {
		run(base, &counter);
		event_base_free(base);
	}
	fprintf(stderr, "event-loop: libevent failed\n");
	oled_free(counter.oled);
	return 1;
}

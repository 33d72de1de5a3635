#include "oledctl/cli/loop.h"

#include <limits.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <time.h>
#include <unistd.h>

#include "oledctl/cli/advice.h"

#define NEVER INT64_MAX

enum {
	IDLE_MS = 250,
	GRACE_SECONDS = 1,
	GIVE_UP_MS = 5000, /* the wait for the daemon's return, once nothing more is to come */
};

static volatile sig_atomic_t stop_requested;
static struct oled *_Atomic stopping_connection;

static void request_stop(UNUSED int signal)
{
	stop_requested = true;
	alarm(GRACE_SECONDS);
}

/* Frees a call that waits for a stuck daemon, or a poll() that the first signal just missed. */
static void force_stop(UNUSED int signal)
{
	int saved = errno;

	if (stopping_connection)
		shutdown(oled_get_fd(stopping_connection), SHUT_RDWR);
	errno = saved;
}

static void catch_signals(struct oled *oled)
{
	struct sigaction stop = { .sa_handler = request_stop }, hangup;

	stopping_connection = oled;
	sigaction(SIGALRM, &(struct sigaction){ .sa_handler = force_stop }, NULL);
	sigaction(SIGINT, &stop, NULL);
	sigaction(SIGTERM, &stop, NULL);
	/* Under nohup it stays ignored. */
	if (sigaction(SIGHUP, NULL, &hangup) == 0 && hangup.sa_handler != SIG_IGN)
		sigaction(SIGHUP, &stop, NULL);
}

void loop_stop(void)
{
	stop_requested = true;
}

int64_t loop_now(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

void loop_set_timer(struct loop *loop, int64_t due_ms)
{
	loop->tick_ms = due_ms;
}

static void tell_of_waiting(const struct loop *loop)
{
	fprintf(stderr, "oledctl %s: waiting, since %s\n", loop->call->command->name,
		oled_error(loop->call->oled));
}

/* Returns @result, unless that is the loss of the daemon: then the loop goes offline instead. */
static int absorb_disconnect(struct loop *loop, int result)
{
	if (!call_lost_daemon(result) || loop->call->error.code)
		return result;
	if (result == -ETIMEDOUT)
		tell_of_waiting(loop);
	loop->online = false;
	loop->dirty = true;
	loop->lost_ms = loop_now();
	/* Until the daemon is back, the handle works in the background. */
	return oled_set_nonblocking(loop->call->oled, true);
}

static int use_layer(struct loop *loop)
{
	if (loop->only_looks)
		return 0;
	return call_use_layer(loop->call, call_get_layer(loop->call) ? NULL : loop->own_layer);
}

static int make_page(struct loop *loop)
{
	struct oled *oled = loop->call->oled;
	int result = oled_layer_set_kept(oled, false);

	if (result >= 0)
		result = oled_layer_set_opaque(oled, true);
	return result < 0 ? result : oled_layer_set_page(oled, loop->page);
}

/* Gives a command with --page a layer that is not kept. */
static int read_page_option(struct loop *loop, struct call *call)
{
	const char *layer = call_get_layer(call);
	int result = call_get_page(call, &loop->page);

	if (result < 0 || !loop->page)
		return result;
	if (!loop->own_layer)
		loop->own_layer = ".page";
	return layer ? call_set_keeping(call, layer, false) : 0;
}

static int start_connection(struct loop *loop)
{
	loop->online = true;
	loop->dirty = true;

	int result = use_layer(loop);

	if (result >= 0 && loop->page)
		result = make_page(loop);
	if (result >= 0 && loop->start)
		result = loop->start(loop);
	return absorb_disconnect(loop, result);
}

static int dispatch_offline(struct loop *loop)
{
	struct oled *oled = loop->call->oled;
	int events = oled_dispatch(oled);

	if (events & OLED_EVENT_ERROR)
		tell_of_waiting(loop);
	if (!(events & OLED_EVENT_CONNECTED))
		return 0;
	oled_set_nonblocking(oled, false);
	return start_connection(loop);
}

/* Staying offline is no error until the input has ended and the wait is over. */
static int check_patience(struct loop *loop)
{
	bool input_has_ended = loop->done || (loop->waits && input_is_all_there());

	if (!input_has_ended || loop_now() - loop->lost_ms <= GIVE_UP_MS)
		return 0;
	oled_check(loop->call->oled);
	return call_fail(loop->call, ENOTCONN, "the rest was not shown: %s",
			 oled_error(loop->call->oled));
}

int loop_recover(struct loop *loop)
{
	struct oled *oled = loop->call->oled;
	int result = 0;

	/* A connection that is lost goes on reporting why. */
	if (loop->online)
		result = absorb_disconnect(loop, oled_check(oled));
	while (result >= 0 && !loop->online && !stop_requested) {
		poll(&(struct pollfd){ .fd = oled_get_fd(oled), .events = POLLIN }, 1, IDLE_MS);
		result = dispatch_offline(loop);
		if (result >= 0 && !loop->online)
			result = check_patience(loop);
	}
	if (stop_requested)
		loop->done = true;
	return result;
}

static int commit_frame(struct loop *loop)
{
	struct oled *oled = loop->call->oled;
	int result = loop->syncs ? oled_sync(oled) : oled_commit(oled);

	if (result < 0)
		return result;
	if (loop->syncs && !loop->has_told_state)
		loop->has_told_state = advice_print_for_state(result);
	advice_print_for_layers(loop->call);
	/* Advice does not fail, but it may have been the one to lose the daemon. */
	return oled_check(oled);
}

static int draw_frame(struct loop *loop)
{
	loop->dirty = false;
	if (loop->frame_gap_ms)
		loop->frame_ms = loop_now() + loop->frame_gap_ms;

	/* Any frame may be the one that makes the layer anew, and must then have it kept. */
	int result = use_layer(loop);

	if (result >= 0 && loop->draw)
		result = loop->draw(loop);
	if (result >= 0 && !loop->only_looks)
		result = commit_frame(loop);
	return absorb_disconnect(loop, result);
}

static int dispatch_events(struct loop *loop)
{
	if (!loop->online)
		return dispatch_offline(loop);

	int result = oled_dispatch(loop->call->oled);

	if (result > 0 && loop->event)
		result = loop->event(loop, result);
	return absorb_disconnect(loop, result);
}

static int deliver_lines(struct loop *loop, struct text_input *input, bool at_end)
{
	const char *cursor = input->decoder.text, *end = cursor + input->decoder.size;
	int result = 0;

	while (result >= 0 && !loop->done && lines_take(&input->lines, &cursor, end))
		result = loop->line(loop, &input->lines);
	if (result >= 0 && !loop->done && at_end && lines_finish(&input->lines))
		result = loop->line(loop, &input->lines);
	return result;
}

static int read_text(struct loop *loop, struct text_input *input)
{
	char bytes[INPUT_CHUNK];
	ssize_t size = input_read(bytes, sizeof(bytes), &loop->call->error);

	if (size < 0)
		return size == -EAGAIN ? 0 : (int)size;
	text_decoder_feed(&input->decoder, bytes, (size_t)size);

	bool at_end = size == 0;
	int result;

	if (loop->line)
		result = deliver_lines(loop, input, at_end);
	else
		result = loop->text(loop, input->decoder.text, input->decoder.size);
	if (at_end)
		loop->done = true;
	return result;
}

/* For poll(): the milliseconds until the next deadline, or -1. */
static int find_timeout(const struct loop *loop)
{
	int64_t due = loop->tick_ms;

	if (loop->online && loop->dirty)
		due = MIN(due, loop->frame_ms);
	if (due == NEVER)
		return -1;

	int64_t left_ms = time_until(due, loop_now());

	return (int)MIN(left_ms, INT_MAX);
}

/* Sleeps until the daemon, standard input or a deadline calls for work, and reads what came. */
static int wait_and_read(struct loop *loop, struct text_input *input)
{
	bool reads = (input || loop->readable) && !loop->paused;
	struct pollfd sources[] = {
		{ .fd = oled_get_fd(loop->call->oled), .events = POLLIN },
		{ .fd = reads ? loop->readable_fd : -1, .events = POLLIN },
		{ .fd = loop->ends_with_reader ? STDOUT_FILENO : -1 }, /* for errors alone */
	};

	/* A call whose failure nobody looked at may have lost the daemon. */
	if (sources[0].fd < 0)
		return dispatch_events(loop);

	int timeout = find_timeout(loop);
	bool may_idle = loop->wants_idle && loop->online && (timeout < 0 || timeout > IDLE_MS);
	int ready = poll(sources, ARRAY_SIZE(sources), may_idle ? IDLE_MS : timeout);

	if (ready < 0 && errno != EINTR)
		return call_fail(loop->call, errno, "cannot wait: %s", strerror(errno));
	if (ready == 0 && may_idle)
		return absorb_disconnect(loop, loop->idle(loop));
	if (sources[2].revents) {
		loop_stop();
		return 0;
	}

	int result = sources[0].revents ? dispatch_events(loop) : 0;

	if (result < 0 || !sources[1].revents || (loop->waits && !loop->online))
		return result;
	if (input)
		return read_text(loop, input);
	return loop->readable ? loop->readable(loop) : 0;
}

/* Reconnects, ticks and draws, each if its time has come. */
static int do_due_work(struct loop *loop)
{
	int64_t now = loop_now();
	int result = 0;

	if (!loop->online && (loop->waits || loop->done))
		result = loop_recover(loop);
	if (result >= 0 && loop->tick && now >= loop->tick_ms && !loop->done) {
		loop->tick_ms = NEVER;
		result = loop->tick(loop);
	}
	if (result >= 0 && loop->online && loop->dirty && (loop->done || now >= loop->frame_ms))
		result = draw_frame(loop);
	/* Drawing may have read events along with its replies. */
	if (result >= 0 && loop->online && loop->event)
		result = dispatch_events(loop);
	return result;
}

static int run_until_done(struct loop *loop, struct text_input *input)
{
	int result = start_connection(loop);

	while (result >= 0 && !stop_requested) {
		result = do_due_work(loop);
		if (result < 0 || stop_requested || (loop->done && loop->online))
			break;
		if (loop->online || !(loop->waits || loop->done))
			result = wait_and_read(loop, input);
	}
	loop->interrupted = stop_requested;
	if (result >= 0 && loop->online && loop->finish)
		result = absorb_disconnect(loop, loop->finish(loop));
	return result;
}

int loop_run(struct loop *loop, struct call *call)
{
	struct text_input *input = NULL;

	if (call->batch)
		return call_misuse(call, "this keeps running, so it cannot be part of a batch");

	int result = read_page_option(loop, call);

	if (result == 0)
		result = call_connect(call);
	/* NEEDS_LAYER may have begun a frame on a layer that the loop does not use. */
	if (result == 0 && call->client->has_frame)
		result = oled_discard(call->oled);
	if (result < 0)
		return result;
	if (loop->line || loop->text) {
		input = calloc(1, sizeof(*input));
		if (!input)
			return error_no_memory(&call->error);
	}

	loop->call = call;
	loop->tick_ms = loop->tick ? 0 : NEVER;
	oled_set_layer_restoring(call->oled, true);
	catch_signals(call->oled);
	result = run_until_done(loop, input);
	stopping_connection = NULL;
	call->client->has_frame = false;
	free(input);
	return result;
}

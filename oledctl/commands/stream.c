/* stream: raw frames from standard input. */
#include <stdlib.h>
#include <string.h>

#include "oledctl/cli/loop.h"

enum {
	/* Unchanged bytes that cost less to send than a further request does. */
	BRIDGED_BYTES = 1024
};

static const struct parameter option_sync = {
	.name = "--sync",
	.help = "drop no frame: read the next only once the panel shows this one",
};

static const struct parameter option_rate = {
	.name = "--rate",
	.label = "FPS",
	.type = VALUE_REAL,
	.high = 1000,
	.help = "frames a second, at most (default: as fast as they come)",
};

static const struct parameter option_input_size = {
	.name = "--input-size",
	.type = VALUE_SIZE,
	.help = "the size of the frames, which are not scaled (default: the layer's)",
};

struct stream {
	struct loop loop;
	struct oled_box box;
	size_t size, filled;
	uint8_t *memory;
	uint8_t *arriving, *newest;
	uint8_t *shown; /* what the layer holds, if is_shown */
	uint8_t *patch; /* a part of a frame, with its rows side by side */
	bool has_frame, is_shown, sends_whole;
	bool is_shared; /* the layer may change or go between frames, so .shown proves nothing */
	double period_ms, due_ms;
};

static int stream_allocate(struct stream *stream, struct call *call)
{
	if ((int64_t)stream->box.width * stream->box.height > LIMIT_LAYER_PIXELS)
		return call_misuse(call,
				   "frames of %dx%d are past the limit of 1 megapixel; scale "
				   "them to the panel first",
				   stream->box.width, stream->box.height);
	stream->size = (size_t)stream->box.width * stream->box.height;
	stream->memory = calloc(4, stream->size);
	if (!stream->memory)
		return error_no_memory(&call->error);
	stream->arriving = stream->memory;
	stream->newest = stream->arriving + stream->size;
	stream->shown = stream->newest + stream->size;
	stream->patch = stream->shown + stream->size;
	return 0;
}

/* The first connection fixes the frames' size, because their source cannot learn of a new one. */
static int stream_start(struct loop *loop)
{
	struct stream *stream = CONTAINER_OF(loop, struct stream, loop);
	const struct cli_value *size = call_find(loop->call, &option_input_size);
	const struct oled_box *at = call_get_box(loop->call);
	struct oled_box layer, *box = &stream->box;
	int result = oled_layer_get_box(loop->call->oled, &layer);

	if (result < 0)
		return result;
	if (!stream->memory) {
		*box = size ? size->box : layer;
		result = stream_allocate(stream, loop->call);
	}
	box->x = at ? at->x : (layer.width - box->width) / 2;
	box->y = at ? at->y : (layer.height - box->height) / 2;
	stream->is_shown = false;
	return result;
}

/* Widens *@left and *@right to take in what differs in row @y, and says whether anything does. */
static bool compare_row(const struct stream *stream, int y, int *left, int *right)
{
	int width = stream->box.width, first = 0, end = width;
	const uint8_t *now = stream->newest + (size_t)y * width;
	const uint8_t *before = stream->shown + (size_t)y * width;

	if (memcmp(now, before, (size_t)width) == 0)
		return false;
	if (memcmp(now, before, (size_t)*left) != 0) {
		while (now[first] == before[first])
			first++;
		*left = first;
	}
	if (memcmp(now + *right, before + *right, (size_t)(width - *right)) != 0) {
		while (now[end - 1] == before[end - 1])
			end--;
		*right = end;
	}
	return true;
}

/* Sends @part of the newest frame, and notes its rows as shown. */
static int send_part(struct stream *stream, struct oled_box part)
{
	struct call *call = stream->loop.call;
	size_t stride = (size_t)stream->box.width, offset = part.y * stride + part.x;
	const uint8_t *pixels = stream->newest + offset;

	memcpy(stream->shown + part.y * stride, stream->newest + part.y * stride,
	       part.height * stride);
	if (part.width < stream->box.width) {
		for (int row = 0; row < part.height; row++)
			memcpy(stream->patch + (size_t)row * part.width, pixels + row * stride,
			       (size_t)part.width);
		pixels = stream->patch;
	}
	part.x += stream->box.x;
	part.y += stream->box.y;
	return oled_draw_pixels(call->oled, call->style, &part, pixels, NULL);
}

/*
 * Sends one box around each run of changed rows. A run goes on over unchanged rows as long as those
 * add no more than BRIDGED_BYTES.
 */
static int send_changes(struct stream *stream)
{
	int height = stream->box.height;
	int y = 0;

	while (y < height) {
		int left = stream->box.width, right = 0, top = y, bottom = y + 1;
		bool starts_run = compare_row(stream, y, &left, &right);

		y++;
		if (!starts_run)
			continue;
		while (y < height && (y - bottom) * (right - left) <= BRIDGED_BYTES) {
			if (compare_row(stream, y, &left, &right))
				bottom = y + 1;
			y++;
		}

		int result = send_part(stream,
				       (struct oled_box){ left, top, right - left, bottom - top });

		if (result < 0)
			return result;
	}
	return 0;
}

static int stream_draw(struct loop *loop)
{
	struct stream *stream = CONTAINER_OF(loop, struct stream, loop);

	if (!stream->has_frame)
		return 0;
	if (stream->is_shown && !stream->sends_whole && !stream->is_shared)
		return send_changes(stream);
	stream->is_shown = true;
	return send_part(stream, (struct oled_box){ 0, 0, stream->box.width, stream->box.height });
}

static int stream_end(struct stream *stream)
{
	struct loop *loop = &stream->loop;

	if (stream->filled)
		return call_fail(loop->call, EBADMSG,
				 "the input ended %zu bytes into a frame of %dx%d; frames are one "
				 "byte a pixel, and --input-size gives another size",
				 stream->filled, stream->box.width, stream->box.height);
	/* The last frame reaches the panel before the layer goes. */
	if (!loop->syncs)
		loop->dirty = true;
	loop->syncs = true;
	loop->done = true;
	return 0;
}

/* A frame that is late by a whole period starts a new schedule, so that no burst follows it. */
static void stream_pace(struct stream *stream)
{
	double now = (double)loop_now();

	if (now - stream->due_ms > stream->period_ms + 1)
		stream->due_ms = now;
	stream->due_ms += stream->period_ms;
	stream->loop.paused = true;
	loop_set_timer(&stream->loop, (int64_t)stream->due_ms);
}

static int stream_resume(struct loop *loop)
{
	loop->paused = false;
	return 0;
}

static int stream_read(struct loop *loop)
{
	struct stream *stream = CONTAINER_OF(loop, struct stream, loop);
	uint8_t *frame = stream->arriving;

	/* The daemon went before it told the size of the frames. */
	if (!frame)
		return loop_recover(loop);

	ssize_t count = input_read(frame + stream->filled, stream->size - stream->filled,
				   &loop->call->error);

	if (count == 0)
		return stream_end(stream);
	if (count < 0)
		return count == -EAGAIN ? 0 : (int)count;
	stream->filled += (size_t)count;
	if (stream->filled < stream->size)
		return 0;
	if (stream->is_shared || !stream->has_frame ||
	    memcmp(frame, stream->newest, stream->size) != 0)
		loop->dirty = true;
	stream->arriving = stream->newest;
	stream->newest = frame;
	stream->filled = 0;
	stream->has_frame = true;
	if (stream->period_ms > 0)
		stream_pace(stream);
	return 0;
}

static int stream_run(struct call *call)
{
	enum oled_dither dither = call_get_number(call, &option_dither, OLED_DITHER_ORDERED);
	double rate = call_get_real(call, &option_rate, 0);
	const char *layer = call_get_layer(call);
	struct stream stream = {
		.loop = { .own_layer = ".stream",
			  .syncs = call_has(call, &option_sync),
			  .waits = call_has(call, &option_sync),
			  .start = stream_start,
			  .draw = stream_draw,
			  .tick = stream_resume,
			  .readable = stream_read },
		/* Error diffusion depends on the pixels around, so it needs whole frames. */
		.sends_whole = dither == OLED_DITHER_DIFFUSION,
		.is_shared = layer && layer[0] != '.',
		.period_ms = rate > 0 ? 1000 / rate : 0,
	};

	if (call_has(call, &option_rate) && rate < 0.001)
		return call_misuse(call, "--rate must be from 0.001 to 1000");
	oled_style_set_dither(call->style, dither);

	int result = loop_run(&stream.loop, call);

	free(stream.memory);
	return result;
}

static const struct command stream = {
	.name = "stream",
	.summary = "show raw gray frames from standard input",
	.details = "A frame is one byte a pixel, row after row, as ffmpeg writes with -f rawvideo "
		   "-pix_fmt gray. Frames are centred unless --at places them. They show on a "
		   "layer of their own, which goes at the end; with --layer the last one stays.",
	.example = "stream --rate 25 < film.gray",
	.options = PARAMETERS(&option_sync, &option_rate, &option_input_size, &option_at,
			      &option_dither, &option_own_page),
	.run = stream_run,
};

const struct command *const stream_commands[] = { &stream, NULL };

/* image and play. */
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "oledctl/cli/loop.h"

#define PICTURE_OPTIONS                                                                            \
	&option_at, &option_box, &option_fit, &option_align, &option_valign, &option_dither,       \
		&option_invert, &option_clear

enum {
	UNCROPPED_SIDE = 1024, /* squared, the most that liboled loads */
	MAX_LAG_MS = 1000,     /* an animation that is further behind does not hurry to catch up */
};

static const struct parameter operand_file = {
	.name = "FILE",
	.type = VALUE_FILE,
	.help = "a PNG, JPEG, GIF, WebP, BMP, PNM or XBM file, or - for standard input",
};

static const struct parameter option_fit = {
	.name = "--fit",
	.type = VALUE_WORD,
	.words = (const char *const[]){ [OLED_FIT_SHRINK] = "shrink",
					[OLED_FIT_CONTAIN] = "contain",
					[OLED_FIT_COVER] = "cover",
					[OLED_FIT_NONE] = "none",
					NULL },
	.help = "shrink (the default) shows all of it and never enlarges; contain also enlarges; "
		"cover fills the box and crops; none only crops",
};

static const struct parameter option_invert = {
	.name = "--invert",
	.help = "light what is dark in the file, as for black ink on white",
};

static const struct parameter option_stretch_contrast = {
	.name = "--stretch-contrast",
	.help = "spread its grays from black to white, as for a dull photograph or a dark cover",
};

static const struct parameter option_clear = {
	.name = "--clear",
	.help = "clear the box first, so that nothing of an earlier picture stays around this one",
	.excludes = &option_at,
};

static const struct parameter option_plays = {
	.name = "--plays",
	.type = VALUE_INT,
	.high = INT_MAX,
	.help = "how often to play, or 0 for ever (default: as the file asks)",
};

/* One frame of an image, placed and ready to draw. */
struct placed_image {
	struct oled_image *image;
	struct oled_box box;
	uint8_t *gray, *alpha; /* copies, which outlast the image's return to its first frame */
	bool has_alpha;
	enum oled_light light; /* the most of any frame so far */
};

static int load_file(struct call *call, struct oled_box within, struct oled_image **image)
{
	const struct cli_value *file = &call->operands[0];
	enum oled_fit fit = call_get_number(call, &option_fit, OLED_FIT_SHRINK);

	if (file->is_stdin && call_claim_stdin(call) < 0)
		return -EINVAL;

	int fd = file->is_stdin ? STDIN_FILENO : open(file->text, O_RDONLY | O_CLOEXEC);

	if (fd < 0)
		return call_fail(call, errno, "cannot open %s: %s", file->text, strerror(errno));
	/* At a point it is the image's corner that belongs there, not that of its middle part. */
	if (fit == OLED_FIT_NONE && call_has(call, &option_at))
		within.width = within.height = UNCROPPED_SIDE;

	int result = oled_image_load(call->oled, fd, within.width, within.height, fit, image);

	if (!file->is_stdin)
		close(fd);
	if (result < 0)
		return call_fail(call, -result, "%.150s: %s",
				 file->is_stdin ? "standard input" : file->text,
				 oled_error(call->oled));
	return 0;
}

static void picture_warn_if_blank(const struct placed_image *picture, const struct call *call)
{
	const char *problem = "dark, so little or nothing shows; --invert lights what is dark";

	if (picture->light == OLED_LIGHT_LIT)
		return;
	if (picture->light == OLED_LIGHT_TRANSPARENT)
		problem = "transparent all over, so nothing shows";
	else if (call_has(call, &option_invert))
		problem = "light, so little or nothing shows with --invert; leave that out";
	fprintf(stderr, "oledctl %s: the image is %s\n", call->command->name, problem);
}

static void picture_copy_frame(struct placed_image *picture, const struct call *call)
{
	size_t size = (size_t)picture->box.width * picture->box.height;
	const uint8_t *gray = oled_image_get_gray(picture->image);
	const uint8_t *alpha = oled_image_get_alpha(picture->image);
	uint8_t flip = call_has(call, &option_invert) ? 0xff : 0;

	for (size_t i = 0; i < size; i++)
		picture->gray[i] = gray[i] ^ flip;
	picture->has_alpha = alpha != NULL;
	if (alpha)
		memcpy(picture->alpha, alpha, size);
	if (picture->light == OLED_LIGHT_LIT)
		return;

	enum oled_light light =
		oled_judge_pixels(call->oled, call->style, picture->gray, alpha, size);

	picture->light = MAX(picture->light, light);
}

static int picture_load(struct placed_image *picture, struct call *call)
{
	struct oled_box within, *box = &picture->box;
	int result = call_resolve_box(call, &within);

	if (result >= 0)
		result = load_file(call, within, &picture->image);
	if (result < 0)
		return result;
	if (call_has(call, &option_stretch_contrast))
		oled_image_stretch_contrast(picture->image);
	box->width = oled_image_get_width(picture->image);
	box->height = oled_image_get_height(picture->image);

	bool is_at_point = call_has(call, &option_at);
	int usual = is_at_point ? OLED_ALIGN_START : OLED_ALIGN_CENTER;

	oled_box_align(box, is_at_point ? call_get_box(call) : &within,
		       call_get_number(call, &option_align, usual),
		       call_get_number(call, &option_valign, usual));
	picture->gray = calloc(2, (size_t)box->width * box->height);
	if (!picture->gray)
		return error_no_memory(&call->error);
	picture->alpha = picture->gray + (size_t)box->width * box->height;
	picture_copy_frame(picture, call);
	return 0;
}

static int picture_draw(const struct placed_image *picture, struct call *call)
{
	if (call_has(call, &option_clear))
		oled_clear(call->oled, call_get_box(call));
	return oled_draw_pixels(call->oled, call->style, &picture->box, picture->gray,
				picture->has_alpha ? picture->alpha : NULL);
}

static void picture_release(struct placed_image *picture)
{
	oled_image_free(picture->image);
	free(picture->gray);
}

static int image_run(struct call *call)
{
	struct placed_image picture = { 0 };
	int result = picture_load(&picture, call);

	if (result >= 0)
		result = picture_draw(&picture, call);
	if (result >= 0)
		picture_warn_if_blank(&picture, call);
	picture_release(&picture);
	return result;
}

static const struct command image = {
	.name = "image",
	.summary = "draw a picture from a file",
	.details = "By default it is shrunk to fit the layer and centred. White is lit, and "
		   "transparent pixels keep what is below.",
	.example = "image --box 0,0,32,32 --fit cover cover.jpg",
	.needs = NEEDS_LAYER,
	.operands = PARAMETERS(&operand_file),
	.options = PARAMETERS(PICTURE_OPTIONS, &option_stretch_contrast),
	.only_draws = true,
	.run = image_run,
};

struct player {
	struct loop loop;
	struct placed_image picture;
	int plays_left;	    /* 0 for ever */
	int64_t due_ms;	    /* when the current frame ends; 0 before the first */
	bool has_shown_all; /* of the frames */
};

/* An animation may well start in the dark, so it is judged when its first play ends. */
static void player_end_play(struct player *player)
{
	if (!player->has_shown_all)
		picture_warn_if_blank(&player->picture, player->loop.call);
	player->has_shown_all = true;
}

/* Moves on to the next frame, or ends the loop after the last one of the last play. */
static int player_advance(struct player *player)
{
	struct call *call = player->loop.call;
	int result = oled_image_next_frame(call->oled, player->picture.image);
	bool play_has_ended = result == 0;

	if (result < 0)
		return result;
	if (play_has_ended)
		player_end_play(player);
	if (play_has_ended && player->plays_left == 1) {
		player->loop.done = true;
		return 0;
	}
	if (play_has_ended && player->plays_left > 1)
		player->plays_left--;
	picture_copy_frame(&player->picture, call);
	player->loop.dirty = true;
	return 0;
}

static int player_tick(struct loop *loop)
{
	struct player *player = CONTAINER_OF(loop, struct player, loop);
	int result = player->due_ms ? player_advance(player) : 0;
	int delay = oled_image_get_delay(player->picture.image);

	if (loop_now() - player->due_ms > MAX_LAG_MS)
		player->due_ms = loop_now();
	player->due_ms += delay;
	loop_set_timer(loop, player->due_ms);
	if (delay == 0) { /* a still image */
		player_end_play(player);
		loop->done = true;
	}
	return result;
}

static int player_draw(struct loop *loop)
{
	struct placed_image *picture = &CONTAINER_OF(loop, struct player, loop)->picture;

	if (picture->has_alpha)
		oled_clear(loop->call->oled, &picture->box);
	return picture_draw(picture, loop->call);
}

/*
 * Frames go on a layer of their own, so that what is below shows through each of them. The last
 * one moves to "main" to stay.
 */
static int player_finish(struct loop *loop)
{
	struct call *call = loop->call;

	if (call_get_layer(call))
		return 0;
	oled_clear(call->oled, NULL);
	call_use_layer(call, NULL);
	picture_draw(&CONTAINER_OF(loop, struct player, loop)->picture, call);
	return oled_commit(call->oled);
}

static int player_run(struct player *player, struct call *call)
{
	const struct oled_image *frames = player->picture.image;

	player->plays_left = call_get_number(call, &option_plays, oled_image_get_plays(frames));
	/* The frames go on another layer, through which the earlier picture would show. */
	if (call_has(call, &option_clear) && !call->batch) {
		oled_clear(call->oled, call_get_box(call));

		int result = oled_commit(call->oled);

		if (result < 0)
			return result;
	}
	if (!call_has(call, &option_dither) && oled_image_get_delay(frames))
		oled_style_set_dither(call->style, OLED_DITHER_ORDERED);
	return loop_run(&player->loop, call);
}

static int play_run(struct call *call)
{
	struct player player = {
		.loop = { .own_layer = ".play",
			  .tick = player_tick,
			  .draw = player_draw,
			  .finish = player_finish },
	};
	int result = picture_load(&player.picture, call);

	if (result >= 0)
		result = player_run(&player, call);
	picture_release(&player.picture);
	return result;
}

static const struct command play = {
	.name = "play",
	.summary = "play an animated GIF or WebP",
	.details = "Runs until the animation ends or is interrupted, and leaves the last frame.",
	.example = "play --plays 3 spinner.gif",
	.needs = NEEDS_LAYER,
	.operands = PARAMETERS(&operand_file),
	.options = PARAMETERS(PICTURE_OPTIONS, &option_plays),
	.run = play_run,
};

const struct command *const image_commands[] = { &image, &play, NULL };

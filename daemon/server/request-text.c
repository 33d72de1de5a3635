/* Requests that draw and measure text. */
#include "daemon/server/requests.h"

static bool rolls(const struct message *request)
{
	return request->type == REQUEST_MOVING_TEXT && request->flags & TEXT_FLAG_SCROLL &&
	       request->scroll_mode == SCROLL_UP;
}

/* Text that rolls is laid out and rendered whole, from the top of its box down. */
static int unroll(struct text_options *options, struct error *error)
{
	const int reach = 1 << 28;

	if (options->fit)
		return error_set(error, EINVAL,
				 "text that rolls up cannot also be fitted; give it a size");
	options->scroll = false;
	options->valign = TEXT_ALIGN_START;
	options->box.height = 0;
	options->clip.y = -reach;
	options->clip.height = 2 * reach;
	options->bounds.y = -reach;
	options->bounds.height = 2 * reach;
	return 0;
}

static int start_job(struct client *client, const struct message *request, struct box clip,
		     struct error *error)
{
	char font[LIMIT_FONT_NAME + 1];
	struct text_options options = {
		.font = font,
		.size = request->size,
		.box = client_resolve_box(client, request),
		.clip = clip,
		.bounds = client_get_layer_bounds(client),
		.align = (enum text_align)request->align,
		.valign = (enum text_align)request->valign,
		.line_spacing = request->line_spacing,
		.wrap = !(request->flags & TEXT_FLAG_NO_WRAP),
		.ellipsis = request->flags & TEXT_FLAG_ELLIPSIS,
		.fit = request->flags & TEXT_FLAG_FIT,
		.scroll = request->flags & TEXT_FLAG_SCROLL,
		.mono = client_get_levels(client) == 2 || request->flags & TEXT_FLAG_NO_SMOOTH,
	};

	bytes_to_text(request->font, font);
	if (rolls(request) && unroll(&options, error) < 0)
		return error_code(error);
	return text_job_new(client->service->fonts, &options, (const char *)request->text.data,
			    request->text.size, &client->progress.text, error);
}

/*
 * Puts unrolled text into @box, which is one line high if it has no height. Returns the part in
 * which lines show: only whole ones do.
 */
static struct box place_roll(struct text_result *text, struct box box, enum text_align valign)
{
	int spare = box.height - text->line_height;
	int shown =
		text->line_count ? MIN(1 + MAX(spare, 0) / text->line_pitch, text->line_count) : 0;
	int height = text->line_height + MAX(shown - 1, 0) * text->line_pitch;
	int down = 0;

	if (valign != TEXT_ALIGN_START)
		down = (box.height - height) / (valign == TEXT_ALIGN_CENTER ? 2 : 1);
	text->origin.y += down;
	text->scrolls = shown < text->line_count;
	text->box.y = box.height ? box.y : box.y + down;
	text->box.height = box.height ? box.height : height;
	return box_intersect(text->box,
			     (struct box){ text->box.x, box.y + down, text->box.width, height });
}

/* @window is the box through which the text moves, if it does. */
static int paint(struct client *client, const struct message *request,
		 const struct text_result *text, struct box window, struct error *error)
{
	/* A dot pattern would make 1-bit text unreadable. */
	uint8_t ink = client_get_levels(client) == 2 && request->gray ? 255 : request->gray;
	enum draft_effect effect = request->flags & TEXT_FLAG_OVER ? DRAFT_COVERS : DRAFT_ERASES;
	struct box touched = text->box;
	struct canvas *canvas;

	/* A text without a background stops only the marquees that its own lines touch. */
	if (effect == DRAFT_COVERS && !(request->flags & TEXT_FLAG_INVERT) && !text->scrolls)
		touched =
			box_intersect(touched, (struct box){ text->origin.x, text->origin.y,
							     text->mask.width, text->mask.height });
	if (draft_draw(client->draft, touched, effect, &canvas, error) < 0)
		return error_code(error);
	if (request->flags & TEXT_FLAG_INVERT) {
		canvas_fill(canvas, text->box, ink, 255);
		ink = 0;
	}
	if (!text->scrolls) {
		canvas_paint_mask(canvas, text->box, &text->mask, text->origin, ink);
		return 0;
	}

	struct marquee marquee = { .box = window,
				   .top = text->origin.y,
				   .mask = text->mask,
				   .gray = ink,
				   .speed = request->speed,
				   .moves_right = text->moves_right,
				   .pause_ms = USUAL_SCROLL_PAUSE_MS };

	if (request->type == REQUEST_MOVING_TEXT) {
		marquee.mode = (enum scroll_mode)request->scroll_mode;
		marquee.pause_ms = request->milliseconds;
	}
	if (rolls(request)) {
		marquee.lines.left = text->origin.x;
		marquee.lines.count = text->line_count;
		marquee.lines.pitch = text->line_pitch;
	}
	if (!marquee_pixels(&marquee) || !box_overlaps(window, canvas_box(canvas)))
		return 0;
	return draft_add_marquee(client->draft, &marquee, error);
}

/* Lays out, and renders what falls in @clip. Returns 0 once the job has its result. */
static int run_job(struct client *client, const struct message *request, struct box clip,
		   struct error *error)
{
	if (!client->progress.text && start_job(client, request, clip, error) < 0)
		return error_code(error);

	int result = text_job_step(client->progress.text, error);

	if (result == TEXT_WAITS)
		return REQUEST_WAITS;
	return result == TEXT_GOES_ON ? REQUEST_GOES_ON : result;
}

int request_text(struct client *client, const struct message *request, UNUSED struct message *reply,
		 struct error *error)
{
	int result = run_job(client, request, client_get_layer_bounds(client), error);

	if (result != 0)
		return result;

	struct text_result text = *text_job_result(client->progress.text);
	struct box window = text.box;

	if (rolls(request))
		window = place_roll(&text, client_resolve_box(client, request),
				    (enum text_align)request->valign);
	return paint(client, request, &text, window, error);
}

int request_measure(struct client *client, const struct message *request, struct message *reply,
		    struct error *error)
{
	int result = run_job(client, request, (struct box){ 0 }, error);

	if (result != 0)
		return result;

	const struct text_result *text = text_job_result(client->progress.text);

	*reply = (struct message){ .type = REPLY_EXTENT, .box = text->extent, .size = text->size };
	return 0;
}

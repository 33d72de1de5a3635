#include "libclient/widgets/painter.h"

#include "fonts/fit/text-fit.h"

struct painter painter_begin(struct oled *oled, const struct oled_style *style)
{
	struct painter painter = { .oled = oled, .style = style_or_default(style) };
	int gray = painter.style->fields.gray;

	if (gray >= 0 && gray <= 255)
		painter.ink = gray;
	else
		painter_fail(&painter, ERANGE, "gray is %d; it must be from 0 to 255", gray);
	return painter;
}

void painter_note_step(struct painter *painter, int result)
{
	if (result < 0 && painter->result == 0)
		painter->result = result;
}

void painter_note_result(struct painter *painter, int result)
{
	if (result < 0 && painter->result == 0)
		painter->result = exchange_fail_frame(painter->oled);
}

struct box painter_open_box(struct painter *painter, const struct oled_box *box)
{
	struct oled_box body = { 0 };

	if (painter->result == 0)
		painter_note_step(painter, oled_clear(painter->oled, box));
	if (painter->result == 0 && !box)
		painter_note_result(painter,
				    oled_layer_get_safe_area(painter->oled, NULL, &body, NULL));
	if (painter->result < 0)
		return (struct box){ 0 };
	return box_from_public(box ? *box : body);
}

static bool is_alignment(int align)
{
	return align >= OLED_ALIGN_START && align <= OLED_ALIGN_END;
}

struct box painter_place_square(struct painter *painter, struct box box, int side)
{
	const struct oled_style *style = painter->style;
	int across = style->is_aligned ? style->fields.align : OLED_ALIGN_CENTER;
	int down = style->is_aligned ? style->fields.valign : OLED_ALIGN_CENTER;

	if (!is_alignment(across) || !is_alignment(down)) {
		painter_fail(painter, ERANGE, "the alignment is %d, %d; each must be from 0 to 2",
			     across, down);
		return (struct box){ 0 };
	}
	return (struct box){ box.x + (box.width - side) * across / 2,
			     box.y + (box.height - side) * down / 2, side, side };
}

bool painter_has_grays(const struct painter *painter)
{
	return painter->oled->levels > 2;
}

int painter_get_tint(const struct painter *painter, enum tint tint)
{
	return tint_apply(tint, painter->ink, painter->oled->levels);
}

/* A request of @type in @gray, and otherwise in the default style. */
static struct message make_request(unsigned int type, int gray)
{
	struct message request = style_make_message(NULL, type);

	request.gray = gray;
	return request;
}

static void queue(struct painter *painter, const struct message *step)
{
	if (painter->result == 0)
		painter_note_step(painter, exchange_queue(painter->oled, step));
}

void painter_fill(struct painter *painter, struct box box, int gray)
{
	struct message step = make_request(REQUEST_RECT, gray);

	step.box = box;
	step.filled = true;
	if (!box_is_empty(box))
		queue(painter, &step);
}

void painter_outline(struct painter *painter, struct box box, int radius)
{
	struct message step = make_request(REQUEST_RECT, painter->ink);

	step.box = box;
	step.radius = radius;
	if (!box_is_empty(box))
		queue(painter, &step);
}

void painter_line(struct painter *painter, struct oled_point from, struct oled_point to, int gray)
{
	struct message step = make_request(REQUEST_LINE, gray);

	step.box = (struct box){ .x = from.x, .y = from.y };
	step.to = (struct point){ to.x, to.y };
	queue(painter, &step);
}

void painter_fill_polygon(struct painter *painter, const struct oled_point *points, int count,
			  int gray)
{
	struct oled_style style = *style_or_default(NULL);

	oled_style_set_gray(&style, gray);
	oled_style_set_filled(&style, true);
	if (painter->result == 0)
		painter_note_step(painter,
				  oled_draw_polygon(painter->oled, &style, points, (size_t)count));
}

void painter_arc(struct painter *painter, struct painter_arc arc)
{
	struct message step = make_request(REQUEST_ARC, arc.gray);

	step.box = (struct box){ .x = arc.middle.x, .y = arc.middle.y };
	step.radius = arc.radius;
	step.start = arc.start;
	step.end = arc.end;
	step.stroke = arc.stroke;
	queue(painter, &step);
}

static struct message make_text_request(const struct painter *painter, unsigned int type,
					struct lettering lettering, struct box box,
					const char *text)
{
	int gray = lettering.soft ? painter_get_tint(painter, TINT_SOFT) : painter->ink;
	struct message request = make_request(type, gray);

	request.box = box;
	request.font = bytes_from_text(lettering.font);
	request.size = lettering.size;
	request.line_spacing = lettering.line_spacing;
	request.align = (int32_t)lettering.align;
	request.valign = OLED_ALIGN_CENTER;
	request.flags = (int32_t)lettering.flags;
	request.text = bytes_from_text(text);
	return request;
}

void painter_text(struct painter *painter, struct lettering lettering, struct box box,
		  const char *text)
{
	struct message step = make_text_request(painter, REQUEST_TEXT, lettering, box, text);

	if (!box_is_empty(box))
		queue(painter, &step);
}

/* NULL for an installed font, and past the limits, where a request fails before it is sent. */
static const struct built_in_font *find_metrics(struct lettering lettering, const char *text)
{
	bool is_valid = lettering.size >= 0 && lettering.size <= LIMIT_TEXT_SIZE &&
			bytes_from_text(text).size <= LIMIT_TEXT;

	return is_valid ? built_in_font_find(lettering.font) : NULL;
}

/* The daemon's answer, or an empty box after a failure. */
static struct box ask_extent(struct painter *painter, struct lettering lettering, struct box box,
			     const char *text)
{
	struct message request = make_text_request(painter, REQUEST_MEASURE, lettering, box, text);
	struct message extent;

	painter_note_result(painter, exchange_call(painter->oled, &request, REPLY_EXTENT, &extent));
	return painter->result == 0 ? extent.box : (struct box){ 0 };
}

bool painter_text_fits(struct painter *painter, struct lettering lettering, struct box box,
		       const char *text)
{
	struct fit_options options = {
		.font = find_metrics(lettering, text),
		.size = lettering.size,
		.line_spacing = lettering.line_spacing,
		.width = box.width,
		.height = box.height,
		.wrap = !(lettering.flags & OLED_TEXT_NO_WRAP),
		.fit = lettering.flags & OLED_TEXT_FIT,
	};
	struct fit_verdict verdict;

	if (painter->result < 0 || box_is_empty(box))
		return false;
	if (options.font) {
		if (!text_fit_judge(options, text ? text : "", &verdict)) {
			painter_note_result(painter, error_no_memory(&painter->oled->error));
			return false;
		}
		if (!verdict.is_estimate || painter->never_asks || painter->oled->is_nonblocking)
			return verdict.fits;
	}

	struct box extent = ask_extent(painter, lettering, box, text);

	return painter->result == 0 && extent.width <= box.width && extent.height <= box.height;
}

int painter_estimate_width(struct painter *painter, struct lettering lettering, const char *text)
{
	struct fit_options options = { .font = built_in_font_find(lettering.font),
				       .size = lettering.size,
				       .width = INT32_MAX,
				       .height = INT32_MAX };
	struct fit_verdict verdict = { 0 };

	if (painter->result == 0 && !text_fit_judge(options, text, &verdict))
		painter_note_result(painter, error_no_memory(&painter->oled->error));
	return verdict.width;
}

int painter_get_line_height(struct painter *painter, struct lettering lettering)
{
	const struct built_in_font *font = find_metrics(lettering, "X");

	if (painter->result < 0)
		return 0;
	if (font)
		return text_fit_get_line_height(font, lettering.size);
	return ask_extent(painter, lettering, (struct box){ 0 }, "X").height;
}

bool painter_has_new_fonts(const struct painter *painter)
{
	return painter->oled->version >= 2;
}

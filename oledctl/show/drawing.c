#include "oledctl/show/drawing.h"

#include <stdio.h>

#include "fonts/metrics.h"
#include "oledctl/cli/arguments.h"
#include "oledctl/commands/area.h"
#include "oledctl/commands/clock.h"
#include "oledctl/commands/icon.h"
#include "oledctl/commands/text.h"
#include "oledctl/commands/widgets.h"
#include "oledctl/show/meter.h"

#define HASH_START 0xcbf29ce484222325u /* FNV-1a */
#define HASH_PRIME 0x100000001b3u

static int check_icon(struct call *call, const struct cli_value *name)
{
	return name && !places_are_in(name->text) ? icon_check(call, name->text) : 0;
}

int drawing_check(struct line *line)
{
	struct call *call = &line->call;

	for (int i = 0; i < call->operand_count; i++)
		if (call->operands[i].is_stdin && call->operand_count == 1)
			return call_misuse(call,
					   "standard input holds the values, so a line cannot "
					   "read it; use a place such as {name}, or -- -");
	if (line->span.amount > 0 && call_get_box(call))
		return call_misuse(call, "give --span or a box or point, not both");
	if (line->kind == LINE_NOTICE && line_call_find(call, "--for"))
		return call_misuse(call, "a notice stands for as long as its if holds; give --for "
					 "to the if");
	if (line->kind == LINE_NOTICE)
		return check_icon(call, line_call_find(call, "--icon"));
	if (call->command == &icon_command && !call->operand_count)
		return call_misuse(call, "NAME is missing; see 'oledctl icon --list'");
	if (call->command == &icon_command)
		return check_icon(call, &call->operands[0]);
	return meter_find_kind(call->command) ? meter_check(line) : 0;
}

static bool takes_box(const struct line *line)
{
	return arguments_find_option(line->call.command, option_box.name) != NULL;
}

bool drawing_is_placed(const struct line *line)
{
	return call_get_box(&line->call) || (!takes_box(line) && line->span.amount == 0);
}

bool drawing_clears_its_area(const struct line *line)
{
	const struct call *call = &line->call;

	if (call_has(call, &option_at))
		return false;
	return meter_find_kind(call->command) ||
	       (line_call_is(call, "text") && !line_call_find(call, "--over"));
}

bool drawing_is_empty(const struct line *line)
{
	char text[PLACES_TEXT_SIZE];
	struct error ignored;

	if (!line_call_is(&line->call, "text"))
		return false;
	for (int i = 0; i < line->call.operand_count; i++) {
		places_fill(&line->places, line->call.operands[i].text, text, &ignored);
		if (text[strspn(text, " \t\r\n")])
			return false;
	}
	return true;
}

static uint64_t hash_values(uint64_t hash, const struct places *places,
			    const struct cli_value *values, int count)
{
	char text[PLACES_TEXT_SIZE];
	struct error flaw = { 0 };

	for (int i = 0; i < count; i++) {
		if (!places_are_in(values[i].text))
			continue;

		const struct place *lone = places_find_lone(places, values[i].text);

		places_fill(places, values[i].text, text, &flaw);
		for (const char *byte = text; *byte; byte++)
			hash = (hash ^ (uint8_t)*byte) * HASH_PRIME;
		/* A picture changes under the same path. */
		if (lone && lone->value->is_trusted)
			hash ^= lone->value->serial;
		hash = (hash ^ (flaw.code != 0)) * HASH_PRIME;
	}
	return hash;
}

bool drawing_update(struct drawing *drawing)
{
	const struct places *places = &drawing->line->places;
	const struct call *call = &drawing->line->call;
	uint64_t serial = places_get_serial(places), old_hash = drawing->hash;

	if (old_hash && serial == drawing->serial)
		return false;
	drawing->serial = serial;
	drawing->hash = hash_values(HASH_START, places, call->options, call->option_count);
	drawing->hash = hash_values(drawing->hash, places, call->operands, call->operand_count);
	if (drawing->hash == old_hash)
		return false;
	drawing->fallback = FALLBACK_NONE;
	return true;
}

static int fill(struct line_call *filled, const struct drawing *drawing, const struct stage *stage)
{
	return line_call_fill(filled, drawing->line, stage->batch,
			      drawing->fallback >= FALLBACK_PLAIN);
}

static struct box measure(struct call *call)
{
	struct oled_box extent;

	if (call_make_style(call) < 0 || text_measure(call, &extent) < 0)
		return (struct box){ 0 };
	return (struct box){ extent.x, extent.y, extent.width, extent.height };
}

struct box drawing_measure_text(const struct drawing *drawing, const struct stage *stage, int width)
{
	struct line_call filled;
	struct box extent = { 0 };

	if (drawing->fallback >= FALLBACK_DASH)
		return (struct box){ 0, 0, PIXEL_WIDTH, PIXEL_HEIGHT };
	if (fill(&filled, drawing, stage) == 0) {
		line_call_place(&filled, (struct box){ .width = width });
		extent = measure(&filled.call);
	}
	line_call_release(&filled);
	return extent;
}

int drawing_get_size(const struct drawing *drawing, const struct stage *stage)
{
	struct line_call filled;
	int size = 0;

	if (fill(&filled, drawing, stage) == 0)
		size = call_get_number(&filled.call, &option_size, 0);
	line_call_release(&filled);
	return size;
}

static struct box grow(struct box box, int margin)
{
	return (struct box){ box.x - margin, box.y - margin, box.width + 2 * margin,
			     box.height + 2 * margin };
}

/* Of a shape with points, and perhaps a radius after them. */
static struct box bound_shape(const struct call *call)
{
	struct box area = { 0 };
	int margin = call_get_number(call, &option_stroke, 1) / 2;

	for (int i = 0; i < call->operand_count; i++) {
		const struct cli_value *operand = &call->operands[i];

		if (operand->parameter->type == VALUE_POINT) {
			area = box_union(area,
					 (struct box){ operand->box.x, operand->box.y, 1, 1 });
		} else {
			margin += operand->number;
			break;
		}
	}
	return grow(area, margin);
}

/* Of a call that line_call_place() has placed. */
static struct box bound_call(struct call *call, const struct stage *stage)
{
	const struct oled_box *given = call_get_box(call);
	struct box box = { given->x, given->y, given->width, given->height };

	if (!box_is_empty(box))
		return box;
	if (line_call_is(call, "text")) {
		struct box extent = measure(call);

		if (box.width)
			return (struct box){ box.x, extent.y, box.width, extent.height };
		return extent;
	}
	if (call->command != &icon_command)
		return stage->whole;

	int size = MAX(call_get_number(call, &option_size, 0) / ICON_SIZE, 1) * ICON_SIZE;
	struct oled_box icon = { .width = size, .height = size };

	oled_box_align(&icon, given, call_get_number(call, &option_align, 0),
		       call_get_number(call, &option_valign, 0));
	return (struct box){ icon.x, icon.y, size, size };
}

/* Whether the value that says where it goes is missing. */
static bool lacks_position(const struct line_call *filled)
{
	const struct line *line = filled->line;

	if (!takes_box(line) || call_has(&line->call, &operand_box))
		return filled->lacks_operand;
	return call_get_box(&line->call) && !call_get_box(&filled->call);
}

struct box drawing_find_area(const struct drawing *drawing, const struct stage *stage)
{
	const struct line *line = drawing->line;
	struct line_call filled;
	struct box area = { 0 };

	if (takes_box(line) && !drawing_is_placed(line))
		return drawing->frame;
	if (fill(&filled, drawing, stage) == 0 && !lacks_position(&filled)) {
		line_call_place(&filled, drawing->frame);
		area = takes_box(line) ? bound_call(&filled.call, stage)
				       : bound_shape(&filled.call);
	}
	line_call_release(&filled);
	return area;
}

void drawing_warn(const struct stage *stage, const struct line *line, bool *has_warned,
		  const struct error *error)
{
	struct error blamed = *error;

	if (*has_warned)
		return;
	*has_warned = true;
	screen_tree_blame(stage->screen, line->number, &blamed);
	fprintf(stderr, "oledctl show: %s\n", blamed.text);
}

static int paint_dash(struct call *call, const struct stage *stage)
{
	const struct oled_box *given = call_get_box(call);
	struct oled_box box = *given;

	if (!box.width || !box.height)
		box.width = box.height = ICON_SIZE;
	if (!box_overlaps((struct box){ box.x, box.y, box.width, box.height }, stage->whole))
		return 0;

	struct oled_style *style = oled_style_new();

	if (!style)
		return error_no_memory(&call->error);
	oled_style_set_align(style, OLED_ALIGN_CENTER, OLED_ALIGN_CENTER);

	int result = oled_draw_text(call->oled, style, &box, PLACES_DASH);

	oled_style_free(style);
	return result;
}

/* Changes the style of @call, which must have one. */
static int measure_one_line(struct call *call)
{
	struct oled_box point = { 0 }, extent = { 0 };

	oled_style_set_text_flags(call->style, 0);
	oled_measure_text(call->oled, call->style, &point, "0", &extent);
	return extent.height;
}

/* Warns of text that does not fit. Returns whether its box cuts off some of its lines. */
static bool check_text_size(struct drawing *drawing, const struct stage *stage, struct call *call)
{
	const struct oled_box *box = call_get_box(call);
	bool handles_length = line_call_find(call, "--ellipsis") ||
			      line_call_find(call, "--scroll") ||
			      line_call_find(call, "--scroll-mode");
	struct oled_box extent;
	struct error error;

	if (!box->height || call_make_style(call) < 0 || text_measure(call, &extent) < 0)
		return false;

	/* The last row and column of a letter's cell are spacing. */
	bool is_too_wide = extent.width > box->width + 1;
	bool is_too_tall = extent.height > box->height + 1;

	if (is_too_tall && handles_length)
		is_too_tall = box->height + 1 < measure_one_line(call);
	if (!is_too_tall && (handles_length || !is_too_wide))
		return false;
	error_format(&error, ERANGE,
		     "the text needs %dx%d pixels, and its box of %dx%d is too small; give it a "
		     "larger --span, or use --fit, --ellipsis or --scroll",
		     extent.width, extent.height, box->width, box->height);
	drawing_warn(stage, drawing->line, &drawing->has_warned_of_size, &error);
	return is_too_tall && extent.height > measure_one_line(call);
}

static int paint_text(struct drawing *drawing, const struct stage *stage, struct line_call *filled)
{
	struct call *call = &filled->call;
	bool loses_lines = check_text_size(drawing, stage, call);

	/* The command makes its own. */
	oled_style_free(call->style);
	call->style = NULL;
	/* Text that is cut shows its start. */
	if (drawing->is_in_row && !drawing_is_placed(drawing->line) && !loses_lines)
		line_call_default(filled, option_valign.name, "middle");
	return call_run(call);
}

static int paint_clock(struct drawing *drawing, struct line_call *filled)
{
	/* Taken first, so that a minute which ends meanwhile is drawn again. */
	drawing->due_ms = clock_get_deadline(&filled->call);
	line_call_default(filled, option_once.name, "");
	return call_run(&filled->call);
}

static int paint_filled(struct drawing *drawing, struct stage *stage, struct line_call *filled)
{
	struct call *call = &filled->call;

	if (drawing->line->kind == LINE_NOTICE) {
		if (call_get_layer(call))
			line_call_default(filled, "--for", "off");
		return drawing->fallback < FALLBACK_DASH ? call_run(call) : 0;
	}
	if (lacks_position(filled))
		return 0;
	line_call_place(filled, drawing->frame);
	if (drawing->fallback == FALLBACK_DASH)
		return takes_box(drawing->line) ? paint_dash(call, stage) : 0;
	if (meter_find_kind(call->command))
		return meter_paint(drawing, stage, filled);
	if (line_call_is(call, "text"))
		return paint_text(drawing, stage, filled);
	if (call->command == &clock_command)
		return paint_clock(drawing, filled);
	return filled->lacks_operand ? paint_dash(call, stage) : call_run(call);
}

int drawing_paint(struct drawing *drawing, struct stage *stage, struct error *error)
{
	struct line_call filled;

	drawing->due_ms = NEVER;
	if (drawing->fallback == FALLBACK_NOTHING)
		return 0;

	int result = fill(&filled, drawing, stage);

	if (result >= 0)
		result = paint_filled(drawing, stage, &filled);
	if (result < 0)
		error_format(error, -result, "%s", call_get_error(&filled.call));
	else if (filled.flaw.code)
		drawing_warn(stage, drawing->line, &drawing->has_warned, &filled.flaw);
	line_call_release(&filled);
	return result;
}

void drawing_fall_back(struct drawing *drawing, struct stage *stage, const struct error *error)
{
	const struct line *line = drawing->line;
	bool is_too_small = error->code == -ERANGE;

	/* What still fails without its values is wrong in the file. */
	bool has_no_values = !line->places.count || (drawing->fallback == FALLBACK_PLAIN &&
						     line_call_is(&line->call, "text"));

	if (has_no_values && !is_too_small)
		stage->has_mistake = true;
	drawing_warn(stage, line,
		     is_too_small ? &drawing->has_warned_of_size : &drawing->has_warned, error);
	drawing->fallback++;
}

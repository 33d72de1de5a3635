/*
 * test: pictures that show what is wrong with a panel's configuration. Most drawing calls go
 * unchecked here, since the commit reports the first that failed.
 */
#include <stdio.h>

#include "oledctl/cli/loop.h"

enum pattern {
	PATTERN_CARD,
	PATTERN_HARDWARE_SCROLL,
	PATTERN_CONTENT_SCROLL,
	PATTERN_PAGE_FLIP,
	PATTERN_CHECKERBOARD,
	PATTERN_ROWS,
	PATTERN_COLUMNS,
};

enum {
	RULER = 5, /* pixels that the border and the ticks take at the top and left */
	EDGE = 2,  /* the same at the bottom and right */
	RAMP_STEPS = 16,
	LARGEST_WEDGE = 36, /* leaves room for the ruler's numbers */
	LINE_PITCH = 16,
	COLUMN_PITCH = 32,
	STRIPE = 16,
	WIDEST_PANEL = 512,
	INSPECTION_STEP_MS = 250,
	STEPS_PER_SWAP = 10,
	DEFAULT_TIME_MS = 15000,
};

static const struct parameter operand_pattern = {
	.name = "PATTERN",
	.type = VALUE_WORD,
	.optional = true,
	.words = (const char *const[]){ [PATTERN_CARD] = "card",
					[PATTERN_HARDWARE_SCROLL] = "hardware-scroll",
					[PATTERN_CONTENT_SCROLL] = "content-scroll",
					[PATTERN_PAGE_FLIP] = "page-flip",
					[PATTERN_CHECKERBOARD] = "checkerboard",
					[PATTERN_ROWS] = "rows",
					[PATTERN_COLUMNS] = "columns",
					NULL },
	.help = "card (the default); checkerboard, rows or columns, to inspect the glass; or a "
		"moving pattern that confirms the configuration key of its name: hardware-scroll, "
		"content-scroll or page-flip",
};

static const struct parameter option_time = {
	.name = "--for",
	.type = VALUE_DURATION,
	.help = "how long any but the card runs (default: 15s); off for until interrupted",
};

struct test_card {
	struct call *call;
	int width, height;
	int letter_width, letter_height; /* of a capital, without the gaps */
};

/* The alignments say which part of the text is at @x, @y. */
static void draw_label(struct call *call, int x, int y, enum oled_align across,
		       enum oled_align down, const char *text)
{
	oled_style_set_text_flags(call->style, OLED_TEXT_OVER | OLED_TEXT_NO_WRAP);
	oled_style_set_align(call->style, across, down);
	oled_draw_text(call->oled, call->style, &(struct oled_box){ .x = x, .y = y }, text);
}

static void draw_number(struct call *call, int x, int y, enum oled_align across,
			enum oled_align down, int number)
{
	char text[16];

	snprintf(text, sizeof(text), "%d", number);
	draw_label(call, x, y, across, down, text);
}

/* Pixel by pixel, so that a gray panel does not smooth the steps that it is there to show. */
static void draw_diagonal(struct call *call, int x, int y, int length)
{
	for (int i = 0; i < length; i++)
		oled_draw_pixel(call->oled, NULL, x + i, y + i);
}

static void fill_box(struct call *call, struct oled_box box, int gray)
{
	oled_style_set_filled(call->style, true);
	oled_style_set_gray(call->style, gray);
	oled_draw_rect(call->oled, call->style, &box, 0);
	oled_style_set_gray(call->style, 255);
}

/* A tick at every second pixel, and a long one at every eighth. */
static void draw_rulers(const struct test_card *card)
{
	struct oled *oled = card->call->oled;

	for (int x = 2; x < card->width - EDGE; x += 2) {
		bool is_long = x % 8 == 0 && card->height >= 24;

		oled_draw_line(oled, NULL, x, 0, x, is_long ? 3 : 1);
	}
	for (int y = 2; y < card->height - EDGE; y += 2) {
		bool is_long = y % 8 == 0;

		oled_draw_line(oled, NULL, 0, y, is_long ? 3 : 1, y);
	}
}

static void draw_ramp(const struct test_card *card, struct oled_box room)
{
	int step = MAX(room.width / RAMP_STEPS, 1);
	int left = room.x + (room.width - step * RAMP_STEPS) / 2;

	for (int level = 1; level < RAMP_STEPS; level++)
		fill_box(card->call,
			 (struct oled_box){ left + level * step, room.y, step, room.height },
			 17 * level);
}

/* Rows in the wrong order break the diagonal into steps and the wedge into stripes. */
static void draw_middle(const struct test_card *card, struct oled_box room)
{
	char size[32];
	int length = snprintf(size, sizeof(size), "%dx%d", card->width, card->height);
	int text_width = length * (card->letter_width + 1);
	bool has_text = room.width >= text_width + 16;
	int side =
		MIN(MIN(room.height, LARGEST_WEDGE), room.width - (has_text ? text_width + 8 : 4));
	int used = side + 4 + (has_text ? text_width + 3 : 0);
	int x = room.x + (room.width - used) / 2, y = room.y + (room.height - side) / 2;

	for (int row = 0; row < side; row++)
		oled_draw_line(card->call->oled, NULL, x, y + row, x + row, y + row);
	draw_diagonal(card->call, x + 4, y, side);
	if (has_text)
		draw_label(card->call, x + side + 7, y + side / 2, OLED_ALIGN_START,
			   OLED_ALIGN_CENTER, size);
}

static void draw_ruler_numbers(const struct test_card *card, struct oled_box room, int label_width)
{
	oled_style_set_font(card->call->style, "tiny");
	for (int x = 32; x + 8 < card->width - EDGE - label_width; x += 32)
		draw_number(card->call, x, RULER, OLED_ALIGN_CENTER, OLED_ALIGN_START, x);
	if (card->width < 96)
		return;
	for (int y = 16; y + 3 <= room.y + room.height; y += 16)
		if (y - 2 >= room.y)
			draw_number(card->call, RULER, y - 2, OLED_ALIGN_START, OLED_ALIGN_START,
				    y);
}

/* Lays the parts out in the space that the corner labels leave. */
static void draw_inside(const struct test_card *card)
{
	int label = 2 * card->letter_width + 1, top = card->height < 24 ? 3 : RULER;
	int right = card->width - EDGE - label, bottom = card->height - EDGE - card->letter_height;
	int ramp_height = MAX(card->letter_height, card->height / 6);
	struct oled_box ramp = { RULER + label + 1, card->height - EDGE - ramp_height,
				 right - RULER - label - 2, ramp_height };
	struct oled_box middle = { RULER, top + card->letter_height + 2, card->width - RULER - EDGE,
				   0 };

	draw_label(card->call, RULER, top, OLED_ALIGN_START, OLED_ALIGN_START, "TL");
	draw_label(card->call, right, top, OLED_ALIGN_START, OLED_ALIGN_START, "TR");
	draw_label(card->call, RULER, bottom, OLED_ALIGN_START, OLED_ALIGN_START, "BL");
	draw_label(card->call, right, bottom, OLED_ALIGN_START, OLED_ALIGN_START, "BR");

	if (ramp.width < 2 * RAMP_STEPS) {
		ramp = (struct oled_box){ middle.x, bottom - 2 - ramp_height, middle.width,
					  ramp_height };
	} else if (card->height < 24) {
		middle = (struct oled_box){ ramp.x, top, ramp.width - 2 * RAMP_STEPS,
					    card->height - top - EDGE };
		ramp = (struct oled_box){ middle.x + middle.width, top, 2 * RAMP_STEPS,
					  middle.height };
	}
	if (!middle.height)
		middle.height = ramp.y - 2 - middle.y;
	draw_ramp(card, ramp);
	draw_middle(card, middle);
	if (card->height >= 24)
		draw_ruler_numbers(card, middle, label);
}

static int draw_card(struct call *call)
{
	struct oled_box area;
	int result = call_use_layer(call, NULL);

	if (result >= 0)
		result = call_resolve_box(call, &area);
	if (result < 0)
		return result;

	bool is_small = area.width < 96 || area.height < 48;
	struct test_card card = { call, area.width, area.height, is_small ? 3 : 5,
				  is_small ? 5 : 7 };

	if (is_small && oled_style_set_font(call->style, "tiny") < 0)
		return error_no_memory(&call->error);
	oled_clear(call->oled, NULL);
	fill_box(call, area, 0);
	draw_rulers(&card);
	if (area.width >= 24 && area.height >= 16)
		draw_inside(&card);
	return oled_draw_rect(call->oled, NULL, NULL, 0);
}

static void draw_rising_lines(struct call *call, struct oled_box area, int step)
{
	for (int line = step / LINE_PITCH; line * LINE_PITCH - step < area.height; line++) {
		int y = line * LINE_PITCH - step;

		draw_number(call, 2, y + 4, OLED_ALIGN_START, OLED_ALIGN_START, line % 1000);
		for (int x = 24 + line % 2 * LINE_PITCH; x < area.width; x += 2 * LINE_PITCH)
			draw_diagonal(call, x, y, LINE_PITCH);
		oled_draw_line(call->oled, NULL, 0, y, area.width - 1, y);
	}
}

static void draw_passing_columns(struct call *call, struct oled_box area, int step)
{
	for (int column = step / COLUMN_PITCH; column * COLUMN_PITCH - step < area.width;
	     column++) {
		int x = column * COLUMN_PITCH - step;

		oled_draw_line(call->oled, NULL, x, 0, x, area.height - 1);
		draw_number(call, x + 4, 1, OLED_ALIGN_START, OLED_ALIGN_START, column % 1000);
		for (int y = 10; y < area.height; y += COLUMN_PITCH)
			draw_diagonal(call, x, y, COLUMN_PITCH);
	}
}

/* Every pixel changes with every step, so a frame that arrives in view tears the stripes. */
static void draw_swapping_stripes(struct call *call, struct oled_box area, int step)
{
	for (int x = step % 2 * STRIPE; x < area.width; x += 2 * STRIPE)
		fill_box(call, (struct oled_box){ x, 0, STRIPE, area.height }, 255);
}

/* The inspection patterns swap with their inverse, so that each pixel is seen lit and dark. */
static int get_phase(int step)
{
	return step / STEPS_PER_SWAP % 2;
}

static void draw_rows(struct call *call, struct oled_box area, int step)
{
	for (int y = get_phase(step); y < area.height; y += 2)
		fill_box(call, (struct oled_box){ 0, y, area.width, 1 }, 255);
}

static void draw_columns(struct call *call, struct oled_box area, int step)
{
	for (int x = get_phase(step); x < area.width; x += 2)
		fill_box(call, (struct oled_box){ x, 0, 1, area.height }, 255);
}

static void draw_checkerboard(struct call *call, struct oled_box area, int step)
{
	uint8_t squares[WIDEST_PANEL + 1];

	for (size_t i = 0; i < sizeof(squares); i++)
		squares[i] = i % 2 ? 0 : 255;
	for (int y = 0; y < area.height; y++) {
		struct oled_box row = { 0, y, MIN(area.width, WIDEST_PANEL), 1 };

		oled_draw_pixels(call->oled, NULL, &row, squares + (y + get_phase(step)) % 2, NULL);
	}
}

static const struct moving_pattern {
	void (*draw)(struct call *call, struct oled_box area, int step);
	int step_ms;
	const char *expected;
	const char
		*fault; /* what any other picture means; NULL if the key of its name must be off */
} motions[] = {
	[PATTERN_HARDWARE_SCROLL] = { draw_rising_lines, 40,
				      "Numbered lines should rise smoothly, in order, with no jump "
				      "and no band of noise." },
	/* Slower than the two frame periods that the controller needs between steps. */
	[PATTERN_CONTENT_SCROLL] = { draw_passing_columns, 50,
				     "Numbered columns should move left smoothly, with straight "
				     "lines and no smears." },
	[PATTERN_PAGE_FLIP] = { draw_swapping_stripes, 500,
				"Stripes should swap places all at once, from top to bottom, with "
				"no noise between." },
	[PATTERN_CHECKERBOARD] = { draw_checkerboard, INSPECTION_STEP_MS,
				   "Every other pixel should be lit, evenly, and then the others.",
				   "A pixel that never changes is dead or shorted." },
	[PATTERN_ROWS] = { draw_rows, INSPECTION_STEP_MS,
			   "Every other row should be lit, evenly, and then the others.",
			   "A gap is a missing row, and a thick line a short. If half of the panel "
			   "is lit, check com-pins." },
	[PATTERN_COLUMNS] = { draw_columns, INSPECTION_STEP_MS,
			      "Every other column should be lit, evenly, and then the others.",
			      "A gap is a missing column, and a thick line a short." },
};

struct pattern_animation {
	struct loop loop;
	const struct moving_pattern *motion;
	int step, last_step;
};

static int animation_start(struct loop *loop)
{
	return oled_layer_set_opaque(loop->call->oled, true);
}

/* Steps are counted and not timed: a skipped one would not be a scroll by one pixel. */
static int animation_tick(struct loop *loop)
{
	struct pattern_animation *animation = CONTAINER_OF(loop, struct pattern_animation, loop);

	/* It wraps early enough that no coordinate overflows. */
	animation->step = animation->step % (INT32_MAX / 2) + 1;
	loop->done = animation->step == animation->last_step;
	loop->dirty = true;
	loop_set_timer(loop, loop_now() + animation->motion->step_ms);
	return 0;
}

static int animation_draw(struct loop *loop)
{
	struct pattern_animation *animation = CONTAINER_OF(loop, struct pattern_animation, loop);
	struct oled_box area;
	int result = call_resolve_box(loop->call, &area);

	if (result >= 0)
		result = oled_clear(loop->call->oled, NULL);
	if (result >= 0)
		animation->motion->draw(loop->call, area, animation->step);
	return result;
}

static int animate(struct call *call, const struct cli_value *pattern)
{
	const struct moving_pattern *motion = &motions[pattern->number];
	int time = call_get_number(call, &option_time, DEFAULT_TIME_MS);
	struct pattern_animation animation = {
		.loop = { .own_layer = ".test",
			  .syncs = true,
			  .start = animation_start,
			  .tick = animation_tick,
			  .draw = animation_draw },
		.motion = motion,
		.last_step = time ? time / motion->step_ms + 1 : 0,
	};

	if (!call->batch) {
		puts(motion->expected);
		if (motion->fault)
			puts(motion->fault);
		else
			printf("If not, set '%s = off' in the configuration.\n",
			       operand_pattern.words[pattern->number]);
		fflush(stdout);
	}
	return loop_run(&animation.loop, call);
}

static int test_run(struct call *call)
{
	const struct cli_value *pattern = call_find(call, &operand_pattern);

	if (pattern && pattern->number != PATTERN_CARD)
		return animate(call, pattern);
	if (call_has(call, &option_time))
		return call_misuse(call, "--for is for the moving patterns; the card stays until "
					 "it is cleared");
	return draw_card(call);
}

static const struct command test = {
	.name = "test",
	.summary = "draw a pattern that shows a wrong configuration",
	.details =
		"The card should have a border on all four sides (if not: column-offset, "
		"row-offset), TL readable at the top left (mirror, rotate), a smooth wedge and "
		"diagonal (com-pins), and a ramp that brightens to the right. Ticks are 2 pixels "
		"apart, long ones 8.",
	.example = "test hardware-scroll --for 30s",
	.operands = PARAMETERS(&operand_pattern),
	.options = PARAMETERS(&option_time),
	.run = test_run,
};

const struct command *const pattern_commands[] = { &test, NULL };

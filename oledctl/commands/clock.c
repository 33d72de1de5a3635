#include "oledctl/commands/clock.h"

#include <locale.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "oledctl/cli/loop.h"
#include "oledctl/commands/area.h"
#include "oledctl/commands/paint.h"
#include "oledctl/commands/widgets.h"

#define DEFAULT_FORMAT "%H:%M%n%a %-d %b"
#define DIGITS_CHARACTERS "0123456789:.,-+/ APM"
#define NUMERALS_CHARACTERS DIGITS_CHARACTERS "BCDEFGHIJKLNOQRSTUVWXYZabcdefghijklmnopqrstuvwxyz\n"

enum {
	TIME_TEXT_SIZE = 256,
	ROOM_FOR_CAPTION = 24,
	ROOM_FOR_TIME = 5 * PIXEL_WIDTH, /* in less, a tall box has the time stacked */
	COLUMN_GAP = 4,
	/* Below these sizes, a pixel font looks better than numerals. */
	LEAST_NUMERALS = 15,
	LEAST_CRISP_NUMERALS = DIGITS_HEIGHT + 4, /* on a 1-bit panel, where digits would fit */
};

static const struct parameter option_format = {
	.name = "--format",
	.label = "FORMAT",
	.type = VALUE_TEXT,
	.help = "as for date(1); what follows %n is a small second line (default: " DEFAULT_FORMAT
		")",
};

struct clock_widget {
	struct loop loop;
	const char *format;
	struct screen_area area;
};

/* False if the result is empty or too long. */
static bool format_time(const char *format, time_t when, char text[TIME_TEXT_SIZE])
{
	struct tm parts;

	tzset();
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wformat-nonliteral"
	bool done = localtime_r(&when, &parts) && strftime(text, TIME_TEXT_SIZE, format, &parts);
#pragma GCC diagnostic pop
	if (!done)
		text[0] = '\0';
	return done;
}

/* time() may lag by a tick, and so still give the minute that has just ended. */
static struct timespec wall_time(void)
{
	struct timespec now;

	clock_gettime(CLOCK_REALTIME, &now);
	return now;
}

/* Turns the space that is nearest to the middle of @text into a line break. */
static void break_in_two(char *text)
{
	char *middle = text + strlen(text) / 2, *best = NULL;

	for (char *space = strchr(text, ' '); space; space = strchr(space + 1, ' '))
		if (!best || labs(space - middle) < labs(best - middle))
			best = space;
	if (best)
		*best = '\n';
}

/* Puts what lies between @separators on lines of its own, and returns how many there are. */
static int stack_parts(char *text, const char *separators)
{
	int lines = 1;

	for (char *at = strpbrk(text, separators); at; at = strpbrk(at + 1, separators)) {
		*at = '\n';
		lines++;
	}
	return lines;
}

static bool is_type_given(const struct call *call)
{
	return call_has(call, &option_font) || call_has(call, &option_size);
}

static bool may_use_medium(struct call *call)
{
	return !is_type_given(call) && paint_has_medium_font(call);
}

static bool has_only(const char *text, const char *characters)
{
	return text[strspn(text, characters)] == '\0';
}

static bool line_fits(struct call *call, struct text_look look, struct box box, const char *text)
{
	look.flags = OLED_TEXT_NO_WRAP;
	return paint_text_fits(call, look, box, text);
}

static bool suits_numerals(struct call *call, struct box box, const char *text)
{
	struct text_look digits = { .font = "digits" };
	struct text_look numerals = { .font = "numerals", .size = LEAST_NUMERALS };

	if (!may_use_medium(call) || !has_only(text, NUMERALS_CHARACTERS))
		return false;
	if (oled_get_levels(call->oled) == 2 && has_only(text, DIGITS_CHARACTERS "\n") &&
	    line_fits(call, digits, box, text))
		numerals.size = LEAST_CRISP_NUMERALS;
	return line_fits(call, numerals, box, text);
}

/* The font to try first: the one with the tallest figures that fit. NULL is the default font. */
static const char *choose_time_font(struct call *call, struct box box, const char *text)
{
	static const struct text_look tallest_first[] = {
		{ .font = "digits", .size = DIGITS_HEIGHT },
		{ .font = "medium-bold", .size = 2 * MEDIUM_HEIGHT },
		{ .font = "pixel", .size = 2 * PIXEL_HEIGHT },
		{ .font = "medium-bold", .size = MEDIUM_HEIGHT },
		{ .font = "medium", .size = MEDIUM_HEIGHT },
	};

	if (!may_use_medium(call))
		return has_only(text, DIGITS_CHARACTERS) ? "digits" : NULL;

	if (suits_numerals(call, box, text))
		return "numerals";

	size_t first = has_only(text, DIGITS_CHARACTERS "\n") ? 0 : 1;

	for (size_t i = first; i < ARRAY_SIZE(tallest_first); i++)
		if (line_fits(call, tallest_first[i], box, text))
			return tallest_first[i].font;
	return NULL;
}

/* Tries the font of --font, or else the built-in ones. Draws nothing unless all of @text shows. */
static bool try_time(struct call *call, struct box box, const char *text)
{
	const char *fonts[] = { choose_time_font(call, box, text), NULL, "tiny" };
	struct text_look look = {
		.size = call_get_number(call, &option_size, 0),
		.align = OLED_ALIGN_CENTER,
		.flags = OLED_TEXT_FIT | OLED_TEXT_NO_WRAP,
	};

	for (size_t i = 0; i < ARRAY_SIZE(fonts); i++) {
		look.font = call_get_text(call, &option_font, fonts[i]);
		if (paint_text_fits(call, look, box, text)) {
			paint_text(call, look, box, text);
			return true;
		}
	}
	return false;
}

static void paint_time(struct call *call, struct box box, char *text)
{
	if (try_time(call, box, text))
		return;
	break_in_two(text);
	if (!try_time(call, box, text) && paint_result(call) == 0)
		call_fail(call, ERANGE,
			  "the time does not fit in %dx%d pixels; use a shorter --format, a "
			  "smaller --font or a larger --box",
			  box.width, box.height);
}

/*
 * A sixth of a line of numerals is blank below the digits. Returns @box with about as much taken
 * off its top, so that they stand in the middle.
 */
static struct box balance_numerals(struct call *call, struct box box, const char *text)
{
	struct box lower = box;
	int size_for_width = 3 * box.width / (2 * MAX((int)strlen(text), 1));

	box_cut_top(&lower, MIN(box.height / 7, size_for_width / 6));
	return suits_numerals(call, box, text) && suits_numerals(call, lower, text) ? lower : box;
}

/* The caption's box: the heading, or else a strip cut from the body if that is tall enough. */
static struct box place_caption(struct screen_area *area)
{
	if (area->heading.height || area->body.height < ROOM_FOR_CAPTION)
		return area->heading;

	/* In a tall box the two lines stay together. */
	int rows = MAX(area->body.width * 2 / 3, TINY_HEIGHT + PIXEL_HEIGHT);

	area->body = box_inset(area->body, 0, MAX(area->body.height - rows, 0) / 2);
	return box_cut_bottom(&area->body, MAX(area->body.height / 4, PIXEL_HEIGHT));
}

static void paint_caption(struct call *call, struct box box, char *text)
{
	struct text_look label = { .font = "medium",
				   .align = OLED_ALIGN_CENTER,
				   .flags = OLED_TEXT_NO_WRAP,
				   .soft = true };

	if (box_is_empty(box))
		return;
	if (!may_use_medium(call) || !paint_text_fits(call, label, box, text))
		label.font = NULL;
	if (paint_text_fits(call, label, box, text)) {
		paint_text(call, label, box, text);
		return;
	}
	label.font = "tiny";
	/* Drop whole words, because a number that is cut would read as another date. */
	while (!paint_text_fits(call, label, box, text)) {
		char *last_space = strrchr(text, ' ');

		if (!last_space && strpbrk(text, "0123456789"))
			return;
		if (!last_space)
			break;
		*last_space = '\0';
	}
	label.flags |= OLED_TEXT_ELLIPSIS;
	paint_text(call, label, box, text);
}

/* Whether @box is tall, and too narrow for @time in the default font. */
static bool needs_column(struct call *call, struct box box, const char *time)
{
	return box.width < ROOM_FOR_TIME && box.height >= 2 * box.width && !is_type_given(call) &&
	       !paint_text_fits(call, (struct text_look){ .flags = OLED_TEXT_NO_WRAP }, box, time);
}

/* The hours above the minutes, and under them the words of @caption, which may be NULL. */
static void paint_column(struct call *call, struct box box, char *time, char *caption)
{
	int time_rows = stack_parts(time, ": ") * box.width;
	int caption_rows = caption ? COLUMN_GAP + stack_parts(caption, " ") * PIXEL_HEIGHT : 0;

	if (caption_rows > box.height / 2)
		caption_rows = 0;
	box = box_inset(box, 0, MAX(box.height - time_rows - caption_rows, 0) / 2);
	if (caption_rows)
		paint_caption(call, box_cut_bottom(&box, caption_rows), caption);
	paint_time(call, box, time);
}

static int clock_paint(struct call *call, const struct clock_widget *clock)
{
	struct screen_area area = clock->area;
	char text[TIME_TEXT_SIZE];

	format_time(clock->format, wall_time().tv_sec, text);

	char *caption = strchr(text, '\n');

	paint_clear(call, area.whole);
	if (caption) {
		*caption = '\0';
		caption++;
	}
	if (needs_column(call, area.body, text)) {
		paint_column(call, area.body, text, caption);
		return paint_result(call);
	}
	if (caption)
		paint_caption(call, place_caption(&area), caption);
	if (!caption || area.heading.height)
		area.body = balance_numerals(call, area.body, text);
	paint_time(call, area.body, text);
	return paint_result(call);
}

static int clock_start(struct loop *loop)
{
	return area_cover(loop->call, &CONTAINER_OF(loop, struct clock_widget, loop)->area);
}

static int clock_draw(struct loop *loop)
{
	struct clock_widget *clock = CONTAINER_OF(loop, struct clock_widget, loop);
	int result = area_follow(loop->call, &clock->area);

	return result < 0 ? result : clock_paint(loop->call, clock);
}

static const char *get_format(const struct call *call)
{
	const char *format = call_get_text(call, &option_format, DEFAULT_FORMAT);

	return format[0] == '+' ? format + 1 : format; /* as date(1) has it */
}

int64_t clock_get_deadline(const struct call *call)
{
	char first[TIME_TEXT_SIZE], second[TIME_TEXT_SIZE];

	format_time(get_format(call), 0, first);
	format_time(get_format(call), 1, second);

	int period = strcmp(first, second) != 0 ? 1 : 60;
	struct timespec now = wall_time();
	int64_t left_ms = (period - now.tv_sec % period) * 1000 - now.tv_nsec / 1000000;

	/* Both clocks are cut to milliseconds; one more makes sure not to wake too early. */
	return loop_now() + left_ms + 1;
}

static int clock_tick(struct loop *loop)
{
	loop_set_timer(loop, clock_get_deadline(loop->call));
	loop->dirty = true;
	return 0;
}

static int clock_run(struct call *call)
{
	struct clock_widget clock = {
		.loop = { .own_layer = ".clock",
			  .start = clock_start,
			  .draw = clock_draw,
			  .tick = clock_tick },
		.format = get_format(call),
	};
	char text[TIME_TEXT_SIZE];

	setlocale(LC_TIME, "");
	if (!format_time(clock.format, 0, text))
		return call_misuse(call, "--format must give 1 to %d bytes, as %%H:%%M does",
				   TIME_TEXT_SIZE - 1);
	if (!call_has(call, &option_once))
		return loop_run(&clock.loop, call);

	int result = call_use_layer(call, NULL);

	if (result >= 0)
		result = area_find(call, &clock.area);
	return result < 0 ? result : clock_paint(call, &clock);
}

const struct command clock_command = {
	.name = "clock",
	.summary = "show the time and date",
	.details =
		"Runs until it is stopped, on a layer that goes with it. Wakes once a minute, or "
		"once a second if the format has seconds. TZ sets the time zone.",
	.example = "clock --format '%H:%M:%S'",
	.needs = NEEDS_NOTHING,
	.options = PARAMETERS(&option_box, &option_format, &option_font, &option_size, &option_gray,
			      &option_once, &option_own_page),
	.only_draws = true,
	.run = clock_run,
};

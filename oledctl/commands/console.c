#include <stdlib.h>
#include <string.h>

#include "oledctl/cli/loop.h"
#include "oledctl/commands/area.h"
#include "oledctl/commands/widgets.h"
#include "oledctl/terminal/scrollback.h"

enum {
	FRAME_GAP_MS = 33
};

static const struct parameter option_no_wrap = {
	.name = "--no-wrap",
	.help = "cut long lines off at the right edge",
};

struct console {
	struct loop loop;
	struct scrollback scrollback;
	struct oled_box area;
	int rows, rows_height;
};

static int measure_height(struct console *console, const char *text)
{
	struct call *call = console->loop.call;
	struct oled_box extent;
	int result = oled_measure_text(call->oled, call->style, &console->area, text, &extent);

	return result < 0 ? result : extent.height;
}

/* Works out how many whole rows of text the area holds. */
static int count_rows(struct console *console)
{
	int one_row = measure_height(console, "X");

	if (one_row < 0)
		return one_row;

	int two_rows = measure_height(console, "X\nX");

	if (two_rows < 0)
		return two_rows;

	int pitch = MAX(two_rows - one_row, 1), height = console->area.height;

	console->rows = clamp((height - one_row) / pitch + 1, 1, SCROLLBACK_LINES);
	console->rows_height = clamp(one_row + (console->rows - 1) * pitch, 1, height);
	return 0;
}

static int console_start(struct loop *loop)
{
	struct console *console = CONTAINER_OF(loop, struct console, loop);
	int result = area_check_box(loop->call);

	if (result >= 0)
		result = call_resolve_box(loop->call, &console->area);
	return result < 0 ? result : count_rows(console);
}

/* The area changes when someone resizes the layer. */
static int follow_layer(struct console *console)
{
	struct oled_box area;
	int result = call_resolve_box(console->loop.call, &area);

	if (result < 0 || memcmp(&area, &console->area, sizeof(area)) == 0)
		return result;
	oled_clear(console->loop.call->oled, &console->area);
	console->area = area;
	return count_rows(console);
}

/* The daemon wraps, as only it knows the font. What overflows then leaves at the top. */
static int console_draw(struct loop *loop)
{
	struct console *console = CONTAINER_OF(loop, struct console, loop);
	struct call *call = loop->call;
	int result = follow_layer(console);

	if (result < 0)
		return result;

	struct oled_box box = console->area;
	char text[LIMIT_TEXT + 1];

	scrollback_get_text(&console->scrollback, console->rows, text, sizeof(text));

	int height = measure_height(console, text);

	if (height < 0)
		return height;
	box.height = console->rows_height;
	oled_style_set_align(call->style, OLED_ALIGN_START,
			     height > box.height ? OLED_ALIGN_END : OLED_ALIGN_START);
	oled_clear(call->oled, &console->area);
	return oled_draw_text(call->oled, call->style, &box, text);
}

static int console_take_text(struct loop *loop, const char *text, size_t size)
{
	scrollback_feed(&CONTAINER_OF(loop, struct console, loop)->scrollback, text, size);
	loop->dirty = true;
	return 0;
}

static int console_run(struct call *call)
{
	struct console *console = calloc(1, sizeof(*console));

	if (!console)
		return error_no_memory(&call->error);
	console->loop = (struct loop){
		.frame_gap_ms = FRAME_GAP_MS,
		.start = console_start,
		.draw = console_draw,
		.text = console_take_text,
	};
	if (call_has(call, &option_no_wrap)) {
		console->scrollback.cuts_long_lines = true;
		oled_style_set_text_flags(call->style, OLED_TEXT_NO_WRAP);
	}

	int result = loop_run(&console->loop, call);

	free(console);
	return result;
}

const struct command console_command = {
	.name = "console",
	.summary = "follow standard input like a terminal",
	.details =
		"Wraps long lines and scrolls. Obeys carriage return, backspace, tab and the codes "
		"that erase, and drops colours. The last picture stays. Try: journalctl -f -o cat "
		"| oledctl console",
	.example = "console --font tiny </etc/os-release",
	.needs = NEEDS_NOTHING,
	.options = PARAMETERS(&option_box, &option_font, &option_size, &option_line_spacing,
			      &option_no_wrap, &option_gray, &option_own_page),
	.run = console_run,
};

/* text, measure and fonts. */
#include "oledctl/commands/text.h"

#include <stdio.h>

#include "oledctl/cli/print.h"

#define LAYOUT_OPTIONS                                                                             \
	&option_at, &option_box, &option_font, &option_size, &option_align, &option_valign,        \
		&option_line_spacing, &option_no_wrap, &option_no_smooth, &option_ellipsis,        \
		&option_fit

static const struct parameter option_no_wrap = {
	.name = "--no-wrap",
	.help = "break lines only at newlines",
};

static const struct parameter option_no_smooth = {
	.name = "--no-smooth",
	.help = "light each pixel fully or not at all, as suits dot-matrix fonts",
};

static const struct parameter option_ellipsis = {
	.name = "--ellipsis",
	.help = "end text that does not fit with an ellipsis",
};

static const struct parameter option_fit = {
	.name = "--fit",
	.help = "use the largest size that fits, up to --size",
};

static const struct parameter option_invert = {
	.name = "--invert",
	.help = "draw dark text on a lit box",
};

static const struct parameter option_over = {
	.name = "--over",
	.help = "do not clear the box first",
};

static const struct parameter option_scroll = {
	.name = "--scroll",
	.help = "keep to one line, which the daemon scrolls if it is too long",
};

/* The words are in the order of enum oled_scroll_mode. */
static const struct parameter option_scroll_mode = {
	.name = "--scroll-mode",
	.type = VALUE_WORD,
	.words = (const char *const[]){ "loop", "bounce", "once", "up", NULL },
	.help = "scroll, in this way; up keeps the lines and rolls by one at a time",
};

static const struct parameter option_pause = {
	.name = "--pause",
	.type = VALUE_DURATION,
	.help = "how long scrolling text rests before each move, or off (default: 1s)",
};

static const struct parameter option_speed = {
	.name = "--speed",
	.type = VALUE_INT,
	.low = 1,
	.high = 1000,
	.help = "pixels a second for --scroll (default: 30)",
};

/* What text and measure ask of the daemon. */
struct text_request {
	char text[LIMIT_TEXT + 1];
	struct oled_box bounds;
	const struct oled_box *box;
};

static unsigned int collect_flags(const struct call *call)
{
	static const struct {
		const struct parameter *option;
		unsigned int flag;
	} meanings[] = {
		{ &option_over, OLED_TEXT_OVER },
		{ &option_no_wrap, OLED_TEXT_NO_WRAP },
		{ &option_ellipsis, OLED_TEXT_ELLIPSIS },
		{ &option_invert, OLED_TEXT_INVERT },
		{ &option_fit, OLED_TEXT_FIT },
		{ &option_scroll, OLED_TEXT_SCROLL },
		{ &option_scroll_mode, OLED_TEXT_SCROLL },
		{ &option_no_smooth, OLED_TEXT_NO_SMOOTH },
	};
	unsigned int flags = 0;

	for (size_t i = 0; i < ARRAY_SIZE(meanings); i++)
		if (call_has(call, meanings[i].option))
			flags |= meanings[i].flag;
	return flags;
}

/* Text at a point has no bounds. To fit, scroll or cut it, those of the layer are used. */
static int bound_by_layer(struct call *call, unsigned int flags, struct oled_box *box)
{
	struct oled_box bounds;

	if (!(flags & (OLED_TEXT_FIT | OLED_TEXT_SCROLL | OLED_TEXT_ELLIPSIS)))
		return 0;

	int result = call_resolve_box(call, &bounds);

	if (result < 0)
		return result;
	if (flags & OLED_TEXT_FIT)
		*box = bounds;
	else
		*box = (struct oled_box){ bounds.x, box->y, bounds.width, 0 };
	return 0;
}

/* Input may take long to end, so the connection is made after it. */
static int prepare_request(struct call *call, struct text_request *request,
			   int (*choose_layer)(struct call *call, const char *name))
{
	unsigned int flags = collect_flags(call);
	int result = call_join_text(call, 0, request->text);

	if (result >= 0)
		result = choose_layer(call, NULL);
	if (result < 0)
		return result;
	if (call_has(call, &option_at) && !(flags & OLED_TEXT_FIT))
		flags |= OLED_TEXT_NO_WRAP;
	oled_style_set_text_flags(call->style, flags);
	request->box = call_get_box(call);
	if (!call_has(call, &option_at))
		return 0;
	request->bounds = *request->box;
	request->box = &request->bounds;
	return bound_by_layer(call, flags, &request->bounds);
}

static int set_scrolling(struct call *call)
{
	const struct cli_value *mode = call_find(call, &option_scroll_mode);
	const struct cli_value *speed = call_find(call, &option_speed);
	const struct cli_value *pause = call_find(call, &option_pause);

	if ((speed || pause) && !mode && !call_has(call, &option_scroll))
		return call_misuse(call, "%s needs --scroll",
				   (speed ? speed : pause)->parameter->name);
	if (mode)
		oled_style_set_scroll_mode(call->style, (enum oled_scroll_mode)mode->number);
	if (speed)
		oled_style_set_scroll_speed(call->style, speed->number);
	if (pause)
		oled_style_set_scroll_pause(call->style, pause->number);
	return 0;
}

static int text_run(struct call *call)
{
	struct text_request request;
	int result = set_scrolling(call);

	if (result == 0)
		result = prepare_request(call, &request, call_use_layer);
	if (result < 0)
		return result;
	return oled_draw_text(call->oled, call->style, request.box, request.text);
}

static const struct command text = {
	.name = "text",
	.summary = "draw text",
	.details =
		"Clears the box, by default the whole layer, and draws the text in it, wrapped at "
		"words. With --at the box is just as large as the text, and the alignment says "
		"which part of it is at that point.",
	.example = "text --fit --align center --valign middle 21.5°C",
	.needs = NEEDS_NOTHING,
	.operands = PARAMETERS(&operand_text),
	.options = PARAMETERS(LAYOUT_OPTIONS, &option_gray, &option_invert, &option_over,
			      &option_scroll, &option_scroll_mode, &option_speed, &option_pause),
	.only_draws = true,
	.run = text_run,
};

int text_measure(struct call *call, struct oled_box *extent)
{
	struct text_request request;
	int result = prepare_request(call, &request, call_select_layer);

	if (result < 0)
		return result;
	return oled_measure_text(call->oled, call->style, request.box, request.text, extent);
}

static int measure_run(struct call *call)
{
	struct oled_box extent;
	int size = text_measure(call, &extent);

	if (size < 0)
		return size;
	if (call_has(call, &option_json))
		printf("{\"x\": %d, \"y\": %d, \"width\": %d, \"height\": %d, \"size\": %d}\n",
		       extent.x, extent.y, extent.width, extent.height, size);
	else
		printf("%d %d\n", extent.width, extent.height);
	return 0;
}

static const struct command measure = {
	.name = "measure",
	.summary = "print the width and height of text",
	.details =
		"Lays the text out as 'text' would with the same options, and draws nothing. "
		"Give --at 0,0 for its size without wrapping. JSON also has the position and the "
		"size that --fit chose.",
	.example = "measure --at 0,0 --size 16 Hello",
	.needs = NEEDS_NOTHING,
	.operands = PARAMETERS(&operand_text),
	.options = PARAMETERS(LAYOUT_OPTIONS, &option_json),
	.only_asks = true,
	.run = measure_run,
};

static void describe_fonts(const struct oled_list *fonts)
{
	int columns = print_measure_column(fonts, "name", 0) + 2;
	char name[PRINT_TEXT_SIZE];

	for (size_t row = 0; row < oled_list_get_count(fonts); row++) {
		print_padded(print_get_text(fonts, row, "name", name), columns);
		printf("%s%s\n",
		       oled_list_get_number(fonts, row, "scalable") ? "scalable" : "pixel",
		       oled_list_get_number(fonts, row, "built_in") ? ", built in" : "");
	}
}

static int fonts_run(struct call *call)
{
	return print_list(call, OLED_LIST_FONTS, "fonts", describe_fonts);
}

static const struct command fonts = {
	.name = "fonts",
	.summary = "list the names that --font takes",
	.options = PARAMETERS(&option_json),
	.only_asks = true,
	.run = fonts_run,
};

const struct command *const text_commands[] = { &text, &measure, &fonts, NULL };

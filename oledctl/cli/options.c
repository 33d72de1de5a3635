#include "oledctl/cli/options.h"

#include "protocol/limits.h"

const struct parameter option_socket = {
	.name = "--socket",
	.label = "PATH",
	.type = VALUE_FILE,
	.help = "the daemon's socket (default: $OLED_SOCKET, or " PROTOCOL_DEFAULT_SOCKET ")",
};

const struct parameter option_panel = {
	.name = "--panel",
	.label = "NAME",
	.type = VALUE_TEXT,
	.help = "the panel to use (default: $OLED_PANEL, or the first)",
};

const struct parameter option_layer = {
	.name = "--layer",
	.type = VALUE_LAYER,
	.help = "the layer to draw on, made if it is new (default: " PROTOCOL_MAIN_LAYER ")",
};

const struct parameter option_timeout = {
	.name = "--timeout",
	.type = VALUE_DURATION,
	.help = "how long oledd may be silent, or off (default: 10s)",
};

const struct parameter option_help = { .name = "--help", .help = "describe oledctl or a command" };
const struct parameter option_version = { .name = "--version", .help = "print the version" };

const struct parameter *const global_options[] = {
	&option_socket,	 &option_panel, &option_layer,	 &option_own_page,
	&option_timeout, &option_help,	&option_version, NULL,
};

const struct parameter option_at = {
	.name = "--at",
	.type = VALUE_POINT,
	.help = "where to draw, in pixels or percent from the layer's top left",
	.excludes = &option_box,
};

const struct parameter option_box = {
	.name = "--box",
	.type = VALUE_BOX,
	.help = "the part of the layer to use, in pixels or percent (default: all of it)",
};

const struct parameter operand_box = {
	.name = "X,Y,W,H",
	.type = VALUE_BOX,
	.optional = true,
	.help = "short for --box X,Y,W,H",
};

const struct parameter option_gray = {
	.name = "--gray",
	.type = VALUE_LEVEL,
	.help = "0 (dark) to 255 (lit, the default), or a percentage",
};

const struct parameter option_fill = { .name = "--fill", .help = "fill instead of outlining" };

const struct parameter option_stroke = {
	.name = "--stroke",
	.label = "PX",
	.type = VALUE_INT,
	.low = 1,
	.high = 255,
	.help = "the width of the line (default: 1)",
};

const struct parameter option_font = {
	.name = "--font",
	.label = "NAME",
	.type = VALUE_TEXT,
	.help = "a name from 'oledctl fonts'",
};

const struct parameter option_size = {
	.name = "--size",
	.label = "PX",
	.type = VALUE_INT,
	.low = 1,
	.high = 512,
	.help = "the height of text; pixel fonts grow in whole steps",
};

const struct parameter option_align = {
	.name = "--align",
	.type = VALUE_WORD,
	.words = (const char *const[]){ "left", "center", "right", NULL },
	.help = "the place from side to side",
};

const struct parameter option_valign = {
	.name = "--valign",
	.type = VALUE_WORD,
	.words = (const char *const[]){ "top", "middle", "bottom", NULL },
	.help = "the place from top to bottom",
};

const struct parameter option_line_spacing = {
	.name = "--line-spacing",
	.label = "PX",
	.type = VALUE_INT,
	.low = -128,
	.high = 127,
	.help = "pixels added between lines (default: 0)",
};

const struct parameter option_dither = {
	.name = "--dither",
	.type = VALUE_WORD,
	.words = (const char *const[]){ [OLED_DITHER_NONE] = "none",
					[OLED_DITHER_DIFFUSION] = "diffusion",
					[OLED_DITHER_ORDERED] = "ordered",
					NULL },
	.help = "how to show grays that the panel lacks (default: diffusion for a still picture, "
		"ordered for a moving one)",
};

const struct parameter option_own_page = {
	.name = "--page",
	.label = "NAME",
	.type = VALUE_TEXT,
	.help = "the page to draw on, which takes turns with others; a drawing stays there, while "
		"the page of clock, stats or the like goes with the command",
};

const struct parameter option_json = { .name = "--json", .help = "print JSON, for programs" };

const struct parameter operand_item = {
	.name = "ITEM",
	.type = VALUE_TEXT,
	.repeats = true,
	.help = "a row of the menu; or - alone, for the lines of standard input",
};

const struct parameter operand_text = {
	.name = "TEXT",
	.type = VALUE_TEXT,
	.repeats = true,
	.help = "words, joined by spaces, or - for standard input; put -- before text that may "
		"start with a minus",
};

int options_apply_style(const struct cli_value *value, struct oled_style *style)
{
	const struct parameter *option = value->parameter;

	if (option == &option_gray)
		oled_style_set_gray(style, value->number);
	else if (option == &option_fill)
		oled_style_set_filled(style, true);
	else if (option == &option_stroke)
		oled_style_set_stroke(style, value->number);
	else if (option == &option_size)
		oled_style_set_size(style, value->number);
	else if (option == &option_line_spacing)
		oled_style_set_line_spacing(style, value->number);
	else if (option == &option_dither)
		oled_style_set_dither(style, (enum oled_dither)value->number);
	else if (option == &option_font)
		return oled_style_set_font(style, value->text);
	return 0;
}

/* Options that mean the same in every command that lists them. */
#pragma once

#include "oledctl/cli/value.h"

/* Taken before or after any command, which need not list them. */
extern const struct parameter option_socket, option_panel, option_layer, option_timeout,
	option_help, option_version;
extern const struct parameter *const global_options[];

/* Read these with call_get_box() and call_resolve_box(). They exclude each other. */
extern const struct parameter option_at, option_box;
/* For commands whose only geometry is a box. call_get_box() reads it too. */
extern const struct parameter operand_box;

/* These are already applied to call->style. */
extern const struct parameter option_gray, option_fill, option_stroke, option_font, option_size,
	option_align, option_valign, option_line_spacing, option_dither;

extern const struct parameter option_json;

/*
 * Also a global option. A command that lists it is a page while it runs: see call_get_page(). Any
 * other draws on a kept layer of that page, and needs no code for it.
 */
extern const struct parameter option_own_page;

/* Words that call_join_text() joins, or "-" for standard input. */
extern const struct parameter operand_text;

/* The rows of a menu, or "-" for standard input. */
extern const struct parameter operand_item;

/* Sets in @style what @value says, if it is the value of a style option. */
int options_apply_style(const struct cli_value *value, struct oled_style *style);

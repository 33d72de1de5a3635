#include <stdio.h>
#include <unistd.h>

#include "oledctl/commands/icon.h"
#include "oledctl/commands/widgets.h"

enum {
	DEFAULT_MS = 3000
};

static const struct parameter option_for = {
	.name = "--for",
	.type = VALUE_DURATION,
	.help = "how long it shows (default: 3s); off is until it is replaced or removed",
};

static const struct parameter option_icon = {
	.name = "--icon",
	.label = "NAME",
	.type = VALUE_TEXT,
	.help = "an icon from 'oledctl icon --list'",
};

static const struct parameter option_wake = {
	.name = "--wake",
	.help = "keep the panel bright meanwhile, also at night; not after 'oledctl sleep'",
};

static int notify_run(struct call *call)
{
	const char *icon = call_get_text(call, &option_icon, NULL);
	const char *layer = call_get_layer(call);
	char text[LIMIT_TEXT + 1], own_layer[LIMIT_NAME + 1];
	unsigned int flags = call_has(call, &option_wake) ? OLED_NOTICE_WAKE : 0;

	if (call->kept_page)
		return call_misuse(call,
				   "a notice covers all pages; leave out --page, or use text");
	if (layer) {
		flags |= OLED_NOTICE_CURRENT_LAYER;
	} else {
		snprintf(own_layer, sizeof(own_layer), PROTOCOL_NOTICE_PREFIX "%lu",
			 (unsigned long)geteuid());
		layer = own_layer;
	}
	oled_style_set_notice_flags(call->style, flags);

	int result = icon ? icon_check(call, icon) : 0;

	if (result >= 0)
		result = call_join_text(call, 0, text);
	if (result >= 0)
		result = call_use_layer(call, layer);
	if (result >= 0)
		result = oled_notify(call->oled, call->style, text, icon,
				     call_get_number(call, &option_for, DEFAULT_MS));
	/* oled_notify() makes its layer kept, so apply a batch's --no-keep again. */
	if (result >= 0 && layer == own_layer && !call_keeps_layer(call, layer))
		result = oled_layer_set_kept(call->oled, false);
	return result;
}

const struct command notify_command = {
	.name = "notify",
	.summary = "cover the screen with a message for a while",
	.details =
		"Returns at once. Drawing goes on underneath, and shows when the time is up. A "
		"new message replaces your last one, on the layer notify-UID or that of --layer.",
	.example = "notify --icon warning --for 10s Disk almost full",
	.needs = NEEDS_NOTHING,
	.operands = PARAMETERS(&operand_text),
	.options = PARAMETERS(&option_for, &option_icon, &option_wake, &option_font, &option_size),
	.only_draws = true,
	.run = notify_run,
};

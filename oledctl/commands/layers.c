/* layer and layers. */
#include <inttypes.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>

#include "oledctl/cli/print.h"

static const struct parameter operand_name = {
	.name = "NAME",
	.type = VALUE_LAYER,
	.help = "the layer; draw on it with 'oledctl --layer NAME ...'",
};

static const struct parameter option_place = {
	.name = "--box",
	.type = VALUE_BOX,
	.help = "its place and size on the panel (at first: all of it)",
};

static const struct parameter option_move = {
	.name = "--at",
	.type = VALUE_POINT,
	.help = "move it, keeping its size",
	.excludes = &option_place,
};

static const struct parameter option_z = {
	.name = "--z",
	.type = VALUE_INT,
	.low = INT_MIN,
	.high = INT_MAX,
	.help = "higher covers lower; among equals, newer covers older (at first: 0)",
};

static const struct parameter option_alpha = {
	.name = "--alpha",
	.type = VALUE_LEVEL,
	.help = "0 (unseen) to 255 (solid, as at first), or a percentage",
};

static const struct parameter option_transition = {
	.name = "--over",
	.type = VALUE_DURATION,
	.help = "glide or fade to --at, --box or --alpha in this time, such as 300ms",
};

static const struct parameter option_transparent = {
	.name = "--transparent",
	.help = "undo --opaque",
};

static const struct parameter option_opaque = {
	.name = "--opaque",
	.help = "be black where nothing is drawn",
	.excludes = &option_transparent,
};

static const struct parameter option_no_keep = {
	.name = "--no-keep",
	.help = "tie it to this command or batch, so that it goes when that ends",
};

static const struct parameter option_keep = {
	.name = "--keep",
	.help = "have it outlive its program and the daemon's restart, as a new one does",
	.excludes = &option_no_keep,
};

static const struct parameter option_expiry = {
	.name = "--for",
	.type = VALUE_DURATION,
	.help = "remove it after this time, such as 30s; off for never",
};

static const struct parameter option_page = {
	.name = "--page",
	.label = "NAME",
	.type = VALUE_TEXT,
	.help = "show it only in this page's turn; '' for always",
};

static const struct parameter option_show = { .name = "--show", .help = "undo --hide" };

static const struct parameter option_hide = {
	.name = "--hide",
	.help = "hide it, keeping its picture",
	.excludes = &option_show,
};

static const struct parameter option_remove = { .name = "--remove", .help = "remove it" };

static const struct parameter option_if_exists = {
	.name = "--if-exists",
	.help = "with --remove: succeed also if there is no such layer",
};

static int move_layer(struct oled *oled, struct oled_box to)
{
	struct oled_box box;
	int result = oled_layer_get_box(oled, &box);

	if (result < 0)
		return result;
	box.x = to.x;
	box.y = to.y;
	return oled_layer_set_box(oled, &box);
}

static int apply_option(struct oled *oled, const struct cli_value *value)
{
	const struct parameter *option = value->parameter;

	if (option == &option_place)
		return oled_layer_set_box(oled, &value->box);
	if (option == &option_move)
		return move_layer(oled, value->box);
	if (option == &option_z)
		return oled_layer_set_z(oled, value->number);
	if (option == &option_alpha)
		return oled_layer_set_alpha(oled, value->number);
	if (option == &option_transition)
		return oled_layer_set_transition(oled, value->number);
	if (option == &option_opaque || option == &option_transparent)
		return oled_layer_set_opaque(oled, option == &option_opaque);
	if (option == &option_keep || option == &option_no_keep)
		return oled_layer_set_kept(oled, option == &option_keep);
	if (option == &option_expiry)
		return oled_layer_set_expiry(oled, value->number);
	if (option == &option_page)
		return oled_layer_set_page(oled, value->text);
	if (option == &option_hide || option == &option_show)
		return oled_layer_set_visible(oled, option == &option_show);
	return 0;
}

static int remove_layer(struct call *call, const char *name)
{
	for (const struct parameter *const *other = call->command->options; *other; other++)
		if (*other != &option_remove && *other != &option_if_exists &&
		    call_has(call, *other))
			return call_misuse(call, "give --remove or %s, not both", (*other)->name);

	int result = call_set_keeping(call, name, true);

	if (result >= 0)
		result = call_select_layer(call, name);
	/* A frame may always remove a layer that it has made itself. */
	if (result >= 0 && call_has(call, &option_if_exists))
		result = oled_layer_set_visible(call->oled, false);
	call->client->has_frame = true;
	return result < 0 ? result : oled_layer_remove(call->oled);
}

/* Returns 1 if the layer exists and is not kept, 0 otherwise, or an error. */
static int exists_unkept(struct call *call, const char *name)
{
	struct oled_list *list;
	int result = call_connect(call);

	if (result >= 0)
		result = oled_list_fetch(call->oled, OLED_LIST_LAYERS, &list);
	if (result < 0)
		return result;
	for (size_t row = 0; row < oled_list_get_count(list); row++)
		if (strcmp(oled_list_get_text(list, row, "name"), name) == 0)
			result = !oled_list_get_number(list, row, "kept");
	oled_list_free(list);
	return result;
}

/* As call_use_layer(), but moving or hiding a running program's layer must not make it kept. */
static int open_layer(struct call *call, const char *name)
{
	bool keep = call_has(call, &option_keep);

	if (keep || call_has(call, &option_no_keep)) {
		int result = call_set_keeping(call, name, keep);

		return result < 0 ? result : call_use_layer(call, name);
	}
	if (!call_keeps_layer(call, name))
		return call_use_layer(call, name);

	int is_unkept = exists_unkept(call, name);

	if (is_unkept < 0)
		return is_unkept;
	if (!is_unkept)
		return call_use_layer(call, name);
	call->client->has_frame = true;
	call->client->uses_unkept = true;
	return call_select_layer(call, name);
}

static int layer_run(struct call *call)
{
	const char *name = call->operands[0].text;

	if (call_has(call, &option_remove))
		return remove_layer(call, name);
	if (call_has(call, &option_if_exists))
		return call_misuse(call, "--if-exists needs --remove");
	if (call_has(call, &option_transition) && !call_has(call, &option_move) &&
	    !call_has(call, &option_place) && !call_has(call, &option_alpha))
		return call_misuse(call, "--over needs --at, --box or --alpha");

	call_waive_advice(call, name);

	int result = open_layer(call, name);

	for (int i = 0; i < call->option_count && result >= 0; i++)
		result = apply_option(call->oled, &call->options[i]);
	return result;
}

static const struct command layer = {
	.name = "layer",
	.summary = "make, move, hide or remove a layer",
	.details =
		"A new layer is transparent and on top. It stays until it is removed or expires, "
		"also when the daemon restarts, and only its maker and root may change it. What "
		"is not given stays as it is.",
	.example = "layer volume --box 0,24,64,8 --z 5 --opaque --for 2s",
	.needs = NEEDS_NOTHING,
	.operands = PARAMETERS(&operand_name),
	.options = PARAMETERS(&option_place, &option_move, &option_z, &option_alpha,
			      &option_transition, &option_opaque, &option_transparent, &option_keep,
			      &option_no_keep, &option_expiry, &option_page, &option_hide,
			      &option_show, &option_remove, &option_if_exists),
	.only_draws = true,
	.run = layer_run,
};

static void describe_traits(const struct oled_list *list, size_t row)
{
	int64_t expires_ms = oled_list_get_number(list, row, "expires_ms");
	char text[PRINT_TEXT_SIZE];

	fputs(oled_list_get_number(list, row, "kept") ? "kept" : "connected", stdout);
	if (!oled_list_get_number(list, row, "visible"))
		fputs(", hidden", stdout);
	if (oled_list_get_number(list, row, "opaque"))
		fputs(", opaque", stdout);
	if (oled_list_get_number(list, row, "scrolling"))
		fputs(", scrolling", stdout);
	if (oled_list_get_number(list, row, "keeps_awake"))
		fputs(", waking", stdout);
	if (*print_get_text(list, row, "page", text))
		printf(", page %s", text);
	if (expires_ms > 0)
		printf(", %s left", print_format_time((expires_ms - 1) / 1000 + 1, text));
	putchar('\n');
}

static void describe_layers(const struct oled_list *list)
{
	int columns = print_measure_column(list, "name", 4) + 2;
	char text[PRINT_TEXT_SIZE];

	print_padded("NAME", columns);
	printf("%-16s %6s %5s %6s  STATE\n", "BOX", "Z", "ALPHA", "UID");
	for (size_t row = 0; row < oled_list_get_count(list); row++) {
		print_padded(print_get_text(list, row, "name", text), columns);
		snprintf(text, sizeof(text), "%" PRId64 ",%" PRId64 ",%" PRId64 ",%" PRId64,
			 oled_list_get_number(list, row, "x"), oled_list_get_number(list, row, "y"),
			 oled_list_get_number(list, row, "width"),
			 oled_list_get_number(list, row, "height"));
		printf("%-16s %6" PRId64 " %5" PRId64 " %6" PRId64 "  ", text,
		       oled_list_get_number(list, row, "z"),
		       oled_list_get_number(list, row, "alpha"),
		       oled_list_get_number(list, row, "uid"));
		describe_traits(list, row);
	}
}

static int layers_run(struct call *call)
{
	return print_list(call, OLED_LIST_LAYERS, "layers", describe_layers);
}

static const struct command layers = {
	.name = "layers",
	.summary = "list the panel's layers, from the bottom up",
	.options = PARAMETERS(&option_json),
	.only_asks = true,
	.run = layers_run,
};

const struct command *const layer_commands[] = { &layer, &layers, NULL };

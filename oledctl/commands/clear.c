/* clear: a box, a layer, or all that the user may remove. */
#include "oledctl/commands/clear.h"

#include <stdio.h>

#include "oledctl/cli/call.h"

static const struct parameter option_all = {
	.name = "--all",
	.help = "clear main, and remove every other layer that you may",
};

static void warn_of_left_layer(const char *layer, const char *warning, void *has_warned)
{
	(void)layer;
	fprintf(stderr, "oledctl clear: %s\n", warning);
	*(bool *)has_warned = true;
}

/* A layer that is made anew is kept, whatever the batch has said of the removed one. */
static int forget_unkept_layers(struct call *call)
{
	struct cli_client *client = call->client;
	int result = 0;

	for (size_t i = 0; i < ARRAY_SIZE(client->unkept) && result >= 0; i++)
		if (client->unkept[i][0])
			result = call_set_keeping(call, client->unkept[i], true);
	return result;
}

static int clear_all(struct call *call)
{
	static bool has_warned; /* a batch may clear for each frame */
	const char *used[LIMIT_USER_LAYERS + 1] = { NULL };

	if (call_get_box(call) || call_has(call, &option_layer))
		return call_misuse(call, "give --all or %s, not both",
				   call_get_box(call) ? "a box" : option_layer.name);
	if (call_has(call, &option_own_page))
		return call_misuse(call, "give --all or --page, not both");

	int result = call_use_layer(call, PROTOCOL_MAIN_LAYER);

	if (result >= 0)
		result = forget_unkept_layers(call);
	if (result < 0)
		return result;
	for (int i = 0; i < call->client->used_count; i++)
		used[i] = call->client->used[i].name;
	return oled_clear_all(call->oled, used, has_warned ? NULL : warn_of_left_layer,
			      &has_warned);
}

static int clear_run(struct call *call)
{
	if (call_has(call, &option_all))
		return clear_all(call);

	int result = call_use_layer(call, NULL);

	return result < 0 ? result : oled_clear(call->oled, call_get_box(call));
}

const struct command clear_command = {
	.name = "clear",
	.summary = "erase the layer, a box of it, or all layers",
	.details = "What is erased is transparent, so lower layers show. Without --all, other "
		   "layers stay as they are. With it, a warning names each layer that has to stay: "
		   "one of another user, or one that is private to a running program.",
	.needs = NEEDS_NOTHING,
	.operands = PARAMETERS(&operand_box),
	.options = PARAMETERS(&option_box, &option_all),
	.only_draws = true,
	.only_erases = true,
	.run = clear_run,
};

/* wear and heal. */
#include <inttypes.h>
#include <stdio.h>

#include "oledctl/cli/print.h"
#include "oledctl/terminal/terminal.h"

enum {
	DEFAULT_HEAL_MS = 10 * 60 * 1000
};

static const struct parameter operand_png = {
	.name = "FILE",
	.type = VALUE_FILE,
	.optional = true,
	.help = "save the map as a gray PNG instead of printing it; - for standard output",
};

static const struct parameter option_time = {
	.name = "--for",
	.type = VALUE_DURATION,
	.help = "how long (default: 10min); off ends it now",
};

static void describe_wear(const struct oled_list *list)
{
	int64_t worst = oled_list_get_number(list, 0, "worst_seconds");
	int64_t rated = oled_list_get_number(list, 0, "rated_hours");
	char time[PRINT_TEXT_SIZE];

	printf("Wear is an estimate, from %s of recorded use.\n",
	       print_format_time(oled_list_get_number(list, 0, "recorded_seconds"), time));
	printf("The worst pixel, at %" PRId64 ",%" PRId64 ", has had the equal of %s of white "
	       "at the default brightness.\n",
	       oled_list_get_number(list, 0, "worst_x"), oled_list_get_number(list, 0, "worst_y"),
	       print_format_time(worst, time));
	if (rated > 0)
		printf("That is an estimated %.2f%% of the rated life of %" PRId64 " hours.\n",
		       (double)worst / 3600 / (double)rated * 100, rated);
	else
		puts("No rated life is known for this model.");
}

static int print_heat_map(struct call *call, const struct oled_image *map)
{
	struct terminal terminal;

	terminal_init(&terminal);

	struct terminal_view view = {
		.gray = oled_image_get_gray(map),
		.width = oled_image_get_width(map),
		.height = oled_image_get_height(map),
		.is_colored = terminal.has_color,
		.is_heat_map = true,
	};

	return terminal_print(&terminal, &view) ? 0 : error_no_memory(&call->error);
}

/* A daemon that keeps no record refuses the list, and says why. Its map would just be black. */
static int check_has_record(struct call *call)
{
	struct oled_list *list;
	int result = oled_list_fetch(call->oled, OLED_LIST_WEAR, &list);

	if (result >= 0)
		oled_list_free(list);
	return result;
}

static int show_map(struct call *call, const struct cli_value *file)
{
	struct oled_image *map;
	int result = check_has_record(call);

	if (result >= 0)
		result = oled_get_wear_map(call->oled, &map);
	if (result < 0)
		return result;
	if (file)
		result = print_png(call, map, file);
	else
		result = print_heat_map(call, map);
	oled_image_free(map);
	return result;
}

static int wear_run(struct call *call)
{
	const struct cli_value *file = call_find(call, &operand_png);
	bool is_json = call_has(call, &option_json), is_piped = file && file->is_stdin;

	if (is_json && is_piped)
		return call_misuse(call, "standard output takes --json or the PNG, not both");
	if (file || !is_json) {
		int result = show_map(call, file);

		if (result < 0 || is_piped)
			return result;
	}
	return print_list(call, OLED_LIST_WEAR, "wear", describe_wear);
}

static const struct command wear = {
	.name = "wear",
	.summary = "show an estimate of burn-in, as a heat map",
	.details = "The daemon adds up each pixel's lit time, weighted by brightness. The map is "
		   "brightest at the worst pixel, however little that has had.",
	.operands = PARAMETERS(&operand_png),
	.options = PARAMETERS(&option_json),
	.only_asks = true,
	.run = wear_run,
};

static int heal_run(struct call *call)
{
	return oled_heal(call->oled, call_get_number(call, &option_time, DEFAULT_HEAL_MS));
}

static const struct command heal = {
	.name = "heal",
	.summary = "show the inverse of the wear for a while, to even it out",
	.details =
		"This ages the least used pixels; it restores none. The command returns at once, "
		"and the picture comes back by itself.",
	.example = "heal --for 2h",
	.options = PARAMETERS(&option_time),
	.run = heal_run,
};

const struct command *const wear_commands[] = { &wear, &heal, NULL };

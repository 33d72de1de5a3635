/* menu: the keys choose one of the items, which is printed. */
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "oledctl/commands/dialog.h"

enum {
	MOST_ITEMS = 10000,
	LONGEST_ITEM = 1024,
};

static const struct parameter option_selected = {
	.name = "--selected",
	.label = "N",
	.type = VALUE_INT,
	.low = 1,
	.high = MOST_ITEMS,
	.help = "the item to start on, counted from 1 (default: 1)",
};

static const struct parameter option_index = {
	.name = "--index",
	.help = "print the item's number, counted from 1, instead of its text",
};

struct menu {
	struct dialog dialog;
	char *items[MOST_ITEMS];
	size_t count, chosen;
};

static int add_item(struct menu *menu, struct call *call, const char *text)
{
	if (menu->count == MOST_ITEMS)
		return call_fail(call, E2BIG, "a menu has at most %d items; give fewer",
				 MOST_ITEMS);
	if (strlen(text) > LONGEST_ITEM)
		return call_fail(call, E2BIG, "item %zu has more than %d bytes; shorten it",
				 menu->count + 1, LONGEST_ITEM);
	menu->items[menu->count] = strdup(text);
	if (!menu->items[menu->count])
		return error_no_memory(&call->error);
	menu->count++;
	return 0;
}

static int add_line(struct menu *menu, struct call *call, const struct lines *lines)
{
	bool is_blank = !lines->text[strspn(lines->text, " \t")];

	if (lines->flaw)
		return call_fail(call, EINVAL, "line %lu: %s", lines->number, lines->flaw);
	return is_blank ? 0 : add_item(menu, call, lines->text);
}

static int read_items(struct menu *menu, struct call *call)
{
	struct text_input *input = calloc(1, sizeof(*input));
	int result = 0;

	if (!input)
		return error_no_memory(&call->error);
	for (ssize_t size = -EAGAIN; size != 0 && result >= 0;) {
		char bytes[INPUT_CHUNK];

		poll(&(struct pollfd){ .fd = STDIN_FILENO, .events = POLLIN }, 1, -1);
		size = input_read(bytes, sizeof(bytes), &call->error);
		if (size < 0) {
			result = size == -EAGAIN ? 0 : (int)size;
			continue;
		}
		text_decoder_feed(&input->decoder, bytes, (size_t)size);

		const char *cursor = input->decoder.text, *end = cursor + input->decoder.size;

		while (result >= 0 && lines_take(&input->lines, &cursor, end))
			result = add_line(menu, call, &input->lines);
	}
	if (result >= 0 && lines_finish(&input->lines))
		result = add_line(menu, call, &input->lines);
	if (result >= 0 && menu->count == 0)
		result = call_fail(call, ENODATA, "standard input has no items; give one a line");
	free(input);
	return result;
}

static int gather_items(struct menu *menu, struct call *call)
{
	int result = 0;

	if (call->operand_count == 1 && call->operands[0].is_stdin)
		return call_claim_stdin(call) < 0 ? error_code(&call->error)
						  : read_items(menu, call);
	for (int i = 0; i < call->operand_count && result >= 0; i++)
		result = add_item(menu, call, call->operands[i].text);
	return result;
}

static int menu_draw(struct loop *loop)
{
	struct menu *menu = CONTAINER_OF(loop, struct menu, dialog.loop);

	return oled_draw_menu_with_values(loop->call->oled, loop->call->style, &menu->dialog.box,
					  (const char *const *)menu->items, menu->count,
					  menu->chosen);
}

static bool menu_step(struct dialog *dialog, enum oled_key key, int press)
{
	struct menu *menu = CONTAINER_OF(dialog, struct menu, dialog);
	size_t before = menu->chosen;

	menu->chosen = oled_step_menu(before, menu->count, key, press);
	return menu->chosen != before;
}

static int let_choose(struct menu *menu, struct call *call)
{
	menu->chosen = (size_t)call_get_number(call, &option_selected, 1) - 1;
	if (menu->chosen >= menu->count)
		return call_misuse(call,
				   "--selected is %zu; it must be from 1 to %zu, the last item",
				   menu->chosen + 1, menu->count);
	menu->dialog = (struct dialog){ .loop = { .own_layer = ".menu", .draw = menu_draw },
					.step = menu_step };

	int result = dialog_run(&menu->dialog, call);

	if (result <= 0)
		return result;
	if (call_has(call, &option_index))
		printf("%zu\n", menu->chosen + 1);
	else
		puts(menu->items[menu->chosen]);
	return 0;
}

static int menu_run(struct call *call)
{
	struct menu *menu = calloc(1, sizeof(*menu));

	if (!menu)
		return error_no_memory(&call->error);

	int result = gather_items(menu, call);

	if (result >= 0)
		result = let_choose(menu, call);
	for (size_t i = 0; i < menu->count; i++)
		free(menu->items[i]);
	free(menu);
	return result;
}

static const struct command menu = {
	.name = "menu",
	.summary = "let the keys choose from a list, and print the choice",
	.details =
		"Up and down move, and select chooses. Back, or holding select, closes the menu: "
		"it then prints nothing and exits with status 1, as it does when the time is up. "
		"What follows a tab in an item is its value, which stands at the right.",
	.example = "menu --title Power --for 20s Cancel Restart 'Shut down'",
	.needs = NEEDS_NOTHING,
	.operands = PARAMETERS(&operand_item),
	.options = PARAMETERS(&option_dialog_title, &option_selected, &option_index,
			      &option_dialog_patience, &option_box, &option_font, &option_size,
			      &option_gray, &option_own_page),
	.run = menu_run,
};

const struct command *const menu_commands[] = { &menu, NULL };

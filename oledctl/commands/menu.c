/* menu: the keys choose one of the items, which is printed. */
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "oledctl/commands/area.h"
#include "oledctl/commands/keys.h"

enum {
	MENU_Z = 2000, /* above notices, so that nobody chooses blind */
	MOST_ITEMS = 10000,
	LONGEST_ITEM = 1024,
};

static const struct parameter option_title = {
	.name = "--title",
	.label = "TEXT",
	.type = VALUE_TEXT,
	.help = "a line above the items",
};

static const struct parameter option_patience = {
	.name = "--for",
	.type = VALUE_DURATION,
	.help = "give up after this long without a key (default: off)",
};

struct menu {
	struct loop loop;
	struct oled_box box;
	char *items[MOST_ITEMS];
	size_t count, chosen;
	bool is_selected;
	int patience_ms;
	int64_t last_key_ms; /* or the opening; 0 before that */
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

static int menu_start(struct loop *loop)
{
	struct menu *menu = CONTAINER_OF(loop, struct menu, loop);
	struct call *call = loop->call;
	struct screen_area area;
	int result = oled_subscribe(call->oled, OLED_EVENT_KEY);

	if (!menu->last_key_ms)
		menu->last_key_ms = loop_now();
	if (result >= 0)
		result = area_cover(call, &area);
	if (result < 0)
		return result;
	menu->box = (struct oled_box){ area.whole.x, area.whole.y, area.whole.width,
				       area.whole.height };
	return call_get_layer(call) ? 0 : oled_layer_set_z(call->oled, MENU_Z);
}

static int menu_draw(struct loop *loop)
{
	struct menu *menu = CONTAINER_OF(loop, struct menu, loop);

	return oled_draw_menu(loop->call->oled, loop->call->style, &menu->box,
			      (const char *const *)menu->items, menu->count, menu->chosen);
}

static int menu_take_key(struct loop *loop, enum oled_key key, bool hold)
{
	struct menu *menu = CONTAINER_OF(loop, struct menu, loop);

	menu->last_key_ms = loop_now();
	switch (key) {
	case OLED_KEY_UP:
	case OLED_KEY_LEFT:
		menu->chosen = (menu->chosen + menu->count - 1) % menu->count;
		loop->dirty = true;
		break;
	case OLED_KEY_DOWN:
	case OLED_KEY_RIGHT:
		menu->chosen = (menu->chosen + 1) % menu->count;
		loop->dirty = true;
		break;
	case OLED_KEY_SELECT:
		/* A knob has no other way to say "back". */
		menu->is_selected = !hold;
		loop->done = true;
		break;
	case OLED_KEY_BACK:
		loop->done = true;
		break;
	}
	return 0;
}

static int menu_event(struct loop *loop, UNUSED int events)
{
	return keys_take_all(loop, menu_take_key);
}

static int menu_tick(struct loop *loop)
{
	struct menu *menu = CONTAINER_OF(loop, struct menu, loop);
	int64_t now_ms = loop_now();
	int64_t due_ms = menu->patience_ms ? menu->last_key_ms + menu->patience_ms : INT64_MAX;

	if (now_ms >= due_ms)
		loop_stop();
	loop_set_timer(loop, due_ms);
	return 0;
}

/* Leaves no dead menu on a --layer, and has the own layer gone before the choice is printed. */
static int menu_finish(struct loop *loop)
{
	struct menu *menu = CONTAINER_OF(loop, struct menu, loop);
	struct oled *oled = loop->call->oled;

	if (call_get_layer(loop->call))
		oled_clear(oled, &menu->box);
	else
		oled_layer_set_visible(oled, false);
	return oled_commit(oled);
}

static int let_choose(struct menu *menu, struct call *call)
{
	const char *title = call_get_text(call, &option_title, NULL);

	if (title && strlen(title) > LONGEST_ITEM)
		return call_fail(call, E2BIG, "the title has more than %d bytes; shorten it",
				 LONGEST_ITEM);
	if (oled_style_set_label(call->style, title) < 0)
		return error_no_memory(&call->error);
	menu->patience_ms = call_get_number(call, &option_patience, 0);
	menu->loop = (struct loop){
		.own_layer = ".menu",
		.syncs = true, /* and so says when the panel is asleep or offline */
		.start = menu_start,
		.draw = menu_draw,
		.event = menu_event,
		.tick = menu_tick,
		.finish = menu_finish,
	};

	int result = loop_run(&menu->loop, call);

	if (result >= 0 && menu->is_selected)
		puts(menu->items[menu->chosen]);
	else if (result >= 0)
		call->exit_status = EXIT_FAILURE;
	return result;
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
		"it then prints nothing and exits with status 1, as it does when the time is up.",
	.example = "menu --title Power --for 20s Cancel Restart 'Shut down'",
	.needs = NEEDS_NOTHING,
	.operands = PARAMETERS(&operand_item),
	.options = PARAMETERS(&option_title, &option_patience, &option_box, &option_font,
			      &option_size, &option_gray),
	.run = menu_run,
};

const struct command *const menu_commands[] = { &menu, NULL };

#include "oledctl/commands/dialog.h"

#include <stdlib.h>
#include <string.h>

#include "oledctl/commands/area.h"
#include "oledctl/commands/keys.h"

enum {
	DIALOG_Z = 2000, /* above notices, so that nobody chooses blind */
	LONGEST_TITLE = 1024,
};

const struct parameter option_dialog_title = {
	.name = "--title",
	.label = "TEXT",
	.type = VALUE_TEXT,
	.help = "a line at the top",
};

const struct parameter option_dialog_patience = {
	.name = "--for",
	.type = VALUE_DURATION,
	.help = "give up after this long without a key (default: off)",
};

static int dialog_start(struct loop *loop)
{
	struct dialog *dialog = CONTAINER_OF(loop, struct dialog, loop);
	struct call *call = loop->call;
	struct screen_area area;
	bool can_repeat = oled_get_protocol_version(call->oled) >= 2;
	int result = oled_subscribe(call->oled,
				    OLED_EVENT_KEY | (can_repeat ? OLED_EVENT_KEY_REPEAT : 0));

	if (!dialog->last_key_ms)
		dialog->last_key_ms = loop_now();
	if (result >= 0)
		result = area_cover(call, &area);
	if (result < 0)
		return result;
	dialog->box = (struct oled_box){ area.whole.x, area.whole.y, area.whole.width,
					 area.whole.height };
	return call_get_layer(call) ? 0 : oled_layer_set_z(call->oled, DIALOG_Z);
}

static int dialog_take_key(struct loop *loop, enum oled_key key, int press)
{
	struct dialog *dialog = CONTAINER_OF(loop, struct dialog, loop);

	dialog->last_key_ms = loop_now();
	/* Waiting for a slow bus would cost repeats. */
	loop->syncs = press != OLED_PRESS_REPEAT;
	/* Holding select cancels, since a knob has no other way to say "back". */
	dialog->is_accepted = key == OLED_KEY_SELECT && press == OLED_PRESS_SHORT;
	if (key == OLED_KEY_SELECT || key == OLED_KEY_BACK)
		loop->done = true;
	else if (dialog->step(dialog, key, press))
		loop->dirty = true;
	return 0;
}

static int dialog_event(struct loop *loop, UNUSED int events)
{
	return keys_take_all(loop, dialog_take_key);
}

static int dialog_tick(struct loop *loop)
{
	struct dialog *dialog = CONTAINER_OF(loop, struct dialog, loop);
	int64_t now_ms = loop_now();
	int64_t due_ms =
		dialog->patience_ms ? dialog->last_key_ms + dialog->patience_ms : INT64_MAX;

	if (now_ms >= due_ms)
		loop_stop();
	loop_set_timer(loop, due_ms);
	return 0;
}

/* Leaves no dead dialog on a --layer, and has the own layer gone before the answer is printed. */
static int dialog_finish(struct loop *loop)
{
	struct dialog *dialog = CONTAINER_OF(loop, struct dialog, loop);
	struct oled *oled = loop->call->oled;

	if (call_get_layer(loop->call))
		oled_clear(oled, &dialog->box);
	else
		oled_layer_set_visible(oled, false);
	return oled_commit(oled);
}

int dialog_run(struct dialog *dialog, struct call *call)
{
	const char *title = call_get_text(call, &option_dialog_title, NULL);
	struct loop *loop = &dialog->loop;

	if (title && strlen(title) > LONGEST_TITLE)
		return call_fail(call, E2BIG, "the title has more than %d bytes; shorten it",
				 LONGEST_TITLE);
	if (oled_style_set_label(call->style, title) < 0)
		return error_no_memory(&call->error);
	dialog->patience_ms = call_get_number(call, &option_dialog_patience, 0);
	loop->syncs = true; /* and so says when the panel is asleep or offline */
	loop->start = dialog_start;
	loop->event = dialog_event;
	loop->tick = dialog_tick;
	loop->finish = dialog_finish;

	int result = loop_run(loop, call);

	if (result < 0)
		return result;
	if (!dialog->is_accepted)
		call->exit_status = EXIT_FAILURE;
	return dialog->is_accepted;
}

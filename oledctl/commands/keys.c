/* keys and press. */
#include "oledctl/commands/keys.h"

#include <stdio.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "oledctl/cli/print.h"

int keys_take_all(struct loop *loop, int (*take)(struct loop *loop, enum oled_key key, int press))
{
	while (!loop->done) {
		enum oled_key key;
		int hold;
		int result = oled_read_key(loop->call->oled, 0, &key, &hold);

		if (result <= 0)
			return result;
		result = take(loop, key, hold);
		if (result < 0)
			return result;
	}
	return 0;
}

static const struct parameter option_repeats = {
	.name = "--repeat",
	.help = "after the hold of an arrow key, print \"KEY repeat\" ever faster until it is up",
};

static bool reader_is_behind(void)
{
	struct stat output;
	int unread;

	return fstat(STDOUT_FILENO, &output) == 0 && S_ISFIFO(output.st_mode) &&
	       ioctl(STDOUT_FILENO, FIONREAD, &unread) == 0 && unread > 0;
}

static int print_key(struct loop *loop, enum oled_key key, int press)
{
	static const char *const endings[] = {
		[OLED_PRESS_SHORT] = "",
		[OLED_PRESS_HOLD] = " hold",
		[OLED_PRESS_REPEAT] = " repeat",
		[OLED_PRESS_KNOB] = "",
	};

	if (press == OLED_PRESS_REPEAT && reader_is_behind())
		return 0;
	printf("%s%s\n", oled_get_key_name(key), endings[press]);
	return call_flush_output(loop->call);
}

static int keys_start(struct loop *loop)
{
	unsigned int repeats = call_has(loop->call, &option_repeats) ? OLED_EVENT_KEY_REPEAT : 0;
	int result = call_select_layer(loop->call, NULL);

	return result < 0 ? result : oled_subscribe(loop->call->oled, OLED_EVENT_KEY | repeats);
}

static int keys_event(struct loop *loop, UNUSED int events)
{
	return keys_take_all(loop, print_key);
}

/* A missing layer is only a warning, because it may be made later. */
static int warn_of_missing_layer(struct call *call, const char *name)
{
	struct oled_list *layers;
	int result = call_connect(call);

	if (result >= 0)
		result = oled_list_fetch(call->oled, OLED_LIST_LAYERS, &layers);
	if (result < 0)
		return result;
	if (!print_list_has_name(layers, name))
		fputs("oledctl keys: no keys come until that layer exists; see 'oledctl layers'\n",
		      stderr);
	oled_list_free(layers);
	return 0;
}

static int keys_run(struct call *call)
{
	const char *layer = call_get_layer(call);
	struct loop loop = { .only_looks = true,
			     .ends_with_reader = true,
			     .start = keys_start,
			     .event = keys_event };

	if (layer && layer[0] == '.')
		return call_misuse(call, "no other command can show a private layer of this one; "
					 "name a layer without a dot");

	int result = layer ? warn_of_missing_layer(call, layer) : 0;

	return result < 0 ? result : loop_run(&loop, call);
}

static const struct command keys = {
	.name = "keys",
	.summary = "print the panel's keys as they are pressed",
	.details = "Each line is a key's name, and \"hold\" after it if the key was held down. The "
		   "keys then do not turn pages, and a menu that starts later has them while it is "
		   "open. With --layer, it has them only while that layer is on show.",
	.example = "keys",
	.needs = NEEDS_NOTHING,
	.options = PARAMETERS(&option_repeats),
	.run = keys_run,
};

static const struct parameter operand_key = {
	.name = "KEY",
	.type = VALUE_WORD,
	.words = (const char *const[]){ [OLED_KEY_UP] = "up",
					[OLED_KEY_DOWN] = "down",
					[OLED_KEY_LEFT] = "left",
					[OLED_KEY_RIGHT] = "right",
					[OLED_KEY_SELECT] = "select",
					[OLED_KEY_BACK] = "back",
					NULL },
	.help = "up, down, left, right, select or back",
};

static const struct parameter option_hold = { .name = "--hold", .help = "hold the key down" };

static const struct parameter option_knob = {
	.name = "--knob",
	.help = "turn a knob by one step; down is clockwise",
	.excludes = &option_hold,
};

static const struct parameter option_repeat = {
	.name = "--repeat",
	.help = "repeat a key that was last pressed with --hold",
	.excludes = &option_knob,
};

static enum oled_press choose_press(const struct call *call)
{
	if (call_has(call, &option_repeat))
		return OLED_PRESS_REPEAT;
	if (call_has(call, &option_knob))
		return OLED_PRESS_KNOB;
	return call_has(call, &option_hold) ? OLED_PRESS_HOLD : OLED_PRESS_SHORT;
}

static int press_run(struct call *call)
{
	int result = oled_press_key_as(call->oled, (enum oled_key)call->operands[0].number,
				       choose_press(call));

	if (result > 0)
		fputs("oledctl press: another user's program has the keys, and did not get this "
		      "one; "
		      "press as that user or as root\n",
		      stderr);
	return MIN(result, 0);
}

static const struct command press = {
	.name = "press",
	.summary = "press one of the panel's keys",
	.details =
		"Does what the real key does, also where there is none. Only root's press reaches "
		"another user's program.",
	.example = "press down",
	.operands = PARAMETERS(&operand_key),
	.options = PARAMETERS(&option_hold, &option_repeat, &option_knob),
	.run = press_run,
};

const struct command *const key_commands[] = { &keys, &press, NULL };

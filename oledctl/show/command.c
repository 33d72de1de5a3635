/* show, and its ways of running that need no loop. */
#include <locale.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "common/utf8.h"
#include "oledctl/cli/loop.h"
#include "oledctl/commands/widgets.h"
#include "oledctl/show/show.h"

enum {
	LONGEST_WAIT_MS = 3600 * 1000,
	ESCAPE_SIZE = 4, /* \xNN */
};

static const struct parameter operand_screen = {
	.name = "FILE",
	.type = VALUE_FILE,
	.optional = true,
	.help = "a screen file, or the name of one that comes with oledd, such as player; without "
		"one, each value gets a tile",
};

static const struct parameter option_check = {
	.name = "--check",
	.help = "only read the file and report a mistake",
	.only_asks = true,
};

static const struct parameter option_values = {
	.name = "--values",
	.help = "draw nothing, and print NAME=VALUE as each value changes",
};

static const struct parameter option_print = {
	.name = "--print",
	.help = "print the file, as the start of your own",
	.only_asks = true,
};

static volatile sig_atomic_t stop_signal;

static void note_signal(int signal)
{
	stop_signal = signal;
}

/*
 * Waits for the sources and dispatches them. Returns false after a signal, so that the caller ends
 * their commands, or when nobody reads standard output any more.
 */
static bool await_values(struct show *show, bool prints)
{
	static const int signals[] = { SIGINT, SIGTERM, SIGHUP, SIGPIPE };
	struct pollfd fds[] = { { .fd = sources_get_fd(show->sources), .events = POLLIN },
				{ .fd = prints ? STDOUT_FILENO : -1 } };
	int64_t wait_ms = time_until(sources_get_deadline(show->sources), loop_now());
	struct timespec wait = { (time_t)(MIN(wait_ms, LONGEST_WAIT_MS) / 1000),
				 (long)(wait_ms % 1000) * 1000000 };
	sigset_t caught, before;

	sigemptyset(&caught);
	for (size_t i = 0; i < ARRAY_SIZE(signals); i++) {
		struct sigaction old;

		if (sigaction(signals[i], NULL, &old) == 0 && old.sa_handler == SIG_DFL)
			sigaction(signals[i], &(struct sigaction){ .sa_handler = note_signal },
				  NULL);
		sigaddset(&caught, signals[i]);
	}
	sigprocmask(SIG_BLOCK, &caught, &before);
	if (!stop_signal)
		ppoll(fds, ARRAY_SIZE(fds), &wait, &before);
	sigprocmask(SIG_SETMASK, &before, NULL);
	if (stop_signal || fds[1].revents)
		return false;
	sources_dispatch(show->sources);
	return true;
}

static void print_value(UNUSED void *data, const struct value *value)
{
	static char text[VALUES_TEXT_LIMIT * ESCAPE_SIZE + 1];

	utf8_make_printable(text, sizeof(text), value->name);
	printf("%s=", text);
	utf8_make_printable(text, sizeof(text), value->text ? value->text : "");
	puts(text);
}

static int print_values(struct show *show)
{
	int result = 0;

	values_want_all(show->scope.values, true);
	while (result == 0 && await_values(show, true)) {
		if (sources_has_input_ended(show->sources)) {
			if (!show_has_sources(show))
				break;
			sources_clear_input(show->sources);
		}
		result = call_flush_output(show->call);
	}
	return stop_signal ? 0 : result;
}

static int draw_once(struct show *show)
{
	struct call *call = show->call;
	const char *layer = call_get_layer(call);
	struct screen_area area;

	while (!sources_have_answered(show->sources))
		if (!await_values(show, false))
			return call_fail(call, EINTR, "stopped before all values had come");

	int result = call_use_layer(call, NULL);

	if (result >= 0)
		result = area_find(call, &area);
	if (result >= 0)
		result = show_draw(show, layer ? layer : PROTOCOL_MAIN_LAYER, &area);
	if (result >= 0 && view_has_mistake(show->view))
		return call_fail(call, EINVAL, "nothing was drawn; correct that line");
	return result;
}

static int print_file(struct call *call, const char *word)
{
	struct screen_file file;
	char *bytes = NULL;
	int size = screen_file_find(&file, word, &call->error);

	if (size >= 0)
		size = screen_file_read(&file, &bytes, &call->error);
	if (size > SCREEN_SIZE_LIMIT)
		size = call_fail(call, EFBIG, "%.200s is too large for a screen", word);
	if (size > 0)
		fwrite(bytes, 1, (size_t)size, stdout);
	free(bytes);
	return MIN(size, 0);
}

static int check_usage(struct call *call, const char *word)
{
	bool needs_file = call_has(call, &option_print) ||
			  (call_has(call, &option_check) && !call_has(call, &show_option_source));

	if (call->batch)
		return call_misuse(call, "a screen cannot be part of a batch");
	if (call_has(call, &option_once) + call_has(call, &option_check) +
		    call_has(call, &option_values) + call_has(call, &option_print) >
	    1)
		return call_misuse(call, "give only one of --once, --check, --values and --print");
	if (word && call->operands[0].is_stdin)
		return call_misuse(call, "standard input holds the values, so give a file's name");
	if (!word && needs_file)
		return call_misuse(call, "FILE is missing");
	return 0;
}

/* The working folder is about to change, and a later connection must still find the daemon. */
static int anchor_socket(struct call *call, char space[PATH_MAX])
{
	const char *path = call_get_text(call, &option_socket, getenv("OLED_SOCKET"));

	if (!path || path[0] == '/' || !realpath(path, space))
		return 0;
	for (int i = 0; i < call->option_count; i++)
		if (call->options[i].parameter == &option_socket)
			call->options[i].text = space;
	return setenv("OLED_SOCKET", space, true) < 0 ? error_no_memory(&call->error) : 0;
}

static int run_opened(struct show *show)
{
	struct call *call = show->call;
	bool prints = call_has(call, &option_values);

	if (call_has(call, &option_check))
		return 0;

	int result = prints || call_has(call, &option_once) ? 0 : call_connect(call);

	if (prints)
		values_set_hook(show->scope.values, print_value, NULL);
	if (result >= 0)
		result = show_start(show);
	if (result >= 0 && prints)
		result = print_values(show);
	values_set_hook(show->scope.values, NULL, NULL);
	if (result < 0 || prints)
		return result;
	return call_has(call, &option_once) ? draw_once(show) : show_run_live(show);
}

static int show_run(struct call *call)
{
	static char socket_path[PATH_MAX];
	struct show show = { .call = call, .word = call_get_text(call, &operand_screen, NULL) };

	if (check_usage(call, show.word) < 0 || anchor_socket(call, socket_path) < 0)
		return error_code(&call->error);
	if (call_has(call, &option_print))
		return print_file(call, show.word);
	setlocale(LC_TIME, "");

	int result = show_open(&show);

	if (result >= 0)
		result = run_opened(&show);
	show_close(&show);
	return result;
}

const struct command show_command = {
	.name = "show",
	.summary = "keep a screen of values up to date",
	.details = "A screen file has drawing commands with places such as {name} for values, in "
		   "rows and columns, and under conditions. Values come from its sources, and from "
		   "lines such as name=value on standard input. Runs until it is stopped, on a "
		   "layer that goes with it, and follows changes to the file.",
	.example = "show --once --source system",
	.needs = NEEDS_NOTHING,
	.operands = PARAMETERS(&operand_screen),
	.options = PARAMETERS(&show_option_source, &option_stale, &option_box, &option_own_page,
			      &option_once, &option_check, &option_values, &option_print),
	.run = show_run,
};

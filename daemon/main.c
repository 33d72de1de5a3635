/* oledd's command line. */
#include <getopt.h>
#include <malloc.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sysexits.h>

#include "common/words.h"
#include "daemon/base/log.h"
#include "daemon/bus/probe.h"
#include "daemon/config/check.h"
#include "daemon/config/quote.h"
#include "daemon/input/probe.h"
#include "daemon/power-mark.h"
#include "daemon/run.h"
#include "daemon/server/listener.h"
#include "models/boards.h"

enum {
	EXIT_USAGE = 2,
	MAX_SETS = 128,
};

enum action {
	ACTION_RUN = 0,
	ACTION_HELP = 'h',
	ACTION_VERSION = 'V',
	ACTION_CHECK_CONFIG = 256,
	ACTION_LIST_MODELS,
	ACTION_LIST_BOARDS,
	ACTION_LIST_BUSES,
	ACTION_PROBE,
	ACTION_POWER_OFF,

	OPTION_CONFIG,
	OPTION_VIRTUAL,
	OPTION_SET,
};

static const struct option options[] = {
	{ "config", required_argument, NULL, OPTION_CONFIG },
	{ "virtual", required_argument, NULL, OPTION_VIRTUAL },
	{ "set", required_argument, NULL, OPTION_SET },
	{ "check-config", no_argument, NULL, ACTION_CHECK_CONFIG },
	{ "list-models", no_argument, NULL, ACTION_LIST_MODELS },
	{ "list-boards", no_argument, NULL, ACTION_LIST_BOARDS },
	{ "list-buses", no_argument, NULL, ACTION_LIST_BUSES },
	{ "probe", no_argument, NULL, ACTION_PROBE },
	{ "power-off", no_argument, NULL, ACTION_POWER_OFF },
	{ "help", no_argument, NULL, ACTION_HELP },
	{ "version", no_argument, NULL, ACTION_VERSION },
	{ 0 },
};

static const char help[] =
	"Usage: oledd [OPTION]...\n"
	"Drive OLED panels for oledctl and liboled. Stays in the foreground, and logs to stderr.\n"
	"\n"
	"  --config FILE     read FILE instead of " CONFIG_DEFAULT_PATH "\n"
	"  --virtual MODEL   emulate one panel; needs no hardware and no file\n"
	"  --set KEY=VALUE   set a key of the configuration; may be repeated\n"
	"\n"
	"  --check-config    check the configuration against this board, and exit\n"
	"  --list-models     list the panels that oledd knows\n"
	"  --list-boards     list the ready-made boards, with the keys that each sets\n"
	"  --list-buses      list the buses and panels that --probe finds, for a program\n"
	"  --probe           describe the system and its buses, and suggest a configuration\n"
	"  --power-off       power the panels down after a crash\n"
	"  -h, --help        show this help\n"
	"  -V, --version     show the version\n"
	"\n"
	"See oledd(8) and oledd.conf(5).\n";

static void explain_option(int code, const char *typed)
{
	char name[64];
	struct nearest nearest = { .typed = name };

	snprintf(name, sizeof(name), "%s", typed + strspn(typed, "-"));
	name[strcspn(name, "=")] = '\0';
	for (const struct option *option = options; option->name; option++)
		nearest_offer(&nearest, option->name);
	if (code == ':')
		log_error("%s needs a value; see oledd --help", typed);
	else if (!nearest_get(&nearest))
		log_error("cannot use \"%s\"; see oledd --help", typed);
	else
		log_error("cannot use \"%s\"; did you mean --%s? See oledd --help", typed,
			  nearest.word);
}

/*
 * Fills @source from the command line; @sets is the array behind source->sets. Returns an
 * enum action, or -1 after logging what is wrong.
 */
static int read_options(int count, char **words, struct config_source *source, const char **sets)
{
	int action = ACTION_RUN;

	for (;;) {
		const char *typed = words[optind];
		int code = getopt_long(count, words, "+:hV", options, NULL);

		if (code == -1)
			break;
		switch (code) {
		case OPTION_CONFIG:
			source->path = optarg;
			break;
		case OPTION_VIRTUAL:
			source->virtual_model = optarg;
			break;
		case OPTION_SET:
			if (source->set_count == MAX_SETS) {
				log_error("the limit is %d uses of --set; write a file", MAX_SETS);
				return -1;
			}
			sets[source->set_count++] = optarg;
			break;
		case '?':
		case ':':
			explain_option(code, typed);
			return -1;
		default:
			if (action != ACTION_RUN && action != code) {
				log_error("%s cannot be combined with the option before it", typed);
				return -1;
			}
			action = code;
		}
	}
	if (optind == count)
		return action;
	log_error("\"%s\" is not an option; see oledd --help. To draw, use oledctl", words[optind]);
	return -1;
}

static void list_models(void)
{
	printf("%-20s %-8s %-6s %-24s %s\n", "MODEL", "SIZE", "GRAYS", "BUSES", "DESCRIPTION");
	for (size_t i = 0; model_at(i); i++) {
		const struct model *model = model_at(i);
		char size[32], buses[64] = "";

		snprintf(size, sizeof(size), "%dx%d", model->width, model->height);
		for (int kind = 0; kind < BUS_VIRTUAL; kind++)
			if (model->buses & 1U << kind)
				snprintf(buses + strlen(buses), sizeof(buses) - strlen(buses),
					 "%s ", bus_names[kind]);
		printf("%-20s %-8s %-6d %-24s %s\n", model->name, size, model->levels, buses,
		       model->description);
	}
}

/* With tabs between the settings, since a value may have blanks. */
static void list_boards(void)
{
	for (size_t i = 0; ready_board_at(i); i++) {
		const struct ready_board *board = ready_board_at(i);

		fputs(board->name, stdout);
		for (size_t at = 0; board->settings[at].key; at++)
			printf("\t%s=%s", board->settings[at].key, board->settings[at].value);
		putchar('\n');
	}
}

static int power_off(const struct config *config)
{
	struct listener listener;
	struct error error;
	bool is_done = listener_lock(&listener, config->socket, &error) == 0;

	if (is_done)
		is_done = power_mark_recover(config);
	else
		log_error("%s", error.text);
	listener_close(&listener);
	return is_done ? EXIT_SUCCESS : EXIT_FAILURE;
}

static int act_on_config(enum action action, const struct config_source *source)
{
	static struct config config;
	struct error error;
	int result;

	/* With no panel there is none to power off, which is no failure. */
	if (action == ACTION_POWER_OFF)
		result = config_load(source, &config, &error);
	else
		result = run_load_config(source, &config, &error);
	if (result < 0) {
		log_error("%s", error.text);
		return EX_CONFIG;
	}
	if (action == ACTION_POWER_OFF)
		return power_off(&config);
	if (action == ACTION_CHECK_CONFIG) {
		config_check(&config, stdout);
	} else if (run_daemon(source, &config, &error) < 0) {
		log_error("%s", error.text);
		return EXIT_FAILURE;
	}
	return EXIT_SUCCESS;
}

int main(int count, char **words)
{
	const char *sets[MAX_SETS];
	struct config_source source = { .sets = sets };
	int action = read_options(count, words, &source, sets);

#ifdef M_ARENA_MAX
	/* The threads hardly allocate, and an arena for each costs 64 MiB of address space. */
	mallopt(M_ARENA_MAX, 1);
	/* Keep freed memory in the heap, so that each frame need not map it again. */
	mallopt(M_MMAP_THRESHOLD, 4 << 20);
	mallopt(M_TRIM_THRESHOLD, 8 << 20);
#endif
	switch (action) {
	case -1:
		return EXIT_USAGE;
	case ACTION_HELP:
		fputs(help, stdout);
		return EXIT_SUCCESS;
	case ACTION_VERSION:
		puts("oledd " PACKAGE_VERSION);
		return EXIT_SUCCESS;
	case ACTION_LIST_MODELS:
		list_models();
		return EXIT_SUCCESS;
	case ACTION_LIST_BOARDS:
		list_boards();
		return EXIT_SUCCESS;
	case ACTION_LIST_BUSES:
		bus_probe_facts(stdout);
		return EXIT_SUCCESS;
	case ACTION_PROBE:
		bus_probe_system(stdout);
		config_quote(source.path, stdout);
		input_probe(stdout);
		return bus_probe(stdout);
	default:
		return act_on_config((enum action)action, &source);
	}
}

#include "oledctl/stats/choice.h"

#include <string.h>
#include <strings.h>

#include "common/utf8.h"
#include "common/words.h"
#include "oledctl/cli/loop.h"

enum {
	FIRST_DISK_WAIT_MS = 2000
};

#define ROW_NAMES "host, address, cpu, memory, disk, temperature, uptime, network"
#define SEPARATORS ", \t\r\n"

const struct parameter option_show_rows = {
	.name = "--show",
	.label = "LIST",
	.type = VALUE_TEXT,
	.help = "the rows, in this order: any of " ROW_NAMES "; or none",
};

const struct parameter option_disk = {
	.name = "--disk",
	.label = "PATH",
	.type = VALUE_FILE,
	.help = "show the disk that is mounted here; may be repeated (default: /)",
};

const struct parameter option_interface = {
	.name = "--interface",
	.label = "NAME",
	.type = VALUE_TEXT,
	.help = "show its address and traffic (default: that of the default route)",
};

const struct parameter option_fahrenheit = {
	.name = "--fahrenheit",
	.help = "show the temperature in degrees Fahrenheit",
};

const struct parameter option_row = {
	.name = "--row",
	.label = "LABEL=COMMAND",
	.type = VALUE_TEXT,
	.help = "add a row with the first line that a shell command prints; may be repeated",
};

static const struct row_name {
	const char *name;
	enum fact_kind kind;
	const char *other_word; /* what people may try instead */
} row_names[] = {
	{ "host", FACT_HOST, "hostname" }, { "address", FACT_ADDRESS, "ip" },
	{ "cpu", FACT_CPU, "load" },	   { "memory", FACT_MEMORY, "ram" },
	{ "disk", FACT_DISK, "storage" },  { "temperature", FACT_TEMPERATURE, "thermal" },
	{ "uptime", FACT_UPTIME, "up" },   { "network", FACT_RECEIVED, "traffic" },
};

void stats_choice_end(struct stats_choice *choice)
{
	for (int i = 0; i < choice->disk_count; i++)
		disk_watch_end(&choice->disks[i]);
	command_rows_end(&choice->commands);
}

bool stats_choice_shows(const struct stats_choice *choice, enum fact_kind kind)
{
	if (kind == FACT_SENT)
		kind = FACT_RECEIVED;
	for (const enum fact_kind *each = choice->order; *each; each++)
		if (*each == kind)
			return true;
	return !choice->has_order;
}

static int refuse_row_name(struct call *call, const char *name)
{
	struct nearest nearest = { .typed = name };

	for (size_t i = 0; i < ARRAY_SIZE(row_names); i++)
		nearest_offer(&nearest, row_names[i].name);

	const char *meant = nearest_get(&nearest);

	for (size_t i = 0; i < ARRAY_SIZE(row_names); i++)
		if (strcasecmp(name, row_names[i].other_word) == 0)
			meant = row_names[i].name;
	if (meant)
		return call_misuse(call, "--show: there is no row '%s'; did you mean '%s'?", name,
				   meant);
	return call_misuse(call,
			   "--show: there is no row '%s'; choose from " ROW_NAMES
			   ", or add your own with --row",
			   name);
}

static enum fact_kind find_row(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(row_names); i++)
		if (strcasecmp(name, row_names[i].name) == 0)
			return row_names[i].kind;
	return FACT_NONE;
}

static int read_order(struct call *call, const char *list, struct stats_choice *choice)
{
	int count = 0;

	choice->has_order = true;
	for (list += strspn(list, SEPARATORS); *list; list += strspn(list, SEPARATORS)) {
		size_t length = strcspn(list, SEPARATORS);
		char name[32];

		snprintf(name, sizeof(name), "%.*s", (int)MIN(length, sizeof(name) - 1), list);
		list += length;
		if (strcasecmp(name, "none") == 0)
			continue;

		enum fact_kind kind = find_row(name);

		if (!kind)
			return refuse_row_name(call, name);
		if (stats_choice_shows(choice, kind))
			return call_misuse(call, "--show has '%s' twice; leave one out", name);
		choice->order[count++] = kind;
	}
	if (!count && !call_has(call, &option_row))
		return call_misuse(call, "--show leaves nothing to show; name a row, or add --row");
	return 0;
}

static int add_disk(struct call *call, const char *path, struct stats_choice *choice)
{
	if (choice->disk_count == MAX_DISK_FACTS)
		return call_misuse(call, "--disk can be given %d times at most", MAX_DISK_FACTS);

	struct disk_watch *watch = &choice->disks[choice->disk_count++];
	struct disk *disk = &watch->disk;
	struct error warning;

	disk->path = path;
	if (!disk_watch_update(watch, loop_now(), FIRST_DISK_WAIT_MS)) {
		error_format(&warning, ETIMEDOUT,
			     "the disk at '%.100s' does not answer; until it does, its row shows a "
			     "dash",
			     path);
		fprintf(stderr, "oledctl stats: %s\n", warning.text);
		return 0;
	}
	if (disk_init(disk, path, &call->error) < 0)
		return error_code(&call->error);
	if (disk_looks_unmounted(disk)) {
		error_format(&warning, ENODEV,
			     "nothing is mounted at '%.100s'; until something is, its row shows "
			     "the disk that holds that folder",
			     path);
		fprintf(stderr, "oledctl stats: %s\n", warning.text);
	}
	return 0;
}

static int add_command(struct call *call, const char *text, struct command_rows *commands)
{
	size_t length = strcspn(text, "=");
	const char *command = text[length] ? text + length + 1 : "";

	if (strspn(command, " \t") == strlen(command))
		return call_misuse(
			call, "--row '%.60s' is not LABEL=COMMAND, such as 'Time=date +%%R'", text);
	if (commands->count == MAX_COMMAND_FACTS)
		return call_misuse(call, "--row can be given %d times at most", MAX_COMMAND_FACTS);

	struct command_row *row = &commands->rows[commands->count++];

	row->command = command;
	while (length && text[length - 1] == ' ')
		length--;
	if (length >= sizeof(row->fact.label))
		return call_misuse(call, "--row '%.60s': keep the label to %zu bytes", text,
				   sizeof(row->fact.label) - 1);
	if (strcspn(text, "\r\n") < length)
		return call_misuse(call, "--row '%.60s': keep the label to one line", text);
	memcpy(row->fact.label, text, length);
	fact_set_text(&row->fact, FACT_DASH);
	return 0;
}

static int check_interface(struct call *call, const char *root, const char *name)
{
	char others[200];

	if (network_has_interface(root, name, others, sizeof(others)))
		return 0;
	return call_fail(call, ENODEV, "there is no interface '%.60s'; this board has %s", name,
			 others[0] ? others : "none");
}

/* An option for a row that is not shown would do nothing. */
static int check_rows_are_shown(struct call *call, const struct stats_choice *choice)
{
	bool shows_network = stats_choice_shows(choice, FACT_ADDRESS) ||
			     stats_choice_shows(choice, FACT_RECEIVED);

	if (call_has(call, &option_disk) && !stats_choice_shows(choice, FACT_DISK))
		return call_misuse(call, "--disk needs disk in the list of --show");
	if (choice->fahrenheit && !stats_choice_shows(choice, FACT_TEMPERATURE))
		return call_misuse(call, "--fahrenheit needs temperature in the list of --show");
	if (choice->interface && !shows_network)
		return call_misuse(call,
				   "--interface needs address or network in the list of --show");
	return 0;
}

int stats_choice_read(struct call *call, const char *root, struct stats_choice *choice)
{
	const char *list = call_get_text(call, &option_show_rows, NULL);
	int result = list ? read_order(call, list, choice) : 0;

	choice->interface = call_get_text(call, &option_interface, NULL);
	choice->fahrenheit = call_has(call, &option_fahrenheit);
	if (result == 0)
		result = check_rows_are_shown(call, choice);
	if (result == 0 && choice->interface)
		result = check_interface(call, root, choice->interface);
	for (int i = 0; i < call->option_count && result == 0; i++) {
		const struct cli_value *value = &call->options[i];

		if (value->parameter == &option_disk)
			result = add_disk(call, value->text, choice);
		else if (value->parameter == &option_row)
			result = add_command(call, value->text, &choice->commands);
	}
	return result;
}

/* "data" for /mnt/data/, and "/" for the root. @path is not empty. */
static void get_last_part(const char *path, char part[FACT_LABEL_SIZE])
{
	size_t end = strlen(path);

	while (end > 1 && path[end - 1] == '/')
		end--;

	size_t start = end - 1;

	while (start > 0 && path[start - 1] != '/')
		start--;
	snprintf(part, FACT_LABEL_SIZE, "%.*s", (int)(end - start), path + start);
}

void stats_choice_label_disk(const struct stats_choice *choice, int index, struct fact *fact)
{
	const char *path = choice->disks[index].disk.path;
	char own[FACT_LABEL_SIZE], other[FACT_LABEL_SIZE];
	bool is_shared = false;

	get_last_part(path, own);
	for (int i = 0; i < choice->disk_count; i++) {
		get_last_part(choice->disks[i].disk.path, other);
		if (i != index && strcmp(other, own) == 0)
			is_shared = true;
	}
	utf8_make_printable(fact->label, sizeof(fact->label), is_shared ? path : own);
}

/* Any bytes as the body of a history file, and then plotting and saving what was loaded. */
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "oledctl/cli/loop.h"
#include "oledctl/show/history-file.h"

enum {
	SPAN_MS = 600000,
	COLUMNS = 50,
};

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void use_history(const char *folder)
{
	struct values *values = values_new();
	struct history *history = history_open(folder, "fuzz");
	const struct value *value = values ? values_want(values, "t") : NULL;
	double columns[COLUMNS];

	if (!history || !value || history_track(history, value, SPAN_MS) < 0)
		abort();
	history_update(history, loop_now());
	history_get(history, value, SPAN_MS, columns, COLUMNS);
	history_close(history);
	values_free(values);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	char folder[] = "/tmp/fuzz-history-XXXXXX", path[64];
	struct saved_history saved = { 0 };
	struct bytes body = { data, size };
	struct error error;

	if (history_format.decode(&saved, history_format.version, body, &error) < 0)
		return 0;
	saved_history_release(&saved);
	if (!mkdtemp(folder))
		abort();
	snprintf(path, sizeof(path), "%s/fuzz.history", folder);
	if (saved_file_write(path, &history_format, body, &error) < 0)
		abort();
	use_history(folder);
	/* What it has saved must open again. */
	if (saved_file_load(path, &history_format, &saved).is_set_aside)
		abort();
	saved_history_release(&saved);
	unlink(path);
	rmdir(folder);
	return 0;
}

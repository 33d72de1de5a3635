/* Any bytes as a screen file, and then its places and conditions with that text as each value. */
#include <stdlib.h>
#include <string.h>

#include "oledctl/show/condition.h"
#include "oledctl/show/feed.h"
#include "oledctl/show/line-call.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Values never add words to a line. */
static void fill_drawing(const struct line *line)
{
	static const struct call batch;
	struct line_call filled;

	if (line_call_fill(&filled, line, &batch, false) == 0) {
		if (filled.call.operand_count != line->call.operand_count ||
		    filled.call.option_count > line->call.option_count)
			abort();
		line_call_place(&filled, (struct box){ 1, 1, 126, 62 });
	}
	line_call_release(&filled);
}

static void use_line(const struct line *line, struct feed *feed, const char *text)
{
	int64_t due_ms = INT64_MAX;
	struct error error;

	for (int i = 0; i < line->places.count; i++)
		feed_set(feed, line->places.list[i].value->name, text);
	if (line->kind == LINE_IF || line->kind == LINE_ELSE_IF)
		condition_holds(&line->call, &line->places, 1, &due_ms, &error);
	else if (line->kind == LINE_DRAWING || line->kind == LINE_NOTICE)
		fill_drawing(line);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct values *values = values_new();
	struct scope scope = { values, values };
	struct feed feed = { .values = values };
	struct screen_tree *screen = NULL;
	struct error error = { 0 };

	/* The values are the end of the input, after its last # if it has one. */
	const uint8_t *comment = size ? memrchr(data, '#', size) : NULL;
	char *text =
		comment ? strndup((const char *)comment + 1, (size_t)(data + size - comment - 1))
			: strdup("1234.5");

	if (!values || !text)
		abort();
	if (screen_tree_parse("fuzz", data, size, &scope, &screen, &error) < 0 &&
	    (!strstr(error.text, "fuzz") || strpbrk(error.text, "\n\r\033")))
		abort();
	for (int i = 0; screen && i < screen->count; i++)
		use_line(screen->lines[i], &feed, text);
	screen_tree_free(screen);
	feed_clear(&feed);
	values_free(values);
	free(text);
	return 0;
}

/* Any bytes as input, as a followed command's lines, as a run's output and as a message. */
#include <stdlib.h>
#include <string.h>

#include "oledctl/show/line-reader.h"
#include "oledctl/show/message.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static struct feed make_feed(bool wants_all)
{
	struct feed feed = { .values = values_new() };

	if (!feed.values)
		abort();
	values_want_all(feed.values, wants_all);
	values_want(feed.values, "s.a.0");
	return feed;
}

static void release_feed(struct feed *feed)
{
	feed_clear(feed);
	for (const struct value *value = values_get_first(feed->values); value;
	     value = value_get_next(value))
		if (value->text)
			abort();
	values_free(feed->values);
}

/* Returns how many changes the lines made. */
static uint64_t read_lines(const char *name, const uint8_t *data, size_t size, size_t piece)
{
	struct feed feed = make_feed(true);
	struct line_reader reader = { .feed = &feed, .source_name = name };

	for (size_t at = 0; at < size; at += piece)
		line_reader_add(&reader, data + at, MIN(piece, size - at));
	line_reader_finish(&reader);
	line_reader_release(&reader);

	uint64_t serial = values_get_serial(feed.values);

	release_feed(&feed);
	return serial;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	const char *name = size % 2 ? "s" : "";
	struct feed feed = make_feed(size % 3);

	if (read_lines(name, data, size, size) != read_lines(name, data, size, 3))
		abort();
	message_take(&feed, "s", data, size);
	line_reader_replace(&feed, "s", (struct bytes){ data, size });
	release_feed(&feed);
	return 0;
}

/* Standard input. It has answered once it has ended. */
#include <unistd.h>

#include "oledctl/show/line-reader.h"
#include "oledctl/show/sources/source.h"

struct input_source {
	struct source source;
	struct line_reader reader;
};

static struct line_reader *get_reader(struct source *source)
{
	return &CONTAINER_OF(source, struct input_source, source)->reader;
}

static int input_start(struct source *source, UNUSED struct error *error)
{
	*get_reader(source) = (struct line_reader){ .feed = &source->feed, .source_name = "" };
	source->fds[0] = (struct pollfd){ .fd = STDIN_FILENO, .events = POLLIN };
	return 0;
}

static void input_dispatch(struct source *source, UNUSED int64_t now_ms)
{
	char bytes[4 * INPUT_CHUNK];
	struct error error;
	ssize_t size = input_read(bytes, sizeof(bytes), &error);

	if (size > 0)
		line_reader_add(get_reader(source), bytes, (size_t)size);
	if (size > 0 || size == -EAGAIN)
		return;
	line_reader_finish(get_reader(source));
	source->fds[0].fd = -1;
	source->has_answered = true;
	if (size < 0)
		source_fail(source, "%s", error.text);
}

static void input_stop(struct source *source)
{
	line_reader_release(get_reader(source));
}

const struct source_kind source_input = {
	.syntax.name = "input",
	.size = sizeof(struct input_source),
	.start = input_start,
	.dispatch = input_dispatch,
	.stop = input_stop,
};

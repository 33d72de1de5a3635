/* source file NAME [--every TIME] PATH. A thread reads it, since a sensor or a mount may hang. */
#include <fcntl.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "oledctl/sensors/thread.h"
#include "oledctl/show/line-reader.h"
#include "oledctl/show/sources/schedule.h"

enum {
	USUAL_EVERY_MS = 5000,
	READ_SIZE = 4096,
};

/* Shared by the source and its thread. The last of the two to let go frees it. */
struct file_reading {
	atomic_int holders;
	atomic_bool is_done;
	int done_fd; /* readable once it is done */
	int failure; /* an errno, or 0 */
	struct buffer content;
	char path[];
};

struct file_source {
	struct source source;
	struct schedule schedule;
	struct file_reading *reading; /* NULL unless one is under way */
};

static const struct parameter operand_path = { "PATH", .type = VALUE_FILE };

static struct file_source *get_file(struct source *source)
{
	return CONTAINER_OF(source, struct file_source, source);
}

static void let_go(struct file_reading *reading)
{
	if (atomic_fetch_sub(&reading->holders, 1) > 1)
		return;
	if (reading->done_fd >= 0)
		close(reading->done_fd);
	buffer_release(&reading->content);
	free(reading);
}

/* Returns 0 or a positive errno. */
static int read_content(int fd, struct buffer *content)
{
	while (buffer_size(content) <= VALUES_MESSAGE_LIMIT) {
		uint8_t *room = buffer_reserve(content, READ_SIZE);

		if (!room)
			return ENOMEM;

		ssize_t size = read(fd, room, READ_SIZE);

		if (size <= 0)
			return size < 0 ? errno : 0;
		content->end += (size_t)size;
	}
	return EFBIG;
}

static void *read_and_let_go(void *argument)
{
	struct file_reading *reading = argument;
	int fd = open(reading->path, O_RDONLY | O_CLOEXEC | O_NOCTTY);

	reading->failure = fd < 0 ? errno : read_content(fd, &reading->content);
	if (fd >= 0)
		close(fd);
	atomic_store(&reading->is_done, true);
	eventfd_write(reading->done_fd, 1);
	let_go(reading);
	return NULL;
}

/* NULL without memory, a descriptor or a thread. */
static struct file_reading *start_reading(const char *path)
{
	size_t size = strlen(path) + 1;
	struct file_reading *reading = calloc(1, sizeof(*reading) + size);

	if (!reading)
		return NULL;
	memcpy(reading->path, path, size);
	atomic_init(&reading->holders, 2);
	reading->done_fd = eventfd(0, EFD_CLOEXEC);
	if (reading->done_fd >= 0 && thread_start(read_and_let_go, reading))
		return reading;
	atomic_store(&reading->holders, 1);
	let_go(reading);
	return NULL;
}

/* Never waits: a reading that hangs is left behind. */
static void file_stop(struct source *source)
{
	struct file_source *file = get_file(source);

	if (file->reading)
		let_go(file->reading);
	file->reading = NULL;
}

static void take_reading(struct file_source *file, int64_t now_ms)
{
	const struct file_reading *reading = file->reading;
	struct source *source = &file->source;

	if (reading->failure == EFBIG) {
		source_fail(source, "%s is past the limit of %d MiB; use a command such as tail",
			    reading->path, VALUES_MESSAGE_LIMIT >> 20);
	} else if (reading->failure) {
		source_fail(source, "cannot read %s: %s", reading->path,
			    strerror(reading->failure));
	} else {
		line_reader_replace(&source->feed, source->call.operands[0].text,
				    buffer_bytes(&reading->content));
		schedule_end_run(&file->schedule, source, now_ms);
	}
	file_stop(source);
}

static void file_dispatch(struct source *source, int64_t now_ms)
{
	struct file_source *file = get_file(source);

	if (file->reading && atomic_load(&file->reading->is_done))
		take_reading(file, now_ms);
	if (!file->reading && now_ms >= file->schedule.next_ms) {
		schedule_begin_run(&file->schedule, now_ms);
		file->reading = start_reading(source->call.operands[1].text);
		if (!file->reading)
			source_fail(source, "cannot start a thread to read it");
	}
	if (file->reading) {
		source->fds[0] = (struct pollfd){ .fd = file->reading->done_fd, .events = POLLIN };
		source->due_ms = schedule_watch_run(&file->schedule, source, now_ms);
	} else {
		source->fds[0].fd = -1;
		source->due_ms = file->schedule.next_ms;
	}
}

static int file_start(struct source *source, UNUSED struct error *error)
{
	schedule_init(&get_file(source)->schedule, source, USUAL_EVERY_MS);
	return 0;
}

static void file_refresh(struct source *source)
{
	get_file(source)->schedule.next_ms = 0;
	source->due_ms = 0;
}

const struct source_kind source_file = {
	.syntax.name = "file",
	.syntax.operands = PARAMETERS(&operand_source_name, &operand_path),
	.syntax.options = PARAMETERS(&option_source_every, &option_stale),
	.size = sizeof(struct file_source),
	.check = schedule_check,
	.start = file_start,
	.dispatch = file_dispatch,
	.refresh = file_refresh,
	.stop = file_stop,
};

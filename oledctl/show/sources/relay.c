#include "oledctl/show/sources/relay.h"

#include <fcntl.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "common/io.h"
#include "oledctl/show/message.h"

enum {
	FIRST_RETRY_MS = 250,
	LAST_RETRY_MS = 5000,
	READ_SIZE = 32 << 10,
	INHERITED_FDS = 1024,
};

/* Followed by the name and the data. */
struct relay_header {
	enum relay_record type;
	size_t name_size; /* with its NUL */
	size_t data_size;
};

/* ---- In the child ---- */

void relay_send(struct relay *relay, enum relay_record type, const char *name, const void *data,
		size_t size)
{
	struct relay_header header = { type, strlen(name) + 1, size };

	if (size > VALUES_MESSAGE_LIMIT) {
		header.type = RELAY_TOO_LARGE;
		header.data_size = 0;
	}
	fwrite(&header, sizeof(header), 1, relay->to_parent);
	fwrite(name, header.name_size, 1, relay->to_parent);
	if (header.data_size)
		fwrite(data, header.data_size, 1, relay->to_parent);
}

void relay_flush(struct relay *relay)
{
	if (fflush(relay->to_parent) != 0)
		_exit(EXIT_FAILURE);
}

void relay_fail(struct relay *relay, enum relay_record type, const char *format, ...)
{
	char reason[ERROR_TEXT_SIZE];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(reason, sizeof(reason), format, arguments);
	va_end(arguments);
	relay_send(relay, type, reason, NULL, 0);
	relay_flush(relay);
	_exit(EXIT_SUCCESS);
}

static _Noreturn void run_child(struct relay *relay, pid_t parent, int pipe_fd)
{
	prctl(PR_SET_PDEATHSIG, SIGKILL);
	/* Above all the connection to oledd, which has to end when the parent closes it. */
	for (int fd = STDERR_FILENO + 1; fd < INHERITED_FDS; fd++)
		if (fd != pipe_fd)
			close(fd);
	relay->to_parent = fdopen(pipe_fd, "w");
	if (relay->to_parent && getppid() == parent)
		relay->converse(relay);
	_exit(EXIT_FAILURE);
}

/* ---- In the parent ---- */

static bool start_child(struct relay *relay)
{
	pid_t parent = getpid();
	sigset_t all, before;
	int ends[2];

	if (pipe2(ends, O_CLOEXEC) < 0)
		return false;
	sigfillset(&all);
	pthread_sigmask(SIG_SETMASK, &all, &before);

	pid_t child = fork();

	if (child == 0)
		run_child(relay, parent, ends[1]);
	pthread_sigmask(SIG_SETMASK, &before, NULL);
	close(ends[1]);
	if (child < 0) {
		close(ends[0]);
		return false;
	}
	fcntl(ends[0], F_SETFL, O_NONBLOCK);
	relay->child = child;
	relay->source.fds[0] = (struct pollfd){ .fd = ends[0], .events = POLLIN };
	return true;
}

void relay_signal(struct relay *relay, int signal_number)
{
	/* The number of a child that has been waited for may be another process's by now. */
	if (relay->child && waitpid(relay->child, NULL, WNOHANG) == 0)
		kill(relay->child, signal_number);
}

static void end_child(struct relay *relay)
{
	if (!relay->child)
		return;
	relay_signal(relay, SIGKILL);
	while (waitpid(relay->child, NULL, 0) < 0 && errno == EINTR)
		continue;
	close(relay->source.fds[0].fd);
	relay->source.fds[0].fd = -1;
	relay->child = 0;
	buffer_release(&relay->received);
}

static void retry_later(struct relay *relay, enum relay_record type, const char *reason,
			int64_t now_ms)
{
	/* A refusal is news even after a warning that the server is away. */
	if (type == RELAY_REFUSED && relay->last_failure != RELAY_REFUSED)
		relay->source.has_warned = false;
	relay->last_failure = type;
	source_fail(&relay->source, "%s %s", relay->server, reason);
	end_child(relay);
	relay->source.due_ms = now_ms + relay->retry_ms;
	relay->retry_ms = MIN(2 * relay->retry_ms, LAST_RETRY_MS);
}

/* The picture lives in memory, so that nothing is left behind and no card is worn. */
static void take_picture(struct relay *relay, const char *name, const char *file, size_t size)
{
	int fd = size ? memfd_create("picture", MFD_CLOEXEC) : -1;
	bool is_written = fd >= 0 && write_all(fd, (const uint8_t *)file, size) == 0;
	char path[32];

	snprintf(path, sizeof(path), "/proc/self/fd/%d", fd);
	feed_set_picture(&relay->source.feed, name, is_written ? path : NULL);
	if (relay->picture_fd >= 0)
		close(relay->picture_fd);
	relay->picture_fd = fd;
}

static void take_record(struct relay *relay, const struct relay_header *header, const char *name,
			int64_t now_ms)
{
	struct source *source = &relay->source;
	const char *data = name + header->name_size;

	switch (header->type) {
	case RELAY_CONNECTED:
		source->due_ms = SOURCE_NEVER;
		break;
	case RELAY_ANSWERED:
		source->has_answered = true;
		source->has_warned = false;
		relay->retry_ms = FIRST_RETRY_MS;
		break;
	case RELAY_MESSAGE:
		message_take(&source->feed, name, data, header->data_size);
		break;
	case RELAY_TOO_LARGE:
		if (feed_wants(&source->feed, name))
			feed_warn(&source->feed, FEED_LIMIT_MESSAGE, name);
		feed_clear_name(&source->feed, name);
		break;
	case RELAY_VALUE:
		feed_set(&source->feed, name, header->data_size ? data : NULL);
		break;
	case RELAY_PICTURE:
		take_picture(relay, name, data, header->data_size);
		break;
	case RELAY_DOWN:
	case RELAY_REFUSED:
		retry_later(relay, header->type, name, now_ms);
		break;
	}
}

/* Takes the whole records, and keeps the start of the next. */
static void take_records(struct relay *relay, int64_t now_ms)
{
	struct relay_header header;

	while (buffer_size(&relay->received) >= sizeof(header)) {
		const uint8_t *record = relay->received.data + relay->received.start;

		memcpy(&header, record, sizeof(header));

		size_t size = sizeof(header) + header.name_size + header.data_size;

		if (buffer_size(&relay->received) < size)
			return;
		take_record(relay, &header, (const char *)record + sizeof(header), now_ms);
		if (!relay->child)
			return;
		buffer_consume(&relay->received, size);
	}
}

static void receive(struct relay *relay, int64_t now_ms)
{
	uint8_t *room = buffer_reserve(&relay->received, READ_SIZE);

	if (!room) {
		retry_later(relay, RELAY_DOWN, "cannot be read: out of memory", now_ms);
		return;
	}

	ssize_t count = read(relay->source.fds[0].fd, room, READ_SIZE);

	if (count > 0) {
		relay->received.end += count;
		take_records(relay, now_ms);
	} else if (count == 0 || (errno != EAGAIN && errno != EINTR)) {
		retry_later(relay, RELAY_DOWN, "is lost: the process that read it was ended",
			    now_ms);
	}
}

void relay_dispatch(struct source *source, int64_t now_ms)
{
	struct relay *relay = CONTAINER_OF(source, struct relay, source);

	if (relay->child) {
		receive(relay, now_ms);
		if (relay->child && now_ms >= source->due_ms)
			retry_later(relay, RELAY_DOWN, "does not answer", now_ms);
	} else if (now_ms >= source->due_ms) {
		source->due_ms = now_ms + (int64_t)RELAY_PATIENCE_S * 1000;
		if (!start_child(relay))
			retry_later(relay, RELAY_DOWN, "cannot be read: no process can be started",
				    now_ms);
	}
}

void relay_start(struct relay *relay)
{
	relay->picture_fd = -1;
	relay->retry_ms = FIRST_RETRY_MS;
	relay->source.due_ms = 0;
}

void relay_restart(struct source *source)
{
	end_child(CONTAINER_OF(source, struct relay, source));
	source->due_ms = 0;
}

void relay_stop(struct source *source)
{
	struct relay *relay = CONTAINER_OF(source, struct relay, source);

	end_child(relay);
	if (relay->picture_fd >= 0)
		close(relay->picture_fd);
}

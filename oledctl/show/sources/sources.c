#include "oledctl/show/sources/sources.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/epoll.h>
#include <unistd.h>

#include "oledctl/cli/guess.h"
#include "oledctl/cli/loop.h"
#include "oledctl/show/sources/source.h"

static const struct source_kind *const kinds[] = {
	&source_command, &source_file, &source_follow, &source_system, &source_mqtt, &source_mpd,
};

TAILQ_HEAD(source_list, source);

struct sources {
	struct values *values;
	int epoll;
	bool is_always_ready; /* epoll refuses a descriptor, as it does a plain file */
	struct source_list running, added;
	int added_count;
	struct source *input, *actions; /* among those that run, or NULL */
};

/*
 * A source may close a descriptor and get the same number again, which epoll would not notice.
 * So all are taken out of the set before any source acts, and put in again afterwards.
 */
static void update_epoll(struct sources *sources, int operation)
{
	struct source *source;

	sources->is_always_ready = false;
	TAILQ_FOREACH(source, &sources->running, link) {
		for (struct pollfd *fd = source->fds; fd < source->fds + SOURCE_FDS; fd++) {
			struct epoll_event event = {
				.events = (fd->events & POLLIN ? EPOLLIN : 0) |
					  (fd->events & POLLOUT ? EPOLLOUT : 0),
			};

			if (fd->fd >= 0 && epoll_ctl(sources->epoll, operation, fd->fd, &event) < 0)
				sources->is_always_ready = operation == EPOLL_CTL_ADD;
		}
	}
}

struct sources *sources_new(struct values *values)
{
	struct sources *sources = calloc(1, sizeof(*sources));

	if (!sources)
		return NULL;
	sources->values = values;
	sources->epoll = epoll_create1(EPOLL_CLOEXEC);
	if (sources->epoll >= 0)
		return sources;
	free(sources);
	return NULL;
}

static void free_list(struct source_list *list)
{
	struct source *source, *next;

	TAILQ_FOREACH_SAFE(source, list, link, next)
		source_free(source);
	TAILQ_INIT(list);
}

void sources_cancel(struct sources *sources)
{
	free_list(&sources->added);
	sources->added_count = 0;
}

void sources_free(struct sources *sources)
{
	if (!sources)
		return;
	sources_cancel(sources);
	free_list(&sources->running);
	close(sources->epoll);
	free(sources);
}

static const struct source_kind *find_kind(const char *line, struct error *error)
{
	char name[64], names[128] = "";
	struct nearest nearest = { .typed = name };

	snprintf(name, sizeof(name), "%.*s", (int)MIN(strcspn(line, " \t"), sizeof(name) - 1),
		 line);
	for (size_t i = 0; i < ARRAY_SIZE(kinds); i++) {
		size_t length = strlen(names);

		if (strcmp(name, kinds[i]->syntax.name) == 0)
			return kinds[i];
		guess_offer(&nearest, kinds[i]->syntax.name);
		snprintf(names + length, sizeof(names) - length, "%s%s", i ? ", " : "",
			 kinds[i]->syntax.name);
	}
	if (!name[0])
		error_format(error, EINVAL, "the kind of source is missing; give one of %s", names);
	else if (nearest_get(&nearest))
		error_format(error, EINVAL, "unknown source '%s'; did you mean '%s'?", name,
			     nearest.word);
	else
		error_format(error, EINVAL, "unknown source '%s'; give one of %s", name, names);
	return NULL;
}

static struct source *find_line(const struct source_list *list, const char *line)
{
	struct source *source;

	TAILQ_FOREACH(source, list, link)
		if (source->line && strcmp(source->line, line) == 0)
			return source;
	return NULL;
}

int sources_add(struct sources *sources, const char *line, struct error *error)
{
	line += strspn(line, " \t");

	const struct source_kind *kind = find_kind(line, error);

	if (!kind)
		return error_code(error);
	if (find_line(&sources->added, line))
		return 0;
	if (sources->added_count == SOURCES_LIMIT)
		return error_set(error, ENOSPC,
				 "a screen has at most %d sources; let one command print several "
				 "NAME=VALUE lines",
				 SOURCES_LIMIT);

	struct source *source = source_new(kind, sources->values);

	if (!source)
		return error_no_memory(error);
	if (source_parse(source, line, error) < 0) {
		source_free(source);
		return error_code(error);
	}
	TAILQ_INSERT_TAIL(&sources->added, source, link);
	sources->added_count++;
	return 0;
}

static int start_new_sources(struct sources *sources, struct error *error)
{
	struct source *source;

	TAILQ_FOREACH(source, &sources->added, link) {
		if (find_line(&sources->running, source->line))
			continue;
		if (source->kind->start(source, error) < 0)
			return error_code(error);
		source->is_started = true;
	}
	return 0;
}

static void replace_sources(struct sources *sources)
{
	struct source *source, *next;

	TAILQ_FOREACH_SAFE(source, &sources->running, link, next) {
		if (source->line && !find_line(&sources->added, source->line)) {
			TAILQ_REMOVE(&sources->running, source, link);
			source_free(source);
		} else if (source->kind->refresh) {
			source->kind->refresh(source);
		}
	}
	TAILQ_FOREACH_SAFE(source, &sources->added, link, next) {
		if (source->is_started) {
			TAILQ_REMOVE(&sources->added, source, link);
			TAILQ_INSERT_TAIL(&sources->running, source, link);
		}
	}
}

int sources_start(struct sources *sources, struct error *error)
{
	update_epoll(sources, EPOLL_CTL_DEL);

	int result = start_new_sources(sources, error);

	if (result == 0)
		replace_sources(sources);
	sources_cancel(sources);
	update_epoll(sources, EPOLL_CTL_ADD);
	return result;
}

/* For a kind that has no line, and whose start() cannot fail. NULL without memory. */
static struct source *start_own_source(struct sources *sources, const struct source_kind *kind)
{
	struct source *source = source_new(kind, sources->values);
	struct error error;

	if (!source)
		return NULL;
	update_epoll(sources, EPOLL_CTL_DEL);
	source->is_started = kind->start(source, &error) == 0;
	TAILQ_INSERT_TAIL(&sources->running, source, link);
	update_epoll(sources, EPOLL_CTL_ADD);
	return source;
}

int sources_add_input(struct sources *sources, int stale_ms, struct error *error)
{
	if (!sources->input)
		sources->input = start_own_source(sources, &source_input);
	if (!sources->input)
		return error_no_memory(error);
	sources->input->feed.stale_ms = stale_ms;
	return 0;
}

bool sources_has_input_ended(const struct sources *sources)
{
	return sources->input && sources->input->has_answered;
}

void sources_clear_input(struct sources *sources)
{
	if (sources->input)
		feed_clear(&sources->input->feed);
}

int sources_get_fd(const struct sources *sources)
{
	return sources->epoll;
}

int64_t sources_get_deadline(const struct sources *sources)
{
	int64_t deadline = sources->is_always_ready ? 0 : SOURCE_NEVER;
	const struct source *source;

	TAILQ_FOREACH(source, &sources->running, link) {
		int64_t stale_ms = feed_get_deadline(&source->feed);

		deadline = MIN(deadline, MIN(source->due_ms, stale_ms));
	}
	return deadline;
}

void sources_dispatch(struct sources *sources)
{
	struct source *source;

	update_epoll(sources, EPOLL_CTL_DEL);
	TAILQ_FOREACH(source, &sources->running, link) {
		int64_t now_ms = loop_now();

		if (poll(source->fds, SOURCE_FDS, 0) > 0 || source->due_ms <= now_ms)
			source->kind->dispatch(source, now_ms);
		feed_expire(&source->feed, now_ms);
	}
	update_epoll(sources, EPOLL_CTL_ADD);
}

bool sources_have_answered(const struct sources *sources)
{
	const struct source *source;

	TAILQ_FOREACH(source, &sources->running, link)
		if (!source->has_answered)
			return false;
	return true;
}

void sources_run_command(struct sources *sources, const char *command)
{
	if (!sources->actions)
		sources->actions = start_own_source(sources, &source_actions);
	if (sources->actions)
		actions_run(sources->actions, command);
}

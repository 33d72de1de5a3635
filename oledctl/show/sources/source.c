#include "oledctl/show/sources/source.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "oledctl/cli/arguments.h"
#include "oledctl/cli/split.h"

const struct parameter option_stale = {
	"--stale",
	.type = VALUE_DURATION,
	.help = "a value goes missing once it is this old (default: never)",
};
const struct parameter operand_source_name = { "NAME", .type = VALUE_TEXT };
const struct parameter operand_source_command = { "COMMAND", .type = VALUE_TEXT };

struct source *source_new(const struct source_kind *kind, struct values *values)
{
	struct source *source = calloc(1, kind->size);

	if (!source)
		return NULL;
	source->kind = kind;
	source->feed.values = values;
	source->due_ms = SOURCE_NEVER;
	for (int i = 0; i < SOURCE_FDS; i++)
		source->fds[i].fd = -1;
	return source;
}

void source_free(struct source *source)
{
	if (source->is_started && source->kind->stop)
		source->kind->stop(source);
	feed_clear(&source->feed);
	call_release(&source->call);
	free(source->words);
	free(source->line);
	free(source);
}

/* Whether @word is an option whose value is the next word. */
static bool awaits_value(const struct command *syntax, const char *word)
{
	const struct parameter *option = arguments_find_option(syntax, word);

	return option && option->type != VALUE_FLAG && !strchr(word, '=');
}

/* As split_line(), but what follows the kind, NAME and the options is one word, unchanged. */
static int split_before_command(struct source *source, struct error *error)
{
	size_t length = strlen(source->line), most = length / 2 + 2;
	const char *rest = source->line;
	int count = 0, operands = 0;
	bool is_value = false;

	source->words = malloc(most * sizeof(char *) + length + 1);
	if (!source->words)
		return error_no_memory(error);

	char *word = (char *)(source->words + most);

	while (*rest && (operands < 2 || is_value || rest[0] == '-')) {
		if (split_word(&rest, word, error) < 0)
			return error_code(error);
		source->words[count++] = word;
		if (!is_value && !arguments_is_option(word))
			operands++;
		is_value = !is_value && awaits_value(&source->kind->syntax, word);
		word += strlen(word) + 1;
	}
	if (*rest)
		source->words[count++] = (char *)rest;
	return count;
}

static int check_call(const struct call *call, struct error *error)
{
	const struct cli_value *name = call_find(call, &operand_source_name);

	for (const struct parameter *const *option = global_options; *option; option++)
		if (call_has(call, *option))
			return error_set(error, EINVAL, "a source does not take %s",
					 (*option)->name);
	if (name && !name->text[0])
		return error_set(error, EINVAL, "NAME is empty");
	return 0;
}

int source_parse(struct source *source, const char *line, struct error *error)
{
	const struct source_kind *kind = source->kind;
	struct call *call = &source->call;

	source->line = strdup(line);
	if (!source->line)
		return error_no_memory(error);

	int count = kind->ends_with_command ? split_before_command(source, error)
					    : split_line(line, &source->words, error);

	if (count < 0)
		return count;
	call->command = &kind->syntax;
	if (call_parse(call, count - 1, source->words + 1) < 0) {
		*error = call->error;
		return error_code(error);
	}
	if (check_call(call, error) < 0)
		return error_code(error);
	source->feed.stale_ms = call_get_number(call, &option_stale, 0);
	return kind->check ? kind->check(source, error) : 0;
}

void source_fail(struct source *source, const char *format, ...)
{
	const char *name = call_get_text(&source->call, &operand_source_name, "");
	char reason[ERROR_TEXT_SIZE];
	struct error warning;
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(reason, sizeof(reason), format, arguments);
	va_end(arguments);
	feed_clear(&source->feed);
	source->has_answered = true;
	if (source->has_warned)
		return;
	source->has_warned = true;
	error_format(&warning, EIO, "source %s%s%s: %s", source->kind->syntax.name,
		     name[0] ? " " : "", name, reason);
	fprintf(stderr, "oledctl show: %s\n", warning.text);
}

void source_fail_with_job(struct source *source, const struct job *job)
{
	char how[JOB_ENDING_SIZE];

	source_fail(source, "the command %s%s%.*s", job_describe_ending(job, how),
		    job->errors.size ? ": " : "", (int)job->errors.size, job->errors.line);
}

void source_watch_job(struct source *source, const struct job *job)
{
	bool runs = job->state == JOB_RUNNING;

	source->fds[0] = (struct pollfd){ .fd = runs ? job->output.fd : -1, .events = POLLIN };
	source->fds[1] = (struct pollfd){ .fd = runs ? job->errors.fd : -1, .events = POLLIN };
}

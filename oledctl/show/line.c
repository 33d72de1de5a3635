#include "oledctl/show/line.h"

#include <stdlib.h>
#include <string.h>

#include "common/parse.h"
#include "oledctl/cli/arguments.h"
#include "oledctl/cli/guess.h"
#include "oledctl/commands/area.h"
#include "oledctl/commands/widgets.h"
#include "oledctl/show/condition.h"
#include "oledctl/show/drawing.h"

#define BLANKS " \t"

enum {
	MOST_OPTIONS = 64 /* of a command */
};

static const struct parameter option_span = {
	.name = "--span",
	.label = "PX|N%",
	.type = VALUE_TEXT,
};

const struct parameter screen_option_gap = {
	.name = "--gap",
	.label = "PX",
	.type = VALUE_INT,
	.high = LIMIT_COORDINATE,
};

const struct parameter screen_option_every = { .name = "--every", .type = VALUE_DURATION };
const struct parameter screen_option_history = { .name = "--history", .type = VALUE_DURATION };

static const struct command box_syntax = {
	.options = PARAMETERS(&option_span, &screen_option_gap),
};

static const struct command turns_syntax = {
	.options = PARAMETERS(&option_span, &screen_option_every),
};

static bool is_drawing(const struct command *command)
{
	bool keeps_running = arguments_find_option(command, option_once.name) != NULL;

	return command->only_draws && (!keeps_running || command == &clock_command);
}

static int refuse_word(const char *word, struct error *error)
{
	static const char *const own[] = { "row", "column", "turns", "if", "else", "on", "source" };
	struct nearest nearest = { .typed = word };

	if (strcmp(word, "oledctl") == 0)
		return error_set(error, EINVAL, "leave out the word oledctl in a screen");
	if (strcmp(word, "elif") == 0 || strcmp(word, "elseif") == 0 || strcmp(word, "elsif") == 0)
		return error_set(error, EINVAL, "unknown word '%s'; did you mean 'else if'?", word);
	if (places_are_in(word))
		return error_set(error, EINVAL,
				 "a line cannot start with a place; put text or value before it");
	for (size_t i = 0; i < ARRAY_SIZE(own); i++)
		nearest_offer(&nearest, own[i]);
	for (size_t i = 0; command_at(i); i++)
		if (is_drawing(command_at(i)))
			guess_offer(&nearest, command_at(i)->name);
	if (nearest_get(&nearest))
		return error_set(error, EINVAL, "unknown word '%.60s'; did you mean '%s'?", word,
				 nearest.word);
	return error_set(error, EINVAL,
			 "unknown word '%.60s'; a line is a drawing such as text or value, or row, "
			 "column, turns, if, else, on or source",
			 word);
}

static int read_span(struct line *line)
{
	const char *text = call_get_text(&line->call, &option_span, NULL);
	char *end;

	if (!text)
		return 0;

	double amount = strtod(text, &end);
	bool is_percent = strcmp(end, "%") == 0;
	bool is_in_range = amount > 0 && amount <= (is_percent ? 100 : LIMIT_COORDINATE);

	if (!is_in_range || (!is_percent && (*end || amount != (int)amount)))
		return call_misuse(&line->call,
				   "--span: '%.60s' is not whole pixels such as 40, or a "
				   "percentage up to 100%%",
				   text);
	line->span = (struct oled_length){ amount, is_percent };
	return 0;
}

static int check_option(struct line *line, const struct cli_value *option)
{
	const struct parameter *parameter = option->parameter;
	bool is_time = parameter == &screen_option_every || parameter == &screen_option_history;

	if (parameter->only_asks || arguments_find_option(NULL, parameter->name))
		return call_misuse(&line->call, "a line of a screen takes no %s%s", parameter->name,
				   parameter->only_asks ? "" : "; give it to 'oledctl show'");
	if (places_are_in(option->text) && (is_time || line->kind < LINE_DRAWING))
		return call_misuse(&line->call, "%s takes no place; choose between lines with if",
				   parameter->name);
	if (is_time && !option->number)
		return call_misuse(&line->call, "%s needs a time above 0, such as 10s",
				   parameter->name);
	return 0;
}

static int parse_words(struct line *line, const struct command *syntax, int count, char **words)
{
	struct call *call = &line->call;

	call->command = syntax;
	call->unparsed_mark = PLACES_MARK;
	if (call_parse(call, count, words) < 0)
		return error_code(&call->error);
	for (int i = 0; i < call->option_count; i++)
		if (check_option(line, &call->options[i]) < 0)
			return error_code(&call->error);
	return read_span(line);
}

/* Parses with the command's own options and those that a screen adds. */
static int parse_drawing(struct line *line, const struct command *command, int count)
{
	const struct parameter *options[MOST_OPTIONS + 3] = { NULL };
	struct command syntax = *command;
	size_t used = 0;

	for (; command->options && command->options[used] && used < MOST_OPTIONS; used++)
		options[used] = command->options[used];
	if (command != &notify_command)
		options[used++] = &option_span;
	if (command == &value_command || command == &graph_command)
		options[used] = &screen_option_history;
	syntax.options = options;
	line->kind = command == &notify_command ? LINE_NOTICE : LINE_DRAWING;

	int result = parse_words(line, &syntax, count - 1, line->words + 1);

	line->call.command = command;
	return result < 0 ? result : drawing_check(line);
}

static int parse_condition(struct line *line, enum line_kind kind, int count, char **words)
{
	line->kind = kind;
	if (count == 0)
		return call_misuse(&line->call, "if needs a condition, as in: if {door} = open");
	if (parse_words(line, &condition_syntax, count, words) < 0)
		return error_code(&line->call.error);
	return condition_check(&line->call, &line->places);
}

static int parse_else(struct line *line, int count)
{
	line->kind = LINE_ELSE;
	if (count == 1)
		return 0;
	if (strcmp(line->words[1], "if") != 0)
		return call_misuse(&line->call,
				   "unexpected '%.60s'; only if may follow else, and the rest "
				   "goes on indented lines",
				   line->words[1]);
	return parse_condition(line, LINE_ELSE_IF, count - 2, line->words + 2);
}

static int parse_split(struct line *line, int count)
{
	struct error *error = &line->call.error, ignored;
	const char *word = count ? line->words[0] : "";

	if (strcmp(word, "row") == 0 || strcmp(word, "column") == 0) {
		line->kind = word[0] == 'r' ? LINE_ROW : LINE_COLUMN;
		return parse_words(line, &box_syntax, count - 1, line->words + 1);
	}
	if (strcmp(word, "turns") == 0) {
		line->kind = LINE_TURNS;
		return parse_words(line, &turns_syntax, count - 1, line->words + 1);
	}
	if (strcmp(word, "if") == 0)
		return parse_condition(line, LINE_IF, count - 1, line->words + 1);
	if (strcmp(word, "else") == 0)
		return parse_else(line, count);

	const struct command *command = command_find(word, &ignored);

	if (!command)
		return refuse_word(word, error);
	if (!is_drawing(command))
		return error_set(error, EINVAL,
				 "'%s' keeps running or draws nothing, so it cannot be part of a "
				 "screen",
				 word);
	return parse_drawing(line, command, count);
}

/* Moves *@text past @word and the blanks after it, if it starts with that word. */
static bool take_word(const char **text, const char *word)
{
	size_t length = strcspn(*text, BLANKS);

	if (length != strlen(word) || strncmp(*text, word, length) != 0)
		return false;
	*text += length + strspn(*text + length, BLANKS);
	return true;
}

static int keep_rest(struct line *line, const char *text, struct error *error)
{
	line->rest = strdup(text);
	return line->rest ? 0 : error_no_memory(error);
}

static int parse_key(struct line *line, const char *text, struct error *error)
{
	line->kind = LINE_KEY;
	while (oled_get_key_name(line->key) && !take_word(&text, oled_get_key_name(line->key)))
		line->key++;
	if (!oled_get_key_name(line->key))
		return error_set(error, EINVAL,
				 "'%.*s' is not a key; use up, down, left, right, select or back",
				 (int)MIN(strcspn(text, BLANKS), 60), text);
	line->is_hold = take_word(&text, "hold");
	if (!*text)
		return error_set(error, EINVAL,
				 "a command is missing, as in: on select mpc toggle");
	return keep_rest(line, text, error);
}

int line_parse(struct line *line, const struct scope *scope, const char *text, struct error *error)
{
	if (take_word(&text, "on"))
		return parse_key(line, text, error);
	if (take_word(&text, "source")) {
		line->kind = LINE_SOURCE;
		return keep_rest(line, text, error);
	}

	int count = places_split(&line->places, scope, text, &line->words, &line->call.error);

	if (count >= 0 && parse_split(line, count) >= 0)
		return 0;
	*error = line->call.error;
	places_name_in_error(&line->places, error);
	return error_code(error);
}

void line_release(struct line *line)
{
	call_release(&line->call);
	places_release(&line->places);
	free(line->words);
	free(line->rest);
}

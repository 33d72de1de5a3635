#include "oledctl/cli/arguments.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "oledctl/cli/call.h"
#include "oledctl/cli/guess.h"

bool arguments_is_option(const char *word)
{
	if (word[0] != '-')
		return false;
	return isalpha((unsigned char)word[word[1] == '-' ? 2 : 1]);
}

static const struct parameter *find_in(const struct parameter *const *options, const char *word)
{
	size_t length = strcspn(word, "=");

	for (; options && *options; options++)
		if (strncmp((*options)->name, word, length) == 0 && !(*options)->name[length])
			return *options;
	return NULL;
}

const struct parameter *arguments_find_option(const struct command *command, const char *word)
{
	const struct parameter *option = command ? find_in(command->options, word) : NULL;

	if (strcmp(word, "-h") == 0)
		return &option_help;
	return option ? option : find_in(global_options, word);
}

const struct parameter *arguments_find_operand(const struct command *command, int index)
{
	for (int i = 0; command->operands && command->operands[i]; i++)
		if (i == index || command->operands[i]->repeats)
			return command->operands[i];
	return NULL;
}

static void offer_options(struct nearest *nearest, const struct parameter *const *options)
{
	for (; options && *options; options++)
		guess_offer(nearest, (*options)->name);
}

/* A text or a menu's items, for which - stands for standard input. */
static bool is_own_words(const struct parameter *operand)
{
	return operand == &operand_text || operand == &operand_item;
}

static bool takes_any_word(const struct command *command)
{
	const struct parameter *operand = command ? arguments_find_operand(command, 0) : NULL;

	return operand && (is_own_words(operand) || operand->type == VALUE_FILE);
}

static bool is_option_of_any_command(const char *word)
{
	for (size_t i = 0; command_at(i); i++)
		if (find_in(command_at(i)->options, word))
			return true;
	return false;
}

static int refuse_option(struct call *call, const char *word)
{
	char name[64];
	struct nearest nearest = { .typed = name };
	const struct command *command = call->command;

	snprintf(name, sizeof(name), "%.*s", (int)MIN(strcspn(word, "="), sizeof(name) - 1), word);
	if (!command && is_option_of_any_command(word))
		return call_misuse(call, "%s goes after the command's name", name);
	offer_options(&nearest, command ? command->options : NULL);
	offer_options(&nearest, global_options);
	if (nearest_get(&nearest))
		return call_misuse(call, "unknown option '%s'; did you mean '%s'?", name,
				   nearest.word);
	return call_misuse(call, "unknown option '%s'%s", name,
			   takes_any_word(command)
				   ? "; if that is not meant as an option, put -- before it"
				   : "");
}

static int take_value(struct call *call, const struct parameter *parameter, const char *text,
		      struct cli_value *value)
{
	if (call->unparsed_mark && strchr(text, call->unparsed_mark)) {
		*value = (struct cli_value){ .parameter = parameter, .text = text };
		return 0;
	}

	int result = value_parse(parameter, text, value, &call->error);

	call->misused = result < 0;
	return result;
}

static bool is_connection_option(const struct parameter *option)
{
	return option == &option_socket || option == &option_panel || option == &option_timeout;
}

/* @next is NULL after the last word. Returns how many words it used beyond @word. */
static int take_option(struct call *call, const char *word, const char *next)
{
	const struct parameter *option = arguments_find_option(call->command, word);
	const char *equals = strchr(word, '=');

	if (!option)
		return refuse_option(call, word);
	if (call->batch && is_connection_option(option))
		return call_misuse(call, "a batch has one connection; give %s to batch itself",
				   option->name);
	if (option->type == VALUE_FLAG && equals)
		return call_misuse(call, "%s takes no value", option->name);

	bool uses_next = option->type != VALUE_FLAG && !equals;

	if (uses_next && !next)
		return call_misuse(call, "%s needs a value: %s %s", option->name, option->name,
				   value_label(option));

	const char *text = "";

	if (uses_next)
		text = next;
	else if (equals)
		text = equals + 1;

	if (option == &option_help || option == &option_version)
		call->asks_for_help = true;

	int result = take_value(call, option, text, &call->options[call->option_count++]);

	if (result < 0)
		return result;
	return uses_next ? 1 : 0;
}

static int take_command(struct call *call, const char *word)
{
	if (strcmp(word, "help") == 0)
		return take_option(call, option_help.name, NULL);
	if (call->batch && strcmp(word, "oledctl") == 0)
		return call_misuse(call, "leave out the word oledctl in a batch");
	call->command = command_find(word, &call->error);
	call->misused = !call->command;
	return call->command ? 0 : error_code(&call->error);
}

static int take_operand(struct call *call, const char *word, bool literal)
{
	const struct parameter *operand =
		arguments_find_operand(call->command, call->operand_count);
	struct cli_value *value = &call->operands[call->operand_count];

	if (!operand) {
		bool may_be_box =
			strchr(word, ',') && find_in(call->command->options, option_box.name);

		return call_misuse(call, "unexpected '%.60s'%s", word,
				   may_be_box ? "; a box goes after --box" : "");
	}

	int result = take_value(call, operand, word, value);

	value->is_stdin = !literal && strcmp(word, "-") == 0;
	call->operand_count++;
	return result;
}

static int check_page_applies(struct call *call)
{
	const struct command *command = call->command;

	if (!call_has(call, &option_own_page))
		return 0;
	if (arguments_find_option(command, option_own_page.name) != &option_own_page)
		return call_misuse(call, "--page goes after the command's name");
	if (command->only_asks)
		return call_misuse(call, "this draws nothing, so it takes no --page; to turn to a "
					 "page, use 'oledctl page NAME'");
	return 0;
}

static int check_complete(struct call *call)
{
	if (!call->command)
		return call_misuse(call, "a command is missing, as in: oledctl text Hello");

	const struct parameter *next = arguments_find_operand(call->command, call->operand_count);
	int count = call->operand_count;
	bool is_repeat =
		next && next->repeats && count && call->operands[count - 1].parameter == next;

	if (next && !next->optional && !is_repeat)
		return call_misuse(call, "%s is missing%s", next->name,
				   is_own_words(next) ? "; to read standard input, give -" : "");
	if (call_has(call, &operand_box) && call_has(call, &option_box))
		return call_misuse(call, "the box is given twice");
	for (int i = 0; i < call->option_count; i++) {
		const struct parameter *option = call->options[i].parameter;

		if (option->excludes && call_has(call, option->excludes))
			return call_misuse(call, "give %s or %s, not both", option->name,
					   option->excludes->name);
	}
	return check_page_applies(call);
}

static bool have_options_ended(const struct call *call)
{
	const struct parameter *first = call->operands[0].parameter;

	return first && first->ends_options;
}

int call_parse(struct call *call, int count, char *const *words)
{
	size_t size = ((size_t)count + 1) * sizeof(struct cli_value);
	bool literal = false;

	call->option_count = call->operand_count = 0;
	call->options = malloc(size);
	call->operands = malloc(size);
	if (!call->options || !call->operands)
		return error_no_memory(&call->error);
	/* A first operand that is left out reads as empty. */
	call->operands[0] = (struct cli_value){ 0 };
	for (int i = 0; i < count; i++) {
		int used = 0;

		if (!literal && strcmp(words[i], "--") == 0)
			literal = true;
		else if (!literal && arguments_is_option(words[i]))
			used = take_option(call, words[i], i + 1 < count ? words[i + 1] : NULL);
		else if (!call->command)
			used = take_command(call, words[i]);
		else
			used = take_operand(call, words[i], literal);
		if (used < 0)
			return used;
		if (have_options_ended(call))
			literal = true;
		i += used;
	}
	return call->asks_for_help ? 0 : check_complete(call);
}

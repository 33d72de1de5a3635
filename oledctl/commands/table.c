/* The table of commands. */
#include <string.h>

#include "oledctl/cli/command.h"
#include "oledctl/cli/guess.h"

const struct command_group command_groups[] = {
	{ "Text", text_commands },	     { "Images", image_commands },
	{ "Images", stream_commands },	     { "Shapes", shape_commands },
	{ "Widgets", widget_commands },	     { "Other programs", run_commands },
	{ "Layers", layer_commands },	     { "Layers", batch_commands },
	{ "Pages and keys", page_commands }, { "Pages and keys", key_commands },
	{ "Pages and keys", menu_commands }, { "Pages and keys", adjust_commands },
	{ "Panel", panel_commands },	     { "Panel", pattern_commands },
	{ "Panel", wear_commands },	     { "Looking", look_commands },
	{ "Looking", watch_commands },	     { 0 },
};

const struct command *command_at(size_t index)
{
	for (const struct command_group *group = command_groups; group->title; group++) {
		for (const struct command *const *command = group->commands; *command; command++) {
			if (index == 0)
				return *command;
			index--;
		}
	}
	return NULL;
}

const struct command *command_find(const char *name, struct error *error)
{
	struct nearest nearest = { .typed = name };

	for (const struct command_group *group = command_groups; group->title; group++)
		for (const struct command *const *command = group->commands; *command; command++)
			if ((*command)->name[0] == name[0] && strcmp((*command)->name, name) == 0)
				return *command;
	for (size_t i = 0; command_at(i); i++)
		guess_offer(&nearest, command_at(i)->name);
	if (nearest_get(&nearest))
		error_format(error, EINVAL, "unknown command '%.60s'; did you mean '%s'?", name,
			     nearest.word);
	else
		error_format(error, EINVAL, "unknown command '%.60s'", name);
	return NULL;
}

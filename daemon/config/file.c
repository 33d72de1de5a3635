/*
 * inih parses the file, but not as it was saved: inih takes every indented line for a
 * continuation, knows no # after a value, cuts lines at 200 bytes and is silent about empty
 * sections. So it is fed lines without comments, indented only where they do continue a value,
 * and folded into such continuations where they are too long.
 */
#include "daemon/config/file.h"

#include <ini.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "common/words.h"
#include "daemon/config/decode.h"
#include "daemon/config/text.h"

/* Fed after a heading, so that inih reports the section even if it has no keys. */
#define HEADING_PROBE "="

enum {
	INIH_HEADING_LIMIT = 50, /* inih cuts a heading of this many bytes */
};

struct ini_reading {
	struct settings *settings;
	struct error *error;
	bool failed;

	char *unread;	      /* the lines after the current one; NULL at the end */
	char *rest;	      /* of the current line */
	struct origin origin; /* of the current line */
	enum {
		FED_HEADING,
		FED_PROBE,
		FED_SETTING,
		FED_CONTINUATION
	} fed;		      /* what inih was given last */
	bool awaits_handler;  /* still set at the next read if inih made nothing of the line */
	bool after_backslash; /* the current line ended with one */

	struct section *section;
	const struct key *key; /* the last one in this section */
	size_t key_indent;
};

static int heading_open(struct ini_reading *parser, const char *heading)
{
	char copy[ERROR_TEXT_SIZE];

	snprintf(copy, sizeof(copy), "%s", heading);

	char *name = copy;
	const char *kind = text_next_item(&name);
	struct nearest nearest = { .typed = kind ? kind : "" };

	name = text_unquote(name);
	parser->key = NULL;
	if (strcasecmp(nearest.typed, "panel") == 0)
		return settings_add_panel(parser->settings, *name ? name : FIRST_PANEL_NAME,
					  parser->origin, &parser->section, parser->error);
	if (strcasecmp(nearest.typed, "daemon") == 0 && !*name) {
		parser->section = &parser->settings->daemon;
		return 0;
	}
	nearest_offer(&nearest, "panel");
	nearest_offer(&nearest, "daemon");
	if (!nearest_get(&nearest))
		return error_set(parser->error, EINVAL,
				 "unknown section [%s]; the sections are [panel NAME] and [daemon]",
				 heading);
	return error_set(parser->error, EINVAL, "unknown section [%s]; did you mean [%s]?", heading,
			 strcmp(nearest.word, "panel") == 0 ? "panel NAME" : nearest.word);
}

static int setting_add(struct ini_reading *parser, const char *name, const char *value)
{
	struct error *error = parser->error;

	if (settings_find_key(name, &parser->key, error) < 0)
		return error_code(error);

	const struct key *key = parser->key;
	bool for_daemon = key->buses == KEY_FOR_DAEMON;
	bool under_daemon = parser->section == &parser->settings->daemon;

	if (!parser->section || for_daemon != under_daemon)
		return error_set(error, EINVAL, "'%s' belongs under a heading %s", key->name,
				 for_daemon ? "[daemon]" : "such as [panel " FIRST_PANEL_NAME "]");
	if (section_has(parser->section, key->name))
		return error_set(error, EINVAL,
				 "'%s' is already set on line %d; remove one of them%s", key->name,
				 parser->section->settings[key - config_keys].origin.line,
				 key->is_list ? ", or join the two lists" : "");
	return section_set(parser->section, key, value, parser->origin, error);
}

static int parser_handle(void *context, const char *heading, const char *name, const char *value)
{
	struct ini_reading *parser = context;
	int result;

	parser->awaits_handler = false;
	if (parser->fed == FED_PROBE)
		result = heading_open(parser, heading);
	else if (parser->fed == FED_CONTINUATION)
		result = section_append(parser->section, parser->key, value, parser->error);
	else
		result = setting_add(parser, name, value);
	parser->failed = result < 0;
	return !parser->failed;
}

/* KEY = VALUE or KEY: VALUE, as opposed to more of a list such as gpiochip0:5 gpiochip0:6. */
static bool line_is_setting(const char *line)
{
	return strchr(line, '=') || strstr(line, ": ") || strstr(line, ":\t");
}

static int line_check_heading(const char *line, struct error *error)
{
	/* inih would silently drop what follows the bracket. */
	size_t length = strcspn(line, "]");

	if (!line[length] || line[length + 1])
		return error_set(error, EINVAL, "'%.60s' is not a heading such as [panel main]",
				 line);
	if (length >= INIH_HEADING_LIMIT)
		return error_set(error, EINVAL,
				 "the heading is too long; a panel's name has up to %d characters",
				 SETTINGS_MAX_NAME);
	return 0;
}

/*
 * Makes the next line of the file the current one, without its comment and the blanks around it,
 * and sets parser->fed to the kind of line that it is. A blank line leaves that as it was.
 */
static int parser_advance(struct ini_reading *parser)
{
	char *line = strsep(&parser->unread, "\n");
	size_t indent = strspn(line, BLANKS);
	bool follows_backslash = parser->after_backslash;

	parser->origin.line++;
	text_cut_comment(line);
	line = text_trim(line);
	parser->rest = line;
	if (!*line)
		return 0;
	if (strstr(line, DECODE_UNREADABLE))
		return error_set(parser->error, EILSEQ,
				 "this line is not UTF-8; save the file as that");

	char *last = line + strlen(line) - 1;

	parser->after_backslash = *last == '\\';
	if (parser->after_backslash)
		*last = '\0';
	if (*line == '[') {
		parser->fed = FED_HEADING;
		return line_check_heading(line, parser->error);
	}
	if (parser->key && !line_is_setting(line) &&
	    (follows_backslash || (parser->key->is_list && indent > parser->key_indent))) {
		parser->fed = FED_CONTINUATION;
		return 0;
	}
	parser->fed = FED_SETTING;
	parser->key_indent = indent;
	return 0;
}

/* Moves as many words of the current line to @buffer as fit. */
static int parser_feed(struct ini_reading *parser, char *buffer, size_t size)
{
	const char *rest = parser->rest;
	size_t room = size - sizeof(" \r\n"), length = strlen(rest);

	if (length > room) {
		length = room;
		while (length > 0 && !strchr(BLANKS ",", rest[length]))
			length--;
	}
	if (!length)
		return error_set(parser->error, EINVAL, "a word is over the limit of %zu bytes",
				 room);
	snprintf(buffer, size, "%s%.*s", parser->fed == FED_CONTINUATION ? " " : "", (int)length,
		 rest);
	parser->rest += length + strspn(rest + length, BLANKS ",");
	parser->awaits_handler = parser->fed != FED_HEADING;
	return 0;
}

/* Returns 1 with a line in @buffer, 0 at the end of the file, or an error. */
static int parser_next(struct ini_reading *parser, char *buffer, size_t size)
{
	if (parser->awaits_handler)
		return error_set(parser->error, EINVAL,
				 "this line is not KEY = VALUE, a [heading] or a # comment");
	if (parser->fed == FED_HEADING) {
		parser->fed = FED_PROBE;
		snprintf(buffer, size, HEADING_PROBE);
		return 1;
	}
	/* What is left of a line that was too long continues its value. */
	parser->fed = FED_CONTINUATION;
	while (!*parser->rest) {
		if (!parser->unread)
			return 0;
		if (parser_advance(parser) < 0)
			return error_code(parser->error);
	}
	return parser_feed(parser, buffer, size) < 0 ? error_code(parser->error) : 1;
}

static char *parser_read(char *buffer, int size, void *context)
{
	struct ini_reading *parser = context;
	int result = parser->failed ? -EINVAL : parser_next(parser, buffer, (size_t)size);

	parser->failed = result < 0;
	return result > 0 ? buffer : NULL;
}

int file_parse(const char *path, struct settings *settings, struct error *error)
{
	char *text;
	int result = decode_file(path, &text, error);

	if (result < 0)
		return result;

	struct ini_reading parser = {
		.settings = settings,
		.error = error,
		.unread = text,
		.rest = text + strlen(text),
		.origin = { path, 0 },
		.fed = FED_SETTING,
	};

	result = ini_parse_stream(parser_read, &parser, parser_handle, &parser);
	free(text);
	if (parser.failed)
		return origin_blame(parser.origin, error);
	return result < 0 ? error_no_memory(error) : 0;
}

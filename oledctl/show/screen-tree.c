#include "oledctl/show/screen-tree.h"

#include <stdlib.h>
#include <string.h>

#include "oledctl/cli/input.h"
#include "oledctl/show/line.h"

#define BYTE_ORDER_MARK "\xef\xbb\xbf"
#define NO_BREAK_SPACE "\xc2\xa0"

/* In columns, with tabs of both usual widths. Where the two disagree, the file is ambiguous. */
struct indent {
	int wide, narrow;
};

struct tree_parser {
	struct screen_tree *screen;
	const struct scope *scope;
	struct error *error;
	struct text_input input;

	/* The last line so far at each depth. */
	struct level {
		struct line *last;
		struct indent indent;
	} levels[SCREEN_DEPTH_LIMIT + 1];
	int depth;
};

static bool skip(const char **text, const char *start)
{
	if (strncmp(*text, start, strlen(start)) != 0)
		return false;
	*text += strlen(start);
	return true;
}

static struct indent read_indent(const char **text)
{
	struct indent indent = { 0 };

	skip(text, BYTE_ORDER_MARK);
	for (;;) {
		if (skip(text, "\t"))
			indent = (struct indent){ indent.wide / 8 * 8 + 8,
						  indent.narrow / 4 * 4 + 4 };
		else if (skip(text, " ") || skip(text, NO_BREAK_SPACE))
			indent = (struct indent){ indent.wide + 1, indent.narrow + 1 };
		else
			return indent;
	}
}

static int compare(int a, int b)
{
	return (a > b) - (a < b);
}

static int go_inside(struct tree_parser *parser, struct indent indent)
{
	const struct line *above = parser->levels[parser->depth].last;

	if (above->kind > LINE_ELSE)
		return error_set(parser->error, EINVAL,
				 "this is indented under line %d, but only row, column, turns, if "
				 "and else have lines inside",
				 above->number);
	if (parser->depth == SCREEN_DEPTH_LIMIT)
		return error_set(parser->error, E2BIG, "the limit is %d levels of indentation",
				 SCREEN_DEPTH_LIMIT);
	parser->levels[++parser->depth] = (struct level){ .indent = indent };
	return 0;
}

/* Sets .depth to that of a line with @indent. */
static int find_depth(struct tree_parser *parser, struct indent indent)
{
	if (!parser->levels[0].last) {
		parser->levels[0].indent = indent;
		return 0;
	}
	for (int depth = parser->depth; depth >= 0; depth--) {
		const struct level *level = &parser->levels[depth];
		int order = compare(indent.wide, level->indent.wide);

		if (order != compare(indent.narrow, level->indent.narrow))
			return error_set(parser->error, EINVAL,
					 "this line and line %d mix tabs and spaces; indent both "
					 "in the same way",
					 level->last->number);
		if (order > 0 && depth == parser->depth)
			return go_inside(parser, indent);
		if (order > 0)
			break;
		if (order == 0) {
			parser->depth = depth;
			return 0;
		}
	}
	return error_set(parser->error, EINVAL,
			 "this lines up with no line above it; indent it as its neighbours are");
}

static int attach(struct tree_parser *parser, struct line *line)
{
	struct level *level = &parser->levels[parser->depth];
	struct line *parent = parser->depth ? level[-1].last : &parser->screen->root;
	bool follows_if =
		level->last && (level->last->kind == LINE_IF || level->last->kind == LINE_ELSE_IF);

	if ((line->kind == LINE_ELSE || line->kind == LINE_ELSE_IF) && !follows_if)
		return error_set(parser->error, EINVAL, "else must line up with the if before it");
	if (line->kind == LINE_SOURCE && parser->depth)
		return error_set(parser->error, EINVAL,
				 "a source always runs, so it is never indented");
	if (level->last)
		level->last->next = line;
	else
		parent->inside = line;
	level->last = line;
	return 0;
}

static int add_line(struct tree_parser *parser, const struct lines *lines)
{
	struct screen_tree *screen = parser->screen;
	const char *text = lines->text;
	struct indent indent = read_indent(&text);

	if (lines->flaw)
		return error_set(parser->error, EINVAL, "%s", lines->flaw);
	if (!*text || *text == '#')
		return 0;
	if (screen->count == SCREEN_LINE_LIMIT)
		return error_set(parser->error, E2BIG, "the limit is %d lines", SCREEN_LINE_LIMIT);

	struct line *line = calloc(1, sizeof(*line));

	if (!line)
		return error_no_memory(parser->error);
	line->number = (int)lines->number;
	line->index = screen->count;
	screen->lines[screen->count++] = line;
	if (line_parse(line, parser->scope, text, parser->error) < 0 ||
	    find_depth(parser, indent) < 0)
		return error_code(parser->error);
	return attach(parser, line);
}

static int add_all_lines(struct tree_parser *parser, const char *bytes, size_t size)
{
	struct text_decoder *decoder = &parser->input.decoder;
	struct lines *lines = &parser->input.lines;
	size_t chunk;

	do {
		chunk = MIN(size, INPUT_CHUNK);
		text_decoder_feed(decoder, bytes, chunk);
		bytes += chunk;
		size -= chunk;

		const char *cursor = decoder->text, *end = cursor + decoder->size;

		while (lines_take(lines, &cursor, end) || (!chunk && lines_finish(lines)))
			if (add_line(parser, lines) < 0)
				return screen_tree_blame(parser->screen, (int)lines->number,
							 parser->error);
	} while (chunk);
	return 0;
}

/* An empty one is most often meant to hold the lines after it. */
static int check_insides(const struct screen_tree *screen, struct error *error)
{
	for (int i = 0; i < screen->count; i++) {
		const struct line *line = screen->lines[i];
		bool has_else = line->next &&
				(line->next->kind == LINE_ELSE || line->next->kind == LINE_ELSE_IF);

		if (line->kind > LINE_ELSE || line->inside || line->span.amount > 0 || has_else)
			continue;
		error_format(error, EINVAL,
			     "%s has no lines inside; indent those that belong to it",
			     line->words[0]);
		return screen_tree_blame(screen, line->number, error);
	}
	return 0;
}

int screen_tree_parse(const char *name, const void *bytes, size_t size, const struct scope *scope,
		      struct screen_tree **screen, struct error *error)
{
	if (size > SCREEN_SIZE_LIMIT)
		return error_set(error, EFBIG, "%.150s is past the limit of %d KiB for a screen",
				 name, SCREEN_SIZE_LIMIT >> 10);

	struct tree_parser *parser = calloc(1, sizeof(*parser));
	struct screen_tree *parsed = calloc(1, sizeof(*parsed));
	int result = parser && parsed ? 0 : error_no_memory(error);

	if (result == 0) {
		parsed->name = name;
		parsed->root.kind = LINE_COLUMN;
		parser->screen = parsed;
		parser->scope = scope;
		parser->error = error;
		result = add_all_lines(parser, bytes, size);
	}
	if (result == 0)
		result = check_insides(parsed, error);
	free(parser);
	if (result < 0)
		screen_tree_free(parsed);
	else
		*screen = parsed;
	return result;
}

void screen_tree_free(struct screen_tree *screen)
{
	for (int i = 0; screen && i < screen->count; i++) {
		line_release(screen->lines[i]);
		free(screen->lines[i]);
	}
	free(screen);
}

int screen_tree_count(const struct screen_tree *screen, enum line_kind kind)
{
	int count = 0;

	for (int i = 0; i < screen->count; i++)
		count += screen->lines[i]->kind == kind;
	return count;
}

int screen_tree_blame(const struct screen_tree *screen, int number, struct error *error)
{
	return error_set(error, -error_code(error), "%.150s: line %d: %s", screen->name, number,
			 error->text);
}

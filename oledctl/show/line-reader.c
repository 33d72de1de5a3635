#include "oledctl/show/line-reader.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "oledctl/show/message.h"

/* What mosquitto_sub -v prints for an empty message. */
#define EMPTY_MESSAGE "(null)\n"

/* The line being read is always the first in reader->text, and ends with its LF. */
static const char *get_text(const struct line_reader *reader)
{
	return (const char *)buffer_bytes(&reader->text).data;
}

/* With its LF. 0 if the line at @offset has not all arrived. */
static size_t measure_line(const struct line_reader *reader, size_t offset)
{
	if (offset == buffer_size(&reader->text))
		return 0;

	const char *line = get_text(reader) + offset;
	const char *end = memchr(line, '\n', buffer_size(&reader->text) - offset);

	return end ? (size_t)(end - line) + 1 : 0;
}

/* Returns whether the line has a name of its own. */
static bool set_name(struct line_reader *reader, const char *name, size_t size)
{
	size = message_trim(&name, size);
	snprintf(reader->name, sizeof(reader->name), "%s%s%.*s", reader->source_name,
		 reader->source_name[0] && size ? "." : "", (int)size, name);
	return size > 0;
}

/* Gives the first @size bytes to the source's NAME, and is done with them. */
static void use_up(struct line_reader *reader, size_t size)
{
	if (reader->source_name[0] && !reader->is_one_output)
		message_take_plain(reader->feed, reader->source_name, get_text(reader), size);
	buffer_consume(&reader->text, size);
	reader->held_size = 0;
	reader->has_read = true;
}

/* What was known under the name is out of date. A nameless document may have been about any. */
static void drop(struct line_reader *reader, enum feed_limit limit)
{
	feed_warn(reader->feed, limit, reader->name);
	if (reader->name[0])
		feed_clear_name(reader->feed, reader->name);
	else
		feed_clear(reader->feed);
}

/* Acts on a document that is whole or refused, and takes up the first @size bytes. */
static void end_document(struct line_reader *reader, enum document_state state, size_t size)
{
	if (state == DOCUMENT_REFUSED) {
		drop(reader, reader->document.limit);
		reader->skips_document = reader->document.depth > 0;
		buffer_consume(&reader->text, size);
		reader->held_size = 0;
	} else {
		if (strcmp(reader->name, reader->source_name) != 0)
			feed_set_document(reader->feed, reader->name);
		document_apply(&reader->document, reader->feed, reader->name);
		use_up(reader, size);
	}
	document_release(&reader->document);
}

/*
 * Takes the line if a document starts at @start, after a name of @name_size bytes. With @may_span,
 * that includes one that is still open at the end of the line.
 */
static bool try_document(struct line_reader *reader, size_t name_size, const char *start,
			 size_t line_size, bool may_span)
{
	const char *line = get_text(reader);

	if (!document_may_start(start))
		return false;

	enum document_state state =
		document_add(&reader->document, start, line_size - (size_t)(start - line));

	if (state == DOCUMENT_INVALID || (state == DOCUMENT_OPEN && !may_span)) {
		/* With the lines that were held for it, if any. */
		size_t size = MAX(line_size, reader->held_size) - (size_t)(start - line);

		message_warn_of_bad_json(reader->feed, reader->source_name, start, size);
		document_release(&reader->document);
		return false;
	}
	set_name(reader, line, name_size);
	if (state == DOCUMENT_OPEN)
		reader->held_size = line_size;
	else
		end_document(reader, state, line_size);
	return true;
}

static bool is_separator(const char *at)
{
	return at[0] == '=' || (at[0] == ':' && isspace((unsigned char)at[1]));
}

/* The name of the first line ends at @separator. */
static void take_named(struct line_reader *reader, const char *separator, size_t line_size,
		       bool may_span)
{
	const char *line = get_text(reader), *value = separator + 1;
	size_t name_size = (size_t)(separator - line), size = line_size - name_size - 1;

	if (size == strlen(EMPTY_MESSAGE) && memcmp(value, EMPTY_MESSAGE, size) == 0)
		size = 0;
	size = message_trim(&value, size);
	if (set_name(reader, line, name_size)) {
		if (size > 0 && try_document(reader, name_size, value, line_size, may_span))
			return;
		message_take(reader->feed, reader->name, value, size);
	}
	use_up(reader, line_size);
}

static void take_line(struct line_reader *reader, size_t line_size, bool may_span)
{
	const char *line = get_text(reader), *start = line, *first_blank = NULL;
	size_t size = message_trim(&start, line_size);

	if (size == 0 && reader->source_name[0] && !reader->is_one_output)
		feed_clear_name(reader->feed, reader->source_name);
	if (memchr(start, '\0', size)) {
		feed_warn(reader->feed, FEED_LIMIT_NUL, reader->source_name);
		size = 0;
	}
	if (size == 0) {
		use_up(reader, line_size);
		return;
	}
	if (try_document(reader, 0, start, line_size, may_span))
		return;
	for (const char *at = start; *at != '\n'; at++) {
		size_t name_size = (size_t)(at - line);

		if (is_separator(at)) {
			take_named(reader, at, line_size, may_span);
			return;
		}
		if (!isblank((unsigned char)*at))
			continue;
		if (!first_blank)
			first_blank = at;
		/* Each try may read the whole line, so there must not be many. */
		if (name_size <= VALUES_NAME_LIMIT &&
		    try_document(reader, name_size, at + 1, line_size, may_span))
			return;
	}
	if (first_blank)
		take_named(reader, first_blank, line_size, may_span);
	else
		use_up(reader, line_size);
}

/* The open document is none after all. Its first line is plain; the others are read again. */
static void give_up_document(struct line_reader *reader)
{
	document_release(&reader->document);
	take_line(reader, measure_line(reader, 0), false);
}

static void continue_document(struct line_reader *reader, size_t line_size)
{
	enum document_state state =
		document_add(&reader->document, get_text(reader) + reader->held_size, line_size);

	reader->held_size += line_size;
	if (state == DOCUMENT_INVALID)
		give_up_document(reader);
	else if (state != DOCUMENT_OPEN)
		end_document(reader, state, reader->held_size);
}

/* By its looks, since a refused document is not parsed any further. */
static bool is_inside_document(const char *line)
{
	return isblank((unsigned char)line[0]) || strchr("\"]},", line[0]);
}

static void take_lines(struct line_reader *reader)
{
	size_t size;

	while ((size = measure_line(reader, reader->held_size)) > 0) {
		if (!is_inside_document(get_text(reader)))
			reader->skips_document = false;
		if (reader->skips_document)
			buffer_consume(&reader->text, size);
		else if (reader->held_size)
			continue_document(reader, size);
		else
			take_line(reader, size, true);
	}
}

/* The name of a line that is too long to be read. */
static void guess_name(struct line_reader *reader)
{
	const char *line = get_text(reader);

	for (size_t i = 0; i < VALUES_NAME_LIMIT && !document_may_start(line); i++) {
		if (is_separator(line + i) || document_may_start(line + i)) {
			set_name(reader, line, i);
			return;
		}
	}
	set_name(reader, line, 0);
}

static void drop_long_text(struct line_reader *reader)
{
	if (!reader->held_size)
		guess_name(reader);
	drop(reader, FEED_LIMIT_MESSAGE);
	reader->skips_line = true;
	reader->skips_document = reader->held_size > 0;
	reader->held_size = 0;
	document_release(&reader->document);
	buffer_consume(&reader->text, buffer_size(&reader->text));
}

/* Decodes up to INPUT_CHUNK bytes, and gives each line ending as LF. A @size of 0 is the end. */
static void decode(struct line_reader *reader, const void *bytes, size_t size)
{
	struct text_decoder *decoder = &reader->decoder;
	size_t kept = 0;

	text_decoder_feed(decoder, bytes, size);
	for (size_t i = 0; i < decoder->size; i++) {
		char byte = decoder->text[i];
		bool ends_crlf = byte == '\n' && reader->after_cr;

		reader->after_cr = byte == '\r';
		if (!ends_crlf)
			decoder->text[kept++] = (char)(reader->after_cr ? '\n' : byte);
	}
	decoder->size = kept;
}

static void take_decoded(struct line_reader *reader)
{
	const char *at = reader->decoder.text, *end = at + reader->decoder.size;

	while (at < end) {
		const char *line_end = memchr(at, '\n', (size_t)(end - at));
		size_t size = (size_t)((line_end ? line_end + 1 : end) - at);

		if (!reader->skips_line)
			buffer_add(&reader->text, at, size);
		if (buffer_size(&reader->text) > VALUES_MESSAGE_LIMIT)
			drop_long_text(reader);
		if (line_end) {
			reader->skips_line = false;
			take_lines(reader);
		}
		at += size;
	}
}

void line_reader_add(struct line_reader *reader, const void *bytes, size_t size)
{
	for (size_t at = 0; at < size; at += INPUT_CHUNK) {
		decode(reader, (const char *)bytes + at, MIN(size - at, INPUT_CHUNK));
		take_decoded(reader);
	}
}

static void take_rest(struct line_reader *reader)
{
	if (buffer_size(&reader->text) > reader->held_size)
		buffer_add(&reader->text, "\n", 1);
	take_lines(reader);
	while (reader->held_size) {
		give_up_document(reader);
		take_lines(reader);
	}
}

void line_reader_finish(struct line_reader *reader)
{
	decode(reader, "", 0);
	take_decoded(reader);
	take_rest(reader);
}

void line_reader_release(struct line_reader *reader)
{
	document_release(&reader->document);
	buffer_release(&reader->text);
	*reader = (struct line_reader){ .feed = reader->feed, .source_name = reader->source_name };
}

void line_reader_replace(struct feed *feed, const char *name, struct bytes output)
{
	struct line_reader reader = { .feed = feed, .source_name = name, .is_one_output = true };
	uint64_t mark = feed_mark(feed);

	for (size_t at = 0; at < output.size; at += INPUT_CHUNK) {
		decode(&reader, output.data + at, MIN(output.size - at, INPUT_CHUNK));
		buffer_add(&reader.text, reader.decoder.text, reader.decoder.size);
	}
	if (buffer_size(&reader.text) > 0)
		message_take_plain(feed, name, get_text(&reader), buffer_size(&reader.text));
	take_rest(&reader);
	feed_sweep(feed, mark);
	line_reader_release(&reader);
}

/*
 * Lines such as NAME=VALUE, and JSON documents that may span lines, into values. The text is UTF-8,
 * or UTF-16 after a byte-order mark, and its lines end with LF, CRLF or CR.
 */
#pragma once

#include "common/bytes.h"
#include "oledctl/cli/input.h"
#include "oledctl/show/document.h"

/* Set the first two, and zero the rest. */
struct line_reader {
	struct feed *feed;
	/* "", or the source's NAME, which gets each line and goes before the names in it. */
	const char *source_name;

	bool has_read;	    /* a whole line or document */
	bool is_one_output; /* the source's NAME is for all of the text */
	struct text_decoder decoder;
	bool after_cr;
	bool skips_line, skips_document; /* the rest of one that is past a limit */

	/* What is not used up, with LF for each line ending. It starts with the open document. */
	struct buffer text;
	size_t held_size; /* of the lines of an open document, or 0 */
	struct document document;
	char name[VALUES_NAME_LIMIT +
		  2]; /* of this line; one byte more shows that it is too long */
};

/* Takes any bytes, split anywhere. */
void line_reader_add(struct line_reader *reader, const void *bytes, size_t size);

/* At the end of the input: takes a last line that has no ending. */
void line_reader_finish(struct line_reader *reader);

/* Makes it ready for another input. */
void line_reader_release(struct line_reader *reader);

/* Replaces all of @feed's values: @name gets the whole @output, and NAME.name the names in it. */
void line_reader_replace(struct feed *feed, const char *name, struct bytes output);

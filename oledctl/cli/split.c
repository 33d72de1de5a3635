#include "oledctl/cli/split.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#include "oledctl/cli/split-json.h"

#define BYTE_ORDER_MARK "\xef\xbb\xbf"

struct splitter {
	const char *in;
	char *out;
	struct error *error;
};

static bool is_blank(char byte)
{
	return byte == ' ' || byte == '\t';
}

static void skip_blanks(struct splitter *splitter)
{
	while (is_blank(*splitter->in))
		splitter->in++;
}

static int read_code(struct splitter *splitter, const char *digits, int base, size_t most)
{
	char number[4] = "";
	size_t length = MIN(strspn(splitter->in, digits), most);

	memcpy(number, splitter->in, length);
	splitter->in += length;
	return (int)strtol(number, NULL, base) & 0xff;
}

/* After a backslash in $'...': all that bash's printf %q writes. */
static int copy_c_escape(struct splitter *splitter)
{
	static const char letters[] = "abeEfnrtv\\'\"", meanings[] = "\a\b\033\033\f\n\r\t\v\\'\"";
	const char *start = splitter->in, *letter = strchr(letters, *start);
	int byte;

	if (letter) {
		splitter->in++;
		byte = (unsigned char)meanings[letter - letters];
	} else if (*start == 'x') {
		splitter->in++;
		byte = read_code(splitter, "0123456789abcdefABCDEF", 16, 2);
	} else {
		byte = read_code(splitter, "01234567", 8, 3);
	}
	if (byte == 0)
		return error_set(splitter->error, EINVAL,
				 "unknown escape at '\\%.3s'; $'...' takes \\n, \\t, \\\\, \\' and "
				 "\\xHH above 0",
				 start);
	*splitter->out++ = (char)byte;
	return 0;
}

/* From after the opening @quote to after the closing one. */
static int copy_quoted(struct splitter *splitter, char quote, bool c_escapes)
{
	while (*splitter->in != quote) {
		char byte = *splitter->in;

		if (!byte)
			return error_set(splitter->error, EINVAL,
					 "a %c is not closed on its line; write \\%c for the "
					 "character itself",
					 quote, quote);
		splitter->in++;

		char next = *splitter->in;

		if (byte == '\\' && next && c_escapes) {
			if (copy_c_escape(splitter) < 0)
				return -EINVAL;
			continue;
		}
		if (byte == '\\' && next && quote == '"' && strchr("\"\\$`", next))
			byte = *splitter->in++;
		*splitter->out++ = byte;
	}
	splitter->in++;
	return 0;
}

static int copy_word(struct splitter *splitter)
{
	int result = 0;

	while (result == 0 && *splitter->in && !is_blank(*splitter->in)) {
		char byte = *splitter->in++;

		if (byte == '$' && *splitter->in == '\'') {
			splitter->in++;
			result = copy_quoted(splitter, '\'', true);
		} else if (byte == '\'' || byte == '"') {
			result = copy_quoted(splitter, byte, false);
		} else if (byte != '\\') {
			*splitter->out++ = byte;
		} else if (*splitter->in) {
			*splitter->out++ = *splitter->in++;
		} else {
			result = error_set(splitter->error, EINVAL,
					   "the line ends with \\; a command takes one line");
		}
	}
	*splitter->out++ = '\0';
	return result;
}

int split_word(const char **cursor, char *out, struct error *error)
{
	struct splitter splitter = { .in = *cursor, .error = error };

	splitter.out = out;
	skip_blanks(&splitter);

	int result = copy_word(&splitter);

	skip_blanks(&splitter);
	*cursor = splitter.in;
	return result;
}

static bool starts_comment(const char *text, bool is_first)
{
	return text[0] == '#' && (is_first || !text[1] || is_blank(text[1]));
}

int split_line(const char *line, char ***words, struct error *error)
{
	size_t length = strlen(line), most = length / 2 + 1;
	int count = 0;

	/* Room for a pointer to each possible word, and then for their text. */
	*words = malloc(most * sizeof(char *) + length + 1);
	if (!*words)
		return error_no_memory(error);

	struct splitter splitter = { line, (char *)(*words + most), error };

	/* Files that were joined with cat have one at each seam. */
	if (strncmp(line, BYTE_ORDER_MARK, strlen(BYTE_ORDER_MARK)) == 0)
		splitter.in += strlen(BYTE_ORDER_MARK);
	skip_blanks(&splitter);
	if (*splitter.in == '[')
		return split_json(splitter.in, *words, splitter.out, error);
	for (;;) {
		skip_blanks(&splitter);
		if (!*splitter.in || starts_comment(splitter.in, count == 0))
			break;
		(*words)[count++] = splitter.out;
		if (copy_word(&splitter) < 0)
			return error_code(error);
	}
	return count;
}

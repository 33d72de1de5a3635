#include "oledctl/show/places.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/utf8.h"
#include "oledctl/cli/split.h"

/* A mark is PLACES_MARK and the place's number, in this many digits. */
enum {
	MARK_DIGITS = 2,
	MARK_SIZE = 1 + MARK_DIGITS,
};

/* The number at @digits, or -1. */
static int read_index(const char *digits)
{
	if (strspn(digits, "0123456789") < MARK_DIGITS)
		return -1;
	return (digits[0] - '0') * 10 + digits[1] - '0';
}

static bool is_escape(const char *text)
{
	return text[0] == '\\' && (text[1] == '|' || text[1] == '}');
}

/* The brace that closes the place at @start, or NULL. */
static const char *find_end(const char *start)
{
	while (*start && *start != '}')
		start += is_escape(start) ? 2 : 1;
	return *start ? start : NULL;
}

/* Copies @line with marks for places, whose starts go to @starts. Returns how many there are. */
static int mark_places(const char *line, char *out, const char *starts[PLACES_LIMIT])
{
	int count = 0;

	while (*line) {
		if (*line != '{' || line[1] == '{') {
			*out++ = *line;
			line += *line == '{' ? 2 : 1;
			continue;
		}
		if (count == PLACES_LIMIT)
			return -E2BIG;

		const char *end = find_end(line);

		out += sprintf(out, "%c%0*d", PLACES_MARK, MARK_DIGITS, count);
		starts[count++] = line + 1;
		/* One that is not closed is a mistake only if it is not in a comment. */
		line = end ? end + 1 : line + 1;
	}
	*out = '\0';
	return count;
}

/* Copies up to the next bar or @end, without escapes and outer spaces. Returns where it stopped. */
static const char *copy_part(const char *in, const char *end, char *out)
{
	size_t length = 0;

	for (in += strspn(in, " "); in < end && *in != '|'; in++) {
		if (is_escape(in))
			in++;
		out[length++] = *in;
	}
	while (length && out[length - 1] == ' ')
		length--;
	out[length] = '\0';
	return in;
}

static int find_value(struct place *place, const struct scope *scope, struct error *error)
{
	const char *name = place->parts;

	place->is_of_panel =
		strcmp(name, PLACES_PANEL_WIDTH) == 0 || strcmp(name, PLACES_PANEL_HEIGHT) == 0;
	if (!*name)
		return error_set(error, EINVAL, "a place needs a name; write {{ for a brace");
	if (strlen(name) > VALUES_NAME_LIMIT)
		return error_set(error, EINVAL, "a name is past the limit of %d bytes",
				 VALUES_NAME_LIMIT);
	place->value = values_want(place->is_of_panel ? scope->panel : scope->values, name);
	return place->value ? 0 : error_no_memory(error);
}

static int parse_place(struct place *place, const struct scope *scope, const char *start,
		       struct error *error)
{
	const char *end = find_end(start);

	if (!end)
		return error_set(error, EINVAL,
				 "'{%.40s' has no closing }; write {{ for the brace itself", start);
	place->parts = malloc((size_t)(end - start) + 1);
	if (!place->parts)
		return error_no_memory(error);
	format_init(&place->format);

	char *part = place->parts;

	for (start = copy_part(start, end, part); start < end;) {
		part += strlen(part) + 1;
		start = copy_part(start + 1, end, part);
		if (format_add(&place->format, part, error) < 0)
			return error_code(error);
	}
	return find_value(place, scope, error);
}

/* How many places are left in @words, which lack a comment's. Negative for a stray mark. */
static int count_marks(char *const *words, int word_count, int most)
{
	int count = 0;

	for (int i = 0; i < word_count; i++)
		for (const char *mark = strchr(words[i], PLACES_MARK); mark;
		     mark = strchr(mark + 1, PLACES_MARK))
			if (count == most || read_index(mark + 1) != count++)
				return -EINVAL;
	return count;
}

static int parse_places(struct places *places, const struct scope *scope, const char **starts,
			int count, struct error *error)
{
	if (count < 0)
		return error_set(error, EINVAL, "the control character DEL cannot be shown");
	places->list = calloc((size_t)count + 1, sizeof(*places->list));
	if (!places->list)
		return error_no_memory(error);
	places->count = count;
	for (int i = 0; i < count && starts[i]; i++)
		if (parse_place(&places->list[i], scope, starts[i], error) < 0)
			return error_code(error);
	return 0;
}

int places_split(struct places *places, const struct scope *scope, const char *line, char ***words,
		 struct error *error)
{
	const char *starts[PLACES_LIMIT] = { NULL };
	char *marked = malloc(strlen(line) + (size_t)PLACES_LIMIT * MARK_SIZE + 1);

	*words = NULL;
	if (!marked)
		return error_no_memory(error);

	int found = mark_places(line, marked, starts);
	int count = found < 0 ? error_set(error, E2BIG, "the limit is %d places on a line",
					  PLACES_LIMIT)
			      : split_line(marked, words, error);

	free(marked);
	if (count < 0)
		return count;
	if (parse_places(places, scope, starts, count_marks(*words, count, found), error) < 0)
		return error_code(error);
	return count;
}

void places_release(struct places *places)
{
	for (int i = 0; i < places->count; i++)
		free(places->list[i].parts);
	free(places->list);
}

void places_name_in_error(const struct places *places, struct error *error)
{
	static const char quoted_mark[] = "\\x7f";

	for (int i = 0; i < places->count; i++) {
		const char *mark = strstr(error->text, quoted_mark);
		int index = mark ? read_index(mark + strlen(quoted_mark)) : -1;

		if (index < 0 || index >= places->count || !places->list[index].parts)
			return;
		error_format(error, -error_code(error), "%.*s{%.60s}%s", (int)(mark - error->text),
			     error->text, places->list[index].parts,
			     mark + strlen(quoted_mark) + MARK_DIGITS);
	}
}

const struct place *places_next(const struct places *places, const char **word)
{
	const char *mark = strchr(*word, PLACES_MARK);

	if (!mark)
		return NULL;
	*word = mark + MARK_SIZE;
	return &places->list[read_index(mark + 1)];
}

bool places_are_in(const char *word)
{
	return strchr(word, PLACES_MARK) != NULL;
}

const struct place *places_find_lone(const struct places *places, const char *word)
{
	return strlen(word) == MARK_SIZE ? places_next(places, &word) : NULL;
}

int places_check_amount(const struct places *places, const char *word, struct error *error)
{
	for (const struct place *place = places_next(places, &word); place;
	     place = places_next(places, &word))
		if (format_has_prefix(&place->format))
			return error_set(error, EINVAL,
					 "{%.60s} counts as an amount here, and si or bytes would "
					 "change its "
					 "scale as it grows; divide it instead, as with /1000",
					 place->value->name);
	return 0;
}

uint64_t places_get_serial(const struct places *places)
{
	uint64_t sum = 0;

	for (int i = 0; i < places->count; i++)
		sum += places->list[i].value->serial;
	return sum;
}

/* NULL if it is missing or of no use. */
static const char *get_text(const struct place *place, char space[FORMAT_TEXT_SIZE],
			    struct error *error)
{
	const char *text = place->value->text;

	if (!text || place->format.kind == FORMAT_NONE)
		return text;
	if (!*text)
		return NULL;
	if (format_apply(&place->format, text, space, error) == 0)
		return space;
	error_format(error, EINVAL, "{%.60s}: %s", place->value->name, error->text);
	return NULL;
}

static char *append(char *out, const char *end, const char *text, size_t size)
{
	size_t kept = MIN(size, (size_t)(end - out));

	while (kept > 0 && kept < size && utf8_is_continuation((uint8_t)text[kept]))
		kept--;
	return mempcpy(out, text, kept);
}

bool places_fill(const struct places *places, const char *word, char out[PLACES_TEXT_SIZE],
		 struct error *error)
{
	const char *end = out + PLACES_TEXT_SIZE - 1;
	bool is_whole = true;

	while (*word) {
		char space[FORMAT_TEXT_SIZE];

		out = append(out, end, word, (size_t)(strchrnul(word, PLACES_MARK) - word));

		const struct place *place = places_next(places, &word);

		if (!place)
			break;

		const char *text = get_text(place, space, error);

		if (!text) {
			is_whole = false;
			text = PLACES_DASH;
		}
		out = append(out, end, text, strlen(text));
	}
	*out = '\0';
	return is_whole;
}

static bool climbs(const char *path)
{
	while (*path) {
		size_t length = strcspn(path, "/");

		if (length == 2 && strncmp(path, "..", 2) == 0)
			return true;
		path += length + (path[length] == '/');
	}
	return false;
}

int places_check_path(const struct places *places, const char *word, const char *path,
		      struct error *error)
{
	const struct place *lone = places_find_lone(places, word);

	if (lone && lone->value->is_trusted)
		return 0;

	const char *slash = memrchr(word, '/', (size_t)(strchrnul(word, PLACES_MARK) - word));
	size_t folder_length = slash ? (size_t)(slash - word) + 1 : 0;
	const char *rest = path + MIN(folder_length, strlen(path));

	if (climbs(rest) || (!slash && rest[0] == '/'))
		return error_set(error, EACCES,
				 "'%.100s' leads out of its folder, which a value may not do",
				 path);
	return 0;
}

#include "oledctl/show/condition.h"

#include <locale.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <wctype.h>

#include "common/utf8.h"
#include "oledctl/cli/number.h"

#define BLANKS " \t\r\n"
#define DIGITS "0123456789"
#define OPERATORS "=, !=, <, >, <=, >= or has"

enum operator_kind {
	EQUAL,
	UNEQUAL,
	BELOW,
	ABOVE,
	AT_MOST,
	AT_LEAST,
	HAS,
};

static const struct parameter operand_a = { .name = "A", .type = VALUE_TEXT };
static const struct parameter operand_operator = {
	.name = "OP",
	.type = VALUE_TEXT,
	.optional = true,
};
static const struct parameter operand_b = {
	.name = "B",
	.type = VALUE_TEXT,
	.optional = true,
	.repeats = true,
};
static const struct parameter option_for = { .name = "--for", .type = VALUE_DURATION };

const struct command condition_syntax = {
	.name = "if",
	.operands = PARAMETERS(&operand_a, &operand_operator, &operand_b),
	.options = PARAMETERS(&option_for),
};

static int find_operator(const char *word)
{
	static const char *const words[] = {
		[EQUAL] = "=",	  [UNEQUAL] = "!=",  [BELOW] = "<", [ABOVE] = ">",
		[AT_MOST] = "<=", [AT_LEAST] = ">=", [HAS] = "has",
	};

	for (size_t i = 0; i < ARRAY_SIZE(words); i++)
		if (strcmp(word, words[i]) == 0)
			return (int)i;
	return -1;
}

static int check_comparison(struct call *call, const struct places *places)
{
	const char *word = call->operands[1].text;
	int kind = find_operator(word);
	struct number number;

	if (kind < 0)
		return call_misuse(call, "'%.60s' is not " OPERATORS ", with a space on each side",
				   word);
	if (call->operand_count == 2)
		return call_misuse(call, "something to compare with must follow '%s'", word);
	if (kind != HAS && call->operand_count > 3)
		return call_misuse(call,
				   "unexpected '%.60s'; put quotes around text with spaces, and "
				   "a second condition in an if of its own",
				   call->operands[3].text);

	const char *right = call->operands[2].text;

	if (kind == EQUAL || kind == UNEQUAL || kind == HAS)
		return 0;
	if (places_check_amount(places, call->operands[0].text, &call->error) < 0 ||
	    places_check_amount(places, right, &call->error) < 0)
		return error_code(&call->error);
	return places_are_in(right) ? 0 : number_parse(right, false, &number, &call->error);
}

int condition_check(struct call *call, const struct places *places)
{
	const char *left = call->operands[0].text;
	bool has_place = false;

	for (int i = 0; i < call->operand_count; i++)
		has_place |= places_are_in(call->operands[i].text);
	if (call->operand_count == 1 && strpbrk(left, "=<>!"))
		return call_misuse(call, "write A OP B with spaces, where OP is " OPERATORS);
	if (!has_place)
		return call_misuse(call, "this never changes; did you mean {%.60s}?", left);
	return call->operand_count > 1 ? check_comparison(call, places) : 0;
}

/* Returns the operand without outer blanks, or NULL if it is missing. */
static char *fill_operand(const struct call *call, const struct places *places, int index,
			  char out[PLACES_TEXT_SIZE], struct error *error)
{
	if (!places_fill(places, call->operands[index].text, out, error))
		return NULL;
	for (size_t length = strlen(out); length && strchr(BLANKS, out[length - 1]); length--)
		out[length - 1] = '\0';
	return out + strspn(out, BLANKS);
}

static uint32_t fold_case(uint32_t character)
{
	static locale_t unicode;

	if (character < 0x80)
		return (uint32_t)towlower(character);
	if (!unicode)
		unicode = newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0);
	return unicode ? (uint32_t)towlower_l(character, unicode) : character;
}

static bool is_same_text(const char *a, size_t a_size, const char *b)
{
	const char *a_end = a + a_size, *b_end = b + strlen(b);

	while (a < a_end && b < b_end) {
		bool is_same_byte = *a == *b;
		uint32_t left = utf8_next(&a, a_end), right = utf8_next(&b, b_end);

		if (fold_case(left) != fold_case(right) || (left == UTF8_INVALID && !is_same_byte))
			return false;
	}
	return a == a_end && b == b_end;
}

/* The digits that count in a plain decimal. Long numbers such as serials compare exactly so. */
struct decimal_digits {
	bool is_negative;
	const char *start;
	size_t size;
};

static bool read_plain_decimal(const char *text, struct decimal_digits *digits)
{
	const char *start = text + (*text == '-' || *text == '+');
	const char *point = start + strspn(start, DIGITS);
	const char *end = *point == '.' ? point + 1 + strspn(point + 1, DIGITS) : point;

	if (*end || !strpbrk(start, DIGITS))
		return false;
	start += strspn(start, "0");
	while (end > point && (end[-1] == '0' || end[-1] == '.'))
		end--;
	*digits = (struct decimal_digits){ *text == '-' && end > start, start,
					   (size_t)(end - start) };
	return true;
}

static bool is_equal(const char *left, const char *right)
{
	struct decimal_digits a, b;

	if (!read_plain_decimal(left, &a) || !read_plain_decimal(right, &b))
		return is_same_text(left, strlen(left), right);
	return a.is_negative == b.is_negative && a.size == b.size &&
	       memcmp(a.start, b.start, a.size) == 0;
}

static bool has_word(const char *text, const char *word)
{
	while (*text) {
		size_t length = strcspn(text, BLANKS ",;");

		if (length && is_same_text(text, length, word))
			return true;
		text += MAX(length, 1);
	}
	return false;
}

static bool compare(enum operator_kind kind, const char *left, const char *right,
		    struct error *error)
{
	struct number a, b;

	if (kind == HAS)
		return has_word(left, right);
	if (kind == EQUAL || kind == UNEQUAL)
		return is_equal(left, right) == (kind == EQUAL);
	if (!*left || !*right || number_parse(left, false, &a, error) < 0 ||
	    number_parse(right, false, &b, error) < 0)
		return false;
	if (a.value == b.value)
		return kind == AT_MOST || kind == AT_LEAST;
	return (a.value < b.value) == (kind == BELOW || kind == AT_MOST);
}

static bool is_true(const char *text)
{
	static const char *const untrue[] = { "", "false", "off", "no", "offline" };
	struct number number;
	struct error ignored;

	for (size_t i = 0; i < ARRAY_SIZE(untrue); i++)
		if (strcasecmp(text, untrue[i]) == 0)
			return false;
	return number_parse(text, false, &number, &ignored) < 0 || number.value != 0;
}

/* 0 if no value of @word has changed. */
static int64_t find_last_change(const struct places *places, const char *word)
{
	int64_t last_ms = 0;

	for (const struct place *place = places_next(places, &word); place;
	     place = places_next(places, &word))
		last_ms = MAX(last_ms, place->value->changed_ms);
	return last_ms;
}

bool condition_holds(const struct call *call, const struct places *places, int64_t now_ms,
		     int64_t *due_ms, struct error *error)
{
	char left_space[PLACES_TEXT_SIZE], right_space[PLACES_TEXT_SIZE];
	const struct cli_value *lasts = call_find(call, &option_for);
	const char *left = fill_operand(call, places, 0, left_space, error);

	if (!left)
		return false;
	if (lasts) {
		int64_t changed_ms = find_last_change(places, call->operands[0].text);

		if (!changed_ms || now_ms >= changed_ms + lasts->number)
			return false;
		*due_ms = MIN(*due_ms, changed_ms + lasts->number);
	}
	if (call->operand_count == 1)
		return lasts || is_true(left);
	for (int i = 2; i < call->operand_count; i++) {
		const char *right = fill_operand(call, places, i, right_space, error);

		if (right && compare(find_operator(call->operands[1].text), left, right, error))
			return true;
	}
	return false;
}

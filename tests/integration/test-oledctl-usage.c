/* What oledctl does without a daemon: words, input, help, the manual and completion. */
#include <stdio.h>
#include <stdlib.h>

#include "oledctl/cli/call.h"
#include "oledctl/cli/input.h"
#include "oledctl/cli/split.h"
#include "tests/support/session.h"
#include "tests/support/suite.h"

static const struct {
	const char *line, *words;
} splits[] = {
	{ " \ttext  a\tb ", "[text][a][b]" },
	{ "a'b c'\"d e\" '' f\\ g", "[ab cd e][][f g]" },
	{ "\"\\\" \\\\ \\n $HOME\" '\\'", "[\" \\ \\n $HOME][\\]" },
	{ "$'a\\nb\\'\\x41\\303\\251' $x", "[a\nb'A\xc3\xa9][$x]" },
	{ "text Track #1 # remark 'open", "[text][Track][#1]" },
	{ "#text", "" },
	{ "\xef\xbb\xbftext '#'", "[text][#]" },
	{ "text it's", "a ' is not closed" },
	{ "text \"a\\", "a \" is not closed" },
	{ "text a\\", "the line ends with \\" },
	{ "text $'\\0'", "unknown escape" },
	{ "\xef\xbb\xbf [ \"a b\" ,\"\",\t\"'#$\xc3\xa9\"] ", "[a b][]['#$\xc3\xa9]" },
	{ "[\"\\\"\\\\\\/\\b\\f\\n\\r\\t\"]", "[\"\\/\b\f\n\r\t]" },
	{ "[\"\\u0041\\u00E9\\u20ac0\\ud83d\\ude00\"]", "[A\xc3\xa9\xe2\x82\xac"
							"0\xf0\x9f\x98\x80]" },
	{ "[]", "" },
	{ "text [a]", "[text][[a]]" },
	{ "[\"a\\u0000\"]", "cannot hold a NUL" },
	{ "[\"\\ud83d\"]", "half of a surrogate pair" },
	{ "[\"\\ud83d\\u0041\"]", "half of a surrogate pair" },
	{ "[\"\\ude00\\ude00\"]", "half of a surrogate pair" },
	{ "[\"\\u12", "four hexadecimal digits" },
	{ "[\"\\x41\"]", "unknown escape" },
	{ "[\"a\\", "unknown escape" },
	{ "[\"a\tb\"]", "a control character" },
	{ "[\"a", "a string is not closed" },
	{ "[\"a\"", "at the end of the line: a comma or ]" },
	{ "[\"a\",]", "must be a string" },
	{ "[\"bar\", 5]", "at '5]': each word must be a string" },
	{ "['a']", "double quotes" },
	{ "[\"a\"] [\"b\"]", "nothing may follow" },
};

START_TEST(lines_split_as_in_a_shell_or_as_json)
{
	struct error error;
	char **words, joined[100] = "";
	int count = split_line(splits[_i].line, &words, &error);

	for (int i = 0, used = 0; i < count; i++)
		used += snprintf(joined + used, sizeof(joined) - used, "[%s]", words[i]);
	free(words);
	if (count < 0)
		assert_contains(error.text, splits[_i].words);
	else
		ck_assert_str_eq(joined, splits[_i].words);
}

#define BYTES(text) text, sizeof(text) - 1

static const struct {
	const char *bytes;
	size_t size;
} savings[] = {
	{ BYTES("a\n\n\xf0\x9f\x98\x80\n") },
	{ BYTES("\xef\xbb\xbf\x61\r\n\r\n\xf0\x9f\x98\x80") },
	{ BYTES("a\r\r\xf0\x9f\x98\x80\r") },
	{ BYTES("\xff\xfe\x61\0\r\0\n\0\n\0\x3d\xd8\0\xde") },
	{ BYTES("\xfe\xff\0a\0\n\0\n\xd8\x3d\xde\0\0\n") },
};

START_TEST(input_is_the_same_however_saved_and_cut_up)
{
	static struct text_decoder decoder;
	static struct lines lines;
	char seen[100] = "";
	int used = 0;

	for (size_t at = 0; at <= savings[_i].size; at++) {
		bool at_end = at == savings[_i].size;
		const char *cursor = decoder.text;

		text_decoder_feed(&decoder, savings[_i].bytes + at, !at_end);
		while (lines_take(&lines, &cursor, decoder.text + decoder.size) ||
		       (at_end && lines_finish(&lines)))
			used += snprintf(seen + used, sizeof(seen) - used, "%lu[%.9s]",
					 lines.number, lines.text);
	}
	ck_assert_str_eq(seen, "1[a]2[]3[\xf0\x9f\x98\x80]");
}

static const struct {
	const char *words, *message;
} misuses[] = {
	{ "", "a command is missing" },
	{ "txet a", "unknown command 'txet'; did you mean 'text'?" },
	{ "text --grey 5 a", "did you mean '--gray'?" },
	{ "text -verbose", "put -- before it" },
	{ "--gray 5 text a", "--gray goes after the command's name" },
	{ "text", "TEXT is missing" },
	{ "menu", "ITEM is missing; to read standard input, give -" },
	{ "menu a -verbose", "put -- before it" },
	{ "menu --prompt Power a", "did you mean '--title'?" },
	{ "next", "did you mean 'page'?" },
	{ "status --page rain", "use 'oledctl page NAME'" },
	{ "text a --size", "--size needs a value" },
	{ "text --fit=yes a", "--fit takes no value" },
	{ "text --align cneter a", "did you mean 'center'?" },
	{ "contrast 5", "did you mean 'brightness'?" },
	{ "frobnicate", "unknown command 'frobnicate'\n" },
	{ "stream --fps 25", "did you mean '--rate'?" },
	{ "circle --at 1,1", "unknown option '--at'\n" },
	{ "brightness +10", "not a step" },
	{ "rect 0,0,4,4 --box 0,0,4,4", "given twice" },
	{ "text --at 1,1 --box 0,0,9,9 a", "give --at or --box, not both" },
	{ "text --speed 5 a", "--speed needs --scroll" },
	{ "rect --box 1,2,3", "--box: '1,2,3' is not X,Y,W,H" },
	{ "rect --box 0,0,0,4", "width and height must be from 1" },
	{ "clock 0,0,4,4", "a box goes after --box" },
	{ "pixel 99999999999999999999,0", "from -32767 to 32767" },
	{ "line 1,1", "X,Y is missing" },
	{ "stream --rate nan", "not a number" },
	{ "brightness 256", "0 to 255" },
	{ "gamma 1 2 3", "15 strictly rising numbers" },
	{ "partial 8", "a first row and a number of rows" },
	{ "layer a --hide --show", "not both" },
	{ "layer a --remove --z 1", "give --remove or --z" },
	{ "--layer \"$(printf '\\033[2J')\" clear", "'\\x1b[2J' is not a name" },
	{ "commit", "only a batch" },
};

START_TEST(misuse_is_explained_and_exits_2)
{
	session_prepare();
	ck_assert_int_eq(session_run("oledctl %s", misuses[_i].words), 2);
	assert_contains(session.err, misuses[_i].message);
	assert_contains(session.err, " --help'");
	ck_assert_str_eq(session.out, "");
}

START_TEST(failure_names_the_remedy_and_exits_1)
{
	session_prepare();
	ck_assert_int_eq(session_run("oledctl text -5"), 1);
	assert_contains(session.err, "systemctl start oledd");
	ck_assert_int_eq(session_run("oledctl status --socket elsewhere"), 1);
	assert_contains(session.err, "not running at elsewhere");
	ck_assert_int_eq(session_run("yes | oledctl text -"), 1);
	assert_contains(session.err, "limit of 16 KiB");
	ck_assert_int_eq(session_run("oledctl --help >/dev/full"), 1);
	assert_contains(session.err, "cannot write");
}

START_TEST(help_and_version_need_no_daemon)
{
	session_prepare();
	assert_runs("oledctl --version");
	ck_assert_str_eq(session.out, "oledctl " PACKAGE_VERSION "\n");
	assert_runs("oledctl help arc");
	assert_contains(session.out, "Usage: oledctl arc [OPTION...] X,Y RADIUS START END\n");
	assert_runs("oledctl --help");
	for (size_t i = 0; command_at(i); i++)
		assert_contains(session.out, command_at(i)->summary);
}

START_TEST(examples_in_the_help_parse)
{
	const struct command *command;

	for (size_t i = 0; (command = command_at(i)); i++) {
		struct call call = { 0 };
		char **words;

		if (!command->example || strchr(command->example, '<'))
			continue;

		int count = split_line(command->example, &words, &call.error);

		ck_assert_msg(count > 0 && call_parse(&call, count, words) == 0, "%s: %s",
			      command->example, call.error.text);
		ck_assert_ptr_eq(call.command, command);
		call_release(&call);
		free(words);
	}
}

static void assert_in_manual(const char *before, const char *word)
{
	char wanted[64];

	snprintf(wanted, sizeof(wanted), "%s%s", before, word);
	ck_assert_msg(strstr(session.out, wanted), "oledctl.1 lacks %s", word);
}

START_TEST(manual_has_every_command_and_option)
{
	session_prepare();
	assert_runs("sed 's/\\\\-/-/g; s/^\\.B[IR]* /@/' \"$SOURCE_DIR/docs/oledctl.1\"");
	for (const struct command_group *group = command_groups; group->title; group++) {
		bool is_elsewhere = strcmp(group->title, "Widgets") == 0;

		for (const struct command *const *each = group->commands; *each; each++) {
			const struct parameter *const *option = (*each)->options;

			assert_in_manual(is_elsewhere ? "@" : ".TP\n@", (*each)->name);
			for (; !is_elsewhere && option && *option; option++)
				assert_in_manual("", (*option)->name);
		}
	}
}

static const struct {
	const char *words, *answer;
} completions[] = {
	{ "lay", "words\nlayer\nlayers\n" },
	{ "--panel text scr", "words\nscroll\nscreenshot\n" },
	{ "text --over --sc", "words\n--scroll\n--scroll-mode\n" },
	{ "text --align ''", "words\nleft\ncenter\nright\n" },
	{ "text --valign = m", "words\nmiddle\n" },
	{ "text -- --sc", "words\n" },
	{ "invert o", "words\non\noff\n" },
	{ "image --fit cover ''", "files\n" },
	{ "--layer ''", "words\n" },
};

START_TEST(completion_follows_the_table)
{
	session_prepare();
	assert_runs("oledctl --complete %s", completions[_i].words);
	ck_assert_str_eq(session.out, completions[_i].answer);
	ck_assert_str_eq(session.err, "");
}

void add_tests(TCase *tests)
{
	tcase_add_loop_test(tests, lines_split_as_in_a_shell_or_as_json, 0, ARRAY_SIZE(splits));
	tcase_add_loop_test(tests, input_is_the_same_however_saved_and_cut_up, 0,
			    ARRAY_SIZE(savings));
	tcase_add_loop_test(tests, misuse_is_explained_and_exits_2, 0, ARRAY_SIZE(misuses));
	tcase_add_test(tests, failure_names_the_remedy_and_exits_1);
	tcase_add_test(tests, help_and_version_need_no_daemon);
	tcase_add_test(tests, examples_in_the_help_parse);
	tcase_add_test(tests, manual_has_every_command_and_option);
	tcase_add_loop_test(tests, completion_follows_the_table, 0, ARRAY_SIZE(completions));
}

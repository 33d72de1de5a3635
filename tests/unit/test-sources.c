/* The sources of `show` that need no library, with real commands and files. */
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "oledctl/cli/loop.h"
#include "oledctl/show/sources/sources.h"
#include "tests/support/session.h"
#include "tests/support/values.h"

enum {
	PATIENCE_MS = 30000
};

static struct values *values;
static struct sources *sources;
static struct error error;

static void prepare(void)
{
	values = make_values();
	sources = sources_new(values);
}

static void add(const char *line)
{
	ck_assert_msg(sources_add(sources, line, &error) == 0, "%s", error.text);
}

static void start(const char *line)
{
	add(line);
	ck_assert_int_eq(sources_start(sources, &error), 0);
}

/* Sleeps as `show` does, so a source that asks for no wake-up fails the test. */
static void step(int64_t give_up_ms)
{
	int64_t due_ms = MIN(sources_get_deadline(sources), give_up_ms);

	poll(&(struct pollfd){ .fd = sources_get_fd(sources), .events = POLLIN }, 1,
	     (int)time_until(due_ms, loop_now()));
	ck_assert_msg(loop_now() < give_up_ms, "still '%.500s'", list_values(values));
	sources_dispatch(sources);
}

#define await(condition)                                                                           \
	for (int64_t give_up_ms = loop_now() + PATIENCE_MS; !(condition);)                         \
	step(give_up_ms)

static void await_values(const char *wanted)
{
	await(strcmp(list_values(values), wanted) == 0);
}

static const char *const first_answers[][3] = {
	{ "command c echo 'a  {b}' \\#1 \"#\" # no", "c=a  {b} #1 #|c.a={b} #1 #|", "" },
	{ "command --every=1h 'my c' --stale 1h printf %s --every", "my c=--every|", "" },
	{ "command c -- printf 'Pi\\0'", "c=Pi|", "" },
	{ "command c echo 1; echo bad >&2; exit 3", "",
	  "oledctl show: source command c: the command failed with status 3: bad\n" },
	{ "command c yes", "",
	  "oledctl show: source command c: the output is past the limit of 1 MiB; pick out the "
	  "part to show\n" },
	{ "file f 'no such'", "",
	  "oledctl show: source file f: cannot read no such: No such file or directory\n" },
	{ "file f /dev/zero", "",
	  "oledctl show: source file f: /dev/zero is past the limit of 1 MiB; use a command such "
	  "as tail\n" },
	{ "follow f printf a=1", "f.a=1|f=a=1|", "" },
};

START_TEST(a_source_answers_or_says_why_not)
{
	prepare();
	start(first_answers[_i][0]);
	await(sources_have_answered(sources));
	ck_assert_str_eq(list_values(values), first_answers[_i][1]);
	ck_assert_str_eq(get_warnings(), first_answers[_i][2]);
	sources_free(sources);
}
END_TEST

START_TEST(mistakes_are_named)
{
	static const char *const mistakes[][2] = {
		{ "", "kind of source is missing" },
		{ "comand c date", "did you mean 'command'" },
		{ "command c", "COMMAND is missing" },
		{ "command c --evry 1s date", "did you mean '--every'" },
		{ "command c --every 0 date", "at least 10ms" },
		{ "command '' date", "NAME is empty" },
		{ "file f a b", "unexpected 'b'" },
		{ "system --panel x", "does not take --panel" },
	};

	prepare();
	for (size_t i = 0; i < ARRAY_SIZE(mistakes); i++) {
		ck_assert_int_lt(sources_add(sources, mistakes[i][0], &error), 0);
		assert_contains(error.text, mistakes[i][1]);
	}
}
END_TEST

START_TEST(values_are_missing_while_a_source_fails)
{
	prepare();
	assert_runs("echo 1 >data");
	start(_i ? "file s --every 20ms data" : "command s --every 20ms cat data");
	await_values("s=1|");
	assert_runs("rm data");
	await_values("");
	assert_runs("echo 2 >data");
	await_values("s=2|");
	ck_assert_int_eq(count_warnings(), 1);
	sources_free(sources);
}
END_TEST

START_TEST(a_source_that_hangs_goes_missing_and_holds_up_nothing)
{
	prepare();
	assert_runs("echo 1 >data && mkfifo pipe");
	add("file f --every 20ms data");
	add("command c --every 20ms cat data");
	start("command other --every 100ms cat other || echo 0");
	await(sources_have_answered(sources));
	assert_runs("mv pipe data && echo 2 >other");
	await_values("other=2|");
	assert_contains(get_warnings(), "source file f: no answer after");
	sources_free(sources);
}
END_TEST

START_TEST(a_followed_command_rests_and_is_started_again)
{
	prepare();
	assert_runs("mkfifo pipe");
	start("follow f echo >>runs; wc -l <runs; cat pipe");
	await_values("f=1|");
	ck_assert_int_eq(sources_get_deadline(sources), INT64_MAX);
	assert_runs(": >pipe");
	await_values("");
	await_values("f=2|");
	sources_free(sources);
}
END_TEST

START_TEST(a_flood_leaves_time_for_the_rest)
{
	prepare();
	values_want_all(values, false);
	values_want(values, "c");
	add("follow f yes a=1");
	start("command c echo 1");
	await_values("c=1|");
	sources_free(sources);
}
END_TEST

START_TEST(input_goes_stale_and_ends)
{
	int ends[2];

	prepare();
	ck_assert_int_eq(pipe2(ends, O_CLOEXEC), 0);
	dup2(ends[0], STDIN_FILENO);
	ck_assert_int_eq(sources_add_input(sources, 200, &error), 0);
	ck_assert_int_eq(write(ends[1], "a=1\nb=2", 7), 7);
	await_values("a=1|");
	await_values("");
	ck_assert_int_eq(sources_get_deadline(sources), INT64_MAX);
	close(ends[1]);
	await(sources_has_input_ended(sources));
	ck_assert_str_eq(list_values(values), "b=2|");
	sources_clear_input(sources);
	ck_assert_str_eq(list_values(values), "");
}
END_TEST

START_TEST(input_may_be_a_file)
{
	prepare();
	assert_runs("seq -f a=%%g 20000 >input");
	ck_assert_ptr_nonnull(freopen("input", "r", stdin));
	ck_assert_int_eq(sources_add_input(sources, 0, &error), 0);
	await(sources_have_answered(sources));
	ck_assert_str_eq(list_values(values), "a=20000|");
	ck_assert_int_eq(sources_get_deadline(sources), INT64_MAX);
}
END_TEST

START_TEST(a_reload_keeps_unchanged_sources)
{
	static const char kept[] = "follow f echo >>runs; wc -l <runs; sleep 600";

	prepare();
	start(kept);
	await_values("f=1|");
	add(kept);
	start("command old echo 1");
	await_values("f=1|old=1|");
	add("command mistake echo 1");
	sources_cancel(sources);
	add(kept);
	start("command new echo 1");
	ck_assert_str_eq(list_values(values), "f=1|");
	await_values("f=1|new=1|");
	sources_free(sources);
}
END_TEST

START_TEST(the_system_has_figures)
{
	char host[256] = "";

	prepare();
	start("system");
	await(sources_have_answered(sources));
	ck_assert_int_eq(gethostname(host, sizeof(host) - 1), 0);
	ck_assert_str_eq(values_want(values, "system.host")->text, host);

	long memory = strtol(values_want(values, "system.memory")->text, NULL, 10);

	ck_assert(memory >= 0 && memory <= 100);
	ck_assert_int_gt(strtol(values_want(values, "system.uptime")->text, NULL, 10), 0);
}
END_TEST

START_TEST(a_keys_command_runs_in_the_background)
{
	prepare();
	sources_run_command(sources, "echo bad >&2; exit 2");
	await(sources_get_deadline(sources) == INT64_MAX);
	assert_contains(get_warnings(), "failed with status 2: bad");
	sources_free(sources);
}
END_TEST

void add_tests(TCase *tests)
{
	tcase_add_loop_test(tests, a_source_answers_or_says_why_not, 0, ARRAY_SIZE(first_answers));
	tcase_add_test(tests, mistakes_are_named);
	tcase_add_loop_test(tests, values_are_missing_while_a_source_fails, 0, 2);
	tcase_add_test(tests, a_source_that_hangs_goes_missing_and_holds_up_nothing);
	tcase_add_test(tests, a_followed_command_rests_and_is_started_again);
	tcase_add_test(tests, a_flood_leaves_time_for_the_rest);
	tcase_add_test(tests, input_goes_stale_and_ends);
	tcase_add_test(tests, input_may_be_a_file);
	tcase_add_test(tests, a_reload_keeps_unchanged_sources);
	tcase_add_test(tests, the_system_has_figures);
	tcase_add_test(tests, a_keys_command_runs_in_the_background);
}

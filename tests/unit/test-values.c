/* Lines, documents and messages into values. */
#include <stdio.h>
#include <string.h>

#include "oledctl/cli/loop.h"
#include "oledctl/show/line-reader.h"
#include "oledctl/show/message.h"
#include "tests/support/session.h"
#include "tests/support/values.h"

static struct feed feed;
static struct line_reader reader = { .feed = &feed, .source_name = "" };

static void add(const char *text)
{
	line_reader_add(&reader, text, strlen(text));
}

static void add_times(const char *text, int count)
{
	for (int i = 0; i < count; i++)
		add(text);
}

#define assert_values(wanted) ck_assert_str_eq(list_values(feed.values), wanted)

static const char *const plain_inputs[][2] = {
	{ "ups.status: OB LB", "ups.status=OB LB|" },
	{ "LINEV    : 231.0 Volts", "LINEV=231.0 Volts|" },
	{ "temp=47.2'C", "temp=47.2'C|" },
	{ "title=Live: a=b", "title=Live: a=b|" },
	{ "3;90;41;", "" },
	{ "home/door open wide", "home/door=open wide|" },
	{ "  MemFree:\t 12 kB \n\n=5\n", "MemFree=12 kB|" },
	{ "Disk [sda]: 40\n[INFO] up", "Disk [sda]=40|[INFO]=up|" },
	{ "a=1\nb=1\nc=1\nd=1\na=unavailable\nb=Unknown\nc=null\nd=NaN\ne=none", "e=none|" },
	{ "a=1\na.b=2\nab=3\na=", "ab=3|" },
	{ "a 1\nb 1\nc: 1\na \nb (null)\nc:", "" },
	{ "charge.low: 10\ncharge: 99", "charge.low=10|charge=99|" },
};

static const char *const json_inputs[][2] = {
	{ "z2m/Back door {\"contact\":false}", "z2m/Back door.contact=false|" },
	{ "sh/status/switch:0 {\"apower\":8.5,\"errors\":[\"hot\"]}",
	  "sh/status/switch:0.apower=8.5|sh/status/switch:0.errors.0=hot|" },
	{ "ha/sensor/t/unit \"\\u00b0C\"", "ha/sensor/t/unit=°C|" },
	{ "{\"a\":21.50,\"b\":1e3,\"c\":9007199254740993,\"d\":\"\",\"e\":NaN}",
	  "a=21.50|b=1e3|c=9007199254740993|d=|" },
	{ "{\n \"a\": {\n  \"b\": \"x=]\"\n },\n\n \"c\": [1,\n2]\n}\nd=4",
	  "a.b=x=]|c.0=1|c.1=2|d=4|" },
	{ "my t {\n \"a\": 1\n}\nu = [\n2]", "my t.a=1|u.0=2|" },
	{ "t {\"a\":1,\"b\":{\"c\":2}}\nt {\"b\":{\"d\":3}}", "t.a=1|t.b.c=2|t.b.d=3|" },
	{ "t {\"l\":[{\"a\":1,\"b\":2},3]}\nt {\"l\":[{\"a\":4}]}", "t.l.0.a=4|" },
	{ "a=1\n[{\"x\":1},{\"x\":2}]\n[{\"x\":3}]", "a=1|0.x=3|" },
	{ "t {\"a\":{\"b\":1},\"c\":[1]}\nt {\"a\":null,\"c\":[]}", "" },
	{ "t offline\nt {\"a\":1}", "t.a=1|" },
	/* What is not JSON after all is read as lines, and costs no later one. */
	{ "t=[1,\nc=3\nu=[", "t=[1,|c=3|u=[|" },
	{ "Disk [0]: 40\nt=[1] x\nu=\"a\" \"b\"\nv={'a':1}",
	  "Disk [0]=40|t=[1] x|u=\"a\" \"b\"|v={'a':1}|" },
};

static void check_input(const char *const row[2])
{
	feed.values = make_values();
	add(row[0]);
	line_reader_finish(&reader);
	assert_values(row[1]);
	ck_assert_str_eq(get_warnings(), "");

	feed_clear(&feed);
	line_reader_release(&reader);
	add("\xef\xbb\xbf");
	for (const char *at = row[0]; *at; at++) {
		if (*at == '\n')
			add("\r");
		line_reader_add(&reader, at, 1);
	}
	add("\r\n");
	line_reader_finish(&reader);
	assert_values(row[1]);

	feed_clear(&feed);
	line_reader_release(&reader);
	add("\xff\xfe");
	for (const char *at = row[0]; *at; at++)
		line_reader_add(&reader, (char[]){ *at, 0 }, 2);
	line_reader_finish(&reader);
	assert_values(row[1]);
}

START_TEST(lines_give_values_however_they_are_saved)
{
	check_input(plain_inputs[_i]);
}
END_TEST

START_TEST(documents_give_values_however_they_are_saved)
{
	check_input(json_inputs[_i]);
}
END_TEST

START_TEST(broken_json_gets_one_warning_and_costs_no_later_line)
{
	static const char *const broken[] = { "{\"a\":1,\n", "{\"a\":\"cut\n", "{\"a\":1,}\n",
					      "{\n\"a\":1,\n}\n" };

	feed.values = make_values();
	add_times(broken[_i], 2);
	add("{\"b\":2}\nc=3\n");
	assert_values("b=2|c=3|");
	assert_contains(get_warnings(), "not valid");
	ck_assert_int_eq(count_warnings(), 1);
}
END_TEST

START_TEST(a_followed_line_is_also_the_sources_name)
{
	feed.values = make_values();
	reader.source_name = "s";
	add("3;90;41;\n");
	assert_values("s=3;90;41;|");
	add("a=1\nb=2\n");
	assert_values("s=b=2|s.a=1|s.b=2|");
	add("\n");
	assert_values("");
}
END_TEST

static void replace(const char *output)
{
	line_reader_replace(&feed, "s", (struct bytes){ (const uint8_t *)output, strlen(output) });
}

START_TEST(a_run_replaces_all_without_a_gap)
{
	feed.values = make_values();
	replace("a=1\r\n\r\nb=2\r\n");
	assert_values("s=a=1\n\nb=2|s.a=1|s.b=2|");

	const struct value *a = values_want(feed.values, "s.a");
	uint64_t serial = a->serial;

	replace("a=1\n");
	assert_values("s=a=1|s.a=1|");
	ck_assert_uint_eq(a->serial, serial);
	replace("");
	assert_values("");
}
END_TEST

START_TEST(a_first_value_is_no_change)
{
	feed.values = make_values();

	const struct value *a = values_want(feed.values, "a");

	add("a=1\na=1\n");
	ck_assert_int_eq(a->changed_ms, 0);
	add("a=2\n");
	ck_assert_int_gt(a->changed_ms, 0);
	feed_clear(&feed);
	add("a=3\n");
	ck_assert_int_eq(a->changed_ms, 0);
}
END_TEST

START_TEST(old_values_go_missing)
{
	feed = (struct feed){ .values = make_values(), .stale_ms = 60000 };
	add("a=1\nb=1\n");

	int64_t first_ms = loop_now();

	while (loop_now() == first_ms)
		continue;
	add("a=1\n");
	feed_expire(&feed, feed_get_deadline(&feed) - 1);
	assert_values("a=1|b=1|");
	feed_expire(&feed, feed_get_deadline(&feed));
	assert_values("a=1|");
	feed_expire(&feed, feed_get_deadline(&feed));
	ck_assert_int_eq(feed_get_deadline(&feed), INT64_MAX);
}
END_TEST

START_TEST(only_wanted_names_are_kept)
{
	feed.values = make_values();
	values_want_all(feed.values, false);
	values_want(feed.values, "t.l.1.x");
	add("u=1\nt 5\nt {\"a\":1,\"l\":[{\"x\":1},{\"x\":2,\"y\":3}]}\n");
	assert_values("t.l.1.x=2|");
	add("t {\"l\":[0]}\n");
	assert_values("");
}
END_TEST

START_TEST(only_a_picture_is_trusted)
{
	feed.values = make_values();
	feed_set_picture(&feed, "cover", "/tmp/cover");
	ck_assert(values_want(feed.values, "cover")->is_trusted);
	add("cover=/tmp/cover\n");
	ck_assert(!values_want(feed.values, "cover")->is_trusted);
}
END_TEST

static const struct {
	const char *start, *middle;
	int count;
	const char *end, *warning;
} excesses[] = {
	{ "t=", "x", VALUES_TEXT_LIMIT + 1, "\n", "16 KiB" },
	{ "t=\n", "x", VALUES_NAME_LIMIT + 1, "=1\n", "512 bytes" },
	{ "t=", "12345678", VALUES_MESSAGE_LIMIT / 4, "\n", "1 MiB" },
	{ "t {\n", " \"a\": \"a text to fill the line with\",\n", 40000, " \"z\": 1\n}\n",
	  "1 MiB" },
	{ "t ", "[", VALUES_DEPTH_LIMIT + 1, "\n", "32 deep" },
	{ "t [", "0,", VALUES_MEMBER_LIMIT, "0]\n", "50000 members" },
	{ "{\"t\":", "9", 20, "}\n", "64 bits" },
	{ "{\"t\":\"a", "\\u0000", 1, "b\"}\n", "NUL" },
};

START_TEST(what_is_past_a_limit_goes_missing_with_one_warning)
{
	feed.values = make_values();
	for (int round = 0; round < 2; round++) {
		add("t=old\n");
		add(excesses[_i].start);
		add_times(excesses[_i].middle, excesses[_i].count);
		add(excesses[_i].end);
		add("next=1\n");
	}
	assert_values("next=1|");
	assert_contains(get_warnings(), excesses[_i].warning);
	ck_assert_int_eq(count_warnings(), 1);
}
END_TEST

START_TEST(a_long_or_deep_document_within_the_limits_is_read)
{
	feed.values = make_values();
	add("{\"a\":0");
	add_times("        ", 100000);
	add(",\"b\":");
	add_times("[", VALUES_DEPTH_LIMIT - 1);
	add("1");
	add_times("]", VALUES_DEPTH_LIMIT - 1);
	add("}\n");
	assert_contains(list_values(feed.values), "a=0|b.0.0.");
	assert_contains(list_values(feed.values), ".0=1|");
}
END_TEST

START_TEST(a_flood_of_names_leaves_room_for_wanted_ones)
{
	char name[16];
	int count = 0;

	feed.values = make_values();

	const struct value *wanted = values_want(feed.values, "wanted");

	for (int i = 0; i < VALUES_COUNT_LIMIT + 10; i++) {
		snprintf(name, sizeof(name), "n%d", i);
		message_take(&feed, name, "1", 1);
	}
	message_take(&feed, "wanted", "yes", 3);
	for (const struct value *value = values_get_first(feed.values); value;
	     value = value_get_next(value))
		count++;
	ck_assert_int_eq(count, VALUES_COUNT_LIMIT);
	ck_assert_str_eq(wanted->text, "yes");
	ck_assert_int_eq(count_warnings(), 1);
}
END_TEST

START_TEST(a_place_for_a_whole_document_gets_one_warning)
{
	static const char document[] = "{\"list\":[1,2]}";

	feed.values = make_values();
	values_want_all(feed.values, false);
	values_want(feed.values, _i % 2 ? "t.list" : "t");
	for (int times = 0; times < 2; times++) {
		if (_i < 2)
			message_take(&feed, "t", document, strlen(document));
		else
			add("t {\"list\":[1,2]}\n");
	}
	assert_contains(get_warnings(), _i % 2 ? "'t.list': it is a JSON" : "'t': it is a JSON");
	ck_assert_int_eq(count_warnings(), 1);
}
END_TEST

START_TEST(without_the_library_json_is_refused)
{
	feed.values = make_values();
	add("t {\n \"a\": 1\n}\nb=2\n");
	assert_values("b=2|");
	assert_contains(get_warnings(), "built without json-c");
}
END_TEST

void add_tests(TCase *tests)
{
	const char *lack = LACKS_JSON;

	tcase_add_loop_test(tests, lines_give_values_however_they_are_saved, 0,
			    ARRAY_SIZE(plain_inputs));
	add_loop_test_unless(tests, documents_give_values_however_they_are_saved,
			     ARRAY_SIZE(json_inputs), lack);
	add_loop_test_unless(tests, broken_json_gets_one_warning_and_costs_no_later_line, 4, lack);
	tcase_add_test(tests, a_followed_line_is_also_the_sources_name);
	tcase_add_test(tests, a_run_replaces_all_without_a_gap);
	tcase_add_test(tests, a_first_value_is_no_change);
	tcase_add_test(tests, old_values_go_missing);
	add_loop_test_unless(tests, a_place_for_a_whole_document_gets_one_warning, 4, lack);
	add_test_unless(tests, only_wanted_names_are_kept, lack);
	tcase_add_test(tests, only_a_picture_is_trusted);
	add_loop_test_unless(tests, what_is_past_a_limit_goes_missing_with_one_warning,
			     ARRAY_SIZE(excesses), lack);
	add_test_unless(tests, a_long_or_deep_document_within_the_limits_is_read, lack);
	tcase_add_test(tests, a_flood_of_names_leaves_room_for_wanted_ones);
	if (lack)
		tcase_add_test(tests, without_the_library_json_is_refused);
}

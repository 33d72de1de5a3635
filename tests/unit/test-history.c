/* Values against time, through restarts, reboots and clocks that jump. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

#include "oledctl/show/history.h"
#include "tests/support/session.h"
#include "tests/support/values.h"

enum {
	MINUTE_MS = 60000,
	COLUMNS = 10,
	SPAN_MS = COLUMNS * MINUTE_MS,
	DATE_MINUTES = 30000000,
};

static int64_t uptime_minutes, date_minutes = DATE_MINUTES;
static struct feed feed;
static const struct value *value;
static struct history *history;

/* Takes the place of the C library's. Check reads it too, and lets a test take 35 minutes. */
/* NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name) */
int clock_gettime(clockid_t clock, struct timespec *now)
{
	*now = (struct timespec){ .tv_sec = 60 * (clock == CLOCK_REALTIME ? date_minutes
									  : uptime_minutes) };
	return 0;
}

static void pass(int minutes)
{
	uptime_minutes += minutes;
	date_minutes += minutes;
}

static void open_history(int span_ms)
{
	if (!feed.values) {
		feed.values = make_values();
		value = values_want(feed.values, "t");
	}
	history = history_open(".", "home");
	ck_assert_int_eq(history_track(history, value, span_ms), 0);
}

/* The value is @text for the next @minutes. */
static void hold(const char *text, int minutes)
{
	feed_set(&feed, "t", text);
	history_update(history, uptime_minutes * MINUTE_MS);
	pass(minutes);
	history_update(history, uptime_minutes * MINUTE_MS);
}

static void close_history(void)
{
	history_close(history);
	feed_clear(&feed);
}

/* A digit for each column, and a dot for a gap. */
static const char *plot(int span_ms, int count)
{
	static char text[2 * COLUMNS + 1];
	double columns[2 * COLUMNS];

	history_update(history, uptime_minutes * MINUTE_MS);
	history_get(history, value, span_ms, columns, count);
	for (int i = 0; i < count; i++)
		text[i] = (char)(isnan(columns[i]) ? '.' : '0' + lround(columns[i]));
	text[count] = '\0';
	return text;
}

#define assert_plot(wanted) ck_assert_str_eq(plot(SPAN_MS, COLUMNS), wanted)

static void record_and_stop(void)
{
	open_history(SPAN_MS);
	hold("1", 2);
	hold("5", 2);
	close_history();
}

START_TEST(a_value_is_plotted_against_time)
{
	open_history(SPAN_MS);
	hold("2 °C", 2);
	hold("unavailable", 3);
	hold("7", 1);
	hold("4", 0);
	assert_plot("...22...74");
	ck_assert_int_eq(history_get_deadline(history, SPAN_MS, COLUMNS),
			 (uptime_minutes + 1) * MINUTE_MS);
	hold("3", 25);
	assert_plot("3333333333");
}
END_TEST

START_TEST(the_date_plays_no_part_within_a_boot)
{
	record_and_stop();
	pass(3);
	date_minutes += _i ? 1000000 : -1000000;
	open_history(SPAN_MS);
	hold("7", 1);
	assert_plot(".1155...77");
}
END_TEST

START_TEST(the_date_tells_how_long_a_reboot_took)
{
	record_and_stop();
	pass(3);
	uptime_minutes = 1;
	open_history(SPAN_MS);
	hold("7", 1);
	assert_plot(".1155...77");
}
END_TEST

/* It starts in 1970, or at the time when it was shut down. */
START_TEST(the_past_moves_into_place_once_a_board_learns_the_time)
{
	record_and_stop();

	int64_t true_minutes = date_minutes + 3;

	uptime_minutes = 1;
	date_minutes = _i ? 1 : date_minutes;
	open_history(SPAN_MS);
	hold("7", 1);
	assert_plot("....115577");
	date_minutes = true_minutes + 1000000;
	assert_plot("........77");
	date_minutes = true_minutes + 1;
	assert_plot(".1155...77");
}
END_TEST

START_TEST(an_edit_of_the_screen_loses_nothing)
{
	record_and_stop();
	history = history_open(".", "home");
	ck_assert_int_eq(history_track(history, values_want(feed.values, "other"), SPAN_MS), 0);
	close_history();
	open_history(SPAN_MS);
	hold("7", 1);
	ck_assert_int_eq(history_track(history, value, 2 * SPAN_MS), 0);
	assert_contains(plot(2 * SPAN_MS, 2 * COLUMNS), "115577");
}
END_TEST

START_TEST(it_is_saved_every_five_minutes)
{
	open_history(SPAN_MS);
	hold("1", 4);
	ck_assert_int_ne(access("home.history", F_OK), 0);
	hold("2", 1);
	assert_runs("rm home.history");
	hold("3", 4);
	ck_assert_int_ne(access("home.history", F_OK), 0);
}
END_TEST

START_TEST(it_is_kept_in_the_state_folder)
{
	static const char *const places[][2] = {
		{ "HOME", ".local/state/oledd/a_b.history" },
		{ "XDG_STATE_HOME", "oledd/a_b.history" },
		{ "STATE_DIRECTORY", "a_b.history" },
	};
	char folder[512];

	open_history(SPAN_MS);
	close_history();
	unsetenv("XDG_STATE_HOME");
	unsetenv("STATE_DIRECTORY");
	for (size_t i = 0; i < ARRAY_SIZE(places); i++) {
		setenv(places[i][0], getcwd(folder, sizeof(folder)), true);
		history = history_open(NULL, "a/b");
		ck_assert_int_eq(history_track(history, value, SPAN_MS), 0);
		close_history();
		ck_assert_int_eq(access(places[i][1], F_OK), 0);
	}
}
END_TEST

START_TEST(a_damaged_or_newer_file_is_set_aside)
{
	static const char *const harms[][2] = {
		{ "truncate -s -1 home.history", "damaged" },
		{ "printf '\\002' | dd of=home.history bs=1 seek=8 conv=notrunc", "format 2" },
	};

	record_and_stop();
	assert_runs("%s && cp home.history harmed", harms[_i][0]);
	open_history(SPAN_MS);
	assert_plot("..........");
	close_history();
	assert_runs("cmp harmed home.history.bad");
	assert_contains(get_warnings(), harms[_i][1]);
}
END_TEST

START_TEST(the_recorded_file_opens)
{
	open_history(SPAN_MS);
	pass(4);
	close_history();
	assert_runs("cp \"$SOURCE_DIR/tests/recorded/format-1-1.2-screens.history\" home.history");
	pass(3);
	open_history(SPAN_MS);
	hold("7", 1);
	assert_plot(".1155...77");
}
END_TEST

void add_tests(TCase *tests)
{
	tcase_add_test(tests, a_value_is_plotted_against_time);
	tcase_add_loop_test(tests, the_date_plays_no_part_within_a_boot, 0, 2);
	tcase_add_test(tests, the_date_tells_how_long_a_reboot_took);
	tcase_add_loop_test(tests, the_past_moves_into_place_once_a_board_learns_the_time, 0, 2);
	tcase_add_test(tests, an_edit_of_the_screen_loses_nothing);
	tcase_add_test(tests, it_is_saved_every_five_minutes);
	tcase_add_test(tests, it_is_kept_in_the_state_folder);
	tcase_add_loop_test(tests, a_damaged_or_newer_file_is_set_aside, 0, 2);
	tcase_add_test(tests, the_recorded_file_opens);
}

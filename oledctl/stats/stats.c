/* stats: takes samples of the board and has the dashboard drawn. */
#include <poll.h>
#include <string.h>
#include <unistd.h>

#include "oledctl/cli/loop.h"
#include "oledctl/commands/paint.h"
#include "oledctl/commands/widgets.h"
#include "oledctl/stats/choice.h"
#include "oledctl/stats/dashboard.h"

enum {
	DEFAULT_INTERVAL_MS = 2000,
	SHORTEST_INTERVAL_MS = 100, /* the kernel counts CPU time in hundredths of a second */
	FIRST_INTERVAL_MS = 250,
	TURN_MS = 4000,
	ONCE_WAIT_MS = 2000, /* for the commands of --row */
	WAIT_STEP_MS = 10,
	DISK_WAIT_MS = 50, /* a slower answer shows with the next sample */
};

static const struct parameter option_interval = {
	.name = "--interval",
	.type = VALUE_DURATION,
	.help = "the time between pictures (default: 2s)",
	.excludes = &option_once,
};

static const struct parameter option_root = {
	.name = "--root",
	.label = "FOLDER",
	.type = VALUE_FILE,
	.help = "where proc and sys are, such as a host's root in a container (default: /)",
};

struct stats {
	struct loop loop;
	const char *root;
	int interval_ms;
	int64_t next_sample_ms, next_turn_ms; /* 0 before the first */
	int turns;			      /* that all rows need, as of the last picture */
	struct stats_choice choice;
	struct system_sample sample;
	struct dashboard dashboard;
	bool rearranged; /* the area has to be cleared */
};

static bool same_arrangement(const struct fact *old, const struct fact *new)
{
	for (int kind = 0; kind < FACT_KINDS; kind++) {
		bool was_known = old[kind].text[0] != '\0', is_known = new[kind].text[0] != '\0';

		if (was_known != is_known)
			return false;
	}
	return strcmp(old[FACT_HOST].text, new[FACT_HOST].text) == 0 &&
	       strcmp(old[FACT_ADDRESS].text, new[FACT_ADDRESS].text) == 0;
}

static struct usage read_disk(struct disk_watch *watch)
{
	disk_watch_update(watch, loop_now(), DISK_WAIT_MS);
	return disk_watch_get_usage(watch, loop_now());
}

/* One disk takes the place of the root's. Several get a row each. */
static void describe_disks(struct stats_choice *choice, struct fact *facts)
{
	if (choice->disk_count == 1)
		fact_describe_usage(&facts[FACT_DISK], read_disk(&choice->disks[0]));
	if (choice->disk_count <= 1)
		return;
	facts[FACT_DISK] = (struct fact){ 0 };
	for (int i = 0; i < choice->disk_count; i++) {
		fact_describe_usage(&facts[FIRST_DISK_FACT + i], read_disk(&choice->disks[i]));
		stats_choice_label_disk(choice, i, &facts[FIRST_DISK_FACT + i]);
	}
}

/* What the board lacks is left out, unless the user has asked for it: then it is a dash. */
static void apply_choice(struct stats *stats, struct fact *facts)
{
	struct stats_choice *choice = &stats->choice;

	if (choice->fahrenheit && stats->sample.has_temperature)
		fact_describe_fahrenheit(&facts[FACT_TEMPERATURE], stats->sample.millidegrees);
	for (int kind = FACT_HOST; kind < FACT_KINDS; kind++) {
		bool is_network =
			kind == FACT_ADDRESS || kind == FACT_RECEIVED || kind == FACT_SENT;
		bool is_asked_for = choice->has_order || (choice->interface && is_network);

		if (!stats_choice_shows(choice, kind))
			facts[kind] = (struct fact){ 0 };
		else if (is_asked_for && !facts[kind].text[0])
			fact_set_text(&facts[kind], FACT_DASH);
	}
	describe_disks(choice, facts);
}

static void take_sample(struct stats *stats)
{
	struct dashboard *dashboard = &stats->dashboard;
	struct system_sample before = stats->sample;
	struct fact facts[MAX_FACTS] = { 0 };

	system_read(stats->root, stats->choice.interface, &stats->sample);

	struct system_rates rates = system_compare(&before, &stats->sample);

	facts_describe(&stats->sample, rates, facts);
	apply_choice(stats, facts);
	if (!same_arrangement(dashboard->facts, facts))
		stats->rearranged = true;
	memcpy(dashboard->facts, facts, sizeof(facts));
	series_add(&dashboard->load, rates.cpu_percent);
	series_add(&dashboard->traffic, (double)rates.received + (double)rates.sent);
}

static int stats_paint(struct call *call, struct stats *stats)
{
	const struct command_rows *commands = &stats->choice.commands;

	for (int i = 0; i < commands->count; i++)
		stats->dashboard.facts[FIRST_COMMAND_FACT + i] = commands->rows[i].fact;
	if (stats->rearranged)
		paint_clear(call, stats->dashboard.area.whole);
	stats->rearranged = false;
	stats->turns = dashboard_paint(call, &stats->dashboard);
	return paint_result(call);
}

static int stats_start(struct loop *loop)
{
	struct stats *stats = CONTAINER_OF(loop, struct stats, loop);

	stats->rearranged = true;
	stats->dashboard.has_medium_font = paint_has_medium_font(loop->call);
	return area_cover(loop->call, &stats->dashboard.area);
}

static void set_timer(struct stats *stats)
{
	int64_t due_ms = command_rows_get_deadline(&stats->choice.commands, loop_now());

	due_ms = MIN(due_ms, stats->next_sample_ms);
	if (stats->turns > 1)
		due_ms = MIN(due_ms, stats->next_turn_ms);
	loop_set_timer(&stats->loop, due_ms);
}

static int stats_draw(struct loop *loop)
{
	struct stats *stats = CONTAINER_OF(loop, struct stats, loop);
	int result = area_follow(loop->call, &stats->dashboard.area);

	if (result < 0)
		return result;
	if (result > 0)
		stats->rearranged = true;
	result = stats_paint(loop->call, stats);
	set_timer(stats);
	return result;
}

/* Counts from the last deadline, so that samples and turns share frames; or from now, if late. */
static int64_t find_next_beat(int64_t due_ms, int period_ms, int64_t now_ms)
{
	bool is_on_time = due_ms && now_ms - due_ms < period_ms / 2;

	return (is_on_time ? due_ms : now_ms) + period_ms;
}

static int stats_tick(struct loop *loop)
{
	struct stats *stats = CONTAINER_OF(loop, struct stats, loop);
	bool is_first = stats->next_sample_ms == 0;
	int64_t now_ms = loop_now();

	if (command_rows_update(&stats->choice.commands, now_ms))
		loop->dirty = true;
	if (now_ms >= stats->next_sample_ms) {
		stats->next_sample_ms =
			find_next_beat(stats->next_sample_ms, stats->interval_ms, now_ms);
		take_sample(stats);
		if (!is_first)
			command_rows_start(&stats->choice.commands, now_ms);
		loop->dirty = true;
	}
	if (now_ms >= stats->next_turn_ms) {
		stats->next_turn_ms = find_next_beat(stats->next_turn_ms, TURN_MS, now_ms);
		if (stats->turns > 1) {
			stats->dashboard.turn++;
			loop->dirty = true;
		}
	}
	set_timer(stats);
	return 0;
}

static void wait_for_commands(struct command_rows *commands, int64_t deadline_ms)
{
	command_rows_update(commands, loop_now());
	while (command_rows_await_results(commands) && loop_now() < deadline_ms) {
		poll(NULL, 0, WAIT_STEP_MS);
		command_rows_update(commands, loop_now());
	}
	command_rows_give_up(commands, loop_now());
}

/* A script that chose no rows gets no warning: it expects one turn, and cron would mail it. */
static void warn_of_unseen_rows(const struct stats *stats)
{
	static bool has_warned; /* a batch may draw for each frame */
	const struct stats_choice *choice = &stats->choice;
	bool has_chosen = choice->has_order || choice->disk_count > 0 || choice->commands.count > 0;

	if (stats->turns <= 1 || has_warned || !(has_chosen || isatty(STDERR_FILENO)))
		return;
	has_warned = true;
	fprintf(stderr, "oledctl stats: not all rows fit; choose fewer with --show, or leave out "
			"--once so that they take turns\n");
}

static int draw_once(struct call *call, struct stats *stats, int64_t started_ms)
{
	take_sample(stats);
	wait_for_commands(&stats->choice.commands, started_ms + ONCE_WAIT_MS);

	int result = call_use_layer(call, NULL);

	if (result >= 0)
		result = area_find(call, &stats->dashboard.area);
	if (result < 0)
		return result;
	stats->dashboard.has_medium_font = paint_has_medium_font(call);
	result = stats_paint(call, stats);
	warn_of_unseen_rows(stats);
	return result;
}

/* Finds mistakes before any command of --row runs. */
static int prepare(struct call *call, struct stats *stats)
{
	const struct system_sample *sample = &stats->sample;

	if (stats->interval_ms < SHORTEST_INTERVAL_MS)
		return call_misuse(call, "--interval must be at least %dms", SHORTEST_INTERVAL_MS);
	system_read(stats->root, call_get_text(call, &option_interface, NULL), &stats->sample);
	if (!sample->host[0] && !sample->cpu.total && !sample->uptime_ms)
		return call_fail(call, ENOENT,
				 "cannot read proc in %s; mount it, or name its folder with --root",
				 stats->root);

	int result = stats_choice_read(call, stats->root, &stats->choice);

	if (stats->choice.has_order)
		stats->dashboard.order = stats->choice.order;
	if (result >= 0)
		result = call_connect(call);
	if (result >= 0 && stats->choice.commands.count > 0)
		result = call_check_earlier_lines(call);
	return result;
}

static int show(struct call *call, struct stats *stats)
{
	int64_t started_ms = loop_now();

	command_rows_start(&stats->choice.commands, started_ms);
	/* Rates need two samples. */
	poll(NULL, 0, FIRST_INTERVAL_MS);
	if (call_has(call, &option_once))
		return draw_once(call, stats, started_ms);
	return loop_run(&stats->loop, call);
}

static int stats_run(struct call *call)
{
	struct stats stats = {
		.loop = { .own_layer = ".stats",
			  .start = stats_start,
			  .draw = stats_draw,
			  .tick = stats_tick },
		.root = call_get_text(call, &option_root, "/"),
		.interval_ms = call_get_number(call, &option_interval, DEFAULT_INTERVAL_MS),
		.rearranged = true,
	};
	int result = prepare(call, &stats);

	if (result >= 0)
		result = show(call, &stats);
	stats_choice_end(&stats.choice);
	return result;
}

const struct command stats_command = {
	.name = "stats",
	.summary = "show this board's name, address and load",
	.details = "Shows host name, address, CPU, temperature, memory, disk, network rate and "
		   "uptime, leaving out what the board lacks. Rows that do not fit take "
		   "turns. A row whose disk, interface or command fails shows a dash. Runs until "
		   "it is stopped, on a layer that goes with it.",
	.example = "stats --show address,cpu,temperature --row 'Time=date +%R'",
	.needs = NEEDS_NOTHING,
	.options = PARAMETERS(&option_show_rows, &option_disk, &option_interface,
			      &option_fahrenheit, &option_row, &option_box, &option_interval,
			      &option_root, &option_gray, &option_once, &option_own_page),
	.only_draws = true,
	.run = stats_run,
};

/* The options that choose what `stats` shows. */
#include <fcntl.h>
#include <sched.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mount.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "oledctl/sensors/disk-watch.h"
#include "oledctl/stats/command-rows.h"
#include "tests/support/session.h"
#include "tests/support/suite.h"

#define MODEL "ssd1306-128x64"
#define SCREEN ((struct box){ 0, 0, session.width, session.height })
#define ONCE "oledctl stats --once --root board "
#define RUNNING "exec oledctl stats --interval 100ms --root board "
/* Starts two processes that never end, and names them in the file "pids". */
#define HANG "sleep 600 & echo $! $$ >>pids; wait"

static uint8_t wanted[sizeof(session.pixels)];

static void start(const char *model)
{
	session_start(model, "");
	assert_runs("cp -R \"$SOURCE_DIR/tests/support/sysroot\" board && chmod -R u+w board");
}

static void want(const char *command)
{
	assert_runs("%s", command);
	session_look();
	ck_assert_int_gt(session_count_lit(SCREEN), 0);
	memcpy(wanted, session.pixels, sizeof(wanted));
	assert_runs("oledctl clear");
}

static bool shows_wanted(void)
{
	return memcmp(wanted, session.pixels, sizeof(wanted)) == 0;
}

static void stop(pid_t stats)
{
	kill(stats, SIGTERM);
	ck_assert_int_eq(session_wait(stats), 0);
}

/* A row without a label starts at the left, and a lone row is in the middle. */
#define ROW(command) ONCE "--show none --row '=" command "'"
#define TEXT(text) "oledctl text --font medium --at 2,26 -- '" text "'"

static const char *const pairs[][2] = {
	{ ROW("echo a=b; echo second"), TEXT("a=b") },
	{ ROW("printf \"\\357\\273\\277 \\033[1m21 °C\\033[0m \\r\\n\""), TEXT("21 °C") },
	{ ROW("echo \"%s \\$(id) --x\""), TEXT("%s $(id) --x") },
	{ ROW("printf \"one\\rsecond\\r\""), TEXT("one") },
	{ ROW("seq 7 200000"), TEXT("7") },
	{ ROW("echo quick; sleep 600 &"), TEXT("quick") },
	{ ROW("cat; echo no input"), TEXT("no input") },
	{ ROW("echo 42; exit 3"), TEXT("-") },
	{ ROW("true"), TEXT("-") },
	{ ONCE "--show address", TEXT("192.168.1.142") },
	{ ONCE "--show address --interface wlan0", TEXT("10.0.0.7") },
	{ ONCE "--show temperature", ONCE "--show none --row 'Temp=echo 48°C'" },
	{ ONCE "--show temperature --fahrenheit", ONCE "--show none --row 'Temp=echo 119°F'" },
	{ ONCE "--show 'Uptime, address'",
	  ONCE "--show none --row 'Up=echo 12d 4h' --row '=echo 192.168.1.142'" },
	{ "rm -r board/sys && " ONCE "--show temperature", ONCE "--show none --row Temp=true" },
};

START_TEST(rows_show_what_was_asked_for)
{
	start(MODEL);
	want(pairs[_i][1]);
	assert_runs("%s", pairs[_i][0]);
	session_look();
	ck_assert_msg(shows_wanted(), "%s differs from %s", pairs[_i][0], pairs[_i][1]);
}

START_TEST(mistakes_are_named_before_anything_runs)
{
	static const char *const cases[][2] = {
		{ "--show cpu,temp", "did you mean 'temperature'" },
		{ "--show ip", "did you mean 'address'" },
		{ "--show weather", "choose from host, address" },
		{ "--show cpu,cpu", "twice" },
		{ "--show cpu --disk /", "needs disk" },
		{ "--show cpu --fahrenheit", "needs temperature" },
		{ "--show cpu --interface eth0", "needs address or network" },
		{ "--interface eth", "no interface 'eth'; this board has lo, eth0, wlan0" },
		{ "--disk nowhere", "'nowhere': No such file" },
		{ "--disk ''", "No such file" },
		{ "--disk /dev/null", "is a device" },
		{ "--disk /proc", "without a size" },
		{ "$(seq 9 | sed 's|.*|--disk=/|')", "8 times at most" },
		{ "--row date", "is not LABEL=COMMAND" },
		{ "--row 'Date= '", "is not LABEL=COMMAND" },
		{ "--row $(printf %064d 0)=true", "63 bytes" },
		{ "$(seq 16 | sed 's|.*|--row=&=true|')", "16 times at most" },
	};

	start(MODEL);
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		ck_assert_int_ne(session_run(ONCE "--row '=touch ran' %s", cases[i][0]), 0);
		assert_contains(session.err, cases[i][1]);
	}
	assert_runs("test ! -e ran");
	ck_assert_int_eq(session_run(ONCE "--show ''"), 2);
	assert_contains(session.err, "nothing to show");
}

START_TEST(doubts_get_a_warning)
{
	start("ssd1306-128x32");
	assert_runs(ONCE);
	ck_assert_str_eq(session.err, "");
	assert_runs(ONCE "--row A=true");
	assert_contains(session.err, "not all rows fit");
	assert_runs(ONCE "--show host --row 'Fan=echo no sensor >&2; exit 3'");
	ck_assert_str_eq(session.err, "oledctl stats: the command of the row 'Fan' failed with "
				      "status 3: no sensor\n");
	assert_runs("mkdir usb && " ONCE "--show disk --disk usb");
	assert_contains(session.err, "nothing is mounted at 'usb'");
}

/* A zombie counts as gone only with @or_dead, for a process that init has to reap. */
static bool have_processes_gone(bool or_dead)
{
	int is_reaper;

	/* Under qemu-user, stats cannot take over the orphans of its commands. */
	or_dead |= prctl(PR_GET_CHILD_SUBREAPER, &is_reaper) < 0;
	return session_run("test -s pids && for pid in $(cat pids); do "
			   "! grep -s '^State:.[%s]' /proc/$pid/status || exit 1; done",
			   or_dead ? "^Z" : "A-Z") == 0;
}

START_TEST(once_does_not_wait_for_a_hanging_command)
{
	start(MODEL);
	want(ONCE "--show none --row A=true --row B=true --row 'C=echo 3'");
	assert_runs(ONCE "--show none --row 'A=%s' --row B=yes --row 'C=echo 3'", HANG);
	assert_contains(session.err, "row 'A' has not ended after");
	session_look();
	ck_assert(shows_wanted());
	ck_assert(have_processes_gone(false));
}

START_TEST(a_hanging_command_runs_once_and_ends_with_stats)
{
	int signal = _i ? SIGKILL : SIGTERM;

	start(MODEL);
	want(ONCE "--show none --row A=true --row 'B=echo 2'");
	assert_runs("echo 1 >value");

	pid_t stats = session_spawn(RUNNING "--show none --row 'A=" HANG "' --row 'B=cat value'");

	assert_soon(session_count_lit(SCREEN) > 0);
	assert_runs("echo 2 >value");
	assert_soon(shows_wanted());
	assert_runs("wc -l <pids");
	ck_assert_str_eq(session.out, "1\n");
	ck_assert(!have_processes_gone(true));
	kill(stats, signal);
	session_wait(stats);
	assert_soon(have_processes_gone(signal == SIGKILL));
}

static void finish_run(struct command_rows *rows, int64_t now_ms)
{
	for (int tries = 0; rows->jobs[0].state != JOB_IDLE; tries++) {
		ck_assert(session_pause(tries));
		command_rows_update(rows, now_ms);
	}
}

START_TEST(a_late_command_shows_a_dash_and_is_killed_in_the_end)
{
	static struct command_rows rows = { .count = 1 };
	const char *text = rows.rows[0].fact.text;

	session_prepare();
	rows.rows[0].command = "test -e hang && exec sleep 600; echo fine";
	command_rows_start(&rows, 0);
	finish_run(&rows, 3000);
	ck_assert_str_eq(text, "fine");
	ck_assert(command_rows_get_deadline(&rows, 3000) == INT64_MAX);

	ck_assert_int_eq(fclose(fopen("hang", "we")), 0);
	command_rows_start(&rows, 0);
	ck_assert(!command_rows_update(&rows, 3000 + JOB_LATE_MS - 1));
	ck_assert(command_rows_update(&rows, 3000 + JOB_LATE_MS));
	ck_assert_str_eq(text, "-");
	ck_assert(rows.jobs[0].state == JOB_RUNNING);
	finish_run(&rows, JOB_KILL_MS);

	ck_assert_int_eq(remove("hang"), 0);
	command_rows_start(&rows, 0);
	finish_run(&rows, 0);
	ck_assert_str_eq(text, "fine");
}

START_TEST(a_long_line_is_cut_between_characters)
{
	static struct command_rows rows = { .count = 1 };

	rows.rows[0].command = "printf a; yes ü | head -n 3000 | tr -d '\\n'";
	command_rows_start(&rows, 0);
	finish_run(&rows, 0);
	ck_assert_str_eq(rows.rows[0].fact.text + 249, "ü…");
}

START_TEST(a_disk_that_goes_shows_a_dash)
{
	start("ssd1306-128x32");
	assert_runs("mkdir -p a/data b/data");
	want(ONCE "--box 0,0,64,32 --show none --row a/data=true --row b/data=true");

	pid_t stats =
		session_spawn(RUNNING "--box 0,0,64,32 --show disk --disk a/data --disk b/data");

	assert_soon(session_count_lit(SCREEN) > 0);
	ck_assert(!shows_wanted());
	assert_runs("rm -r a b");
	assert_soon(shows_wanted());
	stop(stats);
}

START_TEST(an_interface_that_goes_shows_a_dash)
{
	start(MODEL);
	want(TEXT("-"));

	pid_t stats = session_spawn(RUNNING "--show address --interface wlan0");

	assert_soon(session_count_lit(SCREEN) > 0);
	ck_assert(!shows_wanted());
	assert_runs("sed -i /wlan0/d board/proc/net/*");
	assert_soon(shows_wanted());
	stop(stats);
}

static bool enter_mount_namespace(void)
{
	return unshare(CLONE_NEWNS) == 0 &&
	       mount("none", "/", "none", MS_REC | MS_PRIVATE, NULL) == 0;
}

START_TEST(an_unmounted_disk_is_not_mistaken_for_the_one_below)
{
	struct disk disk;
	struct error error;

	ck_assert(enter_mount_namespace());
	session_prepare();
	assert_runs("mkdir usb");
	ck_assert_int_eq(disk_init(&disk, "usb", &error), 0);
	for (int round = 0; round < 2; round++) {
		assert_runs("mount -t tmpfs -o size=1m none usb");
		ck_assert(!disk_looks_unmounted(&disk));
		assert_runs("head -c 262144 /dev/zero >usb/file");
		ck_assert_int_eq(usage_percent(disk_read(&disk)), 25);
		assert_runs("umount usb");
		ck_assert(disk_read(&disk).total == 0);
	}
}

/* A FUSE mount that nobody serves. Calls on it block until the descriptor is closed. */
static int mount_hung_disk(const char *path)
{
	char options[80];
	int fd = open("/dev/fuse", O_RDWR | O_CLOEXEC);

	snprintf(options, sizeof(options), "fd=%d,rootmode=40000,user_id=0,group_id=0", fd);
	return fd >= 0 && mount("none", path, "fuse", 0, options) == 0 ? fd : -1;
}

START_TEST(a_hung_disk_is_unknown_once_it_is_late_and_returns)
{
	struct disk_watch watch = { .disk.path = "share" };

	ck_assert(enter_mount_namespace());
	session_prepare();
	assert_runs("mkdir share");
	ck_assert(disk_watch_update(&watch, 0, 10000));

	int server = mount_hung_disk("share");

	ck_assert_int_ge(server, 0);
	ck_assert(!disk_watch_update(&watch, 1, 10));
	ck_assert(disk_watch_get_usage(&watch, DISK_LATE_MS).total > 0);
	ck_assert(!disk_watch_update(&watch, DISK_LATE_MS + 1, 10));
	ck_assert(disk_watch_get_usage(&watch, DISK_LATE_MS + 1).total == 0);

	ck_assert_int_eq(umount2("share", MNT_DETACH), 0);
	close(server);
	while (!disk_watch_update(&watch, DISK_LATE_MS + 2, 10000))
		usleep(1000);
	ck_assert(disk_watch_get_usage(&watch, DISK_LATE_MS + 2).total > 0);
}

START_TEST(a_hung_disk_holds_up_neither_the_other_rows_nor_the_end)
{
	ck_assert(enter_mount_namespace());
	start(MODEL);
	assert_runs("mkdir share && echo one >word");

	int server = mount_hung_disk("share");

	ck_assert_int_ge(server, 0);

	/* At the exit, LeakSanitizer would wait for ever to stop the thread that hangs. */
	setenv("LSAN_OPTIONS", "detect_leaks=0", 1);

	pid_t stats = session_spawn(RUNNING "--show disk --disk share --row '=cat word' 2>said");

	assert_soon(session_count_lit(SCREEN) > 0);
	memcpy(wanted, session.pixels, sizeof(wanted));
	assert_runs("echo another >word");
	assert_soon(!shows_wanted());
	stop(stats);
	assert_runs("grep \"'share' does not answer\" said");
	ck_assert_int_eq(umount2("share", MNT_DETACH), 0);
	close(server);
}

static bool can_mount_tmpfs(void)
{
	return mount("none", "/tmp", "tmpfs", 0, NULL) == 0;
}

static bool can_mount_fuse(void)
{
	return mount_hung_disk("/tmp") >= 0;
}

static const char *lacks_mounts(bool (*can_mount)(void))
{
	pid_t child = fork();
	int status;

	if (child == 0)
		_exit(enter_mount_namespace() && can_mount() ? 0 : 1);
	if (child > 0 && waitpid(child, &status, 0) == child && status == 0)
		return NULL;
	return "cannot mount that file system in a namespace";
}

void add_tests(TCase *tests)
{
	tcase_add_loop_test(tests, rows_show_what_was_asked_for, 0, ARRAY_SIZE(pairs));
	tcase_add_test(tests, mistakes_are_named_before_anything_runs);
	tcase_add_test(tests, doubts_get_a_warning);
	tcase_add_test(tests, once_does_not_wait_for_a_hanging_command);
	tcase_add_loop_test(tests, a_hanging_command_runs_once_and_ends_with_stats, 0, 2);
	tcase_add_test(tests, a_late_command_shows_a_dash_and_is_killed_in_the_end);
	tcase_add_test(tests, a_long_line_is_cut_between_characters);
	tcase_add_test(tests, a_disk_that_goes_shows_a_dash);
	tcase_add_test(tests, an_interface_that_goes_shows_a_dash);
	add_test_unless(tests, an_unmounted_disk_is_not_mistaken_for_the_one_below,
			lacks_mounts(can_mount_tmpfs));
	add_test_unless(tests, a_hung_disk_is_unknown_once_it_is_late_and_returns,
			lacks_mounts(can_mount_fuse));
	add_test_unless(tests, a_hung_disk_holds_up_neither_the_other_rows_nor_the_end,
			lacks_mounts(can_mount_fuse));
}

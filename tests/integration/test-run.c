/* oledctl run, on a virtual panel. Forwarding needs devices, and is left to the kernel check. */
#include <errno.h>
#include <fcntl.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/personality.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/utsname.h>
#include <sys/wait.h>
#include <unistd.h>

#include "tests/support/session.h"
#include "tests/support/suite.h"

#ifdef HAVE_SECCOMP
#define HAS_LIBSECCOMP true
#else
#define HAS_LIBSECCOMP false
#endif

#define MODEL "ssd1306-128x64"
#define PYTHON "/usr/bin/python3"
#define I2C_TOOLS "PATH=$PATH:/usr/sbin; "
#define STATIC_CC "cc -static -pthread"
/* Debian's 32-bit C library finds the kernel's headers only with gcc-multilib, or like this. */
#define STATIC_CC_32 STATIC_CC " -m32 -idirafter /usr/include/x86_64-linux-gnu"

enum {
	WIDTH = 128,
	HEIGHT = 64,
	FLAG_WAIT_KILLABLE_RECV = 1 << 5,
};

static const char *const ways[] = {
	"write",   "odd-control", "continued", "writev", "rdwr",   "smbus",    "dup",	     "fork",
	"threads", "checks",	  "paced",     "spi-v1", "spi-v2", "spi-dup2", "spi-9-bits",
};

static uint8_t picture[256 * 128];
static const struct box whole = { 0, 0, WIDTH, HEIGHT };

static void save(const char *path, const char *header, const uint8_t *bytes, size_t size)
{
	FILE *file = fopen(path, "we");

	ck_assert_ptr_nonnull(file);
	fputs(header, file);
	ck_assert_uint_eq(fwrite(bytes, 1, size, file), size);
	ck_assert_int_eq(fclose(file), 0);
}

/* Makes a new picture, and saves it in "frame" as an SSD1306's RAM. */
static void make_frame(void)
{
	uint8_t ram[WIDTH * HEIGHT / 8];

	random_fill(ram, sizeof(ram));
	for (int y = 0; y < HEIGHT; y++)
		for (int x = 0; x < WIDTH; x++)
			picture[y * WIDTH + x] = ram[y / 8 * WIDTH + x] >> y % 8 & 1 ? 255 : 0;
	save("frame", "", ram, sizeof(ram));
}

static bool shows_picture(void)
{
	return memcmp(session.pixels, picture, (size_t)session.width * session.height) == 0;
}

static void start_with_program(const char *compiler)
{
	session_start(MODEL, "");
	assert_runs("%s -o program \"$SOURCE_DIR/tests/support/bus-program.c\"", compiler);
	make_frame();
}

static void assert_way_draws(const char *way)
{
	make_frame();
	ck_assert_msg(session_run("oledctl run -- ./program %s <frame", way) == 0, "%s: %.900s",
		      way, session.err);
	ck_assert_str_eq(session.err, "");
	session_look();
	ck_assert_msg(shows_picture(), "%s drew another picture", way);
}

static void wait_for_file(const char *path)
{
	for (int tries = 0; access(path, F_OK) != 0; tries++)
		ck_assert_msg(session_pause(tries), "%s never came", path);
}

/* From here on, seccomp() fails with @code if it is given one of @flags. */
static void refuse_seccomp_flags(uint32_t flags, int code)
{
	struct sock_filter rules[] = {
		BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, nr)),
		BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_seccomp, 0, 3),
		BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, args[1])),
		BPF_JUMP(BPF_JMP | BPF_JSET | BPF_K, flags, 0, 1),
		BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ERRNO | code),
		BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW),
	};
	struct sock_fprog program = { ARRAY_SIZE(rules), rules };

	ck_assert_int_eq(prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0), 0);
	ck_assert_int_eq(prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &program), 0);
}

START_TEST(a_static_program_draws_in_every_way)
{
	start_with_program(STATIC_CC);
	for (size_t i = 0; i < ARRAY_SIZE(ways); i++)
		assert_way_draws(ways[i]);
}
END_TEST

START_TEST(a_32_bit_program_draws_in_every_way)
{
	start_with_program(STATIC_CC_32);
	for (size_t i = 0; i < ARRAY_SIZE(ways); i++)
		assert_way_draws(ways[i]);
}
END_TEST

/* The second round is as before Linux 5.19, where a signal ends the wait for an answer. */
START_TEST(signals_neither_repeat_nor_lose_bytes)
{
	start_with_program(STATIC_CC);
	if (_i == 1)
		refuse_seccomp_flags(FLAG_WAIT_KILLABLE_RECV, EINVAL);
	assert_way_draws("i2c-interrupted");
	assert_way_draws("spi-interrupted");
	assert_way_draws("open-interrupted");
}
END_TEST

static const struct {
	const char *model, *device, *bus;
	int levels;
} luma_trials[] = {
	{ MODEL, "ssd1306", "i2c", 2 },
	{ MODEL, "ssd1306", "smbus", 2 },
	{ MODEL, "ssd1306", "gpiomem", 2 },
	{ "sh1106-128x64", "sh1106", "gpiochip", 2 },
	{ "ssd1322-256x64", "ssd1322", "gpiochip", 16 },
	{ "ssd1322-256x64", "ssd1322", "mem", 16 },
	{ "ssd1327-128x128", "ssd1327", "i2c", 16 },
};

START_TEST(luma_draws)
{
	int levels = luma_trials[_i].levels;
	char header[32];

	session_start(luma_trials[_i].model, "");
	session_look();

	size_t size = (size_t)session.width * session.height;

	for (size_t i = 0; i < size; i++)
		picture[i] = random_between(0, levels - 1) * 255 / (levels - 1);
	snprintf(header, sizeof(header), "P5 %d %d 255\n", session.width, session.height);
	save("picture.pgm", header, picture, size);
	assert_runs("oledctl run " PYTHON " \"$SOURCE_DIR/tests/support/luma-program.py\" %s %s "
		    "picture.pgm",
		    luma_trials[_i].device, luma_trials[_i].bus);
	session_look();
	ck_assert(shows_picture());
}
END_TEST

#define NORNS_PROGRAM(remap)                                                                       \
	"c 0xa0; d " remap " 0x11; c 0xca; d 63; c 0x15; d 28 91; c 0xaf 0x5c; d 0xff 0"

/* Each lights the pixel that its user sees at the top left. c sends commands, and d data. */
static const struct {
	const char *model, *board, *program;
} board_programs[] = {
	/* The vendor's, and luma's with rotate=2. */
	{ "sh1106-128x64", "board = waveshare-1.3-hat", "c 0xa0 0xc0 0xb0 0x02 0x10 0xaf; d 0x01" },
	{ "sh1106-128x64", "board = waveshare-1.3-hat", "c 0xa1 0xc8 0xb7 0x01 0x18 0xaf; d 0x80" },
	{ "ssd1322-128x64", "board = monome-norns", NORNS_PROGRAM("0x16") },
	{ "ssd1322-128x64", "board = monome-norns-shield", NORNS_PROGRAM("0x04") },
};

START_TEST(a_boards_old_programs_are_upright)
{
	session_start(board_programs[_i].model, board_programs[_i].board);
	assert_runs(I2C_TOOLS "oledctl run -- sh -c 'c() { i2cset -y 1 0x3c 0 \"$@\" i; };"
			      "d() { i2cset -y 1 0x3c 0x40 \"$@\" i; }; %s'",
		    board_programs[_i].program);
	session_look();
	ck_assert_int_eq(session_count_lit(whole), 1);
	ck_assert_uint_eq(session_pixel(0, 0), 255);
}
END_TEST

START_TEST(a_program_on_a_page_leaves_no_picture)
{
	session_start("ssd1306-128x64", "");
	assert_runs(I2C_TOOLS "oledctl run --page old -- sh -c '"
			      "i2cset -y 1 0x3c 0 0x8d 0x14 0xa5 0xaf i;"
			      "until oledctl page | grep old; do sleep 0.05; done'");
	session_await_output("oledctl page", "");
	session_look();
	ck_assert_int_eq(session_count_lit((struct box){ 0, 0, 128, 64 }), 0);
}

START_TEST(short_processes_draw_one_picture)
{
	session_start(MODEL, "");
	assert_runs(I2C_TOOLS
		    "oledctl run --address 0x3d sh -ec '"
		    "for byte in 0x8d 0x14 0xa1 0xc8 0xaf; do i2cset -y 0 0x3d 0 $byte; done;"
		    "i2cset -y 0 0x3d 0x40 255 255 255 i;"
		    "i2cset -y 0 0x3d 0x40 1 s;" /* the count of 1 is drawn too */
		    "i2ctransfer -y 0 w3@0x3d 0x40 255 255;"
		    "i2cget -y 0 0x3d; i2cdetect -y 0 | grep -o \" 3[0-9a-f]\"'");
	assert_contains(session.out, "\n 3d\n");
	ck_assert_ptr_null(strstr(session.out, "3c"));
	session_look();
	ck_assert_int_eq(session_count_lit(whole), 5 * 8 + 2);
	ck_assert_int_eq(session_count_lit((struct box){ 0, 0, 7, 1 }), 7);
}
END_TEST

START_TEST(a_failure_leaves_no_picture_and_an_orphan_is_served)
{
	start_with_program(STATIC_CC);
	ck_assert_int_eq(session_run("oledctl run sh -c './program write <frame; exit 7'"), 7);
	assert_soon(session_count_lit(whole) == 0);
	assert_runs("oledctl run sh -c '(while kill -0 $$; do sleep 0.05; done 2>/dev/null;"
		    "./program write <frame) &'");
	session_look();
	ck_assert(shows_picture());
}
END_TEST

/* The layer is not kept while the program runs, so the restart loses it. */
START_TEST(a_layer_returns_to_its_place_after_a_restart)
{
	static const struct box place = { 64, 32, 64, 32 };

	start_with_program(STATIC_CC);
	assert_runs("mkfifo end; oledctl layer own --box 64,32,64,32");

	pid_t run = session_spawn("exec oledctl run --layer own sh -c "
				  "'./program write <frame; read -r _ <end'");

	assert_soon(session_count_lit(whole) > 0);
	session_stop(SIGTERM);
	session_restart();
	assert_soon(session_count_lit(whole) > 0);
	ck_assert_int_eq(session_count_lit(place), session_count_lit(whole));
	assert_runs("echo >end");
	ck_assert_int_eq(session_wait(run), 0);
}
END_TEST

/* After exec, as in bash's `2> >(logger)`, oledctl has a child that is not the program's. */
START_TEST(an_inherited_child_is_not_waited_for)
{
	session_start(MODEL, "");
	assert_runs("mkfifo messages");
	ck_assert_int_eq(session_run("timeout -s KILL %d sh -c 'cat messages >logged &"
				     "exec oledctl run sh -c \"exit 7\" 2>messages'",
				     SESSION_PATIENCE_MS / 1000),
			 7);
}
END_TEST

START_TEST(streams_and_arguments_are_the_programs)
{
	session_start(MODEL, "");
	assert_runs("echo in | oledctl run sh -c 'cat; echo \"$@\"' sh --help -- --as -");
	ck_assert_str_eq(session.out, "in\n--help -- --as -\n");
	assert_runs("ls /proc/self/fd >plain; oledctl run ls /proc/self/fd >run; cmp plain run");
	assert_runs("trap '' HUP; grep '^Sig[BI]' /proc/self/status >plain;"
		    "oledctl run grep '^Sig[BI]' /proc/self/status >run; cmp plain run");
}
END_TEST

START_TEST(signals_pass_both_ways)
{
	int status;

	session_start(MODEL, "");

	pid_t run = session_spawn("exec oledctl run sh -c 'trap \"exit 9\" USR1; touch ready;"
				  "while :; do sleep 0.05; done' 2>/dev/null");

	wait_for_file("ready");
	kill(run, SIGUSR1);
	ck_assert_int_eq(session_wait(run), 9);

	run = session_spawn("exec oledctl run sh -c 'touch waiting; exec sleep 99' 2>/dev/null");
	wait_for_file("waiting");
	kill(run, SIGTERM);
	ck_assert_int_eq(waitpid(run, &status, 0), run);
	ck_assert(WIFSIGNALED(status) && WTERMSIG(status) == SIGTERM);
}
END_TEST

/* The program stops oledctl first, so that a second SIGINT could not merge with the first. */
START_TEST(ctrl_c_arrives_once)
{
	static const char script[] = "import os, signal as s\n"
				     "s.pthread_sigmask(s.SIG_BLOCK, {s.SIGINT, s.SIGTERM})\n"
				     "os.kill(os.getppid(), s.SIGSTOP); os.mkdir('ready')\n"
				     "s.sigwait({s.SIGINT}); os.mkdir('interrupted')\n"
				     "os._exit(s.sigwait({s.SIGINT, s.SIGTERM}))\n";
	int terminal = posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC);

	ck_assert(terminal >= 0 && unlockpt(terminal) == 0);
	session_start(MODEL, "");

	pid_t run = fork();

	if (run == 0) {
		setsid();
		dup2(open(ptsname(terminal), O_RDWR), STDERR_FILENO);
		execlp("oledctl", "oledctl", "run", PYTHON, "-c", script, (char *)NULL);
		_exit(127);
	}
	wait_for_file("ready");
	ck_assert_int_eq(write(terminal, "\003", 1), 1);
	wait_for_file("interrupted");
	kill(run, SIGCONT);
	kill(run, SIGTERM);
	ck_assert_int_eq(session_wait(run), SIGTERM);
}
END_TEST

START_TEST(a_program_that_drew_nothing_is_told_what_would_help)
{
	start_with_program(STATIC_CC);
	ck_assert_int_eq(session_run("oledctl run --address 0x3d ./program write <frame"), 1);
	assert_contains(session.err, "it opened /dev/i2c-1\n");
	assert_contains(session.err, "try --address 0x3c");
	assert_runs("oledctl run --dc GPIO23 ./program spi-v1 <frame");
	assert_contains(session.err, "drove GPIO6, GPIO24, GPIO25, but not the D/C line GPIO23");
	assert_runs("oledctl run --spidev /dev/spidev1.0 ./program spi-v1 <frame");
	assert_contains(session.err, "try --spidev /dev/spidev0.0");
	assert_runs("oledctl run true");
	assert_contains(session.err, "it opened no I2C, SPI or GPIO device");
	session_look();
	ck_assert_int_eq(session_count_lit(whole), 0);

	ck_assert_int_eq(session_run("oledctl run ./program spi-high-line <frame"), 1);
	assert_contains(session.err, "try --dc gpiochip0:201,");
	assert_runs("oledctl run --dc gpiochip0:201 ./program spi-high-line <frame");
	session_look();
	ck_assert(shows_picture());
}
END_TEST

static const struct {
	const char *command;
	int status;
	const char *message;
} refusals[] = {
	{ "oledctl run", 2, "COMMAND is missing" },
	{ "oledctl run --dc 24 true", 2, "write GPIO24" },
	{ "oledctl run --spidev 1 true", 2, "such as /dev/spidev0.1" },
	{ "oledctl run --as ssd1306-128x65 true", 2, "ssd1306-128x64" },
	{ "echo run true | oledctl batch", 1, "cannot be a line of a batch" },
	{ "oledctl run no-such-program", 127, "'no-such-program' not found" },
	{ "touch plain; oledctl run ./plain", 126, "Permission denied" },
	{ "echo '#!/no/such' >s; chmod +x s; oledctl run ./s", 127, "interpreter is missing" },
	{ "printf '\\177ELF%060d' 0 >elf; chmod +x elf; oledctl run ./elf", 126,
	  "another architecture" },
	{ "oledctl run oledctl run true", 1, "another 'oledctl run'" },
	{ "oledctl run sh -c 'true >/sys/class/gpio/export'", 2, "use /dev/gpiochip0" },
};

START_TEST(what_cannot_work_is_explained)
{
	session_start(MODEL, "");
	for (size_t i = 0; i < ARRAY_SIZE(refusals); i++) {
		int status = session_run("%s", refusals[i].command);

		assert_contains(session.err, refusals[i].message);
		ck_assert_msg(status == refusals[i].status, "%s: %d", refusals[i].command, status);
	}
}
END_TEST

START_TEST(an_unfit_system_is_explained)
{
	session_start(MODEL, "");
	refuse_seccomp_flags(SECCOMP_FILTER_FLAG_NEW_LISTENER, EPERM);
	ck_assert_int_eq(session_run("oledctl run touch ran"), 1);
	assert_contains(session.err, "must allow seccomp()");
	ck_assert_int_ne(access("ran", F_OK), 0);
	/* Containers allow only some personalities. */
	if (personality(UNAME26) >= 0) {
		ck_assert_int_eq(session_run("oledctl run true"), 1);
		assert_contains(session.err, "this is Linux 2.6");
	}
}
END_TEST

START_TEST(a_set_user_id_program_is_explained)
{
	session_start(MODEL, "");
	assert_runs("cp /bin/true own; chmod u+s own; chmod a+rx .; oledctl run %s sh -c ./own",
		    geteuid() == 0 ? "setpriv --no-new-privs --reuid=65534" : "");
	assert_contains(session.err, "./own cannot gain privileges");
}
END_TEST

START_TEST(a_build_without_libseccomp_says_so)
{
	session_prepare();
	ck_assert_int_eq(session_run("oledctl run true"), 1);
	assert_contains(session.err, "built without libseccomp");
}
END_TEST

static bool has_succeeded(pid_t process)
{
	int status;

	return waitpid(process, &status, 0) == process && status == 0;
}

static const char *lacks_seccomp(void)
{
	struct sock_filter allow = BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW);
	struct sock_fprog program = { 1, &allow };
	struct utsname system;

	if (!HAS_LIBSECCOMP)
		return "built without libseccomp";
	if (uname(&system) == 0 && strverscmp(system.release, "5.9") < 0)
		return "needs Linux 5.9";

	pid_t probe = fork();

	if (probe == 0) {
		prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0);
		_exit(syscall(SYS_seccomp, SECCOMP_SET_MODE_FILTER,
			      SECCOMP_FILTER_FLAG_NEW_LISTENER, &program) < 0);
	}
	return has_succeeded(probe) ? NULL : "seccomp user notification is not allowed here";
}

/* @lack, unless run works here and so does the shell's @probe. */
static const char *lacks(const char *probe, const char *lack)
{
	if (lacks_seccomp())
		return lacks_seccomp();

	pid_t shell = fork();

	if (shell == 0) {
		dup2(open("/dev/null", O_WRONLY), STDERR_FILENO);
		execl("/bin/sh", "sh", "-c", probe, (char *)NULL);
		_exit(127);
	}
	return has_succeeded(shell) ? NULL : lack;
}

#define BUILDS_AND_RUNS(compiler)                                                                  \
	"f=$(mktemp); trap 'rm -f $f' EXIT; echo 'int main(void) { return 0; }' | " compiler       \
	" -x c -o $f - && $f"

void add_tests(TCase *tests)
{
	const char *no_run = lacks_seccomp();
	const char *no_cc = lacks(BUILDS_AND_RUNS(STATIC_CC), "cannot build static programs");
	const char *no_cc_32 =
		lacks(BUILDS_AND_RUNS(STATIC_CC_32), "cannot build or run with -m32");
	const char *no_python = lacks("test -x " PYTHON, "needs python3");
	const char *no_luma = lacks(PYTHON " -c 'import gpiod, luma.oled, smbus, spidev'",
				    "needs luma.oled, and Python's gpiod, smbus and spidev");
	const char *no_tools = lacks(I2C_TOOLS "i2cset -V", "needs i2c-tools");

	add_test_unless(tests, a_static_program_draws_in_every_way, no_cc);
	add_test_unless(tests, a_32_bit_program_draws_in_every_way, no_cc_32);
	add_loop_test_unless(tests, signals_neither_repeat_nor_lose_bytes, 2, no_cc);
	add_loop_test_unless(tests, luma_draws, ARRAY_SIZE(luma_trials), no_luma);
	add_test_unless(tests, short_processes_draw_one_picture, no_tools);
	add_loop_test_unless(tests, a_boards_old_programs_are_upright, ARRAY_SIZE(board_programs),
			     no_tools);
	add_test_unless(tests, a_program_on_a_page_leaves_no_picture, no_tools);
	add_test_unless(tests, a_failure_leaves_no_picture_and_an_orphan_is_served, no_cc);
	add_test_unless(tests, a_layer_returns_to_its_place_after_a_restart, no_cc);
	add_test_unless(tests, an_inherited_child_is_not_waited_for, no_run);
	add_test_unless(tests, streams_and_arguments_are_the_programs, no_run);
	add_test_unless(tests, signals_pass_both_ways, no_run);
	add_test_unless(tests, ctrl_c_arrives_once, no_python);
	add_test_unless(tests, a_program_that_drew_nothing_is_told_what_would_help, no_cc);
	add_test_unless(tests, what_cannot_work_is_explained, no_run);
	add_test_unless(tests, an_unfit_system_is_explained, no_run);
	add_test_unless(tests, a_set_user_id_program_is_explained, no_run);
	if (!HAS_LIBSECCOMP)
		tcase_add_test(tests, a_build_without_libseccomp_says_so);
}

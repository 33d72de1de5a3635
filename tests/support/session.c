#include "tests/support/session.h"

#include <fcntl.h>
#include <ftw.h>
#include <limits.h>
#include <png.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "tests/support/suite.h"

enum {
	PAUSE_MS = 20,
};

struct session session;

static void read_text(const char *path, char *text, size_t size)
{
	FILE *file = fopen(path, "re");

	ck_assert_ptr_nonnull(file);
	text[fread(text, 1, size - 1, file)] = '\0';
	fclose(file);
}

pid_t session_spawn(const char *command)
{
	pid_t process = fork();

	ck_assert_int_ge(process, 0);
	if (process == 0) {
		prctl(PR_SET_PDEATHSIG, SIGKILL);
		execl("/bin/sh", "sh", "-c", command, (char *)NULL);
		_exit(127);
	}
	return process;
}

int session_wait(pid_t process)
{
	int status;

	ck_assert_int_eq(waitpid(process, &status, 0), process);
	return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

int session_run(const char *format, ...)
{
	char *command, *redirected;
	va_list arguments;

	va_start(arguments, format);
	ck_assert_int_ge(vasprintf(&command, format, arguments), 0);
	va_end(arguments);
	ck_assert_int_ge(asprintf(&redirected, "exec </dev/null >.out 2>.err\n%s", command), 0);

	int status = session_wait(session_spawn(redirected));

	free(redirected);
	free(command);
	read_text(".out", session.out, sizeof(session.out));
	read_text(".err", session.err, sizeof(session.err));
	return status;
}

bool session_pause(int tries)
{
	usleep(PAUSE_MS * 1000);
	return tries < SESSION_PATIENCE_MS / PAUSE_MS;
}

void session_freeze(void)
{
	kill(session.daemon, SIGSTOP);
	ck_assert_int_eq(waitpid(session.daemon, NULL, WUNTRACED), session.daemon);
}

void session_thaw(void)
{
	kill(session.daemon, SIGCONT);
}

void session_restart(void)
{
	char command[128];

	snprintf(command, sizeof(command), "exec %s --config oledd.conf 2>>log", session.program);
	session.daemon = session_spawn(command);
	for (int tries = 0; session_run("oledctl screenshot .shot.png") != 0; tries++) {
		if (waitpid(session.daemon, NULL, WNOHANG) != 0 || !session_pause(tries)) {
			session.daemon = 0;
			read_text("log", session.out, sizeof(session.out));
			ck_abort_msg("oledd did not start: %.1000s%.1000s", session.out,
				     session.err);
		}
	}
}

int session_stop(int signal)
{
	pid_t daemon = session.daemon;

	ck_assert_int_gt(daemon, 0);
	session.daemon = 0;
	kill(daemon, signal);
	return session_wait(daemon);
}

static int remove_entry(const char *path, UNUSED const struct stat *info, UNUSED int type,
			UNUSED struct FTW *walk)
{
	return remove(path);
}

/* A daemon that crashed, or in which a sanitizer found something, fails the test. */
static void session_end(void)
{
	int status = 0;

	if (session.daemon > 0) {
		kill(session.daemon, SIGTERM);
		waitpid(session.daemon, &status, 0);
	}
	if (status != 0) {
		fprintf(stderr, "oledd ended badly; see %s/log\n", session.folder);
		_exit(1);
	}
	nftw(session.folder, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
}

void session_prepare(void)
{
	const char *path = getenv("PATH");
	char *longer;

	session.program = "oledd";
	strcpy(session.folder, "/tmp/oledd-test-XXXXXX");
	ck_assert_ptr_nonnull(mkdtemp(session.folder));
	ck_assert_int_eq(chdir(session.folder), 0);
	ck_assert_int_eq(atexit(session_end), 0);
	snprintf(session.socket, sizeof(session.socket), "%s/socket", session.folder);

	ck_assert_int_ge(asprintf(&longer, "%s/daemon:%s/oledctl:%s/examples:%s/tests/support:%s",
				  BUILD_DIR, BUILD_DIR, BUILD_DIR, BUILD_DIR,
				  path ? path : "/usr/bin:/bin"),
			 0);
	setenv("PATH", longer, 1);
	free(longer);
	setenv("OLED_SOCKET", session.socket, 1);
	setenv("SOURCE_DIR", SOURCE_DIR, 1);
}

void session_configure(const char *panel)
{
	FILE *file = fopen("oledd.conf", "we");

	ck_assert_ptr_nonnull(file);
	fprintf(file, "[daemon]\nsocket = %s\nstate-dir = %s\n", session.socket, session.folder);
	fprintf(file, "[panel main]\n%s\n", panel);
	ck_assert_int_eq(fclose(file), 0);
}

void session_start(const char *model, const char *more)
{
	char *panel;

	ck_assert_int_ge(
		asprintf(&panel, "model = %s\nbus = virtual\nshift = off\n%s", model, more), 0);
	session_prepare();
	session_configure(panel);
	free(panel);
	session_restart();
}

void session_look(void)
{
	png_image image = { .version = PNG_IMAGE_VERSION };

	assert_runs("oledctl screenshot .shot.png");
	ck_assert(png_image_begin_read_from_file(&image, ".shot.png"));
	ck_assert_uint_le(image.width * image.height, sizeof(session.pixels));
	image.format = PNG_FORMAT_GRAY;
	ck_assert(png_image_finish_read(&image, NULL, session.pixels, 0, NULL));
	session.width = (int)image.width;
	session.height = (int)image.height;
}

uint8_t session_pixel(int x, int y)
{
	if (x < 0 || x >= session.width || y < 0 || y >= session.height)
		ck_abort_msg("%d,%d is outside the screenshot", x, y);
	return session.pixels[y * session.width + x];
}

int session_count_lit(struct box box)
{
	int count = 0;

	for (int y = box.y; y < box.y + box.height; y++)
		for (int x = box.x; x < box.x + box.width; x++)
			count += session_pixel(x, y) != 0;
	return count;
}

struct box session_lit_bounds(struct box box)
{
	struct box bounds = { 0 };

	for (int y = box.y; y < box.y + box.height; y++)
		for (int x = box.x; x < box.x + box.width; x++)
			if (session_pixel(x, y))
				bounds = box_union(bounds, (struct box){ x, y, 1, 1 });
	return bounds;
}

void session_await_output(const char *command, const char *wanted)
{
	for (int tries = 0;; tries++) {
		session_run("%s", command);
		if (strcmp(session.out, wanted) == 0)
			return;
		ck_assert_msg(session_pause(tries), "%s prints \"%.500s\", not \"%s\"", command,
			      session.out, wanted);
	}
}

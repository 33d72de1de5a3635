/* End-to-end tests: the real oledd on a virtual panel, and a shell that finds oledctl. */
#pragma once

#include <stdint.h>
#include <sys/types.h>

#include "common/box.h"

enum {
	/* How long a test waits for what must happen. Only a failure takes that long. */
	SESSION_PATIENCE_MS = 20000
};

struct session {
	const char *program; /* "oledd", unless a test chooses another build before it starts */
	pid_t daemon;
	char folder[64]; /* scratch space and working folder, with "oledd.conf" and "log" */
	char socket[96];
	char out[1 << 16], err[1 << 13]; /* of the last command */
	int width, height;		 /* of the last screenshot */
	uint8_t pixels[256 * 256];
};

/* Each test has its own. It ends with the test's process. */
extern struct session session;

/* Enters a new scratch folder and sets $OLED_SOCKET, $PATH and $SOURCE_DIR. Starts nothing. */
void session_prepare(void);
/* Writes "oledd.conf", with @panel as the lines that follow `[panel main]`. */
void session_configure(const char *panel);

/*
 * Prepares, starts oledd with one panel, "main", that has `shift = off`, and waits until that
 * has started. @more is further lines of the configuration.
 */
void session_start(const char *model, const char *more);

/* Sends oledd @signal and waits. Returns its exit status, or 128 plus the signal. */
int session_stop(int signal);
/* Starts oledd again, with the same files. */
void session_restart(void);

/* Stops oledd as SIGSTOP does, and lets it go on. */
void session_freeze(void);
void session_thaw(void);

/* Runs a line of sh. Returns its exit status. */
int session_run(const char *format, ...) PRINTF_LIKE(1, 2);
#define assert_runs(...) ck_assert_msg(session_run(__VA_ARGS__) == 0, "%.2000s", session.err)

/* For root, before a command in a line of sh. Call session_admit_all() first. */
#define AS_NOBODY "setpriv --reuid=65534 --clear-groups --regid=0 "
#define session_admit_all() assert_runs("chmod 755 . && chmod 666 \"$OLED_SOCKET\"")

/* Runs a line of sh until it prints exactly @wanted. */
void session_await_output(const char *command, const char *wanted);

/* Starts a line of sh without waiting. Begin it with exec to signal the command itself. */
pid_t session_spawn(const char *command);
/* Returns the exit status, or 128 plus the signal. */
int session_wait(pid_t process);

/* Takes a screenshot into session.pixels. */
void session_look(void);
uint8_t session_pixel(int x, int y);
/* How many pixels of @box are not black, and the smallest box around those. */
int session_count_lit(struct box box);
struct box session_lit_bounds(struct box box);

/* Takes screenshots until @condition holds. */
#define assert_soon(condition)                                                                     \
	do {                                                                                       \
		for (int tries = 0; session_look(), !(condition); tries++)                         \
			ck_assert_msg(session_pause(tries), "never true: %s", #condition);         \
	} while (0)
bool session_pause(int tries);

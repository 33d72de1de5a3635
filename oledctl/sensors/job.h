/*
 * A shell command that runs in the background, and what it prints.
 *
 * Each run has a process group. Its leader is a guard that waits on a pipe from this process, and
 * kills the group when the pipe closes. So the command ends even if this process is killed.
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/types.h>

#include "common/list.h"

enum {
	JOB_LINE_SIZE = 1024,
	JOB_ENDING_SIZE = 64,
	JOB_LATE_MS = 5000, /* a run that takes this much longer than usual leaves no value */
	JOB_KILL_MS = 60000,
};

struct job_output {
	int fd;			  /* -1 from its end on */
	char line[JOB_LINE_SIZE]; /* the first, without its end, and without a NUL */
	size_t size;
	bool is_complete; /* what follows is read and dropped */
};

/* All zero is idle. It must stay where it is while it runs. */
struct job {
	enum {
		JOB_IDLE,
		JOB_RUNNING,
		JOB_ENDING, /* killed, but some of its processes are still there */
	} state;
	pid_t group, shell;
	int lifeline;
	struct job_output output, errors;
	bool has_exited; /* the shell, in this run */
	int status;	 /* as from waitpid() */
	/* May be set after job_start(), to get all of standard output instead of its first line. */
	void (*take_output)(struct job *job, const char *bytes, size_t size);
	TAILQ_ENTRY(job) link;
};

/* Starts `sh -c @command` on an idle job, with no input. Returns 0 or a negative errno. */
int job_start(struct job *job, const char *command);

/* Kills a running job, with all that it has started in its group. */
void job_kill(struct job *job);

/*
 * Reads what the jobs have printed, and kills what an exited shell has left behind. Never waits.
 * Reaps every child of this process, so all of them must be jobs.
 */
void jobs_poll(struct job *jobs, int count);

/* How long to leave a job of this age before the next jobs_poll(): the older, the longer. */
int64_t job_get_pause(int64_t age_ms);

/* For a job that has exited, such as "failed with status 1". Returns @out. */
const char *job_describe_ending(const struct job *job, char out[JOB_ENDING_SIZE]);

/* Kills the jobs, and gives their processes a moment to go. */
void jobs_end(struct job *jobs, int count);

#include "oledctl/sensors/job.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "common/util.h"

/* A command may signal its own group, and the terminal stops a group that reads from it. */
#define GUARD_SCRIPT "trap '' HUP INT TERM TSTP TTIN TTOU; read -r nothing; kill -s KILL 0"

enum {
	NO_FD = -1,
	READ_END = 0,
	WRITE_END = 1,
	READ_SIZE = 16384,
	READS_PER_POLL = 16, /* so that a flood of output holds nothing up */
	END_STEP_MS = 5,
	END_STEPS = 100,
	SHORTEST_PAUSE_MS = 20,
	LONGEST_PAUSE_MS = 500,
};

/* waitpid() serves the whole process, so it may give the status of any of these. */
static TAILQ_HEAD(job_list, job) running_jobs;

static int add_stream(posix_spawn_file_actions_t *actions, int fd, int stream)
{
	if (fd == NO_FD)
		return posix_spawn_file_actions_addopen(actions, stream, "/dev/null", O_RDWR, 0);
	return posix_spawn_file_actions_adddup2(actions, fd, stream);
}

/* @streams become descriptors 0 to 2. A @group of 0 is a new one. Returns a pid or an error. */
static pid_t spawn_shell(const char *script, const int streams[3], pid_t group)
{
	char *const words[] = { (char *)"sh", (char *)"-c", (char *)"--", (char *)script, NULL };
	posix_spawn_file_actions_t actions;
	posix_spawnattr_t attributes;
	sigset_t broken_pipe;
	pid_t process = 0;
	int error = 0;

	posix_spawn_file_actions_init(&actions);
	for (int stream = 0; stream < 3 && !error; stream++)
		error = add_stream(&actions, streams[stream], stream);

	/* systemd starts a service with SIGPIPE ignored, which pipelines do not expect. */
	sigemptyset(&broken_pipe);
	sigaddset(&broken_pipe, SIGPIPE);
	posix_spawnattr_init(&attributes);
	posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGDEF);
	posix_spawnattr_setpgroup(&attributes, group);
	posix_spawnattr_setsigdefault(&attributes, &broken_pipe);

	if (!error)
		error = posix_spawn(&process, "/bin/sh", &actions, &attributes, words, environ);
	/* Under qemu-user, posix_spawn() returns before the child has joined its group. */
	if (!error)
		setpgid(process, group ? group : process);
	posix_spawnattr_destroy(&attributes);
	posix_spawn_file_actions_destroy(&actions);
	return error ? -error : process;
}

static void close_fd(int *fd)
{
	if (*fd != NO_FD)
		close(*fd);
	*fd = NO_FD;
}

static int start_guard(struct job *job)
{
	int ends[2];

	if (pipe2(ends, O_CLOEXEC) < 0)
		return -errno;

	pid_t guard = spawn_shell(GUARD_SCRIPT, (int[]){ ends[READ_END], NO_FD, NO_FD }, 0);

	close(ends[READ_END]);
	if (guard < 0) {
		close(ends[WRITE_END]);
		return guard;
	}
	job->group = guard;
	job->lifeline = ends[WRITE_END];
	job->state = JOB_RUNNING;
	TAILQ_INSERT_TAIL(&running_jobs, job, link);
	return 0;
}

static int open_output(struct job_output *output, int *write_end)
{
	int ends[2];

	if (pipe2(ends, O_CLOEXEC) < 0)
		return -errno;
	output->fd = ends[READ_END];
	*write_end = ends[WRITE_END];
	return fcntl(output->fd, F_SETFL, O_NONBLOCK) < 0 ? -errno : 0;
}

static int start_command(struct job *job, const char *command)
{
	int streams[3] = { NO_FD, NO_FD, NO_FD };
	int result = open_output(&job->output, &streams[STDOUT_FILENO]);

	if (result == 0)
		result = open_output(&job->errors, &streams[STDERR_FILENO]);
	if (result == 0)
		result = spawn_shell(command, streams, job->group);
	close_fd(&streams[STDOUT_FILENO]);
	close_fd(&streams[STDERR_FILENO]);
	if (result < 0)
		return result;
	job->shell = result;
	return 0;
}

int job_start(struct job *job, const char *command)
{
	/* If SIGCHLD was inherited as ignored, there would be no status to collect. */
	signal(SIGCHLD, SIG_DFL);
	/* A killed shell's children come here, since a container's init may not reap them. */
	prctl(PR_SET_CHILD_SUBREAPER, 1);
	*job = (struct job){ .output.fd = NO_FD, .errors.fd = NO_FD };

	int result = start_guard(job);

	if (result == 0)
		result = start_command(job, command);
	if (result < 0)
		job_kill(job);
	return result;
}

void job_kill(struct job *job)
{
	if (job->state != JOB_RUNNING)
		return;
	kill(-job->group, SIGKILL);
	close_fd(&job->lifeline);
	close_fd(&job->output.fd);
	close_fd(&job->errors.fd);
	job->state = JOB_ENDING;
	TAILQ_REMOVE(&running_jobs, job, link);
}

static void keep_first_line(struct job_output *output, const char *bytes, size_t size)
{
	for (size_t i = 0; i < size && !output->is_complete; i++) {
		if (bytes[i] == '\n' || bytes[i] == '\r' || output->size == sizeof(output->line))
			output->is_complete = true;
		else
			output->line[output->size++] = bytes[i];
	}
}

static void read_output(struct job *job, struct job_output *output)
{
	bool is_taken = job->take_output && output == &job->output;
	/* Taking costs more than dropping, but the rest must be read before the pipe is closed. */
	int reads = is_taken && !job->has_exited ? 1 : READS_PER_POLL;
	char bytes[READ_SIZE];

	for (int i = 0; i < reads && output->fd != NO_FD; i++) {
		ssize_t size = read(output->fd, bytes, sizeof(bytes));

		if (size == 0)
			close_fd(&output->fd);
		if (size <= 0)
			return;
		if (is_taken)
			job->take_output(job, bytes, (size_t)size);
		else
			keep_first_line(output, bytes, (size_t)size);
	}
}

static void reap_children(void)
{
	struct job *job;
	pid_t process;
	int status;

	while ((process = waitpid(-1, &status, WNOHANG)) > 0) {
		TAILQ_FOREACH(job, &running_jobs, link) {
			if (job->shell == process && !job->has_exited) {
				job->has_exited = true;
				job->status = status;
			}
		}
	}
}

static bool is_group_gone(pid_t group)
{
	return kill(-group, 0) < 0 && errno == ESRCH;
}

void jobs_poll(struct job *jobs, int count)
{
	reap_children();
	for (struct job *job = jobs; job < jobs + count; job++) {
		if (job->state == JOB_ENDING && is_group_gone(job->group))
			job->state = JOB_IDLE;
		if (job->state != JOB_RUNNING)
			continue;
		read_output(job, &job->output);
		read_output(job, &job->errors);
		if (job->has_exited)
			job_kill(job);
	}
}

int64_t job_get_pause(int64_t age_ms)
{
	return MIN(MAX(age_ms / 4, SHORTEST_PAUSE_MS), LONGEST_PAUSE_MS);
}

const char *job_describe_ending(const struct job *job, char out[JOB_ENDING_SIZE])
{
	if (job->status == 0)
		snprintf(out, JOB_ENDING_SIZE, "has ended");
	else if (WIFEXITED(job->status))
		snprintf(out, JOB_ENDING_SIZE, "failed with status %d", WEXITSTATUS(job->status));
	else
		snprintf(out, JOB_ENDING_SIZE, "was ended by signal %d", WTERMSIG(job->status));
	return out;
}

static bool are_all_idle(const struct job *jobs, int count)
{
	for (int i = 0; i < count; i++)
		if (jobs[i].state != JOB_IDLE)
			return false;
	return true;
}

void jobs_end(struct job *jobs, int count)
{
	for (int i = 0; i < count; i++)
		job_kill(&jobs[i]);
	for (int step = 0; step < END_STEPS && !are_all_idle(jobs, count); step++) {
		poll(NULL, 0, END_STEP_MS);
		jobs_poll(jobs, count);
	}
	if (!TAILQ_FIRST(&running_jobs))
		prctl(PR_SET_CHILD_SUBREAPER, 0);
}

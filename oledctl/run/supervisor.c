#include "oledctl/run/supervisor.h"

#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>

#include "common/duration.h"
#include "oledctl/run/child.h"
#include "oledctl/run/descriptor.h"
#include "oledctl/run/executable.h"
#include "oledctl/run/fd-calls.h"
#include "oledctl/run/gpiomem.h"
#include "oledctl/run/pacing.h"
#include "oledctl/run/path-calls.h"

/* musl lacks it. */
#ifndef W_EXITCODE
#define W_EXITCODE(status, signal) ((status) << 8 | (signal))
#endif

/*
 * The listener is polled first, so whatever the program wrote or closed before a call shows in the
 * same round. Each descriptor then has two entries: its socket, and its real lines' events.
 */
enum {
	POLL_LISTENER,
	POLL_SIGNALS,
	POLL_DESCRIPTORS,
};

struct run_loop {
	struct filter filter;
	struct child child;
	struct machine machine;
	struct pacing pacing;

	struct pollfd *polled;
	size_t polled_count, polled_room;
	/* Writes that the filter does not stop are paced by leaving them in their sockets. */
	int64_t sockets_rest_until_us;
};

static void serve_path_call(struct run_loop *loop, struct trap *trap,
			    const struct trapped_syscall *call)
{
	int result = path_call_serve(&loop->machine, trap, call);

	/* A shell that opens the node anew for each write can be held back only here. */
	if (trap->gave_fd)
		pacing_answer(&loop->pacing, trap, result, loop->sockets_rest_until_us);
	else
		trap_answer(trap, result);
}

static void serve_fd_call(struct run_loop *loop, struct trap *trap,
			  const struct trapped_syscall *call)
{
	struct machine *machine = &loop->machine;
	unsigned int transfers = machine->transfers;
	int64_t bus_free_ns = machine->bus_free_ns;
	int result = fd_call_serve(machine, trap, call);

	/* A caller that a signal took away before it had its result must start afresh. */
	if (result == -EINTR || result == TRAP_PASS) {
		trap_answer(trap, result);
		return;
	}
	if (machine->bus_free_ns != bus_free_ns)
		pacing_answer(&loop->pacing, trap, result, machine_get_bus_free_us(machine));
	else if (machine->transfers != transfers || trap->gave_fd ||
		 pacing_now_us() < loop->sockets_rest_until_us)
		pacing_answer(&loop->pacing, trap, result, loop->sockets_rest_until_us);
	else
		trap_answer(trap, result);
}

static void serve_call(struct run_loop *loop)
{
	struct trap trap;

	if (trap_receive(loop->child.listener, &trap) < 0)
		return;

	const struct trapped_syscall *call = filter_identify(&loop->filter, &trap);

	if (!call) {
		diagnosis_warn(&loop->machine.diagnosis, WARNING_FOREIGN,
			       "process %d makes the system calls of another architecture, and is "
			       "ended; build it for this one",
			       trap.thread);
		kill(trap.thread, SIGKILL);
		return;
	}
	trap.takes_path = syscall_takes_path(call);
	if (pacing_take_repeat(&loop->pacing, &trap))
		return;
	if (trap.takes_path)
		serve_path_call(loop, &trap, call);
	else
		serve_fd_call(loop, &trap, call);
	if (trap.has_wide_address)
		diagnosis_warn(
			&loop->machine.diagnosis, WARNING_FOREIGN,
			"process %d is a 64-bit program, so it gets no emulated display; use "
			"a 64-bit oledctl",
			trap.thread);
}

static bool add_polled(struct run_loop *loop, int fd, short events)
{
	if (loop->polled_count == loop->polled_room) {
		size_t room = 2 * loop->polled_room + 16;
		struct pollfd *polled = reallocarray(loop->polled, room, sizeof(*polled));

		if (!polled)
			return false;
		loop->polled = polled;
		loop->polled_room = room;
	}
	loop->polled[loop->polled_count++] = (struct pollfd){ .fd = fd, .events = events };
	return true;
}

static int wait_for_work(struct run_loop *loop, bool sockets_rest)
{
	int64_t until_us = pacing_send_due(&loop->pacing);
	struct descriptor *descriptor;

	loop->polled_count = 0;
	if (!add_polled(loop, loop->child.listener, POLLIN) ||
	    !add_polled(loop, loop->child.signals, POLLIN))
		return -ENOMEM;
	TAILQ_FOREACH(descriptor, &loop->machine.descriptors, link)
		if (!add_polled(loop, descriptor->socket, sockets_rest ? 0 : POLLIN) ||
		    !add_polled(loop, descriptor->ops->has_events ? descriptor->real_fd : -1,
				POLLIN))
			return -ENOMEM;
	if (sockets_rest)
		until_us = MIN(until_us, loop->sockets_rest_until_us);

	int64_t wait_us = time_until(until_us, pacing_now_us());
	struct timespec timeout = { (time_t)(wait_us / SECONDS(1)),
				    (long)(wait_us % SECONDS(1)) * 1000 };

	if (ppoll(loop->polled, loop->polled_count, until_us == INT64_MAX ? NULL : &timeout, NULL) <
	    0)
		return errno == EINTR ? 0 : -errno;
	return 0;
}

/* With @takes_all, also takes the writes that were not polled for. */
static void serve_descriptors(struct run_loop *loop, bool takes_all)
{
	struct machine *machine = &loop->machine;
	const struct pollfd *polled = &loop->polled[POLL_DESCRIPTORS];
	int64_t bus_free_ns = machine->bus_free_ns;
	struct descriptor *descriptor, *next;

	TAILQ_FOREACH_SAFE(descriptor, &machine->descriptors, link, next) {
		if (polled[0].revents || takes_all)
			descriptor_take_writes(descriptor);
		if (polled[1].revents)
			descriptor_pass_events(descriptor);
		if (polled[0].revents & POLLHUP)
			descriptor_close(descriptor);
		polled += 2;
	}
	if (machine->bus_free_ns != bus_free_ns)
		loop->sockets_rest_until_us = machine_get_bus_free_us(machine);
}

static int serve(struct run_loop *loop, struct error *error)
{
	for (;;) {
		bool sockets_rest = pacing_now_us() < loop->sockets_rest_until_us;
		int result = wait_for_work(loop, sockets_rest);

		if (result < 0)
			return error_set(error, -result, "cannot wait for the program: %s",
					 strerror(-result));

		bool has_call = loop->polled[POLL_LISTENER].revents & POLLIN;

		/* The call may move D/C, so the writes before it cannot wait. */
		serve_descriptors(loop, has_call && sockets_rest);
		if (has_call)
			serve_call(loop);
		if (loop->polled[POLL_LISTENER].revents & POLLHUP)
			child_close_listener(&loop->child);
		if (loop->polled[POLL_SIGNALS].revents)
			child_handle_signals(&loop->child);
		if (child_has_ended(&loop->child))
			return 0;
	}
}

/* We hold up to two descriptors for each one in any of the program's processes. */
static void raise_descriptor_limit(void)
{
	struct rlimit limit;

	if (getrlimit(RLIMIT_NOFILE, &limit) == 0) {
		limit.rlim_cur = limit.rlim_max;
		setrlimit(RLIMIT_NOFILE, &limit);
	}
}

static void close_descriptors(struct machine *machine)
{
	struct descriptor *descriptor, *next;

	TAILQ_FOREACH_SAFE(descriptor, &machine->descriptors, link, next) {
		descriptor_take_writes(descriptor);
		descriptor_close(descriptor);
	}
	gpiomem_release(machine);
}

/* Then the child, or a shell, has said why. */
static bool has_failed_to_start(const struct run_loop *loop)
{
	int status = loop->child.wait_status;

	return loop->machine.diagnosis.nodes.count == 0 &&
	       (status == W_EXITCODE(EXIT_NOT_FOUND, 0) ||
		status == W_EXITCODE(EXIT_CANNOT_RUN, 0));
}

static int supervise(struct run_loop *loop, struct error *error)
{
	struct machine *machine = &loop->machine;

	machine->first_reserved_fd = loop->filter.first_reserved_fd;
	TAILQ_INIT(&machine->descriptors);
	pacing_init(&loop->pacing);
	raise_descriptor_limit();

	int result = screen_start(machine->screen);

	if (result < 0)
		return result;
	result = serve(loop, error);
	close_descriptors(machine);
	pacing_release(&loop->pacing);
	free(loop->polled);
	if (result < 0)
		return result;
	if (!screen_was_written(machine->screen) && !has_failed_to_start(loop))
		diagnosis_explain_silence(&machine->diagnosis, machine->hookup, machine->has_dc);
	return screen_finish(machine->screen, loop->child.wait_status == 0);
}

static int find_and_run(struct run_loop *loop, char *const *command, int *wait_status,
			struct error *error)
{
	char path[PATH_MAX];
	int result = executable_find(command[0], &loop->filter, path, error);

	if (result < 0) {
		*wait_status = W_EXITCODE(result == -ENOENT ? EXIT_NOT_FOUND : EXIT_CANNOT_RUN, 0);
		return result;
	}
	result = child_start(&loop->child, &loop->filter, path, command, error);
	if (result == 0)
		result = supervise(loop, error);
	if (result == 0 || loop->child.wait_status != 0)
		*wait_status = loop->child.wait_status;
	child_release(&loop->child);
	return result;
}

int supervisor_run(const struct hookup *hookup, struct screen *screen, char *const *command,
		   int *wait_status, struct error *error)
{
	struct run_loop loop = { .machine = { .hookup = hookup, .screen = screen } };
	int result = filter_build(&loop.filter, error);

	*wait_status = W_EXITCODE(EXIT_FAILURE, 0);
	if (result == 0)
		result = find_and_run(&loop, command, wait_status, error);
	filter_release(&loop.filter);
	return result;
}

#include "oledctl/run/path-calls.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "common/statx.h"
#include "oledctl/run/caller.h"
#include "oledctl/run/nodes.h"

/* Of provided nodes. Linux keeps this number for local use. */
#define PROVIDED_MAJOR 60
#define PROVIDED_IN_SYSFS "/sys/dev/char/60:"
#define PROVIDED_MODE (S_IFCHR | 0666)

struct path_call {
	struct machine *machine;
	struct trap *trap;
	int directory;
	char path[PATH_MAX];
	const __u64 *arguments; /* those after the path */
};

static bool starts_with(const char *text, const char *prefix)
{
	return strncmp(text, prefix, strlen(prefix)) == 0;
}

/* The path by which we reach what the caller means. False if it is too long. */
static bool locate(const struct path_call *call, char path[PATH_MAX])
{
	char folder[CALLER_PATH_SIZE] = "";
	bool is_relative = call->path[0] != '/';

	if (is_relative)
		caller_format_fd_path(call->trap->thread, call->directory, folder);
	return snprintf(path, PATH_MAX, "%s%s%s", folder, is_relative ? "/" : "", call->path) <
	       PATH_MAX;
}

/* Also finds a node that may be missing by a spelling such as i2c-1, from within /dev. */
static bool find_node_by_name(const struct path_call *call, struct device_node *node)
{
	const char *slash = strrchr(call->path, '/');
	char path[PATH_MAX];
	struct stat folder, dev;

	snprintf(path, sizeof(path), "/dev/%.64s", slash ? slash + 1 : call->path);
	if (!node_parse(path, node))
		return false;
	if (strcmp(call->path, node->path) == 0)
		return true;
	if (!locate(call, path))
		return false;
	strrchr(path, '/')[1] = '\0';
	return stat(path, &folder) == 0 && stat("/dev", &dev) == 0 && folder.st_dev == dev.st_dev &&
	       folder.st_ino == dev.st_ino;
}

/* A link, such as udev makes, must not lead the program to the real panel. */
static bool find_node_by_link(const struct path_call *call, struct device_node *node)
{
	char path[PATH_MAX], target[PATH_MAX];
	struct stat status;

	/* These would lead to our own descriptors. */
	if (starts_with(call->path, "/proc/") || starts_with(call->path, "/dev/fd/"))
		return false;
	return locate(call, path) && stat(path, &status) == 0 && S_ISCHR(status.st_mode) &&
	       realpath(path, target) && node_parse(target, node);
}

static bool find_provided_node(const struct path_call *call, struct device_node *node)
{
	return find_node_by_name(call, node) && node_is_provided(call->machine, node);
}

/* libgpiod 1 wants a chip's device number in /sys/bus/gpio/devices/NAME/dev. */
static bool find_provided_chip_in_sysfs(const struct path_call *call, struct device_node *node)
{
	static const char folder[] = "/sys/bus/gpio/devices/";
	char path[HOOKUP_NAME_SIZE];

	if (!starts_with(call->path, folder))
		return false;

	const char *name = call->path + strlen(folder);
	size_t length = strcspn(name, "/");

	snprintf(path, sizeof(path), "/dev/%.*s", (int)MIN(length, 32), name);
	return strcmp(name + length, "/dev") == 0 && node_parse(path, node) &&
	       node->kind == NODE_GPIO_CHIP && node_is_provided(call->machine, node);
}

static int open_device_number(struct path_call *call, const struct device_node *node,
			      bool close_on_exec)
{
	int fd = memfd_create("dev", MFD_CLOEXEC);

	if (fd < 0)
		return -errno;
	dprintf(fd, "%d:%u\n", PROVIDED_MAJOR, node->number);
	lseek(fd, 0, SEEK_SET);

	int number = trap_give_fd(call->trap, fd, -1, close_on_exec);

	close(fd);
	return number;
}

static int open_sysfs_gpio(struct path_call *call)
{
	bool is_virtual = call->machine->hookup->is_virtual;

	diagnosis_warn(&call->machine->diagnosis, WARNING_SYSFS_GPIO,
		       "the display's D/C and reset do not work through /sys/class/gpio; have the "
		       "program use /dev/gpiochip0, as libgpiod and lgpio do");
	return is_virtual ? -ENOENT : TRAP_PASS;
}

static int serve_open(struct path_call *call, uint64_t flags)
{
	struct device_node node;
	bool close_on_exec = flags & O_CLOEXEC;

	if (flags & O_PATH)
		return TRAP_PASS;
	if (find_node_by_name(call, &node) || find_node_by_link(call, &node))
		return node_open(call->machine, call->trap, &node, close_on_exec);
	if (find_provided_chip_in_sysfs(call, &node))
		return open_device_number(call, &node, close_on_exec);
	if (starts_with(call->path, "/sys/class/gpio/") && (flags & O_ACCMODE) != O_RDONLY)
		return open_sysfs_gpio(call);
	return TRAP_PASS;
}

/* The flags are the first field of its struct open_how. */
static int serve_openat2(struct path_call *call)
{
	uint64_t flags;

	if (trap_read(call->trap, call->arguments[0], &flags, sizeof(flags)) < 0)
		return TRAP_PASS;
	return serve_open(call, flags);
}

static int serve_stat(struct path_call *call, const char *name)
{
	const struct abi *abi = call->trap->abi;
	struct device_node node;

	/* With 32-bit words, C libraries use only the calls with 64 in their names. */
	if ((abi->word_size == 4 && !strstr(name, "64")) || !find_provided_node(call, &node))
		return TRAP_PASS;

	uint8_t status[ABI_STAT_SIZE_MAX] = { 0 };
	uint32_t mode = PROVIDED_MODE, links = 1;
	uint64_t device = makedev(PROVIDED_MAJOR, node.number);

	memcpy(status + abi->stat_mode_at, &mode, sizeof(mode));
	memcpy(status + abi->stat_nlink_at, &links, sizeof(links));
	memcpy(status + abi->stat_rdev_at, &device, sizeof(device));
	return trap_write(call->trap, call->arguments[0], status, abi->stat_size);
}

static int serve_statx(struct path_call *call)
{
	struct device_node node;

	if (!find_provided_node(call, &node))
		return TRAP_PASS;

	struct statx status = {
		.stx_mask = STATX_BASIC_STATS,
		.stx_mode = PROVIDED_MODE,
		.stx_nlink = 1,
		.stx_rdev_major = PROVIDED_MAJOR,
		.stx_rdev_minor = node.number,
	};

	return trap_write(call->trap, call->arguments[2], &status, sizeof(status));
}

/* A node opens for the module's sake even if the user has no right to the real one. */
static int serve_access(struct path_call *call)
{
	struct device_node node;
	bool is_there = find_provided_chip_in_sysfs(call, &node) ||
			(find_node_by_name(call, &node) &&
			 (node_is_provided(call->machine, &node) || access(node.path, F_OK) == 0));

	if (!is_there)
		return TRAP_PASS;
	return call->arguments[0] & X_OK ? -EACCES : 0;
}

/*
 * realpath() asks about each part of a path, and -EINVAL tells it that the part is there and is no
 * link. libgpiod 2 wants /sys/dev/char/MAJOR:MINOR/subsystem to lead to /sys/bus/gpio.
 */
static int serve_readlink(struct path_call *call)
{
	static const char subsystem[] = "/sys/bus/gpio";
	struct device_node node;

	if (find_provided_node(call, &node) || strcmp(call->path, subsystem) == 0)
		return -EINVAL;
	if (!starts_with(call->path, PROVIDED_IN_SYSFS) || access(call->path, F_OK) == 0)
		return TRAP_PASS;

	const char *rest = strchrnul(call->path + strlen(PROVIDED_IN_SYSFS), '/');

	if (!rest[0])
		return -EINVAL;
	if (strcmp(rest, "/subsystem") != 0)
		return TRAP_PASS;

	size_t size = MIN(strlen(subsystem), call->arguments[1]);
	int result = trap_write(call->trap, call->arguments[0], subsystem, size);

	return result < 0 ? result : (int)size;
}

static int serve_execve(struct path_call *call)
{
	char path[PATH_MAX];
	struct stat status;

	if (locate(call, path) && stat(path, &status) == 0 && (status.st_mode & S_ISUID) &&
	    caller_is_denied_privileges(call->trap->thread))
		diagnosis_warn(&call->machine->diagnosis, WARNING_SET_USER_ID,
			       "%.200s cannot gain privileges here; take it out of the program, or "
			       "start 'oledctl run' as root",
			       call->path);
	return TRAP_PASS;
}

int path_call_serve(struct machine *machine, struct trap *trap, const struct trapped_syscall *call)
{
	const __u64 *path_argument = &trap->data.args[call->has_directory ? 1 : 0];
	struct path_call path_call = {
		.machine = machine,
		.trap = trap,
		.directory = call->has_directory ? (int)trap->data.args[0] : AT_FDCWD,
		.arguments = path_argument + 1,
	};
	int result = trap_read_path(trap, *path_argument, path_call.path);

	if (result == -EPERM || result == -ENOSYS)
		diagnosis_warn(
			&machine->diagnosis, WARNING_HIDDEN_MEMORY,
			"cannot read the memory of process %d, so it gets no emulated display; "
			"start 'oledctl run' as root, or allow process_vm_readv()",
			trap->thread);
	if (result < 0)
		return TRAP_PASS;

	switch (call->kind) {
	case SYSCALL_OPEN:
		return serve_open(&path_call, path_call.arguments[0]);
	case SYSCALL_CREAT:
		return serve_open(&path_call, O_WRONLY);
	case SYSCALL_OPENAT2:
		return serve_openat2(&path_call);
	case SYSCALL_STAT:
		return serve_stat(&path_call, call->name);
	case SYSCALL_STATX:
		return serve_statx(&path_call);
	case SYSCALL_ACCESS:
		return serve_access(&path_call);
	case SYSCALL_READLINK:
		return serve_readlink(&path_call);
	case SYSCALL_EXECVE:
		return serve_execve(&path_call);
	default:
		return TRAP_PASS;
	}
}

#include "oledctl/run/filter.h"

#include <fcntl.h>
#include <seccomp.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/select.h>
#include <sys/syscall.h>
#include <sys/utsname.h>
#include <unistd.h>

#ifndef SECCOMP_FILTER_FLAG_WAIT_KILLABLE_RECV
#define SECCOMP_FILTER_FLAG_WAIT_KILLABLE_RECV (1UL << 5)
#endif

/* An ioctl request that has only a type. */
#define IOCTL_TYPE_BITS(type) _IOC(0U, type, 0U, 0U)

#define KERNEL_NEEDED "Linux 5.9 or later, built with CONFIG_SECCOMP_FILTER"

static const struct trapped_syscall syscalls[] = {
	{ "open", .kind = SYSCALL_OPEN },
	{ "creat", .kind = SYSCALL_CREAT },
	{ "openat", SYSCALL_OPEN, .has_directory = true },
	{ "openat2", SYSCALL_OPENAT2, .has_directory = true },
	{ "stat", .kind = SYSCALL_STAT },
	{ "lstat", .kind = SYSCALL_STAT },
	{ "stat64", .kind = SYSCALL_STAT },
	{ "lstat64", .kind = SYSCALL_STAT },
	{ "newfstatat", SYSCALL_STAT, true, .flags_at = 3, .exempt_flag = AT_EMPTY_PATH },
	{ "fstatat64", SYSCALL_STAT, true, .flags_at = 3, .exempt_flag = AT_EMPTY_PATH },
	{ "statx", SYSCALL_STATX, true, .flags_at = 2, .exempt_flag = AT_EMPTY_PATH },
	{ "access", .kind = SYSCALL_ACCESS },
	{ "faccessat", SYSCALL_ACCESS, .has_directory = true },
	{ "faccessat2", SYSCALL_ACCESS, .has_directory = true },
	{ "readlink", .kind = SYSCALL_READLINK },
	{ "readlinkat", SYSCALL_READLINK, .has_directory = true },
	{ "execve", .kind = SYSCALL_EXECVE },
	{ "ioctl", .kind = SYSCALL_IOCTL },
	{ "read", .kind = SYSCALL_READ },
	{ "pread64", .kind = SYSCALL_READ },
	{ "readv", .kind = SYSCALL_READV },
	{ "write", .kind = SYSCALL_WRITE },
	{ "pwrite64", .kind = SYSCALL_WRITE },
	{ "writev", .kind = SYSCALL_WRITEV },
	{ "dup", .kind = SYSCALL_DUP },
	{ "fcntl", .kind = SYSCALL_FCNTL },
	{ "fcntl64", .kind = SYSCALL_FCNTL },
};

_Static_assert(ARRAY_SIZE(syscalls) <= FILTER_SYSCALLS_MAX, "filter.numbers is too short");

/* The highest range that the program may have, and that select() still takes. */
static int choose_reserved_fds(void)
{
	struct rlimit limit = { .rlim_cur = FD_SETSIZE };

	getrlimit(RLIMIT_NOFILE, &limit);

	int ranges = (int)MIN(limit.rlim_cur, FD_SETSIZE) / FILTER_RESERVED_FDS;

	return MAX(ranges - 1, 1) * FILTER_RESERVED_FDS;
}

static int add_ioctl_rules(scmp_filter_ctx context, int number)
{
	static const unsigned int types[] = { IOCTL_TYPE_I2C, IOCTL_TYPE_SPI, IOCTL_TYPE_GPIO };
	int result = 0;

	for (size_t i = 0; i < ARRAY_SIZE(types) && result == 0; i++)
		result = seccomp_rule_add(context, SCMP_ACT_NOTIFY, number, 1,
					  SCMP_A1(SCMP_CMP_MASKED_EQ, IOCTL_TYPE_BITS(0xffU),
						  IOCTL_TYPE_BITS(types[i])));
	return result;
}

static int add_rules(scmp_filter_ctx context, const struct trapped_syscall *call, int first_fd)
{
	int number = seccomp_syscall_resolve_name(call->name);
	struct scmp_arg_cmp is_reserved =
		SCMP_A0(SCMP_CMP_MASKED_EQ, UINT32_MAX - (FILTER_RESERVED_FDS - 1), first_fd);

	if (number == __NR_SCMP_ERROR)
		return 0;
	if (call->kind == SYSCALL_IOCTL)
		return add_ioctl_rules(context, number);
	if (!syscall_takes_path(call))
		return seccomp_rule_add(context, SCMP_ACT_NOTIFY, number, 1, is_reserved);
	if (call->exempt_flag)
		return seccomp_rule_add(
			context, SCMP_ACT_NOTIFY, number, 1,
			SCMP_CMP(call->flags_at, SCMP_CMP_MASKED_EQ, call->exempt_flag, 0));
	return seccomp_rule_add(context, SCMP_ACT_NOTIFY, number, 0);
}

/* libseccomp 2.5 cannot load a filter with SECCOMP_FILTER_FLAG_WAIT_KILLABLE_RECV. */
static int export_program(scmp_filter_ctx context, struct sock_fprog *program)
{
	size_t room = BPF_MAXINSNS * sizeof(*program->filter);

	program->filter = malloc(room);
	if (!program->filter)
		return -ENOMEM;

	int fd = memfd_create("filter", MFD_CLOEXEC);

	if (fd < 0)
		return -errno;

	int result = seccomp_export_bpf(context, fd);
	ssize_t size = pread(fd, program->filter, room, 0);

	close(fd);
	if (result < 0)
		return result;
	if (size <= 0)
		return -EIO;
	program->len = (size_t)size / sizeof(*program->filter);
	return 0;
}

static int compile(struct filter *filter, scmp_filter_ctx context)
{
	/* A foreign program is stopped too, so that it can be told. */
	int result = seccomp_attr_set(context, SCMP_FLTATR_ACT_BADARCH, SCMP_ACT_NOTIFY);

	if (result == 0 && filter->abis[1])
		result = seccomp_arch_add(context, filter->abis[1]->audit_arch);
	for (size_t i = 0; i < ARRAY_SIZE(syscalls) && result == 0; i++)
		result = add_rules(context, &syscalls[i], filter->first_reserved_fd);
	return result < 0 ? result : export_program(context, &filter->program);
}

/* An older kernel takes the filter, but cannot hand out descriptors. */
static int check_kernel(struct error *error)
{
	struct utsname system;

	if (uname(&system) == 0 && strverscmp(system.release, "5.9") < 0)
		return error_set(error, ENOSYS, "this is Linux %s, and run needs " KERNEL_NEEDED,
				 system.release);
	return 0;
}

int filter_build(struct filter *filter, struct error *error)
{
	const struct abi *own = abi_find(seccomp_arch_native());

	*filter = (struct filter){ .first_reserved_fd = choose_reserved_fds() };
	if (!own)
		return error_set(error, ENOTSUP, "run works only on ARM, x86 and 64-bit RISC-V");
	if (check_kernel(error) < 0)
		return error_code(error);
	filter->abis[0] = own;
	filter->abis[1] = abi_find(own->sibling);
	for (size_t abi = 0; abi < ARRAY_SIZE(filter->abis) && filter->abis[abi]; abi++)
		for (size_t i = 0; i < ARRAY_SIZE(syscalls); i++)
			filter->numbers[abi][i] = seccomp_syscall_resolve_name_arch(
				filter->abis[abi]->audit_arch, syscalls[i].name);

	scmp_filter_ctx context = seccomp_init(SCMP_ACT_ALLOW);

	if (!context)
		return error_no_memory(error);

	int result = compile(filter, context);

	seccomp_release(context);
	/* libseccomp refuses an action that it has found the kernel to lack. */
	if (result == -EINVAL || result == -EOPNOTSUPP)
		return filter_explain(result, error);
	if (result < 0)
		return error_set(error, -result, "cannot build the seccomp filter: %s",
				 strerror(-result));
	return 0;
}

void filter_release(struct filter *filter)
{
	free(filter->program.filter);
}

static int load_with(const struct filter *filter, unsigned long flags)
{
	/* This is no sandbox, so the program need not pay for a sandbox's mitigations. */
	flags |= SECCOMP_FILTER_FLAG_NEW_LISTENER | SECCOMP_FILTER_FLAG_SPEC_ALLOW;

	long listener = syscall(SYS_seccomp, SECCOMP_SET_MODE_FILTER, flags, &filter->program);

	return listener < 0 ? -errno : (int)listener;
}

int filter_load(const struct filter *filter)
{
	/* From Linux 5.19, a signal waits for a call that has been taken up, as on a real bus. */
	unsigned long flags = SECCOMP_FILTER_FLAG_WAIT_KILLABLE_RECV;
	int result = load_with(filter, flags);

	if (result == -EINVAL) {
		flags = 0;
		result = load_with(filter, flags);
	}
	/* Without CAP_SYS_ADMIN, the price of a filter is that set-user-ID has no effect. */
	if (result == -EACCES && prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) == 0)
		result = load_with(filter, flags);
	return result;
}

int filter_explain(int result, struct error *error)
{
	if (result == -EBUSY)
		return error_set(error, EBUSY,
				 "another 'oledctl run', or a container's manager, already watches "
				 "this process, and Linux allows only one; start it from outside");
	return error_set(error, -result,
			 "cannot install a seccomp filter: %s; run needs " KERNEL_NEEDED
			 ", and a container or a unit must allow seccomp()",
			 strerror(-result));
}

const struct trapped_syscall *filter_identify(const struct filter *filter, const struct trap *trap)
{
	for (size_t abi = 0; abi < ARRAY_SIZE(filter->abis); abi++) {
		if (!trap->abi || filter->abis[abi] != trap->abi)
			continue;
		for (size_t i = 0; i < ARRAY_SIZE(syscalls); i++)
			if (filter->numbers[abi][i] == trap->data.nr)
				return &syscalls[i];
	}
	return NULL;
}

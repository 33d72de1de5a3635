#include "oledctl/run/trap.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/uio.h>
#include <unistd.h>

#include "common/util.h"

enum {
	SMALLEST_PAGE = 4096,
	USUAL_PATH_SIZE = 256,
};

/* A stop signal, such as Ctrl-Z's, fails a request with EINTR, and the caller would wait for ever.
 */
static int ask_kernel(int listener, unsigned long request, const void *argument)
{
	int result;

	do
		result = ioctl(listener, request, argument);
	while (result < 0 && errno == EINTR);
	return result < 0 ? -errno : result;
}

int trap_receive(int listener, struct trap *trap)
{
	struct seccomp_notif notification = { 0 };

	if (ioctl(listener, SECCOMP_IOCTL_NOTIF_RECV, &notification) < 0)
		return -errno;
	*trap = (struct trap){
		.listener = listener,
		.id = notification.id,
		.thread = (pid_t)notification.pid,
		.data = notification.data,
		.abi = abi_find(notification.data.arch),
	};
	if (trap->abi && trap->abi->word_size == sizeof(uint32_t))
		for (size_t i = 0; i < ARRAY_SIZE(trap->data.args); i++)
			trap->data.args[i] &= UINT32_MAX;
	return 0;
}

int trap_answer(const struct trap *trap, int result)
{
	struct seccomp_notif_resp response = { .id = trap->id };

	if (result == TRAP_PASS)
		response.flags = SECCOMP_USER_NOTIF_FLAG_CONTINUE;
	else if (result < 0)
		response.error = result;
	else
		response.val = result;
	return ask_kernel(trap->listener, SECCOMP_IOCTL_NOTIF_SEND, &response);
}

/* Once the caller has left, its memory holds other things, and its id may be another's. */
static bool is_waiting(const struct trap *trap)
{
	return ask_kernel(trap->listener, SECCOMP_IOCTL_NOTIF_ID_VALID, &trap->id) == 0;
}

/* False for memory that a 32-bit oledctl cannot name. */
static bool locate(uint64_t address, size_t size, struct iovec *remote)
{
	/* NOLINTNEXTLINE(performance-no-int-to-ptr): it points into another process */
	*remote = (struct iovec){ (void *)(uintptr_t)address, size };
	return (uintptr_t)address == address;
}

static int copy_in(const struct trap *trap, uint64_t address, void *bytes, size_t size)
{
	struct iovec local = { bytes, size }, remote;

	if (!locate(address, size, &remote))
		return -EOVERFLOW;

	ssize_t copied = process_vm_readv(trap->thread, &local, 1, &remote, 1, 0);

	if (copied < 0)
		return -errno;
	return (size_t)copied == size ? 0 : -EFAULT;
}

/* FNV-1a's step. */
static uint64_t hash_bytes(uint64_t hash, const uint8_t *bytes, size_t size)
{
	for (size_t i = 0; i < size; i++)
		hash = (hash ^ bytes[i]) * 0x100000001b3;
	return hash;
}

/* Of what the regions hold now. */
static uint64_t hash_input(const struct trap *trap, const struct trap_input *input)
{
	uint8_t bytes[SMALLEST_PAGE];
	uint64_t hash = 0;

	for (size_t i = 0; i < input->region_count; i++) {
		for (size_t done = 0; done < input->regions[i].size; done += sizeof(bytes)) {
			size_t size = MIN(sizeof(bytes), input->regions[i].size - done);

			if (copy_in(trap, input->regions[i].address + done, bytes, size) < 0)
				return ~input->hash;
			hash = hash_bytes(hash, bytes, size);
		}
	}
	return hash;
}

static bool overlaps_input(const struct trap_input *input, uint64_t address, size_t size)
{
	for (size_t i = 0; i < input->region_count; i++)
		if (address < input->regions[i].address + input->regions[i].size &&
		    input->regions[i].address < address + size)
			return true;
	return false;
}

static void add_input(struct trap_input *input, uint64_t address, const void *bytes, size_t size)
{
	if (input->region_count == TRAP_REGIONS_MAX)
		return;
	input->regions[input->region_count].address = address;
	input->regions[input->region_count].size = size;
	input->region_count++;
	input->hash = hash_bytes(input->hash, bytes, size);
}

int trap_read(struct trap *trap, uint64_t address, void *bytes, size_t size)
{
	int result = copy_in(trap, address, bytes, size);

	if (result == -EOVERFLOW)
		trap->has_wide_address = true;
	if (result < 0)
		return result;
	if (!is_waiting(trap))
		return -EINTR;
	add_input(&trap->input, address, bytes, size);
	return 0;
}

int trap_write(struct trap *trap, uint64_t address, const void *bytes, size_t size)
{
	struct iovec local = { (void *)bytes, size }, remote;

	if (!locate(address, size, &remote)) {
		trap->has_wide_address = true;
		return -EOVERFLOW;
	}
	if (!is_waiting(trap))
		return -EINTR;

	ssize_t copied = process_vm_writev(trap->thread, &local, 1, &remote, 1, 0);

	if (copied < 0)
		return -errno;
	/* A repeat of the call will find these bytes, as when SPI receives over what it sent. */
	if (overlaps_input(&trap->input, address, size))
		trap->input.hash = hash_input(trap, &trap->input);
	return (size_t)copied == size ? 0 : -EFAULT;
}

/* Whatever acts on a path does so through the trap, and so finds out if the caller has left. */
int trap_read_path(struct trap *trap, uint64_t address, char path[PATH_MAX])
{
	size_t length = 0;

	while (length < PATH_MAX) {
		/* The page after the path's end may not be mapped. */
		size_t size = SMALLEST_PAGE - (address + length) % SMALLEST_PAGE;

		size = MIN(size, MIN(USUAL_PATH_SIZE, PATH_MAX - length));

		int result = copy_in(trap, address + length, path + length, size);

		if (result == -EOVERFLOW)
			trap->has_wide_address = true;
		if (result < 0)
			return result;
		if (memchr(path + length, '\0', size)) {
			add_input(&trap->input, address, path, strlen(path) + 1);
			return 0;
		}
		length += size;
	}
	return -ENAMETOOLONG;
}

bool trap_repeats(const struct trap *trap, const struct trap *earlier)
{
	const struct seccomp_data *now = &trap->data, *then = &earlier->data;

	/* Three arguments tell these calls apart. The other registers may hold anything. */
	return now->nr == then->nr && now->args[0] == then->args[0] &&
	       now->args[1] == then->args[1] && now->args[2] == then->args[2] &&
	       hash_input(trap, &earlier->input) == earlier->input.hash;
}

int trap_give_fd(struct trap *trap, int fd, int number, bool close_on_exec)
{
	struct seccomp_notif_addfd request = {
		.id = trap->id,
		.flags = number >= 0 ? SECCOMP_ADDFD_FLAG_SETFD : 0,
		.srcfd = fd,
		.newfd = MAX(number, 0),
		.newfd_flags = close_on_exec ? O_CLOEXEC : 0,
	};
	int given = ask_kernel(trap->listener, SECCOMP_IOCTL_NOTIF_ADDFD, &request);

	trap->gave_fd |= given >= 0;
	/* The caller has left, before the request or while it waited. */
	return given == -ENOENT || given == -ESRCH ? -EINTR : given;
}

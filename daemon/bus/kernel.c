#include "daemon/bus/kernel.h"

#include <ctype.h>
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "common/path.h"

int kernel_open(const char *path)
{
	int fd = open(path, O_RDWR | O_CLOEXEC | O_NOCTTY | O_NONBLOCK);

	return fd < 0 ? -errno : fd;
}

int kernel_ioctl(int fd, unsigned long request, void *argument)
{
	int result = ioctl(fd, request, argument);

	return result < 0 ? -errno : result;
}

int kernel_read_file(const char *path, void *bytes, size_t size)
{
	int fd = open(path, O_RDONLY | O_CLOEXEC);

	if (fd < 0)
		return -errno;

	int result = (int)read(fd, bytes, size);

	if (result < 0)
		result = -errno;
	close(fd);
	return result;
}

/* Sets @target to the folder of the device at @path in sysfs, which is named after it. */
static bool find_in_sysfs(const char *path, char target[PATH_MAX])
{
	char link[KERNEL_PATH_SIZE];
	struct stat status;

	if (stat(path, &status) < 0 || !S_ISCHR(status.st_mode))
		return false;
	snprintf(link, sizeof(link), "/sys/dev/char/%u:%u", major(status.st_rdev),
		 minor(status.st_rdev));

	ssize_t length = readlink(link, target, PATH_MAX - 1);

	if (length < 0)
		return false;
	target[length] = '\0';
	return true;
}

void kernel_get_node_name(const char *path, char name[KERNEL_PATH_SIZE])
{
	char target[PATH_MAX];
	bool is_resolved = find_in_sysfs(path, target) || realpath(path, target);

	snprintf(name, KERNEL_PATH_SIZE, "%.*s", KERNEL_PATH_SIZE - 1,
		 file_name_of(is_resolved ? target : path));
}

static bool is_node(const struct dirent *entry, const char *prefix)
{
	size_t length = strlen(prefix);

	return entry->d_type != DT_LNK && strncmp(entry->d_name, prefix, length) == 0 &&
	       isdigit((unsigned char)entry->d_name[length]);
}

void kernel_list_nodes(const char *prefix, struct kernel_nodes *nodes)
{
	struct dirent **entries;
	int count = scandir("/dev", &entries, NULL, versionsort);

	nodes->count = 0;
	if (count < 0)
		return;
	for (int i = 0; i < count; i++) {
		if (is_node(entries[i], prefix) && nodes->count < KERNEL_MAX_NODES)
			snprintf(nodes->paths[nodes->count++], KERNEL_PATH_SIZE, "/dev/%.100s",
				 entries[i]->d_name);
		free(entries[i]);
	}
	free(entries);
}

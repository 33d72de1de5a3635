#include "libclient/connection/socket.h"

#include <fcntl.h>
#include <grp.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

static int explain_denial(const char *path, struct error *error)
{
	struct group entry, *group = NULL;
	struct stat info;
	char space[4096];

	if (stat(path, &info) < 0)
		return error_set(error, EACCES, "no permission to enter the folder of %s", path);
	getgrgid_r(info.st_gid, &entry, space, sizeof(space), &group);
	if (info.st_gid == 0)
		return error_set(error, EACCES,
				 "only root may use %s; use sudo, or make the group: "
				 "sudo groupadd --system oled, join it, and restart oledd",
				 path);
	return error_set(error, EACCES,
			 "no permission to use %s; join its group with "
			 "\"sudo usermod -aG %s $USER\" and log in again",
			 path, group ? group->gr_name : "oled");
}

static int explain_failure(int code, const char *path, struct error *error)
{
	if (code == EACCES)
		return explain_denial(path, error);
	if (code == ENOENT || code == ECONNREFUSED)
		return error_set(error, code,
				 "oledd is not running at %s; start it with \"sudo systemctl start "
				 "oledd\", or set OLED_SOCKET to its socket",
				 path);
	return error_set(error, code, "cannot connect to %s: %s", path, strerror(code));
}

int socket_blame_silence(const struct sockaddr_un *address, struct error *error)
{
	return error_set(error, ETIMEDOUT,
			 "oledd does not answer at %s; it may be stopped or stuck: see "
			 "\"systemctl status oledd\"",
			 address->sun_path);
}

int socket_open(const struct sockaddr_un *address, bool may_wait, struct error *error)
{
	int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | (may_wait ? 0 : SOCK_NONBLOCK), 0);

	if (fd < 0)
		return explain_failure(errno, address->sun_path, error);
	while (connect(fd, (const struct sockaddr *)address, sizeof(*address)) < 0) {
		int code = errno;

		if (code == EINTR)
			continue;
		close(fd);
		if (code == EAGAIN)
			return socket_blame_silence(address, error);
		return explain_failure(code, address->sun_path, error);
	}
	return fd;
}

void descriptor_replace(int *place, int fd)
{
	if (*place >= 0 && dup3(fd, *place, O_CLOEXEC) >= 0) {
		close(fd);
		return;
	}
	descriptor_close(place);
	*place = fd;
}

void descriptor_close(int *fd)
{
	if (*fd >= 0)
		close(*fd);
	*fd = -1;
}

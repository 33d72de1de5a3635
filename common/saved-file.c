#include "common/saved-file.h"

#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/io.h"

enum {
	VERSION_AT = 8,
	CHECKSUM_AT = 12,
	HEADER_SIZE = 16,
	JOURNAL_AT = 12,
	RECORD_HEADER_SIZE = 8, /* a checksum and a size */
	READ_SIZE = 64 << 10,
	MAX_SET_ASIDE = 99, /* files for one path; after that the last is replaced */
};

/* FNV-1a */
static uint32_t checksum(struct bytes bytes)
{
	uint32_t hash = 2166136261U;

	for (size_t i = 0; i < bytes.size; i++)
		hash = (hash ^ bytes.data[i]) * 16777619U;
	return hash;
}

static int fail_with_errno(struct error *error)
{
	int code = errno;

	return error_set(error, code, "%m");
}

static int read_all(int fd, struct buffer *content, struct error *error)
{
	for (;;) {
		uint8_t *room = buffer_reserve(content, READ_SIZE);

		if (!room)
			return error_no_memory(error);

		ssize_t size = read(fd, room, READ_SIZE);

		if (size <= 0)
			return size < 0 ? fail_with_errno(error) : 0;
		content->end += (size_t)size;
	}
}

static int refuse_damaged(struct error *error)
{
	return error_set(error, EBADMSG, "it is damaged");
}

/* Sets @is_whole unless the last record was cut short, as by a crash. */
static int decode_journal(struct reader reader, uint32_t version, const struct saved_format *format,
			  void *target, bool *is_whole, struct error *error)
{
	bool is_first = true;

	while (reader.rest.size > 0) {
		uint32_t sum = reader_take_u32(&reader);
		struct bytes body = reader_take_string(&reader);

		if (reader.failed && !is_first)
			return 0;
		if (reader.failed || sum != checksum(body))
			return refuse_damaged(error);
		if (format->decode(target, version, body, error) < 0)
			return error_code(error);
		is_first = false;
	}
	*is_whole = true;
	return 0;
}

/* Sets @can_append for a whole journal in the newest version. */
static int decode(struct bytes file, const struct saved_format *format, void *target,
		  bool *can_append, struct error *error)
{
	if (!file.data || file.size < HEADER_SIZE ||
	    memcmp(file.data, format->signature, VERSION_AT) != 0)
		return refuse_damaged(error);

	struct bytes body = { file.data + HEADER_SIZE, file.size - HEADER_SIZE };
	uint32_t version = load_u32(file.data + VERSION_AT);

	if (version > format->version)
		return error_set(error, ENOTSUP, "it is in format %u, from a newer oledd", version);
	if (format->journal_version && version >= format->journal_version) {
		struct reader journal = { .rest = { file.data + JOURNAL_AT,
						    file.size - JOURNAL_AT } };
		bool is_whole = false;
		int result = decode_journal(journal, version, format, target, &is_whole, error);

		*can_append = is_whole && version == format->version;
		return result;
	}
	if (version == 0 || load_u32(file.data + CHECKSUM_AT) != checksum(body))
		return refuse_damaged(error);
	return format->decode(target, version, body, error);
}

/* An earlier file that was set aside may be the valuable one, so it is not replaced. */
static void set_aside(const char *path, const char *reason, struct error *warning)
{
	char aside[PATH_MAX];

	snprintf(aside, sizeof(aside), "%s.bad", path);
	for (int number = 2; number <= MAX_SET_ASIDE && access(aside, F_OK) == 0; number++)
		snprintf(aside, sizeof(aside), "%s.%d.bad", path, number);
	if (rename(path, aside) == 0)
		error_format(warning, EIO, "cannot use %s: %s; set aside as %s", path, reason,
			     aside);
	else
		error_format(warning, EIO, "cannot use %s: %s; cannot set it aside either: %m",
			     path, reason);
}

struct saved_state saved_file_load(const char *path, const struct saved_format *format,
				   void *target)
{
	int fd = open(path, O_RDONLY | O_CLOEXEC | O_NOFOLLOW | O_NONBLOCK);
	struct saved_state state = { 0 };
	struct buffer content = { 0 };
	bool can_append = false;
	struct error error;

	if (fd < 0 && (errno == ENOENT || errno == ENOTDIR))
		return state;

	int result = fd < 0 ? fail_with_errno(&error) : read_all(fd, &content, &error);

	if (result == 0)
		result = decode(buffer_bytes(&content), format, target, &can_append, &error);
	if (result < 0) {
		set_aside(path, error.text, &state.warning);
		state.is_set_aside = true;
	}
	if (can_append)
		state.journal_size = buffer_size(&content);
	buffer_release(&content);
	if (fd >= 0)
		close(fd);
	return state;
}

/* Returns 0 once both parts are on the disk, or -1 with errno set. */
static int write_and_sync(int fd, struct bytes header, struct bytes body)
{
	int failure = write_all(fd, header.data, header.size);

	if (!failure)
		failure = write_all(fd, body.data, body.size);
	if (failure) {
		errno = failure;
		return -1;
	}
	return fsync(fd);
}

static void store_record_header(uint8_t *header, struct bytes body)
{
	store_u32(header, checksum(body));
	store_u32(header + 4, (uint32_t)body.size);
}

int saved_file_write(const char *path, const struct saved_format *format, struct bytes body,
		     struct error *error)
{
	uint8_t header[JOURNAL_AT + RECORD_HEADER_SIZE];
	/* Only a journal gives the size of its first body. */
	size_t header_size = format->journal_version ? sizeof(header) : HEADER_SIZE;
	char fresh[PATH_MAX];
	int result = 0;

	memcpy(header, format->signature, VERSION_AT);
	store_u32(header + VERSION_AT, format->version);
	store_record_header(header + CHECKSUM_AT, body);

	/* The folder may be a shared one, such as /tmp: never write into what is already there. */
	snprintf(fresh, sizeof(fresh), "%s.new", path);
	unlink(fresh);

	int fd = open(fresh, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);

	if (fd < 0)
		return fail_with_errno(error);
	if (write_and_sync(fd, (struct bytes){ header, header_size }, body) < 0 ||
	    rename(fresh, path) < 0) {
		result = fail_with_errno(error);
		unlink(fresh);
	}
	close(fd);
	return result;
}

int saved_file_append(const char *path, struct bytes body, struct error *error)
{
	int fd = open(path, O_WRONLY | O_APPEND | O_CLOEXEC | O_NOFOLLOW | O_NONBLOCK);
	uint8_t header[RECORD_HEADER_SIZE];
	struct stat before;
	int result = 0;

	if (fd < 0)
		return fail_with_errno(error);
	store_record_header(header, body);
	if (fstat(fd, &before) < 0) {
		result = fail_with_errno(error);
	} else if (before.st_uid != geteuid() || before.st_nlink != 1) {
		/* In a shared folder, it may have been put there for us to write into. */
		result = error_set(error, EPERM, "it is not the file that oledd wrote");
	} else if (write_and_sync(fd, (struct bytes){ header, sizeof(header) }, body) < 0) {
		result = fail_with_errno(error);
		if (ftruncate(fd, before.st_size) < 0)
			error_format(error, -result, "%s; cannot cut the failed change off: %m",
				     error->text);
	}
	close(fd);
	return result;
}

#include "oledctl/show/screen-file.h"

#include <dirent.h>
#include <libgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/inotify.h>
#include <sys/stat.h>
#include <unistd.h>

#include "oledctl/show/screen-tree.h"

#define SUFFIX ".screen"

static const char *get_last_part(const char *path)
{
	const char *slash = strrchr(path, '/');

	return slash ? slash + 1 : path;
}

/* The length of @name without SUFFIX. */
static int measure_stem(const char *name)
{
	const char *dot = strrchr(name, '.');

	return (int)(dot && dot > name && strcmp(dot, SUFFIX) == 0 ? (size_t)(dot - name)
								   : strlen(name));
}

/* In the build tree, a link beside the program or libtool's folder leads to the sources' screens.
 */
static const char *get_stock_folder(void)
{
	static const char *const links[] = { "stock-screens", "../stock-screens" };
	static char folder[PATH_MAX];
	char program[PATH_MAX];

	if (!realpath("/proc/self/exe", program))
		return SCREENS_DIR;
	*strrchr(program, '/') = '\0';

	bool is_libtools = strcmp(get_last_part(program), ".libs") == 0;

	if (snprintf(folder, sizeof(folder), "%s/%s", program, links[is_libtools]) >= PATH_MAX)
		return SCREENS_DIR;
	return access(folder, F_OK) == 0 ? folder : SCREENS_DIR;
}

static int is_screen(const struct dirent *entry)
{
	return entry->d_name[measure_stem(entry->d_name)] != '\0';
}

static int refuse_name(const char *word, const char *folder, struct error *error)
{
	struct dirent **entries;
	char names[ERROR_TEXT_SIZE / 2] = "";
	int count = scandir(folder, &entries, is_screen, alphasort);

	for (int i = 0; i < count; i++) {
		size_t length = strlen(names);

		snprintf(names + length, sizeof(names) - length, "%s%.*s", i ? ", " : "",
			 measure_stem(entries[i]->d_name), entries[i]->d_name);
		free(entries[i]);
	}
	if (count >= 0)
		free(entries);
	return error_set(error, ENOENT,
			 "there is no file '%.100s', and oledd's own screens are: %s", word,
			 count > 0 ? names : "none");
}

int screen_file_find(struct screen_file *file, const char *word, struct error *error)
{
	char folder[PATH_MAX] = "";
	struct stat status;
	bool is_there = stat(word, &status) == 0 && !S_ISDIR(status.st_mode);
	const char *last = get_last_part(word);

	file->is_stock = !is_there && last == word;
	snprintf(file->name, sizeof(file->name), "%.*s", measure_stem(last), last);
	if (file->is_stock) {
		const char *stock = get_stock_folder();
		int length = snprintf(file->path, PATH_MAX, "%s/%s" SUFFIX, stock, file->name);

		file->is_regular = length < PATH_MAX && access(file->path, F_OK) == 0;
		return file->is_regular ? 0 : refuse_name(word, stock, error);
	}
	file->is_regular = is_there && S_ISREG(status.st_mode);
	if (word[0] != '/' && !getcwd(folder, sizeof(folder)))
		return error_set(error, errno, "cannot find the working folder: %s",
				 strerror(errno));
	if (snprintf(file->path, sizeof(file->path), "%s%s%s", folder, *folder ? "/" : "", word) >=
	    (int)sizeof(file->path))
		return error_set(error, ENAMETOOLONG, "the path of '%.100s' is too long", last);
	return 0;
}

int screen_file_read(const struct screen_file *file, char **bytes, struct error *error)
{
	FILE *stream = fopen(file->path, "re");
	size_t size = 0;

	*bytes = stream ? malloc(SCREEN_SIZE_LIMIT + 1) : NULL;
	if (*bytes)
		size = fread(*bytes, 1, SCREEN_SIZE_LIMIT + 1, stream);

	int result = (int)size;

	if (!*bytes || ferror(stream))
		result = error_set(error, errno, "cannot read %.200s: %s", file->path,
				   strerror(errno));
	if (stream)
		fclose(stream);
	return result;
}

static const char *get_folder(const char *path, char space[PATH_MAX])
{
	snprintf(space, PATH_MAX, "%s", path);
	return dirname(space);
}

int screen_file_enter_folder(const struct screen_file *file, struct error *error)
{
	char space[PATH_MAX];

	if (chdir(get_folder(file->path, space)) < 0)
		return error_set(error, errno, "cannot enter the folder of %.200s: %s", file->path,
				 strerror(errno));
	return 0;
}

/* The folder, since many editors write a new file and rename it. */
static int watch_folder(const char *path, int fd)
{
	char space[PATH_MAX];

	return inotify_add_watch(fd, get_folder(path, space), IN_CLOSE_WRITE | IN_MOVED_TO);
}

int screen_file_watch(const struct screen_file *file, int fd, struct error *error)
{
	char target[PATH_MAX];

	if (watch_folder(file->path, fd) < 0 ||
	    (realpath(file->path, target) && watch_folder(target, fd) < 0))
		return error_set(error, errno,
				 "cannot watch %.200s, so a change needs a restart: %s", file->path,
				 strerror(errno));
	return 0;
}

bool screen_file_was_saved(const struct screen_file *file, int fd)
{
	_Alignas(struct inotify_event) char events[4096];
	char target[PATH_MAX];
	ssize_t size = read(fd, events, sizeof(events));

	if (size <= 0)
		return false;

	const char *other = realpath(file->path, target) ? target : file->path;

	for (const char *cursor = events; cursor < events + size;) {
		const struct inotify_event *event = (const void *)cursor;

		if (event->mask & IN_Q_OVERFLOW)
			return true;
		if (event->len && (strcmp(event->name, get_last_part(file->path)) == 0 ||
				   strcmp(event->name, get_last_part(other)) == 0))
			return true;
		cursor += sizeof(*event) + event->len;
	}
	return false;
}

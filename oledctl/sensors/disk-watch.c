#include "oledctl/sensors/disk-watch.h"

#include <limits.h>
#include <poll.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>

#include "oledctl/sensors/thread.h"

enum {
	WAIT_STEP_MS = 1
};

/* Shared by a watch and its thread. The last of the two to let go frees it. */
struct disk_reading {
	atomic_int holders;
	char path[PATH_MAX];
	struct disk disk;
	struct usage usage;
};

static void let_go(struct disk_reading *reading)
{
	if (atomic_fetch_sub(&reading->holders, 1) == 1)
		free(reading);
}

static void *read_and_let_go(void *argument)
{
	struct disk_reading *reading = argument;

	reading->usage = disk_read(&reading->disk);
	let_go(reading);
	return NULL;
}

/* NULL without memory or a thread. */
static struct disk_reading *start_reading(const struct disk *disk)
{
	struct disk_reading *reading = calloc(1, sizeof(*reading));

	if (!reading)
		return NULL;
	atomic_init(&reading->holders, 2);
	snprintf(reading->path, sizeof(reading->path), "%s", disk->path);
	reading->disk = *disk;
	reading->disk.path = reading->path;
	if (thread_start(read_and_let_go, reading))
		return reading;
	free(reading);
	return NULL;
}

/* Returns whether no reading is under way any more. */
static bool collect(struct disk_watch *watch)
{
	if (!watch->reading)
		return true;
	if (atomic_load(&watch->reading->holders) > 1)
		return false;
	watch->usage = watch->reading->usage;
	watch->disk.mount_length = watch->reading->disk.mount_length;
	disk_watch_end(watch);
	return true;
}

bool disk_watch_update(struct disk_watch *watch, int64_t now_ms, int wait_ms)
{
	if (!collect(watch))
		return false;
	watch->started_ms = now_ms;
	watch->reading = start_reading(&watch->disk);
	/* Where no thread is to be had, a disk that answers still shows. */
	if (!watch->reading)
		watch->usage = disk_read(&watch->disk);
	for (int waited_ms = 0; !collect(watch); waited_ms += WAIT_STEP_MS) {
		if (waited_ms >= wait_ms)
			return false;
		poll(NULL, 0, WAIT_STEP_MS);
	}
	return true;
}

struct usage disk_watch_get_usage(const struct disk_watch *watch, int64_t now_ms)
{
	bool is_late = watch->reading && now_ms - watch->started_ms >= DISK_LATE_MS;

	return is_late ? (struct usage){ 0 } : watch->usage;
}

void disk_watch_end(struct disk_watch *watch)
{
	if (watch->reading)
		let_go(watch->reading);
	watch->reading = NULL;
}

#include "daemon/input/evdev.h"

#include <fcntl.h>
#include <libevdev/libevdev.h>
#include <limits.h>
#include <linux/major.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "common/utf8.h"
#include "daemon/base/clock.h"
#include "daemon/base/log.h"
#include "daemon/input/evdev-map.h"

enum {
	LONG_BITS = sizeof(long) * CHAR_BIT
};

struct evdev {
	struct key_source source;
	struct libevdev *device;
	struct knob knob;
	struct log_limit log_limit;
};

static void add_event(struct evdev *evdev, const struct input_event *event, struct buffer *changes)
{
	int64_t time = SECONDS(event->input_event_sec) + (int64_t)event->input_event_usec;
	struct evdev_event plain = { time, event->type, event->code, event->value };
	struct key_change change;

	if (evdev_map_event(&evdev->knob, &plain, &change))
		buffer_add(changes, &change, sizeof(change));
}

/* After SYN_DROPPED, libevdev makes up the events that lead to the device's present state. */
static int catch_up(struct evdev *evdev, struct buffer *changes)
{
	struct input_event event;
	int result;

	log_limited(&evdev->log_limit, LOG_WARNING,
		    "the kernel dropped events of \"%s\" before oledd could read them",
		    libevdev_get_name(evdev->device));
	for (;;) {
		result = libevdev_next_event(evdev->device, LIBEVDEV_READ_FLAG_SYNC, &event);
		if (result < 0)
			return result == -EAGAIN ? 0 : result;
		add_event(evdev, &event, changes);
	}
}

/* Reads to the end, since events in libevdev's own queue do not make the descriptor readable. */
static int evdev_read(struct key_source *source, struct buffer *changes)
{
	struct evdev *evdev = CONTAINER_OF(source, struct evdev, source);
	struct input_event event;
	int result = 0;

	while (result >= 0) {
		result = libevdev_next_event(evdev->device, LIBEVDEV_READ_FLAG_NORMAL, &event);
		if (result == LIBEVDEV_READ_STATUS_SUCCESS)
			add_event(evdev, &event, changes);
		else if (result == LIBEVDEV_READ_STATUS_SYNC)
			result = catch_up(evdev, changes);
	}
	return result == -EAGAIN ? 0 : result;
}

static void evdev_close(struct key_source *source)
{
	struct evdev *evdev = CONTAINER_OF(source, struct evdev, source);

	libevdev_free(evdev->device);
	if (source->fd >= 0)
		close(source->fd);
	free(evdev);
}

/* Returns how many axes of @type the device has, and sets @last to the last of them. */
static int count_axes(const struct libevdev *device, unsigned int type, unsigned int *last)
{
	int count = 0;

	for (int code = 0; code <= libevdev_event_type_get_max(type); code++) {
		if (libevdev_has_event_code(device, type, code)) {
			*last = code;
			count++;
		}
	}
	return count;
}

/*
 * A rotary-encoder has one axis of any name, and nothing else. A mouse, a joystick or an infrared
 * receiver has more, and some keyboards have an absolute axis that is no knob.
 */
static struct knob find_knob(const struct libevdev *device)
{
	unsigned int code = 0;

	if (libevdev_has_event_code(device, EV_REL, REL_DIAL))
		return (struct knob){ .type = EV_REL, .code = REL_DIAL };

	int relative_count = count_axes(device, EV_REL, &code);
	int absolute_count = count_axes(device, EV_ABS, &code);

	if (relative_count + absolute_count != 1 || libevdev_has_event_type(device, EV_KEY))
		return (struct knob){ 0 };
	if (relative_count == 1)
		return (struct knob){ .type = EV_REL, .code = code };

	const struct input_absinfo *axis = libevdev_get_abs_info(device, code);

	return (struct knob){ EV_ABS, code, axis->minimum, axis->maximum, axis->value };
}

static bool has_key(const struct libevdev *device, enum panel_key key)
{
	for (const struct key_code *row = evdev_key_codes; row->code != KEY_RESERVED; row++)
		if (row->key == key && libevdev_has_event_code(device, EV_KEY, row->code))
			return true;
	return false;
}

static void describe(struct evdev *evdev, const char *path)
{
	static const char *const key_names[PANEL_KEY_COUNT] = { "up",	 "down",   "left",
								"right", "select", "back" };
	struct key_source *source = &evdev->source;
	char name[80], keys[48] = "";

	utf8_make_printable(name, sizeof(name), libevdev_get_name(evdev->device));
	for (int key = 0; key < PANEL_KEY_COUNT; key++) {
		size_t used = strlen(keys);

		if (has_key(evdev->device, key))
			snprintf(keys + used, sizeof(keys) - used, "%s %s", used ? "" : ", with",
				 key_names[key]);
	}
	snprintf(source->description, sizeof(source->description), "\"%s\"%s%s", name,
		 evdev->knob.type ? ", a knob" : "", keys);
	if (!evdev->knob.type && !keys[0])
		error_format(&source->doubt, ENOKEY,
			     "input = %s: \"%s\" is no knob, and has no arrow, Enter, OK or Escape "
			     "key; give its keys those codes",
			     path, name);
}

/* Has the kernel keep all other codes of @type to itself. One that cannot does no harm. */
static void mask_events(int fd, unsigned int type, const unsigned long *wanted, size_t size)
{
	struct input_mask mask = { type, (uint32_t)size, (uintptr_t)wanted };

	ioctl(fd, EVIOCSMASK, &mask);
}

/* What is typed on a keyboard then neither reaches this process nor wakes it. */
static void choose_events(struct evdev *evdev)
{
	unsigned long types = 1UL << EV_SYN | 1UL << EV_KEY | 1UL << evdev->knob.type;
	unsigned long keys[KEY_CNT / LONG_BITS] = { 0 };

	for (const struct key_code *row = evdev_key_codes; row->code != KEY_RESERVED; row++) {
		keys[row->code / LONG_BITS] |= 1UL << (row->code % LONG_BITS);
		/*
		 * libevdev drops the keys that the device lacked at first, but a remote gains keys
		 * whenever ir-keytable loads a map.
		 */
		libevdev_enable_event_code(evdev->device, EV_KEY, row->code, NULL);
	}
	/* The mask of EV_SYN is that of the types. */
	mask_events(evdev->source.fd, EV_SYN, &types, sizeof(types));
	mask_events(evdev->source.fd, EV_KEY, keys, sizeof(keys));
}

static int open_device(struct evdev *evdev, const char *path)
{
	struct stat status;

	/* Merely opening another kind of device can start something, such as a watchdog. */
	if (stat(path, &status) < 0)
		return -errno;
	if (!S_ISCHR(status.st_mode) || major(status.st_rdev) != INPUT_MAJOR)
		return -ENOTTY;
	evdev->source.device = status.st_rdev;
	evdev->source.fd = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC | O_NOCTTY);
	if (evdev->source.fd < 0)
		return -errno;

	int result = libevdev_new_from_fd(evdev->source.fd, &evdev->device);

	return result < 0 ? result : libevdev_set_clock_id(evdev->device, CLOCK_MONOTONIC);
}

static int explain_refusal(const char *path, int code, struct error *error)
{
	if (code == -ENOENT || code == -ENODEV || code == -ENXIO)
		return error_set(
			error, ENOENT,
			"input = %s: the device is not there, and is used as soon as it is; "
			"`oledd --probe` lists those that are",
			path);
	if (code == -ENOTTY || code == -EINVAL)
		return error_set(
			error, ENOTTY,
			"input = %s: this is not an event device; give a /dev/input/eventN, "
			"or a link to one",
			path);
	return error_set(error, -code, "input = %s: cannot open it: %s%s", path, strerror(-code),
			 code == -EACCES ? "; run oledd as root" : "");
}

int evdev_open(const char *path, struct key_source **source, struct error *error)
{
	static const struct source_ops ops = { evdev_read, evdev_close };
	struct evdev *evdev = malloc(sizeof(*evdev));

	if (!evdev)
		return error_no_memory(error);
	*evdev = (struct evdev){ .source = { .ops = &ops, .fd = -1 } };

	int result = open_device(evdev, path);

	if (result < 0) {
		evdev_close(&evdev->source);
		return explain_refusal(path, result, error);
	}
	evdev->knob = find_knob(evdev->device);
	describe(evdev, path);
	choose_events(evdev);
	*source = &evdev->source;
	return 0;
}

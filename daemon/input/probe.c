#include "daemon/input/probe.h"

#include <glob.h>
#include <sys/stat.h>

#include "daemon/input/evdev.h"

/* The first of @links that leads to @device, or else @node. */
static const char *choose_path(const glob_t *links, dev_t device, const char *node)
{
	for (size_t i = 0; i < links->gl_pathc; i++) {
		struct stat status;

		if (stat(links->gl_pathv[i], &status) == 0 && status.st_rdev == device)
			return links->gl_pathv[i];
	}
	return node;
}

/* Returns whether it has printed anything. */
static bool describe_node(const char *node, const glob_t *links, FILE *out)
{
	struct key_source *source;
	struct error error;

	if (evdev_open(node, &source, &error) < 0) {
		fprintf(out, "#   %s\n", error.text);
		return true;
	}

	bool is_usable = !source->doubt.code;

	if (is_usable)
		fprintf(out, "#   %s: %s\n", choose_path(links, source->device, node),
			source->description);
	source->ops->close(source);
	return is_usable;
}

void input_probe(FILE *out)
{
	glob_t nodes = { 0 }, links = { 0 };
	bool has_any = false;

	glob("/dev/input/event*", 0, NULL, &nodes);
	/* The numbers of the nodes change from boot to boot, and these names do not. */
	glob("/dev/input/by-[ip]*/*", 0, NULL, &links);
	fputs("# Input devices, for `input = PATH`\n", out);
	for (size_t i = 0; i < nodes.gl_pathc; i++)
		has_any |= describe_node(nodes.gl_pathv[i], &links, out);
	if (!has_any)
		fputs("#   none with a knob or a panel's keys; buttons on GPIO lines need none\n",
		      out);
	globfree(&nodes);
	globfree(&links);
}

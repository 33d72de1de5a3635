#include "daemon/power-mark.h"

#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

#include "daemon/base/log.h"
#include "daemon/panel/panel.h"

struct mark {
	char path[128];
};

static struct mark find_mark(const struct config *config, const char *suffix)
{
	struct mark mark;

	snprintf(mark.path, sizeof(mark.path), "%s.%s", config->socket, suffix);
	return mark;
}

static bool make_mark(const struct mark *mark)
{
	int fd = open(mark->path, O_RDONLY | O_CREAT | O_CLOEXEC | O_NOFOLLOW, 0600);

	if (fd >= 0)
		close(fd);
	return fd >= 0;
}

void power_mark_set(const struct config *config)
{
	struct mark mark = find_mark(config, "powered");

	if (!make_mark(&mark))
		log_warning("cannot make %s, so --power-off will do nothing: %m", mark.path);
}

void power_mark_note_lit(const struct config *config)
{
	struct mark mark = find_mark(config, "lit");
	bool has_lit = false;

	for (int i = 0; i < config->panel_count; i++)
		has_lit |= config->panels[i].stays_lit;
	if (has_lit && !make_mark(&mark))
		log_warning("cannot make %s: %m", mark.path);
}

void power_mark_find_lit(struct config *config)
{
	struct mark mark = find_mark(config, "lit");
	bool was_marked = unlink(mark.path) == 0;

	/* A reboot removes the mark while the panel may stay lit, so on-stop = keep counts too. */
	for (int i = 0; i < config->panel_count; i++)
		config->panels[i].panel.bus.may_be_lit = was_marked || config->panels[i].stays_lit;
}

void power_mark_clear(const struct config *config)
{
	struct mark mark = find_mark(config, "powered");

	unlink(mark.path);
}

bool power_mark_recover(const struct config *config)
{
	struct mark mark = find_mark(config, "powered");
	bool is_done = true;
	struct error error;

	if (access(mark.path, F_OK) < 0)
		return true;
	for (int i = 0; i < config->panel_count; i++) {
		const struct panel_config *panel = &config->panels[i].panel;

		if (panel->bus.kind == BUS_VIRTUAL)
			continue;
		if (panel_power_off(panel, &error) == 0) {
			log_info("panel %s: powered off", panel->name);
		} else {
			log_error("panel %s: cannot power off: %s", panel->name, error.text);
			is_done = false;
		}
	}
	if (is_done)
		power_mark_clear(config);
	return is_done;
}

#include "daemon/server/service.h"

#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#include "daemon/base/log.h"
#include "daemon/display/keys.h"

enum {
	KEYS_PER_TURN = 16 /* each may turn a page */
};

bool service_init(struct service *service)
{
	*service = (struct service){ .fonts = fonts_new(), .inputs = inputs_new() };
	return task_init(&service->retirement) && service->fonts && service->inputs;
}

/* Side by side, those whose on-stop is keep or those whose on-stop is off. */
static void end_displays(struct service *service, bool stays_lit)
{
	for (int i = 0; i < service->display_count; i++)
		if (display_get_config(service->displays[i])->stays_lit == stays_lit)
			display_stop(service->displays[i]);
	for (int i = 0; i < service->display_count; i++)
		if (display_get_config(service->displays[i])->stays_lit == stays_lit)
			display_await_end(service->displays[i]);
}

void service_release(struct service *service)
{
	inputs_free(service->inputs);
	/* A panel that powers down pulls a shared reset line low, unless another still holds it. */
	end_displays(service, false);
	end_displays(service, true);
	for (int i = 0; i < service->display_count; i++)
		display_free(service->displays[i]);
	service_end_retirement(service);
	task_release(&service->retirement);
	accounts_release(&service->accounts);
	if (service->fonts)
		fonts_free(service->fonts);
}

const struct config_panel *service_find_config(const struct config *config,
					       const struct display *display)
{
	for (int i = 0; i < config->panel_count; i++)
		if (strcmp(config->panels[i].panel.name, display_get_name(display)) == 0)
			return &config->panels[i];
	return NULL;
}

void service_stop_display(struct service *service, struct display *display)
{
	int kept = 0;

	for (int i = 0; i < service->display_count; i++)
		if (service->displays[i] != display)
			service->displays[kept++] = service->displays[i];
	service->display_count = kept;
	display_stop(display);
	service->retired[service->retired_count++] = display;
}

static void await_retired(void *context)
{
	struct service *service = context;

	for (int i = 0; i < service->retired_count; i++)
		display_await_end(service->retired[i]);
}

void service_begin_retirement(struct service *service, const struct config *config)
{
	struct error error;

	service->awaited = config;
	if (service->retired_count > 0 &&
	    task_start(&service->retirement, await_retired, service, &error) < 0) {
		log_warning("%s; clients wait until the changed panels are off", error.text);
		service_end_retirement(service);
	}
}

void service_end_retirement(struct service *service)
{
	if (service->retirement.running) {
		task_wait(&service->retirement);
		task_join_if_done(&service->retirement);
	}
	for (int i = 0; i < service->retired_count; i++)
		display_free(service->retired[i]);
	service->retired_count = 0;
}

static int start_display(struct service *service, const struct config *config,
			 const struct config_panel *panel, struct display **display,
			 struct error *error)
{
	char layers[PATH_MAX], wear[PATH_MAX];
	struct display_files files = { .layers = layers };

	snprintf(layers, sizeof(layers), "%s.%s.layers", config->socket, panel->panel.name);
	snprintf(wear, sizeof(wear), "%s/%s.wear", config->state_dir, panel->panel.name);

	/* A trial on a virtual panel must not count against the real glass of the same name. */
	if (panel->panel.bus.kind != BUS_VIRTUAL || config->state_dir_given) {
		files.wear = wear;
		if (mkdir(config->state_dir, 0755) < 0 && errno != EEXIST)
			log_warning("cannot make %s for the wear records: %m", config->state_dir);
	}
	return display_new(panel, &files, &service->accounts, display, error);
}

int service_start_displays(struct service *service, const struct config *config,
			   struct error *error)
{
	struct display *ordered[CONFIG_MAX_PANELS] = { 0 };
	int result = 0;

	/* First, so that a line that was a button's is free for a panel. */
	if (inputs_configure(service->inputs, config, error) < 0)
		log_error("cannot read the keys: %s", error->text);

	for (int i = 0; i < service->display_count; i++) {
		struct display *running = service->displays[i];
		ptrdiff_t place = service_find_config(config, running) - config->panels;

		ordered[place] = running;
	}
	service->awaited = NULL;
	service->display_count = 0;
	for (int i = 0; i < config->panel_count; i++) {
		if (!ordered[i] && result == 0)
			result = start_display(service, config, &config->panels[i], &ordered[i],
					       error);
		if (ordered[i])
			service->displays[service->display_count++] = ordered[i];
	}
	return result;
}

void service_pass_keys(struct service *service)
{
	struct input_press press;

	for (int n = 0; n < KEYS_PER_TURN && inputs_take_press(service->inputs, &press); n++)
		for (int i = 0; i < service->display_count; i++)
			if (strcmp(display_get_name(service->displays[i]), press.panel) == 0)
				display_press_key(service->displays[i], press.key, press.kind);
}

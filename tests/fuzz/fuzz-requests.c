/* Any bytes from a client that has said hello, through to drawing on a virtual panel. */
#include <poll.h>
#include <stdlib.h>

#include "daemon/base/clock.h"
#include "daemon/config/panel.h"
#include "daemon/display/kept.h"
#include "daemon/server/events.h"

enum {
	/* Drawing may rightly take long; each step may not. */
	MAX_STEPS = 150
};

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void start_display(struct service *service, uint8_t choice)
{
	struct config_panel config = { .brightness = 100, .max_brightness = 200, .page_ms = 100 };
	const struct model *model;
	struct error error;

	if (model_find(choice & 1 ? "ssd1306-64x32" : "ssd1322-256x64", &model, &error) < 0)
		abort();
	panel_config_init(&config.panel, "main", model);
	/* Each step goes over the whole glass. */
	config.panel.width = 32;
	config.panel.height = 16;
	config.panel.bus.kind = BUS_VIRTUAL;
	config.panel.rotate = (choice >> 1 & 3) * 90;
	config.page_transition = (struct page_transition){ choice & 32 ? PAGE_SLIDE : PAGE_FADE,
							   choice & 64 ? 2000 : 0 };
	config.care = (struct care_config){ .margin = choice >> 3 & 3, .shift_ms = 100 };
	if (display_new(&config, &(struct display_files){ 0 }, &service->accounts,
			&service->displays[0], &error) < 0)
		abort();
	service->display_count = 1;
}

static void run_client(struct service *service, struct bytes input)
{
	struct message hello = { .type = REQUEST_HELLO, .magic = PROTOCOL_MAGIC, .version = 1 };
	struct display *display = service->displays[0];
	enum client_status status = CLIENT_BUSY;
	struct client client;
	struct error error;

	if (client_init(&client, service, 1000, &error) < 0)
		abort();
	message_encode(&hello, &client.in, &error);
	buffer_add(&client.in, input.data, input.size);
	for (int step = 0; step < MAX_STEPS && status != CLIENT_STARVED; step++) {
		status = client_step(&client);
		if (status == CLIENT_REJECTED)
			abort();
		if (status == CLIENT_WAITING && !client.progress.awaits_panel) {
			fonts_wait(client.service->fonts);
		} else if (status == CLIENT_WAITING) {
			poll(&(struct pollfd){ display_get_fd(display), POLLIN, 0 }, 1, -1);
			display_take_news(display);
		}
		events_add_due(&client);
		clock_sleep(MILLISECONDS(300));
		display_update(display);
	}
	client_release(&client);
}

/* Whatever a client can leave behind must open again. */
static void check_saving(struct service *service)
{
	struct scene *scene = display_get_scene(service->displays[0]);
	struct scene *loaded = scene_new(scene->width, scene->height, 2, &service->accounts);
	struct kept_writer writer = { 0 };
	struct error error;

	while (!kept_write_some(&writer, scene))
		;
	if (kept_format.decode(loaded, kept_format.version, buffer_bytes(&writer.body), &error) < 0)
		abort();
	buffer_release(&writer.body);
	scene_free(loaded);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	static struct service service;

	if (size == 0)
		return 0;
	if (!service.fonts) {
		clock_drive(1800000000);
		if (!service_init(&service))
			abort();
	}
	start_display(&service, data[0]);
	run_client(&service, (struct bytes){ data + 1, size - 1 });
	check_saving(&service);
	service_stop_display(&service, service.displays[0]);
	service_end_retirement(&service);

	const struct account *account = accounts_get(&service.accounts, 1000);

	if (account->layers || account->pixels || account->draft_pixels || account->arriving)
		abort();
	return 0;
}

/* The rows that describe panels, layers, fonts and wear. Keys are only added, at the end. */
#include <stdio.h>
#include <string.h>

#include "daemon/base/clock.h"
#include "daemon/display/report.h"
#include "daemon/server/requests.h"
#include "protocol/entries.h"

static void add_glass(struct buffer *list, const struct config_panel *config, struct box band)
{
	const struct glass_colors *colors = &config->colors;

	entries_add_number(list, "rotate", config->panel.rotate);
	entries_add_number(list, "margin", config->care.margin);
	entries_add_number(list, "color", colors->main);
	entries_add_number(list, "band_color",
			   config->panel.band_rows ? colors->band : colors->main);
	entries_add_number(list, "band_x", band.x);
	entries_add_number(list, "band_y", band.y);
	entries_add_number(list, "band_width", band.width);
	entries_add_number(list, "band_height", band.height);
}

/* Appends "KEY LINE" to a list with commas, if the line is wired. */
static void append_line(struct buffer *pins, const char *key, const struct bus_line *line,
			const char *polarity)
{
	char text[sizeof(line->name) + 32];

	if (!line->name[0])
		return;
	snprintf(text, sizeof(text), "%s%s %s%s", buffer_size(pins) ? ", " : "", key, line->name,
		 polarity);
	buffer_add(pins, text, strlen(text));
}

static void append_pin(struct buffer *pins, const char *key, const struct bus_line *line)
{
	append_line(pins, key, line, line->active_low ? " active-low" : "");
}

static void append_buttons(struct buffer *pins, const struct input_config *input)
{
	for (int key = 0; key < PANEL_KEY_COUNT; key++)
		append_line(pins, input_get_button_key(key), &input->buttons[key],
			    input->buttons[key].active_low ? "" : " active-high");
}

static void add_pins(struct buffer *list, const struct bus_config *bus,
		     const struct input_config *input)
{
	static const char *const data_keys[] = { "d0", "d1", "d2", "d3", "d4", "d5", "d6", "d7" };
	struct buffer pins = { 0 };

	append_pin(&pins, "dc", &bus->dc);
	append_pin(&pins, "reset", &bus->reset);
	append_pin(&pins, "cs", &bus->cs);
	append_pin(&pins, "wr", &bus->wr);
	append_pin(&pins, "rd", &bus->rd);
	for (size_t i = 0; i < ARRAY_SIZE(data_keys); i++)
		append_pin(&pins, data_keys[i], &bus->data[i]);
	append_pin(&pins, "vdd-enable", &bus->vdd_enable);
	append_pin(&pins, "vcc-enable", &bus->vcc_enable);
	append_buttons(&pins, input);
	buffer_add(&pins, "", 1);
	if (pins.failed)
		list->failed = true;
	else
		entries_add_text(list, "pins", (const char *)pins.data);
	buffer_release(&pins);
}

static void add_wiring(struct buffer *list, const struct config_panel *config)
{
	const struct bus_config *bus = &config->panel.bus;

	if (bus->kind == BUS_I2C)
		entries_add_number(list, "address", bus->address);
	if (bus_is_spi(bus->kind))
		entries_add_number(list, "speed", bus->speed);
	add_pins(list, bus, &config->input);
	entries_add_boolean(list, "write_only", bus->kind != BUS_I2C && bus->kind != BUS_VIRTUAL);
}

static void add_counters(struct buffer *list, const struct panel_status *status, bool is_virtual)
{
	entries_add_number(list, "frames", status->frames);
	entries_add_number(list, "bytes_sent", status->bytes_sent);
	entries_add_number(list, "bytes_saved", status->bytes_saved);
	entries_add_number(list, "faults", status->faults);
	entries_add_number(list, "resets", status->resets);
	entries_add_text(list, "last_error", status->last_error);
	if (is_virtual) {
		entries_add_number(list, "violations", status->violations);
		entries_add_text(list, "last_violation", status->last_violation);
	}
}

static void add_error_age(struct buffer *list, const struct panel_status *status)
{
	int64_t age = (clock_now() - status->last_error_at) / MILLISECONDS(1);

	entries_add_number(list, "last_error_age_ms", status->last_error[0] ? MAX(age, 1) : 0);
}

static void add_inputs(struct buffer *list, struct inputs *inputs, const char *panel)
{
	struct input_status status;

	inputs_get_status(inputs, panel, &status);
	entries_add_text(list, "inputs", status.states);
	entries_add_text(list, "input_error", status.problem);
}

static void add_panel(struct buffer *list, struct display *display, struct inputs *inputs)
{
	static const char *const states[] = { "starting", "on", "asleep", "offline" };
	const struct panel_config *config = &display_get_config(display)->panel;
	const struct scene *scene = display_get_scene(display);
	struct display_status status;

	display_get_status(display, &status);
	entries_add_row(list);
	entries_add_text(list, "name", config->name);
	entries_add_text(list, "model", config->model->name);
	entries_add_number(list, "width", scene->width);
	entries_add_number(list, "height", scene->height);
	entries_add_number(list, "levels", scene->levels);
	entries_add_text(list, "state", states[status.panel.state]);
	entries_add_text(list, "bus", bus_names[config->bus.kind]);
	entries_add_text(list, "device", config->bus.device);
	entries_add_number(list, "brightness", status.wanted.brightness);
	entries_add_boolean(list, "inverted", status.wanted.inverted);
	entries_add_boolean(list, "dimmed", status.dimmed);
	entries_add_boolean(list, "all_on", status.wanted.all_on);
	entries_add_boolean(list, "partial", status.wanted.partial.rows != 0);
	entries_add_boolean(list, "scrolling", status.wanted.scroll.speed != 0);
	add_glass(list, display_get_config(display), status.band);
	add_counters(list, &status.panel, config->bus.kind == BUS_VIRTUAL);
	if (status.power_mw >= 0)
		entries_add_number(list, "power_mw_estimate", status.power_mw);
	entries_add_number(list, "max_brightness", display_get_config(display)->max_brightness);
	entries_add_boolean(list, "shift_blocked", status.shift_blocked);
	add_wiring(list, display_get_config(display));
	entries_add_text(list, "page", scene->page);
	add_error_age(list, &status.panel);
	entries_add_text(list, "daemon_version", PACKAGE_VERSION);
	add_inputs(list, inputs, config->name);
	entries_add_number(list, "max_power_mw", status.wanted.max_mw);
	entries_add_boolean(list, "power_limited", status.panel.ceiling != 0);
	entries_add_number(list, "limited_brightness", status.panel.ceiling);
	entries_add_number(list, "board_rotate", display_get_config(display)->board_rotate);
}

static void add_layer(struct buffer *list, const struct scene *scene, const struct layer *layer)
{
	const struct layer_settings *settings = &layer->settings;

	entries_add_row(list);
	entries_add_text(list, "name", layer->name);
	entries_add_number(list, "uid", layer->owner ? layer->owner->uid : 0);
	entries_add_number(list, "x", settings->box.x);
	entries_add_number(list, "y", settings->box.y);
	entries_add_number(list, "width", settings->box.width);
	entries_add_number(list, "height", settings->box.height);
	entries_add_number(list, "z", settings->z);
	entries_add_number(list, "alpha", settings->alpha);
	entries_add_boolean(list, "opaque", settings->opaque);
	entries_add_boolean(list, "visible", settings->visible);
	entries_add_boolean(list, "kept", settings->kept);
	entries_add_text(list, "page", settings->page);
	entries_add_boolean(list, "scrolling", layer->marquees != NULL);
	entries_add_number(list, "expires_ms", layer_get_milliseconds_left(layer));
	entries_add_boolean(list, "showing", scene_shows(scene, layer));
	entries_add_boolean(list, "keeps_awake", settings->keeps_awake);
}

static void add_font(const struct font_info *font, void *list)
{
	entries_add_row(list);
	entries_add_text(list, "name", font->name);
	entries_add_boolean(list, "built_in", font->built_in);
	entries_add_boolean(list, "scalable", font->scalable);
}

static int add_wear(struct buffer *list, struct display *display, struct error *error)
{
	struct display_wear wear;

	if (display_get_wear(display, &wear, error) < 0)
		return error_code(error);
	entries_add_row(list);
	entries_add_number(list, "worst_x", wear.worst.x);
	entries_add_number(list, "worst_y", wear.worst.y);
	entries_add_number(list, "worst_seconds", wear.worst_seconds);
	entries_add_number(list, "recorded_seconds", wear.recorded_seconds);
	entries_add_number(list, "rated_hours",
			   display_get_config(display)->panel.model->rated_hours);
	return 0;
}

static int add_fonts(struct client *client, struct error *error)
{
	struct fonts *fonts = client->service->fonts;
	int result = fonts_refresh(fonts, &client->progress.font_scan, error);

	if (result != 0)
		return result < 0 ? result : REQUEST_WAITS;
	fonts_list(fonts, add_font, &client->reply_data);
	return 0;
}

int request_list(struct client *client, const struct message *request, struct message *reply,
		 struct error *error)
{
	struct service *service = client->service;
	struct buffer *list = &client->reply_data;
	struct layer *layer;
	int result = 0;

	switch ((enum list_kind)request->kind) {
	case LIST_PANELS:
		for (int i = 0; i < service->display_count; i++)
			add_panel(list, service->displays[i], service->inputs);
		break;
	case LIST_LAYERS:
		TAILQ_FOREACH(layer, &display_get_scene(client->display)->layers, link)
			add_layer(list, display_get_scene(client->display), layer);
		break;
	case LIST_FONTS:
		result = add_fonts(client, error);
		break;
	case LIST_WEAR:
		result = add_wear(list, client->display, error);
		break;
	}
	*reply = (struct message){ .type = REPLY_LIST, .list = buffer_bytes(list) };
	return result;
}

#include "daemon/config/check.h"

#include "daemon/base/log.h"
#include "daemon/bus/lookup.h"
#include "daemon/bus/pin-name.h"
#include "daemon/bus/transport.h"
#include "daemon/config/wiring.h"
#include "daemon/flush/layout.h"
#include "daemon/input/button-line.h"
#include "daemon/input/evdev.h"

struct findings {
	int warnings;
	struct error unchecked; /* why some line could not be looked up, if its code is not 0 */
};

/* Without the chips, a name is only doubtful: some board may have a line called D24. */
static void check_spelling(const char *panel, const struct line_use *use, struct findings *findings)
{
	struct pin_name pin = pin_name_read(use->line->name);
	struct pin_advice advice = pin_advise_for_pi(&pin);
	char usual[GPIO_NAME_SIZE];

	snprintf(usual, sizeof(usual), "GPIO%d", pin.number);
	if (!advice.text[0] || strcasecmp(use->line->name, usual) == 0)
		return;
	log_warning("panel %s: %s = %s: on a Raspberry Pi, %s", panel, use->key, use->line->name,
		    advice.text);
	findings->warnings++;
}

static void check_line(const char *panel, const struct line_use *use, struct findings *findings)
{
	struct found_line line;
	struct error error;

	if (lookup_line(use->key, use->line, &line, &error) == 0)
		return;
	if (lookup_check_chips(&findings->unchecked) < 0) {
		check_spelling(panel, use, findings);
		return;
	}
	log_warning("panel %s: %s", panel, error.text);
	findings->warnings++;
}

static void check_i2c_clock(const struct panel_config *panel, struct findings *findings)
{
	int hertz = panel->bus.kind == BUS_I2C ? i2c_get_clock(panel->bus.device) : 0;

	if (hertz <= I2C_RATED_HERTZ)
		return;
	log_warning("panel %s: %s runs at %d kHz, above the %d kHz in the datasheets; lower the "
		    "board's I2C clock if the picture is garbled",
		    panel->name, panel->bus.device, hertz / 1000, I2C_RATED_HERTZ / 1000);
	findings->warnings++;
}

static void warn(const struct config_panel *panel, const struct error *error,
		 struct findings *findings)
{
	log_warning("panel %s: %s", panel->panel.name, error->text);
	findings->warnings++;
}

/* check_line() has spoken of the lines that cannot be found. */
static void check_buttons(const struct config *config, const struct config_panel *panel,
			  struct findings *findings)
{
	for (int key = 0; key < PANEL_KEY_COUNT; key++) {
		struct found_line line;
		struct error error;

		if (panel->input.buttons[key].name[0] &&
		    button_find_line(config, panel, key, &line, &error) == -EBUSY)
			warn(panel, &error, findings);
	}
}

/* Opening an event device takes nothing from another reader. */
static void check_input_devices(const struct config_panel *panel, struct findings *findings)
{
	for (int i = 0; i < panel->input.device_count; i++) {
		struct key_source *source;
		struct error error;

		if (evdev_open(panel->input.devices[i], &source, &error) < 0) {
			warn(panel, &error, findings);
			continue;
		}
		if (source->doubt.code)
			warn(panel, &source->doubt, findings);
		source->ops->close(source);
	}
}

static void check_panel(const struct config *config, const struct config_panel *panel,
			struct findings *findings)
{
	struct line_use uses[WIRING_MAX_USES];
	int count = wiring_list_uses(panel, uses);

	for (int i = 0; i < count; i++)
		check_line(panel->panel.name, &uses[i], findings);
	check_i2c_clock(&panel->panel, findings);
	check_buttons(config, panel, findings);
	check_input_devices(panel, findings);
}

static void print_panel(const struct panel_config *panel, FILE *out)
{
	int width, height;

	layout_get_frame_size(panel, &width, &height);
	fprintf(out, "panel %s: %s, %dx%d, bus %s\n", panel->name, panel->model->name, width,
		height, bus_names[panel->bus.kind]);
}

static void print_verdict(const struct findings *findings, FILE *out)
{
	if (findings->unchecked.code)
		fprintf(out, "The GPIO lines were not checked: %s.\n", findings->unchecked.text);
	if (findings->warnings > 0)
		fprintf(out, "The configuration loads, with %d warning%s.\n", findings->warnings,
			findings->warnings == 1 ? "" : "s");
	else if (findings->unchecked.code)
		fputs("The rest of the configuration is good.\n", out);
	else
		fputs("The configuration is good.\n", out);
}

void config_check(const struct config *config, FILE *out)
{
	struct findings findings = { .warnings = section_count_warnings() };

	for (int i = 0; i < config->panel_count; i++)
		check_panel(config, &config->panels[i], &findings);
	for (int i = 0; i < config->panel_count; i++)
		print_panel(&config->panels[i].panel, out);
	print_verdict(&findings, out);
}

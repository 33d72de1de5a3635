#include "daemon/config/panel.h"

#include <stdio.h>
#include <string.h>

#include "daemon/flush/layout.h"

enum {
	USUAL_SPI_HZ = 8000000,
	USUAL_I2C_ADDRESS = 0x3c,
	USUAL_REFRESH_MS = 60000,
	USUAL_HEALTH_CHECK_MS = 1000,
	/* Chips need microseconds, but modules add capacitors. luma.oled knows some that need this.
	 */
	USUAL_RESET_LOW_MS = 100,
	USUAL_RESET_WAIT_MS = 150,
	SMALLEST_SIDE = 8,
};

void panel_config_init(struct panel_config *config, const char *name, const struct model *model)
{
	memset(config, 0, sizeof(*config));
	snprintf(config->name, sizeof(config->name), "%s", name);
	config->model = model;
	config->bus.speed = model ? MIN(model->max_hz, USUAL_SPI_HZ) : USUAL_SPI_HZ;
	config->bus.address = USUAL_I2C_ADDRESS;
	config->refresh_ms = USUAL_REFRESH_MS;
	config->health_check_ms = USUAL_HEALTH_CHECK_MS;
	config->reset_time = (struct reset_time){ USUAL_RESET_LOW_MS, USUAL_RESET_WAIT_MS };
	config->width = PANEL_AS_MODEL;
	config->height = PANEL_AS_MODEL;
	config->column_offset = PANEL_AS_MODEL;
	config->row_offset = PANEL_AS_MODEL;
	config->band_rows = model ? model->band_rows : 0;
	config->hardware_scroll = PANEL_AS_MODEL;
}

static int check_bus(const struct panel_config *config, const char **key, struct error *error)
{
	const struct model *model = config->model;
	char list[64] = "";
	int used = 0;

	if (config->bus.kind == BUS_VIRTUAL || model->buses & 1U << config->bus.kind)
		return 0;
	for (int kind = 0; kind < BUS_VIRTUAL; kind++)
		if (model->buses & 1U << kind)
			used += snprintf(list + used, sizeof(list) - used, "%s%s", used ? ", " : "",
					 bus_names[kind]);
	*key = "bus";
	return error_set(error, EINVAL, "%s has no %s bus; it has %s", model->name,
			 bus_names[config->bus.kind], list);
}

static int check_columns(const struct panel_layout *layout, const char **key, struct error *error)
{
	const struct chip *chip = layout->chip;
	int segments = layout->doubled ? 2 : 1, unit = chip_unit_pixels(chip);

	if (layout->width < SMALLEST_SIDE || layout->width > chip->columns / segments) {
		*key = "width";
		return error_set(error, EINVAL, "the %s drives a width of %d to %d pixels, not %d",
				 chip->name, SMALLEST_SIDE, chip->columns / segments,
				 layout->width);
	}
	if (layout->width * segments % unit) {
		*key = "width";
		return error_set(error, EINVAL, "on the %s the width must be a multiple of %d",
				 chip->name, unit / segments);
	}

	int spare = chip->columns - layout->width * segments;

	if (layout->left < 0 || layout->left > spare) {
		*key = "column-offset";
		return error_set(
			error, EINVAL,
			"glass %d pixels wide does not fit the %s's RAM from column %d; set "
			"column-offset to %d or less",
			layout->width, chip->name, layout->left, spare);
	}
	if (layout->left % unit) {
		*key = "column-offset";
		return error_set(error, EINVAL,
				 "on the %s the column offset must be a multiple of %d pixels",
				 chip->name, unit);
	}
	return 0;
}

static int check_rows(const struct panel_config *config, const struct panel_layout *layout,
		      const char **key, struct error *error)
{
	const struct chip *chip = layout->chip;

	if (layout->height < SMALLEST_SIDE || layout->height > chip->rows) {
		*key = "height";
		return error_set(error, EINVAL, "the %s drives a height of %d to %d pixels, not %d",
				 chip->name, SMALLEST_SIDE, chip->rows, layout->height);
	}
	if (config->row_offset != PANEL_AS_MODEL && !chip->family->com_offset_opcode) {
		*key = "row-offset";
		return error_set(
			error, EINVAL,
			"the %s has no row offset; use column-offset to move the picture sideways",
			chip->name);
	}
	if (config->row_offset < PANEL_AS_MODEL || config->row_offset >= chip->rows) {
		*key = "row-offset";
		return error_set(error, EINVAL, "the %s takes a row offset of 0 to %d, not %d",
				 chip->name, chip->rows - 1, config->row_offset);
	}
	return 0;
}

static int check_commands(const struct panel_config *config, const struct chip *chip,
			  const char **key, struct error *error)
{
	if (config->vcc == PANEL_VCC_INTERNAL && !chip->pump.opcode) {
		*key = "vcc";
		return error_set(error, EINVAL,
				 "oledd drives no charge pump on the %s; leave out vcc",
				 chip->name);
	}
	if (config->com_pins && !chip->has_com_pins) {
		*key = "com-pins";
		return error_set(error, EINVAL,
				 "oledd has no COM pin setting on the %s; leave out com-pins",
				 chip->name);
	}
	for (int pin = chip->gpio.pins; pin < (int)ARRAY_SIZE(config->controller_gpio); pin++) {
		if (config->controller_gpio[pin]) {
			*key = "controller-gpio";
			return error_set(error, EINVAL, "the %s has %s", chip->name,
					 chip->gpio.pins ? "only one GPIO pin" : "no GPIO pins");
		}
	}
	if (config->command_lock && !chip->has_lock) {
		*key = "command-lock";
		return error_set(error, EINVAL, "the %s has no command lock", chip->name);
	}
	*key = "init";
	return chip_init_check(chip, config->init, config->init_size, error);
}

static int check_motion(const struct panel_config *config, const struct panel_layout *layout,
			const char **key, struct error *error)
{
	const struct chip *chip = layout->chip;

	if ((layout->hardware_scroll || config->page_flip) && !chip->family->put_start_line) {
		*key = config->page_flip ? "page-flip" : "hardware-scroll";
		return error_set(error, EINVAL,
				 "oledd does not move the start line of the %s; leave out %s",
				 chip->name, *key);
	}
	if (config->page_flip && layout->height > chip->rows / 2) {
		*key = "page-flip";
		return error_set(
			error, EINVAL,
			"page-flip needs RAM for two pictures of %d rows, and the %s has %d",
			layout->height, chip->name, chip->rows);
	}
	if (config->page_flip && (layout->hardware_scroll || config->content_scroll)) {
		*key = "page-flip";
		return error_set(error, EINVAL, "page-flip and %s exclude each other; turn one off",
				 layout->hardware_scroll ? "hardware-scroll" : "content-scroll");
	}
	if (config->content_scroll && !chip->scroll.has_step) {
		*key = "content-scroll";
		return error_set(error, EINVAL, "the %s has no content scroll", chip->name);
	}
	return 0;
}

int panel_config_check(const struct panel_config *config, const char **key, struct error *error)
{
	struct panel_layout layout;

	if (config->rotate < 0 || config->rotate > 270 || config->rotate % 90) {
		*key = "rotate";
		return error_set(error, EINVAL, "rotate is 0, 90, 180 or 270, not %d",
				 config->rotate);
	}
	layout_init(&layout, config);
	if (check_bus(config, key, error) < 0 || check_columns(&layout, key, error) < 0 ||
	    check_rows(config, &layout, key, error) < 0 ||
	    check_commands(config, layout.chip, key, error) < 0)
		return error_code(error);
	return check_motion(config, &layout, key, error);
}

#include "daemon/config/wiring.h"

#include <string.h>
#include <strings.h>

#include "daemon/bus/device.h"
#include "daemon/bus/flash.h"
#include "models/boards.h"

int wiring_choose_bus(const struct section *section, struct bus_config *bus, struct error *error)
{
	bool on_i2c = strncmp(bus->device, "/dev/i2c-", 9) == 0;
	bool on_spi = strncmp(bus->device, "/dev/spidev", 11) == 0;

	if (!section_has(section, "bus")) {
		if (!on_i2c && !on_spi)
			return error_set(error, EINVAL,
					 "'bus' is missing; give one such as i2c, spi4 or virtual");
		bus->kind = on_i2c ? BUS_I2C : BUS_SPI4;
	}
	if ((on_i2c && bus_is_spi(bus->kind)) || (on_spi && bus->kind == BUS_I2C))
		return error_set(error, EINVAL, "%s is not a device for %s; change one of the two",
				 bus->device, bus_names[bus->kind]);
	return 0;
}

/* Refuses a key that the panel's bus needs and lacks. Clears one that the bus has no use for. */
static int key_fit_to_bus(const struct section *section, const struct key *key,
			  struct config_panel *panel, struct error *error)
{
	enum bus_kind kind = panel->panel.bus.kind;
	char *field = (char *)panel + key->offset;
	bool is_needed = key->needed & (1U << kind);
	bool applies = key->buses == KEY_FOR_DAEMON || (key->buses & (1U << kind));

	/* Every needed key's field starts with a string, which is empty until it is set. */
	if (is_needed && !*field)
		return error_set(error, EINVAL, "bus %s needs '%s', such as %s", bus_names[kind],
				 key->name, key->example);
	if (applies || !section_has(section, key->name))
		return 0;
	/* Trying a real panel's section on the virtual bus is no mistake. */
	if (kind != BUS_VIRTUAL && !section_is_from_board(section, key->name))
		section_warn(section, key->name, "ignored, since bus %s has no such setting",
			     bus_names[kind]);
	memset(field, 0, key->size);
	return 0;
}

static void warn_of_brightness(const struct section *section, const char *key, int level,
			       const struct model *model)
{
	if (section_has(section, key) && model->rated_brightness && level > model->rated_brightness)
		section_warn(section, key,
			     "%d is above %d, the highest that the datasheet of %s rates; the "
			     "panel draws more and wears faster than it says",
			     level, model->rated_brightness, model->name);
}

static void warn_of_ratings(const struct section *section, const struct config_panel *panel)
{
	const struct model *model = panel->panel.model;
	const struct bus_config *bus = &panel->panel.bus;

	if (bus->kind == BUS_VIRTUAL)
		return;
	if (bus_is_spi(bus->kind) && bus->speed > model->max_hz)
		section_warn(section, "speed",
			     "%g MHz is above the %g MHz in the datasheet of %s; lower it if the "
			     "picture is garbled",
			     bus->speed / 1e6, model->max_hz / 1e6, model->name);
	warn_of_brightness(section, "brightness", panel->brightness, model);
	warn_of_brightness(section, "max-brightness", panel->max_brightness, model);
}

static void warn_of_flash(const struct section *section, const struct bus_config *bus)
{
	struct flash_finding flash = flash_find(bus->device);

	if (flash.risk == FLASH_POSSIBLE)
		section_warn(section, "device",
			     "%s is %s; if the board has that chip, a panel's commands could erase "
			     "it, so use another bus",
			     bus->device, flash.what);
}

/*
 * A board may have its glass upside down. Files written before its row said so turn the picture
 * themselves, and must not get a second turn.
 */
static void fit_rotation_to_board(const struct section *section, struct config_panel *panel)
{
	struct panel_config *glass = &panel->panel;

	if (!section->board || !ready_board_get(section->board, "rotate"))
		return;
	if (!section_is_from_board(section, "rotate")) {
		if (glass->rotate == 180)
			section_warn(section, "rotate",
				     "%s is upright without this line; remove it, so that its old "
				     "programs are upright under `oledctl run` without --rotate",
				     section->board->name);
	} else if (glass->mirror_x && glass->mirror_y) {
		glass->rotate = 0;
		section_warn(section, "mirror",
			     "%s is upright without this line; remove it, or write 'rotate = 0' "
			     "in its place to turn the picture over",
			     section->board->name);
	} else {
		panel->board_rotate = glass->rotate;
	}
}

int wiring_complete(const struct section *section, struct config_panel *panel, struct error *error)
{
	const struct bus_config *bus = &panel->panel.bus;

	for (const struct key *key = config_keys; key->name; key++)
		if (key_fit_to_bus(section, key, panel, error) < 0)
			return section_blame(section, key->name, error);
	if (device_check_harmless(bus, error) < 0)
		return section_blame(section, "device", error);
	if (bus_is_spi(bus->kind))
		warn_of_flash(section, bus);
	warn_of_ratings(section, panel);
	fit_rotation_to_board(section, panel);
	return 0;
}

int wiring_list_uses(const struct config_panel *panel, struct line_use uses[WIRING_MAX_USES])
{
	int count = 0;

	for (const struct key *key = config_keys; key->name; key++) {
		for (size_t i = 0; i < key_count_lines(key); i++) {
			const struct bus_line *lines =
				(const void *)((const char *)panel + key->offset);

			if (*lines[i].name)
				uses[count++] = (struct line_use){ key->name, &lines[i] };
		}
	}
	return count;
}

static bool uses_can_share(const struct line_use *a, const struct line_use *b)
{
	return a->key == b->key && (strcmp(a->key, "dc") == 0 || strcmp(a->key, "reset") == 0);
}

/* Refuses a line of @panel that @other uses too. @other may be @panel itself. */
static int lines_check(const struct section *section, const struct config_panel *panel,
		       const struct config_panel *other, struct error *error)
{
	struct line_use ours[WIRING_MAX_USES], theirs[WIRING_MAX_USES];
	int our_count = wiring_list_uses(panel, ours);
	int their_count = wiring_list_uses(other, theirs);

	for (int i = 0; i < our_count; i++) {
		for (int j = 0; j < their_count; j++) {
			/* Within one panel, each line is compared with those before it. */
			if (panel == other && j == i)
				break;
			if (strcasecmp(ours[i].line->name, theirs[j].line->name) != 0 ||
			    uses_can_share(&ours[i], &theirs[j]))
				continue;
			error_format(error, EINVAL, "%s is already '%s' of panel '%s'; %s",
				     ours[i].line->name, theirs[j].key, other->panel.name,
				     panel == other ? "each signal needs its own line"
						    : "panels can share only dc and reset");
			if (section_has(section, "board"))
				error_format(error, EINVAL,
					     "%s. 'KEY = none' frees a line of the board",
					     error->text);
			return section_blame(section, ours[i].key, error);
		}
	}
	return 0;
}

static int device_check(const struct bus_config *bus, const struct panel_config *other,
			struct error *error)
{
	if (!*bus->device || strcmp(bus->device, other->bus.device) != 0)
		return 0;
	if (bus->kind == BUS_I2C && bus->address == other->bus.address)
		return error_set(error, EINVAL,
				 "panel '%s' is already at 0x%02x on %s; give one another address",
				 other->name, bus->address, bus->device);
	if (bus->kind != BUS_I2C && !(*bus->cs.name && *other->bus.cs.name))
		return error_set(error, EINVAL,
				 "panel '%s' is already on %s; use another device, or give each "
				 "panel a 'cs' line",
				 other->name, bus->device);
	return 0;
}

/* Refuses an input device of @panel that @other names too. @other may be @panel itself. */
static int inputs_check(const struct config_panel *panel, const struct config_panel *other,
			struct error *error)
{
	for (int i = 0; i < panel->input.device_count; i++) {
		const char *path = panel->input.devices[i];
		int their_count = panel == other ? i : other->input.device_count;

		for (int j = 0; j < their_count; j++)
			if (strcmp(path, other->input.devices[j]) == 0)
				return error_set(error, EINVAL,
						 "%s is already an input of panel '%s'; name each "
						 "device once",
						 path, other->panel.name);
	}
	return 0;
}

int wiring_check_conflicts(const struct section *section, const struct config *config, int index,
			   struct error *error)
{
	const struct config_panel *panel = &config->panels[index];

	for (const struct config_panel *other = config->panels; other <= panel; other++) {
		if (other != panel && device_check(&panel->panel.bus, &other->panel, error) < 0)
			return section_blame(section, "device", error);
		if (inputs_check(panel, other, error) < 0)
			return section_blame(section, "input", error);
		if (lines_check(section, panel, other, error) < 0)
			return error_code(error);
	}
	return 0;
}

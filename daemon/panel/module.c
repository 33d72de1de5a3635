#include "daemon/panel/module.h"

#include "daemon/base/clock.h"
#include "daemon/chip/scroll.h"

enum {
	STATUS_DISPLAY_OFF = 0x40,
	PROBES_PER_RESET = 100,
	/* The glass takes this long to light, and some modules fail I2C meanwhile. */
	LIGHTING_MS = 100,
};

int module_init(struct module *module, const struct panel_config *config, struct error *error)
{
	module->config = config;
	layout_init(&module->layout, config);
	layout_get_init(config, &module->init);
	module->batch.arguments_are_data = module->layout.chip->family->arguments_are_data;
	if (picture_init(&module->picture, &module->layout, error) < 0)
		return error_code(error);
	return flush_init(&module->flush, &module->layout, config, error);
}

void module_release(struct module *module)
{
	flush_fini(&module->flush);
	picture_fini(&module->picture);
}

void module_attach(struct module *module, struct bus *bus, bool powered)
{
	module->bus = bus;
	module->batch.bus = bus;
	module->power = (struct power){
		.bus = bus,
		.glass = &module->config->model->glass,
		.reset_time = module->config->reset_time,
		.logic_on = powered,
		.panel_on = powered || module->config->bus.may_be_lit,
	};
	flush_set_costs(&module->flush, &module->batch);
}

static void transfer_begin(struct module *module)
{
	if (module->config->command_lock)
		chip_put_lock(&module->batch, module->layout.chip, false);
}

/* For a controller that may be locked, or in the middle of a command. */
static void transfer_begin_blind(struct module *module)
{
	chip_put_resync(&module->batch, module->layout.chip);
	chip_put_lock(&module->batch, module->layout.chip, false);
}

/* On success the module is in @phase. */
static int transfer_end(struct module *module, enum module_phase phase, struct error *error)
{
	if (module->config->command_lock)
		chip_put_lock(&module->batch, module->layout.chip, true);

	int result = batch_send(&module->batch, error);

	flush_note_sent(&module->flush);
	module->phase = result < 0 ? MODULE_UNKNOWN : phase;
	return result;
}

static int send_display_off(struct module *module, struct error *error)
{
	if (module->phase == MODULE_UNKNOWN)
		transfer_begin_blind(module);
	else
		transfer_begin(module);
	chip_put_display(&module->batch, false);
	if (module->layout.pump)
		chip_put_pump(&module->batch, module->layout.chip, false);
	module->has_init = false;
	return transfer_end(module, MODULE_DARK, error);
}

int module_darken(struct module *module, struct error *error)
{
	if ((module->phase != MODULE_DARK || module->has_init) &&
	    send_display_off(module, error) < 0)
		return error_code(error);
	return power_set_panel_supply(&module->power, false, error);
}

void module_leave_running(struct module *module)
{
	module->bus->ops->close(module->bus);
	module->bus = NULL;
	module->phase = MODULE_UNKNOWN;
}

int module_close(struct module *module, struct error *error)
{
	struct bus *bus = module->bus;
	struct error later; /* the first failure is the one to report */
	int result = 0;

	if (!bus)
		return 0;
	if (module->power.logic_on)
		result = module_darken(module, error);
	/* Where Display Off did not arrive, a reset does its job before a supply goes. */
	if (result < 0 && module->power.panel_on &&
	    (bus->has_pin[BUS_PIN_PANEL_SUPPLY] || bus->has_pin[BUS_PIN_LOGIC_SUPPLY]))
		power_pulse_reset(&module->power, &later);

	int stopped = power_stop(&module->power, result < 0 ? &later : error);

	module_leave_running(module);
	return result < 0 ? result : stopped;
}

/* An absent module must not keep resetting a neighbour on the same line, so ask first. */
static int probe(struct module *module, struct error *error)
{
	struct bus *bus = module->bus;

	if (module->power.logic_on || bus->has_pin[BUS_PIN_LOGIC_SUPPLY] ||
	    !module_can_check(module))
		return 0;
	if (bus->ops->read_status(bus, error) >= 0)
		return 0;

	/* A controller that has hung may answer nothing until it is reset. */
	bool resets_anyway = module->probes % PROBES_PER_RESET == 0;

	module->probes++;
	return resets_anyway ? 0 : error_code(error);
}

/* Ends any continuous scroll, and leaves RAM unknown. */
static void put_scroll_stop(struct module *module)
{
	chip_put_scroll_stop(&module->batch);
	if (module->scroll.down)
		chip_put_scroll_rewind(&module->batch, module->layout.chip);
	module->scroll = (struct chip_scroll){ 0 };
	module->stepped_rows = 0;
	flush_forget(&module->flush);
}

static void put_init(struct module *module, enum chip_state state)
{
	const struct chip *chip = module->layout.chip;

	chip_put_init(&module->batch, chip, &module->init, state);
	if (chip->family->put_start_line)
		chip->family->put_start_line(&module->batch, module->flush.start);
	if (chip->scroll.speeds)
		put_scroll_stop(module);
	flush_forget(&module->flush);
}

int module_start(struct module *module, enum module_start how, struct error *error)
{
	bool pulses = how != MODULE_WAS_RESET && module->bus->has_pin[BUS_PIN_RESET];
	bool cold = !module->power.logic_on;

	module->phase = MODULE_UNKNOWN;
	module->status_works = false;
	if (how == MODULE_WAS_RESET)
		power_wait_after_reset(&module->power);
	if (pulses && probe(module, error) < 0)
		return error_code(error);
	if (power_start(&module->power, pulses || cold, error) < 0)
		return error_code(error);

	if (pulses)
		chip_put_lock(&module->batch, module->layout.chip, false);
	else
		transfer_begin_blind(module);
	if (how == MODULE_RECOVER && !pulses && module->power.panel_on &&
	    chip_init_heals_while_lit(&module->init, module->layout.chip))
		return transfer_end(module, MODULE_LIT, error);

	chip_put_display(&module->batch, false);
	module->flush.start = 0;
	put_init(module, pulses ? CHIP_JUST_RESET : CHIP_DARK);
	module->has_init = true;
	if (transfer_end(module, MODULE_DARK, error) < 0)
		return error_code(error);
	return power_set_panel_supply(&module->power, false, error);
}

static bool look_equal(const struct chip_look *a, const struct chip_look *b)
{
	return a->brightness == b->brightness && a->inverted == b->inverted &&
	       a->all_on == b->all_on && a->partial_top == b->partial_top &&
	       a->partial_rows == b->partial_rows;
}

static bool scroll_equal(const struct chip_scroll *a, const struct chip_scroll *b)
{
	return box_equal(a->area, b->area) && a->speed == b->speed && a->right == b->right &&
	       a->down == b->down;
}

static void put_scroll_start(struct module *module, const struct chip_scroll *scroll)
{
	const struct panel_layout *layout = &module->layout;

	if (settings_scroll_needs_steps(scroll, layout))
		return;
	if (scroll->right && !layout->chip->scroll.long_form)
		flush_put_margins(&module->flush, &module->batch, scroll->area.y,
				  scroll->area.height);
	chip_put_scroll_start(&module->batch, layout->chip, scroll);
}

/* RAM must not be written during a continuous scroll, and must be rewritten after one. */
static void put_picture(struct module *module, struct chip_scroll scroll, bool pinned)
{
	const struct panel_layout *layout = &module->layout;
	struct batch *batch = &module->batch;

	if (module->scroll.speed)
		put_scroll_stop(module);
	if (flush_is_needed(&module->flush, &module->picture, pinned)) {
		int64_t whole = layout->line_bytes * divide_up(layout->height, layout->line_rows);
		int64_t before = batch_get_total(batch);

		flush_put(&module->flush, batch, &module->picture, pinned);
		module->frames++;
		module->bytes_saved += MAX(whole - (batch_get_total(batch) - before), 0);
	}
	if (scroll.speed)
		put_scroll_start(module, &scroll);
	module->scroll = scroll;
}

static void put_gamma(struct module *module, const struct panel_settings *settings)
{
	const struct chip *chip = module->layout.chip;
	uint8_t widths[GAMMA_TABLE_SIZE];

	module->gamma = settings->gamma;
	if (!chip->gray.most)
		return;
	settings_get_gray_table(settings, chip, widths);
	chip->family->put_gray_table(&module->batch, widths);
}

/*
 * Under a power limit, a lower brightness must arrive before the picture that needs it. After a
 * fault, one that was sent may have been lost, so a refresh repeats it.
 */
static void put_dimming_first(struct module *module, int brightness, bool refresh)
{
	const struct chip *chip = module->layout.chip;

	if (module->phase != MODULE_LIT || (brightness >= module->look.brightness && !refresh))
		return;
	module->look.brightness = MIN(module->look.brightness, brightness);
	chip->family->put_look(&module->batch, chip, &module->look);
}

/* Switches the panel supply on, if it is not, and then the display. */
static int light(struct module *module, struct error *error)
{
	bool was_dark = module->phase == MODULE_DARK;

	if (power_set_panel_supply(&module->power, true, error) < 0)
		return error_code(error);
	transfer_begin(module);
	chip_put_display(&module->batch, true);
	if (transfer_end(module, MODULE_LIT, error) < 0)
		return error_code(error);
	if (!was_dark || !module_acknowledges(module))
		return 0;
	clock_sleep(MILLISECONDS(LIGHTING_MS));
	/* The first check learns whether this module's status can be believed. */
	return module_can_check(module) ? module_check(module, error) : 0;
}

int module_show(struct module *module, const struct panel_settings *settings, bool refresh,
		struct error *error)
{
	const struct chip *chip = module->layout.chip;
	struct chip_look look = settings_get_look(settings, &module->layout);
	struct chip_scroll scroll = settings_get_scroll(settings, &module->layout);
	bool all = refresh || module->phase == MODULE_DARK;
	/* Scrolling and partial display name rows of RAM, so the picture must start at row 0. */
	bool pinned = scroll.speed || look.partial_rows;
	bool new_picture = all || !scroll_equal(&scroll, &module->scroll) ||
			   flush_is_needed(&module->flush, &module->picture, pinned);
	bool new_look = all || !look_equal(&look, &module->look);
	bool new_gamma = all || !gamma_equal(&settings->gamma, &module->gamma);

	if (!new_picture && !new_look && !new_gamma)
		return 0;
	if (refresh) /* whatever upset the controller may have locked it too */
		chip_put_lock(&module->batch, chip, false);
	else
		transfer_begin(module);
	if (settings->max_mw)
		put_dimming_first(module, look.brightness, refresh);
	if (all && !module->has_init)
		put_init(module, module->phase == MODULE_DARK ? CHIP_DARK : CHIP_LIT);
	module->has_init = false;
	if (new_picture)
		put_picture(module, scroll, pinned);
	if (all || !look_equal(&look, &module->look))
		chip->family->put_look(&module->batch, chip, &look);
	module->look = look;
	if (new_gamma)
		put_gamma(module, settings);
	if (transfer_end(module, module->phase, error) < 0)
		return error_code(error);
	return all ? light(module, error) : 0;
}

int module_get_step_ms(const struct module *module)
{
	if (!settings_scroll_needs_steps(&module->scroll, &module->layout))
		return 0;
	return chip_get_scroll_step_ms(module->layout.chip, module->scroll.speed);
}

int module_step_scroll(struct module *module, struct error *error)
{
	const struct chip *chip = module->layout.chip;

	module->stepped_rows = wrap(module->stepped_rows - module->scroll.down, chip->rows);
	transfer_begin(module);
	chip->family->put_start_line(&module->batch, module->stepped_rows);
	return transfer_end(module, MODULE_LIT, error);
}

int module_check(struct module *module, struct error *error)
{
	int status = module->bus->ops->read_status(module->bus, error);

	if (status < 0)
		return status;
	if (status == BUS_STATUS_UNREADABLE || !module->layout.chip->has_status)
		return 0;
	if (!(status & STATUS_DISPLAY_OFF))
		module->status_works = true;
	else if (module->status_works)
		return error_set(error, EIO,
				 "the controller has lost its settings; check the module's supply "
				 "and wiring");
	return 0;
}

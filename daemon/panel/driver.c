#include "daemon/panel/driver.h"

#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>

#include "daemon/base/clock.h"
#include "daemon/base/log.h"
#include "daemon/bus/device.h"
#include "daemon/panel/module.h"
#include "daemon/panel/power-limit.h"

enum {
	/* Lets a glitch pass. */
	FAULT_PAUSE_MS = 5,
	FIRST_RETRY_MS = 50,
	/* With the slowest power sequence, a panel is back within 2 s of its return. */
	LAST_RETRY_MS = 600,
	/* At boot, udev may load the bus's driver after oledd has started. */
	DEVICE_WAIT_MS = 10000,
};

struct driver {
	struct panel_config config;
	struct panel_settings settings;
	struct driver_options options;
	struct module module;
	struct virtual_module virtual;
	struct power_limit limit;

	enum panel_state state;
	bool reset_requested, has_started;
	atomic_bool neighbour_reset;
	int64_t refresh_at, check_at, step_at, retry_at;
	int retry_ms;
	int64_t device_due_at;
	bool awaits_device; /* last_error says that it is missing, which is no fault yet */

	int64_t faults, resets;
	struct error last_error;
	int64_t last_error_at;
	struct log_limit log_limit;
};

static int virtual_init(struct driver *driver, struct error *error)
{
	struct glass glass = layout_get_glass(&driver->config);

	driver->virtual = (struct virtual_module){
		.emulator = emulator_new(&glass),
		.kind = BUS_SPI4,
		.cut_after = -1,
	};
	if (!driver->virtual.emulator)
		return error_set(error, EINVAL, "cannot emulate %s as glass of %dx%d pixels",
				 driver->config.model->name, glass.width, glass.height);
	return 0;
}

int driver_new(const struct panel_config *config, const struct panel_settings *settings,
	       const struct driver_options *options, struct driver **result, struct error *error)
{
	struct driver *driver = calloc(1, sizeof(*driver));

	if (!driver)
		return error_no_memory(error);
	driver->config = *config;
	driver->settings = *settings;
	driver->step_at = CLOCK_NEVER;
	driver->device_due_at = clock_now() + MILLISECONDS(DEVICE_WAIT_MS);
	if (options)
		driver->options = *options;
	if (module_init(&driver->module, &driver->config, error) < 0 ||
	    (config->bus.kind == BUS_VIRTUAL && virtual_init(driver, error) < 0)) {
		driver_free(driver);
		return error_code(error);
	}
	*result = driver;
	return 0;
}

void driver_free(struct driver *driver)
{
	struct error error;

	if (!driver)
		return;
	if (module_close(&driver->module, &error) < 0)
		log_warning("panel %s: while powering down: %s", driver->config.name, error.text);
	module_release(&driver->module);
	emulator_free(driver->virtual.emulator);
	free(driver);
}

void driver_set_frame(struct driver *driver, const uint8_t *frame, struct box damage)
{
	picture_update(&driver->module.picture, frame, damage);
}

void driver_set_settings(struct driver *driver, const struct panel_settings *settings)
{
	driver->settings = *settings;
}

void driver_request_reset(struct driver *driver)
{
	driver->reset_requested = true;
}

static void note_neighbour_reset(void *context)
{
	struct driver *driver = context;

	driver->neighbour_reset = true;
	if (driver->options.wake)
		driver->options.wake(driver->options.context);
}

static int open_bus(struct driver *driver, struct error *error)
{
	struct bus_options options = { .on_shared_reset = note_neighbour_reset, .context = driver };
	struct bus *bus;
	int result;

	if (driver->options.open)
		result = driver->options.open(driver->options.context, &bus, error);
	else if (driver->virtual.emulator)
		result = virtual_bus_open(&driver->virtual, &bus, error);
	else
		result = bus_open(&driver->config.bus, &options, &bus, error);
	if (result < 0)
		return result;
	module_attach(&driver->module, bus, false);
	return 0;
}

static int start(struct driver *driver, enum module_start how, struct error *error)
{
	driver->reset_requested = false;
	if (!driver->module.bus && open_bus(driver, error) < 0)
		return error_code(error);
	if (module_start(&driver->module, how, error) < 0)
		return error_code(error);
	if (driver->has_started)
		driver->resets++;
	driver->has_started = true;
	return 0;
}

/* 0 is never. */
static int64_t from_now(int milliseconds)
{
	return milliseconds ? clock_now() + MILLISECONDS(milliseconds) : CLOCK_NEVER;
}

/* Moves on a scroll that the controller cannot make by itself, if that is due. */
static int step_scroll(struct driver *driver, struct error *error)
{
	int step_ms = module_get_step_ms(&driver->module);
	bool is_due = step_ms && clock_now() >= driver->step_at;

	if (is_due || !step_ms || from_now(step_ms) < driver->step_at)
		driver->step_at = from_now(step_ms);
	return is_due ? module_step_scroll(&driver->module, error) : 0;
}

/* The settings, at a brightness that max-power allows for the frame. */
static struct panel_settings limit_power(struct driver *driver, int64_t now)
{
	struct panel_settings settings = driver->settings;

	if (driver->module.phase != MODULE_LIT)
		driver->limit = (struct power_limit){ 0 };
	power_limit_advance(&driver->limit, driver->config.model, &driver->module.picture,
			    &settings, now);
	if (driver->limit.ceiling)
		settings.brightness = driver->limit.ceiling;
	return settings;
}

/* Shows the frame, with a refresh or a health check if one is due, and sets their next times. */
static int show(struct driver *driver, bool restarted, struct error *error)
{
	struct module *module = &driver->module;
	int64_t now = clock_now();
	bool lit = module->phase == MODULE_LIT;
	bool refresh = lit && (restarted || now >= driver->refresh_at);
	bool check = lit && !refresh && now >= driver->check_at;
	struct panel_settings settings = limit_power(driver, now);

	if (check && module_check(module, error) < 0)
		return error_code(error);
	if (module_show(module, &settings, refresh, error) < 0)
		return error_code(error);
	if (refresh || !lit)
		driver->refresh_at = from_now(driver->config.refresh_ms);
	if (refresh || !lit || check)
		driver->check_at =
			from_now(module_can_check(module) ? driver->config.health_check_ms : 0);
	return step_scroll(driver, error);
}

/* Does what is due, starting the controller first if it needs that. */
static int update(struct driver *driver, bool after_fault, struct error *error)
{
	bool was_reset = atomic_exchange(&driver->neighbour_reset, false);
	bool restarts = true;
	int result = 0;

	if (driver->reset_requested || !driver->module.bus)
		result = start(driver, MODULE_RESET, error);
	else if (was_reset)
		result = start(driver, MODULE_WAS_RESET, error);
	else if (after_fault)
		result = start(driver, MODULE_RECOVER, error);
	else
		restarts = false;
	if (result < 0)
		return result;

	if (settings_are_dark(&driver->settings))
		return module_darken(&driver->module, error);
	return show(driver, restarts, error);
}

/* While the panel is offline, a failure that repeats is not counted or logged again. */
static void note_fault(struct driver *driver, const struct error *error, const char *outcome)
{
	driver->last_error_at = clock_now();
	if (driver->state == PANEL_OFFLINE && strcmp(error->text, driver->last_error.text) == 0)
		return;
	driver->faults++;
	driver->last_error = *error;
	log_limited(&driver->log_limit, LOG_WARNING, "panel %s %s: %s", driver->config.name,
		    outcome, error->text);
}

static bool device_may_yet_come(const struct driver *driver, const struct error *error)
{
	return error->code == -ENOENT && driver->faults == 0 && !driver->has_started &&
	       clock_now() < driver->device_due_at && device_is_missing(&driver->config.bus);
}

/* The status has the whole reason at once, but the log gets no advice that may be needless. */
static void await_device(struct driver *driver, const struct error *error)
{
	if (!driver->awaits_device)
		log_info("panel %s waits for %s", driver->config.name, driver->config.bus.device);
	driver->awaits_device = true;
	driver->last_error = *error;
	driver->last_error_at = clock_now();
}

static void stop_awaiting_device(struct driver *driver)
{
	if (!driver->awaits_device)
		return;
	driver->awaits_device = false;
	driver->last_error = (struct error){ 0 };
	driver->last_error_at = 0;
}

static void go_offline(struct driver *driver, const struct error *error)
{
	struct error later; /* the first failure is the one to report */

	if (device_may_yet_come(driver, error)) {
		await_device(driver, error);
	} else {
		stop_awaiting_device(driver);
		note_fault(driver, error, "is offline");
	}
	module_close(&driver->module, &later);
	driver->retry_ms = driver->state == PANEL_OFFLINE ? MIN(2 * driver->retry_ms, LAST_RETRY_MS)
							  : FIRST_RETRY_MS;
	driver->retry_at = from_now(driver->retry_ms);
	driver->state = PANEL_OFFLINE;
}

/*
 * On I2C the fault may be a neighbour's pulse on a shared reset line. That must end before this
 * panel decides on a pulse of its own, or the two would reset each other in turn.
 */
static void pause_after_fault(const struct driver *driver)
{
	const struct module *module = &driver->module;
	int milliseconds = FAULT_PAUSE_MS;

	if (module_acknowledges(module) && module->bus->has_pin[BUS_PIN_RESET])
		milliseconds += driver->config.reset_time.low_ms;
	clock_sleep(MILLISECONDS(milliseconds));
}

/* A running panel gets a second try at once, so that one glitch does not take it offline. */
static int update_or_recover(struct driver *driver, struct error *error)
{
	bool was_running = driver->module.bus;

	if (update(driver, false, error) == 0)
		return 0;
	if (!was_running)
		return error_code(error);
	note_fault(driver, error, "had a fault");
	pause_after_fault(driver);
	return update(driver, true, error);
}

int64_t driver_run(struct driver *driver)
{
	struct error error;

	if (driver->state == PANEL_OFFLINE && !driver->reset_requested &&
	    clock_now() < driver->retry_at)
		return driver->retry_at;
	if (update_or_recover(driver, &error) < 0) {
		go_offline(driver, &error);
		return driver->retry_at;
	}
	stop_awaiting_device(driver);
	if (driver->state == PANEL_OFFLINE)
		log_limited(&driver->log_limit, LOG_INFO, "panel %s is online",
			    driver->config.name);
	driver->state = settings_are_dark(&driver->settings) ? PANEL_ASLEEP : PANEL_ON;
	if (driver->state == PANEL_ASLEEP)
		return CLOCK_NEVER;

	int64_t rise_at = driver->limit.ceiling ? driver->limit.due : CLOCK_NEVER;

	return MIN(MIN(driver->step_at, rise_at), MIN(driver->refresh_at, driver->check_at));
}

void driver_leave_lit(struct driver *driver)
{
	/* A scroll may need the driver for each step, and all-on would wear out every pixel. */
	driver->settings.scroll.speed = 0;
	driver->settings.all_on = false;
	if (driver->state == PANEL_OFFLINE)
		return;
	driver_run(driver);
	if (driver->state != PANEL_ON)
		return;
	module_leave_running(&driver->module);
	log_info("panel %s stays lit", driver->config.name);
}

void driver_get_status(const struct driver *driver, struct panel_status *status)
{
	status->state = driver->state;
	status->frames = driver->module.frames;
	status->bytes_sent = driver->module.batch.bytes_sent;
	status->bytes_saved = driver->module.bytes_saved;
	status->faults = driver->faults;
	status->resets = driver->resets;
	status->ceiling = driver->state == PANEL_ON ? driver->limit.ceiling : 0;
	memcpy(status->last_error, driver->last_error.text, sizeof(status->last_error));
	status->last_error_at = driver->last_error_at;
	status->violations = 0;
	status->last_violation[0] = '\0';
	if (driver->virtual.emulator) {
		const char *latest;

		status->violations = emulator_get_violations(driver->virtual.emulator, &latest);
		snprintf(status->last_violation, sizeof(status->last_violation), "%s", latest);
	}
}

/* What the controller has been told to show. A continuous scroll is left standing. */
static void predict_glass(const struct module *module, uint8_t *gray)
{
	const struct chip_look *look = &module->look;
	size_t width = module->layout.width, size = width * module->layout.height;

	if (look->all_on)
		memset(gray, UINT8_MAX, size);
	else
		memcpy(gray, module->picture.gray, size);
	if (look->inverted && !look->all_on)
		for (size_t i = 0; i < size; i++)
			gray[i] = ~gray[i];
	if (look->partial_rows) {
		size_t end = width * (look->partial_top + look->partial_rows);

		memset(gray, 0, width * look->partial_top);
		memset(gray + end, 0, size - end);
	}
}

void driver_get_glass(const struct driver *driver, uint8_t *gray)
{
	const struct panel_layout *layout = &driver->module.layout;

	if (driver->state != PANEL_ON)
		memset(gray, 0, (size_t)layout->width * layout->height);
	else if (driver->virtual.emulator)
		emulator_get_picture(driver->virtual.emulator, gray);
	else
		predict_glass(&driver->module, gray);
}

struct virtual_module *driver_get_virtual(struct driver *driver)
{
	return driver->virtual.emulator ? &driver->virtual : NULL;
}

static int power_off(struct module *module, struct error *error)
{
	struct bus_options options = { .assume_powered = true };
	struct bus *bus;

	if (bus_open(&module->config->bus, &options, &bus, error) < 0)
		return error_code(error);
	module_attach(module, bus, true);
	return module_close(module, error);
}

int panel_power_off(const struct panel_config *config, struct error *error)
{
	if (config->bus.kind == BUS_VIRTUAL)
		return 0;

	struct module *module = calloc(1, sizeof(*module));

	if (!module)
		return error_no_memory(error);

	int result = module_init(module, config, error);

	if (result == 0)
		result = power_off(module, error);
	module_release(module);
	free(module);
	return result;
}

/* Comparing settings and configurations. A field that either gains is added here. */
#include <string.h>

#include "daemon/panel/panel.h"

bool gamma_equal(const struct gamma *a, const struct gamma *b)
{
	return a->exponent == b->exponent && memcmp(a->table, b->table, sizeof(a->table)) == 0;
}

bool settings_equal(const struct panel_settings *a, const struct panel_settings *b)
{
	return a->brightness == b->brightness && a->max_mw == b->max_mw &&
	       gamma_equal(&a->gamma, &b->gamma) && a->asleep == b->asleep &&
	       a->inverted == b->inverted && a->all_on == b->all_on &&
	       a->partial.y == b->partial.y && a->partial.rows == b->partial.rows &&
	       a->scroll.y == b->scroll.y && a->scroll.rows == b->scroll.rows &&
	       a->scroll.speed == b->scroll.speed && a->scroll.right == b->scroll.right &&
	       a->scroll.down == b->scroll.down;
}

static bool line_equal(const struct bus_line *a, const struct bus_line *b)
{
	return strcmp(a->name, b->name) == 0 && a->active_low == b->active_low;
}

static bool wiring_equal(const struct bus_config *a, const struct bus_config *b)
{
	for (size_t i = 0; i < ARRAY_SIZE(a->data); i++)
		if (!line_equal(&a->data[i], &b->data[i]))
			return false;
	return a->kind == b->kind && strcmp(a->device, b->device) == 0 && a->speed == b->speed &&
	       a->address == b->address && line_equal(&a->dc, &b->dc) &&
	       line_equal(&a->reset, &b->reset) && line_equal(&a->vdd_enable, &b->vdd_enable) &&
	       line_equal(&a->vcc_enable, &b->vcc_enable) && line_equal(&a->cs, &b->cs) &&
	       line_equal(&a->wr, &b->wr) && line_equal(&a->rd, &b->rd);
}

static bool corrections_equal(const struct panel_config *a, const struct panel_config *b)
{
	return a->width == b->width && a->height == b->height &&
	       a->column_offset == b->column_offset && a->row_offset == b->row_offset &&
	       a->mirror_x == b->mirror_x && a->mirror_y == b->mirror_y &&
	       a->band_rows == b->band_rows && a->com_pins == b->com_pins &&
	       a->init_size == b->init_size && memcmp(a->init, b->init, a->init_size) == 0;
}

static bool timing_equal(const struct panel_config *a, const struct panel_config *b)
{
	return a->refresh_ms == b->refresh_ms && a->health_check_ms == b->health_check_ms &&
	       a->reset_time.low_ms == b->reset_time.low_ms &&
	       a->reset_time.wait_ms == b->reset_time.wait_ms;
}

static bool features_equal(const struct panel_config *a, const struct panel_config *b)
{
	return a->controller_gpio[0] == b->controller_gpio[0] &&
	       a->controller_gpio[1] == b->controller_gpio[1] &&
	       a->command_lock == b->command_lock && a->hardware_scroll == b->hardware_scroll &&
	       a->content_scroll == b->content_scroll && a->page_flip == b->page_flip;
}

bool panel_config_equal(const struct panel_config *a, const struct panel_config *b)
{
	return strcmp(a->name, b->name) == 0 && a->model == b->model && a->vcc == b->vcc &&
	       a->rotate == b->rotate && timing_equal(a, b) && wiring_equal(&a->bus, &b->bus) &&
	       corrections_equal(a, b) && features_equal(a, b);
}

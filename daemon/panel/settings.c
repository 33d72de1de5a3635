#include "daemon/panel/settings.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static uint8_t top_width(const struct gamma *gamma)
{
	return gamma->table[GAMMA_TABLE_SIZE - 1];
}

static int check_gamma(const struct chip *chip, const struct gamma *gamma, struct error *error)
{
	if (!gamma->exponent && !top_width(gamma))
		return 0;
	if (!chip->gray.most)
		return error_set(error, ENOTSUP, "the %s has no gray table that oledd can set",
				 chip->name);
	if (gamma->exponent)
		return gamma->exponent > 0 ? 0 : error_set(error, EINVAL, "gamma must be above 0");
	for (int i = 1; i < GAMMA_TABLE_SIZE; i++)
		if (gamma->table[i] <= gamma->table[i - 1])
			return error_set(error, EINVAL, "a gray table must rise strictly");
	if (top_width(gamma) > chip->gray.most)
		return error_set(error, EINVAL, "the %s takes gray widths up to %d, not %d",
				 chip->name, chip->gray.most, top_width(gamma));
	return 0;
}

static int check_rows(const struct panel_layout *layout, const char *feature, bool chip_has_it,
		      int y, int rows, struct error *error)
{
	if (!chip_has_it)
		return error_set(error, ENOTSUP, "oledd has no %s on the %s", feature,
				 layout->chip->name);
	if (layout->transposed)
		return error_set(error, ENOTSUP,
				 "%s works on the glass's own rows, so it needs rotate 0 or 180",
				 feature);
	if (y < 0 || rows < 0 || y >= layout->height || rows > layout->height - y)
		return error_set(error, EINVAL, "%d rows from row %d do not fit the panel's %d",
				 rows, y, layout->height);
	return 0;
}

static int check_scroll(const struct panel_layout *layout, const struct panel_settings *settings,
			struct error *error)
{
	int speed = settings->scroll.speed, rows = settings->scroll.rows;

	if (check_rows(layout, "continuous scroll", layout->chip->scroll.speeds, settings->scroll.y,
		       rows, error) < 0)
		return error_code(error);
	if (speed < 0 || speed > CHIP_SCROLL_SPEEDS)
		return error_set(error, EINVAL, "the scroll speed is 1 to %d, not %d",
				 CHIP_SCROLL_SPEEDS, speed);
	if (!settings->scroll.right && !settings->scroll.down)
		return error_set(error, EINVAL,
				 "a scroll needs a direction; a speed of 0 stops one");

	struct chip_scroll scroll = settings_get_scroll(settings, layout);

	/* Stepping the start line rolls every row of RAM, never just some. */
	if (settings_scroll_needs_steps(&scroll, layout) && scroll.rows != layout->chip->rows)
		return error_set(
			error, ENOTSUP,
			"on this glass the %s rolls straight up or down only all of its %d "
			"rows; roll the whole panel, or diagonally",
			layout->chip->name, layout->chip->rows);
	return 0;
}

int panel_check_settings(const struct panel_config *config, const struct panel_settings *settings,
			 struct error *error)
{
	struct panel_layout layout;

	layout_init(&layout, config);
	if (settings->brightness < 0 || settings->brightness > UINT8_MAX)
		return error_set(error, EINVAL, "brightness is 0 to 255, not %d",
				 settings->brightness);
	if (settings->partial.rows &&
	    check_rows(&layout, "partial display", layout.chip->has_partial, settings->partial.y,
		       settings->partial.rows, error) < 0)
		return error_code(error);
	if (settings->scroll.speed && check_scroll(&layout, settings, error) < 0)
		return error_code(error);
	return check_gamma(layout.chip, &settings->gamma, error);
}

struct chip_look settings_get_look(const struct panel_settings *settings,
				   const struct panel_layout *layout)
{
	int rows = settings->partial.rows;

	return (struct chip_look){
		.brightness = MAX(settings->brightness, 1),
		.inverted = settings->inverted,
		.all_on = settings->all_on,
		.partial_top = rows ? layout_glass_row(layout, settings->partial.y, rows) : 0,
		.partial_rows = rows,
	};
}

void settings_get_gray_table(const struct panel_settings *settings, const struct chip *chip,
			     uint8_t widths[GAMMA_TABLE_SIZE])
{
	const struct gamma *gamma = &settings->gamma;
	double exponent = gamma->exponent ? gamma->exponent / 100.0 : 1;

	if (!gamma->exponent && top_width(gamma)) {
		memcpy(widths, gamma->table, GAMMA_TABLE_SIZE);
		return;
	}
	/* Every level gets a width of its own, however flat the curve is at either end. */
	for (int level = 1, below = 0; level <= GAMMA_TABLE_SIZE; level++) {
		double share = pow((double)level / GAMMA_TABLE_SIZE, exponent);
		int most = chip->gray.usual - (GAMMA_TABLE_SIZE - level);

		below = clamp((int)lround(share * chip->gray.usual), below + 1, most);
		widths[level - 1] = below;
	}
}

/* The rows grow outwards to whole pages. */
struct chip_scroll settings_get_scroll(const struct panel_settings *settings,
				       const struct panel_layout *layout)
{
	int rows = settings->scroll.rows;
	int top = rows ? layout_glass_row(layout, settings->scroll.y, rows) : 0;
	int bottom = rows ? top + rows : layout->height;
	int first_line = top / CHIP_PAGE_ROWS, end_line = divide_up(bottom, CHIP_PAGE_ROWS);

	if (!settings->scroll.speed)
		return (struct chip_scroll){ 0 };
	return (struct chip_scroll){
		.area = { layout->first_unit, first_line, layout->units, end_line - first_line },
		.rows = MIN(end_line * CHIP_PAGE_ROWS, layout->height) -
			first_line * CHIP_PAGE_ROWS,
		.speed = settings->scroll.speed,
		.right = layout->reversed_x ? -settings->scroll.right : settings->scroll.right,
		.down = layout->reversed_y ? -settings->scroll.down : settings->scroll.down,
	};
}

bool settings_scroll_needs_steps(const struct chip_scroll *scroll,
				 const struct panel_layout *layout)
{
	return scroll->speed && !scroll->right &&
	       !chip_can_scroll_straight(layout->chip, layout->height);
}

#include "daemon/panel/power-limit.h"

#include "daemon/base/clock.h"

enum {
	/* Longer than a blink, so that content that alternates keeps one brightness. */
	HOLD_MS = 2000,
	/* Then the ceiling rises by about 3% a step. */
	STEP_MS = 50,
	STEP_DIVISOR = 32,
	LEVELS = GAMMA_TABLE_SIZE + 1,
	GRAYS_PER_LEVEL = UINT8_MAX / GAMMA_TABLE_SIZE,
};

int power_estimate_mw(const struct model *model, int64_t load, int64_t pixels, int brightness)
{
	return model->dark_mw + (int)((model->all_lit_mw - model->dark_mw) * load * brightness /
				      (pixels * UINT8_MAX * model->brightness));
}

/* A curve that lifts a level adds to its load. One that lowers it is not relied on. */
static void get_level_loads(const struct panel_settings *settings, const struct chip *chip,
			    int loads[LEVELS])
{
	bool has_curve = chip->gray.most && !gamma_equal(&settings->gamma, &(struct gamma){ 0 });
	uint8_t widths[GAMMA_TABLE_SIZE];

	for (int level = 0; level < LEVELS; level++)
		loads[level] = level * GRAYS_PER_LEVEL;
	if (!has_curve)
		return;
	settings_get_gray_table(settings, chip, widths);
	for (int level = 1; level < LEVELS; level++)
		loads[level] = MAX(loads[level],
				   widths[level - 1] * UINT8_MAX / widths[GAMMA_TABLE_SIZE - 1]);
}

static int32_t measure_row(const struct glass_picture *picture, int y, const struct chip_look *look,
			   const int level_loads[LEVELS])
{
	int width = picture->layout->width;
	const uint8_t *row = picture->gray + (size_t)y * width;
	int32_t load = 0;

	if (look->partial_rows &&
	    (y < look->partial_top || y >= look->partial_top + look->partial_rows))
		return 0;
	if (look->all_on)
		return width * UINT8_MAX;
	for (int x = 0; x < width; x++) {
		int gray = look->inverted ? UINT8_MAX - row[x] : row[x];

		load += level_loads[gray / GRAYS_PER_LEVEL];
	}
	return load;
}

struct frame_load {
	int64_t peak; /* also on the way from the last frame */
	int64_t settled;
};

/*
 * The picture is sent under the old look, and meanwhile each row may be the old or the new one.
 * That can light more than either frame does.
 */
static struct frame_load take_frame(struct power_limit *limit, const struct glass_picture *picture,
				    const struct panel_settings *settings)
{
	const struct panel_layout *layout = picture->layout;
	struct chip_look look = settings_get_look(settings, layout);
	bool was_lit = limit->look.brightness > 0;
	int64_t on_the_way = 0, settled = 0;
	int level_loads[LEVELS];

	get_level_loads(settings, layout->chip, level_loads);
	for (int y = 0; y < layout->height; y++) {
		if (was_lit) {
			int32_t arriving = measure_row(picture, y, &limit->look, level_loads);

			on_the_way += MAX(limit->row_loads[y], arriving);
		}
		limit->row_loads[y] = measure_row(picture, y, &look, level_loads);
		settled += limit->row_loads[y];
	}
	limit->look = look;
	return (struct frame_load){ MAX(on_the_way, settled), settled };
}

/* The highest brightness, up to the wanted one, at which @load stays within the limit. */
static int find_allowed(const struct model *model, const struct panel_layout *layout,
			const struct panel_settings *settings, int64_t load)
{
	int64_t pixels = (int64_t)layout->width * layout->height;
	int brightness = settings->brightness;

	while (brightness > 1 &&
	       power_estimate_mw(model, load, pixels, brightness) > settings->max_mw)
		brightness--;
	return brightness;
}

void power_limit_advance(struct power_limit *limit, const struct model *model,
			 const struct glass_picture *picture, const struct panel_settings *settings,
			 int64_t now)
{
	if (!settings->max_mw) {
		*limit = (struct power_limit){ 0 };
		return;
	}

	struct frame_load load = take_frame(limit, picture, settings);
	int allowed = find_allowed(model, picture->layout, settings, load.peak);
	int allowed_later = find_allowed(model, picture->layout, settings, load.settled);

	if (!limit->ceiling || allowed <= limit->ceiling) {
		limit->ceiling = allowed;
		limit->rises_at = now + MILLISECONDS(HOLD_MS);
	} else if (now >= limit->rises_at) {
		int step = divide_up(limit->ceiling, STEP_DIVISOR);

		limit->ceiling = MIN(limit->ceiling + step, allowed);
		limit->rises_at = now + MILLISECONDS(STEP_MS);
	}
	limit->due = limit->ceiling < allowed_later ? limit->rises_at : CLOCK_NEVER;
	if (limit->ceiling == settings->brightness)
		limit->ceiling = 0;
}

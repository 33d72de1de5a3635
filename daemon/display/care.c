#include "daemon/display/care.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/base/clock.h"
#include "daemon/draw/plane.h"
#include "daemon/flush/layout.h"
#include "daemon/panel/power-limit.h"

enum {
	DIM_DIVISOR = 4,
	/* Wear is sampled no more often. A briefer frame's time goes to the frame after it. */
	WEAR_SAMPLE_MS = 100,
	/* Healing on a 1-bit panel lights each pixel for a share of these phases. */
	HEAL_PHASES = 16,
	HEAL_PHASE_MS = 1000,
};

static struct box get_glass(const struct care *care)
{
	return (struct box){ 0, 0, care->width, care->height };
}

static size_t count_pixels(const struct care *care)
{
	return (size_t)care->width * care->height;
}

static struct box find_band(const struct care *care, int rows, int rotate)
{
	struct box bands[] = {
		{ 0, 0, care->width, rows },
		{ 0, 0, rows, care->height },
		{ 0, care->height - rows, care->width, rows },
		{ care->width - rows, 0, rows, care->height },
	};

	return box_intersect(bands[rotate / 90], get_glass(care));
}

struct care *care_new(const struct panel_config *panel, const struct care_config *config,
		      int64_t now)
{
	struct care *care = calloc(1, sizeof(*care));

	if (!care)
		return NULL;
	care->config = *config;
	care->model = panel->model;
	care->idle.active_at = now;
	care->worn_until = now;
	layout_get_frame_size(panel, &care->width, &care->height);
	care->band = find_band(care, panel->band_rows, panel->rotate);
	/* One allocation holds the frame, the picture and the scratch plane. */
	care->frame = calloc(3, count_pixels(care));
	if (!care->frame || !wear_init(&care->wear, care->width, care->height, panel->rotate)) {
		care_free(care);
		return NULL;
	}
	care->picture = care->frame + count_pixels(care);
	care->scratch = care->picture + count_pixels(care);
	return care;
}

void care_free(struct care *care)
{
	if (!care)
		return;
	wear_release(&care->wear);
	free(care->frame);
	free(care);
}

void care_configure(struct care *care, const struct care_config *config)
{
	int margin = care->config.margin;

	care->config = *config;
	care->config.margin = margin;
	care->shift_due = 0;
	care->idle.night_due = 0;
}

struct box care_get_inside(const struct care *care)
{
	int margin = care->config.margin;

	return (struct box){ margin, margin, care->width - 2 * margin, care->height - 2 * margin };
}

/* What the row @y emits, given the settings that override the frame. Valid until the next call. */
static const uint8_t *get_light(struct care *care, int y)
{
	const struct panel_settings *settings = &care->settings;
	const uint8_t *row = care->frame + (size_t)y * care->width;
	int top = settings->partial.y, rows = settings->partial.rows;

	if (rows && (y < top || y >= top + rows))
		return memset(care->scratch, 0, (size_t)care->width);
	if (settings->all_on)
		return memset(care->scratch, 255, (size_t)care->width);
	if (!settings->inverted)
		return row;
	for (int x = 0; x < care->width; x++)
		care->scratch[x] = 255 - row[x];
	return care->scratch;
}

static int get_real_brightness(const struct care *care)
{
	int brightness = care->settings.brightness;

	return care->ceiling ? MIN(care->ceiling, brightness) : brightness;
}

static void count_time(struct care *care, int64_t now)
{
	int64_t milliseconds = (now - care->worn_until) / MILLISECONDS(1);

	if (care->is_on && milliseconds > 0 && !care->config.skips_wear)
		wear_add_time(&care->wear, get_real_brightness(care), milliseconds);
	care->worn_until += MILLISECONDS(milliseconds);
}

static void count_rows(struct care *care, struct box box)
{
	box = box_intersect(box, get_glass(care));
	for (int y = box.y; y < box.y + box.height; y++)
		if (wear_row_is_behind(&care->wear, y))
			wear_count_row(&care->wear, y, get_light(care, y));
}

void care_count_wear(struct care *care, int64_t now)
{
	count_time(care, now);
	count_rows(care, get_glass(care));
}

void care_set_on(struct care *care, bool is_on, int64_t now)
{
	if (is_on != care->is_on)
		care_count_wear(care, now);
	care->is_on = is_on;
}

void care_set_ceiling(struct care *care, int ceiling, int64_t now)
{
	if (ceiling != care->ceiling)
		care_count_wear(care, now);
	care->ceiling = ceiling;
}

/* Call before each change to the frame. */
static void note_damage(struct care *care, struct box box, int64_t now)
{
	if (now - care->worn_until >= MILLISECONDS(WEAR_SAMPLE_MS))
		count_time(care, now);
	count_rows(care, box);
	care->damage = box_union(care->damage, box);
}

static struct shift_picture get_picture(const struct care *care)
{
	return (struct shift_picture){ care->picture, care->width, care->height, care->band,
				       care->config.shift_crops };
}

/* After a change to @box of the picture, or to the offset, which was @before. */
static void redraw(struct care *care, struct box box, struct point before, int64_t now)
{
	struct shift_picture picture = get_picture(care);
	struct point offset = care->shift.offset;

	if (offset.x != before.x || offset.y != before.y)
		box = get_glass(care);
	else if (!box_equal(box, get_glass(care)))
		box = box_intersect(box_moved(box, offset.x, offset.y), get_glass(care));
	if (care->heal_until || box_is_empty(box))
		return;
	note_damage(care, box, now);
	shift_copy(&care->shift, &picture, box, care->frame);
}

bool care_show(struct care *care, const uint8_t *picture, struct box damage, int64_t now)
{
	struct box inside = care_get_inside(care);
	uint8_t *corner = care->picture + (size_t)inside.y * care->width + inside.x;
	struct box changed = plane_copy_changes(corner, care->width, picture, inside.width, damage);

	if (box_is_empty(changed))
		return false;

	struct shift_picture whole = get_picture(care);
	struct point before = care->shift.offset;

	shift_fit(&care->shift, &whole);
	redraw(care, box_moved(changed, inside.x, inside.y), before, now);
	return true;
}

void care_note_activity(struct care *care, int64_t now)
{
	if (!care->config.wakes_on_keys_only)
		care->idle.active_at = now;
}

void care_wake(struct care *care, int64_t now)
{
	idle_wake(&care->idle, &care->config, now);
}

void care_note_key(struct care *care, int64_t now)
{
	idle_note_key(&care->idle, now);
}

int care_check_wear_is_kept(const struct care *care, struct error *error)
{
	if (!care->config.skips_wear)
		return 0;
	return error_set(error, ENODATA,
			 "there is no wear record, since oledd.conf says 'wear = off'; remove "
			 "that and restart oledd to keep one");
}

int care_heal(struct care *care, int milliseconds, int64_t now, struct error *error)
{
	if (milliseconds && care_check_wear_is_kept(care, error) < 0)
		return error_code(error);
	care_count_wear(care, now);
	if (milliseconds && !wear_draw_inverse(&care->wear, care->scratch))
		return error_set(
			error, ENODATA,
			"the wear record shows no uneven wear, so there is nothing to heal");
	if (milliseconds || care->heal_until)
		care->heal_until = now + MILLISECONDS(milliseconds);
	care->heal_due = now;
	return 0;
}

/* Healing is wear too, so the map is drawn anew as it evens out. It ends once that is even. */
static void draw_healing(struct care *care, int64_t now)
{
	uint8_t threshold = (uint8_t)((2 * care->heal_phase + 1) * 128 / HEAL_PHASES);

	note_damage(care, get_glass(care), now);
	if (!wear_draw_inverse(&care->wear, care->frame))
		care->heal_until = now;
	if (care->model->levels == 2)
		for (size_t i = 0; i < count_pixels(care); i++)
			care->frame[i] = care->frame[i] > threshold ? 255 : 0;
	care->heal_phase = (care->heal_phase + 1) % HEAL_PHASES;
	care->heal_due = now + MILLISECONDS(HEAL_PHASE_MS);
}

/* This and the next two return when they next have something to do. */
static int64_t advance_healing(struct care *care, int64_t now)
{
	if (!care->heal_until)
		return CLOCK_NEVER;
	if (now >= care->heal_due && now < care->heal_until)
		draw_healing(care, now);
	if (now < care->heal_until)
		return MIN(care->heal_due, care->heal_until);
	care->heal_until = 0;
	redraw(care, get_glass(care), care->shift.offset, now);
	return CLOCK_NEVER;
}

static int64_t advance_settings(struct care *care, int64_t now)
{
	struct panel_settings next = care->wanted;
	int64_t due;

	care->level = idle_get_level(&care->idle, &care->config, now, &due);
	if (care->stays_awake)
		care->level = IDLE_AWAKE;
	if (care->heal_until) {
		care->level = IDLE_AWAKE;
		next.inverted = false;
		next.all_on = false;
		next.partial.rows = 0;
		next.scroll.speed = 0;
	}
	if (care->level == IDLE_DIMMED)
		next.brightness = divide_up(next.brightness, DIM_DIVISOR);
	if (care->level == IDLE_ASLEEP)
		next.asleep = true;

	if (!settings_equal(&next, &care->settings)) {
		care_count_wear(care, now);
		care->settings = next;
		care->settings_changed = true;
	}
	return due;
}

static int64_t advance_shift(struct care *care, int64_t now)
{
	const struct panel_settings *settings = &care->settings;
	struct shift_picture picture = get_picture(care);
	struct point before = care->shift.offset;

	/* Partial display and scrolling act on fixed rows, so the picture must not shift. */
	if (!care->config.shift_ms || settings->partial.rows || settings->scroll.speed) {
		care->shift = (struct shift){ 0 };
		care->shift_due = 0;
	} else if (settings_are_dark(settings)) {
		care->shift_due = 0;
	} else if (now >= care->shift_due) {
		if (care->shift_due)
			shift_step(&care->shift, &picture);
		care->shift_due = now + MILLISECONDS(care->config.shift_ms);
	}
	redraw(care, (struct box){ 0 }, before, now);
	return care->shift_due ? care->shift_due : CLOCK_NEVER;
}

int64_t care_advance(struct care *care, int64_t now)
{
	int64_t healing = advance_healing(care, now);
	int64_t settings = advance_settings(care, now);
	int64_t shift = advance_shift(care, now);

	return MIN(healing, MIN(settings, shift));
}

bool care_shift_is_blocked(const struct care *care)
{
	struct shift_picture picture = get_picture(care);

	return care->config.shift_ms && !shift_is_possible(&picture);
}

int care_estimate_power(struct care *care)
{
	const struct model *model = care->model;
	int64_t lit = 0, pixels = (int64_t)count_pixels(care);

	if (!model->all_lit_mw)
		return -1;
	if (!care->is_on || pixels == 0)
		return 0;
	for (int y = 0; y < care->height; y++) {
		const uint8_t *light = get_light(care, y);

		for (int x = 0; x < care->width; x++)
			lit += light[x];
	}
	return power_estimate_mw(model, lit, pixels, get_real_brightness(care));
}

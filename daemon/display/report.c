#include "daemon/display/report.h"

#include <stdlib.h>

#include "daemon/base/clock.h"
#include "daemon/display/display-private.h"

void display_get_status(struct display *display, struct display_status *status)
{
	struct care *care = display->care;
	struct box inside = care_get_inside(care);
	struct box band = box_intersect(box_moved(care->band, -inside.x, -inside.y),
					scene_box(display->scene));

	panel_get_status(display->panel, &status->panel);
	care_set_ceiling(care, status->panel.ceiling, clock_now());
	status->wanted = care->wanted;
	status->dimmed = care->level == IDLE_DIMMED;
	status->shift_blocked = care_shift_is_blocked(care);
	status->band = band;
	status->power_mw = care_estimate_power(care);
}

int display_get_wear(struct display *display, struct display_wear *wear, struct error *error)
{
	struct care *care = display->care;
	uint64_t dose_per_second = (uint64_t)care->model->brightness * 255 * 1000;

	if (care_check_wear_is_kept(care, error) < 0)
		return error_code(error);
	care_count_wear(care, clock_now());

	uint64_t worst_dose = wear_find_worst(&care->wear, &wear->worst);

	wear->worst_seconds = (int64_t)(worst_dose / dose_per_second);
	wear->recorded_seconds = (int64_t)(care->wear.recorded_ms / 1000);
	return 0;
}

struct box display_get_glass_box(const struct display *display)
{
	return (struct box){ 0, 0, display->care->width, display->care->height };
}

void display_get_wear_map(struct display *display, uint8_t *gray)
{
	care_count_wear(display->care, clock_now());
	wear_draw_map(&display->care->wear, gray);
}

void display_request_picture(struct display *display)
{
	display->ticket = panel_request_picture(display->panel);
}

void display_get_picture(struct display *display, uint8_t *gray)
{
	panel_get_picture(display->panel, gray);
}

/* How the glass would show a pixel that the shift has moved off it. */
static uint8_t predict_pixel(const struct display *display, uint8_t drawn)
{
	const struct panel_settings *settings = &display->care->settings;
	int level_gap = UINT8_MAX / (display->scene->levels - 1);
	int gray = (drawn + level_gap / 2) / level_gap * level_gap;

	if (display->state != PANEL_ON)
		return 0;
	if (settings->all_on)
		return UINT8_MAX;
	return (uint8_t)(settings->inverted ? UINT8_MAX - gray : gray);
}

int display_get_unshifted_picture(struct display *display, uint8_t *gray, struct error *error)
{
	const struct care *care = display->care;
	uint8_t *glass = malloc((size_t)care->width * care->height);

	if (!glass)
		return error_no_memory(error);
	display_get_picture(display, glass);
	display_read_state(display);
	for (int y = 0; y < care->height; y++) {
		for (int x = 0; x < care->width; x++) {
			struct point moved = { x + care->shift.offset.x, y + care->shift.offset.y };
			bool is_on_glass = moved.x >= 0 && moved.x < care->width && moved.y >= 0 &&
					   moved.y < care->height;
			int at = y * care->width + x;

			gray[at] = is_on_glass ? glass[moved.y * care->width + moved.x]
					       : predict_pixel(display, care->picture[at]);
		}
	}
	free(glass);
	return 0;
}

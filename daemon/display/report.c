#include "daemon/display/report.h"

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

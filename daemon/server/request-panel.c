/* Requests that set or look at the panel itself. */
#include <stdlib.h>
#include <string.h>

#include "daemon/display/control.h"
#include "daemon/display/report.h"
#include "daemon/server/requests.h"

int request_brightness(struct client *client, const struct message *request,
		       UNUSED struct message *reply, struct error *error)
{
	return display_set_brightness(client->display, request->brightness, error);
}

int request_invert(struct client *client, const struct message *request,
		   UNUSED struct message *reply, struct error *error)
{
	return display_set_inverted(client->display, request->on, error);
}

static bool is_gray_table(struct bytes table)
{
	if (table.size != GAMMA_TABLE_SIZE)
		return false;
	for (size_t i = 1; i < table.size; i++)
		if (table.data[i] <= table.data[i - 1])
			return false;
	return true;
}

int request_gamma(struct client *client, const struct message *request,
		  UNUSED struct message *reply, struct error *error)
{
	struct gamma gamma = { .exponent = request->exponent };
	struct bytes table = request->table;

	if (!gamma.exponent && !table.size)
		return display_set_gamma(client->display, NULL, error);
	if (gamma.exponent && (gamma.exponent < LIMIT_LEAST_GAMMA || table.size))
		return error_set(error, EINVAL, "gamma is an exponent from 0.2 to 5, or a table");
	if (table.size) {
		if (!is_gray_table(table))
			return error_set(error, EINVAL,
					 "a gray table has %d numbers, each above the one before",
					 GAMMA_TABLE_SIZE);
		memcpy(gamma.table, table.data, table.size);
	}
	return display_set_gamma(client->display, &gamma, error);
}

int request_sleep(struct client *client, UNUSED const struct message *request,
		  UNUSED struct message *reply, struct error *error)
{
	return display_sleep(client->display, error);
}

int request_wake(struct client *client, UNUSED const struct message *request,
		 UNUSED struct message *reply, struct error *error)
{
	return display_wake(client->display, error);
}

int request_all_on(struct client *client, const struct message *request,
		   UNUSED struct message *reply, struct error *error)
{
	return display_set_all_on(client->display, request->on, error);
}

int request_partial(struct client *client, const struct message *request,
		    UNUSED struct message *reply, struct error *error)
{
	return display_set_partial(client->display, request->box.y, request->rows, error);
}

int request_scroll(struct client *client, const struct message *request,
		   UNUSED struct message *reply, struct error *error)
{
	struct point direction = { request->speed < 0 ? -1 : 1, 0 };

	return display_set_scroll(client->display, request->box.y, request->rows,
				  abs(request->speed), direction, error);
}

int request_scroll_2d(struct client *client, const struct message *request,
		      UNUSED struct message *reply, struct error *error)
{
	return display_set_scroll(client->display, request->box.y, request->rows, request->speed,
				  request->to, error);
}

int request_heal(struct client *client, const struct message *request, UNUSED struct message *reply,
		 struct error *error)
{
	return display_heal(client->display, request->milliseconds, error);
}

int request_reset(struct client *client, UNUSED const struct message *request,
		  UNUSED struct message *reply, UNUSED struct error *error)
{
	display_reset(client->display);
	return 0;
}

int reply_unless_offline(struct client *client, UNUSED const struct message *request,
			 UNUSED struct message *reply, struct error *error)
{
	struct display_status status;

	display_get_status(client->display, &status);
	if (status.panel.state == PANEL_OFFLINE)
		return error_set(error, EIO, "the panel is offline: %s", status.panel.last_error);
	return 0;
}

/* Makes @reply an image as large as the glass. Returns its pixels, or NULL without memory. */
static uint8_t *start_image(struct client *client, struct message *reply)
{
	struct box glass = display_get_glass_box(client->display);
	size_t size = (size_t)glass.width * glass.height;
	uint8_t *gray = buffer_reserve(&client->reply_data, size);

	*reply = (struct message){ .type = REPLY_IMAGE, .box = glass, .pixels = { gray, size } };
	return gray;
}

int request_screenshot(struct client *client, UNUSED const struct message *request,
		       UNUSED struct message *reply, UNUSED struct error *error)
{
	display_request_picture(client->display);
	return 0;
}

int reply_with_picture(struct client *client, const struct message *request, struct message *reply,
		       struct error *error)
{
	uint8_t *gray = start_image(client, reply);

	if (!gray)
		return error_no_memory(error);
	if (request->type == REQUEST_SCREENSHOT_UNSHIFTED)
		return display_get_unshifted_picture(client->display, gray, error);
	display_get_picture(client->display, gray);
	return 0;
}

int request_wear_map(struct client *client, UNUSED const struct message *request,
		     struct message *reply, struct error *error)
{
	struct display_wear wear;

	if (display_get_wear(client->display, &wear, error) < 0)
		return error_code(error);

	uint8_t *gray = start_image(client, reply);

	if (!gray)
		return error_no_memory(error);
	display_get_wear_map(client->display, gray);
	return 0;
}

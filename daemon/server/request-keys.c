/* Requests that do what a hand on the panel's buttons would: press a key, or turn the page. */
#include "daemon/display/control.h"
#include "daemon/server/requests.h"

int request_turn_page(struct client *client, const struct message *request, struct message *reply,
		      struct error *error)
{
	bool only_asks = !request->name.size && !request->step && !request->milliseconds;
	char name[LIMIT_NAME + 1];

	bytes_to_text(request->name, name);
	if (!only_asks && display_turn_page(client->display, name, request->step,
					    request->milliseconds, error) < 0)
		return error_code(error);
	*reply = (struct message){ .type = REPLY_PAGE,
				   .name = bytes_from_text(
					   display_get_scene(client->display)->page) };
	return 0;
}

int request_press_key(struct client *client, const struct message *request, struct message *reply,
		      struct error *error)
{
	struct key_press press = { (uint8_t)request->key, (uint8_t)request->held };
	bool was_withheld;

	if (display_press_key_as(client->display, client->account->uid, press, &was_withheld,
				 error) < 0)
		return error_code(error);
	*reply = (struct message){ .type = REPLY_PRESSED, .withheld = was_withheld };
	return 0;
}

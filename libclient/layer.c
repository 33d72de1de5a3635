/* Choosing a layer, and its settings. */
#include <string.h>

#include "libclient/handle.h"

static bool is_on_main(const struct oled *oled)
{
	return strcmp(oled->layer, PROTOCOL_MAIN_LAYER) == 0;
}

/* Whether @result only says that a non-blocking handle cannot send just now. */
static bool is_untimely(const struct oled *oled, int result)
{
	return oled->is_nonblocking && (result == -EAGAIN || oled->link.state != LINK_UP);
}

int oled_select_layer(struct oled *oled, const char *name)
{
	struct message step = { .type = REQUEST_SELECT, .name = bytes_from_text(name) };

	if (oled->link.state == LINK_UP && name && strcmp(name, oled->layer) == 0)
		return 0;

	int result = exchange_queue(oled, &step);

	/* The choice outlasts the frame, so it is sent when that can be done. */
	if (result < 0 && is_untimely(oled, result)) {
		struct buffer checked = { 0 };

		result = message_encode(&step, &checked, &oled->error);
		buffer_release(&checked);
		oled->link.owes_select = true;
	}
	if (result == 0)
		bytes_to_text(step.name, oled->layer);
	return result;
}

void oled_set_box_caching(struct oled *oled, int caching)
{
	oled->caches_boxes = caching != 0;
}

void oled_set_layer_restoring(struct oled *oled, int restoring)
{
	oled->restores_layers = restoring != 0;
}

static int ask_for_box(struct oled *oled, struct oled_box *box)
{
	struct message reply, request = { .type = REQUEST_GET_BOX };

	if (exchange_call(oled, &request, REPLY_BOX, &reply) < 0)
		return error_code(&oled->error);
	known_layers_note_box(oled, reply.box);
	*box = box_to_public(reply.box);
	return 0;
}

int oled_layer_get_box(struct oled *oled, struct oled_box *box)
{
	struct message step = { .type = REQUEST_EXPECT_BOX };

	/* Nobody can change main, and the panel keeps its size while the connection lasts. */
	if (oled->link.state == LINK_UP && is_on_main(oled)) {
		*box = box_to_public(get_panel_box(oled));
		return 0;
	}

	bool is_known = known_layers_get_box(oled, &step.box);
	bool may_cache = oled->caches_boxes && oled->version >= 2;

	if (!oled->is_nonblocking && !(is_known && may_cache))
		return ask_for_box(oled, box);
	*box = box_to_public(step.box);
	return exchange_queue(oled, &step);
}

int oled_layer_set_box(struct oled *oled, const struct oled_box *box)
{
	struct message step = {
		.type = REQUEST_SET_BOX,
		.box = box ? box_from_public(*box) : get_panel_box(oled),
	};
	int result = exchange_queue(oled, &step);

	if (result == 0)
		known_layers_draft_box(oled, step.box);
	return result;
}

int oled_layer_set_z(struct oled *oled, int z)
{
	return exchange_queue(oled, &(struct message){ .type = REQUEST_SET_Z, .z = z });
}

int oled_layer_set_alpha(struct oled *oled, int alpha)
{
	struct message step = { .type = REQUEST_SET_ALPHA, .opacity = alpha };

	return exchange_queue(oled, &step);
}

static int set_switch(struct oled *oled, unsigned int type, int on)
{
	return exchange_queue(oled, &(struct message){ .type = type, .on = on != 0 });
}

int oled_layer_set_opaque(struct oled *oled, int opaque)
{
	return set_switch(oled, REQUEST_SET_OPAQUE, opaque);
}

int oled_layer_set_visible(struct oled *oled, int visible)
{
	return set_switch(oled, REQUEST_SET_VISIBLE, visible);
}

int oled_layer_set_kept(struct oled *oled, int kept)
{
	return set_switch(oled, REQUEST_SET_KEPT, kept);
}

int oled_layer_set_expiry(struct oled *oled, int milliseconds)
{
	struct message step = { .type = REQUEST_SET_EXPIRY, .milliseconds = milliseconds };

	return exchange_queue(oled, &step);
}

int oled_layer_set_transition(struct oled *oled, int milliseconds)
{
	struct message step = { .type = REQUEST_SET_TRANSITION, .milliseconds = milliseconds };

	return exchange_queue(oled, &step);
}

int oled_layer_set_page(struct oled *oled, const char *page)
{
	struct message step = { .type = REQUEST_SET_PAGE, .name = bytes_from_text(page) };

	return exchange_queue(oled, &step);
}

int oled_layer_remove(struct oled *oled)
{
	int result = exchange_queue(oled, &(struct message){ .type = REQUEST_REMOVE });

	/* Further steps make the layer anew. */
	if (result == 0)
		known_layers_draft_box(oled, get_panel_box(oled));
	return result;
}

/* Ending a frame, and telling which of its steps failed. */
#include "libclient/handle.h"

void frame_begin(struct oled *oled)
{
	oled->frame = (struct open_frame){ .number = oled->frame.number + 1,
					   .earlier_serial = oled->link.last_serial };
}

unsigned int oled_get_step_count(const struct oled *oled)
{
	return oled->frame.steps;
}

unsigned int oled_get_failed_step(const struct oled *oled)
{
	return oled->reported_step;
}

static int report_failed_step(struct oled *oled)
{
	oled->reported_step = oled->frame.failed_step;
	oled->error = oled->step_error;
	return error_code(&oled->error);
}

int oled_check(struct oled *oled)
{
	oled->reported_step = 0;
	if (exchange_drain(oled) < 0)
		return error_code(&oled->error);
	return oled->frame.failed_step ? report_failed_step(oled) : 0;
}

/* Sends a request of @type that ends the frame, and waits for its reply. */
static int call_end(struct oled *oled, unsigned int type)
{
	struct message reply, request = { .type = type };

	if (type == REQUEST_DISCARD)
		return exchange_command(oled, &request);

	int result = exchange_call(oled, &request, REPLY_STATE, &reply);

	if (result < 0)
		return result;
	oled->state = (enum oled_state)reply.state;
	known_layers_note_commit(oled);
	return 0;
}

static int post_discard(struct oled *oled)
{
	if (!oled->frame.has_content)
		return link_require(oled);

	int result =
		exchange_post(oled, &(struct message){ .type = REQUEST_DISCARD }, PURPOSE_NONE);

	/* A frame that filled the queue by itself has no earlier one to bring OLED_EVENT_SHOWN. */
	if (result < 0 || !oled->frame.failed_step || oled->step_error.code != -EAGAIN)
		return result;
	return exchange_post(oled, &(struct message){ .type = REQUEST_PRESENT }, PURPOSE_PRESENT);
}

/* The daemon answers with an event. */
static int post_commit(struct oled *oled)
{
	struct message request = { .type = REQUEST_PRESENT };

	if (exchange_post(oled, &request, PURPOSE_PRESENT) < 0) {
		struct error cause = oled->error;

		post_discard(oled);
		oled->error = cause;
		return error_code(&cause);
	}
	known_layers_note_commit(oled);
	oled->events &= ~OLED_EVENT_SHOWN;
	poll_set_update(oled);
	return 0;
}

/* Ends the frame as a request of type @wanted does. The next frame starts clean. */
static int end_frame(struct oled *oled, unsigned int wanted)
{
	struct open_frame *frame = &oled->frame;

	if (frame->end_wanted != wanted)
		exchange_give_up(oled);
	/* After a fork, this is where the frame may fail. */
	if (link_require(oled) == -EINTR)
		return -EINTR;

	/* An objection that happens to be here already is an event like any other. */
	if (oled->is_nonblocking && wanted == REQUEST_COMMIT && !frame->lacks_step)
		frame->failed_step = 0;

	unsigned int type = frame->failed_step ? REQUEST_DISCARD : wanted;

	if (frame->end_wanted)
		type = frame->end_sent;

	int result;

	if (!oled->is_nonblocking || wanted == REQUEST_SYNC)
		result = call_end(oled, type);
	else
		result = type == REQUEST_DISCARD ? post_discard(oled) : post_commit(oled);
	if (result == -EINTR) {
		frame->end_wanted = wanted;
		frame->end_sent = type;
		return result;
	}
	/* A lost connection matters more than a failed step. */
	oled->reported_step = 0;
	if (frame->failed_step && wanted != REQUEST_DISCARD && oled->link.state == LINK_UP)
		result = report_failed_step(oled);
	frame_begin(oled);
	return result;
}

int oled_discard(struct oled *oled)
{
	unsigned int reported_step = oled->reported_step;
	int result = end_frame(oled, REQUEST_DISCARD);

	oled->reported_step = reported_step;
	return result;
}

int oled_commit(struct oled *oled)
{
	return end_frame(oled, REQUEST_COMMIT);
}

int oled_sync(struct oled *oled)
{
	int result = end_frame(oled, REQUEST_SYNC);

	return result < 0 ? result : (int)oled->state;
}

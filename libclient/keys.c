/* Reading the panel's keys, and pressing them. */
#include "libclient/connection/wait.h"
#include "libclient/handle.h"

/* An element of oled->presses. */
struct unread_press {
	uint8_t key, hold;
};

const char *oled_get_key_name(enum oled_key key)
{
	static const char *const names[] = {
		[OLED_KEY_UP] = "up",	    [OLED_KEY_DOWN] = "down",	  [OLED_KEY_LEFT] = "left",
		[OLED_KEY_RIGHT] = "right", [OLED_KEY_SELECT] = "select", [OLED_KEY_BACK] = "back",
	};

	return (size_t)key < ARRAY_SIZE(names) ? names[key] : NULL;
}

void keys_note_press(struct oled *oled, const struct message *event)
{
	struct unread_press press = { (uint8_t)event->key, (uint8_t)event->held };

	/* A slow program must not go on counting after the key is up. */
	if (event->held == PRESS_REPEAT && buffer_size(&oled->presses) > 0)
		return;
	/* A program that draws but never reads its keys must not grow without end. */
	if (buffer_size(&oled->presses) < LIMIT_UNREAD_KEYS * sizeof(press))
		buffer_add(&oled->presses, &press, sizeof(press));
	oled->events |= OLED_EVENT_KEY;
}

/* Returns 0 once a press waits or the time is up. */
static int wait_for_press(struct oled *oled, int timeout_ms)
{
	int64_t deadline_ms = timeout_ms < 0 ? INT64_MAX : link_now() + timeout_ms;

	link_follow_fork(oled);
	while (buffer_size(&oled->presses) == 0) {
		/* A non-blocking handle connects in oled_dispatch() alone, which tells of it. */
		int result = oled->is_nonblocking ? link_require(oled) : 0;

		if (result == 0)
			result = exchange_poll(oled);
		/* Presses that came before the daemon hung up still count. */
		if (buffer_size(&oled->presses) > 0)
			break;
		if (result < 0 || link_now() >= deadline_ms)
			return result;
		if (wait_until(oled, oled->link.fd, deadline_ms) < 0)
			return error_set(&oled->error, EINTR,
					 "interrupted while waiting for a key");
	}
	return 0;
}

int oled_read_key(struct oled *oled, int timeout_ms, enum oled_key *key, int *hold)
{
	struct unread_press press;

	if (!(oled->subscribed & OLED_EVENT_KEY))
		return error_set(&oled->error, EINVAL,
				 "no key can arrive; first subscribe to the key event");

	int result = wait_for_press(oled, timeout_ms);

	if (!buffer_take(&oled->presses, &press, sizeof(press)))
		return result;
	*key = (enum oled_key)press.key;
	if (hold)
		*hold = press.hold;
	return 1;
}

int oled_press_key(struct oled *oled, enum oled_key key, int hold)
{
	return oled_press_key_as(oled, key, hold ? OLED_PRESS_HOLD : OLED_PRESS_SHORT);
}

int oled_press_key_as(struct oled *oled, enum oled_key key, enum oled_press press)
{
	struct message request = { .type = REQUEST_PRESS_KEY,
				   .key = (int32_t)key,
				   .held = (int32_t)press };
	struct message reply;

	if (exchange_call(oled, &request, REPLY_PRESSED, &reply) < 0)
		return error_code(&oled->error);
	return reply.withheld != 0;
}

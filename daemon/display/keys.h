/* What a press of one of a panel's keys does: it wakes, reaches a client, or turns the page. */
#pragma once

#include "common/bytes.h"
#include "daemon/display/display.h"
#include "daemon/scene/draft.h"

struct key_press {
	uint8_t key;  /* enum panel_key */
	uint8_t kind; /* enum press_kind */
};

/*
 * A client that may ask for keys. It gets them only while its draft's selected layer shows, and is
 * not covered by that of another listener.
 */
struct key_listener {
	const struct draft *draft;
	uid_t uid;
	bool wants_repeats;
	struct buffer presses; /* of struct key_press, oldest first; the client takes them */
	uint64_t order;	       /* the listener with the highest is asked first */

	/* Private. */
	TAILQ_ENTRY(key_listener) link;
	bool is_listening;
	bool has_overflowed;
	bool has_hold; /* it got the panel's last press, which was a hold of held_key */
	uint8_t held_key;
};

/* Adds or moves @listener. With ORDER_NONE it goes before all others. */
void display_add_listener(struct display *display, struct key_listener *listener, uint64_t order);
/* Does nothing if it is not listening. Its presses stay. */
void display_remove_listener(struct display *display, struct key_listener *listener);

/* A press of a real button. */
void display_press_key(struct display *display, enum panel_key key, enum press_kind kind);

/*
 * A press that a client of user @uid makes. Unless that is root, it passes over the listeners of
 * other users, and then sets *@was_withheld. -ENOBUFS if its listener has too many unread.
 */
int display_press_key_as(struct display *display, uid_t uid, struct key_press press,
			 bool *was_withheld, struct error *error);

/* What menu and adjust share: they cover the panel and take the keys, until select or back. */
#pragma once

#include "oledctl/cli/loop.h"

extern const struct parameter option_dialog_title, option_dialog_patience;

/* Set .step, and the loop's .own_layer and .draw. */
struct dialog {
	struct loop loop;
	/* For any key but select and back. Returns whether the picture changes. */
	bool (*step)(struct dialog *dialog, enum oled_key key, int press);
	struct oled_box box; /* where to draw */

	/* Private. */
	bool is_accepted;
	int patience_ms;
	int64_t last_key_ms; /* or the opening; 0 before that */
};

/* Returns 1 if the answer is to be printed. After a cancel it returns 0, with exit status 1. */
int dialog_run(struct dialog *dialog, struct call *call);

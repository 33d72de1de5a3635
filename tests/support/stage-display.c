#include "tests/support/stage-display.h"

#include "daemon/config/panel.h"
#include "tests/support/session.h"

struct display *stage_start_display(void)
{
	struct display_files files = { "layers", "wear" };
	struct config_panel config = { .brightness = 100, .page_ms = STAGE_PAGE_MS };
	const struct model *model;
	struct display *display;

	assert_ok(model_find("ssd1306-64x32", &model, &stage.error));
	panel_config_init(&config.panel, "main", model);
	config.panel.bus.kind = BUS_VIRTUAL;
	assert_ok(display_new(&config, &files, &stage.accounts, &display, &stage.error));
	for (int tries = 0; display_take_news(display), display_get_state(display) != PANEL_ON;
	     tries++)
		ck_assert(session_pause(tries));
	return display;
}

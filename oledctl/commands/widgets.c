#include "oledctl/commands/widgets.h"

const struct command *const widget_commands[] = {
	&show_command,	&stats_command, &clock_command, &console_command, &notify_command,
	&value_command, &bar_command,	&bars_command,	&gauge_command,	  &graph_command,
	&icon_command,	&qr_command,	NULL,
};

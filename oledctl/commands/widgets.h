#pragma once

#include "oledctl/cli/command.h"

extern const struct command bar_command, bars_command, gauge_command, graph_command, value_command,
	icon_command, qr_command, notify_command, clock_command, console_command, stats_command,
	show_command;

/* The readers of values that the table of keys names. */
#pragma once

#include "daemon/config/keys.h"

typedef int value_parser(const struct key *key, char *text, void *field, struct error *error);

/* values.c */
value_parser value_text, value_number, value_switch, value_switch_or_default, value_level,
	value_duration, value_period, value_reset_time, value_frequency, value_gamma, value_model,
	value_vcc, value_rotation, value_mirror, value_com_pins, value_init, value_night,
	value_on_stop, value_wake_on, value_page_transition, value_controller_gpio;

/* values-wiring.c */
value_parser value_bus, value_device, value_address, value_line, value_data_lines, value_button,
	value_input_devices;

/* values-glass.c */
value_parser value_band, value_colors, value_power;

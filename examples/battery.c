/*
 * A battery instrument: the current as a number and a signed bar, and settings that the keys edit.
 * Select opens the settings, and then one of them. Back, or holding select, goes back.
 *
 *     cc battery.c $(pkg-config --cflags --libs oled) -o battery
 *     ./battery /sys/class/power_supply/BAT0 ~/battery.settings
 */
#include <errno.h>
#include <math.h>
#include <oled.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum {
	CUT_OFF,
	LIMIT,
	CAPACITY,
	SETTING_COUNT
};

static const struct setting {
	const char *name, *unit;
	double min, max, step;
	int decimals;
} settings[SETTING_COUNT] = {
	[CUT_OFF] = { "Cut-off", "V", 9, 14, 0.05, 2 },	 /* below it, the battery is low */
	[LIMIT] = { "Limit", "A", 1, 99, 1, 0 },	 /* the bar's ends */
	[CAPACITY] = { "Capacity", "Ah", 1, 999, 1, 0 }, /* a charge of 100% */
};

struct instrument {
	struct oled *oled;
	const char *supply, *settings_path;
	double values[SETTING_COUNT];
	enum {
		READING,
		CHOOSING,
		ADJUSTING
	} screen;
	size_t chosen;
	double draft; /* while adjusting */
};

/* The next line's number, or NAN. */
static double read_number(FILE *file)
{
	char line[64], *end;

	if (!file || !fgets(line, sizeof(line), file))
		return NAN;

	double number = strtod(line, &end);

	return end == line ? NAN : number;
}

/* The kernel counts in millionths of a volt, an ampere or an ampere-hour. */
static double measure(const struct instrument *instrument, const char *name)
{
	char path[4096];

	snprintf(path, sizeof(path), "%s/%s", instrument->supply, name);

	FILE *file = fopen(path, "re");
	double number = read_number(file) / 1e6;

	if (file)
		fclose(file);
	return number;
}

static void load_settings(struct instrument *instrument)
{
	FILE *file = fopen(instrument->settings_path, "re");

	for (int i = 0; file && i < SETTING_COUNT; i++) {
		double value = read_number(file);

		if (value >= settings[i].min && value <= settings[i].max)
			instrument->values[i] = value;
		else
			fprintf(stderr, "battery: no valid %s is saved; using the default\n",
				settings[i].name);
	}
	if (file)
		fclose(file);
}

/* Under another name first, so that a power cut leaves the old settings or the new. */
static int save_settings(const struct instrument *instrument)
{
	char path[4096];

	snprintf(path, sizeof(path), "%s.new", instrument->settings_path);

	FILE *file = fopen(path, "we");

	if (!file)
		return -1;
	for (int i = 0; i < SETTING_COUNT; i++)
		fprintf(file, "%g\n", instrument->values[i]);

	int is_written = fflush(file) == 0 && fsync(fileno(file)) == 0;

	return fclose(file) == 0 && is_written ? rename(path, instrument->settings_path) : -1;
}

static void draw_reading(const struct instrument *instrument, struct oled_style *style)
{
	const double *values = instrument->values;
	double amperes = measure(instrument, "current_now");
	double percent = 100 * measure(instrument, "charge_now") / values[CAPACITY];
	const char *name = measure(instrument, "voltage_now") < values[CUT_OFF] ? "Low" : "Battery";
	struct oled_box top = { 0 };
	char label[64], number[32];

	oled_layer_get_safe_area(instrument->oled, NULL, &top, NULL);

	struct oled_box bar = top;

	bar.height = top.height / 5;
	bar.y += top.height - bar.height;
	top.height -= bar.height + 1;
	oled_style_set_scale(style, -values[LIMIT], values[LIMIT]);
	oled_style_set_origin(style, 0);
	oled_style_set_meter_flags(style, OLED_METER_MISSING);
	oled_draw_bar(instrument->oled, style, &bar, amperes);

	snprintf(label, sizeof(label), "%s %.0f%%", name, percent);
	snprintf(number, sizeof(number), "%f", amperes);
	oled_style_set_label(style, isnan(percent) ? name : label);
	oled_style_set_unit(style, "A");
	oled_style_set_decimals(style, 2);
	oled_draw_value(instrument->oled, style, &top, isnan(amperes) ? NULL : number, NULL, 0);
}

static void draw_settings(const struct instrument *instrument, struct oled_style *style)
{
	char rows[SETTING_COUNT][64];
	const char *items[SETTING_COUNT];

	for (int i = 0; i < SETTING_COUNT; i++) {
		snprintf(rows[i], sizeof(rows[i]), "%s\t%.*f %s", settings[i].name,
			 settings[i].decimals, instrument->values[i], settings[i].unit);
		items[i] = rows[i];
	}
	oled_style_set_label(style, "Settings");
	oled_draw_menu_with_values(instrument->oled, style, NULL, items, SETTING_COUNT,
				   instrument->chosen);
}

static void draw_draft(const struct instrument *instrument, struct oled_style *style)
{
	const struct setting *setting = &settings[instrument->chosen];

	oled_style_set_label(style, setting->name);
	oled_style_set_unit(style, setting->unit);
	oled_style_set_scale(style, setting->min, setting->max);
	oled_draw_adjust(instrument->oled, style, NULL, instrument->draft, setting->step);
}

/* Only the commit needs checking: it reports a failure of any step before it. */
static int show(const struct instrument *instrument)
{
	struct oled_style *style = oled_style_new();

	if (!style)
		return -ENOMEM;
	oled_layer_set_opaque(instrument->oled, 1);
	oled_clear(instrument->oled, NULL);
	if (instrument->screen == READING)
		draw_reading(instrument, style);
	else if (instrument->screen == CHOOSING)
		draw_settings(instrument, style);
	else
		draw_draft(instrument, style);
	oled_style_free(style);
	return oled_commit(instrument->oled);
}

static void take_select(struct instrument *instrument)
{
	double *value = &instrument->values[instrument->chosen];

	if (instrument->screen == CHOOSING) {
		instrument->draft = *value;
		instrument->screen = ADJUSTING;
		return;
	}
	if (instrument->screen == ADJUSTING) {
		*value = instrument->draft;
		if (save_settings(instrument) < 0)
			perror(instrument->settings_path);
	}
	instrument->screen = CHOOSING;
}

static void take_key(struct instrument *instrument, enum oled_key key, int press)
{
	const struct setting *setting = &settings[instrument->chosen];

	if (key == OLED_KEY_SELECT && press == OLED_PRESS_SHORT)
		take_select(instrument);
	else if (key == OLED_KEY_SELECT || key == OLED_KEY_BACK)
		instrument->screen = instrument->screen == ADJUSTING ? CHOOSING : READING;
	else if (instrument->screen == CHOOSING)
		instrument->chosen = oled_step_menu(instrument->chosen, SETTING_COUNT, key, press);
	else if (instrument->screen == ADJUSTING)
		instrument->draft = oled_step_number(instrument->draft, setting->min, setting->max,
						     setting->step, key, press);
}

/* Returns only after a failure. */
static void run(struct instrument *instrument)
{
	struct oled *oled = instrument->oled;
	int result = oled_connect(oled, NULL, NULL);

	if (result >= 0)
		result = oled_select_layer(oled, ".battery");
	if (result >= 0)
		result = oled_subscribe(oled, OLED_EVENT_KEY | OLED_EVENT_KEY_REPEAT);
	while (result >= 0) {
		enum oled_key key;
		int press;

		result = show(instrument);
		if (result >= 0)
			result = oled_read_key(oled, 500, &key, &press);
		if (result > 0)
			take_key(instrument, key, press);
		if (result == -ECONNRESET)
			result = oled_reconnect(oled, -1);
	}
}

int main(int argc, char **argv)
{
	if (argc != 3) {
		fputs("usage: battery SUPPLY-FOLDER SETTINGS-FILE\n", stderr);
		return 2;
	}

	struct instrument instrument = {
		.oled = oled_new(),
		.supply = argv[1],
		.settings_path = argv[2],
		.values = { [CUT_OFF] = 10.5, [LIMIT] = 20, [CAPACITY] = 100 },
	};

	load_settings(&instrument);
	run(&instrument);
	fprintf(stderr, "battery: %s\n", oled_error(instrument.oled));
	oled_free(instrument.oled);
	return 1;
}

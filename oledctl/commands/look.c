/* status, sync and screenshot. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "oledctl/cli/guess.h"
#include "oledctl/cli/print.h"

static const struct parameter operand_png = {
	.name = "FILE",
	.type = VALUE_FILE,
	.help = "the PNG to write, or - for standard output",
};

static const struct parameter option_get = {
	.name = "--get",
	.label = "KEY",
	.type = VALUE_TEXT,
	.help = "print only this key of the panel's JSON, such as state or width",
	.excludes = &option_json,
};

static const struct parameter option_unshifted = {
	.name = "--unshifted",
	.help = "undo the pixel shift, so that each pixel is where it was drawn",
};

/* One row of the list of panels. */
struct panel_row {
	const struct oled_list *list;
	size_t row;
};

static int64_t get_number(struct panel_row panel, const char *key)
{
	return oled_list_get_number(panel.list, panel.row, key);
}

static bool has_key(struct panel_row panel, const char *key)
{
	return oled_list_get_type(panel.list, panel.row, key) != OLED_TYPE_NONE;
}

/* Prints nothing for an empty text. */
static void print_text(struct panel_row panel, const char *before, const char *key,
		       const char *after)
{
	char text[PRINT_TEXT_SIZE];

	if (*print_get_text(panel.list, panel.row, key, text))
		printf("%s%s%s", before, text, after);
}

static void print_bytes(int64_t bytes, const char *after)
{
	static const char *const units[] = { "kB", "MB", "GB", "TB" };
	double amount = (double)bytes / 1000;
	size_t unit = 0;

	while (amount >= 1000 && unit + 1 < ARRAY_SIZE(units)) {
		amount /= 1000;
		unit++;
	}
	if (bytes < 10000)
		printf("%" PRId64 " bytes%s", bytes, after);
	else
		printf("%.1f %s%s", amount, units[unit], after);
}

static void describe_wiring(struct panel_row panel)
{
	print_text(panel, "  bus         ", "bus", "");
	print_text(panel, " on ", "device", "");
	if (has_key(panel, "address"))
		printf(", address 0x%02" PRIx64, get_number(panel, "address"));
	if (has_key(panel, "speed"))
		printf(", %g MHz", (double)get_number(panel, "speed") / 1e6);
	putchar('\n');
	print_text(panel, "  pins        ", "pins", "\n");
	if (get_number(panel, "write_only"))
		puts("  unverified  nothing can be read on this bus, so oledd cannot tell whether "
		     "a\n"
		     "              panel is there; if it stays dark, check the pins");
	print_text(panel, "  inputs      ", "inputs", "\n");
	print_text(panel, "  input error ", "input_error", "\n");
}

static void describe_setup(struct panel_row panel)
{
	print_text(panel, "", "name", ": ");
	print_text(panel, "", "state", "\n");
	print_text(panel, "  model       ", "model", ", ");
	printf("%" PRId64 "x%" PRId64 ", %" PRId64 " levels", get_number(panel, "width"),
	       get_number(panel, "height"), get_number(panel, "levels"));
	if (get_number(panel, "rotate"))
		printf(", rotated by %" PRId64, get_number(panel, "rotate"));
	if (get_number(panel, "margin"))
		printf(", margin %" PRId64, get_number(panel, "margin"));
	putchar('\n');
	describe_wiring(panel);
	printf("  brightness  %" PRId64 " of 255", get_number(panel, "brightness"));
	if (has_key(panel, "max_brightness") && get_number(panel, "max_brightness") < UINT8_MAX)
		printf(", at most %" PRId64, get_number(panel, "max_brightness"));
	printf("%s%s\n", get_number(panel, "dimmed") ? ", dimmed" : "",
	       get_number(panel, "inverted") ? ", inverted" : "");
	print_text(panel, "  page        ", "page", "\n");
	if (get_number(panel, "all_on"))
		puts("  all-on      every pixel is lit, until 'oledctl all-on off'");
	if (get_number(panel, "partial"))
		puts("  partial     some rows are dark, until 'oledctl partial off'");
	if (get_number(panel, "scrolling"))
		puts("  scroll      the picture rolls, until 'oledctl scroll off'");
	if (get_number(panel, "shift_blocked"))
		puts("  burn-in     the picture touches every edge, so it cannot move;\n"
		     "              set margin = 2 or shift-crop = on in oledd.conf");
}

static void describe_last_error(struct panel_row panel)
{
	int64_t age_ms = get_number(panel, "last_error_age_ms");
	char age[PRINT_TEXT_SIZE];

	print_text(panel, "  last error  ", "last_error", "\n");
	if (age_ms > 0)
		printf("              %s ago\n", print_format_time(age_ms / 1000, age));
}

static void describe_counters(struct panel_row panel)
{
	if (has_key(panel, "power_mw_estimate"))
		printf("  power       about %" PRId64 " mW (an estimate from the datasheet)\n",
		       get_number(panel, "power_mw_estimate"));
	if (get_number(panel, "power_limited"))
		printf("  max-power   lowers the brightness to %" PRId64 ", to stay within %" PRId64
		       " mW\n",
		       get_number(panel, "limited_brightness"), get_number(panel, "max_power_mw"));
	printf("  frames      %" PRId64 "\n  traffic     ", get_number(panel, "frames"));
	print_bytes(get_number(panel, "bytes_sent"), " sent, ");
	print_bytes(get_number(panel, "bytes_saved"), " saved against whole frames\n");
	printf("  faults      %" PRId64 "\n  resets      %" PRId64 "\n",
	       get_number(panel, "faults"), get_number(panel, "resets"));
	describe_last_error(panel);
	if (get_number(panel, "violations")) {
		printf("  datasheet   %" PRId64 " rules broken", get_number(panel, "violations"));
		print_text(panel, "; the last: ", "last_violation", "");
		putchar('\n');
	}
}

/* Only oledd 1.0 leaves its version out. Returns @out or a constant. */
static const char *get_daemon_version(struct panel_row panel, char out[PRINT_TEXT_SIZE])
{
	return *print_get_text(panel.list, panel.row, "daemon_version", out) ? out : "1.0.0";
}

static void print_status_json(const struct oled_list *list, size_t first, size_t end)
{
	char version[PRINT_TEXT_SIZE];

	fputs("{\"panels\": ", stdout);
	print_json_rows(list, first, end);
	fputs(", \"versions\": {\"oledd\": ", stdout);
	print_json_text(get_daemon_version((struct panel_row){ list, first }, version));
	printf(", \"oledctl\": \"%s\", \"liboled\": \"%s\"}}\n", PACKAGE_VERSION,
	       oled_get_version());
}

static void print_status(const struct oled_list *list, size_t first, size_t end)
{
	char version[PRINT_TEXT_SIZE];

	for (size_t row = first; row < end; row++) {
		describe_setup((struct panel_row){ list, row });
		describe_counters((struct panel_row){ list, row });
		putchar('\n');
	}
	printf("oledd %s, oledctl %s, liboled %s\n",
	       get_daemon_version((struct panel_row){ list, first }, version), PACKAGE_VERSION,
	       oled_get_version());
}

static int refuse_key(struct call *call, struct panel_row panel, const char *key)
{
	struct nearest nearest = { .typed = key };

	for (size_t i = 0; oled_list_get_key(panel.list, panel.row, i); i++)
		guess_offer(&nearest, oled_list_get_key(panel.list, panel.row, i));
	if (nearest_get(&nearest))
		return call_fail(call, ENOENT, "this panel has no key '%.60s'; did you mean '%s'?",
				 key, nearest.word);
	return call_fail(call, ENOENT, "this panel has no key '%.60s'; see 'oledctl status --json'",
			 key);
}

static int print_key_value(struct call *call, struct panel_row panel, const char *key)
{
	char text[PRINT_TEXT_SIZE];

	switch (oled_list_get_type(panel.list, panel.row, key)) {
	case OLED_TYPE_TEXT:
		puts(print_get_text(panel.list, panel.row, key, text));
		return 0;
	case OLED_TYPE_BOOLEAN:
		puts(get_number(panel, key) ? "true" : "false");
		return 0;
	case OLED_TYPE_NUMBER:
		printf("%" PRId64 "\n", get_number(panel, key));
		return 0;
	default:
		return refuse_key(call, panel, key);
	}
}

static bool is_panel_named(const struct call *call)
{
	const char *from_environment = getenv("OLED_PANEL");

	return call_has(call->batch ? call->batch : call, &option_panel) ||
	       (from_environment && *from_environment);
}

static int status_run(struct call *call)
{
	struct oled_list *list;
	int result = call_connect(call);

	/* This goes in the error, because scripts may take any output as a sign of a daemon. */
	if (result < 0)
		return call_fail(call, -result, "%s (oledctl %s, liboled %s)",
				 oled_error(call->oled), PACKAGE_VERSION, oled_get_version());

	int own = print_fetch_panel(call, &list);

	if (own < 0)
		return own;

	const char *key = call_get_text(call, &option_get, NULL);
	bool all = !is_panel_named(call);
	size_t first = all ? 0 : (size_t)own, end = all ? oled_list_get_count(list) : first + 1;

	if (key)
		result = print_key_value(call, (struct panel_row){ list, (size_t)own }, key);
	else if (call_has(call, &option_json))
		print_status_json(list, first, end);
	else
		print_status(list, first, end);
	oled_list_free(list);
	return result;
}

static const struct command status = {
	.name = "status",
	.summary = "show each panel's state and last error, and the versions",
	.details = "With --panel or $OLED_PANEL, only that panel. The state is starting, on, "
		   "asleep or offline.",
	.needs = NEEDS_NOTHING,
	.options = PARAMETERS(&option_json, &option_get),
	.only_asks = true,
	.run = status_run,
};

static int explain_offline(struct call *call)
{
	struct oled_list *list;
	int row = print_fetch_panel(call, &list);

	if (row < 0)
		return row;

	int result = call_fail(call, ENOLINK, "the panel is offline: %s",
			       oled_list_get_text(list, (size_t)row, "last_error"));

	oled_list_free(list);
	return result;
}

static int sync_run(struct call *call)
{
	int state = oled_sync(call->oled);

	if (state == OLED_STATE_OFFLINE)
		return explain_offline(call);
	if (state == OLED_STATE_ASLEEP)
		fputs("oledctl sync: the panel is asleep; it shows the picture when it wakes\n",
		      stderr);
	return state < 0 ? state : 0;
}

static const struct command sync_panel = {
	.name = "sync",
	.summary = "wait until the panel shows what was drawn",
	.details = "Says so if the panel is asleep, and fails if it is offline. In a batch it "
		   "commits first.",
	.ends_frame = true,
	.run = sync_run,
};

static int screenshot_run(struct call *call)
{
	struct oled_image *image;
	int result = call_has(call, &option_unshifted)
			     ? oled_screenshot_unshifted(call->oled, &image)
			     : oled_screenshot(call->oled, &image);

	if (result >= 0)
		result = print_png(call, image, &call->operands[0]);
	oled_image_free(image);
	return result;
}

static const struct command screenshot = {
	.name = "screenshot",
	.summary = "save what the panel shows as a gray PNG",
	.details = "One pixel for each of the panel's. A panel that is not on gives black.",
	.example = "screenshot panel.png",
	.operands = PARAMETERS(&operand_png),
	.options = PARAMETERS(&option_unshifted),
	.only_asks = true,
	.run = screenshot_run,
};

const struct command *const look_commands[] = { &status, &sync_panel, &screenshot, NULL };

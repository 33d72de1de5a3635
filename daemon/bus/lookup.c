#include "daemon/bus/lookup.h"

#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

#include "common/pi-header.h"
#include "daemon/bus/pin-name.h"

/* The best kind of match wins, and two of that kind are ambiguous. */
enum match {
	MATCH_NONE,
	MATCH_OTHER_PI, /* the header's label on another model of Raspberry Pi */
	MATCH_NAME,
	MATCH_PI_NUMBER, /* GPIOn on the header, whatever this kernel calls the line */
};

struct line_search {
	struct found_line *line;
	char chip[sizeof(((struct bus_line *)NULL)->name)]; /* of CHIP:OFFSET, or "" */
	int number;					    /* that offset, the n of GPIOn, or -1 */

	enum match best;
	char first[2 * GPIO_NAME_SIZE], rival[2 * GPIO_NAME_SIZE]; /* as CHIP:OFFSET */
	unsigned int line_count;				   /* of the best match's chip */

	/* For the advice, if nothing matches. */
	struct pin_name pin;
	char respelt[GPIO_NAME_SIZE]; /* a line whose name is another spelling of that pin */
	struct gpio_chip_info chips[KERNEL_MAX_NODES];
	size_t chip_count;
	bool has_pi_header;
};

/* -1 unless @text is a few digits and nothing else. */
static int read_number(const char *text)
{
	size_t digits = strspn(text, "0123456789");

	return digits > 0 && digits < 9 && !text[digits] ? (int)strtol(text, NULL, 10) : -1;
}

static void search_init(struct line_search *search, struct found_line *line)
{
	const char *name = line->wired.name, *colon = strrchr(name, ':');

	*search = (struct line_search){ .line = line, .number = -1, .pin = pin_name_read(name) };
	if (colon && colon > name && read_number(colon + 1) >= 0) {
		memcpy(search->chip, name, colon - name);
		search->number = read_number(colon + 1);
	} else if (strncasecmp(name, "GPIO", 4) == 0) {
		search->number = read_number(name + 4);
	}
}

/* Keeps the line if it is a better kind of match than any so far, or notes it as a rival. */
static void search_offer(struct line_search *search, enum match match, const char *path,
			 const struct gpio_chip_info *chip, unsigned int offset)
{
	if (match < search->best)
		return;
	if (match == search->best) {
		snprintf(search->rival, sizeof(search->rival), "%s:%u", chip->name, offset);
		return;
	}
	search->best = match;
	search->line_count = chip->line_count;
	search->rival[0] = '\0';
	snprintf(search->first, sizeof(search->first), "%s:%u", chip->name, offset);
	snprintf(search->line->chip, sizeof(search->line->chip), "%s", path);
	search->line->offset = offset;
}

static void search_by_chip(struct line_search *search, const char *path,
			   const struct gpio_chip_info *chip)
{
	if (strcasecmp(search->chip, chip->label) == 0 ||
	    strcasecmp(search->chip, chip->name) == 0 || strcmp(search->chip, path) == 0)
		search_offer(search, MATCH_NAME, path, chip, search->number);
	else if (label_is_pi_header(search->chip) && label_is_pi_header(chip->label))
		search_offer(search, MATCH_OTHER_PI, path, chip, search->number);
}

static void search_by_name(struct line_search *search, const char *path, struct gpio_chip *chip,
			   const struct gpio_chip_info *info)
{
	if (search->number >= 0 && label_is_pi_header(info->label)) {
		search_offer(search, MATCH_PI_NUMBER, path, info, search->number);
		return;
	}
	for (unsigned int offset = 0; offset < info->line_count; offset++) {
		struct gpio_line_info line;

		if (gpio_chip_get_line(chip, offset, &line) < 0)
			continue;

		struct pin_name pin = pin_name_read(line.name);

		if (strcasecmp(line.name, search->line->wired.name) == 0)
			search_offer(search, MATCH_NAME, path, info, offset);
		else if (pin_name_equal(&pin, &search->pin) && !line.name[pin.length])
			gpio_copy_name(search->respelt, line.name);
	}
}

/* A kernel that lacks this libgpiod's interface describes its chips, but refuses every line. */
static int open_chip(const char *path, struct gpio_chip **chip, struct gpio_chip_info *info)
{
	struct gpio_line_info first;
	int result = gpio_chip_open(path, chip, info);

	if (result < 0)
		return result;
	if (info->line_count > 0 && gpio_chip_get_line(*chip, 0, &first) == -EINVAL) {
		gpio_chip_close(*chip);
		return -EPROTONOSUPPORT;
	}
	return 0;
}

static int search_chip(struct line_search *search, const char *path)
{
	struct found_line *line = search->line;
	struct gpio_chip_info info;
	struct gpio_chip *chip;
	int result = open_chip(path, &chip, &info);

	if (result < 0)
		return result;
	search->chips[search->chip_count++] = info;
	if (label_is_pi_header(info.label))
		search->has_pi_header = true;
	if (search->chip[0])
		search_by_chip(search, path, &info);
	else
		search_by_name(search, path, chip, &info);
	if (strcmp(line->chip, path) == 0 && line->offset < info.line_count)
		result = gpio_chip_get_line(chip, line->offset, &line->info);
	gpio_chip_close(chip);
	return result;
}

static int search_explain_name(const struct line_search *search, struct error *error)
{
	struct pin_advice advice;

	if (search->has_pi_header)
		advice = pin_advise_for_pi(&search->pin);
	else
		advice = pin_advise_for_chips(&search->pin, search->chips, search->chip_count);
	if (advice.text[0])
		return error_set(error, ENOENT, "no GPIO line has this name; %s", advice.text);
	if (search->respelt[0])
		return error_set(error, ENOENT, "no GPIO line has this name; did you mean %s?",
				 search->respelt);
	if (search->pin.scheme == PIN_BCM || search->pin.scheme == PIN_HEADER)
		return error_set(error, ENOENT,
				 "no GPIO line has this name, and a Raspberry Pi's numbers do not "
				 "hold here; write the name from this board's pinout, such as PA7 "
				 "or GPIO3_B1, or CHIP:OFFSET");
	return error_set(error, ENOENT,
			 "no GPIO line has this name; `gpioinfo` lists the names, and CHIP:OFFSET "
			 "works for a line that has none");
}

static int search_explain(const struct line_search *search, struct error *error)
{
	if (search->rival[0])
		return error_set(error, EINVAL, "this can mean %s or %s; write one of those",
				 search->first, search->rival);
	if (search->best != MATCH_NONE)
		return error_set(error, ENOENT, "the chip has only lines 0 to %u",
				 search->line_count - 1);
	if (search->chip[0])
		return error_set(error, ENOENT,
				 "no GPIO chip has this label or name; `oledd --probe` lists them");
	return search_explain_name(search, error);
}

static int list_chips(struct kernel_nodes *chips, struct error *error)
{
	kernel_list_nodes("gpiochip", chips);
	if (chips->count == 0)
		return error_set(error, ENOENT,
				 "there is no /dev/gpiochip device; load the board's GPIO driver");
	return 0;
}

static int explain_missing_interface(struct error *error)
{
	const char *version = gpio_get_library_version();

	if (strncmp(version, "1.", 2) == 0)
		return error_set(
			error, EPROTONOSUPPORT,
			"this kernel was built without CONFIG_GPIO_CDEV_V1, which libgpiod %s "
			"needs; build oledd with libgpiod 2, or use a kernel with that option",
			version);
	return error_set(
		error, EPROTONOSUPPORT,
		"this kernel lacks the GPIO interface of Linux 5.10, which libgpiod %s needs; "
		"build oledd with libgpiod 1.6, or use a newer kernel",
		version);
}

static int explain_unreadable(const char *path, int code, struct error *error)
{
	if (code == -EPROTONOSUPPORT)
		return explain_missing_interface(error);
	return error_set(error, -code, "cannot read %s: %s%s", path, strerror(-code),
			 code == -EACCES ? "; run oledd as root" : "");
}

int lookup_check_chips(struct error *error)
{
	struct kernel_nodes chips;

	if (list_chips(&chips, error) < 0)
		return error_code(error);
	for (size_t i = 0; i < chips.count; i++) {
		struct gpio_chip_info info;
		struct gpio_chip *chip;
		int result = open_chip(chips.paths[i], &chip, &info);

		if (result < 0)
			return explain_unreadable(chips.paths[i], result, error);
		gpio_chip_close(chip);
	}
	return 0;
}

static int search_chips(struct found_line *line, struct error *error)
{
	struct kernel_nodes chips;
	struct line_search search;
	int failure = 0;

	if (list_chips(&chips, error) < 0)
		return error_code(error);
	search_init(&search, line);
	for (size_t i = 0; i < chips.count; i++) {
		int result = search_chip(&search, chips.paths[i]);

		if (result < 0)
			failure = explain_unreadable(chips.paths[i], result, error);
	}
	if (search.best == MATCH_NONE && failure < 0)
		return failure;
	if (search.best == MATCH_NONE || search.rival[0] || line->offset >= search.line_count)
		return search_explain(&search, error);
	return 0;
}

int lookup_line(const char *key, const struct bus_line *wired, struct found_line *line,
		struct error *error)
{
	struct error cause;

	*line = (struct found_line){ .key = key, .wired = *wired };
	if (!found_line_is_wired(line))
		return 0;

	int result = search_chips(line, &cause);

	if (result < 0)
		return error_set(error, -result, "%s = %s: %s", key, wired->name, cause.text);
	return 0;
}

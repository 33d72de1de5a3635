/* Everything but the configuration is printed as a comment, so that all of it can be pasted. */
#include "daemon/bus/probe.h"

#include <limits.h>
#include <stdarg.h>
#include <sys/utsname.h>

#include "common/pi-header.h"
#include "common/utf8.h"
#include "daemon/bus/adapter.h"
#include "daemon/bus/flash.h"
#include "daemon/bus/lookup.h"
#include "daemon/bus/platform.h"
#include "daemon/bus/transport.h"

enum {
	FIRST_ADDRESS = 0x3c,
	LAST_ADDRESS = 0x3d,
	RESERVED_ADDRESS = 0x03, /* the I2C standard lets no device have it */
	COMMENT_WIDTH = 78,
};

struct answer {
	const char *device;
	int address, status;
};

struct probe {
	FILE *out;   /* for people, or NULL */
	FILE *facts; /* for programs, or NULL */
	struct kernel_nodes spi, i2c;
	const char *free_spi; /* the first that a panel may be on, or NULL */
	bool has_free_i2c, has_skipped_i2c;
	struct answer answers[2 * KERNEL_MAX_NODES];
	size_t answer_count;
	bool has_pi_header, has_untried_address;
};

struct guess {
	const char *model, *remark;
};

/* Prints a # comment, wrapped at spaces. */
static void PRINTF_LIKE(3, 4)
	comment(const struct probe *probe, int indent, const char *format, ...)
{
	char raw[2 * ERROR_TEXT_SIZE], text[sizeof(raw)], *rest;
	int column = 0;
	va_list arguments;

	if (!probe->out)
		return;
	va_start(arguments, format);
	vsnprintf(raw, sizeof(raw), format, arguments);
	va_end(arguments);
	utf8_make_printable(text, sizeof(text), raw);
	for (char *word = strtok_r(text, " ", &rest); word; word = strtok_r(NULL, " ", &rest)) {
		if (column == 0 || column + strlen(word) > COMMENT_WIDTH) {
			if (column > 0)
				fputc('\n', probe->out);
			column = fprintf(probe->out, "#%*s", indent, "");
		}
		column += fprintf(probe->out, " %s", word);
	}
	fputc('\n', probe->out);
}

/* Prints a line of bus_probe_facts(). */
static void PRINTF_LIKE(2, 3) fact(const struct probe *probe, const char *format, ...)
{
	char raw[2 * ERROR_TEXT_SIZE], text[sizeof(raw)];
	va_list arguments;

	if (!probe->facts)
		return;
	va_start(arguments, format);
	vsnprintf(raw, sizeof(raw), format, arguments);
	va_end(arguments);
	utf8_make_printable(text, sizeof(text), raw);
	fprintf(probe->facts, "%s\n", text);
}

/* The low bits are reserved in the datasheets; this is what other drivers have seen there. */
static struct guess guess_from_status(int status)
{
	if (status == BUS_STATUS_UNREADABLE)
		return (struct guess){ "ssd1306-128x64", "does not tell its controller" };
	switch (status & 0x0f) {
	case 0x0:
	case 0x8:
		return (struct guess){ "sh1106-128x64", "probably an SH1106" };
	case 0x3:
		return (struct guess){ "ssd1306-128x32", "probably an SSD1306 with small glass" };
	case 0x4:
	case 0x6:
		return (struct guess){ "ssd1306-128x64", "probably an SSD1306" };
	case 0x7:
		return (struct guess){ "ssd1306-128x64", "an SSD1306 or an SH1107" };
	case 0xf:
		return (struct guess){ "sh1107-128x128", "probably an SH1107" };
	default:
		return (struct guess){ "ssd1306-128x64", "an unknown controller" };
	}
}

static const char *text_or(const char *text, const char *fallback)
{
	return text[0] ? text : fallback;
}

void bus_probe_system(FILE *out)
{
	const struct probe *probe = &(struct probe){ .out = out };
	struct sysfs_text board = platform_get_board_name();
	struct sysfs_text distribution = platform_get_distribution();
	struct utsname kernel = { 0 };

	uname(&kernel);
	comment(probe, 0, "System");
	/* A 32-bit system may run on a 64-bit kernel. */
	comment(probe, 2, "oledd " PACKAGE_VERSION ", %zu-bit, with libgpiod %s",
		sizeof(void *) * CHAR_BIT, gpio_get_library_version());
	comment(probe, 2, "optional libraries: %s", text_or(BUILT_WITH, "none"));
	comment(probe, 2, "built without: %s", text_or(BUILT_WITHOUT, "nothing"));
	comment(probe, 2, "board: %s", text_or(board.text, "unknown"));
	comment(probe, 2, "kernel: %s %s, %s", kernel.sysname, kernel.release, kernel.machine);
	comment(probe, 2, "distribution: %s", text_or(distribution.text, "unknown"));
}

/* Names the controller's driver too, since its limits are the bus's. */
static void describe_spi_device(const struct probe *probe, const char *device)
{
	int bus = sysfs_get_node_number(device, "spidev", NULL);
	struct sysfs_text uevent = sysfs_read("/sys/class/spi_master/spi%d/device/uevent", bus);
	struct sysfs_text driver = sysfs_get_value(&uevent, "DRIVER");

	comment(probe, 2, "%s%s%s", device, driver.text[0] ? ": " : "", driver.text);
}

static void list_spi(struct probe *probe)
{
	comment(probe, 0, "SPI");
	kernel_list_nodes("spidev", &probe->spi);
	for (size_t i = 0; i < probe->spi.count; i++) {
		const char *device = probe->spi.paths[i];
		struct flash_finding flash = flash_find(device);

		/* Its path is not shown, so that nobody copies it. */
		if (flash.risk == FLASH_CERTAIN) {
			comment(probe, 2, "left out: %s", flash.what);
		} else if (flash.risk == FLASH_POSSIBLE) {
			comment(probe, 2, "%s: not suggested, as it is %s", device, flash.what);
		} else {
			describe_spi_device(probe, device);
			fact(probe, "spi %s", device);
			if (!probe->free_spi)
				probe->free_spi = device;
		}
	}
	if (!probe->free_spi)
		comment(probe, 2, "none for a panel: %s", platform_explain_enabling(BUS_SPI4));
}

/* Returns the status byte or a negative errno. Sets @is_tried if anything was sent. */
static int ask_status(const char *device, int address, bool *is_tried, struct error *error)
{
	struct bus_config config = { .kind = BUS_I2C, .address = address };
	struct bus *bus;

	snprintf(config.device, sizeof(config.device), "%s", device);
	*is_tried = bus_open(&config, &(struct bus_options){ 0 }, &bus, error) == 0;
	if (!*is_tried)
		return error_code(error);

	int status = bus->ops->read_status(bus, error);

	bus->ops->close(bus);
	return status;
}

/*
 * Some adapters report success for a write that went nowhere, and with SDA held low every address
 * answers. So an answer counts only if it is better than that of an address without a device.
 */
static bool answer_is_real(const char *device, int status)
{
	struct error ignored;
	bool is_tried;
	int nobody = ask_status(device, RESERVED_ADDRESS, &is_tried, &ignored);

	return nobody < 0 || (nobody == BUS_STATUS_UNREADABLE && status != BUS_STATUS_UNREADABLE);
}

/* Returns false if the adapter pretends that something is there. */
static bool try_address(struct probe *probe, const char *device, int address)
{
	struct error error;
	bool is_tried;
	int status = ask_status(device, address, &is_tried, &error);

	if (!is_tried) {
		comment(probe, 4, "0x%02x: not tried: %s", address, error.text);
		fact(probe, "untried %s 0x%02x %s", device, address, error.text);
		probe->has_untried_address = true;
		return true;
	}
	if (status < 0) {
		comment(probe, 4, "0x%02x: %s", address,
			i2c_is_unacknowledged(status) ? "no answer" : error.text);
		return true;
	}
	if (!answer_is_real(device, status)) {
		comment(probe, 4,
			"0x%02x: cannot tell: every address seems to answer, as on some HDMI "
			"adapters, or when SDA is held low",
			address);
		return false;
	}
	comment(probe, 4, "0x%02x: answers with status 0x%02x: %s", address, status,
		guess_from_status(status).remark);
	fact(probe, "panel %s 0x%02x %s", device, address, guess_from_status(status).model);
	probe->answers[probe->answer_count++] = (struct answer){ device, address, status };
	return true;
}

static void list_adapter(struct probe *probe, const char *device)
{
	struct adapter adapter = adapter_identify(device);
	int hertz = i2c_get_clock(device);
	char clock[64] = "";

	if (hertz > 0 && adapter.use == ADAPTER_FREE)
		snprintf(clock, sizeof(clock), " at %d kHz%s", hertz / 1000,
			 hertz < I2C_RATED_HERTZ ? " (panels take 400 kHz)" : "");
	comment(probe, 2, "%s%s%s%s", device, clock, adapter.name[0] ? ": " : "", adapter.name);
	if (adapter.use != ADAPTER_FREE) {
		comment(probe, 4, "skipped: %s", adapter_describe_use(adapter.use));
		probe->has_skipped_i2c = true;
		return;
	}
	fact(probe, "i2c %s", device);
	for (int address = FIRST_ADDRESS; address <= LAST_ADDRESS; address++) {
		if (try_address(probe, device, address))
			probe->has_free_i2c = true;
	}
}

static void list_i2c(struct probe *probe)
{
	comment(probe, 0, "I2C");
	kernel_list_nodes("i2c-", &probe->i2c);
	for (size_t i = 0; i < probe->i2c.count; i++)
		list_adapter(probe, probe->i2c.paths[i]);
	if (!probe->has_free_i2c)
		comment(probe, 2, "none for a panel: %s",
			adapter_any_awaits_i2c_dev() ? PLATFORM_LOAD_I2C_DEV
						     : platform_explain_enabling(BUS_I2C));
}

static void list_used_lines(const struct probe *probe, struct gpio_chip *chip, unsigned int count)
{
	for (unsigned int offset = 0; offset < count; offset++) {
		struct gpio_line_info line;

		if (gpio_chip_get_line(chip, offset, &line) < 0 || !line.used)
			continue;
		comment(probe, 4, "line %u%s%s: in use by %s", offset, line.name[0] ? ", " : "",
			line.name, text_or(line.consumer, "the kernel"));
	}
}

static void list_gpio(struct probe *probe)
{
	struct kernel_nodes chips;

	comment(probe, 0, "GPIO");
	kernel_list_nodes("gpiochip", &chips);
	if (chips.count == 0)
		comment(probe, 2, "none: load the board's GPIO driver; I2C works without it");
	for (size_t i = 0; i < chips.count; i++) {
		struct gpio_chip_info info;
		struct gpio_chip *chip;
		int result = gpio_chip_open(chips.paths[i], &chip, &info);

		if (result < 0) {
			comment(probe, 2, "%s: %s", chips.paths[i], strerror(-result));
			continue;
		}
		if (label_is_pi_header(info.label))
			probe->has_pi_header = true;
		comment(probe, 2, "%s: %s, %u lines%s", chips.paths[i], info.label, info.line_count,
			label_is_pi_header(info.label) ? " (the Raspberry Pi's header)" : "");
		list_used_lines(probe, chip, info.line_count);
		gpio_chip_close(chip);
	}

	struct error error;

	if (lookup_check_chips(&error) == -EPROTONOSUPPORT)
		comment(probe, 2, "%s", error.text);
}

static void suggest_i2c(const struct probe *probe)
{
	comment(probe, 0,
		"For /etc/oledd.conf. The size of the glass cannot be detected: "
		"`oledd --list-models` has the others, and `oledctl test` shows a wrong one.");
	for (size_t i = 0; i < probe->answer_count; i++) {
		const struct answer *answer = &probe->answers[i];

		if (i == 0)
			fputs("[panel main]\n", probe->out);
		else
			fprintf(probe->out, "\n[panel panel%zu]\n", i + 1);
		fprintf(probe->out, "model = %s\nbus = i2c\ndevice = %s\naddress = 0x%02x\n",
			guess_from_status(answer->status).model, answer->device, answer->address);
	}
}

static void suggest_spi(const struct probe *probe)
{
	comment(probe, 0,
		"A panel on SPI cannot be detected. For /etc/oledd.conf, with your model "
		"from `oledd --list-models` and the lines that you wired:");
	fprintf(probe->out, "[panel main]\nmodel = ssd1306-128x64\nbus = spi4\ndevice = %s\n",
		probe->free_spi);
	/* Only the Pi has a usual wiring; elsewhere a guess could drive something else. */
	if (probe->has_pi_header)
		fputs("dc = GPIO24\nreset = GPIO25\n", probe->out);
	else
		comment(probe, 0,
			"Add `dc = LINE` and `reset = LINE`, where LINE is a name that "
			"`gpioinfo` lists, or LABEL:OFFSET with a chip's label from above.");
}

void bus_probe_facts(FILE *out)
{
	struct probe probe = { .facts = out };

	list_spi(&probe);
	list_i2c(&probe);
	list_gpio(&probe);
	if (probe.has_pi_header)
		fact(&probe, "header raspberry-pi");
	if (!probe.free_spi)
		fact(&probe, "advice spi %s", platform_explain_enabling(BUS_SPI4));
	if (!probe.has_free_i2c)
		fact(&probe, "advice i2c %s", platform_explain_enabling(BUS_I2C));
}

int bus_probe(FILE *out)
{
	struct probe probe = { .out = out };

	list_spi(&probe);
	list_i2c(&probe);
	list_gpio(&probe);
	fputc('\n', out);
	if (probe.answer_count > 0) {
		suggest_i2c(&probe);
		return 0;
	}
	if (probe.has_untried_address)
		comment(&probe, 0, "A panel may be at an I2C address that could not be tried.");
	else if (probe.has_free_i2c)
		comment(&probe, 0,
			"No panel was found on I2C. If one is wired there, check its power, "
			"SDA and SCL, and that its reset pin, if it has one, is high.");
	if (probe.has_skipped_i2c)
		comment(&probe, 0,
			"Nothing was sent on the skipped buses. A panel that you wired to one "
			"works if the configuration names its device.");
	if (probe.free_spi)
		suggest_spi(&probe);
	else if (!probe.has_free_i2c)
		comment(&probe, 0,
			"Enable the panel's bus as shown above, and probe again. "
			"`oledd --virtual MODEL` needs no hardware.");
	return probe.free_spi || probe.has_free_i2c ? 0 : 1;
}

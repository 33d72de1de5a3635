#include "daemon/bus/adapter.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/bus/kernel.h"
#include "daemon/bus/platform.h"
#include "daemon/bus/sysfs.h"

enum {
	FIRST_ADDRESS = 0x08,
	LAST_ADDRESS = 0x77,
	MAX_CARDS = 4,
	MAX_HDMI_PORTS = 2,
	MAX_MUX_DEPTH = 4,
};

/* Parts of the names that drivers give their adapters (docs/buses.md). The first fit counts. */
static const struct {
	const char *part;
	enum adapter_use use;
} known_names[] = {
	{ "HDMI", ADAPTER_DISPLAY }, /* DesignWare's, on Allwinner, Amlogic and Rockchip */
	{ "hdmi", ADAPTER_DISPLAY },
	{ "DDC", ADAPTER_DISPLAY },
	{ "AUX", ADAPTER_DISPLAY }, /* of DisplayPort */
	{ "aux", ADAPTER_DISPLAY },
	{ "DPMST", ADAPTER_DISPLAY },
	{ "i915 gmbus", ADAPTER_DISPLAY },
	{ "AMDGPU", ADAPTER_DISPLAY },
	{ "Radeon", ADAPTER_DISPLAY },
	{ "NVIDIA", ADAPTER_DISPLAY },
	{ "nvkm-", ADAPTER_DISPLAY },
	{ "i2c@7e805000", ADAPTER_DISPLAY }, /* Raspberry Pi 0 to 3 */
	{ "fef04500.i2c", ADAPTER_DISPLAY }, /* Pi 4 */
	{ "fef09500.i2c", ADAPTER_DISPLAY },
	{ "107d508200.i2c", ADAPTER_DISPLAY }, /* Pi 5 */
	{ "107d508280.i2c", ADAPTER_DISPLAY },
	{ "107d5", ADAPTER_FIRMWARE }, /* the other buses of a Pi 5 that are not the RP1's */
	{ "i2c@7d005", ADAPTER_FIRMWARE },
};

/* Parts of the uevent file of a chip that sets the board's voltages. */
static const char *const power_chips[] = {
	"OF_NAME=pmic", "OF_NAME=regulator", "=x-powers,axp", "=rockchip,rk8", "=ti,tps65",
};

static const struct {
	enum adapter_use use;
	int first, last;
	const char *what;
} memories[] = {
	{ ADAPTER_SMBUS, 0x30, 0x37, "the write protection of the memory modules' EEPROMs" },
	{ ADAPTER_SMBUS, 0x50, 0x57, "a memory module's EEPROM" },
	{ ADAPTER_DISPLAY, 0x50, 0x50, "the monitor's EDID EEPROM" },
	{ ADAPTER_HAT_OR_CAMERA, 0x50, 0x50, "a HAT's EEPROM" },
};

static struct sysfs_text read_name(int number)
{
	return sysfs_read("/sys/bus/i2c/devices/i2c-%d/name", number);
}

/* Some boards wire an ordinary controller to the connector, so that its name tells nothing. */
static bool serves_hdmi_port(int number)
{
	for (int card = 0; card < MAX_CARDS; card++) {
		for (int port = 1; port <= MAX_HDMI_PORTS; port++) {
			struct sysfs_text name = sysfs_read(
				"/sys/class/drm/card%d-HDMI-A-%d/ddc/i2c-dev/i2c-%d/name", card,
				port, number);

			if (name.text[0])
				return true;
		}
	}
	return false;
}

static bool has_power_chip(int number)
{
	for (int address = FIRST_ADDRESS; address <= LAST_ADDRESS; address++) {
		struct sysfs_text uevent =
			sysfs_read("/sys/bus/i2c/devices/%d-%04x/uevent", number, address);

		for (size_t i = 0; i < ARRAY_SIZE(power_chips); i++) {
			if (strstr(uevent.text, power_chips[i]))
				return true;
		}
	}
	return false;
}

static bool serves_pi_hat_or_camera(int number, const char *name)
{
	/* On a Pi 5, kernels have numbered the two camera connectors 4 and 6, or 10 and 11. */
	if (platform_is("brcm,bcm2712"))
		return strstr(name, "DesignWare") &&
		       (number == 0 || number == 4 || number == 6 || number == 10 || number == 11);
	/* The Model B of revision 1 has this controller on the header's pins 3 and 5. */
	if (platform_is("raspberrypi,model-b") && !platform_is("raspberrypi,model-b-"))
		return false;
	return strstr(name, "i2c@7e205000") != NULL;
}

static enum adapter_use find_own_use(int number, const char *name)
{
	/* Only the chipsets' names start so; USB bridges have the word further on. */
	if (strncmp(name, "SMBus", 5) == 0)
		return ADAPTER_SMBUS;
	for (size_t i = 0; i < ARRAY_SIZE(known_names); i++) {
		if (strstr(name, known_names[i].part))
			return known_names[i].use;
	}
	/* Older kernels name a Pi 4's HDMI buses after their driver. */
	if (strstr(name, "Broadcom STB") && platform_is("raspberrypi,"))
		return ADAPTER_DISPLAY;
	if (serves_hdmi_port(number))
		return ADAPTER_DISPLAY;
	if (serves_pi_hat_or_camera(number, name))
		return ADAPTER_HAT_OR_CAMERA;
	return has_power_chip(number) ? ADAPTER_POWER : ADAPTER_FREE;
}

/* The N of a channel named "i2c-N-mux (chan_id M)", or -1. */
static int find_parent(const char *name)
{
	char *end;

	if (strncmp(name, "i2c-", 4) != 0)
		return -1;

	int parent = (int)strtol(name + 4, &end, 10);

	return strncmp(end, "-mux", 4) == 0 ? parent : -1;
}

struct adapter adapter_identify(const char *device)
{
	struct adapter adapter = { .use = ADAPTER_FREE };
	int number = sysfs_get_node_number(device, "i2c-", NULL);

	for (int depth = 0; depth < MAX_MUX_DEPTH && number >= 0; depth++) {
		struct sysfs_text name = read_name(number);

		if (depth == 0)
			snprintf(adapter.name, sizeof(adapter.name), "%.47s", name.text);
		adapter.use = find_own_use(number, name.text);
		if (adapter.use != ADAPTER_FREE)
			break;
		number = find_parent(name.text);
	}
	return adapter;
}

bool adapter_awaits_i2c_dev(const char *device)
{
	int number = sysfs_get_node_number(device, "i2c-", NULL);
	struct kernel_nodes nodes;

	kernel_list_nodes("i2c-", &nodes);
	if (nodes.count > 0 || !read_name(number).text[0])
		return false;
	/* A container may lack a node that the kernel has. */
	return !sysfs_read("/sys/class/i2c-dev/i2c-%d/name", number).text[0];
}

bool adapter_any_awaits_i2c_dev(void)
{
	for (int number = 0; number < KERNEL_MAX_NODES; number++) {
		char device[KERNEL_PATH_SIZE];

		snprintf(device, sizeof(device), "/dev/i2c-%d", number);
		if (adapter_awaits_i2c_dev(device) && adapter_identify(device).use == ADAPTER_FREE)
			return true;
	}
	return false;
}

const char *adapter_describe_use(enum adapter_use use)
{
	static const char *const descriptions[] = {
		[ADAPTER_FREE] = NULL,
		[ADAPTER_DISPLAY] = "the bus of a video output",
		[ADAPTER_SMBUS] = "the mainboard's SMBus",
		[ADAPTER_POWER] = "the bus of a power management chip",
		[ADAPTER_HAT_OR_CAMERA] = "the bus for HAT EEPROMs or cameras",
		[ADAPTER_FIRMWARE] = "an internal bus of the firmware",
	};

	return descriptions[use];
}

const char *adapter_find_memory(enum adapter_use use, int address)
{
	for (size_t i = 0; i < ARRAY_SIZE(memories); i++) {
		if (memories[i].use == use && address >= memories[i].first &&
		    address <= memories[i].last)
			return memories[i].what;
	}
	return NULL;
}

#include "daemon/bus/platform.h"

#include <stdio.h>
#include <string.h>

#include "common/util.h"
#include "daemon/bus/kernel.h"

#define IN_PI_CONFIG " in /boot/firmware/config.txt and a reboot"
#define PI_SPI "`sudo raspi-config nonint do_spi 0`, or dtparam=spi=on" IN_PI_CONFIG
/* raspi-config also loads i2c-dev, which the dtparam does not. */
#define PI_I2C "`sudo raspi-config nonint do_i2c 0`, or dtparam=i2c_arm=on" IN_PI_CONFIG
#define ARMBIAN_OVERLAY                                                                            \
	"an overlay and a reboot (on Armbian, add it to overlays= in /boot/armbianEnv.txt; its "   \
	"name differs by chip"
#define ARMBIAN_SPI                                                                                \
	"enable the header's SPI bus with " ARMBIAN_OVERLAY ", and spi-spidev needs "              \
	"param_spidev_spi_bus=N); another bus may be the boot flash"
#define ARMBIAN_I2C "enable the header's I2C bus with " ARMBIAN_OVERLAY ", such as i2c1)"
#define AND_FREE_IT ", and remove any overlay that gives the panel to a kernel driver"
#define AND_LOAD_IT ", and load its module with `sudo modprobe i2c-dev`"

struct family {
	const char *compatible;
	const char *spi_remedy, *i2c_remedy;
};

/* The first that fits counts; "" fits any board with a device tree. */
static const struct family families[] = {
	{ "raspberrypi,", "enable SPI (" PI_SPI ")" AND_FREE_IT,
	  "enable I2C (" PI_I2C ")" AND_LOAD_IT },
	{ "allwinner,", ARMBIAN_SPI, ARMBIAN_I2C AND_LOAD_IT },
	{ "rockchip,", ARMBIAN_SPI, ARMBIAN_I2C AND_LOAD_IT },
	{ "", "enable the header's SPI bus and a spidev on it in the device tree" AND_FREE_IT,
	  "enable the header's I2C bus in the device tree" AND_LOAD_IT },
};

static const struct family unknown_family = {
	.spi_remedy = "enable SPI (on a Raspberry Pi: " PI_SPI ")" AND_FREE_IT,
	.i2c_remedy = "enable I2C (on a Raspberry Pi: " PI_I2C ")" AND_LOAD_IT,
};

bool platform_is(const char *prefix)
{
	char list[512] = ""; /* strings, each with its NUL */
	int size = kernel_read_file("/sys/firmware/devicetree/base/compatible", list,
				    sizeof(list) - 1);

	for (int at = 0; at < size; at += (int)strlen(list + at) + 1) {
		if (strncmp(list + at, prefix, strlen(prefix)) == 0)
			return true;
	}
	return false;
}

static const struct family *find_family(void)
{
	for (size_t i = 0; i < ARRAY_SIZE(families); i++) {
		if (platform_is(families[i].compatible))
			return &families[i];
	}
	return &unknown_family;
}

const char *platform_explain_enabling(enum bus_kind kind)
{
	const struct family *family = find_family();

	return kind == BUS_I2C ? family->i2c_remedy : family->spi_remedy;
}

struct sysfs_text platform_get_board_name(void)
{
	struct sysfs_text name = sysfs_read("/sys/firmware/devicetree/base/model");

	if (name.text[0])
		return name;

	struct sysfs_text maker = sysfs_read("/sys/class/dmi/id/sys_vendor");
	struct sysfs_text product = sysfs_read("/sys/class/dmi/id/product_name");

	snprintf(name.text, sizeof(name.text), "%.200s%s%.200s", maker.text,
		 maker.text[0] && product.text[0] ? " " : "", product.text);
	return name;
}

/* A value in os-release(5) is quoted as in a shell. */
static struct sysfs_text unquote(const char *value)
{
	struct sysfs_text plain = { "" };
	size_t length = 0;
	char quote = '\0';

	if (*value == '"' || *value == '\'')
		quote = *value++;
	for (; *value && *value != quote; value++) {
		if (*value == '\\' && quote != '\'' && value[1])
			value++;
		plain.text[length++] = *value;
	}
	return plain;
}

struct sysfs_text platform_get_distribution(void)
{
	struct sysfs_text file = sysfs_read("/etc/os-release");

	if (!file.text[0])
		file = sysfs_read("/usr/lib/os-release");

	struct sysfs_text name = sysfs_get_value(&file, "PRETTY_NAME");

	if (!name.text[0])
		name = sysfs_get_value(&file, "NAME");
	return unquote(name.text);
}

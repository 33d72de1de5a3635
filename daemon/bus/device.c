#include "daemon/bus/device.h"

#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "daemon/bus/adapter.h"
#include "daemon/bus/flash.h"
#include "daemon/bus/kernel.h"
#include "daemon/bus/platform.h"
#include "daemon/bus/sysfs.h"

enum {
	PROCESS_NUMBER_BITS = 23
};

/*
 * The kernel lets any number of processes open these nodes, so a claim is a lock on the node: it
 * needs no file and ends with its process. Each I2C address has a range of its own. The length is
 * the holder's process number, which this kind of lock does not otherwise tell. Modules with a
 * GPIO chip select may share a node, as that line keeps them apart.
 */
static struct flock describe_claim(const struct bus_config *config)
{
	struct flock claim = { .l_type = F_WRLCK, .l_whence = SEEK_SET, .l_len = getpid() };

	if (config->kind == BUS_I2C)
		claim.l_start = (off_t)config->address << PROCESS_NUMBER_BITS;
	else if (config->cs.name[0])
		claim.l_type = F_RDLCK;
	return claim;
}

/* Returns the process whose claim is in the way, or 0. */
static pid_t find_holder(int fd, const struct bus_config *config)
{
	struct flock claim = describe_claim(config);

	if (fcntl(fd, F_OFD_GETLK, &claim) < 0 || claim.l_type == F_UNLCK)
		return 0;
	return (pid_t)claim.l_len;
}

static int explain_claim(const struct bus_config *config, pid_t holder, struct error *error)
{
	char address[24] = "";

	if (config->kind == BUS_I2C)
		snprintf(address, sizeof(address), " at address 0x%02x", config->address);
	if (holder == getpid())
		return error_set(error, EBUSY,
				 "another panel of this oledd is on %s%s; give each panel its own "
				 "device, address or cs line",
				 config->device, address);
	return error_set(error, EBUSY,
			 "another oledd (process %d) drives the panel on %s%s; stop it first",
			 (int)holder, config->device, address);
}

static int explain_missing(const struct bus_config *config, struct error *error)
{
	bool is_i2c = config->kind == BUS_I2C;
	struct kernel_nodes nodes;

	if (is_i2c && adapter_awaits_i2c_dev(config->device))
		return error_set(error, ENOENT, "%s does not exist: " PLATFORM_LOAD_I2C_DEV,
				 config->device);
	kernel_list_nodes(is_i2c ? "i2c-" : "spidev", &nodes);
	return error_set(error, ENOENT, "%s does not exist: %s%s", config->device,
			 platform_explain_enabling(config->kind),
			 nodes.count > 0 ? "; `oledd --probe` shows what there is" : "");
}

static int check_not_flash(const struct bus_config *config, struct error *error)
{
	struct flash_finding flash = flash_find(config->device);

	if (flash.risk != FLASH_CERTAIN)
		return 0;
	return error_set(error, EPERM,
			 "%s is %s, and a panel's commands could erase it; `oledd --probe` shows "
			 "the header's bus, or how to enable it",
			 config->device, flash.what);
}

static int check_not_eeprom(const struct bus_config *config, struct error *error)
{
	/* The usual addresses are safe on every bus, and need no search of sysfs. */
	if (config->address == 0x3c || config->address == 0x3d)
		return 0;

	enum adapter_use use = adapter_identify(config->device).use;
	const char *memory = adapter_find_memory(use, config->address);

	if (!memory)
		return 0;
	return error_set(error, EPERM,
			 "%s is %s, where address 0x%02x is %s, which a panel's commands could "
			 "overwrite; panels have 0x3c or 0x3d",
			 config->device, adapter_describe_use(use), config->address, memory);
}

int device_check_harmless(const struct bus_config *config, struct error *error)
{
	if (config->kind == BUS_I2C)
		return check_not_eeprom(config, error);
	if (bus_is_spi(config->kind))
		return check_not_flash(config, error);
	return 0;
}

int device_open(const struct bus_config *config, struct error *error)
{
	struct flock claim = describe_claim(config);
	int fd = kernel_open(config->device);

	if (fd == -ENOENT)
		return explain_missing(config, error);
	if (fd < 0)
		return error_set(error, -fd, "cannot open %s: %s%s", config->device, strerror(-fd),
				 fd == -EACCES ? "; run oledd as root" : "");
	/* Opening sends nothing, and only now is it certain that there is a node to judge. */
	if (device_check_harmless(config, error) < 0) {
		close(fd);
		return error_code(error);
	}
	if (fcntl(fd, F_OFD_SETLK, &claim) == 0)
		return fd;
	/* Any other failure means that the node cannot be locked, and it is used without. */
	if (errno != EAGAIN && errno != EACCES)
		return fd;

	int result = explain_claim(config, find_holder(fd, config), error);

	close(fd);
	return result;
}

int device_check_unclaimed(const struct bus_config *config, struct error *error)
{
	int fd = kernel_open(config->device);

	if (fd < 0)
		return 0;

	pid_t holder = find_holder(fd, config);

	close(fd);
	return holder == 0 || holder == getpid() ? 0 : explain_claim(config, holder, error);
}

bool device_is_missing(const struct bus_config *config)
{
	if (!config->device[0])
		return false;

	int fd = kernel_open(config->device);

	if (fd >= 0)
		close(fd);
	return fd == -ENOENT;
}

int device_get_number(const char *path, const char *prefix)
{
	return sysfs_get_node_number(path, prefix, NULL);
}

/* The board's kernel.h: spidev and i2c-dev with their limits. */
#include <endian.h>
#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <linux/spi/spidev.h>
#include <sched.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>

#include "common/path.h"
#include "daemon/bus/kernel.h"
#include "tests/support/board.h"

enum node {
	NODE_SPI0,
	NODE_SPI1,
	NODE_I2C,
	NODE_COUNT,
};

static const char *const node_paths[] = { "/dev/spidev0.0", "/dev/spidev1.0", "/dev/i2c-1" };

/* A real file stands for each node, so that locks on it are real too. */
static int node_files[NODE_COUNT];

static struct {
	enum node node;
	int address;
} descriptors[256];

static bool node_exists(enum node node)
{
	return node == NODE_I2C ? board.has_i2c : board.has_spi;
}

static int open_node(enum node node)
{
	char path[32];

	board_lock();
	if (!node_files[node])
		node_files[node] = memfd_create("node", 0);
	snprintf(path, sizeof(path), "/proc/self/fd/%d", node_files[node]);

	int fd = open(path, O_RDWR);

	if (fd >= 0)
		descriptors[fd].node = node;
	board_unlock();
	return fd < 0 ? -EIO : fd;
}

static struct board_node *find_added_node(const char *path)
{
	for (size_t i = 0; i < ARRAY_SIZE(board.nodes) && board.nodes[i].path; i++) {
		if (strcmp(path, board.nodes[i].path) == 0)
			return &board.nodes[i];
	}
	return NULL;
}

void kernel_get_node_name(const char *path, char name[KERNEL_PATH_SIZE])
{
	const struct board_node *added = find_added_node(path);

	snprintf(name, KERNEL_PATH_SIZE, "%s", added ? added->name : file_name_of(path));
}

int kernel_open(const char *path)
{
	struct board_node *added = find_added_node(path);

	if (added) {
		added->opens++;
		return open_node(strstr(added->name, "i2c") ? NODE_I2C : NODE_SPI0);
	}
	for (enum node node = 0; node < NODE_COUNT; node++) {
		if (strcmp(path, node_paths[node]) == 0 && node_exists(node))
			return board.open_failure ? -board.open_failure : open_node(node);
	}
	return -ENOENT;
}

void kernel_list_nodes(const char *prefix, struct kernel_nodes *nodes)
{
	nodes->count = 0;
	for (enum node node = 0; node < NODE_COUNT; node++) {
		if (node_exists(node) && strstr(node_paths[node], prefix))
			snprintf(nodes->paths[nodes->count++], KERNEL_PATH_SIZE, "%s",
				 node_paths[node]);
	}
	for (size_t i = 0; i < ARRAY_SIZE(board.nodes) && board.nodes[i].path; i++) {
		if (strstr(board.nodes[i].path, prefix))
			snprintf(nodes->paths[nodes->count++], KERNEL_PATH_SIZE, "%s",
				 board.nodes[i].path);
	}
	for (size_t i = 0; i < ARRAY_SIZE(board.chips); i++) {
		if (board.chips[i].label && strcmp(prefix, "gpiochip") == 0)
			snprintf(nodes->paths[nodes->count++], KERNEL_PATH_SIZE, "/dev/gpiochip%zu",
				 i);
	}
}

int kernel_read_file(const char *path, void *bytes, size_t size)
{
	uint32_t hertz = htobe32(board.i2c_hertz);

	for (size_t i = 0; i < ARRAY_SIZE(board.files) && board.files[i].path; i++) {
		const struct board_file *file = &board.files[i];

		if (strcmp(path, file->path) == 0) {
			memcpy(bytes, file->bytes, MIN(size, file->size));
			return (int)MIN(size, file->size);
		}
	}
	if (strcmp(path, "/sys/module/spidev/parameters/bufsiz") == 0 && !board.hides_bufsiz)
		return snprintf(bytes, size, "%zu\n", board.bufsiz);
	if (strcmp(path, "/sys/bus/i2c/devices/i2c-1/name") == 0 &&
	    (board.has_i2c || board.lacks_i2c_dev))
		return snprintf(bytes, size, "%s\n",
				board.i2c_is_cp2112 ? "CP2112 SMBus Bridge on hidraw0"
						    : "bcm2835 (i2c@7e804000)");
	if (strcmp(path, "/sys/bus/i2c/devices/i2c-1/of_node/clock-frequency") != 0 || !hertz)
		return -ENOENT;
	memcpy(bytes, &hertz, sizeof(hertz));
	return sizeof(hertz);
}

static bool spi_takes_word_bits(uint8_t bits)
{
	return !board.spi_word_sizes || (bits <= 32 && (board.spi_word_sizes >> (bits - 1) & 1));
}

static void spi_deliver(struct receiver *receiver, const uint8_t *bytes, size_t size, int bits)
{
	if (bits == 9 && board.spi_word_sizes) {
		for (size_t i = 0; i < size; i += sizeof(uint16_t)) {
			uint16_t word;

			memcpy(&word, bytes + i, sizeof(word));
			receiver_take_spi(receiver, (uint8_t[]){ word >> 1, word << 7 }, 2);
		}
	} else if (board.spi_drops_cs) {
		for (size_t i = 0; i < size; i++)
			receiver_take_spi(receiver, bytes + i, 1);
	} else {
		receiver_take_spi(receiver, bytes, size);
	}
}

static int spi_transfer(struct board_module *module, const struct spi_ioc_transfer *transfer)
{
	if (roundup(transfer->len, 128) > board.bufsiz)
		return -EMSGSIZE;
	if ((board.spi_longest && transfer->len > board.spi_longest) ||
	    transfer->speed_hz < board.spi_lowest_hertz ||
	    !spi_takes_word_bits(transfer->bits_per_word))
		return -EINVAL;
	if (board.transfer_failure)
		return board_take_failure(&board.transfer_failure);
	board.transfers++;
	board.spi_hertz = transfer->speed_hz;
	/* NOLINTNEXTLINE(performance-no-int-to-ptr): that is how spidev passes pointers */
	spi_deliver(&module->receiver, (uint8_t *)(uintptr_t)transfer->tx_buf, transfer->len,
		    transfer->bits_per_word);
	return transfer->len;
}

static int spi_ioctl(enum node node, unsigned long request, void *argument)
{
	switch (request) {
	case SPI_IOC_WR_MODE:
		if (*(uint8_t *)argument & SPI_NO_CS && !board.offers_no_cs)
			return -EINVAL;
		board.spi_mode = *(uint8_t *)argument;
		return 0;
	case SPI_IOC_WR_BITS_PER_WORD:
		return spi_takes_word_bits(*(uint8_t *)argument) ? 0 : -EINVAL;
	case SPI_IOC_WR_MAX_SPEED_HZ:
		return *(uint32_t *)argument ? 0 : -EINVAL;
	case SPI_IOC_MESSAGE(1):
		return spi_transfer(&board.modules[node], argument);
	default:
		return -ENOTTY;
	}
}

static int i2c_deliver(int address, const uint8_t *bytes, size_t size)
{
	board.i2c_addressed[address] = true;
	if (board.transfer_failure)
		return board_take_failure(&board.transfer_failure);
	if (address != board.i2c_address)
		return -EREMOTEIO;

	int result = board.i2c_on_write ? board.i2c_on_write(bytes, size) : 0;

	if (result == 0)
		receiver_take_i2c(&board.modules[0].receiver, bytes, size);
	return result;
}

static int i2c_transfer(const struct i2c_rdwr_ioctl_data *call)
{
	const struct i2c_msg *message = &call->msgs[0];
	/* That driver keeps only the low byte of a length, and checks that. */
	size_t size = board.i2c_is_cp2112 ? (uint8_t)message->len : message->len;

	if (call->nmsgs != 1)
		board.modules[0].receiver.complaint = "writes are joined by repeated starts";
	if (size > (board.i2c_is_cp2112 ? 61 : 8192))
		return -EINVAL;
	if (!(board.i2c_functions & I2C_FUNC_I2C) || size > board.i2c_longest)
		return -EOPNOTSUPP;

	int result = i2c_deliver(message->addr, message->buf, size);

	if (result < 0)
		return result;
	board.transfers++;
	return 1;
}

static int smbus_transfer(int address, const struct i2c_smbus_ioctl_data *call)
{
	uint8_t bytes[1 + I2C_SMBUS_BLOCK_MAX] = { call->command };
	bool is_read = call->read_write == I2C_SMBUS_READ;
	size_t size = 1;

	if (is_read && board.i2c_read_failure)
		return board_take_failure(&board.i2c_read_failure);
	if (board.i2c_fakes_short_writes && call->size == I2C_SMBUS_BYTE)
		return 0;
	if (board.i2c_sda_is_low && is_read) {
		call->data->byte = 0;
		return 0;
	}
	if (call->size == I2C_SMBUS_I2C_BLOCK_DATA) {
		if (call->data->block[0] > I2C_SMBUS_BLOCK_MAX)
			return -EINVAL;
		if (!(board.i2c_functions & I2C_FUNC_SMBUS_WRITE_I2C_BLOCK))
			return -EOPNOTSUPP;
		size += call->data->block[0];
		memcpy(bytes + 1, call->data->block + 1, size - 1);
	} else if (call->size == I2C_SMBUS_BYTE_DATA && !is_read) {
		bytes[size++] = call->data->byte;
	}

	int result = size > board.i2c_longest ? -EOPNOTSUPP : i2c_deliver(address, bytes, size);

	if (result < 0)
		return result;
	if (is_read && board.i2c_status < 0)
		return -EREMOTEIO;
	if (is_read)
		call->data->byte = board.i2c_status;
	board.transfers++;
	return 0;
}

static int i2c_ioctl(int *address, unsigned long request, void *argument)
{
	switch (request) {
	case I2C_FUNCS:
		*(unsigned long *)argument = board.i2c_functions;
		return 0;
	case I2C_SLAVE:
		*address = (int)(uintptr_t)argument;
		return *address == board.i2c_driver_address ? -EBUSY : 0;
	case I2C_RDWR:
		return i2c_transfer(argument);
	case I2C_SMBUS:
		return smbus_transfer(*address, argument);
	default:
		return -ENOTTY;
	}
}

int kernel_ioctl(int fd, unsigned long request, void *argument)
{
	if (board.yields)
		sched_yield();
	board_lock();

	enum node node = descriptors[fd].node;
	int result = node == NODE_I2C ? i2c_ioctl(&descriptors[fd].address, request, argument)
				      : spi_ioctl(node, request, argument);

	board_unlock();
	return result;
}

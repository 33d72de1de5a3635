#include "libclient/image/bmp-header.h"

#include <stdlib.h>

#include "common/bytes.h"

/* Offsets in the file. */
enum {
	AT_PIXELS_OFFSET = 10,
	AT_INFO = 14, /* starts with its own size */
	AT_WIDTH = 18,
	AT_CORE_HEIGHT = 20,
	AT_HEIGHT = 22,
	AT_CORE_DEPTH = 24,
	AT_DEPTH = 28,
	AT_COMPRESSION = 30,
	AT_COLORS = 46,
	AT_MASKS = 54,
};

/* Sizes of the info header. */
enum {
	INFO_CORE = 12,
	INFO_LARGEST = 124,
};

enum compression {
	UNCOMPRESSED = 0,
	RLE_8 = 1,
	RLE_4 = 2,
	MASKS = 3,
	MASKS_WITH_ALPHA = 6,
};

/* Fields that a short header lacks read as zero. */
struct bmp_header {
	uint8_t bytes[AT_INFO + INFO_LARGEST];
	size_t size;
};

static uint32_t header_u32(const struct bmp_header *header, int at)
{
	return load_u32(header->bytes + at);
}

static int header_u16(const struct bmp_header *header, int at)
{
	return header->bytes[at] | header->bytes[at + 1] << 8;
}

/* Reads on until the header has at least @size bytes. False if the input ends first. */
static bool header_extend(struct bmp_header *header, struct input *input, size_t size)
{
	size_t had = header->size;

	header->size = MAX(had, size);
	return input_read(input, header->bytes + had, header->size - had);
}

static int read_size(struct bmp *bmp, const struct bmp_header *header, struct decoder *decoder)
{
	bool core = header_u32(header, AT_INFO) == INFO_CORE;
	int64_t width, height;

	if (core) {
		width = header_u16(header, AT_WIDTH);
		height = header_u16(header, AT_CORE_HEIGHT);
		bmp->depth = header_u16(header, AT_CORE_DEPTH);
	} else {
		width = (int32_t)header_u32(header, AT_WIDTH);
		height = (int32_t)header_u32(header, AT_HEIGHT);
		bmp->depth = header_u16(header, AT_DEPTH);
	}
	bmp->width = (int)width;
	bmp->height = (int)llabs(height);
	bmp->top_down = height < 0;
	return decoder_start(decoder, width, llabs(height));
}

static struct bmp_field field_of_mask(uint32_t mask)
{
	int shift = mask ? __builtin_ctz(mask) : 0;

	return (struct bmp_field){ shift, mask >> shift };
}

static void set_masks(struct bmp *bmp, uint32_t red, uint32_t green, uint32_t blue, uint32_t alpha)
{
	bmp->red = field_of_mask(red);
	bmp->green = field_of_mask(green);
	bmp->blue = field_of_mask(blue);
	bmp->alpha = field_of_mask(alpha);
}

static bool depth_is_known(int depth)
{
	return depth == 1 || depth == 2 || depth == 4 || depth == 8 || depth == 16 || depth == 24 ||
	       depth == 32;
}

static int read_encoding(struct bmp *bmp, struct bmp_header *header, struct decoder *decoder)
{
	uint32_t compression = header_u32(header, AT_COMPRESSION);
	int depth = bmp->depth;

	if (!depth_is_known(depth))
		return decoder_refuse_variant(decoder, "an unusual number of bits a pixel");
	if ((compression == MASKS || compression == MASKS_WITH_ALPHA) && depth >= 16) {
		int mask_count = compression == MASKS ? 3 : 4;

		if (!header_extend(header, &decoder->input, AT_MASKS + 4 * mask_count))
			return decoder_fail_short(decoder);
		set_masks(bmp, header_u32(header, AT_MASKS), header_u32(header, AT_MASKS + 4),
			  header_u32(header, AT_MASKS + 8), header_u32(header, AT_MASKS + 12));
	} else if ((compression == RLE_8 && depth == 8) || (compression == RLE_4 && depth == 4)) {
		bmp->run_length = true;
	} else if (compression != UNCOMPRESSED) {
		return decoder_refuse_variant(decoder, "an unusual compression");
	} else if (depth == 16) {
		set_masks(bmp, 0x7c00, 0x03e0, 0x001f, 0);
	} else {
		set_masks(bmp, 0xff0000, 0xff00, 0xff, depth == 32 ? 0xff000000 : 0);
	}
	return 0;
}

/* The pixels' offset is trusted over the count of colors, unless it is plainly unset. */
static bool read_palette(struct bmp *bmp, const struct bmp_header *header, struct input *input)
{
	size_t entry_size = header_u32(header, AT_INFO) == INFO_CORE ? 3 : 4;
	size_t offset = header_u32(header, AT_PIXELS_OFFSET);
	size_t count = bmp->depth <= 8 ? 1U << bmp->depth : 0;
	bool has_offset = offset > header->size;

	if (header_u32(header, AT_COLORS))
		count = MIN(count, header_u32(header, AT_COLORS));
	if (has_offset)
		count = MIN(count, (offset - header->size) / entry_size);
	for (size_t i = 0; i < count; i++) {
		uint8_t entry[4];

		if (!input_read(input, entry, entry_size))
			return false;
		bmp->palette[i] = rgb_to_gray(entry[2], entry[1], entry[0]);
	}
	return !has_offset || input_skip(input, offset - header->size - count * entry_size);
}

int bmp_read_header(struct bmp *bmp, struct decoder *decoder)
{
	struct bmp_header header = { 0 };

	*bmp = (struct bmp){ 0 };
	if (!header_extend(&header, &decoder->input, AT_WIDTH))
		return decoder_fail_short(decoder);

	uint32_t info_size = header_u32(&header, AT_INFO);

	if (info_size < INFO_CORE || info_size > INFO_LARGEST)
		return decoder_fail(decoder, "its header has no known size");
	if (!header_extend(&header, &decoder->input, AT_INFO + info_size))
		return decoder_fail_short(decoder);
	if (read_size(bmp, &header, decoder) < 0 || read_encoding(bmp, &header, decoder) < 0)
		return error_code(decoder->error);
	return read_palette(bmp, &header, &decoder->input) ? 0 : decoder_fail_short(decoder);
}

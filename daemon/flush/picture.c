/* The loops over pixels have no branches and no aliasing, so that the compiler vectorises them. */
#include "daemon/flush/picture.h"

#include <stdlib.h>
#include <string.h>

int picture_init(struct glass_picture *picture, const struct panel_layout *layout,
		 struct error *error)
{
	picture->layout = layout;
	picture->gray = calloc(layout->height + 1, layout->width);
	picture_clear_damage(picture);
	return picture->gray ? 0 : error_no_memory(error);
}

void picture_fini(struct glass_picture *picture)
{
	free(picture->gray);
}

/* Where the glass's pixel lies in a frame: at origin + x * right + y * down. */
struct frame_walk {
	int origin, right, down;
};

static struct frame_walk walk_frame(const struct panel_layout *layout)
{
	int right = layout->transposed ? layout->height : 1;
	int down = layout->transposed ? 1 : layout->width;

	return (struct frame_walk){
		.origin = (layout->reversed_x ? (layout->width - 1) * right : 0) +
			  (layout->reversed_y ? (layout->height - 1) * down : 0),
		.right = layout->reversed_x ? -right : right,
		.down = layout->reversed_y ? -down : down,
	};
}

static struct box box_on_glass(const struct panel_layout *layout, struct box box)
{
	if (layout->transposed)
		box = box_transposed(box);
	box = box_intersect(box, (struct box){ 0, 0, layout->width, layout->height });
	if (layout->reversed_x)
		box.x = layout->width - box.x - box.width;
	box.y = layout_glass_row(layout, box.y, box.height);
	return box;
}

/* These three return whether @out changed. */
static bool round_to_bit(const uint8_t *restrict in, uint8_t *restrict out, int count)
{
	uint8_t changes = 0;

	for (int i = 0; i < count; i++) {
		uint8_t gray = in[i] >= 128 ? 255 : 0;

		changes |= gray ^ out[i];
		out[i] = gray;
	}
	return changes;
}

static bool round_to_level(const uint8_t *restrict in, uint8_t *restrict out, int count)
{
	uint8_t changes = 0;

	for (int i = 0; i < count; i++) {
		uint8_t level = (uint16_t)(in[i] + 8) / 17, gray = level * 17;

		changes |= gray ^ out[i];
		out[i] = gray;
	}
	return changes;
}

static bool round_row(const struct panel_layout *layout, const uint8_t *in, uint8_t *out, int count)
{
	if (layout->chip->family->levels == 2)
		return round_to_bit(in, out, count);
	return round_to_level(in, out, count);
}

void picture_update(struct glass_picture *picture, const uint8_t *frame, struct box damage)
{
	const struct panel_layout *layout = picture->layout;
	struct box box = box_on_glass(layout, damage);
	struct frame_walk walk = walk_frame(layout);
	uint8_t gathered[CHIP_MAX_COLUMNS];
	int top = layout->height, bottom = 0; /* of the rows that changed */

	for (int y = box.y; y < box.y + box.height; y++) {
		const uint8_t *in = frame + walk.origin + box.x * walk.right + y * walk.down;
		uint8_t *out = picture->gray + y * layout->width + box.x;

		if (walk.right != 1) {
			for (int i = 0; i < box.width; i++)
				gathered[i] = in[i * walk.right];
			in = gathered;
		}
		if (round_row(layout, in, out, box.width)) {
			top = MIN(top, y);
			bottom = y + 1;
		}
	}
	if (top < bottom)
		picture->damage = box_union(picture->damage,
					    (struct box){ box.x, top, box.width, bottom - top });
}

static void pack_row(const uint8_t *restrict gray, uint8_t *restrict bytes, int count)
{
	for (int i = 0; i < count; i++)
		bytes[i] = (gray[2 * i] & 0xf0) | (gray[2 * i + 1] & 0x0f);
}

/* For units of one byte or two. */
static void pack_reversed_units(const uint8_t *restrict gray, uint8_t *restrict bytes, int count,
				int unit_bytes)
{
	for (int i = 0; i < count; i++)
		bytes[i] = (gray[2 * i + 1] & 0xf0) | (gray[2 * i] & 0x0f);
	if (unit_bytes == 1)
		return;
	for (int i = 0; i < count; i += 2) {
		uint8_t first = bytes[i];

		bytes[i] = bytes[i + 1];
		bytes[i + 1] = first;
	}
}

static void pack_page(const struct glass_picture *picture, int first_row,
		      const uint8_t *restrict old, uint8_t *restrict bytes)
{
	const struct panel_layout *layout = picture->layout;
	const uint8_t *rows[CHIP_PAGE_ROWS];
	int width = layout->width;
	uint8_t hidden = 0;

	for (int bit = 0; bit < CHIP_PAGE_ROWS; bit++) {
		int y = MIN((first_row + bit) % layout->chip->rows, layout->height);

		rows[bit] = picture->gray + y * width;
		hidden |= (y == layout->height) << bit;
	}
	for (int x = 0; x < width; x++)
		bytes[x] = (old[x] & hidden) | (rows[0][x] & 0x01) | (rows[1][x] & 0x02) |
			   (rows[2][x] & 0x04) | (rows[3][x] & 0x08) | (rows[4][x] & 0x10) |
			   (rows[5][x] & 0x20) | (rows[6][x] & 0x40) | (rows[7][x] & 0x80);
}

void picture_pack_line(const struct glass_picture *picture, int start, int line, const uint8_t *old,
		       uint8_t *bytes)
{
	const struct panel_layout *layout = picture->layout;
	int y = wrap(line * layout->line_rows - start, layout->chip->rows);

	if (layout->line_rows > 1)
		pack_page(picture, y, old, bytes);
	else if (layout->doubled) /* 17 x level has the level in both nibbles */
		memcpy(bytes, picture->gray + y * layout->width, layout->width);
	else if (layout->reversed_units)
		pack_reversed_units(picture->gray + y * layout->width, bytes, layout->line_bytes,
				    layout->chip->family->unit_bytes);
	else
		pack_row(picture->gray + y * layout->width, bytes, layout->line_bytes);
}

void picture_to_frame(const struct panel_layout *layout, const uint8_t *gray, uint8_t *frame)
{
	struct frame_walk walk = walk_frame(layout);

	if (walk.right == 1 && walk.down > 0) {
		memcpy(frame, gray, (size_t)layout->width * layout->height);
		return;
	}
	for (int y = 0; y < layout->height; y++)
		for (int x = 0; x < layout->width; x++)
			frame[walk.origin + x * walk.right + y * walk.down] = *gray++;
}

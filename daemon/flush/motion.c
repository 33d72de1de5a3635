#include "daemon/flush/motion.h"

#include <string.h>

#include "daemon/flush/grid.h"

static uint16_t hash_pixels(const uint8_t *gray, int count)
{
	const uint64_t odd = 0x9e3779b97f4a7c15;
	const uint8_t *end = gray + count;
	uint64_t hash = 0;

	/* A product mixes upwards only, so the hash is rotated, and its top bits are the result. */
	for (int words = count / (int)sizeof(hash); words > 0; words--) {
		uint64_t word;

		memcpy(&word, gray, sizeof(word));
		hash = ((hash << 29 | hash >> 35) ^ word) * odd;
		gray += sizeof(word);
	}
	while (gray < end)
		hash = (hash + *gray++) * odd;
	return (uint16_t)((hash ^ hash >> 32) * odd >> 48);
}

void motion_hash_damage(struct motion *motion, const struct glass_picture *picture)
{
	struct box damage = picture->damage;
	int width = picture->layout->width;

	for (int strip = 0; strip < MOTION_STRIPS; strip++) {
		int left = width * strip / MOTION_STRIPS;
		int right = width * (strip + 1) / MOTION_STRIPS;

		if (right <= damage.x || left >= damage.x + damage.width)
			continue;
		for (int y = damage.y; y < damage.y + damage.height; y++)
			motion->glass[strip][y] =
				hash_pixels(picture->gray + y * width + left, right - left);
	}
}

static int count_matches(const struct motion *motion, int height, int start)
{
	uint16_t matches = 0; /* as wide as a hash, so that the loop vectorises without widening */

	for (int strip = 0; strip < MOTION_STRIPS; strip++)
		for (int y = 0; y < height; y++)
			matches += motion->glass[strip][y] == motion->ram[strip][start + y];
	return matches;
}

/*
 * Counts, for each start line, the parts of the picture that it finds in RAM and @start does not.
 * One that gains none cannot be better.
 */
static void find_gains(const struct motion *motion, const struct panel_layout *layout, int start,
		       uint16_t *restrict gains)
{
	int rows = layout->chip->rows;

	for (int strip = 0; strip < MOTION_STRIPS; strip++) {
		for (int y = 0; y < layout->height; y++) {
			const uint16_t *ram = &motion->ram[strip][y];
			uint16_t hash = motion->glass[strip][y];

			if (hash == ram[start])
				continue;
			for (int other = 0; other < rows; other++)
				gains[other] += hash == ram[other];
		}
	}
}

int motion_find_start(const struct motion *motion, const struct panel_layout *layout, int start)
{
	int best = start, most = count_matches(motion, layout->height, start);
	uint16_t gains[CHIP_MAX_ROWS] = { 0 };

	find_gains(motion, layout, start, gains);
	for (int other = 0; other < layout->chip->rows; other++) {
		if (!gains[other])
			continue;

		int matches = count_matches(motion, layout->height, other);

		if (matches > most) {
			most = matches;
			best = other;
		}
	}
	return best;
}

void motion_store(struct motion *motion, const struct panel_layout *layout, int start)
{
	int rows = layout->chip->rows, before_wrap = MIN(layout->height, rows - start);

	for (int strip = 0; strip < MOTION_STRIPS; strip++) {
		const uint16_t *glass = motion->glass[strip];
		uint16_t *ram = motion->ram[strip];

		memcpy(ram + start, glass, before_wrap * sizeof(*ram));
		memcpy(ram, glass + before_wrap, (layout->height - before_wrap) * sizeof(*ram));
		memcpy(ram + rows, ram, rows * sizeof(*ram));
	}
}

/* Narrows @first and @count to the neighbouring @gains with the largest sum, and returns it. */
static int best_run(const int *gains, int *first, int *count)
{
	int end = *first + *count, from = *first;
	int best = 0, sum = 0;

	for (int i = from; i < end; i++) {
		if (sum <= 0) {
			from = i;
			sum = 0;
		}
		sum += gains[i];
		if (sum > best) {
			best = sum;
			*first = from;
			*count = i + 1 - from;
		}
	}
	return best;
}

/* Sums, by line and by column, the bytes that the move would put right less those it would not. */
static void sum_gains(const uint8_t *old, const uint8_t *new, int stride, struct box area, int step,
		      int *by_line, int *by_column)
{
	memset(by_line, 0, GRID_SIZE * sizeof(*by_line));
	memset(by_column, 0, GRID_SIZE * sizeof(*by_column));
	for (int y = area.y; y < area.y + area.height; y++) {
		for (int x = area.x; x < area.x + area.width; x++) {
			int at = y * stride + x;
			int gain = (new[at] == old[at - step]) - (new[at] == old[at]);

			by_line[y] += gain;
			by_column[x] += gain;
		}
	}
}

static struct motion_step try_step(const uint8_t *old, const uint8_t *new, int stride,
				   struct box area, int step)
{
	/* The columns that receive a neighbour; the one that is vacated joins at the end. */
	struct box moved = box_intersect(area, box_moved(area, step, 0));
	int by_line[GRID_SIZE], by_column[GRID_SIZE];

	sum_gains(old, new, stride, moved, step, by_line, by_column);
	best_run(by_line, &moved.y, &moved.height);
	sum_gains(old, new, stride, moved, step, by_line, by_column);

	int gain = best_run(by_column, &moved.x, &moved.width);

	return (struct motion_step){ box_union(moved, box_moved(moved, -step, 0)), step, gain };
}

struct motion_step motion_find_step(const uint8_t *old, const uint8_t *new, int stride,
				    struct box area)
{
	struct motion_step left = try_step(old, new, stride, area, -1);
	struct motion_step right = try_step(old, new, stride, area, 1);

	return right.gain > left.gain ? right : left;
}

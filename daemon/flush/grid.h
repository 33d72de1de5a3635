/* Which units of RAM must be written, as one bit each. */
#pragma once

#include <string.h>

#include "common/box.h"

enum {
	GRID_WORDS = 3,
	GRID_SIZE = 160, /* the most units in a line, and the most lines */
};

struct bits {
	uint64_t words[GRID_WORDS];
};

struct grid {
	int line_count;
	struct bits lines[GRID_SIZE];
};

static inline void grid_clear(struct grid *grid, int line_count)
{
	grid->line_count = line_count;
	memset(grid->lines, 0, line_count * sizeof(grid->lines[0]));
}

static inline void bits_set(struct bits *bits, unsigned int index)
{
	bits->words[index / 64] |= UINT64_C(1) << index % 64;
}

static inline bool bits_test(const struct bits *bits, unsigned int index)
{
	return bits->words[index / 64] >> index % 64 & 1;
}

static inline bool bits_any(const struct bits *bits)
{
	return bits->words[0] | bits->words[1] | bits->words[2];
}

static inline bool bits_equal(const struct bits *a, const struct bits *b)
{
	return a->words[0] == b->words[0] && a->words[1] == b->words[1] &&
	       a->words[2] == b->words[2];
}

static inline void bits_add(struct bits *bits, const struct bits *more)
{
	bits->words[0] |= more->words[0];
	bits->words[1] |= more->words[1];
	bits->words[2] |= more->words[2];
}

static inline void bits_keep(struct bits *bits, const struct bits *kept)
{
	bits->words[0] &= kept->words[0];
	bits->words[1] &= kept->words[1];
	bits->words[2] &= kept->words[2];
}

/* @count bits from @first. */
static inline struct bits bits_range(int first, int count)
{
	struct bits bits;

	for (int i = 0; i < GRID_WORDS; i++) {
		int low = MAX(first - 64 * i, 0), high = MIN(first + count - 64 * i, 64);

		bits.words[i] = low < high ? UINT64_MAX >> (64 - (high - low)) << low : 0;
	}
	return bits;
}

/* The first bit from @from on that has @value; GRID_SIZE if there is none. */
static inline int bits_find(const struct bits *bits, unsigned int from, bool value)
{
	uint64_t wanted = UINT64_MAX << from % 64;

	for (int i = (int)(from / 64); i < GRID_WORDS; i++) {
		uint64_t matches = (value ? bits->words[i] : ~bits->words[i]) & wanted;

		if (matches)
			return 64 * i + __builtin_ctzll(matches);
		wanted = UINT64_MAX;
	}
	return GRID_SIZE;
}

/* The runs of set bits in a line, with those joined that lie close together. */
struct bit_spans {
	int runs;  /* before joining */
	int count; /* after it */
	int width; /* of all spans, with the gaps that they take in */
};

/* Joins runs across gaps of up to @gap bits. This is where the planner spends its time. */
static inline struct bit_spans bits_measure_spans(const struct bits *bits, int gap)
{
	struct bit_spans spans = { 0 };
	int end = -gap - 1; /* of the last run; at first so far away that nothing joins it */

#pragma GCC unroll GRID_WORDS
	for (int i = 0; i < GRID_WORDS; i++) {
		uint64_t word = bits->words[i];

		while (word) {
			/* Adding the lowest set bit clears its run, and sets the bit after that. */
			uint64_t carried = word + (word & -word);
			int first = 64 * i + __builtin_ctzll(word);

			/* A run may go on from the word before. */
			spans.runs += first > end;
			if (first - end > gap) {
				spans.count++;
				end = first;
			}

			int next_end = 64 * i + (carried ? __builtin_ctzll(carried) : 64);

			spans.width += next_end - end;
			end = next_end;
			word &= carried;
		}
	}
	return spans;
}

int grid_count(const struct grid *grid);

/* The smallest box around the set bits inside @area. */
struct box grid_get_bounds(const struct grid *grid, struct box area);

/* @bounds holds all the set bits. */
void grid_transpose(const struct grid *grid, struct box bounds, struct grid *transposed);

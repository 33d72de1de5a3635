#include "daemon/draw/plane.h"

#include <string.h>

enum {
	WORD = 8 /* bytes that are compared at once */
};

/* The first x from @left on at which the rows differ. There is one before @right. */
static int find_first_change(const uint8_t *old, const uint8_t *new, int left, int right)
{
	while (right - left > WORD && memcmp(old + left, new + left, WORD) == 0)
		left += WORD;
	while (old[left] == new[left])
		left++;
	return left;
}

/* The x after the last one before @right at which the rows differ. There is one from @left on. */
static int find_end_of_changes(const uint8_t *old, const uint8_t *new, int left, int right)
{
	while (right - left > WORD && memcmp(old + right - WORD, new + right - WORD, WORD) == 0)
		right -= WORD;
	while (old[right - 1] == new[right - 1])
		right--;
	return right;
}

struct box plane_copy_changes(uint8_t *to, size_t to_stride, const uint8_t *from,
			      size_t from_stride, struct box box)
{
	int end = box.x + box.width;
	int left = end, right = box.x, top = -1, bottom = 0; /* of the changes so far */

	if (box_is_empty(box))
		return (struct box){ 0 };
	for (int y = box.y; y < box.y + box.height; y++) {
		uint8_t *old = to + y * to_stride;
		const uint8_t *new = from + y *from_stride;

		if (memcmp(old + box.x, new + box.x, box.width) == 0)
			continue;
		if (memcmp(old + box.x, new + box.x, left - box.x) != 0)
			left = find_first_change(old, new, box.x, left);
		if (memcmp(old + right, new + right, end - right) != 0)
			right = find_end_of_changes(old, new, right, end);
		memcpy(old + left, new + left, right - left);
		if (top < 0)
			top = y;
		bottom = y + 1;
	}
	return top < 0 ? (struct box){ 0 } : (struct box){ left, top, right - left, bottom - top };
}

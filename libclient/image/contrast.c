#include "libclient/image/contrast.h"

#include "common/util.h"

enum {
	CLIPPED_PERCENT = 1, /* at each end, so that a few specks do not set the range */
	LEAST_RANGE = 32,    /* stretching a narrower one in full would show only noise */
};

/* The first gray, going by @step from @gray, that is not among the @clipped pixels. */
static int find_end(const size_t histogram[256], size_t clipped, int gray, int step)
{
	for (size_t passed = histogram[gray]; passed <= clipped; passed += histogram[gray])
		gray += step;
	return gray;
}

void contrast_stretch(uint8_t *gray, const uint8_t *alpha, size_t count)
{
	size_t histogram[256] = { 0 }, visible = 0;

	for (size_t i = 0; i < count; i++) {
		if (!alpha || alpha[i] >= 128) {
			histogram[gray[i]]++;
			visible++;
		}
	}
	if (visible == 0)
		return;

	size_t clipped = visible * CLIPPED_PERCENT / 100;
	int low = find_end(histogram, clipped, 0, 1);
	int range = find_end(histogram, clipped, 255, -1) - low;

	if (range == 0)
		return;
	if (range < LEAST_RANGE) {
		/* Widened in proportion, so that dark stays dark and light stays light. */
		low -= (LEAST_RANGE - range) * low / (255 - range);
		range = LEAST_RANGE;
	}
	for (size_t i = 0; i < count; i++)
		gray[i] = clamp(((gray[i] - low) * 255 + range / 2) / range, 0, 255);
}

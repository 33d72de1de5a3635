/* How the peaks of a row of bars hold and fall. */
#include <math.h>
#include <stdlib.h>

#include "libclient/widgets/meter.h"

enum {
	FALL_MS = 1500, /* over the whole scale */
	FRAME_MS = 40,
};

struct peak_hold {
	double top;	 /* from which the peak falls */
	int64_t fall_ms; /* when it starts to */
	bool is_aloft;	 /* and else it rests on its bar */
};

struct oled_peaks {
	int hold_ms, wait_ms;
	size_t count;
	double levels[OLED_MAX_BARS];
	struct peak_hold holds[OLED_MAX_BARS];
};

struct oled_peaks *oled_peaks_new(int hold_ms)
{
	struct oled_peaks *peaks = calloc(1, sizeof(*peaks));

	if (peaks) {
		peaks->hold_ms = MAX(hold_ms, 0);
		peaks->wait_ms = -1;
	}
	return peaks;
}

void oled_peaks_free(struct oled_peaks *peaks)
{
	free(peaks);
}

static void shorten_wait(struct oled_peaks *peaks, int64_t hold_left_ms)
{
	int wait_ms = (int)MIN(MAX(hold_left_ms, FRAME_MS), MAX(peaks->hold_ms, FRAME_MS));

	if (peaks->wait_ms < 0 || wait_ms < peaks->wait_ms)
		peaks->wait_ms = wait_ms;
}

/* Returns the level of a peak whose bar is now at @value. */
static double move_peak(struct oled_peaks *peaks, struct peak_hold *hold, double value,
			double fall_per_ms, int64_t now_ms)
{
	/* The hold starts when the bar drops, however long it stood before. */
	if (!hold->is_aloft)
		hold->fall_ms = now_ms + peaks->hold_ms;

	double level = hold->top - fall_per_ms * (double)MAX(now_ms - hold->fall_ms, 0);

	hold->is_aloft = level > value;
	if (!hold->is_aloft) {
		hold->top = value;
		return value;
	}
	shorten_wait(peaks, hold->fall_ms - now_ms);
	return level;
}

const double *oled_peaks_update(struct oled_peaks *peaks, const struct oled_style *style,
				const double *values, size_t count, int64_t now_ms)
{
	struct meter_scale scale = meter_get_scale(style_or_default(style), METER_PERCENT_SCALE);
	double fall_per_ms = scale.max / FALL_MS - scale.min / FALL_MS;

	peaks->wait_ms = -1;
	if (!values || count > OLED_MAX_BARS)
		return NULL;
	for (size_t i = 0; i < count; i++) {
		/* Beyond the scale, a peak would seem to hold for longer. */
		double value = isnan(values[i]) ? NAN : fmin(fmax(values[i], scale.min), scale.max);

		if (count != peaks->count)
			peaks->holds[i] = (struct peak_hold){ .top = value };
		peaks->levels[i] = move_peak(peaks, &peaks->holds[i], value, fall_per_ms, now_ms);
	}
	peaks->count = count;
	return peaks->levels;
}

int oled_peaks_get_wait(const struct oled_peaks *peaks)
{
	return peaks->wait_ms;
}

/* What oled.h 1.2 added for meters. It must compile and link against every later one. */

void (*set_meter_flags_1)(struct oled_style *, unsigned int) = oled_style_set_meter_flags;
void (*set_origin_1)(struct oled_style *, double) = oled_style_set_origin;
void (*set_segments_1)(struct oled_style *, int) = oled_style_set_segments;
void (*set_decimals_1)(struct oled_style *, int) = oled_style_set_decimals;
void (*set_min_range_1)(struct oled_style *, double) = oled_style_set_min_range;
int (*draw_bars_1)(struct oled *, const struct oled_style *, const struct oled_box *,
		   const double *, const double *, size_t) = oled_draw_bars;
struct oled_peaks *(*peaks_new_1)(int) = oled_peaks_new;
void (*peaks_free_1)(struct oled_peaks *) = oled_peaks_free;
const double *(*peaks_update_1)(struct oled_peaks *, const struct oled_style *, const double *,
				size_t, int64_t) = oled_peaks_update;
int (*peaks_get_wait_1)(const struct oled_peaks *) = oled_peaks_get_wait;

#define HOLDS(name, condition) typedef char name[(condition) ? 1 : -1]

HOLDS(flags, OLED_METER_MISSING == 1 && OLED_METER_NEEDLE == 2 && OLED_METER_SCALE == 4 &&
		     OLED_METER_HEADING == 8);
HOLDS(bars, OLED_MAX_BARS >= 1000);

int main(void)
{
	return 0;
}

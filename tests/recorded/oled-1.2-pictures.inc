/* What oled.h 1.2 added for placing and pictures. It must compile and link against every later one. */

void (*box_align_1)(struct oled_box *, const struct oled_box *, enum oled_align,
		    enum oled_align) = oled_box_align;
void (*box_grow_1)(struct oled_box *, int, int, enum oled_align, enum oled_align) = oled_box_grow;
int (*clear_all_1)(struct oled *, const char *const *, void (*)(const char *, const char *, void *),
		   void *) = oled_clear_all;
int (*draw_buffer_1)(struct oled *, const struct oled_style *, const struct oled_box *,
		     const void *, enum oled_format, int) = oled_draw_buffer;
enum oled_light (*judge_pixels_1)(const struct oled *, const struct oled_style *, const uint8_t *,
				  const uint8_t *, size_t) = oled_judge_pixels;
int (*place_to_box_1)(const struct oled_place *, int, int, struct oled_box *) = oled_place_to_box;
int (*place_to_pixel_1)(const struct oled_place *, int, int,
			struct oled_point *) = oled_place_to_pixel;

struct length_1 {
	double amount;
	int is_percent;
};

#define HOLDS(name, condition) typedef char name[(condition) ? 1 : -1]

HOLDS(formats, OLED_FORMAT_GRAY8 == 0 && OLED_FORMAT_MONO_MSB == 1 && OLED_FORMAT_MONO_LSB == 2 &&
		       OLED_FORMAT_RGB565 == 3 && OLED_FORMAT_XRGB8888 == 4);
HOLDS(lights, OLED_LIGHT_TRANSPARENT == 0 && OLED_LIGHT_DARK == 1 && OLED_LIGHT_LIT == 2);
HOLDS(percent, OLED_MAX_PERCENT >= 1000);
HOLDS(length, sizeof(struct oled_length) == sizeof(struct length_1) &&
		      offsetof(struct oled_length, is_percent) == sizeof(double));
HOLDS(place, sizeof(struct oled_place) == 4 * sizeof(struct length_1) &&
		     offsetof(struct oled_place, y) == sizeof(struct length_1) &&
		     offsetof(struct oled_place, width) == 2 * sizeof(struct length_1) &&
		     offsetof(struct oled_place, height) == 3 * sizeof(struct length_1));

int main(void)
{
	return 0;
}

/* The menus and keys of oled.h 1.2. It must compile and link against every later one. */

int (*draw_adjust_1)(struct oled *, const struct oled_style *, const struct oled_box *, double,
		     double) = oled_draw_adjust;
int (*draw_menu_with_values_1)(struct oled *, const struct oled_style *, const struct oled_box *,
			       const char *const *, size_t, size_t) = oled_draw_menu_with_values;
int (*press_key_as_1)(struct oled *, enum oled_key, enum oled_press) = oled_press_key_as;
int (*screenshot_unshifted_1)(struct oled *, struct oled_image **) = oled_screenshot_unshifted;
size_t (*step_menu_1)(size_t, size_t, enum oled_key, int) = oled_step_menu;
double (*step_number_1)(double, double, double, double, enum oled_key, int) = oled_step_number;

#define HOLDS(name, fact) typedef char name##_holds[(fact) ? 1 : -1]
HOLDS(OLED_EVENT_KEY_REPEAT, OLED_EVENT_KEY_REPEAT == 128);
HOLDS(OLED_PRESS_SHORT, OLED_PRESS_SHORT == 0);
HOLDS(OLED_PRESS_HOLD, OLED_PRESS_HOLD == 1);
HOLDS(OLED_PRESS_REPEAT, OLED_PRESS_REPEAT == 2);
HOLDS(OLED_PRESS_KNOB, OLED_PRESS_KNOB == 3);

int main(void)
{
	return 0;
}

/* What oled.h 1.2 added for motion. It must compile and link against every later one. */

int (*layer_set_transition_1)(struct oled *, int) = oled_layer_set_transition;
void (*style_set_scroll_mode_1)(struct oled_style *, enum oled_scroll_mode) =
	oled_style_set_scroll_mode;
void (*style_set_scroll_pause_1)(struct oled_style *, int) = oled_style_set_scroll_pause;

typedef char scroll_modes_1[OLED_SCROLL_LOOP == 0 && OLED_SCROLL_BOUNCE == 1 &&
			    OLED_SCROLL_ONCE == 2 && OLED_SCROLL_UP == 3 ? 1 : -1];

int main(void)
{
	return 0;
}

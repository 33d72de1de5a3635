/* What oled.h 1.2 added for readings. It must compile and link against every later one. */

int (*draw_value_1)(struct oled *, const struct oled_style *, const struct oled_box *, const char *,
		    const double *, size_t) = oled_draw_value;

int main(void)
{
	return 0;
}

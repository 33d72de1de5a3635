/* What oled.h 1.2 added for contrast. It must compile and link against every later one. */

void (*image_stretch_contrast_1)(struct oled_image *) = oled_image_stretch_contrast;

int main(void)
{
	return 0;
}

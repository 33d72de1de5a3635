/*
 * A dial that cairo draws, for a percentage. It stays after the program.
 *
 *     cc cairo-dial.c $(pkg-config --cflags --libs oled cairo) -lm -o cairo-dial
 *     ./cairo-dial 75
 */
#include <cairo/cairo.h>
#include <math.h>
#include <oled.h>
#include <stdio.h>
#include <stdlib.h>

/* Half a circle, lit from the left up to @share, and a needle. */
static void paint_dial(cairo_surface_t *surface, int width, int height, double share)
{
	cairo_t *cairo = cairo_create(surface);
	double radius = fmin(width / 2.0, height) - 8, angle = M_PI * (1 + share);

	cairo_translate(cairo, width / 2.0, (height + radius) / 2);
	cairo_set_source_rgb(cairo, 1, 1, 1);
	cairo_set_line_width(cairo, 1);
	cairo_arc(cairo, 0, 0, radius, angle, 2 * M_PI);
	cairo_stroke(cairo);
	cairo_set_line_width(cairo, 4);
	cairo_arc(cairo, 0, 0, radius, M_PI, angle);
	cairo_stroke(cairo);

	cairo_rotate(cairo, angle);
	cairo_set_line_width(cairo, 2);
	cairo_move_to(cairo, 0, 0);
	cairo_line_to(cairo, 0.8 * radius, 0);
	cairo_stroke(cairo);
	cairo_destroy(cairo);
	cairo_surface_flush(surface);
}

/* Only the commit needs checking: it reports a failure of any step before it. */
static int show(struct oled *oled, double share)
{
	struct oled_box box = { 0, 0, oled_get_width(oled), oled_get_height(oled) };
	cairo_surface_t *surface =
		cairo_image_surface_create(CAIRO_FORMAT_RGB24, box.width, box.height);
	struct oled_style *style = oled_style_new();

	paint_dial(surface, box.width, box.height, share);
	if (style) /* dithering would fray the lines on a 1-bit panel */
		oled_style_set_dither(style, OLED_DITHER_NONE);
	oled_draw_buffer(oled, style, &box, cairo_image_surface_get_data(surface),
			 OLED_FORMAT_XRGB8888, cairo_image_surface_get_stride(surface));
	oled_style_free(style);
	cairo_surface_destroy(surface);
	return oled_commit(oled);
}

int main(int argc, char **argv)
{
	char *end = NULL;
	double percent = argc == 2 ? strtod(argv[1], &end) : NAN;

	if (!(percent >= 0 && percent <= 100) || end == argv[1] || *end) {
		fprintf(stderr, "usage: cairo-dial PERCENT, from 0 to 100\n");
		return 2;
	}

	struct oled *oled = oled_new();
	int failed = oled_connect(oled, NULL, NULL) < 0 || show(oled, percent / 100) < 0;

	if (failed)
		fprintf(stderr, "cairo-dial: %s\n", oled_error(oled));
	oled_free(oled);
	return failed;
}

#include "libclient/widgets/value-reading.h"

#include <ctype.h>
#include <locale.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/utf8.h"
#include "fonts/fit/font-metrics.h"
#include "libclient/widgets/meter.h"

#define DIGITS "0123456789"
#define BLANKS " \t\n\v\f\r"
#define MINUS "−"

enum {
	/* Below these sizes, a pixel font looks better than numerals. */
	LEAST_SMOOTH_SIZE = 11,
	LEAST_CRISP_SIZE = 14,
	LARGE_READING = 22, /* has its unit in medium at least */
};

struct reading_type {
	const struct built_in_font *font; /* NULL for none */
	int size;
};

struct reading {
	const char *text;
	const char *with_minus; /* the same, with the true sign that numerals has */
	bool is_missing;
	bool is_number;	  /* also 1:23 or 1,5, but not eth0 */
	const char *unit; /* NULL for none */
	/* The numbers to leave room for, so that the size stays as the text changes. */
	char expected[3][METER_NUMBER_SIZE];
	int expected_count;
};

/* Reads a decimal number with a point, whatever the program's locale. */
static bool parse_number(const char *text, double *value)
{
	locale_t plain = newlocale(LC_NUMERIC_MASK, "C", (locale_t)0);
	char *end;

	if (!plain)
		return false;
	*value = strtod_l(text, &end, plain);
	freelocale(plain);
	return end > text && !*end && !text[strspn(text, DIGITS "+-.eE")] && isfinite(*value);
}

/* A copy on one line, without blanks at its ends. NULL without memory. */
static char *copy_as_line(const char *text)
{
	char *line = strdup(text + strspn(text, BLANKS));
	size_t end = 0;

	for (size_t at = 0; line && line[at]; at++) {
		if (strchr(BLANKS, line[at]))
			line[at] = ' ';
		else
			end = at + 1;
	}
	if (line)
		line[end] = '\0';
	return line;
}

static void expect(struct painter *painter, struct reading *reading, double value)
{
	if (isfinite(value))
		meter_format_number(painter, reading->expected[reading->expected_count++], value);
}

/* The ends of the scale, and unless those and the decimals say all, a usual widest number. */
static void expect_widest(struct painter *painter, struct reading *reading)
{
	const struct oled_style *style = painter->style;

	expect(painter, reading, style->min);
	expect(painter, reading, style->max);
	if (style->decimals == -1)
		strcpy(reading->expected[reading->expected_count++], "888.8");
	else if (reading->expected_count < 2)
		expect(painter, reading, style->decimals ? 888 : 8888);
}

static int find_least_numerals(const struct painter *painter)
{
	return painter_has_grays(painter) ? LEAST_SMOOTH_SIZE : LEAST_CRISP_SIZE;
}

static bool may_use_numerals(const struct painter *painter, int size, const char *text)
{
	const char *end = text + strlen(text);

	if (!painter_has_new_fonts(painter) || size < find_least_numerals(painter))
		return false;
	while (text < end)
		if (!built_in_font_has(&metrics_numerals, utf8_next(&text, end)))
			return false;
	return true;
}

/* The font for @text in lines of just @size, if there is one. */
static struct reading_type choose_type(const struct painter *painter, int size, const char *text)
{
	struct reading_type type = { .size = size };

	if (may_use_numerals(painter, size, text))
		type.font = &metrics_numerals;
	else if (painter_has_new_fonts(painter) && size % MEDIUM_HEIGHT == 0)
		type.font = &metrics_medium_bold;
	else if (size % PIXEL_HEIGHT == 0)
		type.font = &metrics_pixel;
	else if (size == TINY_HEIGHT)
		type.font = &metrics_tiny;
	return type;
}

static struct reading_type choose_unit_type(const struct painter *painter, int number_size,
					    const char *unit)
{
	int size = number_size * 9 / 20;

	if (may_use_numerals(painter, size, unit))
		return (struct reading_type){ &metrics_numerals, size };
	if (painter_has_new_fonts(painter) && number_size >= LARGE_READING)
		return (struct reading_type){ &metrics_medium, MEDIUM_HEIGHT };
	if (number_size >= PIXEL_HEIGHT)
		return (struct reading_type){ &metrics_pixel, PIXEL_HEIGHT };
	return (struct reading_type){ &metrics_tiny, TINY_HEIGHT };
}

static struct lettering make_lettering(struct reading_type type)
{
	return (struct lettering){ .font = type.font->name,
				   .size = type.size,
				   .flags = OLED_TEXT_OVER | OLED_TEXT_NO_WRAP };
}

static int measure(struct painter *painter, struct reading_type type, const char *text)
{
	return painter_estimate_width(painter, make_lettering(type), text);
}

static const char *get_text(const struct reading *reading, struct reading_type type)
{
	return type.font == &metrics_numerals ? reading->with_minus : reading->text;
}

static int find_unit_gap(struct reading_type type)
{
	return 1 + type.size / 20;
}

/* With the gap before it. */
static int measure_unit(struct painter *painter, const struct reading *reading,
			struct reading_type type)
{
	if (!reading->unit)
		return 0;
	return find_unit_gap(type) +
	       measure(painter, choose_unit_type(painter, type.size, reading->unit), reading->unit);
}

/* A word has no unit, so it may take the unit's room. */
static int measure_shown(struct painter *painter, const struct reading *reading,
			 struct reading_type type)
{
	int width = measure(painter, type, get_text(reading, type));

	return reading->is_number ? width + measure_unit(painter, reading, type) : width;
}

/* A character that tiny lacks may be too tall for its line. */
static bool fits_in_tiny(struct painter *painter, const char *text, int width)
{
	struct lettering tiny = { .font = metrics_tiny.name, .flags = OLED_TEXT_NO_WRAP };

	return painter_text_fits(painter, tiny, (struct box){ 0, 0, width, TINY_HEIGHT }, text);
}

/* In the smallest font, only what shows has to fit. */
static bool fits(struct painter *painter, const struct reading *reading, struct reading_type type,
		 int width)
{
	for (int i = 0; i < reading->expected_count && type.font != &metrics_tiny; i++) {
		char number[METER_NUMBER_SIZE];

		/* A minus is as wide as a digit. */
		memcpy(number, reading->expected[i], sizeof(number));
		if (number[0] == '-')
			number[0] = '8';
		if (measure(painter, type, number) + measure_unit(painter, reading, type) > width)
			return false;
	}
	if (type.font == &metrics_tiny && !(fits_in_tiny(painter, reading->text, width) &&
					    fits_in_tiny(painter, reading->unit, width)))
		return false;
	return measure_shown(painter, reading, type) <= width;
}

static struct reading_type find_largest(struct painter *painter, const struct reading *reading,
					struct box box)
{
	int largest = MIN(box.height, LIMIT_TEXT_SIZE);

	if (painter->style->fields.size)
		largest = MIN(largest, MAX(painter->style->fields.size, TINY_HEIGHT));
	for (int size = largest; size >= TINY_HEIGHT; size--) {
		struct reading_type type = choose_type(painter, size, reading->text);

		if (type.font && fits(painter, reading, type, box.width))
			return type;
	}
	return (struct reading_type){ 0 };
}

static void paint_part(struct painter *painter, struct reading_type type, struct box baseline,
		       const char *text, bool soft)
{
	struct lettering lettering = make_lettering(type);
	int ascent = built_in_font_measure(type.font, type.size).ascent;

	lettering.soft = soft;
	lettering.flags |= OLED_TEXT_ELLIPSIS;
	painter_text(painter, lettering,
		     (struct box){ baseline.x, baseline.y - ascent, baseline.width, type.size },
		     text);
}

static void paint_line(struct painter *painter, const struct reading *reading,
		       struct reading_type type, struct box box)
{
	struct line_metrics line = built_in_font_measure(type.font, type.size);
	const char *text = get_text(reading, type);
	int width = MIN(measure_shown(painter, reading, type), box.width);
	/* The digits are centred, as far as that leaves room for descenders. */
	int top = box.y + MIN((box.height - line.ascent) / 2, box.height - type.size);
	struct box baseline = { box.x + (box.width - width) * painter->style->fields.align / 2,
				top + line.ascent, width, 1 };

	paint_part(painter, type, box_cut_left(&baseline, measure(painter, type, text)), text,
		   reading->is_missing);
	box_cut_left(&baseline, find_unit_gap(type));
	if (reading->is_number && reading->unit)
		paint_part(painter, choose_unit_type(painter, type.size, reading->unit), baseline,
			   reading->unit, true);
}

/* Paints the unit on a line of its own, if the number then gets larger than @beside. */
static bool paint_with_unit_below(struct painter *painter, struct reading reading,
				  struct reading_type beside, struct box box)
{
	struct reading_type unit_type = { &metrics_pixel, PIXEL_HEIGHT };
	const char *unit = reading.unit;
	struct box above = { box.x, box.y, box.width, box.height - unit_type.size };

	reading.unit = NULL;

	struct reading_type type = find_largest(painter, &reading, above);
	int unit_width = measure(painter, unit_type, unit);

	if (type.size <= MAX(beside.size, TINY_HEIGHT) || unit_width > box.width)
		return false;
	box_cut_top(&box, (above.height - type.size) / 2);
	paint_line(painter, &reading, type, box_cut_top(&box, type.size));
	box.x += (box.width - unit_width) * painter->style->fields.align / 2;
	box.y += built_in_font_measure(unit_type.font, unit_type.size).ascent;
	box.width = unit_width;
	if (reading.is_number)
		paint_part(painter, unit_type, box, unit, true);
	return true;
}

static bool fit_and_paint(struct painter *painter, struct reading reading, struct box box)
{
	struct reading_type type = find_largest(painter, &reading, box);

	if (reading.unit && type.size < MEDIUM_HEIGHT &&
	    paint_with_unit_below(painter, reading, type, box))
		return true;
	if (!type.font && reading.unit) {
		reading.unit = NULL;
		type = find_largest(painter, &reading, box);
	}
	/* A word may end in an ellipsis. */
	if (!type.font && !reading.is_number && box.height >= TINY_HEIGHT &&
	    box.width >= 2 * TINY_WIDTH)
		type = (struct reading_type){ &metrics_tiny, TINY_HEIGHT };
	if (!type.font)
		return false;
	if (reading.is_number && !reading.unit)
		meter_leave_out(painter, OLED_PART_UNIT, painter->style->unit);
	paint_line(painter, &reading, type, box);
	return true;
}

static bool paint_text(struct painter *painter, struct box box, const char *text)
{
	const char *unit = painter->style->unit;
	char number[METER_NUMBER_SIZE], with_minus[METER_NUMBER_SIZE + sizeof(MINUS)];
	double value;

	if (painter->style->decimals != -1 && parse_number(text, &value)) {
		meter_format_number(painter, number, value);
		text = number;
	}

	struct reading reading = { .text = *text ? text : "-",
				   .with_minus = *text ? text : MINUS,
				   .is_missing = !*text,
				   .is_number =
					   strpbrk(text, DIGITS) && !isalpha((unsigned char)*text),
				   .unit = unit && *unit ? unit : NULL };

	if (text[0] == '-' && isdigit((unsigned char)text[1]) && strlen(text) < sizeof(number)) {
		snprintf(with_minus, sizeof(with_minus), MINUS "%s", text + 1);
		reading.with_minus = with_minus;
	}
	expect_widest(painter, &reading);
	return fit_and_paint(painter, reading, box);
}

bool value_reading_paint(struct painter *painter, struct box box, const char *text)
{
	char *line = copy_as_line(text ? text : "");

	if (!line) {
		painter_note_result(painter, error_no_memory(&painter->oled->error));
		return false;
	}

	bool is_painted = paint_text(painter, box, line);

	free(line);
	return is_painted;
}

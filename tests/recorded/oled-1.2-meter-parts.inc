/* What oled.h 1.2 added for the parts of a meter. It must compile against every later one. */

#define HOLDS(name, condition) typedef char name[(condition) ? 1 : -1]

HOLDS(flags, OLED_METER_REPORT == 16);
HOLDS(parts, OLED_PART_LABEL == 1 && OLED_PART_UNIT == 2 && OLED_PART_GRAPH == 4 &&
		     OLED_PART_DIAL == 8 && OLED_PART_SCALE == 16);

int main(void)
{
	return 0;
}

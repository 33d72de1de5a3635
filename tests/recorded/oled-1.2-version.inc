/* What oled.h 1.2 added for older daemons. It must compile and link against every later one. */

int (*get_protocol_version_1)(const struct oled *) = oled_get_protocol_version;

int main(void)
{
	return 0;
}

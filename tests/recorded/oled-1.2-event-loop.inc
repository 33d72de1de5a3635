/* The non-blocking mode of oled.h 1.2. It must compile and link against every later one. */

int (*get_error_code_1)(const struct oled *) = oled_get_error_code;
void (*set_interruptible_1)(struct oled *, int) = oled_set_interruptible;
int (*set_nonblocking_1)(struct oled *, int) = oled_set_nonblocking;

#define HOLDS(name, fact) typedef char name##_holds[(fact) ? 1 : -1]
HOLDS(OLED_EVENT_CONNECTED, OLED_EVENT_CONNECTED == 8);
HOLDS(OLED_EVENT_DISCONNECTED, OLED_EVENT_DISCONNECTED == 16);
HOLDS(OLED_EVENT_SHOWN, OLED_EVENT_SHOWN == 32);
HOLDS(OLED_EVENT_ERROR, OLED_EVENT_ERROR == 64);

int main(void)
{
	return 0;
}

#include "daemon/config/values.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "daemon/config/text.h"

enum {
	MINUTES_A_DAY = 24 * 60,
	LONGEST_RESET_MS = 2000,
	USUAL_TRANSITION_MS = 300,
	LONGEST_TRANSITION_MS = 10000,
};

int value_text(const struct key *key, char *text, void *field, struct error *error)
{
	if (strlen(text) >= key->size)
		return error_set(error, EINVAL, "'%.40s...' is over the limit of %zu bytes", text,
				 key->size - 1);
	if (*text == '"' || *text == '\'')
		return error_set(error, EINVAL, "the quotes in %.60s do not enclose the value",
				 text);
	strncpy(field, text, key->size);
	return 0;
}

int value_number(const struct key *key, char *text, void *field, struct error *error)
{
	size_t length = strlen(text);

	if (length > 2 && strcasecmp(text + length - 2, "px") == 0)
		text[length - 2] = '\0';
	return parse_int(strcasecmp(text, "off") == 0 ? "0" : text_trim(text), key->low, key->high,
			 field, error);
}

int value_switch(UNUSED const struct key *key, char *text, void *field, struct error *error)
{
	return parse_switch(text, field, error);
}

int value_switch_or_default(UNUSED const struct key *key, char *text, void *field,
			    struct error *error)
{
	int *setting = field;
	bool on;

	if (strcasecmp(text, "default") == 0) {
		*setting = PANEL_AS_MODEL;
		return 0;
	}
	if (parse_switch(text, &on, error) < 0)
		return error_code(error);
	*setting = on;
	return 0;
}

int value_level(UNUSED const struct key *key, char *text, void *field, struct error *error)
{
	return strcasecmp(text, "default") == 0 ? 0 : parse_level(text, field, error);
}

int value_duration(const struct key *key, char *text, void *field, struct error *error)
{
	int result = parse_duration(text, field, error);

	if (result == 0 && *(int *)field < key->low)
		return error_set(error, EINVAL, "'%.60s' is not a time of %dms or more", text,
				 key->low);
	return result;
}

int value_period(const struct key *key, char *text, void *field, struct error *error)
{
	int *milliseconds = field;

	if (parse_duration(text, milliseconds, error) < 0)
		return error_code(error);
	if (*milliseconds != 0 && *milliseconds < key->low)
		return error_set(error, EINVAL,
				 "'%.60s' is neither 'off' nor a time of %dms or more", text,
				 key->low);
	return 0;
}

/* Cuts the first of several times off @text, and returns the rest. A unit may follow a blank. */
static char *cut_after_time(char *text)
{
	char *gap = text + strcspn(text, BLANKS ",");

	if (isalpha((unsigned char)gap[strspn(gap, BLANKS)])) {
		gap += strspn(gap, BLANKS);
		gap += strcspn(gap, BLANKS ",");
	}

	char *rest = gap + strspn(gap, BLANKS ",");

	*gap = '\0';
	return rest;
}

static bool read_reset_part(const char *text, int *milliseconds)
{
	struct error ignored;

	return parse_duration(text, milliseconds, &ignored) == 0 && *milliseconds > 0 &&
	       *milliseconds <= LONGEST_RESET_MS;
}

int value_reset_time(UNUSED const struct key *key, char *text, void *field, struct error *error)
{
	struct reset_time *time = field;

	if (strcasecmp(text, "default") == 0)
		return 0;

	const char *wait = cut_after_time(text);

	if (!read_reset_part(text, &time->low_ms) || !read_reset_part(wait, &time->wait_ms))
		return error_set(
			error, EINVAL,
			"give the pulse and the wait after it, each from 1ms to 2s and with "
			"its unit, such as '100ms 150ms'");
	return 0;
}

int value_frequency(UNUSED const struct key *key, char *text, void *field, struct error *error)
{
	return parse_frequency(text, field, error);
}

int value_gamma(UNUSED const struct key *key, char *text, void *field, struct error *error)
{
	return parse_gamma(text, field, error);
}

int value_model(UNUSED const struct key *key, char *text, void *field, struct error *error)
{
	return model_find(text, &((struct panel_config *)field)->model, error);
}

int value_vcc(UNUSED const struct key *key, char *text, void *field, struct error *error)
{
	static const char *const words[] = { [PANEL_VCC_AS_MODEL] = "default",
					     [PANEL_VCC_INTERNAL] = "internal",
					     [PANEL_VCC_EXTERNAL] = "external",
					     NULL };
	int index = 0;
	int result = parse_word(text, words, &index, error);

	*(enum panel_vcc *)field = index;
	return result;
}

int value_rotation(UNUSED const struct key *key, char *text, void *field, struct error *error)
{
	int *degrees = field;

	if (parse_int(text, 0, 270, degrees, error) < 0 || *degrees % 90 != 0)
		return error_set(error, EINVAL, "'%.60s' is not 0, 90, 180 or 270 degrees", text);
	return 0;
}

int value_mirror(UNUSED const struct key *key, char *text, void *field, struct error *error)
{
	/* Two sets of four words. Bit 0 of a word's index is x, and bit 1 is y. */
	static const char *const words[] = { "off",	   "x",	       "y",    "xy", "none",
					     "horizontal", "vertical", "both", NULL };
	struct panel_config *panel = field;
	int index = 0;
	int result = parse_word(text, words, &index, error);

	panel->mirror_x = index & 1;
	panel->mirror_y = index & 2;
	return result;
}

int value_com_pins(UNUSED const struct key *key, char *text, void *field, struct error *error)
{
	static const char *const words[] = { [PANEL_COM_AS_MODEL] = "default",
					     [PANEL_COM_SEQUENTIAL] = "sequential",
					     [PANEL_COM_ALTERNATE] = "alternate",
					     [PANEL_COM_SEQUENTIAL_SWAPPED] = "sequential-swapped",
					     [PANEL_COM_ALTERNATE_SWAPPED] = "alternate-swapped",
					     NULL };
	int index = 0, argument, result = 0;

	/* Datasheets and other drivers give the argument of DAh: 02, 12, 22 or 32, as above. */
	if (parse_int(text, 0, 0x32, &argument, error) == 0 && argument % 16 == 2)
		index = PANEL_COM_SEQUENTIAL + argument / 16;
	else
		result = parse_word(text, words, &index, error);
	*(enum panel_com_pins *)field = index;
	return result;
}

int value_init(UNUSED const struct key *key, char *text, void *field, struct error *error)
{
	struct panel_config *panel = field;

	for (char *item = text_next_item(&text); item; item = text_next_item(&text)) {
		char *end;
		unsigned long byte = strtoul(item, &end, 16);

		if (!isxdigit((unsigned char)*item) || byte > UINT8_MAX ||
		    (*end && strcasecmp(end, "h") != 0))
			return error_set(error, EINVAL,
					 "'%.60s' is not a hexadecimal byte such as D5 or 0xD5",
					 item);
		if (panel->init_size == PANEL_MAX_INIT)
			return error_set(error, EINVAL, "this is over the limit of %d bytes",
					 PANEL_MAX_INIT);
		panel->init[panel->init_size++] = (uint8_t)byte;
	}
	return 0;
}

/* Reads 22:30 or 22, and the blanks around it. Returns minutes since midnight, or -1. */
static int time_read(char **cursor)
{
	char *at = *cursor + strspn(*cursor, BLANKS);
	long minute = 0;

	if (!isdigit((unsigned char)*at))
		return -1;

	long hour = strtol(at, &at, 10);

	if (*at == ':' && strspn(at + 1, "0123456789") == 2)
		minute = strtol(at + 1, &at, 10);
	*cursor = at + strspn(at, BLANKS);
	if (hour > 24 || minute > 59 || hour * 60 + minute > MINUTES_A_DAY)
		return -1;
	return (int)(hour * 60 + minute) % MINUTES_A_DAY;
}

static bool dash_skip(char **cursor)
{
	static const char *const dashes[] = { "-", "\u2013", "to" };

	for (size_t i = 0; i < ARRAY_SIZE(dashes); i++) {
		if (strncasecmp(*cursor, dashes[i], strlen(dashes[i])) == 0) {
			*cursor += strlen(dashes[i]);
			return true;
		}
	}
	return false;
}

/* Reads a span with its action, if it has one, and moves @cursor to the next span. */
static int night_span_read(char **cursor, struct night_span *span, struct error *error)
{
	static const char *const actions[] = { "dim", "sleep", NULL };
	const char *text = *cursor;
	int action = 0;

	span->start = time_read(cursor);
	span->end = dash_skip(cursor) ? time_read(cursor) : -1;
	if (span->start < 0 || span->end < 0 || span->start == span->end)
		return error_set(error, EINVAL,
				 "'%.60s' is not 'off' or two different times, such as "
				 "'22:00-07:00 dim' or '23:30-06:00 sleep'",
				 text);
	if (isalpha((unsigned char)**cursor) &&
	    parse_word(text_next_item(cursor), actions, &action, error) < 0)
		return error_code(error);
	span->sleeps = action == 1;
	*cursor += strspn(*cursor, BLANKS ",");
	return 0;
}

int value_night(UNUSED const struct key *key, char *text, void *field, struct error *error)
{
	struct care_config *care = field;

	care->night_count = 0;
	if (strcasecmp(text, "off") == 0)
		return 0;
	do {
		if (care->night_count == CARE_MAX_NIGHT_SPANS)
			return error_set(error, EINVAL, "this is over the limit of %d spans",
					 CARE_MAX_NIGHT_SPANS);
		if (night_span_read(&text, &care->night[care->night_count++], error) < 0)
			return error_code(error);
	} while (*text);
	return 0;
}

int value_on_stop(UNUSED const struct key *key, char *text, void *field, struct error *error)
{
	static const char *const words[] = { "off", "keep", NULL };
	int index = 0;
	int result = parse_word(text, words, &index, error);

	*(bool *)field = index == 1;
	return result;
}

int value_wake_on(UNUSED const struct key *key, char *text, void *field, struct error *error)
{
	static const char *const words[] = { "content", "keys", NULL };
	int index = 0;
	int result = parse_word(text, words, &index, error);

	*(bool *)field = index == 1;
	return result;
}

int value_page_transition(UNUSED const struct key *key, char *text, void *field,
			  struct error *error)
{
	static const char *const words[] = {
		[PAGE_CUT] = "off", [PAGE_SLIDE] = "slide", [PAGE_FADE] = "fade", NULL
	};
	struct page_transition *transition = field;
	char *gap = text + strcspn(text, BLANKS ",");
	const char *time = gap + strspn(gap, BLANKS ",");
	int index;

	*gap = '\0';
	if (parse_word(text, words, &index, error) < 0)
		return error_code(error);
	transition->effect = index;
	transition->milliseconds = index == PAGE_CUT ? 0 : USUAL_TRANSITION_MS;
	if (!*time)
		return 0;
	if (transition->effect == PAGE_CUT)
		return error_set(error, EINVAL, "'off' takes no time; give 'slide' or 'fade' one");
	if (parse_duration(time, &transition->milliseconds, error) < 0)
		return error_code(error);
	if (transition->milliseconds > LONGEST_TRANSITION_MS)
		return error_set(error, EINVAL, "'%.60s' is over 10s; give a time such as 300ms",
				 time);
	return 0;
}

int value_controller_gpio(UNUSED const struct key *key, char *text, void *field,
			  struct error *error)
{
	static const char *const words[] = { [PANEL_GPIO_AS_MODEL] = "default",
					     [PANEL_GPIO_OFF] = "off",
					     [PANEL_GPIO_LOW] = "low",
					     [PANEL_GPIO_HIGH] = "high",
					     NULL };
	enum panel_gpio *pins = field;
	int count = 0;

	for (char *item = text_next_item(&text); item; item = text_next_item(&text)) {
		int index;

		if (count == 2)
			return error_set(error, EINVAL,
					 "give two words, for GPIO0 and GPIO1, such as 'high off'");
		if (parse_word(item, words, &index, error) < 0)
			return error_code(error);
		pins[count++] = index;
	}
	return 0;
}

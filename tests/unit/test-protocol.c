/* Encoding and decoding, for every message that has a layout. */
#include <string.h>

#include "oled.h"
#include "protocol/entries.h"
#include "protocol/layouts.h"
#include "tests/support/suite.h"

static uint8_t letters[4096], noise[4096];

static void *member(struct message *message, const struct field *field)
{
	return (char *)message + field->offset;
}

static int32_t random_number(const struct field *field)
{
	uint32_t value;

	random_fill(&value, sizeof(value));
	if (random_between(0, 3) == 0)
		return random_between(0, 1) ? field->low : field->high;
	return (int32_t)(field->low + value % ((int64_t)field->high - field->low + 1));
}

static struct message random_message(const struct message_layout *layout)
{
	struct message message = { .type = layout->type };

	random_fill(noise, sizeof(noise));
	for (size_t i = 0; i < sizeof(letters); i++)
		letters[i] = (uint8_t)(' ' + noise[i] % 95);
	for (const struct field *field = layout->fields; field->name; field++) {
		if (field->kind == FIELD_NUMBER)
			*(int32_t *)member(&message, field) = random_number(field);
		else
			*(struct bytes *)member(&message, field) =
				(struct bytes){ (field->kind == FIELD_NAME ? letters : noise) +
							random_between(0, 99),
						(size_t)random_between(field->low,
								       MIN(field->high, 300)) };
	}
	return message;
}

static const struct message_layout *random_layout(void)
{
	static const unsigned int groups[] = { 0x0000, 0x0040, 0x0100, 0x0140, 0x8000, 0xc000 };
	const struct message_layout *layout = NULL;

	while (!layout)
		layout = message_layout_find(groups[random_between(0, 5)] + random_between(0, 31));
	return layout;
}

static struct bytes encode_body(const struct message *message, struct buffer *buffer)
{
	struct error error;

	ck_assert_msg(message_encode(message, buffer, &error) == 0, "%s", error.text);

	struct bytes whole = buffer_bytes(buffer);
	struct message_header header = message_read_header(whole.data);

	ck_assert_uint_eq(header.type, message->type);
	ck_assert_uint_eq(header.size + MESSAGE_HEADER_SIZE, whole.size);
	return (struct bytes){ whole.data + MESSAGE_HEADER_SIZE, header.size };
}

static void assert_same_fields(struct message *a, struct message *b)
{
	for (const struct field *field = message_layout_find(a->type)->fields; field->name;
	     field++) {
		if (field->kind == FIELD_NUMBER) {
			ck_assert_int_eq(*(int32_t *)member(a, field),
					 *(int32_t *)member(b, field));
		} else {
			const struct bytes *one = member(a, field), *other = member(b, field);

			ck_assert_uint_eq(one->size, other->size);
			ck_assert_mem_eq(one->data, other->data, one->size);
		}
	}
}

START_TEST(the_constants_of_oled_h_are_those_of_the_wire)
{
	ck_assert_int_eq(OLED_STATE_STARTING, PANEL_STARTING);
	ck_assert_int_eq(OLED_STATE_ON, PANEL_ON);
	ck_assert_int_eq(OLED_STATE_ASLEEP, PANEL_ASLEEP);
	ck_assert_int_eq(OLED_STATE_OFFLINE, PANEL_OFFLINE);
	ck_assert_int_eq(OLED_EVENT_FRAME, SUBSCRIBE_FRAME);
	ck_assert_int_eq(OLED_EVENT_STATE, SUBSCRIBE_STATE);
	ck_assert_int_eq(OLED_LIST_PANELS, LIST_PANELS);
	ck_assert_int_eq(OLED_LIST_LAYERS, LIST_LAYERS);
	ck_assert_int_eq(OLED_LIST_FONTS, LIST_FONTS);
	ck_assert_int_eq(OLED_LIST_WEAR, LIST_WEAR);
	ck_assert_int_eq(OLED_ALIGN_START, TEXT_ALIGN_START);
	ck_assert_int_eq(OLED_ALIGN_CENTER, TEXT_ALIGN_CENTER);
	ck_assert_int_eq(OLED_ALIGN_END, TEXT_ALIGN_END);
	ck_assert_int_eq(OLED_TEXT_OVER, TEXT_FLAG_OVER);
	ck_assert_int_eq(OLED_TEXT_NO_WRAP, TEXT_FLAG_NO_WRAP);
	ck_assert_int_eq(OLED_TEXT_ELLIPSIS, TEXT_FLAG_ELLIPSIS);
	ck_assert_int_eq(OLED_TEXT_INVERT, TEXT_FLAG_INVERT);
	ck_assert_int_eq(OLED_TEXT_FIT, TEXT_FLAG_FIT);
	ck_assert_int_eq(OLED_TEXT_SCROLL, TEXT_FLAG_SCROLL);
	ck_assert_int_eq(OLED_TEXT_NO_SMOOTH, TEXT_FLAG_NO_SMOOTH);
	ck_assert_int_eq(OLED_DITHER_NONE, DITHER_NONE);
	ck_assert_int_eq(OLED_DITHER_DIFFUSION, DITHER_DIFFUSION);
	ck_assert_int_eq(OLED_DITHER_ORDERED, DITHER_ORDERED);
	ck_assert_int_eq(OLED_SCROLL_LOOP, SCROLL_LOOP);
	ck_assert_int_eq(OLED_SCROLL_BOUNCE, SCROLL_BOUNCE);
	ck_assert_int_eq(OLED_SCROLL_ONCE, SCROLL_ONCE);
	ck_assert_int_eq(OLED_SCROLL_UP, SCROLL_UP);
	ck_assert_int_eq(OLED_DIRECTION_HORIZONTAL, GRADIENT_HORIZONTAL);
	ck_assert_int_eq(OLED_DIRECTION_VERTICAL, GRADIENT_VERTICAL);
	ck_assert_int_eq(OLED_TYPE_NUMBER, ENTRY_NUMBER);
	ck_assert_int_eq(OLED_TYPE_BOOLEAN, ENTRY_BOOLEAN);
	ck_assert_int_eq(OLED_TYPE_TEXT, ENTRY_TEXT);
}
END_TEST

START_TEST(any_message_survives_encoding_with_fields_appended)
{
	for (int round = 0; round < 2000; round++) {
		struct message sent = random_message(random_layout()), received;
		struct buffer buffer = { 0 };
		struct bytes body = encode_body(&sent, &buffer);
		struct error error;
		size_t more = (size_t)random_between(0, 1) * 12;

		buffer_add(&buffer, noise, more);
		body = (struct bytes){ buffer.data + MESSAGE_HEADER_SIZE, body.size + more };
		ck_assert_int_eq(message_decode(sent.type, body, &received, &error), 0);
		assert_same_fields(&sent, &received);
		buffer_release(&buffer);
	}
}
END_TEST

START_TEST(a_message_cut_anywhere_is_refused_by_the_name_of_a_field)
{
	for (int round = 0; round < 200; round++) {
		struct message sent = random_message(random_layout()), received;
		struct buffer buffer = { 0 };
		struct bytes body = encode_body(&sent, &buffer);
		struct error error;

		while (body.size-- > 0) {
			ck_assert_int_eq(message_decode(sent.type, body, &received, &error),
					 -EBADMSG);
			assert_contains(error.text, "ends before its field");
		}
		buffer_release(&buffer);
	}
}
END_TEST

START_TEST(a_number_out_of_range_is_named_and_nothing_is_encoded)
{
	struct message line = { .type = REQUEST_LINE, .to.y = 32768, .stroke = 1 };
	struct buffer buffer = { 0 };
	struct error error;

	ck_assert_int_eq(message_encode(&line, &buffer, &error), -ERANGE);
	ck_assert_str_eq(error.text, "end y is 32768; it must be from -32767 to 32767");
	ck_assert_uint_eq(buffer_size(&buffer), 0);
}
END_TEST

START_TEST(names_hold_nothing_that_steers_a_terminal)
{
	static const char *const bad[] = { "a\033[2J", "two\nlines", "\xff", "\xc2\x9b" };
	struct message select = { .type = REQUEST_SELECT, .name = bytes_from_text(bad[_i]) };
	struct buffer buffer = { 0 };
	struct error error;

	ck_assert_int_eq(message_encode(&select, &buffer, &error), -EINVAL);
	assert_contains(error.text, "without control characters");
}
END_TEST

START_TEST(the_limit_of_a_message_counts_its_header)
{
	struct error error;

	ck_assert_int_eq(message_check_size(LIMIT_MESSAGE - MESSAGE_HEADER_SIZE, &error), 0);
	ck_assert_int_eq(message_check_size(LIMIT_MESSAGE - MESSAGE_HEADER_SIZE + 1, &error),
			 -EMSGSIZE);
	assert_contains(error.text, "2 MiB");
}
END_TEST

START_TEST(entries_come_back_and_a_cut_list_is_noticed)
{
	struct buffer list = { 0 };
	struct entry entry;

	entries_add_number(&list, "z", INT64_MIN);
	entries_add_text(&list, "name", "main");

	struct reader reader = { .rest = buffer_bytes(&list) };

	reader.rest.size--;
	ck_assert(entries_take(&reader, &entry));
	ck_assert_uint_eq(entry.type, ENTRY_NUMBER);
	ck_assert_int_eq(entry.number, INT64_MIN);
	ck_assert(!entries_take(&reader, &entry));
	ck_assert(reader.failed);
	buffer_release(&list);
}
END_TEST

void add_tests(TCase *tests)
{
	tcase_add_test(tests, the_constants_of_oled_h_are_those_of_the_wire);
	tcase_add_test(tests, any_message_survives_encoding_with_fields_appended);
	tcase_add_test(tests, a_message_cut_anywhere_is_refused_by_the_name_of_a_field);
	tcase_add_test(tests, a_number_out_of_range_is_named_and_nothing_is_encoded);
	tcase_add_loop_test(tests, names_hold_nothing_that_steers_a_terminal, 0, 4);
	tcase_add_test(tests, the_limit_of_a_message_counts_its_header);
	tcase_add_test(tests, entries_come_back_and_a_cut_list_is_noticed);
}

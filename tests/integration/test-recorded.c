/*
 * Recorded protocol bytes: the library must still send them, and the daemon still take them.
 * Recorded options and JSON keys: oledctl must still have them.
 */
#include <oled.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include "protocol/entries.h"
#include "protocol/layouts.h"
#include "tests/support/session.h"
#include "tests/support/suite.h"
#include "tests/support/wire.h"

struct line {
	char kind;
	bool varies;
	uint8_t bytes[256];
	size_t size;
};

static const char *const recordings[] = { "protocol-1.hex",	     "protocol-1.1.hex",
					  "protocol-1.1-keys.hex",   "protocol-2.hex",
					  "protocol-1.2-motion.hex", "protocol-1.2-keys.hex" };

static FILE *open_recording(const char *name)
{
	char path[4096];

	snprintf(path, sizeof(path), "%s/tests/recorded/%s", getenv("SOURCE_DIR"), name);

	FILE *file = fopen(path, "re");

	ck_assert_ptr_nonnull(file);
	return file;
}

static bool read_line(FILE *file, struct line *line)
{
	char text[1024];

	do {
		if (!fgets(text, sizeof(text), file)) {
			fclose(file);
			return false;
		}
	} while (text[0] == '#');
	*line = (struct line){ .kind = text[0], .varies = strchr(text, '~') };
	for (const char *at = text + 1; at += strspn(at, " ~\n"), *at; at += 2)
		line->bytes[line->size++] = (uint8_t)strtoul((char[]){ at[0], at[1], 0 }, NULL, 16);
	return true;
}

/* A message may have grown at its end. */
static bool matches(const struct line *line, struct bytes message)
{
	size_t size = line->varies ? MESSAGE_HEADER_SIZE : line->size;

	return message.size >= size && memcmp(message.data + 4, line->bytes + 4, size - 4) == 0;
}

START_TEST(the_daemon_answers_as_recorded)
{
	struct line line;

	session_start("ssd1322-256x64", "");

	int fd = wire_open(), count = 0;

	for (FILE *file = open_recording(recordings[_i]); read_line(file, &line);) {
		if (line.kind == '>')
			wire_send_bytes(fd, line.bytes, line.size);
		else if (line.kind == '<')
			ck_assert_msg(matches(&line, wire_read_bytes(fd)), "reply %d differs",
				      ++count);
	}
}
END_TEST

START_TEST(every_message_is_in_the_recording)
{
	static bool seen[0x10000];
	struct line line;

	session_prepare();
	for (size_t i = 0; i < ARRAY_SIZE(recordings); i++)
		for (FILE *file = open_recording(recordings[i]); read_line(file, &line);)
			seen[message_read_header(line.bytes).type] = true;
	for (unsigned int type = 0; type < ARRAY_SIZE(seen); type++)
		if (message_layout_find(type))
			ck_assert_msg(seen[type], "0x%04x is not recorded", type);
}
END_TEST

static int listen_as_daemon(void)
{
	struct sockaddr_un address = { .sun_family = AF_UNIX };
	int listening = socket(AF_UNIX, SOCK_STREAM, 0);

	snprintf(address.sun_path, sizeof(address.sun_path), "%s", session.socket);
	ck_assert_int_eq(bind(listening, (struct sockaddr *)&address, sizeof(address)), 0);
	ck_assert_int_eq(listen(listening, 1), 0);
	return listening;
}

static pid_t play_daemon(void)
{
	int listening = listen_as_daemon();
	pid_t process = fork();
	struct line line;

	if (process != 0)
		return process;

	int fd = accept(listening, NULL, NULL);

	for (FILE *file = open_recording(recordings[0]); read_line(file, &line);) {
		/* The one field that a later library changes. */
		if (load_u32(line.bytes + 4) == REQUEST_HELLO)
			store_u32(line.bytes + MESSAGE_HEADER_SIZE + 4, PROTOCOL_VERSION);
		if (line.kind != '>') {
			wire_send_bytes(fd, line.bytes, line.size);
		} else if (!matches(&line, wire_read_bytes(fd))) {
			fprintf(stderr, "request 0x%04x differs\n", load_u32(line.bytes + 4));
			_exit(1);
		}
	}
	_exit(0);
}

static void change_layer(struct oled *oled)
{
	struct oled_box box;

	oled_select_layer(oled, "caf\xc3\xa9");
	oled_layer_set_box(oled, &(struct oled_box){ -3, 4, 100, 50 });
	oled_layer_set_z(oled, -7);
	oled_layer_set_alpha(oled, 200);
	oled_layer_set_opaque(oled, 1);
	oled_layer_set_visible(oled, 0);
	oled_layer_set_kept(oled, 1);
	oled_layer_set_expiry(oled, 600000);
	oled_layer_set_page(oled, "two");
	ck_assert_int_eq(oled_layer_get_box(oled, &box), 0);
	ck_assert(box.x == -3 && box.y == 4 && box.width == 100 && box.height == 50);
}

static void draw(struct oled *oled)
{
	static const struct oled_point points[] = { { 1, 2 }, { 30, 4 }, { -5, 60 } };
	struct oled_box extent, box = { 1, 2, 30, 40 };
	struct oled_style *style = oled_style_new();

	oled_style_set_gray(style, 170);
	oled_style_set_stroke(style, 3);
	oled_style_set_filled(style, 1);
	oled_style_set_font(style, "pixel");
	oled_style_set_size(style, 16);
	oled_style_set_align(style, OLED_ALIGN_CENTER, OLED_ALIGN_END);
	oled_style_set_line_spacing(style, -1);
	oled_style_set_text_flags(style, OLED_TEXT_ELLIPSIS | OLED_TEXT_INVERT);
	oled_style_set_scroll_speed(style, 45);
	oled_style_set_dither(style, OLED_DITHER_ORDERED);

	oled_clear(oled, NULL);
	oled_draw_text(oled, style, &box, "Hi");
	ck_assert_int_eq(oled_measure_text(oled, style, &box, "Hi", &extent), 16);
	ck_assert(extent.x == 5 && extent.y == 26 && extent.width == 22 && extent.height == 16);
	oled_draw_pixels(oled, style, &(struct oled_box){ 5, 6, 2, 1 }, (uint8_t[]){ 17, 34 },
			 (uint8_t[]){ 255, 128 });
	oled_draw_line(oled, style, 1, 2, 8, 9);
	oled_draw_rect(oled, style, &box, 5);
	oled_draw_ellipse(oled, style, &box);
	oled_draw_arc(oled, style, 10, 11, 12, -90, 45);
	oled_draw_polygon(oled, style, points, 3);
	oled_draw_gradient(oled, style, &box, 34, OLED_DIRECTION_VERTICAL);
	ck_assert_int_eq(oled_commit(oled), 0);
	oled_layer_remove(oled);
	oled_discard(oled);
	ck_assert_int_eq(oled_sync(oled), OLED_STATE_ON);
	oled_style_free(style);
}

static void set_panel(struct oled *oled)
{
	oled_set_brightness(oled, 99);
	oled_set_inverted(oled, 1);
	oled_set_gamma(oled, 2.2);
	oled_set_gamma_table(oled,
			     (uint8_t[]){ 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30 });
	oled_sleep(oled);
	oled_wake(oled);
	oled_reset(oled);
	oled_set_all_on(oled, 1);
	oled_set_partial(oled, 8, 16);
	ck_assert_int_eq(oled_set_scroll(oled, 8, 16, -2), -ENOTSUP);
	ck_assert_str_eq(oled_error(oled), "cannot scroll");
	ck_assert_int_eq(oled_heal(oled, 0), 0);
}

static void look(struct oled *oled)
{
	struct oled_image *image;
	struct oled_list *list;

	ck_assert_int_eq(oled_screenshot(oled, &image), 0);
	ck_assert_int_eq(oled_image_get_width(image), 2);
	ck_assert_int_eq(oled_image_get_gray(image)[1], 255);
	oled_image_free(image);
	ck_assert_int_eq(oled_get_wear_map(oled, &image), 0);
	ck_assert_int_eq(oled_image_get_gray(image)[0], 7);
	oled_image_free(image);

	ck_assert_int_eq(oled_list_fetch(oled, OLED_LIST_LAYERS, &list), 0);
	ck_assert_uint_eq(oled_list_get_count(list), 1);
	ck_assert_str_eq(oled_list_get_text(list, 0, "name"), "main");
	ck_assert_int_eq(oled_list_get_number(list, 0, "z"), -7);
	ck_assert_str_eq(oled_list_get_key(list, 0, 2), "kept");
	ck_assert_int_eq(oled_list_get_type(list, 0, "kept"), OLED_TYPE_BOOLEAN);
	ck_assert_int_eq(oled_list_get_type(list, 1, "kept"), OLED_TYPE_NONE);
	oled_list_free(list);

	oled_subscribe(oled, OLED_EVENT_FRAME | OLED_EVENT_STATE);
	ck_assert_int_eq(oled_subscribe(oled, 0), 0);
	ck_assert_int_eq(oled_get_state(oled), OLED_STATE_ASLEEP);
}

START_TEST(the_library_asks_and_understands_as_recorded)
{
	session_prepare();

	pid_t daemon = play_daemon();
	struct oled *oled = oled_new();

	ck_assert_int_eq(oled_connect(oled, NULL, "main"), 0);
	ck_assert_int_eq(oled_get_width(oled), 256);
	ck_assert_int_eq(oled_get_height(oled), 64);
	ck_assert_int_eq(oled_get_levels(oled), 16);
	change_layer(oled);
	draw(oled);
	set_panel(oled);
	look(oled);
	oled_free(oled);
	ck_assert_int_eq(session_wait(daemon), 0);
}
END_TEST

static int accept_as_release_1(int listening)
{
	int fd = accept(listening, NULL, NULL);

	ck_assert_uint_eq(wire_read(fd).type, REQUEST_HELLO);
	wire_send(fd, (struct message){ .type = REPLY_WELCOME,
					.version = 1,
					.box = { 0, 0, 128, 64 },
					.levels = 2,
					.name = bytes_from_text("main") });
	return fd;
}

START_TEST(status_knows_release_1_by_its_missing_keys)
{
	struct buffer rows = { 0 };

	session_prepare();
	entries_add_row(&rows);
	entries_add_text(&rows, "name", "main");
	entries_add_text(&rows, "last_error", "no acknowledge");

	int listening = listen_as_daemon();
	pid_t client = session_spawn("exec oledctl status >printed");
	int fd = accept_as_release_1(listening);

	ck_assert_uint_eq(wire_read(fd).type, REQUEST_LIST);
	wire_send(fd, (struct message){ .type = REPLY_LIST, .list = buffer_bytes(&rows) });
	ck_assert_int_eq(session_wait(client), 0);
	assert_runs("cat printed");
	assert_contains(session.out, "  last error  no acknowledge\n\noledd 1.0.0, oledctl ");
	buffer_release(&rows);
}

static const char *const later_commands[] = {
	"keys", "page", "press up", "scroll down", "text --no-smooth a", "text --font Medium a",
};

START_TEST(a_daemon_that_is_too_old_gets_one_error)
{
	char command[128];

	session_prepare();
	snprintf(command, sizeof(command), "exec oledctl %s 2>errors", later_commands[_i]);

	int listening = listen_as_daemon();
	pid_t client = session_spawn(command);
	int fd = accept_as_release_1(listening);

	/* It sends nothing that such a daemon might refuse. */
	ck_assert_int_eq(session_wait(client), 1);
	ck_assert_int_eq(read(fd, command, 1), 0);
	assert_runs("cat errors");
	assert_contains(session.out, "the running oledd is too old for this; it needs a newer");
}

START_TEST(oledctl_has_the_recorded_options)
{
	session_prepare();
	assert_runs("grep -hv ^# \"$SOURCE_DIR\"/tests/recorded/oledctl-*.options >wanted &&"
		    "while read -r command options; do"
		    "  oledctl $command --help >help || exit;"
		    "  for option in $options; do"
		    "    grep -Eq \"^  $option( |$)\" help || echo $command $option;"
		    "  done;"
		    "done <wanted");
	ck_assert_str_eq(session.out, "");
}

START_TEST(oledctl_prints_the_recorded_keys)
{
	session_start("p7232-001a", "");
	assert_runs("grep -hv ^# \"$SOURCE_DIR\"/tests/recorded/oledctl-*.keys >wanted &&"
		    "while IFS=: read -r command keys; do"
		    "  oledctl $command --json >json || exit;"
		    "  for key in $keys; do"
		    "    grep -q \"\\\"$key\\\": \" json || echo $command $key;"
		    "  done;"
		    "done <wanted");
	ck_assert_str_eq(session.out, "");
}

void add_tests(TCase *tests)
{
	tcase_add_loop_test(tests, the_daemon_answers_as_recorded, 0, ARRAY_SIZE(recordings));
	tcase_add_test(tests, every_message_is_in_the_recording);
	tcase_add_test(tests, status_knows_release_1_by_its_missing_keys);
	tcase_add_loop_test(tests, a_daemon_that_is_too_old_gets_one_error, 0,
			    ARRAY_SIZE(later_commands));
	tcase_add_test(tests, oledctl_has_the_recorded_options);
	tcase_add_test(tests, oledctl_prints_the_recorded_keys);
	tcase_add_test(tests, the_library_asks_and_understands_as_recorded);
}

/* How often a batch waits for the daemon, counted by a relay between the two. */
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include "protocol/message.h"
#include "tests/support/session.h"
#include "tests/support/suite.h"

#define MODEL "ssd1322-256x64"

/* Has the relay offer the daemon no more than version 1 of the protocol. */
static bool acts_as_1_0;
static int expected_status;

static struct sockaddr_un make_address(const char *path)
{
	struct sockaddr_un address = { .sun_family = AF_UNIX };

	snprintf(address.sun_path, sizeof(address.sun_path), "%s", path);
	return address;
}

static bool receive_all(int fd, uint8_t *bytes, size_t size)
{
	return size == 0 || recv(fd, bytes, size, MSG_WAITALL) == (ssize_t)size;
}

/* Returns the message's type, or 0 at the end of @from. */
static unsigned int relay_message(int from, int to)
{
	static uint8_t bytes[LIMIT_MESSAGE];

	if (!receive_all(from, bytes, MESSAGE_HEADER_SIZE))
		return 0;

	struct message_header header = message_read_header(bytes);
	size_t size = MESSAGE_HEADER_SIZE + header.size;

	ck_assert(receive_all(from, bytes + MESSAGE_HEADER_SIZE, header.size));
	if (acts_as_1_0 && header.type == REQUEST_HELLO)
		store_u32(bytes + MESSAGE_HEADER_SIZE + 4, 1);
	if (acts_as_1_0 && header.type < REPLY_OK) {
		struct bytes body = { bytes + MESSAGE_HEADER_SIZE, header.size };
		struct message request;
		struct error error;

		ck_assert_int_eq(message_decode(header.type, body, &request, &error), 0);
		ck_assert_int_eq(message_get_since(&request), 1);
	}
	ck_assert_int_eq(send(to, bytes, size, MSG_NOSIGNAL), size);
	return header.type;
}

static bool is_readable(int fd)
{
	return poll(&(struct pollfd){ .fd = fd, .events = POLLIN }, 1, 0) == 1;
}

/* Relays all requests that have arrived, and then their replies. Returns false at the end. */
static bool relay_round_trip(int client, int daemon)
{
	int requests = 0;

	do {
		if (!relay_message(client, daemon))
			return false;
		requests++;
	} while (is_readable(client));
	while (requests > 0) {
		unsigned int type = relay_message(daemon, client);

		ck_assert_uint_ne(type, 0);
		if (!message_is_event(type))
			requests--;
	}
	return true;
}

/* Runs a batch of @frames times the file "frame", through the relay. */
static int count_round_trips(const char *options, int frames)
{
	struct sockaddr_un relay = make_address("relay"), real = make_address(session.socket);
	int listening = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
	int daemon = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
	char line[200];
	int count = 0;

	assert_runs("rm -f relay; for n in $(seq 10 %d); do sed \"s/@/$n/g\" frame; done >lines",
		    frames + 9);
	ck_assert_int_eq(bind(listening, (struct sockaddr *)&relay, sizeof(relay)), 0);
	ck_assert_int_eq(listen(listening, 1), 0);
	ck_assert_int_eq(connect(daemon, (struct sockaddr *)&real, sizeof(real)), 0);
	snprintf(line, sizeof(line), "exec oledctl --socket relay %s batch <lines", options);

	pid_t batch = session_spawn(line);
	int client = accept(listening, NULL, NULL);

	while (relay_round_trip(client, daemon))
		count++;
	ck_assert_int_eq(session_wait(batch), expected_status);
	close(client);
	close(daemon);
	close(listening);
	return count;
}

/* In @lines, an @ stands for a number that differs from frame to frame. */
static void write_frame(const char *lines)
{
	FILE *file = fopen("frame", "we");

	ck_assert_ptr_nonnull(file);
	fprintf(file, "%s\n", lines);
	fclose(file);
}

static const char *const frames[] = {
	"clear\ntext --at 0,0 CPU\nbar --box 32,2,60,10 @\ntext --at 96,0 @%\nsync",
	"text --at 4,4 --fit @\nline 0,0 9,@\ncommit",
	"icon --at 0,@ wifi\ncommit",
	"bar @\ngraph --fill 1 @ 3\nicon wifi\ncommit",
	"gauge --label CPU@ --unit \xc2\xb0 @\ngauge --box 0,0,1@,@ @.5\ncommit",
	"bar --label Fan@ @\nbar --box 0,0,1@,12 --label Жар @\nicon fog\ncommit",
	"layer .own --box 0,0,@,20\nbar --layer .own 50\nlayer .own --at 0,@\ncommit",
	"bar --box 0,0,@%,50% 40\ntext --at 50%,@% CPU\nline 0,0 100%,@%\ncommit",
};

static void assert_one_round_trip(const char *frame, bool on_named_layer)
{
	const char *options = on_named_layer ? "--layer named" : "";

	session_start(MODEL, "");
	if (on_named_layer)
		assert_runs("oledctl layer named");
	write_frame(frame);

	int for_few = count_round_trips(options, 2);

	ck_assert_int_eq(count_round_trips(options, 22) - for_few, 20);
}

START_TEST(a_frame_takes_one_round_trip)
{
	assert_one_round_trip(frames[_i / 2], _i % 2);
}

START_TEST(a_qr_code_takes_one_round_trip)
{
	assert_one_round_trip("qr @\ncommit", _i);
}

START_TEST(a_daemon_without_expect_box_is_asked_instead)
{
	session_start(MODEL, "");
	assert_runs("oledctl layer named --box 0,0,100,10");
	write_frame("bar @\ncommit");
	acts_as_1_0 = true;

	int for_few = count_round_trips("--layer named", 3);

	ck_assert_int_eq(count_round_trips("--layer named", 13) - for_few, 2 * 10);
	session_look();
	ck_assert_uint_eq(session_pixel(21, 0), 255);
	ck_assert_uint_lt(session_pixel(22, 0), 255);
}

START_TEST(widgets_do_without_the_fonts_of_1_1)
{
	static const char *const widgets[] = { "icon wifi",
					       "gauge --label CPU 40",
					       "bar --label CPU 40",
					       "value --label CPU --unit % 40",
					       "clock --once",
					       "clock --once --box 0,0,99,12",
					       "notify --for off --icon bell Door" };

	session_start(MODEL, "");
	acts_as_1_0 = true;
	for (size_t i = 0; i < ARRAY_SIZE(widgets); i++) {
		assert_runs("oledctl clear");
		write_frame(widgets[i]);
		count_round_trips("", 1);
		session_look();
		ck_assert_int_gt(session_count_lit((struct box){ 0, 0, 256, 64 }), 0);
	}
}

START_TEST(an_icon_of_1_1_is_refused_and_not_drawn_as_a_box)
{
	session_start(MODEL, "");
	acts_as_1_0 = true;
	expected_status = 1;
	write_frame("icon --at 0,0 partly-cloudy");
	count_round_trips("2>errors", 1);
	assert_runs("grep 'too old to have the icon' errors");
}

void add_tests(TCase *tests)
{
	tcase_add_loop_test(tests, a_frame_takes_one_round_trip, 0, 2 * ARRAY_SIZE(frames));
	add_loop_test_unless(tests, a_qr_code_takes_one_round_trip, 2, LACKS_QRENCODE);
	tcase_add_test(tests, a_daemon_without_expect_box_is_asked_instead);
	tcase_add_test(tests, widgets_do_without_the_fonts_of_1_1);
	tcase_add_test(tests, an_icon_of_1_1_is_refused_and_not_drawn_as_a_box);
}

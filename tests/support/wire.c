#include "tests/support/wire.h"

#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>

#include "tests/support/session.h"
#include "tests/support/suite.h"

int wire_open(void)
{
	struct sockaddr_un address = { .sun_family = AF_UNIX };
	int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);

	ck_assert_int_ge(fd, 0);
	snprintf(address.sun_path, sizeof(address.sun_path), "%s", session.socket);
	ck_assert_int_eq(connect(fd, (struct sockaddr *)&address, sizeof(address)), 0);
	return fd;
}

int wire_greet(void)
{
	return wire_greet_as(1);
}

int wire_greet_as(int version)
{
	int fd = wire_open();

	wire_send(fd, (struct message){
			      .type = REQUEST_HELLO, .magic = PROTOCOL_MAGIC, .version = version });
	ck_assert_uint_eq(wire_read(fd).type, REPLY_WELCOME);
	return fd;
}

void wire_send_bytes(int fd, const void *bytes, size_t size)
{
	ck_assert_int_eq(send(fd, bytes, size, MSG_NOSIGNAL), size);
}

void wire_send_header(int fd, uint32_t size, unsigned int type)
{
	uint8_t header[MESSAGE_HEADER_SIZE];

	store_u32(header, size);
	store_u32(header + 4, type);
	wire_send_bytes(fd, header, sizeof(header));
}

void wire_send(int fd, struct message message)
{
	struct buffer buffer = { 0 };
	struct error error;

	ck_assert_msg(message_encode(&message, &buffer, &error) == 0, "%s", error.text);
	wire_send_bytes(fd, buffer.data, buffer_size(&buffer));
	buffer_release(&buffer);
}

struct bytes wire_read_bytes(int fd)
{
	static uint8_t space[LIMIT_MESSAGE];

	if (recv(fd, space, MESSAGE_HEADER_SIZE, MSG_WAITALL) != MESSAGE_HEADER_SIZE)
		return (struct bytes){ space, 0 };

	uint32_t size = message_read_header(space).size;

	ck_assert_uint_le(size, sizeof(space) - MESSAGE_HEADER_SIZE);
	if (size)
		ck_assert_int_eq(recv(fd, space + MESSAGE_HEADER_SIZE, size, MSG_WAITALL), size);
	return (struct bytes){ space, MESSAGE_HEADER_SIZE + size };
}

struct message wire_read(int fd)
{
	struct bytes whole = wire_read_bytes(fd);
	struct message message = { 0 };
	struct error error;

	if (!whole.size)
		return message;

	struct message_header header = message_read_header(whole.data);
	struct bytes body = { whole.data + MESSAGE_HEADER_SIZE, header.size };

	ck_assert_int_eq(message_decode(header.type, body, &message, &error), 0);
	return message;
}

struct message wire_call(int fd, struct message request, unsigned int reply_type)
{
	wire_send(fd, request);

	struct message reply = wire_read(fd);

	ck_assert_uint_eq(reply.type, reply_type);
	return reply;
}

void wire_expect_error(int fd, int code, const char *part)
{
	struct message reply = wire_read(fd);
	char sentence[ERROR_TEXT_SIZE];

	ck_assert_uint_eq(reply.type, REPLY_ERROR);
	ck_assert_uint_lt(reply.text.size, sizeof(sentence));
	bytes_to_text(reply.text, sentence);
	assert_contains(sentence, part);
	ck_assert_int_eq(reply.code, code);
}

#include "common/bytes.h"

#include <stdlib.h>
#include <string.h>

#include "common/util.h"

void buffer_release(struct buffer *buffer)
{
	free(buffer->data);
	*buffer = (struct buffer){ 0 };
}

uint8_t *buffer_reserve(struct buffer *buffer, size_t size)
{
	if (buffer->data && buffer->capacity - buffer->end < size && buffer->start > 0) {
		memmove(buffer->data, buffer->data + buffer->start, buffer_size(buffer));
		buffer->end -= buffer->start;
		buffer->start = 0;
	}
	if (!buffer->data || buffer->capacity - buffer->end < size) {
		size_t capacity = MAX(buffer->end + size, buffer->capacity / 2 * 3 + 256);
		uint8_t *data = realloc(buffer->data, capacity);

		if (!data) {
			buffer->failed = true;
			return NULL;
		}
		buffer->data = data;
		buffer->capacity = capacity;
	}
	return buffer->data + buffer->end;
}

bool buffer_take(struct buffer *buffer, void *out, size_t size)
{
	if (buffer_size(buffer) < size)
		return false;
	memcpy(out, buffer->data + buffer->start, size);
	buffer_consume(buffer, size);
	return true;
}

void buffer_consume(struct buffer *buffer, size_t size)
{
	buffer->start += size;
	if (buffer->start == buffer->end) {
		buffer->start = 0;
		buffer->end = 0;
	}
}

void buffer_add(struct buffer *buffer, const void *data, size_t size)
{
	uint8_t *room = size ? buffer_reserve(buffer, size) : NULL;

	if (room) {
		memcpy(room, data, size);
		buffer->end += size;
	}
}

void buffer_add_u32(struct buffer *buffer, uint32_t value)
{
	uint8_t bytes[4];

	store_u32(bytes, value);
	buffer_add(buffer, bytes, sizeof(bytes));
}

void buffer_add_u64(struct buffer *buffer, uint64_t value)
{
	buffer_add_u32(buffer, (uint32_t)value);
	buffer_add_u32(buffer, (uint32_t)(value >> 32));
}

void buffer_add_string(struct buffer *buffer, const void *data, size_t size)
{
	buffer_add_u32(buffer, (uint32_t)size);
	buffer_add(buffer, data, size);
}

uint64_t reader_take_u64(struct reader *reader)
{
	uint64_t low = reader_take_u32(reader);

	return (uint64_t)reader_take_u32(reader) << 32 | low;
}

struct bytes reader_take_string(struct reader *reader)
{
	return reader_take(reader, reader_take_u32(reader));
}

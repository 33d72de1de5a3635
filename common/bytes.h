/* Little-endian values, into a growing buffer and out of borrowed bytes. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

static inline uint32_t load_u32(const uint8_t *at)
{
	return at[0] | (uint32_t)at[1] << 8 | (uint32_t)at[2] << 16 | (uint32_t)at[3] << 24;
}

static inline void store_u32(uint8_t *at, uint32_t value)
{
	for (int i = 0; i < 4; i++)
		at[i] = (uint8_t)(value >> 8 * i);
}

struct bytes {
	const uint8_t *data;
	size_t size;
};

/* A queue of bytes. Zero it to start. */
struct buffer {
	uint8_t *data;
	size_t start, end, capacity;
	bool failed; /* memory ran out, and something was not added */
};

void buffer_release(struct buffer *buffer);

static inline size_t buffer_size(const struct buffer *buffer)
{
	return buffer->end - buffer->start;
}

/* Valid until something is added. */
static inline struct bytes buffer_bytes(const struct buffer *buffer)
{
	return (struct bytes){ buffer->data ? buffer->data + buffer->start : NULL,
			       buffer_size(buffer) };
}

/* Room for @size more bytes, or NULL. The caller adds what it wrote to buffer->end. */
uint8_t *buffer_reserve(struct buffer *buffer, size_t size);
/* Moves @size bytes from the front into @out. Returns false, and does nothing, if it has fewer. */
bool buffer_take(struct buffer *buffer, void *out, size_t size);
/* Removes bytes from the front. */
void buffer_consume(struct buffer *buffer, size_t size);

void buffer_add(struct buffer *buffer, const void *data, size_t size);
void buffer_add_u32(struct buffer *buffer, uint32_t value);
void buffer_add_u64(struct buffer *buffer, uint64_t value);
/* A length, then the bytes. */
void buffer_add_string(struct buffer *buffer, const void *data, size_t size);

/* Past the end, the functions below give zero or nothing and set failed. */
struct reader {
	struct bytes rest;
	bool failed;
};

static inline struct bytes reader_take(struct reader *reader, size_t size)
{
	struct bytes taken = { reader->rest.data, size };

	if (size > reader->rest.size) {
		*reader = (struct reader){ .failed = true };
		return reader->rest;
	}
	if (size > 0)
		reader->rest = (struct bytes){ taken.data + size, reader->rest.size - size };
	return taken;
}

static inline uint32_t reader_take_u32(struct reader *reader)
{
	struct bytes taken = reader_take(reader, 4);

	return taken.size ? load_u32(taken.data) : 0;
}

uint64_t reader_take_u64(struct reader *reader);
struct bytes reader_take_string(struct reader *reader);

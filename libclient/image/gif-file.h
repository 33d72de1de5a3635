/*
 * The frames of a GIF, through giflib. The first pass reads the input and keeps its bytes, so
 * that later passes need no descriptor and memory follows the file's size, not its frames.
 */
#pragma once

#include <gif_lib.h>

#include "common/box.h"
#include "common/bytes.h"
#include "libclient/image/decoder.h"

/* Set .input and zero the rest. */
struct gif_file {
	struct input *input; /* NULL once the first pass is over */
	struct buffer bytes;
	size_t position;
	bool too_long;
	int failure; /* of giflib's codes, when there is no handle to hold it */
	GifFileType *handle;
	int plays;
	/* The current frame */
	struct box box;
	GraphicsControlBlock control;
};

void gif_file_release(struct gif_file *file);

/* The functions that return bool give false on failure, which this one then describes. */
int gif_file_explain(const struct gif_file *file, struct error *error);

/* Goes to before the first frame. */
bool gif_file_rewind(struct gif_file *file);
/* Sets @found if there is a next frame. Its pixels must then be read or skipped. */
bool gif_file_find_frame(struct gif_file *file, bool *found);
bool gif_file_skip_pixels(struct gif_file *file);

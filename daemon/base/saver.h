/* Writes one saved file on a thread of its own, so that a slow or full disk delays nobody. */
#pragma once

#include "common/saved-file.h"

struct saver;

/* Copies @path. NULL without memory. */
struct saver *saver_new(const char *path, const struct saved_format *format);

/* Waits for the last body to be written, or to fail. */
void saver_free(struct saver *saver);

/* Takes what @body holds, in place of any that is still waiting. A failure is tried again. */
void saver_submit(struct saver *saver, struct buffer *body);

/* Takes what @change holds, to append it to a journal after all that came before. */
void saver_append(struct saver *saver, struct buffer *change);

/* Whether the last write failed. A whole body may then succeed where a change cannot. */
bool saver_has_failed(struct saver *saver);

/* Lays out text and renders it into a mask, in steps short enough for the event loop. */
#pragma once

#include "common/error.h"
#include "daemon/draw/canvas.h"
#include "protocol/constants.h"
#include "protocol/limits.h"

enum {
	TEXT_MAX_LENGTH = LIMIT_TEXT, /* bytes */
	TEXT_MAX_SIZE = LIMIT_TEXT_SIZE,
	TEXT_MAX_PIXELS = LIMIT_LAYER_PIXELS, /* of a mask */
};

/* What a call returns, besides 0 and errors, when it has to be repeated. */
enum {
	TEXT_GOES_ON = 1, /* call again */
	TEXT_WAITS = 2,	  /* call again after the next fonts_take_news() */
};

/* The fonts and their caches. Installed fonts are not looked at until one is needed. */
struct fonts;

struct fonts *fonts_new(void);
/* Takes installed fonts from @folder alone, which must outlive the result. */
struct fonts *fonts_new_in(const char *folder);
/* All of its jobs must have been freed first. */
void fonts_free(struct fonts *fonts);

/* Fonts are searched for and read on another thread. This is readable when that has ended. */
int fonts_get_fd(const struct fonts *fonts);
/* Call it when the descriptor is readable, and then repeat all calls that returned TEXT_WAITS. */
void fonts_take_news(struct fonts *fonts);
/* For programs without an event loop: blocks until a search has ended, and takes the news. */
void fonts_wait(struct fonts *fonts);

struct font_info {
	const char *name; /* what text_options.font takes */
	bool built_in, scalable;
};

/*
 * Scans the font folders for changes, on another thread. Returns TEXT_WAITS, 0 when
 * done, or an error. *@ticket must be 0 at first; it remembers which scan the caller waits for.
 */
int fonts_refresh(struct fonts *fonts, uint64_t *ticket, struct error *error);

/* After fonts_refresh(). Calls @visit for each font: the built-in ones, then the others by name. */
void fonts_list(const struct fonts *fonts,
		void (*visit)(const struct font_info *font, void *context), void *context);

struct text_options {
	const char *font;  /* "" for the default */
	int size;	   /* pixels, or 0 for the font's own; with fit, the most */
	struct box box;	   /* a side of 0 is the text's own, and then aligns around x or y */
	struct box clip;   /* the part to render, at most TEXT_MAX_PIXELS; empty to only measure */
	struct box bounds; /* of the layer: it limits the text where a side of the box is 0 */
	enum text_align align, valign;
	int line_spacing;
	bool wrap, ellipsis, fit;
	bool scroll; /* one line, with newlines as spaces */
	bool mono;   /* coverage is 0 or 255 */
};

struct text_result {
	struct box box;	   /* the options' box, with sides of 0 filled in */
	struct box extent; /* of the lines and their ink, which may overflow the box */
	int size;
	/*
	 * Usually the mask covers no more than box and clip share, and may be empty. When
	 * scrolling text overflows, it is the whole line, which starts at the box's edge.
	 */
	struct mask mask;
	struct point origin; /* of the mask */
	bool scrolls;
	bool moves_right;			 /* if it scrolls: it reads from the right */
	int line_count, line_pitch, line_height; /* if the mask has pixels */
};

/* One text on its way to a result. Jobs may be interleaved, on one thread. */
struct text_job;

/* Copies @options and @text, which can be any bytes. */
int text_job_new(struct fonts *fonts, const struct text_options *options, const char *text,
		 size_t length, struct text_job **job, struct error *error);
void text_job_free(struct text_job *job);

/* Works for a few milliseconds. Returns TEXT_GOES_ON, TEXT_WAITS, 0 when done, or an error. */
int text_job_step(struct text_job *job, struct error *error);

/* Valid once text_job_step() has returned 0, until the job is freed. */
const struct text_result *text_job_result(const struct text_job *job);

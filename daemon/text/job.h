/* The inside of a text job, shared by its stages. */
#pragma once

#include <limits.h>

#include "daemon/text/font.h"
#include "daemon/text/fonts.h"
#include "daemon/text/text.h"

enum {
	JOB_MAX_FONTS = 32,
	JOB_MAX_BUILT_IN = 3, /* the chosen one, pixel and icons */
};

/* A job goes through these in order, until STAGE_JUDGE sends it back to try something else. */
enum job_stage {
	STAGE_OPEN,
	STAGE_CHOOSE,
	STAGE_DIRECTIONS,
	STAGE_SIZES,
	STAGE_LAYOUT,
	STAGE_SHAPE,
	STAGE_BREAK,
	STAGE_ELLIPSES,
	STAGE_PLACE,
	STAGE_INK,
	STAGE_JUDGE,
	STAGE_MASK,
	STAGE_PAINT,
	STAGE_DONE,
};

/* Each call of a stage does one small piece of work, and returns one of these or an error. */
enum job_progress {
	PROGRESS_DONE = 0,	       /* go on to the next stage */
	PROGRESS_MORE = TEXT_GOES_ON,  /* call again */
	PROGRESS_WAITING = TEXT_WAITS, /* a font is being read on another thread */
};

struct character_attributes {
	uint8_t font;  /* in job->fonts */
	uint8_t level; /* bidi embedding level: odd is right to left */
	bool right_to_left_paragraph;
	bool continues_cluster;
	bool is_intricate; /* and from a scalable stand-in, which may be enlarged */
};

struct text_line {
	int first, end; /* indices of its glyphs; end is not included */
	int width;	/* with the ellipsis */
	bool ellipsis;
};

/* The text at one size. */
struct text_layout {
	struct font_size size;
	struct font_metrics metrics; /* of a line */
	int pitch;		     /* from one line to the next */
	int tab_width;
	struct glyph_list glyphs; /* in reading order until STAGE_INK; a newline has one too */
	struct text_line *lines;
	int line_count, line_capacity;
	int words_width;  /* of all glyphs but spaces */
	int width;	  /* of the widest line */
	bool cuts_word;	  /* a word was split, being wider than the box */
	bool cuts_number; /* a number is wider than the box */
	struct box ink;	  /* empty if it is known to keep within the lines */
};

/* What stand-ins may take: the glyphs from other fonts than the chosen one. */
struct stand_in_room {
	int size;	 /* the least for intricate characters, or 0 for that of the line */
	bool is_cramped; /* the lines do not grow for them */
};

struct stand_ins {
	bool has_intricate;
	int intricate_position; /* of one such character */

	enum {
		STAND_INS_UNTRIED,
		STAND_INS_ON_TRIAL,
		STAND_INS_SETTLED
	} phase;
	struct stand_in_room room;
	bool has_second_best;
	struct stand_in_room second_best; /* the most with which one line fits */
};

struct text_job {
	struct fonts *manager;
	struct text_options options; /* whose font and size may give way to a number */
	const char *font_name;	     /* as it was asked for */
	int asked_size;
	int stage;
	int at; /* the character, glyph or line that the stage has reached */

	/*
	 * The cleaned text, with a newline added at its end. With options.ellipsis, an ellipsis
	 * and another newline follow, so that the ellipsis gets a font and a glyph like the rest.
	 */
	uint32_t *text;
	struct character_attributes *attributes; /* one for each character */
	int length;				 /* of all that */
	int text_end;				 /* without the ellipsis and its newline */

	struct font fonts[JOB_MAX_FONTS]; /* the chosen one, then fallbacks */
	int font_count;
	struct font_search search;

	int smallest, largest; /* sizes that remain to choose from */
	bool keeps_size;       /* no smaller text would keep its numbers whole */
	bool has_right_to_left;
	struct stand_ins stand_ins;
	struct text_layout layout;

	struct box frame;   /* in which the lines are aligned */
	int top;	    /* of the first line */
	struct point nudge; /* moves all ink, so that none is cut */

	int next_glyph; /* to measure or paint, counted from the left of its line */
	int pen;	/* its x */
	struct text_result result;
};

/* choose.c */
int job_open_font(struct text_job *job, struct error *error);
int job_choose_fonts(struct text_job *job, struct error *error);
void job_release_fonts(struct text_job *job);

/* size.c */
int job_bound_sizes(struct text_job *job, struct error *error);
int job_judge_layout(struct text_job *job, struct error *error);

/* stand-ins.c */
struct font_size job_stand_in_size(const struct text_job *job, int position);
/* Makes the chosen font's @line as tall as the stand-ins need and may have it. */
void job_grow_line(const struct text_job *job, struct font_metrics *line);
/* Returns true if the layout is final, or false having changed what the next one will be. */
bool job_judge_stand_ins(struct text_job *job);

/* shape.c */
/* The grid that job->fonts[@font] keeps to, or 0. */
int job_grid(const struct text_job *job, int font);
/* The chosen font, as near to a size of @pixels as it can come. */
struct font_metrics job_measure_font(const struct text_job *job, int pixels);
int job_find_directions(struct text_job *job, struct error *error);
int job_start_layout(struct text_job *job, struct error *error);
int job_shape(struct text_job *job, struct error *error);

/* lines.c */
int job_break_lines(struct text_job *job, struct error *error);
int job_add_ellipses(struct text_job *job, struct error *error);
int job_height(const struct text_job *job);
/* Whether what has been laid out so far is too large for the box, or has a word split. */
bool job_overflows(const struct text_job *job);

/* place.c */
int job_place_lines(struct text_job *job, struct error *error);
int job_find_ink(struct text_job *job, struct error *error);
int job_make_mask(struct text_job *job, struct error *error);
/* The x at which a line of @width starts. */
int job_line_left(const struct text_job *job, int width);
/* Glyph number @index from the left. The ellipsis is at the end where reading stops. */
struct glyph job_line_glyph(const struct text_job *job, const struct text_line *line, int index);

/* paint.c */
int job_paint(struct text_job *job, struct error *error);

/* True while options.fit has more than one size left to choose from. */
static inline bool job_is_trying_sizes(const struct text_job *job)
{
	return job->smallest < job->largest;
}

/* Whether the size on trial has already proved too large, so that its layout can be given up. */
static inline bool job_trial_has_failed(const struct text_job *job)
{
	return job_is_trying_sizes(job) && job_overflows(job);
}

/* The size to lay out next. */
static inline int job_trial_size(const struct text_job *job)
{
	return (job->smallest + job->largest + 1) / 2;
}

/* The size for the character at @position. */
static inline struct font_size job_font_size(const struct text_job *job, int position)
{
	return job->attributes[position].font ? job_stand_in_size(job, position) : job->layout.size;
}

static inline int line_glyph_count(const struct text_line *line)
{
	return line->end - line->first + (line->ellipsis ? 1 : 0);
}

/* Needs options.ellipsis. The last glyph is the newline after the ellipsis. */
static inline struct glyph job_ellipsis(const struct text_job *job)
{
	return job->layout.glyphs.items[job->layout.glyphs.count - 2];
}

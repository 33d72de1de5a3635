/* The numbers in a meter's input: where one ends and the next begins, and what to warn of. */
#pragma once

#include "oledctl/cli/number.h"
#include "oledctl/commands/series.h"

enum {
	READINGS_LINE_SIZE =
		4096, /* a longer line is read in parts, or skipped if it counts whole */
	READINGS_TEXT_SIZE = 256,
};

enum readings_form {
	READINGS_ONE,  /* one number on each line */
	READINGS_LIST, /* as for a graph: 80,35 is two numbers, unless something says not */
	READINGS_ROW,  /* a list in which each line replaces the one before */
	READINGS_TEXT, /* one number or any other text on each line */
};

/* Start it with readings_init(), and then fill in the first part. */
struct readings {
	enum readings_form form;
	int column;	    /* from 1; 0 for the whole line. A row starts there. */
	bool keeps_gaps;    /* a placeholder such as nan is added as NaN; always so in a row */
	bool decimal_comma; /* --decimal-comma */
	void (*warn)(void *context, const char *sentence); /* may be NULL */
	void *context;

	unsigned long numbers_read; /* with READINGS_TEXT, texts too */
	bool row_ends_in_semicolon;
	/* With READINGS_TEXT: the newest, or empty if that is missing; and the last unit. */
	char text[READINGS_TEXT_SIZE], unit[sizeof((struct number){ 0 }.unit)];

	size_t line_size;
	int last_count;		   /* of the numbers on the line before */
	unsigned long line_number; /* from 1; 0 for operands */
	bool after_cr;
	bool inside_list; /* the line's last part ended at a comma */
	bool inside_word; /* the line's last part ended in a word that was too long */
	bool is_overlong; /* the line counts whole, and did not fit */
	bool in_gap;	  /* nothing was read since the last warning of something skipped */
	unsigned int doubts_told;
	struct number last_with_unit;

	/* These come last, since readings_init() zeroes only what is before them. */
	struct series series;
	char line[READINGS_LINE_SIZE]; /* what has arrived of it */
};

/* The same as zeroing it, but a batch saves clearing 12 KiB of arrays for each bar. */
void readings_init(struct readings *readings);

/*
 * Takes input that is split anywhere, and adds the numbers of each whole line. A placeholder such
 * as nan is skipped, and so is a line with any other word, both with a warning. Fails only for
 * binary data.
 */
int readings_feed(struct readings *readings, const char *bytes, size_t size, struct error *error);

/* Ends a last line that has no line ending. */
void readings_finish(struct readings *readings);

/* Ends the series, if it has begun, with a missing number. Empties a row. */
void readings_mark_missing(struct readings *readings);

/*
 * The series, and after it those numbers of the unfinished line that a separator follows. Returns
 * .numbers_read, with those.
 */
unsigned long readings_peek(const struct readings *readings, struct series *series);

/* Adds the numbers of an operand. Fails where readings_feed() would skip something. */
int readings_add_operand(struct readings *readings, const char *text, struct error *error);

/* Reads a text that holds one number, such as an end of the scale, without adding it. */
int readings_parse_one(struct readings *readings, const char *text, double *value,
		       struct error *error);

/* Takes a text through the stages, a slice of time at each step. */
#include "daemon/text/job.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/base/clock.h"
#include "daemon/text/clean.h"
#include "daemon/text/unicode.h"

enum {
	STEP_MICROSECONDS = 250,
	ADDED_CHARACTERS = 3, /* newline, ellipsis, newline */
};

static int (*const stages[STAGE_DONE])(struct text_job *, struct error *) = {
	[STAGE_OPEN] = job_open_font,
	[STAGE_CHOOSE] = job_choose_fonts,
	[STAGE_DIRECTIONS] = job_find_directions,
	[STAGE_SIZES] = job_bound_sizes,
	[STAGE_LAYOUT] = job_start_layout,
	[STAGE_SHAPE] = job_shape,
	[STAGE_BREAK] = job_break_lines,
	[STAGE_ELLIPSES] = job_add_ellipses,
	[STAGE_PLACE] = job_place_lines,
	[STAGE_INK] = job_find_ink,
	[STAGE_JUDGE] = job_judge_layout,
	[STAGE_MASK] = job_make_mask,
	[STAGE_PAINT] = job_paint,
};

static int options_check(const struct text_options *options, size_t length, struct error *error)
{
	if (length > TEXT_MAX_LENGTH)
		return error_set(error, E2BIG, "the text has %zu bytes; the limit is %d KiB",
				 length, TEXT_MAX_LENGTH >> 10);
	if (options->size < 0 || options->size > TEXT_MAX_SIZE)
		return error_set(error, EINVAL, "text size %d is not from 1 to %d pixels",
				 options->size, TEXT_MAX_SIZE);
	if (options->box.width < 0 || options->box.height < 0)
		return error_set(error, EINVAL, "a text box cannot have a negative size");
	return 0;
}

static void job_take_text(struct text_job *job, const char *bytes, size_t length)
{
	int count = length ? text_clean(bytes, length, job->text) : 0;

	if (job->options.scroll) {
		job->options.wrap = false;
		job->options.ellipsis = false;
		for (int i = 0; i < count; i++)
			if (job->text[i] == '\n')
				job->text[i] = ' ';
	}
	job->text[count++] = '\n';
	job->text_end = count;
	if (job->options.ellipsis) {
		job->text[count++] = UNICODE_ELLIPSIS;
		job->text[count++] = '\n';
	}
	job->length = count;
}

int text_job_new(struct fonts *fonts, const struct text_options *options, const char *text,
		 size_t length, struct text_job **out, struct error *error)
{
	int status = options_check(options, length, error);

	if (status < 0)
		return status;

	size_t characters = length + ADDED_CHARACTERS, name_size = strlen(options->font) + 1;
	size_t character_size = sizeof(uint32_t) + sizeof(struct character_attributes);
	/* One block holds the job, its text, the text's attributes and the font's name. */
	struct text_job *job = malloc(sizeof(*job) + characters * character_size + name_size);

	if (!job)
		return error_no_memory(error);
	*job = (struct text_job){ .manager = fonts,
				  .options = *options,
				  .asked_size = options->size };
	job->text = (uint32_t *)(job + 1);
	job->attributes = (struct character_attributes *)(job->text + characters);
	memset(job->attributes, 0, characters * sizeof(*job->attributes));
	job->font_name = memcpy(job->attributes + characters, options->font, name_size);
	job->options.font = job->font_name;
	job_take_text(job, text, length);
	*out = job;
	return 0;
}

void text_job_free(struct text_job *job)
{
	if (!job)
		return;
	job_release_fonts(job);
	fonts_release(job->manager, job->search.face);
	free(job->result.mask.coverage);
	free(job->layout.lines);
	free(job->layout.glyphs.items);
	free(job);
}

/*
 * The clock is read only when a stage has more to do. A short text ends each stage in one call,
 * and reading the clock after each would be a good part of its cost.
 */
int text_job_step(struct text_job *job, struct error *error)
{
	int64_t deadline = clock_now() + STEP_MICROSECONDS;

	while (job->stage != STAGE_DONE) {
		int progress = stages[job->stage](job, error);

		if (progress < 0)
			return progress;
		if (progress == PROGRESS_DONE) {
			job->stage++;
			job->at = 0;
		} else if (progress == PROGRESS_WAITING || clock_now() >= deadline) {
			return progress;
		}
	}
	return 0;
}

const struct text_result *text_job_result(const struct text_job *job)
{
	return &job->result;
}

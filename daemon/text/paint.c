/* Paints the glyphs that show. */
#include "daemon/text/job.h"

enum {
	/* One call of job_paint() paints a row of glyphs about this long, and at least one. */
	PIXELS_AT_ONCE = 128,
	MAX_GLYPHS_AT_ONCE = 16,
};

/* No glyph strays further than this from its own line and advance. */
static int job_overhang(const struct text_job *job)
{
	const struct font_metrics *line = &job->layout.metrics;

	if (job->font_count == 1 && !job->fonts[0].face)
		return 0;
	return 2 * MAX(job->layout.size.pixels, line->ascent + line->descent);
}

/* The y of line job->at in the mask. */
static int line_top(const struct text_job *job)
{
	return job->top + job->nudge.y + job->at * job->layout.pitch - job->result.origin.y;
}

static bool line_shows(const struct text_job *job)
{
	const struct font_metrics *metrics = &job->layout.metrics;
	int top = line_top(job), overhang = job_overhang(job);

	return top - overhang < job->result.mask.height &&
	       top + metrics->ascent + metrics->descent + overhang > 0;
}

/* Paints @glyph at the pen if it can show, and moves the pen. Returns false without memory. */
static bool glyph_paint(struct text_job *job, struct glyph glyph)
{
	struct mask *mask = &job->result.mask;
	struct point pen = { job->pen + glyph.right,
			     line_top(job) + job->layout.metrics.ascent - glyph.up };
	int font = job->attributes[glyph.position].font, overhang = job_overhang(job);

	job->pen += glyph.advance;
	if (pen.x - overhang >= mask->width || pen.x + glyph.advance + overhang <= 0)
		return true;
	return font_paint(job->fonts[font], job_font_size(job, glyph.position), glyph.id, mask,
			  pen);
}

/* Paints the next few glyphs of @line. Returns false without memory. */
static bool line_paint_some(struct text_job *job, const struct text_line *line)
{
	int count = clamp(PIXELS_AT_ONCE / MAX(1, job->layout.size.pixels), 1, MAX_GLYPHS_AT_ONCE);
	int end = MIN(job->next_glyph + count, line_glyph_count(line));

	if (job->next_glyph == 0)
		job->pen = job_line_left(job, line->width) + job->nudge.x - job->result.origin.x;
	for (int index = job->next_glyph; index < end; index++)
		if (!glyph_paint(job, job_line_glyph(job, line, index)))
			return false;
	job->next_glyph = end;
	return true;
}

int job_paint(struct text_job *job, struct error *error)
{
	if (!job->result.mask.coverage)
		return PROGRESS_DONE;
	job->result.line_count = job->layout.line_count;
	job->result.line_pitch = job->layout.pitch;
	job->result.line_height = job->layout.metrics.ascent + job->layout.metrics.descent;

	const struct text_line *line = &job->layout.lines[job->at];

	if (line_shows(job)) {
		if (!line_paint_some(job, line))
			return error_no_memory(error);
		if (job->next_glyph < line_glyph_count(line))
			return PROGRESS_MORE;
	}
	job->at++;
	job->next_glyph = 0;
	return job->at < job->layout.line_count ? PROGRESS_MORE : PROGRESS_DONE;
}

/* Breaks the glyphs into lines, and shortens those that do not fit. */
#include "daemon/text/job.h"

#include <stdlib.h>

#include "daemon/text/unicode.h"
#include "fonts/fit/number.h"

static uint32_t glyph_character(const struct text_job *job, int index)
{
	return job->text[job->layout.glyphs.items[index].position];
}

/* Whether a line may start with this glyph: not inside a cluster, and not with a mark. */
static bool glyph_starts_cluster(const struct text_job *job, int index)
{
	const struct glyph *glyph = &job->layout.glyphs.items[index];

	return glyph[0].position != glyph[-1].position && glyph->advance > 0 &&
	       !job->attributes[glyph->position].continues_cluster;
}

/* The room for a line, which has no limit if the box takes its width from the text. */
static int box_width(const struct text_job *job)
{
	return job->options.box.width ? job->options.box.width : INT_MAX;
}

int job_height(const struct text_job *job)
{
	const struct text_layout *layout = &job->layout;

	return layout->metrics.ascent + layout->metrics.descent +
	       MAX(0, layout->line_count - 1) * layout->pitch;
}

/* How many lines the box has room for: at least 1. */
static int job_lines_in_box(const struct text_job *job)
{
	const struct text_layout *layout = &job->layout;
	int spare = job->options.box.height - layout->metrics.ascent - layout->metrics.descent;

	return job->options.box.height ? 1 + MAX(0, spare) / layout->pitch : INT_MAX;
}

bool job_overflows(const struct text_job *job)
{
	const struct text_layout *layout = &job->layout;
	int height = job->options.box.height;

	if (height && MAX(job_height(job), layout->ink.height) > height)
		return true;
	if (job->options.scroll)
		return false;
	if (layout->cuts_word || MAX(layout->width, layout->ink.width) > box_width(job))
		return true;
	/* This gives up on a size while shaping, before any line is broken. */
	return job_is_trying_sizes(job) &&
	       layout->words_width > (int64_t)box_width(job) * job_lines_in_box(job);
}

/* Adds the next glyph to @line. A tab gets its width here, up to the next tab stop. */
static void line_extend(struct text_job *job, struct text_line *line)
{
	struct glyph *glyph = &job->layout.glyphs.items[line->end];
	int tab = job->layout.tab_width;

	if (glyph_character(job, line->end) == '\t')
		glyph->advance = tab - wrap(line->width, tab);
	line->width += glyph->advance;
	line->end++;
}

/* Drops spaces from the end until the line is no wider than @width. */
static void line_trim(const struct text_job *job, struct text_line *line, int width)
{
	while (line->end > line->first && line->width > width &&
	       unicode_is_space(glyph_character(job, line->end - 1))) {
		line->end--;
		line->width -= job->layout.glyphs.items[line->end].advance;
	}
}

/* Takes a number off the end of @line if the line ends inside it, unless nothing would be left. */
static struct text_line line_spare_number(struct text_job *job, struct text_line line)
{
	const struct glyph *glyphs = job->layout.glyphs.items;
	int start = number_find_start(job->text, glyphs[line.end].position);

	if (start <= glyphs[line.first].position) {
		job->layout.cuts_number = true;
		return line;
	}
	while (glyphs[line.end - 1].position >= start) {
		line.end--;
		line.width -= glyphs[line.end].advance;
	}
	return line;
}

/*
 * Returns the longest line that starts at glyph @first, stays in its paragraph and is no wider
 * than @width. With @by_word it ends between words if it can. It holds at least one cluster,
 * however wide that is, and spaces at its end may stick out.
 */
static struct text_line line_fill(struct text_job *job, int first, int width, bool by_word)
{
	struct text_line line = { .first = first, .end = first };
	/* The line up to the last place where it could end. Empty until there is one. */
	struct text_line whole_clusters = line, whole_words = line;
	bool has_ink = false;

	while (glyph_character(job, line.end) != '\n') {
		bool is_space = unicode_is_space(glyph_character(job, line.end));
		int position = job->layout.glyphs.items[line.end].position;

		if (line.end > first && glyph_starts_cluster(job, line.end)) {
			whole_clusters = line;
			if (by_word && has_ink && unicode_can_break(job->text, position))
				whole_words = line;
		}
		if (!is_space)
			has_ink = true;
		line_extend(job, &line);

		if (line.width <= width || is_space)
			continue;
		if (whole_words.end > first)
			return whole_words;
		if (whole_clusters.end > first) {
			if (by_word)
				job->layout.cuts_word = true;
			return line_spare_number(job, whole_clusters);
		}
	}
	return line;
}

static bool layout_add_line(struct text_layout *layout, struct text_line line)
{
	if (layout->line_count == layout->line_capacity) {
		int capacity = MAX(8, 2 * layout->line_capacity);
		struct text_line *lines = reallocarray(layout->lines, capacity, sizeof(*lines));

		if (!lines)
			return false;
		layout->lines = lines;
		layout->line_capacity = capacity;
	}
	layout->lines[layout->line_count++] = line;
	layout->width = MAX(layout->width, line.width);
	return true;
}

/* Whether the edge of the box would cut a line that has a digit in it. */
static bool line_hides_digit(const struct text_job *job, const struct text_line *line)
{
	if (line->width <= box_width(job) || job->options.scroll || job->options.ellipsis)
		return false;
	for (int i = line->first; i < line->end; i++)
		if (number_is_digit(glyph_character(job, i)))
			return true;
	return false;
}

/* Adds the line that starts at glyph job->at. */
int job_break_lines(struct text_job *job, struct error *error)
{
	if (job_trial_has_failed(job))
		return PROGRESS_DONE;

	bool wraps = job->options.wrap;
	struct text_line line = line_fill(job, job->at, wraps ? box_width(job) : INT_MAX, wraps);
	int next_position = job->layout.glyphs.items[line.end].position;
	bool ends_paragraph = job->text[next_position] == '\n';

	job->at = ends_paragraph ? line.end + 1 : line.end;
	/* Spaces that the user put before a newline count, as far as they fit. */
	line_trim(job, &line, ends_paragraph ? box_width(job) : 0);
	if (job->options.fit && line_hides_digit(job, &line))
		job->layout.cuts_number = true;
	if (!layout_add_line(&job->layout, line))
		return error_no_memory(error);
	return next_position == job->text_end - 1 ? PROGRESS_DONE : PROGRESS_MORE;
}

/*
 * Returns the line from glyph @first, cut to leave room for an ellipsis. It is filled again
 * without regard to words, so it may show part of a word that had gone to the next line. It never
 * shows part of a number.
 */
static struct text_line line_shorten(struct text_job *job, int first)
{
	int ellipsis = job_ellipsis(job).advance, room = box_width(job) - ellipsis;
	struct text_line line = line_fill(job, first, room, false);
	int cut = job->layout.glyphs.items[line.end].position;
	bool cuts_number = number_find_start(job->text, cut) < cut;

	line_trim(job, &line, 0);
	if (line.width > room || cuts_number)
		line = (struct text_line){ .first = first, .end = first };
	line.width += ellipsis;
	line.ellipsis = true;
	return line;
}

/* Shortens line job->at if it is too wide, or if it is the last in the box and more follow. */
int job_add_ellipses(struct text_job *job, struct error *error UNUSED)
{
	struct text_layout *layout = &job->layout;

	if (!job->options.ellipsis || job_is_trying_sizes(job))
		return PROGRESS_DONE;

	struct text_line *line = &layout->lines[job->at];
	int lines_so_far = job->at + 1;
	bool hides_more =
		lines_so_far == job_lines_in_box(job) && lines_so_far < layout->line_count;

	if (hides_more)
		layout->line_count = lines_so_far;
	if (hides_more || line->width > box_width(job))
		*line = line_shorten(job, line->first);

	/* Lines get narrower here, so the widest is found anew. */
	if (job->at == 0)
		layout->width = 0;
	layout->width = MAX(layout->width, line->width);
	job->at++;
	return job->at < layout->line_count ? PROGRESS_MORE : PROGRESS_DONE;
}

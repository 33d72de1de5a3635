/*
 * How large the glyphs are that stand in for those that the chosen font lacks. Legible sizes are
 * tried first, then the line's own, and last a cramped layout in which the lines do not grow.
 */
#include "daemon/text/job.h"

#include "daemon/text/grapheme.h"

enum {
	LEGIBLE_SIZE = 12, /* for intricate characters */
};

struct font_size job_stand_in_size(const struct text_job *job, int position)
{
	const struct character_attributes *attributes = &job->attributes[position];
	const struct stand_in_room *room = &job->stand_ins.room;
	struct font_size size = job->layout.size;
	int grid = job_grid(job, attributes->font);

	if (!font_is_scalable(job->fonts[attributes->font]) || room->is_cramped)
		return size;
	if (!job->fonts[0].face)
		size.pixels = MAX(size.pixels, font_pixel.height);
	if (attributes->is_intricate && room->size == LEGIBLE_SIZE)
		size.pixels = MAX(size.pixels, grid);
	if (attributes->is_intricate)
		size.pixels = MAX(size.pixels, room->size);
	if (grid && size.pixels > grid)
		size.pixels -= size.pixels % grid;
	return size;
}

void job_grow_line(const struct text_job *job, struct font_metrics *line)
{
	if (job->stand_ins.room.is_cramped)
		return;
	/* A bitmap cannot be drawn at the line's size. */
	for (int i = 1; i < job->font_count; i++) {
		if (font_is_scalable(job->fonts[i]))
			continue;

		struct font_metrics other = font_measure(job->fonts[i], job->layout.size);

		line->ascent = MAX(line->ascent, other.ascent);
		line->descent = MAX(line->descent, other.descent);
	}
	/* Such fonts ask for far taller lines than their em, which is what the glyphs fill. */
	if (job->stand_ins.room.size) {
		int em = job_stand_in_size(job, job->stand_ins.intricate_position).pixels;

		line->ascent = MAX(line->ascent, em - em / 6);
		line->descent = MAX(line->descent, em / 6);
	}
}

/* The rows that the text can have: its box's, or else those from its point to the layer's edge. */
static int rows_available(const struct text_job *job)
{
	const struct text_options *options = &job->options;
	int above = options->box.y - options->bounds.y, below = options->bounds.height - above;
	int rows = 2 * MIN(above, below);

	if (options->box.height)
		return options->box.height;
	if (options->valign != TEXT_ALIGN_CENTER)
		rows = options->valign == TEXT_ALIGN_START ? below : above;
	/* Text that was put across the edge has no reason to keep within it. */
	return rows < job->layout.size.pixels ? INT_MAX : rows;
}

static bool one_line_fits(const struct text_job *job)
{
	return job->layout.metrics.ascent + job->layout.metrics.descent <= rows_available(job);
}

static bool all_fits(const struct text_job *job)
{
	const struct text_layout *layout = &job->layout;
	bool is_enlarged = job->stand_ins.room.size != 0;

	if (job_height(job) > rows_available(job))
		return false;
	return !is_enlarged || (!job_overflows(job) && !layout->cuts_number &&
				layout->ink.height <= rows_available(job));
}

/* The size to try first for intricate characters, or 0 if they stay as large as the line. */
static int largest_enlargement(const struct text_job *job)
{
	int size = job->asked_size ? MIN(job->asked_size, LEGIBLE_SIZE) : LEGIBLE_SIZE;

	return job->stand_ins.has_intricate && size > job->layout.size.pixels ? size : 0;
}

/* A plain letter of the chosen font reads better than an accented one that is cut. */
static void use_base_letters(struct text_job *job)
{
	for (int at = 0; at < job->text_end; at++) {
		if (job->attributes[at].font == 0 || job->attributes[at + 1].continues_cluster)
			continue;

		uint32_t letter = grapheme_base_letter(job->text[at]);

		if (letter != job->text[at] && font_has(job->fonts[0], letter)) {
			job->text[at] = letter;
			job->attributes[at].font = 0;
		}
	}
}

/* Returns whether the layout at hand is the final one. */
static bool settle(struct text_job *job, struct stand_in_room room)
{
	bool is_at_hand = room.size == job->stand_ins.room.size && !room.is_cramped &&
			  !job->stand_ins.room.is_cramped;

	job->stand_ins.phase = STAND_INS_SETTLED;
	job->stand_ins.room = room;
	if (room.is_cramped)
		use_base_letters(job);
	return is_at_hand;
}

static bool line_has_grown(const struct text_job *job)
{
	struct font_metrics own = font_measure(job->fonts[0], job->layout.size);

	return job->layout.metrics.ascent > own.ascent || job->layout.metrics.descent > own.descent;
}

bool job_judge_stand_ins(struct text_job *job)
{
	struct stand_ins *search = &job->stand_ins;
	struct stand_in_room *room = &search->room;

	if (job->font_count == 1 || search->phase == STAND_INS_SETTLED)
		return true;
	if (search->phase == STAND_INS_UNTRIED) {
		search->phase = STAND_INS_ON_TRIAL;
		room->size = largest_enlargement(job);
		if (room->size)
			return false;
	}
	if (all_fits(job))
		return settle(job, *room);

	/* If the text overflows in any case, it may as well be legible. */
	if (!search->has_second_best && one_line_fits(job)) {
		search->has_second_best = true;
		search->second_best = *room;
	}
	if (room->size) {
		room->size--;
		if (room->size <= MAX(job->layout.size.pixels, font_pixel.height))
			room->size = 0;
		return false;
	}
	if (!room->is_cramped && line_has_grown(job)) {
		room->is_cramped = true;
		return false;
	}
	return settle(job, search->has_second_best ? search->second_best : *room);
}

/* Finds the chosen font, and then a font for each character that it lacks. */
#include "daemon/text/job.h"

#include "daemon/text/grapheme.h"
#include "daemon/text/unicode.h"

enum {
	CLUSTERS_AT_ONCE = 16,
	NO_FONT = -1,
};

/* A character with its marks, which one font should draw together. */
struct character_cluster {
	uint32_t characters[GRAPHEME_MAX_LENGTH]; /* the visible ones */
	int count;
	int end; /* in the text */
};

int job_open_font(struct text_job *job, struct error *error)
{
	struct font font = { 0 };

	if (!fonts_find_built_in(job->manager, job->options.font, &font)) {
		struct font_query query = { .name = job->options.font };
		int status = fonts_search(job->manager, &job->search, &query, &font.face, error);

		if (status != 0)
			return status;
		if (!font.face)
			return fonts_explain_missing(job->manager, job->options.font, error);
	}
	job->fonts[job->font_count++] = font;
	return PROGRESS_DONE;
}

void job_release_fonts(struct text_job *job)
{
	for (int i = 0; i < job->font_count; i++)
		fonts_release(job->manager, job->fonts[i].face);
	job->font_count = 0;
	job->stand_ins.has_intricate = false;
}

/* Reads the cluster at job->at. */
static void cluster_read(const struct text_job *job, struct character_cluster *cluster)
{
	const uint32_t *text = job->text + job->at;
	int length = grapheme_length(text, job->length - job->at);

	cluster->characters[0] = text[0] == '\t' ? ' ' : text[0];
	cluster->count = 1;
	cluster->end = job->at + length;
	for (int i = 1; i < length; i++)
		if (!unicode_is_invisible(text[i]))
			cluster->characters[cluster->count++] = text[i];
}

static bool font_covers(struct font font, const struct character_cluster *cluster)
{
	for (int i = 0; i < cluster->count; i++)
		if (!font_has(font, cluster->characters[i]))
			return false;
	return true;
}

/* Returns the index of @pixels in job->fonts, adding it if it is not there yet. */
static int job_add_built_in(struct text_job *job, const struct pixel_font *pixels)
{
	for (int i = 0; i < job->font_count; i++)
		if (job->fonts[i].pixels == pixels)
			return i;
	job->fonts[job->font_count] = (struct font){ .pixels = pixels };
	return job->font_count++;
}

/* Returns the index of a built-in fallback that has the cluster, or NO_FONT. */
static int try_built_in(struct text_job *job, const struct character_cluster *cluster)
{
	if (font_covers((struct font){ .pixels = &font_pixel }, cluster))
		return job_add_built_in(job, &font_pixel);
	if (font_covers((struct font){ .pixels = &font_icons }, cluster))
		return job_add_built_in(job, &font_icons);
	return NO_FONT;
}

/*
 * Returns the index of a font that has the cluster and needs no search, or NO_FONT. A built-in
 * fallback suits only a bitmap font, but private-use characters are always the built-in icons.
 */
static int try_open_fonts(struct text_job *job, const struct character_cluster *cluster)
{
	if (font_covers(job->fonts[0], cluster))
		return 0;

	if (!font_is_scalable(job->fonts[0]) || unicode_is_private(cluster->characters[0])) {
		int font = try_built_in(job, cluster);

		if (font != NO_FONT)
			return font;
	}
	for (int i = 1; i < job->font_count; i++)
		if (job->fonts[i].face && font_covers(job->fonts[i], cluster))
			return i;
	return NO_FONT;
}

/*
 * Adds an installed font that has the cluster to the job, and sets *@font to its index. Leaves
 * *@font alone if there is none. Returns as fonts_search() does.
 */
static int try_installed(struct text_job *job, const struct character_cluster *cluster, int *font,
			 struct error *error)
{
	struct font_query query = { .characters = cluster->characters, .count = cluster->count };
	struct face *face = NULL;

	if (job->font_count >= JOB_MAX_FONTS - JOB_MAX_BUILT_IN)
		return 0;

	int status = fonts_search(job->manager, &job->search, &query, &face, error);

	if (status != 0 || !face)
		return status;
	if (!font_covers((struct font){ .face = face }, cluster)) {
		fonts_release(job->manager, face);
		return 0;
	}
	*font = job->font_count++;
	job->fonts[*font] = (struct font){ .face = face };
	/* Outlines cannot be read at the tiny font's size: the lines grow to the default's. */
	if (job->fonts[0].pixels == &font_tiny)
		job_add_built_in(job, &font_pixel);
	return 0;
}

/*
 * For a cluster that no font has: hides its marks, or replaces a lone character by its base
 * letter or a box. The caller then looks for a font again.
 */
static void cluster_simplify(struct text_job *job, const struct character_cluster *cluster)
{
	if (cluster->count == 1) {
		uint32_t letter = grapheme_base_letter(cluster->characters[0]);

		job->text[job->at] = letter != cluster->characters[0] ? letter : UNICODE_BOX;
	}
	for (int at = job->at + 1; at < cluster->end; at++)
		job->text[at] = UNICODE_WORD_JOINER;
}

/* Gives @font to the cluster at job->at, and moves past it. */
static void cluster_assign(struct text_job *job, const struct character_cluster *cluster, int font)
{
	bool is_intricate = font > 0 && font_is_scalable(job->fonts[font]) &&
			    unicode_is_intricate(cluster->characters[0]);

	if (is_intricate) {
		job->stand_ins.has_intricate = true;
		job->stand_ins.intricate_position = job->at;
	}
	for (int at = job->at; at < cluster->end; at++) {
		job->attributes[at].font = font;
		job->attributes[at].is_intricate = is_intricate;
		job->attributes[at].continues_cluster = at > job->at;
	}
	job->at = cluster->end;
}

/* Finds a font for the cluster at job->at, and moves past it. Returns as a stage does. */
static int choose_for_cluster(struct text_job *job, struct error *error)
{
	uint32_t character = job->text[job->at];

	/* Most characters are a cluster by themselves, in the chosen font. */
	if (character >= ' ' && character < GRAPHEME_FIRST_MARK &&
	    job->text[job->at + 1] < GRAPHEME_FIRST_MARK && font_has(job->fonts[0], character)) {
		job->attributes[job->at++] = (struct character_attributes){ .font = 0 };
		return PROGRESS_MORE;
	}
	/* What has no glyph takes the font before it, so that it does not end a run. */
	if (character == '\n' || unicode_is_invisible(character)) {
		if (job->at > 0) {
			job->attributes[job->at].font = job->attributes[job->at - 1].font;
			job->attributes[job->at].is_intricate =
				job->attributes[job->at - 1].is_intricate;
		}
		job->at++;
		return PROGRESS_MORE;
	}

	struct character_cluster cluster;

	cluster_read(job, &cluster);

	int font = try_open_fonts(job, &cluster);

	if (font == NO_FONT) {
		int status = try_installed(job, &cluster, &font, error);

		if (status != 0)
			return status;
	}
	if (font == NO_FONT)
		font = try_built_in(job, &cluster);
	if (font == NO_FONT) {
		cluster_simplify(job, &cluster);
		return PROGRESS_MORE;
	}
	cluster_assign(job, &cluster, font);
	return PROGRESS_MORE;
}

int job_choose_fonts(struct text_job *job, struct error *error)
{
	for (int i = 0; i < CLUSTERS_AT_ONCE; i++) {
		if (job->at == job->length)
			return PROGRESS_DONE;

		int progress = choose_for_cluster(job, error);

		if (progress != PROGRESS_MORE)
			return progress;
	}
	return PROGRESS_MORE;
}

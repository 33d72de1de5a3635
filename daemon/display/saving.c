#include "daemon/display/saving.h"

#include "daemon/base/clock.h"
#include "daemon/base/log.h"

enum {
	/* Gathers a burst of commits into one write, which still ends within a second. */
	LAYER_SAVE_DELAY_MS = 400,
	WEAR_SAVE_SECONDS = 3600,
	/* A change is encoded at one go, so a larger one would hold up the loop. */
	LARGEST_CHANGE = 3 << 20,
	JOURNAL_SLACK = 64 << 10,
};

static struct saved_state load_or_warn(const char *path, const struct saved_format *format,
				       void *target)
{
	struct saved_state state = saved_file_load(path, format, target);

	if (state.is_set_aside)
		log_warning("%s", state.warning.text);
	return state;
}

bool saving_init(struct saving *saving, struct scene *scene, const char *layers_path,
		 struct care *care, const char *wear_path)
{
	*saving = (struct saving){
		.scene = scene,
		.care = care,
		.layers_due = CLOCK_NEVER,
		.wear_due = CLOCK_NEVER,
	};
	if (layers_path) {
		struct saved_state file = load_or_warn(layers_path, &kept_format, scene);

		saving->journal_size = file.journal_size;
		/* What was read before the damage needs a new file. */
		scene->unsaved = file.is_set_aside;
		if (scene_mend_orders(scene))
			scene->unsaved = true;
		saving->layer_saver = saver_new(layers_path, &kept_format);
		if (!saving->layer_saver)
			return false;
	}
	if (wear_path) {
		load_or_warn(wear_path, &wear_format, &care->wear);
		saving->wear_saver = saver_new(wear_path, &wear_format);
		if (!saving->wear_saver)
			return false;
		saving->wear_due = clock_now() + SECONDS(WEAR_SAVE_SECONDS);
	}
	return true;
}

void saving_release(struct saving *saving)
{
	saver_free(saving->layer_saver);
	saver_free(saving->wear_saver);
	saving->layer_saver = NULL;
	saving->wear_saver = NULL;
}

/* The file is written anew once its changes have made it half as large again as it need be. */
static bool should_append(const struct saving *saving)
{
	struct kept_sizes sizes = kept_measure(saving->scene);

	return saving->journal_size > 0 && !saver_has_failed(saving->layer_saver) &&
	       sizes.change <= LARGEST_CHANGE &&
	       saving->journal_size + sizes.change <= sizes.whole / 2 * 3 + JOURNAL_SLACK;
}

/* Frees a body that lacks something, and returns true. */
static bool drop_if_failed(struct buffer *body)
{
	if (!body->failed)
		return false;
	log_warning("cannot save: out of memory");
	buffer_release(body);
	return true;
}

static void append_change(struct saving *saving)
{
	struct buffer change = { 0 };

	kept_write_change(&change, saving->scene);
	saving->journal_size += buffer_size(&change);
	if (drop_if_failed(&change))
		saving->journal_size = 0;
	else
		saver_append(saving->layer_saver, &change);
	saving->layers_due = CLOCK_NEVER;
}

/* Encodes a part of the layers, and hands the file over once it is whole. */
static void continue_whole_file(struct saving *saving)
{
	struct buffer *body = &saving->writer.body;

	if (!kept_write_some(&saving->writer, saving->scene))
		return;
	saving->journal_size = buffer_size(body);
	if (drop_if_failed(body))
		saving->journal_size = 0;
	else
		saver_submit(saving->layer_saver, body);
	saving->writer.last_id = 0;
	saving->layers_due = CLOCK_NEVER;
}

static void write_some_layers(struct saving *saving)
{
	bool is_starting = saving->writer.last_id == 0;

	/* A change from here on may miss this write, and so asks for another. */
	if (is_starting)
		saving->scene->unsaved = false;
	if (is_starting && should_append(saving))
		append_change(saving);
	else
		continue_whole_file(saving);
}

static void schedule_layers(struct saving *saving, int64_t now)
{
	if (saving->layer_saver && saving->scene->unsaved && saving->layers_due == CLOCK_NEVER)
		saving->layers_due = now + MILLISECONDS(LAYER_SAVE_DELAY_MS);
}

static void write_wear(struct saving *saving, int64_t now)
{
	struct wear *wear = &saving->care->wear;
	struct buffer body = { 0 };

	saving->wear_due = now + SECONDS(WEAR_SAVE_SECONDS);
	care_count_wear(saving->care, now);
	if (!wear->unsaved)
		return;
	wear->unsaved = false;
	wear_encode(wear, &body);
	if (!drop_if_failed(&body))
		saver_submit(saving->wear_saver, &body);
}

int64_t saving_advance(struct saving *saving, int64_t now)
{
	if (now >= saving->layers_due)
		write_some_layers(saving);
	schedule_layers(saving, now);
	if (now >= saving->wear_due)
		write_wear(saving, now);
	return MIN(saving->layers_due, saving->wear_due);
}

void saving_flush(struct saving *saving)
{
	int64_t now = clock_now();

	if (saving->layer_saver && saver_has_failed(saving->layer_saver))
		saving->scene->unsaved = true;
	schedule_layers(saving, now);
	while (saving->layers_due != CLOCK_NEVER) {
		write_some_layers(saving);
		schedule_layers(saving, now);
	}
	if (saving->wear_saver)
		write_wear(saving, now);
}

/* The bodies of a saved file into kept layers. */
#include <stdlib.h>
#include <string.h>

#include "daemon/base/clock.h"
#include "daemon/display/kept.h"
#include "daemon/scene/pages.h"
#include "protocol/message.h"

enum {
	/* The versions of the format that brought each thing. */
	SINCE_PATCHES = 2, /* and the journal, more flags, and marquees that move right */
	SINCE_ORDERS = 3,  /* and the page on show */
	NEWEST_VERSION = 3,
};

/* A layer as a body has it. Until it joins the scene, its canvas holds only the patch. */
struct read_layer {
	TAILQ_ENTRY(read_layer) link;
	struct layer *layer;
	struct box patch;
	int flags;
};

TAILQ_HEAD(read_layers, read_layer);

/* What one body is read with. */
struct body_reader {
	struct reader bytes;
	uint32_t version;
	struct scene *scene;
	int64_t saved_at;
	uint64_t layer_count;
};

static int32_t take_number(struct reader *reader, int32_t low, int32_t high)
{
	int32_t value = (int32_t)reader_take_u32(reader);

	if (value >= low && value <= high)
		return value;
	reader->failed = true;
	return low;
}

static struct box take_box(struct reader *reader, int32_t reach)
{
	struct box box;

	box.x = take_number(reader, -reach, reach);
	box.y = take_number(reader, -reach, reach);
	box.width = take_number(reader, 1, reach);
	box.height = take_number(reader, 1, reach);
	return box;
}

static void take_name(struct reader *reader, char name[LIMIT_NAME + 1])
{
	struct bytes bytes = reader_take_string(reader);

	name[0] = '\0';
	if (bytes.size > LIMIT_NAME || !bytes_are_printable(bytes))
		reader->failed = true;
	else
		bytes_to_text(bytes, name);
}

static const uint8_t *take_plane(struct reader *reader, int width, int height)
{
	int64_t size = (int64_t)width * height;

	reader->failed |= size > LIMIT_LAYER_PIXELS;
	return reader->failed ? NULL : reader_take(reader, (size_t)size).data;
}

static void take_marquee_mode(struct reader *reader, struct marquee *marquee, int32_t reach)
{
	int flags = take_number(reader, 0, KEPT_MOVES_RIGHT | KEPT_HAS_MODE);

	marquee->moves_right = flags & KEPT_MOVES_RIGHT;
	if (!(flags & KEPT_HAS_MODE))
		return;
	marquee->mode = take_number(reader, SCROLL_LOOP, SCROLL_UP);
	marquee->pause_ms = take_number(reader, 0, INT32_MAX);
	if (marquee->mode != SCROLL_UP)
		return;
	marquee->lines.left = take_number(reader, -reach, reach);
	marquee->lines.count = take_number(reader, 1, reach);
	marquee->lines.pitch = take_number(reader, 1, reach / marquee->lines.count);
}

/* These give false for lack of memory as for damage; reader->failed tells which. */
static bool take_marquee(struct body_reader *body, struct layer *layer)
{
	struct reader *reader = &body->bytes;
	struct scene *scene = body->scene;
	/* Text that is placed by its own size can reach far beyond a client's coordinates. */
	const int32_t reach = 1 << 28;
	struct marquee like = { .id = ++scene->last_id,
				.start = clock_now(),
				.pause_ms = USUAL_SCROLL_PAUSE_MS };

	like.account = accounts_get(scene->accounts, reader_take_u32(reader));
	like.box = take_box(reader, reach);
	like.top = take_number(reader, -reach, reach);
	like.gray = (uint8_t)take_number(reader, 0, 255);
	like.speed = take_number(reader, 1, LIMIT_MARQUEE_SPEED);
	if (body->version >= SINCE_PATCHES)
		take_marquee_mode(reader, &like, reach);
	like.mask.width = take_number(reader, 1, LIMIT_LAYER_PIXELS);
	like.mask.height = take_number(reader, 1, LIMIT_LAYER_PIXELS);
	like.mask.coverage = (uint8_t *)take_plane(reader, like.mask.width, like.mask.height);
	if (reader->failed || !like.account)
		return false;

	struct marquee *marquee = marquee_copy(&like);

	if (!marquee)
		return false;
	marquee_finish(marquee);
	layer_add_marquee(layer, marquee);
	return true;
}

static bool take_pixels(struct body_reader *body, struct read_layer *read)
{
	struct reader *reader = &body->bytes;
	struct box size = read->layer->settings.box, whole = { 0, 0, size.width, size.height };
	struct box *patch = &read->patch;

	*patch = whole;
	if (body->version >= SINCE_PATCHES) {
		patch->x = take_number(reader, 0, size.width);
		patch->y = take_number(reader, 0, size.height);
		patch->width = take_number(reader, 0, size.width - patch->x);
		patch->height = take_number(reader, 0, size.height - patch->y);
	}
	if (!(read->flags & KEPT_SAME_CANVAS) && !box_equal(*patch, whole))
		reader->failed = true;
	if (box_is_empty(*patch))
		return !reader->failed;

	const uint8_t *gray = take_plane(reader, patch->width, patch->height);
	const uint8_t *alpha = take_plane(reader, patch->width, patch->height);
	struct canvas canvas;

	if (!gray || !alpha || !canvas_init(&canvas, patch->width, patch->height))
		return false;
	memcpy(canvas.gray, gray, (size_t)layer_pixels(*patch));
	memcpy(canvas.alpha, alpha, (size_t)layer_pixels(*patch));
	layer_set_canvas(read->layer, &canvas);
	return true;
}

static bool take_marquees(struct body_reader *body, struct layer *layer)
{
	for (int count = take_number(&body->bytes, 0, LIMIT_LAYER_MARQUEES); count > 0; count--)
		if (!take_marquee(body, layer))
			return false;
	return !body->bytes.failed;
}

/* Sets read->layer, unless memory runs out first, even if it fails. */
static bool take_layer(struct body_reader *body, struct read_layer *read)
{
	struct reader *reader = &body->bytes;
	struct layer_settings settings = { .kept = true };
	char name[LIMIT_NAME + 1];

	take_name(reader, name);
	take_name(reader, settings.page);
	if (!name[0] || layer_name_is_private(name))
		reader->failed = true;

	struct account *owner = accounts_get(body->scene->accounts, reader_take_u32(reader));
	int known_flags =
		body->version >= SINCE_PATCHES ? KEPT_ALL_FLAGS : KEPT_OPAQUE | KEPT_VISIBLE;

	settings.box = take_box(reader, LIMIT_SIDE);
	settings.z = (int32_t)reader_take_u32(reader);
	settings.alpha = (uint8_t)take_number(reader, 0, 255);
	read->flags = take_number(reader, 0, known_flags);
	settings.opaque = read->flags & KEPT_OPAQUE;
	settings.visible = read->flags & KEPT_VISIBLE;
	settings.keeps_awake = read->flags & KEPT_KEEPS_AWAKE;

	int left_ms = take_number(reader, 0, INT32_MAX);

	read->layer = owner ? layer_new(name, owner) : NULL;
	if (!read->layer)
		return false;
	read->layer->settings = settings;
	/* Earlier versions list the layers from the oldest on. */
	body->layer_count++;
	read->layer->order =
		body->version >= SINCE_ORDERS ? reader_take_u64(reader) : body->layer_count;
	if (left_ms)
		read->layer->expires = body->saved_at + MILLISECONDS(left_ms);
	if (!take_pixels(body, read))
		return false;
	return read->flags & KEPT_SAME_MARQUEES || take_marquees(body, read->layer);
}

static bool is_named_main(const struct layer *layer)
{
	return strcmp(layer->name, PROTOCOL_MAIN_LAYER) == 0;
}

static bool has_same_size(const struct layer *a, const struct layer *b)
{
	return a->settings.box.width == b->settings.box.width &&
	       a->settings.box.height == b->settings.box.height;
}

/* Whether the scene has what @read builds on, and no layer before it in @found has taken that. */
static bool has_its_base(const struct scene *scene, const struct read_layers *found,
			 const struct read_layer *read)
{
	const struct layer *base = scene_find(scene, read->layer->name, NULL);

	if (!(read->flags & (KEPT_SAME_CANVAS | KEPT_SAME_MARQUEES)))
		return true;
	for (const struct read_layer *other = TAILQ_FIRST(found); other != read;
	     other = TAILQ_NEXT(other, link))
		if (strcmp(other->layer->name, read->layer->name) == 0)
			return false;
	return base && (is_named_main(base) || has_same_size(base, read->layer));
}

/* Adds the rest of the body to @found. */
static bool take_layers(struct body_reader *body, struct read_layers *found)
{
	while (!body->bytes.failed && body->bytes.rest.size > 0) {
		struct read_layer *read = calloc(1, sizeof(*read));

		if (!read)
			return false;
		TAILQ_INSERT_TAIL(found, read, link);
		if (!take_layer(body, read))
			return false;
		if (!has_its_base(body->scene, found, read))
			body->bytes.failed = true;
	}
	return !body->bytes.failed;
}

static void apply_patch(struct canvas *canvas, const struct read_layer *read)
{
	canvas_fill(canvas, read->patch, 0, 0);
	canvas_paint(canvas, read->patch, &read->layer->canvas,
		     (struct point){ read->patch.x, read->patch.y }, 255);
}

static void swap_marquees(struct layer *a, struct layer *b)
{
	struct marquee *marquees = a->marquees;

	a->marquees = b->marquees;
	b->marquees = marquees;
}

/* The panel's size may have changed, so main keeps its own canvas. */
static void restore_main(struct scene *scene, struct read_layer *read)
{
	struct layer *layer = TAILQ_FIRST(&scene->layers);

	if (!(read->flags & KEPT_SAME_CANVAS))
		canvas_fill(&layer->canvas, scene_box(scene), 0, 0);
	apply_patch(&layer->canvas, read);
	if (!(read->flags & KEPT_SAME_MARQUEES))
		swap_marquees(layer, read->layer);
	layer->is_saved = has_same_size(layer, read->layer);
}

/* Puts the layer into the scene, in place of its namesake, from which it may take pixels. */
static void restore_layer(struct scene *scene, struct read_layer *read)
{
	struct layer *layer = read->layer, *earlier = scene_find(scene, layer->name, NULL);

	if (earlier && read->flags & KEPT_SAME_CANVAS) {
		struct canvas canvas = layer_take_canvas(earlier);

		apply_patch(&canvas, read);
		layer_set_canvas(layer, &canvas);
	}
	if (earlier && read->flags & KEPT_SAME_MARQUEES)
		swap_marquees(layer, earlier);
	if (earlier)
		scene_remove(scene, earlier);
	scene_add(scene, layer);
	layer->is_saved = true;
	read->layer = NULL;
}

/* A body lists every kept layer, so those that it does not name are gone. */
static void restore(struct scene *scene, struct read_layers *found)
{
	uint64_t last_earlier_id = scene->last_id;
	struct layer *layer, *next;
	struct read_layer *read;

	TAILQ_FOREACH(read, found, link) {
		if (is_named_main(read->layer))
			restore_main(scene, read);
		else
			restore_layer(scene, read);
	}
	TAILQ_FOREACH_SAFE(layer, &scene->layers, link, next)
		if (!is_named_main(layer) && layer->id <= last_earlier_id)
			scene_remove(scene, layer);
	scene->damage = scene_box(scene);
}

/* When the file was saved, on the monotonic clock. A date that went back counts as no time. */
static int64_t take_time(struct reader *reader)
{
	uint64_t saved = reader_take_u64(reader), today = (uint64_t)clock_wall();
	uint64_t passed = today > saved ? today - saved : 0;

	return clock_now() - SECONDS(MIN(passed, INT32_MAX));
}

/* Returns until when the page is held. */
static int64_t take_page(struct body_reader *body, char name[LIMIT_NAME + 1])
{
	name[0] = '\0';
	if (body->version < SINCE_ORDERS)
		return 0;
	take_name(&body->bytes, name);

	int hold_ms = take_number(&body->bytes, HOLD_FOR_EVER, INT32_MAX);

	if (hold_ms == HOLD_FOR_EVER)
		return CLOCK_NEVER;
	return hold_ms ? body->saved_at + MILLISECONDS(hold_ms) : 0;
}

/* The scene gets all of the body or none of it. */
static int decode(void *target, uint32_t version, struct bytes bytes, struct error *error)
{
	struct body_reader body = { .bytes.rest = bytes, .version = version, .scene = target };
	struct read_layers found = { 0 };
	struct read_layer *read, *next;

	body.saved_at = take_time(&body.bytes);

	bool sleeps = take_number(&body.bytes, 0, 1);
	char page[LIMIT_NAME + 1];
	int64_t held_until = take_page(&body, page);
	bool is_whole = take_layers(&body, &found);

	if (is_whole) {
		restore(body.scene, &found);
		pages_resume(body.scene, page, held_until);
		body.scene->sleeps = sleeps;
		body.scene->unsaved = false;
	}
	TAILQ_FOREACH_SAFE(read, &found, link, next) {
		layer_free(read->layer);
		free(read);
	}
	if (body.bytes.failed)
		return error_set(error, EBADMSG, "it is damaged");
	return is_whole ? 0 : error_no_memory(error);
}

const struct saved_format kept_format = {
	.signature = { 'O', 'L', 'E', 'D', 'K', 'E', 'P', 'T' },
	.version = NEWEST_VERSION,
	.journal_version = SINCE_PATCHES,
	.decode = decode,
};

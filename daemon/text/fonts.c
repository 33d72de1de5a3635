#include "daemon/text/fonts.h"

#include <stdlib.h>
#include <string.h>

#include "common/list.h"
#include "common/words.h"
#include "daemon/base/folder-watch.h"
#include "daemon/base/task.h"
#include "daemon/text/catalog.h"
#include "fonts/numerals/numerals.h"

enum {
	MAX_IDLE_FACES = 8,
	MAX_FAILURES = 8, /* to open a font, in one job */
};

static const struct pixel_font *const built_in[] = {
	&font_pixel,  &font_tiny,	 &font_digits,	    &font_icons,
	&font_medium, &font_medium_bold, &font_icons_large,
};

/* A face that jobs share. It stays open for a while after its last user. */
struct face_entry {
	TAILQ_ENTRY(face_entry) link;
	struct face *face;
	struct catalog_font *source; /* NULL once stale: no new job gets it then */
	char *name;		     /* by which a job last asked for it, or NULL */
	int users;
	bool tried;  /* the task that opens it has ended */
	bool opened; /* with success */
};

struct fonts {
	const char *folder;
	struct catalog *catalog;
	uint64_t scans;			/* of the folders, completed */
	TAILQ_HEAD(, face_entry) faces; /* most recently used first */
	struct glyph_cache cache;

	/* The task either opens a face or scans the folders. */
	struct background_task task;
	struct face_entry *opening;  /* NULL during a scan */
	struct catalog *new_catalog; /* from the scan; NULL if nothing has changed */

	/* These two belong to the task while it scans. */
	struct folder_watch watch;
	bool is_watched; /* the catalog is current unless the watch has heard of a change */
};

struct fonts *fonts_new_in(const char *folder)
{
	struct fonts *fonts = calloc(1, sizeof(*fonts));

	if (!fonts)
		return NULL;
	if (!task_init(&fonts->task)) {
		free(fonts);
		return NULL;
	}
	fonts->folder = folder;
	TAILQ_INIT(&fonts->faces);
	return fonts;
}

struct fonts *fonts_new(void)
{
	return fonts_new_in(NULL);
}

/* Closes the faces that nobody uses, except for the @keep most recent that are not stale. */
static void faces_trim(struct fonts *fonts, int keep)
{
	struct face_entry *next = TAILQ_FIRST(&fonts->faces);

	while (next) {
		struct face_entry *entry = next;

		next = TAILQ_NEXT(entry, link);
		if (entry->users || entry == fonts->opening)
			continue;
		if (entry->source && keep > 0) {
			keep--;
			continue;
		}
		TAILQ_REMOVE(&fonts->faces, entry, link);
		face_free(entry->face);
		free(entry->name);
		free(entry);
	}
}

/* Runs on the task's thread. */
static void open_work(void *context)
{
	struct face_entry *entry = context;

	entry->opened = face_open(entry->face);
}

static void open_finish(struct fonts *fonts)
{
	struct face_entry *entry = fonts->opening;

	fonts->opening = NULL;
	entry->tried = true;
	if (!entry->opened && entry->source) {
		entry->source->broken = true;
		fonts->is_watched = false; /* so that a scan gives it another try */
		entry->source = NULL;
	}
}

/* Returns whether @catalog is current, and the watch will hear of any change from now on. */
static bool watch_folders(struct folder_watch *watch, const struct catalog *catalog)
{
	folder_watch_take_changes(watch);
	for (int i = 0; i < catalog->folder_count; i++)
		if (!folder_watch_add(watch, catalog->folders[i].path))
			return false;
	return catalog_is_current(catalog);
}

/* Runs on the task's thread. */
static void scan_work(void *context)
{
	struct fonts *fonts = context;
	bool current = fonts->catalog && catalog_is_current(fonts->catalog);

	fonts->new_catalog = current ? NULL : catalog_load(fonts->folder);

	const struct catalog *catalog = current ? fonts->catalog : fonts->new_catalog;

	fonts->is_watched = catalog && watch_folders(&fonts->watch, catalog);
}

/* Takes over a new catalog, if the scan made one. All open faces are then stale. */
static void scan_finish(struct fonts *fonts)
{
	struct face_entry *entry;

	fonts->scans++;
	if (fonts->new_catalog) {
		TAILQ_FOREACH(entry, &fonts->faces, link)
			entry->source = NULL;
		catalog_free(fonts->catalog);
		fonts->catalog = fonts->new_catalog;
	}
	/* Broken fonts get another try: they may have lacked only memory or a descriptor. */
	for (int i = 0; fonts->catalog && i < fonts->catalog->count; i++)
		fonts->catalog->fonts[i].broken = false;
}

int fonts_get_fd(const struct fonts *fonts)
{
	return fonts->task.fd;
}

void fonts_take_news(struct fonts *fonts)
{
	if (!task_join_if_done(&fonts->task))
		return;
	if (fonts->opening)
		open_finish(fonts);
	else
		scan_finish(fonts);
}

void fonts_wait(struct fonts *fonts)
{
	task_wait(&fonts->task);
	fonts_take_news(fonts);
}

void fonts_free(struct fonts *fonts)
{
	if (!fonts)
		return;
	fonts_wait(fonts);
	task_release(&fonts->task);
	folder_watch_release(&fonts->watch);
	faces_trim(fonts, 0);
	glyph_cache_clear(&fonts->cache);
	catalog_free(fonts->catalog);
	free(fonts);
}

static bool is_scanning(const struct fonts *fonts)
{
	return fonts->task.running && !fonts->opening;
}

int fonts_refresh(struct fonts *fonts, uint64_t *ticket, struct error *error)
{
	/* A scan that is under way may miss what was just installed, so wait for the one after. */
	if (!*ticket)
		*ticket = fonts->scans + (is_scanning(fonts) ? 2 : 1);
	if (fonts->scans >= *ticket)
		return fonts->catalog ? 0 : error_no_memory(error);
	if (!fonts->task.running && task_start(&fonts->task, scan_work, fonts, error) < 0)
		return error_code(error);
	return TEXT_WAITS;
}

static bool is_same_font(const struct catalog_font *a, const struct catalog_font *b)
{
	return strcasecmp(a->name, b->name) == 0;
}

/* An outline font is one file. A bitmap font has one for each size. */
static bool face_add_files(struct face *face, const struct catalog *catalog,
			   const struct catalog_font *source)
{
	int strike = 0;

	if (!source->strike)
		return face_add_file(face, source->path, source->index);
	/* The catalog is sorted by size. */
	for (int i = 0; i < catalog->count; i++) {
		const struct catalog_font *font = &catalog->fonts[i];

		if (font->strike <= strike || font->is_color || !is_same_font(font, source))
			continue;
		strike = font->strike;
		if (!face_add_file(face, font->path, font->index))
			return false;
	}
	return true;
}

static struct face_entry *entry_new(struct fonts *fonts, struct catalog_font *source)
{
	struct face_entry *entry = calloc(1, sizeof(*entry));
	struct face *face = face_new(&fonts->cache);

	if (!entry || !face || !face_add_files(face, fonts->catalog, source)) {
		face_free(face);
		free(entry);
		return NULL;
	}
	entry->face = face;
	entry->source = source;
	return entry;
}

static struct face_entry *entry_find(const struct fonts *fonts, const struct catalog_font *source)
{
	struct face_entry *entry;

	TAILQ_FOREACH(entry, &fonts->faces, link)
		if (entry->source == source)
			return entry;
	return NULL;
}

/*
 * Returns the face of @source, which may not be open yet, for fonts_release(). A face whose file
 * has been overwritten is replaced by a new one. Returns NULL without memory.
 */
static struct face *face_acquire(struct fonts *fonts, struct catalog_font *source)
{
	struct face_entry *entry = entry_find(fonts, source);

	if (entry && entry->tried && !face_is_intact(entry->face)) {
		entry->source = NULL;
		entry = NULL;
	}
	if (entry) {
		TAILQ_REMOVE(&fonts->faces, entry, link);
	} else {
		entry = entry_new(fonts, source);
		if (!entry)
			return NULL;
	}
	TAILQ_INSERT_HEAD(&fonts->faces, entry, link);
	entry->users++;
	return entry->face;
}

/* @face must have come from face_acquire(), and not have been released. */
static struct face_entry *entry_of(const struct fonts *fonts, const struct face *face)
{
	struct face_entry *entry = TAILQ_FIRST(&fonts->faces);

	while (entry->face != face)
		entry = TAILQ_NEXT(entry, link);
	return entry;
}

void fonts_release(struct fonts *fonts, struct face *face)
{
	if (!face)
		return;
	entry_of(fonts, face)->users--;
	faces_trim(fonts, MAX_IDLE_FACES);
}

/*
 * Sees to it that search->face gets opened, and returns as fonts_search() does. If opening fails,
 * the font is marked as broken and this returns TEXT_GOES_ON, to pick another.
 */
static int search_open(struct fonts *fonts, struct font_search *search, struct face **face,
		       struct error *error)
{
	struct face_entry *entry = entry_of(fonts, search->face);

	if (!entry->tried) {
		if (fonts->task.running)
			return TEXT_WAITS;
		if (task_start(&fonts->task, open_work, entry, error) < 0)
			return error_code(error);
		fonts->opening = entry;
		return TEXT_WAITS;
	}
	search->face = NULL;
	if (entry->opened) {
		*face = entry->face;
		return 0;
	}
	search->failures++;
	fonts_release(fonts, entry->face);
	return TEXT_GOES_ON;
}

/* The catalog can hold thousands of fonts, so the names of the open ones are tried first. */
static struct catalog_font *find_by_name(const struct fonts *fonts, const char *name)
{
	const struct face_entry *entry;

	TAILQ_FOREACH(entry, &fonts->faces, link)
		if (entry->source && entry->name && strcmp(entry->name, name) == 0)
			return entry->source;
	return catalog_find(fonts->catalog, name);
}

/* Without memory the name is forgotten, which costs only time. */
static void entry_set_name(struct face_entry *entry, const char *name)
{
	if (entry->name && strcmp(entry->name, name) == 0)
		return;
	free(entry->name);
	entry->name = strdup(name);
}

static struct catalog_font *find_source(const struct fonts *fonts, const struct font_query *query)
{
	if (!fonts->catalog)
		return NULL;
	if (!query->name)
		return catalog_find_covering(fonts->catalog, query->characters, query->count);

	struct catalog_font *font = find_by_name(fonts, query->name);

	return font && !font->broken && !font->is_color ? font : NULL;
}

/* Whether a scan would find nothing new. Costs one system call, and no look at the disk. */
static bool is_known_to_be_current(struct fonts *fonts)
{
	if (is_scanning(fonts))
		return false;
	if (fonts->is_watched && folder_watch_take_changes(&fonts->watch))
		fonts->is_watched = false;
	return fonts->is_watched;
}

/*
 * Before giving up, each job looks once for fonts that were installed meanwhile. A character that
 * no font has may be drawn in every frame, so for that the watch's word is taken.
 */
static int search_look_again(struct fonts *fonts, struct font_search *search,
			     const struct font_query *query, struct error *error)
{
	if (!query->name && !search->ticket && is_known_to_be_current(fonts))
		search->ticket = fonts->scans;
	return fonts_refresh(fonts, &search->ticket, error);
}

int fonts_search(struct fonts *fonts, struct font_search *search, const struct font_query *query,
		 struct face **face, struct error *error)
{
	*face = NULL;
	if (search->face)
		return search_open(fonts, search, face, error);
	if (search->failures == MAX_FAILURES)
		return 0;

	struct catalog_font *source = find_source(fonts, query);

	if (!source)
		return search_look_again(fonts, search, query, error);
	search->face = face_acquire(fonts, source);
	if (!search->face)
		return error_no_memory(error);
	if (query->name)
		entry_set_name(entry_of(fonts, search->face), query->name);
	return search_open(fonts, search, face, error);
}

bool fonts_find_built_in(struct fonts *fonts, const char *name, struct font *font)
{
	for (size_t i = 0; i < ARRAY_SIZE(built_in); i++) {
		if (!*name || catalog_names_match(name, built_in[i]->name)) {
			*font = (struct font){ .pixels = built_in[i] };
			return true;
		}
	}
	if (!catalog_names_match(name, NUMERALS_NAME))
		return false;
	*font = (struct font){ .numerals = &fonts->cache };
	return true;
}

static bool looks_like_file(const char *name)
{
	static const char *const extensions[] = { ".ttf", ".ttc", ".otf", ".otb", ".bdf", ".pcf" };

	for (size_t i = 0; i < ARRAY_SIZE(extensions); i++)
		if (strcasestr(name, extensions[i]))
			return true;
	return strchr(name, '/') != NULL;
}

void fonts_list(const struct fonts *fonts,
		void (*visit)(const struct font_info *font, void *context), void *context)
{
	const struct catalog_font *installed = fonts->catalog->fonts;

	for (size_t i = 0; i < ARRAY_SIZE(built_in); i++) {
		struct font_info info = { .name = built_in[i]->name, .built_in = true };

		visit(&info, context);
	}
	visit(&(struct font_info){ .name = NUMERALS_NAME, .built_in = true, .scalable = true },
	      context);
	for (int i = 0; i < fonts->catalog->count; i++) {
		struct font_info info = { .name = installed[i].name,
					  .scalable = !installed[i].strike };

		if (installed[i].is_color)
			continue;
		/* The sizes of a bitmap font are neighbours, and are listed once. */
		if (i == 0 || !is_same_font(&installed[i - 1], &installed[i]))
			visit(&info, context);
	}
}

static void offer_name(const struct font_info *font, void *nearest)
{
	nearest_offer(nearest, font->name);
}

int fonts_explain_missing(const struct fonts *fonts, const char *name, struct error *error)
{
	const struct catalog_font *font = catalog_find(fonts->catalog, name);
	struct nearest nearest = { .typed = name };

	if (font && font->is_color)
		return error_set(error, ENOENT,
				 "\"%.80s\" is a colour font, which oledd cannot draw; for emoji, "
				 "install one in a single colour, such as Symbola",
				 name);
	if (font)
		return error_set(error, EIO,
				 "cannot read the font \"%.80s\" from %s; install it again", name,
				 font->path);
	if (looks_like_file(name))
		return error_set(error, ENOENT,
				 "\"%.200s\" is not an installed font: copy the file "
				 "to " CATALOG_LOCAL_FOLDER
				 " as root, and give its name from `oledctl fonts`",
				 name);
	fonts_list(fonts, offer_name, &nearest);
	if (!nearest_get(&nearest))
		return error_set(error, ENOENT,
				 "there is no font \"%.80s\"; `oledctl fonts` lists them", name);
	return error_set(
		error, ENOENT,
		"there is no font \"%.80s\"; did you mean \"%s\"? `oledctl fonts` lists them", name,
		nearest.word);
}

#include "oledctl/show/show.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "oledctl/cli/loop.h"

const struct parameter show_option_source = {
	.name = "--source",
	.label = "'KIND ...'",
	.type = VALUE_TEXT,
	.help = "one more source of values, as after the word source in a file; may be repeated",
};

static int add_sources(struct show *show, const struct screen_tree *screen, struct error *error)
{
	const struct call *call = show->call;

	for (int i = 0; i < screen->count; i++) {
		const struct line *line = screen->lines[i];

		if (line->kind == LINE_SOURCE && sources_add(show->sources, line->rest, error) < 0)
			return screen_tree_blame(screen, line->number, error);
	}
	for (int i = 0; i < call->option_count; i++)
		if (call->options[i].parameter == &show_option_source &&
		    sources_add(show->sources, call->options[i].text, error) < 0)
			return error_set(error, EINVAL, "--source: %s", error->text);
	return 0;
}

/* Sets *@screen, for the caller to free also after a failure. */
static int load(struct show *show, struct screen_tree **screen, struct error *error)
{
	char *bytes = NULL;
	int size = show->word ? screen_file_read(&show->file, &bytes, error) : 0;
	int result = size;

	if (size >= 0)
		result = screen_tree_parse(show->word, size ? bytes : "", (size_t)size,
					   &show->scope, screen, error);
	free(bytes);
	if (result < 0)
		return result;
	if (show->word && !(*screen)->count)
		return error_set(error, EINVAL,
				 "%.200s has no lines; start with one such as: clock", show->word);
	return add_sources(show, *screen, error);
}

static bool needs_tiles(const struct screen_tree *screen)
{
	return !screen_tree_count(screen, LINE_DRAWING) && !screen_tree_count(screen, LINE_NOTICE);
}

static void drop_picture(struct show *show)
{
	view_free(show->view);
	screen_tree_free(show->grid);
	tiles_free(show->tiles);
	show->view = NULL;
	show->grid = NULL;
	show->tiles = NULL;
}

int show_open(struct show *show)
{
	struct error *error = &show->call->error;

	show->scope = (struct scope){ values_new(), values_new() };
	show->panel.values = show->scope.panel;
	if (show->scope.values && show->scope.panel)
		show->sources = sources_new(show->scope.values);
	if (!show->sources)
		return error_no_memory(error);
	if (show->word && screen_file_find(&show->file, show->word, error) < 0)
		return error_code(error);
	if (show->word && !show->file.is_stock && show->file.is_regular &&
	    screen_file_enter_folder(&show->file, error) < 0)
		return error_code(error);
	return load(show, &show->screen, error);
}

void show_close(struct show *show)
{
	drop_picture(show);
	screen_tree_free(show->screen);
	history_close(show->history);
	sources_free(show->sources);
	if (show->scope.panel)
		feed_clear(&show->panel);
	values_free(show->scope.values);
	values_free(show->scope.panel);
}

bool show_has_sources(const struct show *show)
{
	return screen_tree_count(show->screen, LINE_SOURCE) ||
	       call_has(show->call, &show_option_source);
}

static bool uses_values(const struct show *show)
{
	const struct screen_tree *screen = show->screen;

	for (int i = 0; i < screen->count; i++) {
		const struct places *places = &screen->lines[i]->places;

		for (int k = 0; k < places->count; k++)
			if (!places->list[k].is_of_panel)
				return true;
	}
	return needs_tiles(screen);
}

/* A terminal or /dev/null is there by default, so it counts only if nothing else gives values. */
static bool reads_input(const struct show *show)
{
	struct stat input;

	if (fstat(STDIN_FILENO, &input) == 0 && !S_ISCHR(input.st_mode))
		return true;
	return !show_has_sources(show) && uses_values(show);
}

int show_start(struct show *show)
{
	struct error *error = &show->call->error;
	int stale_ms = call_get_number(show->call, &option_stale, 0);

	values_want_all(show->scope.values, needs_tiles(show->screen));
	if (reads_input(show) && sources_add_input(show->sources, stale_ms, error) < 0)
		return error_code(error);
	return sources_start(show->sources, error);
}

static bool has_place_for(const struct screen_tree *screen, const struct value *value)
{
	for (int i = 0; i < screen->count; i++)
		for (int k = 0; k < screen->lines[i]->places.count; k++)
			if (screen->lines[i]->places.list[k].value == value)
				return true;
	return false;
}

/* Whether @screen shows values that were not kept for @old. */
static bool wants_more(const struct screen_tree *screen, const struct screen_tree *old)
{
	if (needs_tiles(old) || needs_tiles(screen))
		return !needs_tiles(old);
	for (int i = 0; i < screen->count; i++) {
		const struct places *places = &screen->lines[i]->places;

		for (int k = 0; k < places->count; k++) {
			const struct place *place = &places->list[k];

			if (!place->is_of_panel && !place->value->text &&
			    !has_place_for(old, place->value))
				return true;
		}
	}
	return false;
}

/* So that they say again what they said when nobody asked, such as retained messages.
 * The first start, with none added, ends them all. */
static int restart_sources(struct show *show, const struct screen_tree *screen, struct error *error)
{
	if (sources_start(show->sources, error) < 0 || add_sources(show, screen, error) < 0)
		return error_code(error);
	return sources_start(show->sources, error);
}

int show_reload(struct show *show, struct error *error)
{
	struct screen_tree *screen = NULL;

	if (load(show, &screen, error) < 0 || sources_start(show->sources, error) < 0) {
		sources_cancel(show->sources);
		screen_tree_free(screen);
		return error_code(error);
	}

	bool must_ask_again = wants_more(screen, show->screen);
	struct error trouble;

	drop_picture(show);
	screen_tree_free(show->screen);
	show->screen = screen;
	values_want_all(show->scope.values, needs_tiles(screen));
	if (must_ask_again && restart_sources(show, screen, &trouble) < 0)
		fprintf(stderr, "oledctl show: %s\n", trouble.text);
	return 0;
}

static void set_number(struct feed *feed, const char *name, int number)
{
	char text[sizeof("-2147483648")];

	snprintf(text, sizeof(text), "%d", number);
	feed_set(feed, name, text);
}

static int update_tiles(struct show *show, struct box box)
{
	struct error *error = &show->call->error;
	struct screen_tree *grid;

	if (!show->tiles)
		show->tiles = tiles_new(show->scope.values);
	if (!show->tiles)
		return error_no_memory(error);
	if (tiles_update(show->tiles, box, loop_now(), &grid, error) < 0)
		return error_code(error);
	if (grid) {
		view_free(show->view);
		screen_tree_free(show->grid);
		show->view = NULL;
		show->grid = grid;
	}
	return 0;
}

int show_draw(struct show *show, const char *layer, const struct screen_area *area)
{
	struct call *call = show->call;

	set_number(&show->panel, PLACES_PANEL_WIDTH, oled_get_width(call->oled));
	set_number(&show->panel, PLACES_PANEL_HEIGHT, oled_get_height(call->oled));
	if (needs_tiles(show->screen) && update_tiles(show, area->body) < 0)
		return error_code(&call->error);
	if (!show->history)
		show->history = history_open(NULL, show->file.is_regular ? show->file.name : NULL);
	if (!show->view && show->history)
		show->view = view_new(call, show->grid ? show->grid : show->screen, show->history,
				      call_has(call, &option_once));
	if (!show->view)
		return error_no_memory(&call->error);
	history_update(show->history, loop_now());
	return view_draw(show->view, layer, area);
}

int64_t show_get_deadline(const struct show *show)
{
	int64_t view_ms = show->view ? view_get_deadline(show->view) : INT64_MAX;
	int64_t tiles_ms = show->tiles ? tiles_get_deadline(show->tiles) : INT64_MAX;

	return MIN(view_ms, tiles_ms);
}

void show_tell_of_end(void)
{
	fputs("oledctl show: the input has ended, and there is no other source; to leave its "
	      "values on the panel, give --once\n",
	      stderr);
}

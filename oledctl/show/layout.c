#include "oledctl/show/layout.h"

#include <math.h>

#include "common/box-layout.h"
#include "fonts/metrics.h"
#include "oledctl/commands/widgets.h"
#include "oledctl/show/condition.h"
#include "oledctl/show/line-call.h"

enum {
	ROW_GAP = 4,
	COLUMN_GAP = 2,
	TURN_MS = 5000,
	LEAST_ROW_SHARE = 24, /* text gives way before those that share have less */
	LEAST_COLUMN_SHARE = PIXEL_HEIGHT,
};

struct layout {
	struct stage *stage;
	struct item *items;
	int64_t due_ms;
};

/* A row or a column that is being divided. */
struct strip {
	struct item *first;
	struct box box;
	struct box frame; /* for drawings with coordinates */
	bool is_row;
	int gap; /* -1 for the usual one */
};

static void place(struct layout *layout, struct item *item, struct box box, bool is_in_row);

static bool holds(struct layout *layout, const struct line *line)
{
	struct error flaw = { 0 };

	if (line->kind == LINE_ELSE)
		return true;

	bool result = condition_holds(&line->call, &line->places, layout->stage->now_ms,
				      &layout->due_ms, &flaw);

	if (flaw.code)
		drawing_warn(layout->stage, line, &layout->items[line->index].drawing.has_warned,
			     &flaw);
	return result;
}

static void activate(struct layout *layout, const struct line *first)
{
	bool has_held = false;

	for (const struct line *line = first; line; line = line->next) {
		struct item *item = &layout->items[line->index];

		if (line->kind == LINE_IF)
			has_held = false;
		if (line->kind >= LINE_IF && line->kind <= LINE_ELSE) {
			if (has_held || !holds(layout, line))
				continue;
			has_held = true;
		}
		item->is_active = true;
		if ((line->kind == LINE_DRAWING || line->kind == LINE_NOTICE) &&
		    drawing_update(&item->drawing)) {
			item->has_changed = true;
			item->need_across = 0;
		}
		activate(layout, line->inside);
	}
}

/* Links the active lines that take a box, also those inside an if. Returns the last link. */
static struct item **gather(struct layout *layout, const struct line *first, struct item **link)
{
	for (const struct line *line = first; line; line = line->next) {
		struct item *item = &layout->items[line->index];

		if (!item->is_active || line->kind > LINE_DRAWING)
			continue;
		if (line->kind >= LINE_IF && line->kind <= LINE_ELSE) {
			link = gather(layout, line->inside, link);
		} else {
			*link = item;
			link = &item->next;
		}
	}
	*link = NULL;
	return link;
}

static bool has_drawing(const struct layout *layout, const struct line *line)
{
	if (!layout->items[line->index].is_active)
		return false;
	if (line->kind == LINE_DRAWING)
		return !drawing_is_empty(line);
	for (const struct line *inner = line->inside; inner; inner = inner->next)
		if (has_drawing(layout, inner))
			return true;
	return false;
}

static bool takes_room(const struct item *item)
{
	const struct line *line = item->drawing.line;

	return line->kind != LINE_DRAWING || !drawing_is_placed(line);
}

static bool takes_what_it_needs(const struct item *item, bool is_row)
{
	const struct line *line = item->drawing.line;
	const struct call *call = &line->call;

	if (line->kind != LINE_DRAWING || line->span.amount > 0 || !takes_room(item))
		return false;
	if (call->command == &icon_command)
		return true;
	if (!line_call_is(call, "text") || line_call_find(call, "--fit"))
		return false;
	return !is_row ||
	       !(call_has(call, &option_align) || line_call_find(call, "--ellipsis") ||
		 line_call_find(call, "--scroll") || line_call_find(call, "--scroll-mode"));
}

static int get_length(const struct strip *strip)
{
	return strip->is_row ? strip->box.width : strip->box.height;
}

/* A text keeps the most room that it has needed, so that its neighbours stay where they are. */
static void measure(struct layout *layout, struct item *item, const struct strip *strip)
{
	int across = strip->is_row ? strip->box.height : strip->box.width;

	if (item->drawing.line->call.command == &icon_command) {
		int size = drawing_get_size(&item->drawing, layout->stage);

		if (!size)
			size = MIN(across, get_length(strip) / 3);
		item->need = item->room = MAX(size / ICON_SIZE, 1) * ICON_SIZE;
		return;
	}
	if (item->need_across != across) {
		struct box extent = drawing_measure_text(&item->drawing, layout->stage,
							 strip->is_row ? 0 : across);

		/* One that cannot be measured gets a box all the same, in which it fails. */
		item->need = MAX(strip->is_row ? extent.width : extent.height, 1);
		item->need_across = across;
	}
	item->room = MAX(item->room, item->need);
}

static struct item *find_largest_need(const struct strip *strip)
{
	struct item *largest = NULL;

	for (struct item *item = strip->first; item; item = item->next)
		if (takes_what_it_needs(item, strip->is_row) &&
		    (!largest || item->size > largest->size))
			largest = item;
	return largest;
}

/* Takes up to @lack pixels from the room that texts keep in reserve. Returns what still lacks. */
static int give_up_reserves(const struct strip *strip, int lack)
{
	for (struct item *item = strip->first; item && lack > 0; item = item->next) {
		if (!takes_what_it_needs(item, strip->is_row))
			continue;

		int given = MIN(lack, item->room - item->need);

		item->size = item->room -= given;
		lack -= given;
	}
	return lack;
}

/* Takes them from the largest texts, down to one letter or line. */
static void shorten_texts(const struct strip *strip, int lack)
{
	for (; lack > 0; lack--) {
		struct item *largest = find_largest_need(strip);

		if (!largest || largest->size <= MEDIUM_HEIGHT)
			return;
		largest->size--;
	}
}

static int add_sizes(const struct strip *strip)
{
	int sum = 0;

	for (const struct item *item = strip->first; item; item = item->next)
		sum += MAX(item->size, 0);
	return sum;
}

/* Sets .size, which is -1 for those that share. Percentages are of what the gaps leave. */
static int set_own_sizes(struct layout *layout, const struct strip *strip, int length)
{
	double percent = 0;
	int sharers = 0;

	for (struct item *item = strip->first; item; item = item->next) {
		struct oled_length span = item->drawing.line->span;

		if (!takes_room(item)) {
			item->size = 0;
		} else if (span.is_percent) {
			item->size = (int)(lround((percent + span.amount) * length / 100) -
					   lround(percent * length / 100));
			percent += span.amount;
		} else if (span.amount > 0) {
			item->size = (int)span.amount;
		} else if (takes_what_it_needs(item, strip->is_row)) {
			measure(layout, item, strip);
			item->size = item->room;
		} else {
			item->size = -1;
			sharers++;
		}
	}
	return sharers;
}

/* Sets the .size of each, and returns the gap. */
static int divide(struct layout *layout, const struct strip *strip)
{
	int usual_gap = strip->is_row ? ROW_GAP : COLUMN_GAP;
	int gap = strip->gap < 0 ? usual_gap : strip->gap, gaps = -1;

	for (const struct item *item = strip->first; item; item = item->next)
		gaps += takes_room(item);

	int length = get_length(strip);
	int sharers = set_own_sizes(layout, strip, MAX(length - gaps * gap, 0));
	int least = sharers * (strip->is_row ? LEAST_ROW_SHARE : LEAST_COLUMN_SHARE);
	int lack = give_up_reserves(strip, add_sizes(strip) + least + gaps * gap - length);

	for (; lack > 0 && strip->gap < 0 && gap > (strip->is_row ? 2 : 0); gap--)
		lack -= gaps;
	shorten_texts(strip, lack);

	int rest = MAX(length - gaps * gap - add_sizes(strip), 0);

	for (struct item *item = strip->first; item; item = item->next)
		if (item->size < 0)
			item->size = rest / sharers;
	return gap;
}

static void place_strip(struct layout *layout, const struct strip *strip)
{
	int gap = divide(layout, strip);
	struct box rest = strip->box;
	struct box (*cut)(struct box *, int) = strip->is_row ? box_cut_left : box_cut_top;

	for (struct item *item = strip->first; item; item = item->next) {
		if (takes_room(item)) {
			place(layout, item, cut(&rest, item->size), strip->is_row);
			cut(&rest, gap);
		} else {
			place(layout, item, strip->frame, strip->is_row);
		}
	}
}

/* The first with something to draw from line @index on, or else from the start. */
static struct item *find_turn(const struct layout *layout, struct item *first, int index)
{
	for (struct item *item = first; item; item = item->next)
		if (item->drawing.line->index >= index && has_drawing(layout, item->drawing.line))
			return item;
	return index > 0 ? find_turn(layout, first, 0) : NULL;
}

static void place_turns(struct layout *layout, struct item *turns, struct box box, bool is_in_row)
{
	const struct line *line = turns->drawing.line;
	int64_t now_ms = layout->stage->now_ms;
	int index = turns->turn ? turns->turn->drawing.line->index : 0;
	struct item *first;

	gather(layout, line->inside, &first);

	bool is_over = turns->turn_due_ms && now_ms >= turns->turn_due_ms;
	struct item *turn = find_turn(layout, first, index + is_over);

	if (turn != turns->turn || is_over)
		turns->turn_due_ms = 0;
	turns->turn = turn;
	if (!turn)
		return;
	if (find_turn(layout, first, turn->drawing.line->index + 1) == turn) {
		turns->turn_due_ms = 0;
	} else {
		if (!turns->turn_due_ms)
			turns->turn_due_ms =
				now_ms +
				call_get_number(&line->call, &screen_option_every, TURN_MS);
		layout->due_ms = MIN(layout->due_ms, turns->turn_due_ms);
	}
	place(layout, turn, box, is_in_row);
}

static void place(struct layout *layout, struct item *item, struct box box, bool is_in_row)
{
	struct drawing *drawing = &item->drawing;
	const struct line *line = drawing->line;
	struct strip strip = { .box = box, .frame = box, .is_row = line->kind == LINE_ROW };
	struct error error;

	if (box_is_empty(box)) {
		error_format(&error, ERANGE,
			     "no room is left for this, as the box around it is too small; give "
			     "the other lines a smaller --span, or use turns");
		drawing_warn(layout->stage, line, &drawing->has_warned_of_size, &error);
	} else if (line->kind == LINE_TURNS) {
		place_turns(layout, item, box, is_in_row);
	} else if (line->kind != LINE_DRAWING) {
		strip.gap = call_get_number(&line->call, &screen_option_gap, -1);
		gather(layout, line->inside, &strip.first);
		place_strip(layout, &strip);
	} else {
		item->is_wanted = true;
		item->has_changed |= !box_equal(box, drawing->frame);
		drawing->frame = box;
		drawing->is_in_row = is_in_row;
	}
}

/* Goes into a column that has all of @strip to itself, perhaps by way of rows. */
static void enter_lone_column(struct layout *layout, struct strip *strip)
{
	struct item *first = strip->first;

	while (first && !first->next && first->drawing.line->kind <= LINE_COLUMN &&
	       first->drawing.line->span.amount == 0) {
		const struct line *line = first->drawing.line;

		gather(layout, line->inside, &first);
		if (line->kind == LINE_COLUMN) {
			strip->first = first;
			strip->frame = strip->box;
			strip->gap = call_get_number(&line->call, &screen_option_gap, -1);
		}
	}
}

/* On two-colour glass, a first line of text goes into the band, which would else stay dark. */
static void place_heading(struct layout *layout, struct strip *strip, struct box heading)
{
	struct item *first = strip->first;

	if (box_is_empty(heading) || heading.y > strip->box.y || !first || !first->next ||
	    !takes_what_it_needs(first, false))
		return;
	measure(layout, first, strip);
	if (first->room > heading.height)
		return;
	place(layout, first, heading, true);
	strip->first = first->next;
}

int64_t layout_run(struct stage *stage, struct item *items, const struct screen_area *area)
{
	const struct screen_tree *screen = stage->screen;
	struct layout layout = { stage, items, NEVER };
	struct strip strip = { .box = area->body, .frame = area->whole, .gap = -1 };

	for (int i = 0; i < screen->count; i++)
		items[i].is_active = items[i].is_wanted = false;
	activate(&layout, screen->root.inside);
	gather(&layout, screen->root.inside, &strip.first);
	enter_lone_column(&layout, &strip);
	place_heading(&layout, &strip, area->heading);
	place_strip(&layout, &strip);
	for (int i = 0; i < screen->count; i++)
		if (!items[i].is_active)
			items[i].room = 0;
	return layout.due_ms;
}

#include "oledctl/stats/dashboard.h"

#include "oledctl/stats/dashboard-row.h"

enum {
	WIDE = 200,	   /* has room for two columns */
	USUAL_WIDTH = 110, /* has room for a name and a figure */
	PAIR_WIDTH = 56,   /* has room for two figures */
	LAYOUT_ROWS = 9,
	TIGHT_LEADING = 1, /* pixels between rows */
	LOOSE_LEADING = 4,
	COLUMN_GAP = 10,
	NAME_ROWS = 2,
	GAUGE_WIDTH = 46,
	LEAST_GRAPH_HEIGHT = 16,
	QUIET_TRAFFIC = 10000, /* bytes a second that do not fill the graph */
};

/* The first that suits is used. Sizes are without the border. */
static const struct dashboard_layout {
	int least_width, least_height;
	struct dashboard_row rows[LAYOUT_ROWS];
} layouts[] = {
	/* 256x32 */
	{ WIDE,
	  0,
	  { { { FACT_HOST, FACT_ADDRESS } },
	    { { FACT_CPU, FACT_MEMORY, FACT_DISK } },
	    { { FACT_TEMPERATURE, FACT_UPTIME } },
	    { { FACT_RECEIVED, FACT_SENT } } } },
	/* 128x64 and 128x128 */
	{ USUAL_WIDTH,
	  52,
	  { { { FACT_HOST, FACT_UPTIME } },
	    { { FACT_ADDRESS, FACT_TEMPERATURE } },
	    { { FACT_CPU } },
	    { { FACT_MEMORY } },
	    { { FACT_DISK } },
	    { { FACT_RECEIVED, FACT_SENT } } } },
	/* 128x32 */
	{ USUAL_WIDTH,
	  0,
	  { { { FACT_HOST, FACT_UPTIME } },
	    { { FACT_ADDRESS, FACT_TEMPERATURE } },
	    { { FACT_CPU, FACT_MEMORY, FACT_DISK } },
	    { { FACT_RECEIVED, FACT_SENT } } } },
	/* 96x96 and 64x128 */
	{ PAIR_WIDTH,
	  62,
	  { { { FACT_HOST } },
	    { { FACT_ADDRESS } },
	    { { FACT_CPU } },
	    { { FACT_MEMORY } },
	    { { FACT_DISK } },
	    { { FACT_TEMPERATURE, FACT_UPTIME } },
	    { { FACT_RECEIVED, FACT_SENT } } } },
	/* 72x32, 96x16 and 64x48 */
	{ PAIR_WIDTH,
	  0,
	  { { { FACT_HOST } },
	    { { FACT_ADDRESS } },
	    { { FACT_CPU, FACT_TEMPERATURE } },
	    { { FACT_MEMORY, FACT_DISK } },
	    { { FACT_RECEIVED, FACT_SENT } },
	    { { FACT_UPTIME } } } },
	/* Small panels on their side */
	{ 0,
	  0,
	  { { { FACT_HOST } },
	    { { FACT_ADDRESS } },
	    { { FACT_CPU } },
	    { { FACT_MEMORY } },
	    { { FACT_DISK } },
	    { { FACT_TEMPERATURE } },
	    { { FACT_UPTIME } },
	    { { FACT_RECEIVED } },
	    { { FACT_SENT } } } },
};

/* Each fact is in one row at most. */
struct row_list {
	struct dashboard_row rows[MAX_FACTS];
	int count;
};

struct dashboard_view {
	const struct dashboard *dashboard;
	struct row_painter painter;
	int columns;
};

/* Without the cells that the board lacks. */
static struct dashboard_row keep_known(const struct dashboard *dashboard, struct dashboard_row row)
{
	struct dashboard_row known = { 0 };
	int count = 0;

	for (int i = 0; i < ROW_CELLS; i++)
		if (dashboard->facts[row.cells[i]].text[0])
			known.cells[count++] = row.cells[i];
	return known;
}

static void add_row(struct row_list *list, const struct dashboard *dashboard,
		    struct dashboard_row row)
{
	row = keep_known(dashboard, row);
	if (row.cells[0])
		list->rows[list->count++] = row;
}

static void add_disks(struct row_list *list, const struct dashboard *dashboard)
{
	for (int i = 0; i < MAX_DISK_FACTS; i++)
		add_row(list, dashboard, (struct dashboard_row){ { FIRST_DISK_FACT + i } });
}

static void add_commands(struct row_list *list, const struct dashboard *dashboard)
{
	for (int i = 0; i < MAX_COMMAND_FACTS; i++)
		add_row(list, dashboard, (struct dashboard_row){ { FIRST_COMMAND_FACT + i } });
}

static bool has_disk(struct dashboard_row row)
{
	for (int i = 0; i < ROW_CELLS; i++)
		if (row.cells[i] == FACT_DISK)
			return true;
	return false;
}

static void list_usual_rows(struct row_list *list, const struct dashboard *dashboard)
{
	const struct dashboard_layout *layout = layouts;
	struct screen_area area = dashboard->area;

	while (area.body.width < layout->least_width ||
	       area.body.height + area.heading.height < layout->least_height)
		layout++;
	for (int i = 0; i < LAYOUT_ROWS; i++) {
		add_row(list, dashboard, layout->rows[i]);
		if (has_disk(layout->rows[i]))
			add_disks(list, dashboard);
	}
	add_commands(list, dashboard);
}

static void list_chosen_rows(struct row_list *list, const struct dashboard *dashboard)
{
	bool fits_pairs = dashboard->area.body.width >= PAIR_WIDTH;

	for (const enum fact_kind *kind = dashboard->order; *kind; kind++) {
		if (*kind == FACT_RECEIVED && fits_pairs) {
			add_row(list, dashboard,
				(struct dashboard_row){ { FACT_RECEIVED, FACT_SENT } });
			continue;
		}
		add_row(list, dashboard, (struct dashboard_row){ { (int)*kind } });
		if (*kind == FACT_RECEIVED)
			add_row(list, dashboard, (struct dashboard_row){ { FACT_SENT } });
		if (*kind == FACT_DISK)
			add_disks(list, dashboard);
	}
	add_commands(list, dashboard);
}

static bool is_lone_figure(struct dashboard_row row)
{
	return !row.cells[1] && !row_is_name(row.cells[0]) && row.cells[0] < FACT_KINDS;
}

/* Joins neighbouring figures, from the bottom up, until @slots rows are left or none can be. */
static void pair_figures(struct row_list *list, int slots)
{
	struct dashboard_row *rows = list->rows;

	for (int i = list->count - 1; i > 0 && list->count > slots; i--) {
		if (!is_lone_figure(rows[i - 1]) || !is_lone_figure(rows[i]))
			continue;
		rows[i - 1].cells[1] = rows[i].cells[0];
		list->count--;
		for (int later = i; later < list->count; later++)
			rows[later] = rows[later + 1];
	}
}

/* How many lines of @row_height fit in @height. One is drawn even if it is cut. */
static int count_lines(int height, int row_height)
{
	return MAX((height + TIGHT_LEADING) / (row_height + TIGHT_LEADING), 1);
}

/* The place of one of @slots rows, which fill @box column by column. */
static struct box find_slot(const struct dashboard_view *view, struct box box, int slot, int slots)
{
	int height = row_get_height(&view->painter), spare = MAX(box.height - height, 0);
	int lines = divide_up(slots, view->columns);
	int width = (box.width - (view->columns - 1) * COLUMN_GAP) / view->columns;
	int top = spare / 2;

	if (lines > 1)
		top = slot % lines * MIN(spare / (lines - 1), height + LOOSE_LEADING);
	box_cut_top(&box, top);
	box_cut_left(&box, slot / lines * (width + COLUMN_GAP));
	box.width = width;
	return box_cut_top(&box, height);
}

/*
 * How many of @slots keep their row while the others take turns: the names at the top if there is
 * room for more than those, and as many further rows as can stay without adding a turn.
 */
static int count_fixed_slots(const struct dashboard_row *rows, int count, int slots)
{
	int fixed = 0;

	if (count <= slots)
		return slots;
	while (fixed < NAME_ROWS && row_is_name(rows[fixed].cells[0]))
		fixed++;
	if (fixed >= slots)
		fixed = 0;

	int turns = divide_up(count - fixed, slots - fixed);

	while (fixed + 1 < slots && divide_up(count - fixed - 1, slots - fixed - 1) == turns)
		fixed++;
	return fixed;
}

/* Rows that do not all fit take turns. Returns how many turns there are. */
static int paint_rows(const struct dashboard_view *view, const struct dashboard_row *rows,
		      int count, struct box box)
{
	int lines = count_lines(box.height, row_get_height(&view->painter));
	int slots = MIN(count, lines * view->columns);
	int fixed = count_fixed_slots(rows, count, slots), turning = slots - fixed;
	int turns = turning ? divide_up(count - fixed, turning) : 1;
	int skipped = (int)(view->dashboard->turn % turns) * turning;

	for (int slot = 0; slot < slots; slot++) {
		int index = slot < fixed ? slot : slot + skipped;

		row_paint(&view->painter, index < count ? rows[index] : (struct dashboard_row){ 0 },
			  find_slot(view, box, slot, slots));
	}
	return turns;
}

/* Takes the room that @count rows leave at the bottom of @box, if that is enough. */
static void paint_load_below(const struct dashboard_view *view, int count, struct box *box)
{
	int pitch = row_get_height(&view->painter) + LOOSE_LEADING;
	int height = box->height - divide_up(count, view->columns) * pitch;

	if (height >= LEAST_GRAPH_HEIGHT && view->dashboard->facts[FACT_CPU].text[0])
		paint_history(view->painter.call, box_cut_bottom(box, height),
			      &view->dashboard->load, 100);
}

/* How many rows of @row_height the area shows at once. */
static int count_slots(const struct dashboard_view *view, int row_height)
{
	struct screen_area area = view->dashboard->area;

	return count_lines(area.body.height, row_height) * view->columns +
	       (area.heading.height ? 1 : 0);
}

static bool fit_in_medium_font(const struct dashboard_view *view, int count, int least_width)
{
	struct screen_area area = view->dashboard->area;

	if (!view->dashboard->has_medium_font || area.body.width < least_width)
		return false;
	if (area.body.height < MEDIUM_HEIGHT ||
	    (area.heading.height && area.heading.height < MEDIUM_HEIGHT))
		return false;
	return count <= count_slots(view, MEDIUM_HEIGHT);
}

/* Each row has a line if it can. To avoid turns there are two columns, and then pairs. */
static void arrange_chosen_rows(struct dashboard_view *view, struct row_list *list)
{
	int width = view->dashboard->area.body.width;

	list_chosen_rows(list, view->dashboard);
	if (width >= WIDE && list->count > count_slots(view, MEDIUM_HEIGHT))
		view->columns = 2;
	if (width >= PAIR_WIDTH)
		pair_figures(list, count_slots(view, PIXEL_HEIGHT));
	view->painter.is_large = fit_in_medium_font(view, list->count, PAIR_WIDTH);
	view->painter.spells_out = width >= PAIR_WIDTH;
}

static int paint_list(struct dashboard_view *view)
{
	struct screen_area area = view->dashboard->area;
	struct row_list list = { 0 };

	if (view->dashboard->order) {
		arrange_chosen_rows(view, &list);
	} else {
		list_usual_rows(&list, view->dashboard);
		view->painter.is_large = fit_in_medium_font(view, list.count, USUAL_WIDTH);
	}

	int in_heading = area.heading.height && list.count > 0 ? 1 : 0;

	if (in_heading)
		paint_rows(view, list.rows, 1, area.heading);
	paint_load_below(view, list.count - in_heading, &area.body);
	return paint_rows(view, list.rows + in_heading, list.count - in_heading, area.body);
}

/* A dial cannot say that its disk has gone, so a dash stands in its place. */
static void paint_dial(const struct dashboard_view *view, enum fact_kind kind, struct box box)
{
	const struct fact *fact = &view->dashboard->facts[kind];
	struct text_look look = { .align = OLED_ALIGN_CENTER };
	struct call *call = view->painter.call;

	if (!fact_is_dash(fact)) {
		paint_percent_gauge(call, box, fact->percent, row_get_word(kind));
		return;
	}
	paint_text(call, look, box, fact->text);
	look.soft = true;
	paint_text(call, look, box_cut_bottom(&box, PIXEL_HEIGHT), row_get_word(kind));
}

/* The other figures, around a graph; or as a list, if the user has added rows. */
static int paint_beside_dials(const struct dashboard_view *view, struct box box)
{
	const struct dashboard *dashboard = view->dashboard;
	struct dashboard_row upper = { { FACT_TEMPERATURE, FACT_UPTIME } };
	struct dashboard_row lower = { { FACT_RECEIVED, FACT_SENT } };
	struct call *call = view->painter.call;
	struct row_list list = { 0 };

	add_row(&list, dashboard, upper);
	add_row(&list, dashboard, lower);

	int usual_count = list.count;

	add_disks(&list, dashboard);
	add_commands(&list, dashboard);
	if (list.count > usual_count)
		return paint_rows(view, list.rows, list.count, box);

	row_paint(&view->painter, keep_known(dashboard, upper), box_cut_top(&box, PIXEL_HEIGHT));
	if (dashboard->facts[FACT_RECEIVED].text[0]) {
		row_paint(&view->painter, lower, box_cut_bottom(&box, PIXEL_HEIGHT));
		paint_history(call, box_inset(box, 0, ROW_GAP), &dashboard->traffic, QUIET_TRAFFIC);
	} else if (dashboard->facts[FACT_CPU].text[0]) {
		paint_history(call, box_inset(box, 0, ROW_GAP), &dashboard->load, 100);
	}
	return 1;
}

/* 256x64: names over a rule, then dials on the left and the other figures on the right. */
static int paint_dials(const struct dashboard_view *view)
{
	const struct dashboard *dashboard = view->dashboard;
	struct dashboard_row names = { { FACT_HOST, FACT_ADDRESS } };
	struct dashboard_row dials = { { FACT_CPU, FACT_MEMORY, FACT_DISK } };
	struct row_painter title = view->painter;
	struct box box = dashboard->area.body;

	title.is_large = dashboard->has_medium_font && box.height >= GAUGE_WIDTH + MEDIUM_HEIGHT;
	row_paint(&title, keep_known(dashboard, names), box_cut_top(&box, row_get_height(&title)));
	/* The larger font brings a blank row of its own, and leaves the dials less room. */
	box_cut_top(&box, title.is_large ? 1 : 2);
	paint_rule(title.call, box_cut_top(&box, title.is_large ? ROW_GAP : ROW_GAP + 1));

	dials = keep_known(dashboard, dials);
	for (int i = 0; i < ROW_CELLS && dials.cells[i]; i++) {
		struct box place = box_cut_left(&box, GAUGE_WIDTH);

		box_cut_right(&place, ROW_GAP + 2);
		paint_dial(view, dials.cells[i], place);
	}
	box_cut_left(&box, ROW_GAP + 2);
	return paint_beside_dials(view, box);
}

int dashboard_paint(struct call *call, const struct dashboard *dashboard)
{
	struct dashboard_view view = {
		.dashboard = dashboard,
		.painter = { .call = call, .facts = dashboard->facts },
		.columns = 1,
	};
	struct box body = dashboard->area.body;

	if (!dashboard->order && body.width >= 5 * GAUGE_WIDTH && body.height >= GAUGE_WIDTH)
		return paint_dials(&view);
	return paint_list(&view);
}

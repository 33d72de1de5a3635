/*
 * The dirty area is cut into bands by dynamic programming, and each band into windows at the
 * gaps that cost more to send than to skip. Each window is then cut the same way along the other
 * axis. That is tried with rows first and with columns first. Last, the windows are ordered and
 * stretched so that neighbours share address commands.
 */
#include "daemon/flush/plan.h"

enum {
	STEP_NS = 100,	   /* allowed for one step on the slowest boards */
	MOST_STEPS = 6000, /* along one axis, however slow the bus */
	DEEPEST_CUT = 3,
};

/* The grid seen along one axis, with that axis's lines as its rows. */
struct plan_axis {
	const struct grid *grid;
	int same_rows_cost; /* addressing a window that has the same rows as the one before */
};

struct plan_search {
	struct plan_axis axes[2];
	int unit, window;
	int steps, budget;
};

/* Neighbouring rows that no cut will part. */
struct plan_strip {
	int top, bottom;
	struct bits bits;
};

static int64_t area_cost(int unit, struct box box)
{
	return (int64_t)unit * box.width * box.height;
}

/* A full plan widens its last window, so that it still covers everything. */
static void plan_add(struct plan *plan, struct box window)
{
	if (plan->count < PLAN_MAX_WINDOWS)
		plan->windows[plan->count++] = window;
	else
		plan->windows[plan->count - 1] = box_union(plan->windows[plan->count - 1], window);
}

/* The run of set bits from @from on, across gaps of up to @gap; its width is 0 past the last. */
static struct box next_span(const struct bits *bits, int from, int gap, int *steps)
{
	int left = bits_find(bits, from, true);
	int right = left, next = left;

	while (next < GRID_SIZE && next - right <= gap) {
		right = bits_find(bits, next, false);
		next = bits_find(bits, right, true);
		(*steps)++;
	}
	return (struct box){ .x = left, .width = right - left };
}

/* The widest gap in @band that costs no more to send than a further window does. */
static int get_bridged_gap(const struct plan_search *search, const struct plan_axis *along,
			   const struct plan_strip *band)
{
	return along->same_rows_cost / (search->unit * (band->bottom - band->top));
}

/* Returns the cost of a band, and the part of it that is addressing. */
static int64_t price_band(struct plan_search *search, const struct plan_axis *along,
			  const struct plan_strip *band, int64_t *addressing)
{
	struct bit_spans spans =
		bits_measure_spans(&band->bits, get_bridged_gap(search, along, band));

	search->steps += spans.runs;
	*addressing = search->window + (int64_t)(spans.count - 1) * along->same_rows_cost;
	return *addressing + (int64_t)spans.width * (band->bottom - band->top) * search->unit;
}

static void add_band(struct plan_search *search, const struct plan_axis *along,
		     const struct plan_strip *band, struct plan *plan)
{
	int gap = get_bridged_gap(search, along, band);
	struct box span = next_span(&band->bits, 0, gap, &search->steps);

	while (span.width) {
		plan_add(plan,
			 (struct box){ span.x, band->top, span.width, band->bottom - band->top });
		span = next_span(&band->bits, span.x + span.width, gap, &search->steps);
	}
}

/* Equal neighbours join, and so do rows within @least_height of a strip's top. */
static int find_strips(const struct grid *grid, struct box area, int least_height,
		       struct plan_strip *strips)
{
	struct bits inside = bits_range(area.x, area.width);
	int count = 0;

	for (int y = area.y; y < area.y + area.height; y++) {
		struct plan_strip *last = count ? &strips[count - 1] : NULL;
		struct bits bits = grid->lines[y];

		bits_keep(&bits, &inside);
		if (!bits_any(&bits))
			continue;
		if (last && (y - last->top < least_height ||
			     (y == last->bottom && bits_equal(&bits, &last->bits)))) {
			bits_add(&last->bits, &bits);
			last->bottom = y + 1;
		} else {
			strips[count++] = (struct plan_strip){ y, y + 1, bits };
		}
	}
	return count;
}

/* Makes strips taller until trying every band of them fits what is left of the budget. */
static int find_affordable_strips(const struct plan_search *search, const struct grid *grid,
				  struct box area, struct plan_strip *strips)
{
	int steps_left = MAX(search->budget - search->steps, 1);
	int least_height = 1;

	for (;;) {
		int count = find_strips(grid, area, least_height, strips);

		if (count * count <= steps_left)
			return count;
		least_height += divide_up(least_height, 2);
	}
}

static void strip_extend_up(struct plan_strip *band, const struct plan_strip *above)
{
	bits_add(&band->bits, &above->bits);
	band->top = above->top;
}

/* The cheapest cover of the strips before one, as dynamic programming builds it up. */
struct plan_cut {
	int64_t cost;
	int band_start; /* the strip at which that cover's last band starts */
};

/* A strip at which the last band may still start. */
struct plan_start {
	int strip;
	struct plan_strip head; /* that strip, with the bits of all those before the next start */
	int64_t least;		/* the cost of the last cover from here, without its addressing */
};

struct plan_starts {
	struct plan_start items[GRID_SIZE];
	int count;
};

/*
 * Drops those of the starts from @first on whose band can never be the best again: growing it saves
 * no more than starting a new one after a cover of @best_cost would cost.
 */
static void drop_beaten_starts(struct plan_starts *starts, int first, int64_t best_cost)
{
	int kept = first;

	for (int i = first; i < starts->count; i++) {
		const struct plan_start *start = &starts->items[i];

		if (start->least < best_cost)
			starts->items[kept++] = *start;
		else if (kept > 0)
			bits_add(&starts->items[kept - 1].head.bits, &start->head.bits);
	}
	starts->count = kept;
}

/* Tries each start for a last band that ends with the last start's strip. */
static struct plan_cut find_best_cut(struct plan_search *search, const struct plan_axis *along,
				     const struct plan_cut *cuts, struct plan_starts *starts)
{
	struct plan_strip band = starts->items[starts->count - 1].head;
	struct plan_cut best = { .cost = INT64_MAX };
	int untried = starts->count;

	while (untried > 0) {
		struct plan_start *start = &starts->items[--untried];
		int64_t addressing;

		strip_extend_up(&band, &start->head);

		int64_t cost =
			cuts[start->strip].cost + price_band(search, along, &band, &addressing);

		start->least = cost - addressing;
		if (cost <= best.cost)
			best = (struct plan_cut){ cost, start->strip };
		/* A taller band can win back little more than this one's addressing. */
		if (start->least > best.cost || search->steps > 2 * search->budget)
			break;
	}
	drop_beaten_starts(starts, untried, best.cost);
	return best;
}

/* Adds the cheapest bands' windows to @plan, last band first. */
static void cut_into_bands(struct plan_search *search, const struct plan_axis *along,
			   struct box area, struct plan *plan)
{
	struct plan_strip strips[GRID_SIZE];
	struct plan_cut cuts[GRID_SIZE + 1];
	struct plan_starts starts;
	int count = find_affordable_strips(search, along->grid, area, strips);

	cuts[0] = (struct plan_cut){ 0 };
	starts.count = 0;
	for (int i = 0; i < count; i++) {
		starts.items[starts.count++] = (struct plan_start){ .strip = i, .head = strips[i] };
		cuts[i + 1] = find_best_cut(search, along, cuts, &starts);
	}
	for (int end = count; end > 0; end = cuts[end].band_start) {
		struct plan_strip band = strips[end - 1];

		for (int i = end - 2; i >= cuts[end].band_start; i--)
			strip_extend_up(&band, &strips[i]);
		add_band(search, along, &band, plan);
	}
}

static bool same_rows(struct box a, struct box b)
{
	return a.y == b.y && a.height == b.height;
}

/*
 * Adds windows for @area to @plan, and returns about what they cost. Boxes are as seen along
 * @axis.
 */
/* NOLINTNEXTLINE(misc-no-recursion): no deeper than DEEPEST_CUT */
static int64_t cover_area(struct plan_search *search, int axis, struct box area, int depth,
			  struct plan *plan)
{
	const struct plan_axis *along = &search->axes[axis];
	struct plan bands, parts;
	int64_t total = 0;
	bool rows_are_set = false; /* by an earlier window of the same band */

	bands.count = 0;
	cut_into_bands(search, along, area, &bands);
	for (int i = 0; i < bands.count; i++) {
		struct box window = bands.windows[i];
		bool ends_band = i + 1 == bands.count || !same_rows(window, bands.windows[i + 1]);
		/* Cutting a band's only window up spares addressing its rows too. */
		bool is_alone = ends_band && !rows_are_set;
		int64_t whole = area_cost(search->unit, window) +
				(is_alone ? search->window : along->same_rows_cost);
		bool is_unchanged = depth > 0 && bands.count == 1;
		bool may_cut = depth < DEEPEST_CUT && search->steps < search->budget &&
			       window.height > 1 && !is_unchanged;
		int64_t cut = INT64_MAX;

		parts.count = 0;
		if (may_cut)
			cut = cover_area(search, !axis, box_transposed(window), depth + 1, &parts);
		if (cut < whole) {
			for (int part = 0; part < parts.count; part++)
				plan_add(plan, box_transposed(parts.windows[part]));
			total += cut;
		} else {
			plan_add(plan, window);
			total += area_cost(search->unit, window) +
				 (rows_are_set ? along->same_rows_cost : search->window);
			rows_are_set = true;
		}
		if (ends_band)
			rows_are_set = false;
	}
	return total;
}

static int64_t window_cost(const struct plan_costs *costs, struct box window, struct box held)
{
	bool new_columns = window.x != held.x || window.width != held.width;

	return costs->window[new_columns][!same_rows(window, held)] +
	       area_cost(costs->unit, window);
}

struct priced_window {
	struct box box;
	int64_t cost;
};

static inline void keep_cheaper(const struct plan_costs *costs, struct box window, struct box held,
				struct priced_window *best)
{
	int64_t cost = window_cost(costs, window, held);

	if (cost < best->cost)
		*best = (struct priced_window){ window, cost };
}

/* Stretches @window to one or both of @held's ranges if that saves more than it adds. */
static struct priced_window stretch(const struct plan_costs *costs, struct box window,
				    struct box held)
{
	struct priced_window best = { window, window_cost(costs, window, held) };
	bool within_columns = window.x >= held.x && window.x + window.width <= held.x + held.width;
	bool within_rows = window.y >= held.y && window.y + window.height <= held.y + held.height;

	if (within_columns)
		keep_cheaper(costs, (struct box){ held.x, window.y, held.width, window.height },
			     held, &best);
	if (within_rows)
		keep_cheaper(costs, (struct box){ window.x, held.y, window.width, held.height },
			     held, &best);
	if (within_columns && within_rows)
		keep_cheaper(costs, held, held, &best);
	return best;
}

/* Sends next whichever window is cheapest to address, looking a few ahead. Sets the cost. */
static void put_in_order(const struct plan_costs *costs, struct box held, struct plan *plan)
{
	enum {
		LOOK_AHEAD = 16
	};

	plan->cost = 0;
	for (int at = 0; at < plan->count; at++) {
		struct priced_window chosen = { 0 };
		int64_t least = INT64_MAX;
		int next = at;

		for (int i = at; i < MIN(plan->count, at + LOOK_AHEAD); i++) {
			struct priced_window window = stretch(costs, plan->windows[i], held);
			int64_t extra = window.cost - area_cost(costs->unit, plan->windows[i]);

			if (extra < least) {
				least = extra;
				next = i;
				chosen = window;
			}
		}
		memmove(&plan->windows[at + 1], &plan->windows[at], (next - at) * sizeof(held));
		plan->cost += chosen.cost;
		plan->windows[at] = chosen.box;
		held = chosen.box;
	}
}

/*
 * About the most that several windows can save over one around @bounds. Skipping a gap takes a
 * further window, whose cost at best all the lines of @bounds share, so narrow gaps save nothing.
 */
static int64_t estimate_saving(const struct plan_costs *costs, const struct grid *dirty,
			       struct box bounds)
{
	int addressing = MIN(costs->window[1][0], costs->window[0][1]);
	int useless_gap = addressing / (costs->unit * bounds.height);
	int64_t clean_units = bounds.width * bounds.height;

	for (int y = bounds.y; y < bounds.y + bounds.height; y++)
		clean_units -= bits_measure_spans(&dirty->lines[y], useless_gap).width;
	return clean_units * costs->unit - addressing;
}

/* For controllers with windows. One around @bounds is the plan to beat. Returns the steps taken. */
static int plan_windows(const struct plan_costs *costs, const struct grid *dirty, struct box bounds,
			struct box held, struct plan *plan)
{
	struct grid transposed;
	struct plan_search search = {
		.axes = { { dirty, costs->window[1][0] }, { &transposed, costs->window[0][1] } },
		.unit = costs->unit,
		.window = costs->window[1][1],
	};
	int64_t at_stake = estimate_saving(costs, dirty, bounds);
	int steps = 0;

	plan->count = 1;
	plan->windows[0] = bounds;
	put_in_order(costs, held, plan);
	if (at_stake <= 0)
		return 0;

	grid_transpose(dirty, bounds, &transposed);
	search.budget = (int)MIN(divide_up(MIN(at_stake, INT32_MAX / 2), 4 * STEP_NS), MOST_STEPS);

	/* On two lines, cutting the rows first already tries all that the other order would. */
	int axis_count = bounds.height > 2 ? 2 : 1;

	for (int axis = 0; axis < axis_count; axis++) {
		struct plan other;

		other.count = 0;
		search.steps = 0;
		cover_area(&search, axis, axis ? box_transposed(bounds) : bounds, 0, &other);
		if (axis)
			for (int i = 0; i < other.count; i++)
				other.windows[i] = box_transposed(other.windows[i]);
		put_in_order(costs, held, &other);
		if (other.cost < plan->cost)
			*plan = other;
		steps += search.steps;
	}
	return steps;
}

/* Whether to write on from @last, past the end of its line, rather than address @span. */
static bool runs_on(const struct plan_costs *costs, struct box last, struct box span)
{
	int gap = costs->line_units - (last.x + last.width) + span.x;

	return costs->line_units && span.y == last.y + 1 &&
	       (int64_t)gap * costs->unit <= costs->window[1][1];
}

static void add_span(const struct plan_costs *costs, struct box span, struct plan *plan)
{
	struct box *last = plan->count ? &plan->windows[plan->count - 1] : NULL;

	if (last && runs_on(costs, *last, span)) {
		plan->cost += (int64_t)costs->unit * (costs->line_units - last->x - last->width);
		last->width = costs->line_units - last->x;
		span = (struct box){ 0, span.y, span.x + span.width, 1 };
	} else {
		plan->cost += costs->window[1][!last || last->y != span.y];
	}
	plan->cost += area_cost(costs->unit, span);
	plan->windows[plan->count++] = span;
}

/* For controllers without windows: one line at a time. */
static int plan_spans(const struct plan_costs *costs, const struct grid *dirty, struct box bounds,
		      struct plan *plan)
{
	int steps = 0;

	for (int y = bounds.y, bottom = y + bounds.height; y < bottom; y++) {
		struct box span = { 0 };

		for (;;) {
			/* Keep room for one span in each line that is left. */
			bool has_room = plan->count + (bottom - y) < PLAN_MAX_WINDOWS;
			int gap = has_room ? costs->window[1][0] / costs->unit : GRID_SIZE;

			span = next_span(&dirty->lines[y], span.x + span.width, gap, &steps);
			if (!span.width)
				break;
			add_span(costs, (struct box){ span.x, y, span.width, 1 }, plan);
		}
	}
	return steps;
}

int plan_make(const struct plan_costs *costs, const struct grid *dirty, struct box held,
	      struct plan *plan)
{
	struct box all = { 0, 0, GRID_SIZE, dirty->line_count };
	struct box bounds = grid_get_bounds(dirty, all);

	plan->cost = 0;
	plan->count = 0;
	if (box_is_empty(bounds))
		return 0;
	if (costs->addressing != CHIP_WINDOWS)
		return plan_spans(costs, dirty, bounds, plan);
	return plan_windows(costs, dirty, bounds, held, plan);
}

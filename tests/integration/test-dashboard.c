/* On the narrowest panels, each figure of `stats` stands whole in the picture of some turn. */
#include <signal.h>
#include <stdio.h>

#include "models/model.h"
#include "oledctl/stats/dashboard.h"
#include "tests/support/session.h"
#include "tests/support/suite.h"

enum {
	TURNS = 9, /* the most rows that a layout has */
	FONTS = 3,
	MAX_SIZES = 64,
	NARROW = 40, /* each size takes seconds, so wider ones are left out */
	SPECIMEN_WIDTH = 96,
	SPECIMEN_HEIGHT = 24,
};

/* A text as it looks where it has room. */
struct specimen {
	int width, height;
	bool lit[SPECIMEN_HEIGHT][SPECIMEN_WIDTH];
};

struct figure {
	struct specimen specimens[2 * FONTS]; /* the short form and the longer, in each font */
	int count;
	bool seen;
};

static struct {
	const struct model *model;
	bool on_side;
} sizes[MAX_SIZES];

static struct call call;
static struct dashboard dashboard;
static struct figure figures[FACT_KINDS];

static void look(void)
{
	ck_assert_int_ge(oled_commit(call.oled), 0);
	session_look();
	oled_clear(call.oled, NULL);
}

static void connect_to(const char *model, const char *more)
{
	char panel[256];

	snprintf(panel, sizeof(panel), "model = %s\nbus = virtual\nshift = off\n%s", model, more);
	session_configure(panel);
	session_restart();
	call.oled = oled_new();
	call.style = oled_style_new();
	ck_assert_int_ge(oled_connect(call.oled, NULL, NULL), 0);
}

static void disconnect(void)
{
	oled_style_free(call.style);
	oled_free(call.oled);
}

/* The widest that each figure gets, and no two alike. */
static void describe_board(void)
{
	struct system_sample sample = {
		.host = "pi",
		.uptime_ms = (23 * 60 + 59) * 60000,
		.cpu = { 1, 1 },
		.memory = { 62, 100 },
		.disk = { 87, 100 },
		.has_temperature = true,
		.millidegrees = -45000,
		.network = { .address = "192.168.178.234", .counted = true },
	};

	facts_describe(&sample, (struct system_rates){ 100, 999000, 888000000 }, dashboard.facts);
}

static void add_specimen(struct figure *figure, const char *font, const char *text)
{
	struct oled_box place = { 0, 0, SPECIMEN_WIDTH, SPECIMEN_HEIGHT };
	struct specimen *specimen = &figure->specimens[figure->count++];

	oled_style_set_font(call.style, font);
	oled_style_set_text_flags(call.style, OLED_TEXT_NO_WRAP);
	oled_draw_text(call.oled, call.style, &place, text);
	look();

	struct box ink = session_lit_bounds((struct box){ 0, 0, SPECIMEN_WIDTH, SPECIMEN_HEIGHT });

	ck_assert(!box_is_empty(ink));
	specimen->width = ink.width;
	specimen->height = ink.height;
	for (int y = 0; y < ink.height; y++)
		for (int x = 0; x < ink.width; x++)
			specimen->lit[y][x] = session_pixel(ink.x + x, ink.y + y) != 0;
}

static void collect_specimens(void)
{
	for (int kind = FACT_ADDRESS; kind < FACT_KINDS; kind++) {
		const struct fact *fact = &dashboard.facts[kind];

		add_specimen(&figures[kind], NULL, fact->text);
		add_specimen(&figures[kind], "tiny", fact->text);
		if (fact->longer[0])
			add_specimen(&figures[kind], NULL, fact->longer);
	}
}

static bool stands_at(const struct specimen *specimen, int left, int top)
{
	for (int y = 0; y < specimen->height; y++)
		for (int x = 0; x < specimen->width; x++)
			if (specimen->lit[y][x] != (session_pixel(left + x, top + y) != 0))
				return false;
	return true;
}

static bool is_shown(const struct specimen *specimen)
{
	for (int top = 0; top + specimen->height <= session.height; top++)
		for (int left = 0; left + specimen->width <= session.width; left++)
			if (stands_at(specimen, left, top))
				return true;
	return false;
}

static void note_shown_figures(void)
{
	for (struct figure *figure = figures; figure < figures + FACT_KINDS; figure++)
		for (int i = 0; i < figure->count && !figure->seen; i++)
			figure->seen = is_shown(&figure->specimens[i]);
}

START_TEST(no_figure_is_cut)
{
	const struct model *model = sizes[_i].model;

	describe_board();
	session_prepare();
	connect_to("ssd1306-128x64", "");
	collect_specimens();
	disconnect();
	session_stop(SIGTERM);

	connect_to(model->name, sizes[_i].on_side ? "rotate = 90" : "");
	ck_assert_int_ge(area_find(&call, &dashboard.area), 0);
	for (dashboard.turn = 0; dashboard.turn < TURNS; dashboard.turn++) {
		dashboard_paint(&call, &dashboard);
		look();
		note_shown_figures();
	}
	disconnect();

	for (int kind = FACT_ADDRESS; kind < FACT_KINDS; kind++) {
		/* Wider than the panel even in the tiny font. */
		bool scrolls = figures[kind].specimens[1].width > dashboard.area.body.width;

		ck_assert_msg(figures[kind].seen || scrolls, "%s is never whole on %s at %dx%d",
			      dashboard.facts[kind].text, model->name, session.width,
			      session.height);
	}
}
END_TEST

static bool is_first_of_its_size(size_t index)
{
	const struct model *model = model_at(index);

	for (size_t i = 0; i < index; i++)
		if (model_at(i)->width == model->width && model_at(i)->height == model->height)
			return false;
	return true;
}

void add_tests(TCase *tests)
{
	int count = 0;

	for (size_t i = 0; model_at(i) && count + 2 <= MAX_SIZES; i++) {
		if (!is_first_of_its_size(i))
			continue;
		if (model_at(i)->width <= NARROW)
			sizes[count++].model = model_at(i);
		if (model_at(i)->height <= NARROW) {
			sizes[count].model = model_at(i);
			sizes[count++].on_side = true;
		}
	}
	tcase_add_loop_test(tests, no_figure_is_cut, 0, count);
}

#include "tests/support/stage.h"

#include "daemon/scene/pages.h"

struct stage stage;

void stage_open(void)
{
	clock_drive(1800000000);
	stage.scene = scene_new(STAGE_WIDTH, STAGE_HEIGHT, 16, &stage.accounts);
	ck_assert_ptr_nonnull(stage.scene);
	stage.scene->page_ms = STAGE_PAGE_MS;
}

void stage_close(void)
{
	while (stage.draft_count)
		draft_free(stage.drafts[--stage.draft_count]);
	scene_free(stage.scene);
	for (struct account *account = stage.accounts.first; account; account = account->next) {
		ck_assert_int_eq(account->layers, 0);
		ck_assert_int_eq(account->pixels, 0);
		ck_assert_int_eq(account->draft_pixels, 0);
	}
	accounts_release(&stage.accounts);
}

struct draft *stage_join(uid_t uid, const char *layer)
{
	struct draft *draft = draft_new(stage.scene, accounts_get(&stage.accounts, uid));

	ck_assert_uint_lt(stage.draft_count, ARRAY_SIZE(stage.drafts));
	stage.drafts[stage.draft_count++] = draft;
	draft_select(draft, layer);
	return draft;
}

void stage_leave(struct draft *draft)
{
	for (size_t i = 0; i < stage.draft_count; i++)
		if (stage.drafts[i] == draft)
			stage.drafts[i] = stage.drafts[--stage.draft_count];
	draft_free(draft);
}

int stage_fill(struct draft *draft, struct box box, uint8_t gray)
{
	struct canvas *canvas;
	int result = draft_draw(draft, box, DRAFT_COVERS, &canvas, &stage.error);

	if (result == 0)
		canvas_fill(canvas, box, gray, 255);
	return result;
}

int stage_erase(struct draft *draft, struct box box)
{
	struct canvas *canvas;

	return draft_draw(draft, box, DRAFT_ERASES, &canvas, &stage.error);
}

int stage_scroll(struct draft *draft, struct box box, int width)
{
	uint8_t line[255];
	struct marquee like = { .box = box,
				.top = box.y,
				.mask = { width, 1, line },
				.gray = 255,
				.speed = 10,
				.pause_ms = USUAL_SCROLL_PAUSE_MS };
	int result = stage_erase(draft, box);

	for (size_t x = 0; x < sizeof(line); x++)
		line[x] = (uint8_t)(x + 1);
	return result < 0 ? result : draft_add_marquee(draft, &like, &stage.error);
}

int stage_commit(struct draft *draft)
{
	return draft_commit(draft, clock_now(), &stage.error);
}

uint8_t stage_pixel(int x, int y)
{
	scene_expire(stage.scene, clock_now());
	pages_advance(stage.scene, clock_now());
	scene_move(stage.scene, clock_now());
	scene_compose(stage.scene);
	return stage.scene->frame.gray[y * stage.scene->width + x];
}

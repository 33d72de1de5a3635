#include "daemon/scene/marquee.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/base/clock.h"
#include "daemon/scene/motion.h"

struct marquee *marquee_copy(const struct marquee *like)
{
	size_t size = (size_t)marquee_pixels(like);
	struct marquee *marquee = malloc(sizeof(*marquee) + size);

	if (!marquee)
		return NULL;
	*marquee = *like;
	marquee->mask.coverage = (uint8_t *)(marquee + 1);
	memcpy(marquee->mask.coverage, like->mask.coverage, size);
	return marquee;
}

bool marquee_equal(const struct marquee *a, const struct marquee *b)
{
	return box_equal(a->box, b->box) && a->top == b->top && a->speed == b->speed &&
	       a->moves_right == b->moves_right && a->mode == b->mode &&
	       a->pause_ms == b->pause_ms && a->lines.left == b->lines.left &&
	       a->lines.count == b->lines.count && a->lines.pitch == b->lines.pitch &&
	       a->mask.width == b->mask.width && a->mask.height == b->mask.height &&
	       memcmp(a->mask.coverage, b->mask.coverage, (size_t)marquee_pixels(a)) == 0;
}

/* From the text's start to the start of its next appearance, if it comes round. */
static int get_period(const struct marquee *marquee)
{
	if (marquee->mode == SCROLL_UP)
		return marquee->lines.count * marquee->lines.pitch;
	return marquee->mask.width + MIN(3 * marquee->mask.height, marquee->box.width / 2 + 1);
}

/* How far the text moves between two pauses. */
static int get_stride(const struct marquee *marquee)
{
	if (marquee->mode == SCROLL_LOOP)
		return get_period(marquee);
	if (marquee->mode == SCROLL_UP)
		return marquee->lines.pitch;
	return MAX(marquee->mask.width - marquee->box.width, 1);
}

/* The move that is under way at @now, or for which the text is waiting. */
static struct movement find_move(const struct marquee *marquee, int64_t now)
{
	int stride = get_stride(marquee);
	int64_t first = motion_tick_at(marquee->start);
	int64_t pause = motion_count_ticks(marquee->pause_ms);
	int64_t travel =
		((int64_t)stride * MOTION_TICKS_PER_SECOND + marquee->speed - 1) / marquee->speed;
	int64_t moves_done =
		marquee->mode == SCROLL_ONCE ? 0 : (motion_tick_at(now) - first) / (pause + travel);
	struct movement move = { .to = stride,
				 .start = first + moves_done * (pause + travel) + pause,
				 .steps = marquee->speed,
				 .ticks = MOTION_TICKS_PER_SECOND };

	if (marquee->mode == SCROLL_BOUNCE && moves_done % 2) {
		move.from = stride;
		move.to = 0;
	} else if (marquee->mode == SCROLL_UP) {
		move.from = (int)(moves_done % marquee->lines.count) * stride;
		move.to = move.from + stride;
	}
	return move;
}

void marquee_finish(struct marquee *marquee)
{
	if (marquee->mode == SCROLL_ONCE)
		marquee->offset = get_stride(marquee);
}

int64_t marquee_advance(struct marquee *marquee, int64_t now)
{
	if (marquee->mode == SCROLL_ONCE && marquee->offset == get_stride(marquee))
		return CLOCK_NEVER;

	struct movement move = find_move(marquee, now);
	int64_t due = motion_advance(&move, now);

	marquee->offset = move.value;
	return due;
}

/* The mask's top left in the layer, when it has moved by @offset. */
static struct point locate(const struct marquee *marquee, int offset)
{
	struct box box = marquee->box;

	if (marquee->mode == SCROLL_UP)
		return (struct point){ marquee->lines.left, marquee->top - offset };
	if (marquee->moves_right)
		return (struct point){ box.x + box.width - marquee->mask.width + offset,
				       marquee->top };
	return (struct point){ box.x - offset, marquee->top };
}

static void paint_at(const struct marquee *marquee, int offset, struct canvas *canvas,
		     struct box clip, struct point origin)
{
	struct point at = locate(marquee, offset);

	canvas_paint_mask(canvas, clip, &marquee->mask,
			  (struct point){ origin.x + at.x, origin.y + at.y }, marquee->gray);
}

void marquee_paint(const struct marquee *marquee, struct canvas *canvas, struct box clip,
		   struct point origin)
{
	clip = box_intersect(clip, box_moved(marquee->box, origin.x, origin.y));
	paint_at(marquee, marquee->offset, canvas, clip, origin);
	if (marquee->mode == SCROLL_LOOP || marquee->mode == SCROLL_UP)
		paint_at(marquee, marquee->offset - get_period(marquee), canvas, clip, origin);
}

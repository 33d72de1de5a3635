#include "libclient/widgets/track.h"

enum {
	WIDE_PITCH = 12, /* from which the gaps have two pixels */
	MOST_LAMPS = 256,
	SPARE_SHARE = 8, /* lamps are of equal size if that leaves at most an eighth unused */
};

static int get_length(struct box box, bool is_upright)
{
	return is_upright ? box.height : box.width;
}

struct track track_divide(struct box box, bool is_upright, int count)
{
	return (struct track){ box, is_upright, true, MIN(count, get_length(box, is_upright)) };
}

struct track track_make(struct painter *painter, struct box box, bool is_upright)
{
	int segments = painter->style->segments, length = get_length(box, is_upright);

	if (segments < 0 || segments > MOST_LAMPS)
		painter_fail(painter, ERANGE, "segments is %d; it must be from 0 to %d", segments,
			     MOST_LAMPS);
	if (segments <= 0)
		return (struct track){ box, is_upright, false, length };
	return track_divide(box, is_upright, MIN(segments, (length + 1) / 2));
}

/* The pixels from @start up to @end. */
static struct box cut_part(const struct track *track, int start, int end)
{
	struct box box = track->box;

	if (track->is_upright)
		return (struct box){ box.x, box.y + box.height - end, box.width, end - start };
	return (struct box){ box.x + start, box.y, end - start, box.height };
}

struct box track_get_step(const struct track *track, int step)
{
	if (!track->has_lamps || track->steps == 0)
		return cut_part(track, step, MIN(step + 1, track->steps));

	int length = get_length(track->box, track->is_upright), count = track->steps;
	int gap = 0;

	if (length + 1 >= 2 * count)
		gap = length / count >= WIDE_PITCH ? 2 : 1;

	int room = length + gap, spare = room % count;

	if (spare > length / SPARE_SHARE)
		spare = 0;
	room -= spare;
	return cut_part(track, spare / 2 + step * room / count,
			spare / 2 + (step + 1) * room / count - gap);
}

void track_fill(struct painter *painter, const struct track *track, int first, int end, int gray)
{
	if (!track->has_lamps) {
		painter_fill(painter, cut_part(track, first, end), gray);
		return;
	}
	for (int step = first; step < end; step++)
		painter_fill(painter, track_get_step(track, step), gray);
}

/* Any bytes as the body of each saved file, and then the use of what was loaded. */
#include <stdlib.h>

#include "daemon/base/clock.h"
#include "daemon/display/kept.h"
#include "daemon/display/wear.h"
#include "daemon/scene/pages.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Twice, so that the bytes are also a change to what they have loaded. */
static void try_layers(uint32_t version, struct bytes body)
{
	struct accounts accounts = { 0 };
	struct scene *scene = scene_new(32, 16, 2, &accounts);
	struct error error;

	if (!scene)
		abort();
	scene->page_ms = 1000;
	kept_format.decode(scene, version, body, &error);
	kept_format.decode(scene, version, body, &error);
	scene_mend_orders(scene);
	for (int second = 0; second < 4; second++) {
		scene_expire(scene, clock_now() + SECONDS(second));
		pages_advance(scene, clock_now() + SECONDS(second));
		scene_move(scene, clock_now() + SECONDS(second));
		scene_compose(scene);
	}
	scene_free(scene);
	accounts_release(&accounts);
}

static void try_wear(struct bytes body)
{
	uint8_t map[2 * 3];
	struct error error;
	struct wear wear;

	if (!wear_init(&wear, 2, 3, 90))
		abort();
	wear_format.decode(&wear, 1, body, &error);
	wear_draw_map(&wear, map);
	wear_draw_inverse(&wear, map);
	wear_release(&wear);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	clock_drive(1800000000);
	for (uint32_t version = 1; version <= kept_format.version; version++)
		try_layers(version, (struct bytes){ data, size });
	try_wear((struct bytes){ data, size });
	return 0;
}

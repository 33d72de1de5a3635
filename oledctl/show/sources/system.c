/* source system. Figures are bare numbers: percent, degrees Celsius, seconds and bytes a second. */
#include "oledctl/sensors/system.h"
#include "oledctl/show/sources/schedule.h"

enum {
	USUAL_EVERY_MS = 2000,
	FIRST_GAP_MS = 200, /* rates take two samples */
};

struct system_source {
	struct source source;
	struct schedule schedule;
	struct system_sample sample;
	bool has_sample;
};

static struct system_source *get_system(struct source *source)
{
	return CONTAINER_OF(source, struct system_source, source);
}

static void set_figure(struct feed *feed, const char *name, bool is_known, uint64_t figure)
{
	char text[24];

	snprintf(text, sizeof(text), "%llu", (unsigned long long)figure);
	feed_set(feed, name, is_known ? text : NULL);
}

static void set_values(struct feed *feed, const struct system_sample *sample,
		       struct system_rates rates)
{
	const struct network *network = &sample->network;
	char degrees[24];

	snprintf(degrees, sizeof(degrees), "%.1f", sample->millidegrees / 1000.0);
	feed_set(feed, "system.host", sample->host[0] ? sample->host : NULL);
	feed_set(feed, "system.address", network->address[0] ? network->address : NULL);
	set_figure(feed, "system.cpu", sample->cpu.total, rates.cpu_percent);
	set_figure(feed, "system.memory", sample->memory.total, usage_percent(sample->memory));
	set_figure(feed, "system.disk", sample->disk.total, usage_percent(sample->disk));
	feed_set(feed, "system.temperature", sample->has_temperature ? degrees : NULL);
	set_figure(feed, "system.uptime", sample->uptime_ms, sample->uptime_ms / 1000);
	set_figure(feed, "system.received", network->counted, rates.received);
	set_figure(feed, "system.sent", network->counted, rates.sent);
}

static void system_dispatch(struct source *source, int64_t now_ms)
{
	struct system_source *system = get_system(source);
	struct system_sample before = system->sample;

	system_read("/", NULL, &system->sample);
	if (!system->has_sample) {
		system->has_sample = true;
		source->due_ms = now_ms + FIRST_GAP_MS;
		return;
	}
	set_values(&source->feed, &system->sample, system_compare(&before, &system->sample));
	source->has_answered = true;
	source->due_ms = now_ms + system->schedule.every_ms;
}

static int system_start(struct source *source, UNUSED struct error *error)
{
	schedule_init(&get_system(source)->schedule, source, USUAL_EVERY_MS);
	return 0;
}

static void system_refresh(struct source *source)
{
	get_system(source)->has_sample = false;
	source->due_ms = 0;
}

const struct source_kind source_system = {
	.syntax.name = "system",
	.syntax.options = PARAMETERS(&option_source_every, &option_stale),
	.size = sizeof(struct system_source),
	.check = schedule_check,
	.start = system_start,
	.dispatch = system_dispatch,
	.refresh = system_refresh,
};

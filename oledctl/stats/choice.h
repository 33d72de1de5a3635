/* The options that choose what `stats` shows. */
#pragma once

#include "oledctl/cli/call.h"
#include "oledctl/sensors/disk-watch.h"
#include "oledctl/stats/command-rows.h"

extern const struct parameter option_show_rows, option_disk, option_interface, option_fahrenheit,
	option_row;

struct stats_choice {
	bool has_order;			  /* --show */
	enum fact_kind order[FACT_KINDS]; /* ends with FACT_NONE */
	const char *interface;		  /* NULL for the one that people reach */
	bool fahrenheit;
	struct disk_watch disks[MAX_DISK_FACTS];
	int disk_count;
	struct command_rows commands;
};

/* Fills a zeroed @choice, and checks the disks and the interface. @root is as for system_read(). */
int stats_choice_read(struct call *call, const char *root, struct stats_choice *choice);

/* Ends what still runs for the rows, also after a failed stats_choice_read(). */
void stats_choice_end(struct stats_choice *choice);

/* Whether --show names @kind, or was not given. */
bool stats_choice_shows(const struct stats_choice *choice, enum fact_kind kind);

/* What tells one of several disks from the others: the end of its path, or all of it. */
void stats_choice_label_disk(const struct stats_choice *choice, int index, struct fact *fact);

/* A model is one row of a table in this folder: all that oledd knows about one kind of module. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "common/error.h"
#include "models/bus-kind.h"
#include "models/glass.h"

struct model {
	const char *name;
	const char *description; /* a few words for --list-models */
	int width, height, levels;
	unsigned int buses;   /* 1 << enum bus_kind, for each real bus that it has */
	int max_hz;	      /* of SPI */
	int brightness;	      /* 1 to 255: the value that gives the datasheet's contrast */
	int rated_brightness; /* the highest that its datasheet has figures for; 0 without one */

	uint32_t color;	     /* 0xRRGGBB */
	uint32_t band_color; /* of the top band_rows rows */
	int band_rows;

	/* 0 where the datasheet has no figure. Both hold at the default brightness. */
	int rated_hours;	 /* to half brightness */
	int dark_mw, all_lit_mw; /* power, extrapolated from the datasheet's figures */
	int max_mw; /* its absolute maximum, as the figures above measure it; 0 if none is stated */

	int init_size;
	const uint8_t *init; /* opcodes, each followed by its arguments */
	struct glass glass;
};

/* NULL past the last. */
const struct model *model_at(size_t index);

/* In any letter case. The error suggests a name that is near. */
int model_find(const char *name, const struct model **model, struct error *error);

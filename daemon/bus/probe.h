/* `oledd --probe`: what the system and the board have, and a configuration to paste. */
#pragma once

#include <stdio.h>

/* Returns the exit status: 0, or 1 if the board has no SPI or I2C device free for a panel. */
int bus_probe(FILE *out);

/*
 * The same search for programs, such as oledd-setup. Each line is one of:
 *
 *	spi DEVICE			free for a panel
 *	i2c DEVICE			likewise
 *	panel DEVICE ADDRESS MODEL	it answers, and the model is a guess
 *	untried DEVICE ADDRESS REASON
 *	header raspberry-pi
 *	advice spi|i2c TEXT		how to enable a bus that is missing
 */
void bus_probe_facts(FILE *out);

/* Prints the versions, the board, the kernel and the distribution, as comments. */
void bus_probe_system(FILE *out);

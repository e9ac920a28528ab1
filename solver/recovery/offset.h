/* The supermen know a multiplier only up to a constant on each piece of the lost cells. It is taken
 * from the survivors' mean over the piece's interface. A region is the supermen's or the rejoined
 * one. Without a multiplier these functions do nothing. */
#pragma once

#include "solver/recovery/incident.h"

/* This rank's share of the multiplier's sums over the interfaces. The caller frees them. */
Sum *offset_measure(const Incident *incident, const Region *region);

/* Shifts each piece from the mean that it `has` to the one that it `wants`. The rejoined domain
 * keeps its interface values. Collective. */
void offset_shift(const Incident *incident, Region *region, const Sum *has, const Sum *wants);

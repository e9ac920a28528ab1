/* The supermen know a multiplier only up to a constant on each piece of the lost cells. At
 * recoupling each piece is shifted to the survivors' mean over its interface. */
#pragma once

#include "solver/recovery/incident.h"

/* On the rejoined domain, before the survivors' interface values arrive; and after, which is
 * collective and frees the sums. */
Sum *offset_begin(const Incident *incident, const Region *whole);
void offset_remove(const Incident *incident, Region *whole, Sum *sums);

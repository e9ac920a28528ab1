/* How many spare nodes a campaign needs. Idle spares fail too, so each number is tried in full. */
#pragma once

#include "sim/campaign/replica.h"

/* Sets the fewest with which each share of replicas never waits; NaN if no number within reason is
 * enough. `events` is about how many a replica's stream gives. */
void spares_needed_find(const ReplicaSetup *setup, double events, double nodes[NEEDED_COUNT]);

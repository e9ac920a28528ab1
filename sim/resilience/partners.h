/* Checkpoints in memory: each working node keeps its own, and its partner a copy. */
#pragma once

#include "sim/faults/schedule.h"

/* By working host, its partner's. That is the nearest working node outside its domain, or inside
 * if the job has no other. The caller frees them. */
int *partners_choose(const Machine *machine, FailureDomain domain);

/* True if this set of hosts has some node together with its partner. */
bool partners_are_lost(const int *partners, GHashTable *failed_hosts);

/* Adds the working hosts that a fault takes before any other to such a set. */
void partners_add_failed(GHashTable *failed_hosts, const Fault *fault, const Machine *machine);

/* How often in a second a node is lost with its partner, by one fault or by two that are less than
 * `window_s` apart. */
double partners_loss_rate(const Machine *machine, const FaultSchedule *faults, double window_s);

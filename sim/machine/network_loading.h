/* Starts SimGrid, set up so that a platform file's figures are the simulated ones. SimGrid allows
 * one platform in a process and aborts on what it dislikes: use a child process. */
#pragma once

#include "sim/machine/machine.h"

#include <simgrid/forward.h>

typedef struct {
    int count; /* about */
    bool are_threads;
    bool may_merge_events; /* no step of theirs is much shorter than a message's latency */
} Actors;

/* Loads the text of a platform, and scales all its links as the machine asks. */
bool network_load_platform(const Machine *machine, Actors actors, const char *xml, GError **error);

void network_scale_link(sg_link_t link, double bandwidth_scale, double latency_scale);

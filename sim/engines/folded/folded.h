/* The folded engine: millions of ranks in two actors.
 *
 * One actor stands for all working ranks and one for the supermen. They run the real solver and
 * recovery code under SMPI, on the whole mesh or on a proxy, and after each operation they sleep
 * for what it costs the whole machine. Two are enough because the solver's numbers do not depend on
 * its ranks. The director works on the real mesh, and so do all prices. */
#pragma once

#include "sim/engines/channel.h"
#include "sim/engines/folded/groundwork.h"
#include "sim/engines/folded/traffic.h"
#include "sim/faults/director.h"

/* What the solves on one loaded machine share. */
typedef struct {
    Network *network;
    Traffic *traffic; /* of the fault-free layout */
    Groundwork *groundwork;
    double partner_copy_s[MOST_REFINEMENTS + 1]; /* by refinement, for the solves to come */
} Site;

Site site_create(Network *network, const Job *job);

/* Does ahead of time what the job has in common with others. */
void folded_prepare(Site *site, const Job *job);

/* Returns the solve's outcome. Uses up the site and the process's one simulation. */
json_t *folded_solve(Site *site, Director *director, bool faulty, const Channel *channel,
                     GError **error);

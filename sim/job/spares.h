/* How many spares a job holds. */
#pragma once

#include "sim/job/job.h"

/* Enough ranks for every listed fault's full superman, and for a good many random or logged ones.
 */
int spares_ranks_wanted(const Job *job, Scenario *scenario);

/* The scenario's spare nodes, or by default enough for those ranks. An error if they do not fit. */
bool spares_choose_nodes(const Job *job, Scenario *scenario, SpareNodes *spares, GError **error);

/* Says so if some spares have to share a failure domain with the nodes that they cover. */
void spares_note_placement(const Machine *machine, GPtrArray *notes);

/* Real processes are dear, so a native job starts only the spares that its faults can use. */
int spares_most_processes(const Job *job);

/* One call of the library on one rank: who holds which cells, and who is a spare. Every rank keeps
 * the same account. */
#pragma once

#include "solver/api/exafault.h"
#include "solver/comm/transport.h"
#include "solver/recovery/setup.h"

typedef struct {
    Transport transport;
    const ExafaultOptions *options;
    const ExafaultStokes *stokes; /* NULL for Poisson's equation */
    int size;
    const Layout *layout;
    bool *is_gone; /* by rank: it is dead, or was declared to have failed */
    Incident **incidents;
    int incident_count, abandoned_count; /* of all recoveries, and of those that were begun again */
    bool just_recovered;
    bool is_interrupted; /* since the ranks last met */
    SolveState state;    /* the latest that all have shared */
    ExafaultStatus status;
    void *supervision; /* what the supervisor keeps */
} Session;

/* Asks the caller's `failed_rank`, if this is a point for that. A working rank, or NO_RANK. */
Rank session_ask_for_victim(Session *session, const SolveState *state);

/* Gives the cells of the ranks that are gone to the lowest spares. NULL, changing nothing, if there
 * are too few. */
const Incident *session_replace(Session *session, Strategy strategy, bool follows_interruption);

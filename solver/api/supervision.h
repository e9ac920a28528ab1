/* How the ranks of a session come to agree on its losses and its end. */
#pragma once

#include "solver/api/session.h"
#include "solver/recovery/solve.h"

typedef struct {
    Supervisor supervisor; /* without `report`; its context is the Session */
    /* Gives the session its transport, on a communicator of its own. */
    void (*begin)(Session *session, MPI_Comm comm);
    /* After solve_run; leaves the same state and status on every rank. */
    void (*end)(Session *session, SolveStatus status);
} Supervision;

/* On any MPI: the caller declares the losses, and no rank really dies. */
extern const Supervision DECLARED_LOSSES;

/* The same, and real deaths at any instant. NULL unless the MPI has ULFM, and it is switched on. */
const Supervision *supervision_with_ulfm(void);

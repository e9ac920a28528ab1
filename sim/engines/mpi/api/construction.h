/* How the running rank makes a communicator together with others. The result is worked out in one
 * place, and the messages that a library would need for it are sent without content. */
#pragma once

#include "sim/engines/mpi/collective.h"

/* A collective on `comm` that stands for the agreement on a new communicator's number. */
Collective *construction_plan(Comm *comm);

typedef struct {
    int colour, key;
    bool gathers; /* the ranks do not know each other's colours */
    bool merges;  /* the groups of an intercommunicator */
} Split;

/* As MPI_Comm_split. `*made` is null after an error. */
int construction_split(Comm *comm, Split split, MPI_Comm *made);

/* What one rank has made for all, or why it could not. */
typedef struct {
    Context *context;
    int error;
} Made;

/* Broadcasts that, and gives each rank its handle. */
int construction_share(Comm *comm, int root, Made made, MPI_Comm *handle);

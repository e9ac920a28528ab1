/* An ordered set of processes, which never changes and which all that have it share. */
#pragma once

#include "sim/engines/mpi/include/mpi.h"
#include "solver/support/team.h"

typedef struct {
    int references, size;
    int *positions; /* by process, once one has been looked up in a large group */
    int position_count;
    Rank processes[];
} Group;

/* With one reference. It copies the list. */
Group *group_create(const Rank *processes, int size);

/* The same for so many processes that follow each other. */
Group *group_of_range(Rank first, int size);

Group *group_ref(Group *group);
void group_unref(Group *group);

/* A process's rank in it, or MPI_UNDEFINED. */
int group_find(Group *group, Rank process);

/* MPI_IDENT, MPI_SIMILAR or MPI_UNEQUAL. */
int group_compare(const Group *first, Group *second);

/* A test program whose first argument names what it does. */
#pragma once

#include <mpi.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CHECK(condition) check(condition, #condition, __LINE__)
#define CASE(name) \
    { \
#name, name \
    }

typedef struct {
    const char *name;
    void (*run)(void);
} Case;

static int rank, size;
static char **arguments;

static inline void check(int holds, const char *condition, int line)
{
    if (holds)
        return;
    fprintf(stderr, "line %d on rank %d: %s\n", line, rank, condition);
    MPI_Abort(MPI_COMM_WORLD, 99);
}

/* The list ends with an empty case. */
static inline int run_case(const Case *cases, char **argv)
{
    arguments = argv;
    MPI_Init(NULL, NULL);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &size);
    while (cases->name && strcmp(cases->name, argv[1]) != 0)
        cases++;
    CHECK(cases->name != NULL);
    if (cases->run)
        cases->run();
    return MPI_Finalize();
}

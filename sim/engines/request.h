/* One solve that an engine is asked for. */
#pragma once

#include "sim/job/job.h"

/* What a single run yields beside its figures. The paths name existing files, or are NULL. */
typedef struct {
    bool pictures; /* the data of the report's machine map and slices */
    char *paje_path, *vtk_path;
} Exports;

typedef struct {
    const Job *job;
    bool with_faults; /* without them it has neither spares nor checkpoints */
    Exports exports;
} SolveRequest;

/* Hears of each cycle and recovery as it ends, on one rank. */
typedef struct {
    void (*notify)(const void *context, int cycles, double residual);
    const void *context;
} ProgressListener;

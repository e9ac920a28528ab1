/* One solve that an engine is asked for. */
#pragma once

#include "sim/job/job.h"

/* A program's standard streams. Unless they are shown, it has no input, runs in a scratch folder,
 * and its outcome has the end of its output. */
typedef struct {
    bool are_shown, is_debugged;
    int descriptors[3]; /* that take their places, if they are shown */
} Streams;

/* What a single run yields beside its figures. The paths name existing files, or are NULL. */
typedef struct {
    bool pictures; /* the data of the report's machine map and slices */
    char *paje_path, *vtk_path;
    bool instants; /* this and the next are for a program */
    Streams streams;
} Exports;

typedef struct {
    const Job *job;
    bool with_faults; /* without them a solve has neither spares nor checkpoints */
    Exports exports;
} SolveRequest;

/* Hears of each cycle and recovery as it ends, on one rank. */
typedef struct {
    void (*notify)(const void *context, int cycles, double residual);
    const void *context;
} ProgressListener;

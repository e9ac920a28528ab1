/* A search for crashes that a program does not survive.
 *
 * Each try adds one crash to a try that has passed, at a moment at which that one communicated. So
 * later crashes find the program's recovery, however short it is. The same seed gives the same
 * tries on any number of cores. */
#pragma once

#include "sim/job/inputs.h"
#include "sim/result/result.h"
#include "sim/runner/batch.h"

enum { EXPLORATION_MOST_FAULTS = 8 };

typedef struct {
    int tries, most_faults;
    BatchOptions batch;
} ExplorationOptions;

typedef struct {
    int tries;                                  /* up to the first that failed */
    int by_faults[EXPLORATION_MOST_FAULTS + 1]; /* those with so many */
    int in_recovery;                            /* those whose last was aimed at one */
    int first_faults;                           /* of the failure, before it was shrunk */
    bool drops_faults;                          /* of the scenario's own */
    Result *failure;                            /* NULL if all passed; the caller frees it */
} Exploration;

/* A try fails if the program does, or an expectation. False only with an error. */
bool exploration_run(Scenario *scenario, const ExplorationOptions *options, Exploration *found,
                     GError **error);

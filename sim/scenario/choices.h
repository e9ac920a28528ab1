/* The things that a scenario chooses by a word. Each list of words ends with NULL, and results use
 * the same ones. */
#pragma once

#include "solver/comm/method.h"
#include "solver/equations/solutions.h"
#include "solver/recovery/strategy.h"

typedef enum { ENGINE_AUTO, ENGINE_SMPI, ENGINE_FOLDED, ENGINE_NATIVE } Engine;

typedef enum {
    MAPPING_BLOCK,
    MAPPING_ROUND_ROBIN,
    MAPPING_RANDOM,
    MAPPING_TOPOLOGY,
    MAPPING_HOSTFILE
} Mapping;

typedef enum { SPARES_NEAR, SPARES_FAR } SparePlacement;
typedef enum { STORAGE_MEMORY, STORAGE_FILESYSTEM, STORAGE_MULTILEVEL } CheckpointStorage;

/* What fails together, from the smallest to the largest. */
typedef enum { DOMAIN_RANK, DOMAIN_NODE, DOMAIN_BOARD, DOMAIN_RACK, DOMAIN_COUNT } FailureDomain;

typedef enum { KIND_CRASH, KIND_SLOWDOWN, KIND_BIT_FLIP } FaultKind;
typedef enum { TIMING_CYCLE_END, TIMING_INSTANT } FaultTiming;
typedef enum { CORRUPTION_IGNORE, CORRUPTION_RECOVER } CorruptionPolicy;

/* How a user's program is charged for what it does between calls of MPI. */
typedef enum { COMPUTE_COUNTED, COMPUTE_MEASURED, COMPUTE_NONE } ComputeModel;

/* Of the distribution of the time between failures. */
typedef enum { EXPONENTIAL, WEIBULL, LOGNORMAL, GAMMA, FAMILY_COUNT } Family;

/* A word that some key takes in place of a number. */
typedef enum {
    KEYWORD_NONE,
    KEYWORD_AUTO,
    KEYWORD_CENTRE,
    KEYWORD_CORES,
    KEYWORD_NEVER,
    KEYWORD_YOUNG,
    KEYWORD_DALY
} Keyword;

extern const char *const ENGINE_WORDS[];
extern const char *const MAPPING_WORDS[];
extern const char *const SPARE_PLACEMENT_WORDS[];
extern const char *const STORAGE_WORDS[];
extern const char *const DOMAIN_WORDS[];
extern const char *const FAULT_KIND_WORDS[];
extern const char *const TIMING_WORDS[];
extern const char *const CORRUPTION_WORDS[];
extern const char *const COMPUTE_WORDS[];
extern const char *const FAMILY_WORDS[];
extern const char *const KEYWORD_WORDS[];
extern const char *const EQUATION_WORDS[];
extern const char *const SOLUTION_WORDS[];
extern const char *const STRATEGY_WORDS[];
extern const char *const START_WORDS[];
extern const char *const CYCLE_WORDS[];        /* the Methods of the whole solve */
extern const char *const LOCAL_SOLVER_WORDS[]; /* and those of the supermen */

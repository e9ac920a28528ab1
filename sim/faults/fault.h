/* A fault that is due to happen: when, and to what. */
#pragma once

#include "sim/machine/machine.h"

#include <gsl/gsl_rng.h>

typedef enum { TRIGGER_TIME, TRIGGER_CYCLE } FaultTrigger;

typedef enum {
    TARGET_SUBDOMAIN,  /* a piece of the workload's data; its rank dies too if it holds no other */
    TARGET_RANK,       /* or the spare that has replaced it */
    TARGET_NODE,       /* of the job: working nodes, then spare ones */
    TARGET_IDLE_SPARE, /* such a node, but only while no working rank is on it */
    TARGET_HOST,       /* of the platform */
} FaultTarget;

typedef struct {
    FaultTrigger trigger;
    double at_s;     /* with TRIGGER_TIME */
    int after_cycle; /* with TRIGGER_CYCLE */
    FaultTarget target;
    int index;            /* of the target */
    FailureDomain domain; /* how much around it fails too */
    int exchange;         /* with TRIGGER_CYCLE: that of the next cycle at which it strikes, or 0 */
    FaultKind kind;
    int bit;           /* that flips */
    double value_draw; /* from 0 to below 1: chooses the value in which it does */

    /* Only a logged fault has the rest. */
    int location;             /* equal for events that name the same place; 0 if it names none */
    bool is_placed_at_random; /* the platform has no such place */
    bool is_repeat;           /* that place is still down, so nothing happens */
} Fault;

/* Makes it a flip of any bit in any value. */
void fault_draw_bit_flip(Fault *fault, gsl_rng *generator);

/* A point in a solve: after whole cycles and some exchanges of the next, and at a time. */
typedef struct {
    int cycles, exchanges;
    double time_s;
} SolvePoint;

/* True if it strikes then or earlier. */
bool fault_is_due(const Fault *fault, SolvePoint point);

/* The hosts of its domain before any other fault; none if it is aimed at a subdomain or a spare. */
HostRange fault_hosts(const Fault *fault, const Machine *machine);

/* The working ranks that it would strike before any other fault. Spare nodes hold none then, so a
 * mistyped node number never adds spare nodes. A subdomain counts as one rank, but has no list. */
int fault_rank_count(const Fault *fault, const Machine *machine);
const int *fault_ranks(const Fault *fault, const Machine *machine);

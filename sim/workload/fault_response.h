/* All that takes effect at one point of a solve; faults that meet there are recovered as one. */
#pragma once

#include "sim/resilience/health.h"
#include "solver/recovery/setup.h"

/* A rank that stops, whether it dies or only loses a cell. */
typedef struct {
    Rank rank;
    double at_s;
    bool is_superman; /* or an heir, in a recovery that is under way */
} Victim;

enum { NO_RESPONSE = -1 };

typedef struct {
    Damage damage; /* its fault aims at the cell */
    size_t node;   /* in the cell's array */
    int alarm;     /* the number of the response that found it, or NO_RESPONSE */
} BitFlip;

typedef struct {
    SolveState state;
    bool is_interruption; /* it cut a cycle or a recovery short */
    bool is_abandoned;    /* its own recovery was cut short, and is part of the next response */
    double time_s;        /* of the quiet point or the interruption */
    double due_s;         /* later, if they cut short the checkpoint that began there */
    double first_loss_s;  /* when the first that lost data struck */
    double known_s;       /* when the survivors know of all */
    GArray *damages;      /* of Damage, one for each crash and each false alarm */
    GArray *flips;        /* of BitFlip: those that strike before the next cycle */
    GArray *victims;      /* of Victim, in the order of their faults */
    GArray *failed_hosts; /* of int */
    GArray *lost_homes;   /* of int: the hosts on which the cells of those began the solve */
    GArray *lost;         /* of CellId, ascending */
    double lost_unknowns;
    GArray *spares; /* of Rank: those called up */
    int spares_wanted;
    bool out_of_spares;
    Strategy strategy;
    bool solves_locally;
    int splits;
    Incident *incident; /* NULL if no data was lost or too few spares were left; freed when old */

    /* The caller keeps the rest. */
    double communicator_s, setup_s;
    double pause_s;     /* from `time_s` until the job moves again */
    int restored_level; /* with checkpoints: the one read, or NO_LEVEL */
} FaultResponse;

/* Starts without a fault. The second suits a GPtrArray. */
FaultResponse *fault_response_create(const SolveState *state, double time_s, double due_s);
void fault_response_free(void *item);

/* True if it lost cells, and had the spares for them. */
static inline bool fault_response_recovers(const FaultResponse *response)
{
    return response->lost->len > 0 && !response->out_of_spares;
}

/* The first entry for a rank among its victims, or NULL. */
const Victim *fault_response_victim(const FaultResponse *response, Rank rank);

/* What the solver is told. Both take NULL. */
FaultNotice fault_response_notice(const FaultResponse *response);
bool fault_response_calls_up(const FaultResponse *response, Rank spare);

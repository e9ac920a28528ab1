/* Decides, at each quiet point of a solve, which faults take effect and which spares answer them.
 *
 * Its rulings depend only on the job and on the cycle and time that it is told. Simulated ranks
 * share one director; native processes each run their own, and so reach the same rulings. */
#pragma once

#include "sim/faults/checkpoint.h"
#include "sim/faults/pool.h"
#include "sim/faults/stream.h"

/* What one strike did. */
typedef struct {
    Strike strike;
    int host;
    int lost_cells, lost_ranks, lost_spares;
} Hit;

/* All that takes effect at one quiet point; faults that meet there are recovered as one. */
typedef struct {
    SolveState state;
    double time_s;
    GArray *hits;         /* of Hit */
    GArray *failed_hosts; /* of int */
    GArray *lost;         /* of CellId, ascending */
    GArray *spares;       /* of Rank: those called up */
    GHashTable *struck_ranks;
    int spares_wanted;
    double lost_unknowns;
    bool out_of_spares;
    Strategy strategy;
    int splits;
    bool solves_locally;
    Incident *incident; /* NULL if no data was lost or too few spares were left; freed when old */
    double recovery_w, after_w;
} Ruling;

typedef struct {
    const Job *job;
    Extras extras; /* none for the baseline of a faulty run */
    SparePool pool;
    const Layout *layout; /* the present one */
    GArray *pending;      /* of Strike: the listed ones */
    Stream *stream;       /* the others; NULL for a baseline */
    GPtrArray *rulings;
    GHashTable *successors; /* of dead ranks */
    bool *is_down;          /* by host */
    int reviewed_stage;
    bool keeps_checkpoints;
    CheckpointPolicy checkpoints;
    double next_checkpoint_s;
    bool checkpoint_due;       /* before the cycle that follows the reviewed stage */
    double working_w, first_w; /* before any fault: without and with the spare nodes */
} Director;

/* Without `faulty`, the job has neither faults nor spares. */
Director *director_create(const Job *job, bool faulty, Distance distance, double partner_copy_s);
void director_free(Director *director);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Director, director_free)

/* NULL if nothing is due. Asking again about the same stage gives the same answer. */
const Ruling *director_review(Director *director, const SolveState *state, double time_s);

/* From a loss until the job moves again: detection, and the reading of a checkpoint. */
double director_pause_s(const Director *director);

FaultNotice ruling_verdict(const Ruling *ruling);
bool ruling_calls_up(const Ruling *ruling, Rank spare);

/* Working ranks and spares. */
int director_world_size(const Director *director);

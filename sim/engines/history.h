/* What happened during a solve, gathered from all ranks in the same way on every engine. */
#pragma once

#include "solver/multigrid/deviation.h"
#include "solver/recovery/solve.h"

#include <glib.h>

/* The stretch between two quiet points: a coupled cycle or a recovery, perhaps cut short. Times are
 * on the engine's clock. Where ranks differ, a figure is that of the rank that the others waited
 * for. */
typedef struct {
    bool ended, is_recovery, is_abandoned, checkpointed;
    int cycles;
    double residual, multiplier_residual;
    double end_s;
    double compute_s, coarse_s, checkpoint_s;
    double local_s, local_end_s, healthy_end_s;
    double messages;
    int coarse_solves, coarse_iterations;
} Stage;

/* What the ranks that finished the solve know. */
typedef struct {
    bool finished;
    SolveStatus status;
    Deviation error;
    double centre_value; /* NaN if the mesh has no node at (1/2, 1/2, 1/2) */
} Ending;

typedef struct {
    GArray *stages; /* stage i ends at quiet point i + 1; stage 0 is the set-up */
    Ending ending;
} History;

/* Starts without a stage. */
History history_create(void);
void history_clear(History *history);

/* A stage that has begun. */
static inline const Stage *history_stage(const History *history, int index)
{
    return &g_array_index(history->stages, Stage, index);
}

/* The time since the first residual was known, so that set-up is not part of it on any engine. */
double history_elapsed_s(const History *history, double now_s);

/* The engine's clock at such a time. */
double history_clock_s(const History *history, double elapsed_s);

/* When a stage ended, as such a time. */
double history_end_s(const History *history, int index);

/* How long a stage took; not the set-up. */
double history_duration_s(const History *history, int index);

/* Combines another rank's view with what is known. */
void history_merge_stage(History *history, int index, const Stage *stage);
void history_merge_ending(History *history, const Ending *ending);

/* True if every stage has ended, and the solve too. Only that tells a deadlock from success. */
bool history_is_complete(const History *history);

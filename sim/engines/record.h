/* What happened during a solve, gathered from all ranks in the same way on every engine. */
#pragma once

#include "sim/engines/channel.h"
#include "sim/faults/director.h"
#include "solver/multigrid/data.h"
#include "solver/recovery/solve.h"

/* The stretch between two quiet points: a coupled cycle or a recovery. Times are on the engine's
 * clock. Where ranks differ, a figure is that of the rank that the others waited for. */
typedef struct {
    bool ended, is_recovery, checkpointed;
    int cycles;
    double residual;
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
    const Channel *channel; /* for progress and errors */
} Record;

Record record_create(const Channel *channel);
void record_clear(Record *record);

/* The time since the first residual was known. */
double record_elapsed_s(const Record *record, double now_s);

/* Combines another rank's view with what is known. */
void record_merge_stage(Record *record, int index, const Stage *stage);
void record_merge_ending(Record *record, const Ending *ending);

/* Notes how solve_run ended on a rank, writes its fields if they are wanted, and destroys its
 * region. */
void record_finish(Record *record, const Director *director, SolveStatus status, Region *region);

/* One rank's stopwatch. */
typedef struct {
    Record *record;
    int stage;
    Stage open;
    double stage_start_s, span_start_s, waited_s;
    bool in_coarse_solve;
} Meter;

void meter_waited(Meter *meter, double seconds); /* for messages or a reduction */

void meter_sent(Meter *meter, double messages);
void meter_posted(Meter *meter, const Exchange *exchange);
void meter_coarse_solve(Meter *meter, bool begins, double now_s);
void meter_performed(Meter *meter, const Operation *operation);

/* Saves the region if a checkpoint is due, and returns the seconds that the rank must spend on it.
 */
double meter_checkpoint(Meter *meter, const Director *director, Vault *vault, const Region *region);

/* `announces` is true on one rank, which passes the progress on. */
void meter_event(Meter *meter, Event event, const SolveState *state, double now_s, bool announces);

/* For a spare that is called up. */
void meter_resume(Meter *meter, const SolveState *state);

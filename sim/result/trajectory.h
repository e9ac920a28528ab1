/* The residuals of a solve that is not timed, at each of its quiet points. */
#pragma once

#include "sim/base/codec.h"

typedef struct {
    int cycles;
    bool ends_recovery;
    double residual; /* relative to the first norm; NaN if the solve broke down */
} QuietPoint;

typedef struct {
    double first_norm;
    QuietPoint *points; /* at least one */
    int count;
} Trajectory;

extern const CodecType TRAJECTORY_FORMAT;

/* Takes NULL. */
void trajectory_free(Trajectory *trajectory);

/* Where a cycle that goes from one residual to another crosses the tolerance, interpolated in the
 * logarithm. Whole counts jump by one when a residual ends near the tolerance; this does not. */
double fractional_cycles(int cycles, double before, double after, double tolerance);

/* The residual since the last recovery as a continuous curve, carried on at both ends at the rate
 * that it has there. The two are each other's inverse; NaN if the residual does not fall. */
double trajectory_cycles_at(const Trajectory *trajectory, double residual);
double trajectory_residual_at(const Trajectory *trajectory, double cycles);

typedef struct {
    double cycles; /* fractional */
    int recoveries;
} TrajectoryEnd;

/* Where the solve would have stopped with this tolerance, which may be before a later fault. A loss
 * that follows the last cycle still strikes, unless it is marked as being in the next; the marks
 * are by recovery, or NULL. */
TrajectoryEnd trajectory_end(const Trajectory *trajectory, double tolerance,
                             const bool *is_in_next_cycle);

/* The resilient solve, as each rank runs it: cycles until convergence, and recovery from faults.
 *
 * Faults take effect at quiet points: after a cycle's norm and after a recovery, when no message
 * is in flight. Or they make the hooks fail at any point; the ranks then abandon their cycle or
 * recovery, regroup, and recover from the iterate that they have. Ranks outside the first layout
 * are spares; they wait until an incident names them.
 */
#pragma once

#include "solver/recovery/setup.h"

typedef enum {
    SOLVE_CONVERGED,
    SOLVE_NOT_CONVERGED,
    SOLVE_OUT_OF_SPARES,
    SOLVE_STRUCK, /* this rank lost all its cells */
    SOLVE_UNUSED, /* this rank was a spare at the end */
} SolveStatus;

/* Takes a head start, which is zeroed at first, to `cycles` cycles, or fewer if the solve ends
 * before. Needs no hooks or supervisor. */
void solve_advance_head_start(HeadStart *head, const SolveSetup *setup, int cycles);

/* For one that no solve has used. */
void solve_clear_head_start(HeadStart *head);

/* `*result` is the rank's region at each review and at the end, when the caller destroys it, or
 * NULL if it holds no cell or an interruption has ended the solve. */
SolveStatus solve_run(const SolveSetup *setup, Region **result);

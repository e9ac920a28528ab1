/* What a call of the multigrid interface does: a kind of cycle, a plain iteration, a norm,
 * making the copies of the interface equal, assembling the flux, or a plain sum. */
#pragma once

typedef enum {
    METHOD_V,
    METHOD_W,
    METHOD_F,
    METHOD_FMG,
    METHOD_GS,
    METHOD_CG,
    METHOD_NORM,
    METHOD_RECONCILE,
    METHOD_FLUX,
    METHOD_SUM
} Method;

/* What a solve's first cycle is: one like the others, or a pass of full multigrid. */
typedef enum { START_ZERO, START_FMG } Start;

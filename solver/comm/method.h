/* What a call of the multigrid interface does: a kind of cycle, a plain iteration, or a norm. */
#pragma once

typedef enum { METHOD_V, METHOD_W, METHOD_F, METHOD_FMG, METHOD_GS, METHOD_CG, METHOD_NORM } Method;

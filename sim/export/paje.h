/* A Paje trace of what each rank does, for ViTE or pj_dump. Ranks stand under their hosts, and each
 * has two states: the Phase of the solve, and its Activity within that. */
#pragma once

#include "sim/machine/allocation.h"

typedef enum { PAJE_PHASE, PAJE_ACTIVITY } PajeLayer;

typedef struct Paje Paje;

/* Starts empty. */
Paje *paje_create(void);

/* Does nothing if `paje` is NULL. `state` must be a literal or interned. */
void paje_set(Paje *paje, double time_s, Rank rank, PajeLayer layer, const char *state);

/* Takes back what a rank has set for later than this, since it was interrupted. Takes NULL. */
void paje_cut(Paje *paje, double time_s, Rank rank);

/* Writes the trace, with its times counted from `start_s`, and frees it. */
bool paje_finish(Paje *paje, const char *path, const Allocation *allocation, double start_s,
                 GError **error);

/* A Paje trace of what each rank does, for ViTE or pj_dump. Ranks stand under their hosts, and each
 * has two states: the Phase of the solve, and its Activity within that. */
#pragma once

#include "sim/faults/pool.h"

typedef enum { PAJE_PHASE, PAJE_ACTIVITY } PajeLayer;

typedef struct Paje Paje;

Paje *paje_create(void);

/* Does nothing if `paje` is NULL. `state` must be a literal or interned. */
void paje_set(Paje *paje, double time_s, Rank rank, PajeLayer layer, const char *state);

/* Writes the trace, with its times counted from `start_s`, and frees it. */
bool paje_finish(Paje *paje, const char *path, const SparePool *pool, double start_s,
                 GError **error);

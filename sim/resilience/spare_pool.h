/* The spare ranks that are alive and idle. */
#pragma once

#include "sim/machine/allocation.h"

typedef struct {
    const Allocation *allocation;
    GArray *idle; /* of Rank */
} SparePool;

/* Starts with all of the allocation's spare ranks. */
SparePool spare_pool_create(const Allocation *allocation);
void spare_pool_clear(SparePool *pool);

/* Moves the `count` idle ranks nearest to a host into `taken`. There must be that many. */
void spare_pool_take(SparePool *pool, int near_host, guint count, GArray *taken);

/* Makes a rank idle again. */
void spare_pool_give_back(SparePool *pool, Rank rank);

/* Drops the idle ranks of a failed host, and says how many there were. */
int spare_pool_drop_host(SparePool *pool, int host);

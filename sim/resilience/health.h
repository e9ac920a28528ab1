/* Which of a job's hosts and ranks are still alive, and what a fault does to them. */
#pragma once

#include "sim/faults/fault.h"
#include "sim/resilience/spare_pool.h"

typedef struct {
    const Allocation *allocation;
    SparePool spares;
    bool *is_down;            /* by host */
    GHashTable *dead_ranks;   /* those that died while working */
    GHashTable *replacements; /* of dead ranks */
} Health;

/* What one fault did. */
typedef struct {
    Fault fault;
    int host; /* that it was aimed at */
    int lost_ranks, lost_subdomains, lost_spares;
} Damage;

/* Starts with everything alive. The allocation must outlive it. */
Health health_create(const Allocation *allocation);
void health_clear(Health *health);

/* Kills what a fault strikes, which must not be a subdomain. Appends the ranks of `working` that
 * die to `lost_ranks`, and the hosts that go down to `failed_hosts`. The caller counts the lost
 * subdomains. */
Damage health_apply(Health *health, const Fault *fault, const Team *working, GArray *lost_ranks,
                    GArray *failed_hosts);

/* True if such a fault would kill a rank of `working` now. */
bool health_would_strike(const Health *health, const Fault *fault, const Team *working);

/* From now on, a fault that is aimed at `dead` strikes `replacement`; or with NO_RANK, itself. */
void health_replace(Health *health, Rank dead, Rank replacement);

/* The rank that a fault strikes which is aimed at this one. */
Rank health_present_holder(const Health *health, Rank rank);

/* True if it has died while working. */
bool health_is_dead(const Health *health, Rank rank);

/* The spare nodes, and which of their ranks are idle. Spare ranks are numbered after the job's. */
#pragma once

#include "sim/job/job.h"

/* Hops between two hosts. Without a function all hosts are equally near. */
typedef struct {
    int (*hops)(void *context, int from_host, int to_host);
    void *context;
} Distance;

typedef struct {
    const Job *job;
    Distance distance;
    int node_count;
    int *host_of_node;
    int spare_count;
    int *host_of_spare;
    GArray *idle; /* of Rank */
} SparePool;

SparePool pool_create(const Job *job, int nodes, Distance distance);
void pool_clear(SparePool *pool);

/* The host of any rank, working or spare. */
int pool_host(const SparePool *pool, Rank rank);

/* The host of any of the job's nodes, working or spare. */
int pool_node_host(const SparePool *pool, int node);

/* Moves the `count` idle ranks nearest to a host into `taken`. There must be that many. */
void pool_take(SparePool *pool, int near_host, int count, Rank *taken);
void pool_give_back(SparePool *pool, Rank rank);

/* Drops the idle ranks of a failed host, and says how many there were. */
int pool_drop_host(SparePool *pool, int host);

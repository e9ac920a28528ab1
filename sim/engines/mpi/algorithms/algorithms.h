/* The steps of each collective on an intracommunicator, by the algorithms and thresholds of MPICH
 * (Thakur, Rabenseifner and Gropp, IJHPCA 19, 2005). A buffer that MPI_IN_PLACE stands for is given
 * as the place itself. */
#pragma once

#include "sim/engines/mpi/algorithms/blocks.h"

void plan_barrier(Collective *collective);
void plan_broadcast(Collective *collective, Buffer buffer, int root);

/* Only the root's `all` is read. With equal blocks they use a binomial tree. */
void plan_gather(Collective *collective, Buffer own, const Blocks *all, bool are_equal, int root);
void plan_scatter(Collective *collective, const Blocks *all, Buffer own, bool are_equal, int root);

void plan_allgather(Collective *collective, Buffer own, const Blocks *all);

/* `outgoing` is NULL in place. This also serves an intercommunicator. */
void plan_alltoall(Collective *collective, const Blocks *outgoing, const Blocks *incoming);

/* These use the collective's operator. */
void plan_reduce(Collective *collective, Buffer input, Buffer output, int root);
void plan_allreduce(Collective *collective, Buffer input, Buffer output);
void plan_scan(Collective *collective, Buffer input, Buffer output, bool is_exclusive);

/* Rank r gets the items from `offsets[r]` to before `offsets[r + 1]`. */
void plan_reduce_scatter(Collective *collective, Buffer input, Buffer output,
                         const size_t *offsets);

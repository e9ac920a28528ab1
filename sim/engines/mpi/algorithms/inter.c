#include "sim/engines/mpi/algorithms/inter.h"

void plan_send_to_remote(Collective *collective, Buffer buffer)
{
    for (int rank = 0; rank < comm_remote(collective->comm)->size; rank++)
        collective_send(collective, comm_peer(collective->comm, rank), buffer);
}

void plan_scatter_to_remote(Collective *collective, const Blocks *blocks)
{
    for (int rank = 0; rank < comm_remote(collective->comm)->size; rank++)
        collective_send(collective, comm_peer(collective->comm, rank), blocks_at(blocks, rank));
}

void plan_gather_from_remote(Collective *collective, const Blocks *blocks)
{
    for (int rank = 0; rank < comm_remote(collective->comm)->size; rank++)
        collective_receive(collective, comm_peer(collective->comm, rank), blocks_at(blocks, rank));
}

/* All receives are posted before any wait, since the remote ranks may be waiting for theirs. */
void plan_reduce_from_remote(Collective *collective, Buffer output)
{
    int count = comm_remote(collective->comm)->size;
    g_autofree Buffer *operands = g_new0(Buffer, (gsize)count);
    for (int rank = 0; rank < count; rank++) {
        operands[rank] = rank < count - 1 ? collective_scratch(collective, output) : output;
        collective_receive(collective, comm_peer(collective->comm, rank), operands[rank]);
    }
    for (int rank = count - 1; rank-- > 0;)
        collective_combine(collective, operands[rank], output);
}

#include "sim/engines/mpi/algorithms/algorithms.h"

enum { SHORT_BYTES = 256, MEDIUM_BYTES = 32768, SMALL_RANKS = 8, PEERS_AT_ONCE = 32 };

static void append_bytes(Datatype *type, StridedBlocks blocks)
{
    datatype_append(type, datatype_predefined(MPI_BYTE), blocks);
}

/* Bruck's algorithm: in each round, the blocks whose distance has one bit travel that far. */
static void exchange_in_log_rounds(Collective *collective, const Blocks *outgoing,
                                   const Blocks *incoming)
{
    size_t size = (size_t)collective->size;
    size_t bytes = buffer_bytes(incoming->first);
    Buffer data = blocks_packed_scratch(collective, incoming->first, size * bytes);
    Buffer spare = collective_scratch(collective, data);
    blocks_copy(collective, outgoing, collective->rank, data, true);
    for (size_t bit = 1; bit < size; bit *= 2) {
        Buffer moved = {data.address, 1, datatype_create()};
        size_t whole = size / (2 * bit);
        size_t rest = size % (2 * bit);
        MPI_Aint stride = (MPI_Aint)(2 * bit * bytes);
        append_bytes(moved.type, (StridedBlocks){stride / 2, stride, whole, bit * bytes});
        if (rest > bit)
            append_bytes(moved.type, (StridedBlocks){stride / 2 + (MPI_Aint)whole * stride, 0, 1,
                                                     (rest - bit) * bytes});
        Buffer received = buffer_part(spare, 0, buffer_bytes(moved));
        collective_exchange(collective, ring_step(collective, collective->rank, (int)bit), moved,
                            ring_step(collective, collective->rank, -(int)bit), received);
        collective_copy(collective, received, moved);
        datatype_unref(moved.type);
    }
    Buffer reversed = {data.address, 1, datatype_create()};
    append_bytes(reversed.type,
                 (StridedBlocks){(MPI_Aint)((size - 1) * bytes), -(MPI_Aint)bytes, size, bytes});
    collective_copy(collective, reversed, spare);
    datatype_unref(reversed.type);
    blocks_copy(collective, incoming, ring_step(collective, collective->rank, 1), spare, false);
}

static Buffer copy_of(Collective *collective, Buffer buffer)
{
    Buffer copy = blocks_packed_scratch(collective, buffer, buffer_bytes(buffer));
    collective_copy(collective, buffer, copy);
    return copy;
}

/* Each rank meets the others in its own order, so many at a time. Empty blocks are not sent. */
static void exchange_directly(Collective *collective, const Blocks *outgoing,
                              const Blocks *incoming, int at_once)
{
    const Comm *comm = collective->comm;
    int peers = comm_remote(comm)->size;
    int rounds = MAX(peers, comm_local(comm)->size);
    bool pairs = at_once == 1 && is_power_of_two(rounds);
    g_autoptr(GArray) sent = g_array_new(false, false, sizeof(Buffer));
    for (int rank = 0; rank < peers; rank++) {
        Buffer block =
            outgoing ? blocks_at(outgoing, rank) : copy_of(collective, blocks_at(incoming, rank));
        g_array_append_val(sent, block);
    }
    const Buffer *blocks = &g_array_index(sent, Buffer, 0);
    if (!comm->context->is_inter)
        collective_copy(collective, blocks[comm->rank], blocks_at(incoming, comm->rank));
    for (int round = !comm->context->is_inter; round < rounds; round++) {
        int to = pairs ? comm->rank ^ round : (comm->rank + round) % rounds;
        int from = pairs ? to : (comm->rank - round + rounds) % rounds;
        if (from < peers && buffer_bytes(blocks_at(incoming, from)) > 0)
            collective_receive(collective, comm_peer(comm, from), blocks_at(incoming, from));
        if (to < peers && buffer_bytes(blocks[to]) > 0)
            collective_send(collective, comm_peer(comm, to), blocks[to]);
        if (round % at_once == 0)
            collective_wait(collective);
    }
}

void plan_alltoall(Collective *collective, const Blocks *outgoing, const Blocks *incoming)
{
    bool are_equal = !incoming->counts && !collective->comm->context->is_inter;
    size_t bytes = are_equal ? buffer_bytes(incoming->first) : 0;
    if (are_equal && bytes <= SHORT_BYTES && collective->size >= SMALL_RANKS)
        exchange_in_log_rounds(collective, outgoing ? outgoing : incoming, incoming);
    else
        exchange_directly(collective, outgoing, incoming, bytes > MEDIUM_BYTES ? 1 : PEERS_AT_ONCE);
}

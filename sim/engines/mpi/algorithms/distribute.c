/* The collectives that only move data, apart from the all-to-all. */
#include "sim/engines/mpi/algorithms/algorithms.h"

enum {
    SHORT_BROADCAST_BYTES = 12288,
    SMALL_BROADCAST_RANKS = 8,
    SHORT_ALLGATHER_BYTES = 81920,
    LONG_BYTES = 524288
};

/* Dissemination. */
void plan_barrier(Collective *collective)
{
    Buffer nothing = buffer_of_padding(0);
    for (int distance = 1; distance < collective->size; distance *= 2)
        collective_exchange(collective, ring_step(collective, collective->rank, distance), nothing,
                            ring_step(collective, collective->rank, -distance), nothing);
}

/* Ranks in a ring that starts at some root. `offsets` says where each one's bytes are. */
typedef struct {
    Collective *collective;
    int root, own;
    Buffer data;
    size_t *offsets;
} Ring;

static Ring ring_create(Collective *collective, int root)
{
    return (Ring){collective, root, ring_step(collective, collective->rank, -root),
                  .offsets = g_new0(size_t, (guint)collective->size + 1)};
}

static int member_at(const Ring *ring, int position)
{
    return ring_step(ring->collective, ring->root, position);
}

static Buffer parts_of(const Ring *ring, int first, int count)
{
    return buffer_span(ring->data, ring->offsets, first,
                       MIN(first + count, ring->collective->size));
}

/* Down a binomial tree. Each child gets the parts of its subtree, or all data. */
static void send_down(const Ring *ring, bool is_whole)
{
    Collective *collective = ring->collective;
    int span = subtree_span(ring->own, collective->size);
    if (ring->own > 0)
        collective_receive(collective, member_at(ring, ring->own - span),
                           is_whole ? ring->data : parts_of(ring, ring->own, span));
    while ((span /= 2) > 0) {
        int child = ring->own + span;
        collective_wait(collective);
        if (child < collective->size)
            collective_send(collective, member_at(ring, child),
                            is_whole ? ring->data : parts_of(ring, child, span));
    }
    collective_wait(collective);
}

static void send_up(const Ring *ring)
{
    Collective *collective = ring->collective;
    int span = subtree_span(ring->own, collective->size);
    for (int distance = 1; distance < span && ring->own + distance < collective->size;
         distance *= 2)
        collective_receive(collective, member_at(ring, ring->own + distance),
                           parts_of(ring, ring->own + distance, distance));
    collective_wait(collective);
    if (ring->own > 0)
        collective_send(collective, member_at(ring, ring->own - span),
                        parts_of(ring, ring->own, span));
}

static void share_by_doubling(const Ring *ring)
{
    for (int span = 1; span < ring->collective->size; span *= 2) {
        int partner = member_at(ring, ring->own ^ span);
        int first = ring->own & -span;
        collective_exchange(ring->collective, partner, parts_of(ring, first, span), partner,
                            parts_of(ring, first ^ span, span));
    }
}

static void share_round_the_ring(const Ring *ring)
{
    Collective *collective = ring->collective;
    for (int step = 0; step < collective->size - 1; step++)
        collective_exchange(collective, member_at(ring, ring->own + 1),
                            parts_of(ring, ring_step(collective, ring->own, -step), 1),
                            member_at(ring, ring->own - 1),
                            parts_of(ring, ring_step(collective, ring->own, -step - 1), 1));
}

/* Bruck's algorithm, in a ring that starts at the rank itself. */
static void share_by_dissemination(const Ring *ring)
{
    int size = ring->collective->size;
    for (int span = 1; span < size; span *= 2)
        collective_exchange(ring->collective, member_at(ring, -span),
                            parts_of(ring, 0, MIN(span, size - span)), member_at(ring, span),
                            parts_of(ring, span, span));
}

/* A long message is scattered, and then gathered by all. */
void plan_broadcast(Collective *collective, Buffer buffer, int root)
{
    int size = collective->size;
    size_t bytes = buffer_bytes(buffer);
    Ring ring = ring_create(collective, root);
    if (bytes < SHORT_BROADCAST_BYTES || size < SMALL_BROADCAST_RANKS) {
        ring.data = buffer;
        send_down(&ring, true);
    } else {
        ring.data = blocks_packed_scratch(collective, buffer, bytes);
        for (int i = 0; i <= size; i++)
            ring.offsets[i] = bytes * (size_t)i / (size_t)size;
        if (ring.own == 0)
            collective_copy(collective, buffer, ring.data);
        send_down(&ring, false);
        (bytes < LONG_BYTES && is_power_of_two(size) ? share_by_doubling
                                                     : share_round_the_ring)(&ring);
        if (ring.own > 0)
            collective_copy(collective, ring.data, buffer);
    }
    g_free(ring.offsets);
}

/* With room for the equal blocks of the rank's subtree. */
static Ring subtree_create(Collective *collective, int root, Buffer block)
{
    Ring ring = ring_create(collective, root);
    int count = MIN(subtree_span(ring.own, collective->size), collective->size - ring.own);
    for (int i = 0; i <= count; i++)
        ring.offsets[ring.own + i] = (size_t)i * buffer_bytes(block);
    ring.data = blocks_packed_scratch(collective, block, ring.offsets[ring.own + count]);
    return ring;
}

void plan_gather(Collective *collective, Buffer own, const Blocks *all, bool are_equal, int root)
{
    bool is_root = collective->rank == root;
    if (are_equal) {
        Ring ring = subtree_create(collective, root, is_root ? all->first : own);
        collective_copy(collective, own, parts_of(&ring, ring.own, 1));
        send_up(&ring);
        if (is_root)
            blocks_copy(collective, all, root, ring.data, false);
        g_free(ring.offsets);
    } else if (is_root) {
        collective_copy(collective, own, blocks_at(all, root));
        for (int rank = 0; rank < collective->size; rank++)
            if (rank != root)
                collective_receive(collective, rank, blocks_at(all, rank));
    } else {
        collective_send(collective, root, own);
    }
}

void plan_scatter(Collective *collective, const Blocks *all, Buffer own, bool are_equal, int root)
{
    bool is_root = collective->rank == root;
    if (is_root)
        collective_copy(collective, blocks_at(all, root), own);
    if (are_equal) {
        Ring ring = subtree_create(collective, root, is_root ? all->first : own);
        if (is_root)
            blocks_copy(collective, all, root, ring.data, true);
        send_down(&ring, false);
        if (!is_root)
            collective_copy(collective, parts_of(&ring, ring.own, 1), own);
        g_free(ring.offsets);
    } else if (is_root) {
        for (int rank = 0; rank < collective->size; rank++)
            if (rank != root)
                collective_send(collective, rank, blocks_at(all, rank));
    } else {
        collective_receive(collective, root, own);
    }
}

void plan_allgather(Collective *collective, Buffer own, const Blocks *all)
{
    int size = collective->size;
    size_t bytes = 0;
    for (int rank = 0; rank < size; rank++)
        bytes += buffer_bytes(blocks_at(all, rank));
    bool doubles = bytes < LONG_BYTES && is_power_of_two(size);
    bool disseminates = !doubles && bytes < SHORT_ALLGATHER_BYTES;
    Ring ring = ring_create(collective, disseminates ? collective->rank : 0);
    for (int i = 0; i < size; i++)
        ring.offsets[i + 1] = ring.offsets[i] + buffer_bytes(blocks_at(all, member_at(&ring, i)));
    ring.data = blocks_packed_scratch(collective, all->first, bytes);
    collective_copy(collective, own, parts_of(&ring, ring.own, 1));
    (doubles        ? share_by_doubling
     : disseminates ? share_by_dissemination
                    : share_round_the_ring)(&ring);
    blocks_copy(collective, all, ring.root, ring.data, false);
    g_free(ring.offsets);
}

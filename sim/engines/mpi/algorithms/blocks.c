#include "sim/engines/mpi/algorithms/blocks.h"

Buffer blocks_at(const Blocks *blocks, int rank)
{
    Buffer first = blocks->first;
    if (!blocks->counts)
        return buffer_part(first, rank * (MPI_Aint)first.count, first.count);
    size_t count = (size_t)blocks->counts[rank];
    MPI_Aint displacement = blocks->displacements[rank];
    return blocks->types
               ? (Buffer){first.address + (uintptr_t)displacement, count, blocks->types[rank]}
               : buffer_part(first, displacement, count);
}

Buffer blocks_packed_scratch(Collective *collective, Buffer like, size_t bytes)
{
    Buffer padding = buffer_of_padding(bytes);
    return like.type == padding.type ? padding
                                     : collective_scratch(collective, buffer_of_bytes(NULL, bytes));
}

/* Neighbouring blocks are one step, or thousands of ranks would list millions. */
void blocks_copy(Collective *collective, const Blocks *blocks, int first, Buffer packed, bool packs)
{
    for (int done = 0; done < collective->size;) {
        Buffer joined = blocks_at(blocks, ring_step(collective, first, done));
        while (++done < collective->size) {
            Buffer next = blocks_at(blocks, ring_step(collective, first, done));
            if (next.address != buffer_part(joined, (MPI_Aint)joined.count, 0).address)
                break;
            joined.count += next.count;
        }
        packed.count = buffer_bytes(joined);
        collective_copy(collective, packs ? joined : packed, packs ? packed : joined);
        packed.address += packed.count;
    }
}

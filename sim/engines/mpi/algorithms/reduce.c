/* The reductions. Where an operator does not commute, the lower ranks' operand comes first. */
#include "sim/engines/mpi/algorithms/algorithms.h"

enum { SHORT_BYTES = 2048, LONG_SCATTER_BYTES = 524288, MOST_ROUNDS = 32 };

/* The largest power of two of the ranks do the work. The first `pairs` of them stand for two. */
typedef struct {
    Collective *collective;
    int size, pairs;
    int kept; /* a rank that must be among them, or MPI_UNDEFINED */
    int own;  /* its position, or that of the rank that stands for it */
    Buffer sum, spare;
} Hypercube;

static int position_of(const Hypercube *cube, int rank)
{
    return rank < 2 * cube->pairs ? rank / 2 : rank - cube->pairs;
}

static int member_at(const Hypercube *cube, int position)
{
    return position < cube->pairs ? 2 * position + (2 * position != cube->kept)
                                  : position + cube->pairs;
}

static bool takes_part(const Hypercube *cube)
{
    return member_at(cube, cube->own) == cube->collective->rank;
}

static bool is_paired(const Hypercube *cube)
{
    return cube->own < cube->pairs;
}

/* Adds `spare` to `sum`, which may change places. */
static void accumulate(Collective *collective, Buffer *sum, Buffer *spare, bool is_from_higher)
{
    if (is_from_higher && !collective->op.commutes) {
        Buffer own = *sum;
        *sum = *spare;
        *spare = own;
    }
    collective_combine(collective, *spare, *sum);
}

static int largest_power_of_two(int most)
{
    int power = 1;
    while (2 * power <= most)
        power *= 2;
    return power;
}

static Hypercube hypercube_fold(Collective *collective, Buffer input, int kept)
{
    int size = largest_power_of_two(collective->size);
    Hypercube cube = {collective,
                      size,
                      collective->size - size,
                      kept,
                      0,
                      collective_scratch(collective, input),
                      collective_scratch(collective, input)};
    cube.own = position_of(&cube, collective->rank);
    collective_copy(collective, input, cube.sum);
    if (!takes_part(&cube)) {
        collective_send(collective, collective->rank ^ 1, cube.sum);
    } else if (is_paired(&cube)) {
        collective_receive(collective, collective->rank ^ 1, cube.spare);
        accumulate(collective, &cube.sum, &cube.spare, collective->rank % 2 == 0);
    }
    return cube;
}

/* One round of recursive halving. */
typedef struct {
    int bit;
    Buffer kept, given;
} Halving;

/* With the farthest partner first, each position ends up with its own part. */
static int halve(const Hypercube *cube, const size_t *offsets, bool is_farthest_first,
                 Halving *rounds)
{
    int count = 0;
    for (int half = cube->size / 2, first = 0; half > 0; half /= 2) {
        int bit = is_farthest_first ? half : 1 << count;
        int other = first + (cube->own & bit ? 0 : half);
        first += cube->own & bit ? half : 0;
        Halving round = {bit, buffer_span(cube->sum, offsets, first, first + half),
                         buffer_span(cube->sum, offsets, other, other + half)};
        Buffer received = buffer_span(cube->spare, offsets, first, first + half);
        int partner = member_at(cube, cube->own ^ bit);
        collective_exchange(cube->collective, partner, round.given, partner, received);
        collective_combine(cube->collective, received, round.kept);
        rounds[count++] = round;
    }
    return count;
}

/* Rabenseifner's algorithm: halving, and then its rounds backwards, towards all or the kept rank.
 */
static void halve_and_gather(const Hypercube *cube)
{
    g_autofree size_t *offsets = g_new0(size_t, (gsize)cube->size + 1);
    for (int i = 0; i <= cube->size; i++)
        offsets[i] = cube->sum.count * (size_t)i / (size_t)cube->size;
    Halving rounds[MOST_ROUNDS];
    for (int i = halve(cube, offsets, false, rounds); i-- > 0;) {
        int partner = member_at(cube, cube->own ^ rounds[i].bit);
        if (cube->kept == MPI_UNDEFINED) {
            collective_exchange(cube->collective, partner, rounds[i].kept, partner,
                                rounds[i].given);
        } else if ((cube->own ^ position_of(cube, cube->kept)) & rounds[i].bit) {
            collective_send(cube->collective, partner, rounds[i].kept);
            return;
        } else {
            collective_receive(cube->collective, partner, rounds[i].given);
            collective_wait(cube->collective);
        }
    }
}

static bool is_long(const Collective *collective, Buffer input)
{
    return buffer_bytes(input) > SHORT_BYTES && !collective->op.function &&
           input.count >= (size_t)largest_power_of_two(collective->size);
}

void plan_allreduce(Collective *collective, Buffer input, Buffer output)
{
    Hypercube cube = hypercube_fold(collective, input, MPI_UNDEFINED);
    if (!takes_part(&cube)) {
        collective_receive(collective, collective->rank ^ 1, output);
        return;
    }
    if (is_long(collective, input))
        halve_and_gather(&cube);
    for (int bit = 1; bit < cube.size && !is_long(collective, input); bit *= 2) {
        int partner = member_at(&cube, cube.own ^ bit);
        collective_exchange(collective, partner, cube.sum, partner, cube.spare);
        accumulate(collective, &cube.sum, &cube.spare, partner > collective->rank);
    }
    collective_copy(collective, cube.sum, output);
    if (is_paired(&cube))
        collective_send(collective, collective->rank ^ 1, cube.sum);
}

/* Gives the sum, which is whole at the top of the binomial tree. */
static Buffer reduce_up_a_tree(Collective *collective, Buffer input, int top)
{
    Buffer sum = collective_scratch(collective, input);
    Buffer spare = collective_scratch(collective, input);
    collective_copy(collective, input, sum);
    int own = ring_step(collective, collective->rank, -top);
    int span = subtree_span(own, collective->size);
    for (int distance = 1; distance < span && own + distance < collective->size; distance *= 2) {
        collective_receive(collective, ring_step(collective, collective->rank, distance), spare);
        accumulate(collective, &sum, &spare, true);
    }
    if (own > 0)
        collective_send(collective, ring_step(collective, collective->rank, -span), sum);
    return sum;
}

void plan_reduce(Collective *collective, Buffer input, Buffer output, int root)
{
    int top = collective->op.commutes ? root : 0;
    Buffer sum;
    if (is_long(collective, input)) {
        Hypercube cube = hypercube_fold(collective, input, root);
        if (takes_part(&cube))
            halve_and_gather(&cube);
        sum = cube.sum;
    } else {
        sum = reduce_up_a_tree(collective, input, top);
    }
    if (collective->rank == top && top == root)
        collective_copy(collective, sum, output);
    else if (collective->rank == top)
        collective_send(collective, root, sum);
    else if (collective->rank == root)
        collective_receive(collective, top, output);
}

static void scatter_by_halving(Collective *collective, Buffer input, Buffer output,
                               const size_t *offsets)
{
    int rank = collective->rank;
    Hypercube cube = hypercube_fold(collective, input, MPI_UNDEFINED);
    if (!takes_part(&cube)) {
        collective_receive(collective, rank ^ 1, output);
        return;
    }
    g_autofree size_t *folded = g_new0(size_t, (gsize)cube.size + 1);
    for (int i = 0; i <= cube.size; i++)
        folded[i] = offsets[i + MIN(i, cube.pairs)];
    Halving rounds[MOST_ROUNDS];
    halve(&cube, folded, true, rounds);
    collective_copy(collective, buffer_span(cube.sum, offsets, rank, rank + 1), output);
    if (is_paired(&cube))
        collective_send(collective, rank - 1, buffer_span(cube.sum, offsets, rank - 1, rank));
}

/* Parts come from the lower ranks downwards, and then from the highest one downwards. */
static void scatter_pairwise(Collective *collective, Buffer input, Buffer output,
                             const size_t *offsets)
{
    int rank = collective->rank;
    Buffer lower = collective_scratch(collective, output);
    Buffer higher = collective_scratch(collective, output);
    Buffer spare = collective_scratch(collective, output);
    collective_copy(collective, buffer_span(input, offsets, rank, rank + 1), lower);
    for (int distance = 1; distance < collective->size; distance++) {
        int to = ring_step(collective, rank, distance);
        int from = ring_step(collective, rank, -distance);
        bool is_highest = from == collective->size - 1;
        collective_exchange(collective, to, buffer_span(input, offsets, to, to + 1), from,
                            is_highest ? higher : spare);
        if (!is_highest)
            collective_combine(collective, spare, from < rank ? lower : higher);
    }
    if (rank < collective->size - 1)
        collective_combine(collective, lower, higher);
    collective_copy(collective, rank < collective->size - 1 ? higher : lower, output);
}

void plan_reduce_scatter(Collective *collective, Buffer input, Buffer output, const size_t *offsets)
{
    bool halves = collective->op.commutes && buffer_bytes(input) < LONG_SCATTER_BYTES;
    (halves ? scatter_by_halving : scatter_pairwise)(collective, input, output, offsets);
}

/* Recursive doubling: `block` sums the ranks that share the bits above the round's. */
void plan_scan(Collective *collective, Buffer input, Buffer output, bool is_exclusive)
{
    Buffer block = collective_scratch(collective, input);
    Buffer spare = collective_scratch(collective, input);
    collective_copy(collective, input, block);
    bool has_output = !is_exclusive;
    if (has_output)
        collective_copy(collective, input, output);
    for (int bit = 1; bit < collective->size; bit *= 2) {
        int partner = collective->rank ^ bit;
        if (partner >= collective->size)
            continue;
        collective_exchange(collective, partner, block, partner, spare);
        if (partner < collective->rank) {
            (has_output ? collective_combine : collective_copy)(collective, spare, output);
            has_output = true;
        }
        accumulate(collective, &block, &spare, partner > collective->rank);
    }
}

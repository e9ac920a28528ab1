#include "solver/recovery/copy.h"

#include "solver/support/memory.h"

#include <stdlib.h>
#include <string.h>

static int compare_copies(const void *left, const void *right)
{
    const Copy *a = left;
    const Copy *b = right;
    if (a->from.rank != b->from.rank)
        return a->from.rank < b->from.rank ? -1 : 1;
    if (a->to.rank != b->to.rank)
        return a->to.rank < b->to.rank ? -1 : 1;
    if (a->to.cell != b->to.cell)
        return a->to.cell < b->to.cell ? -1 : 1;
    return memcmp(a->to.corner, b->to.corner, sizeof a->to.corner);
}

void copies_sort(Copies *copies)
{
    if (copies->count > 0)
        qsort(copies->items, (size_t)copies->count, sizeof(Copy), compare_copies);
}

int copies_message(const Copies *copies, int first, int refinements, size_t *nodes)
{
    int n = 1 << (refinements - copies->splits);
    const Copy *items = copies->items;
    int end = first;
    for (*nodes = 0; end < copies->count && items[end].from.rank == items[first].from.rank &&
                     items[end].to.rank == items[first].to.rank;
         end++) {
        int dimension = items[end].dimension;
        *nodes += dimension == CELL ? lattice_size(CELL, n) : lattice_inner_size(dimension, n);
    }
    return end;
}

/* Where a node of a patch of n intervals lies in a cell of `cell_n`. */
static ptrdiff_t patch_index(const Patch *patch, int n, Node node, int cell_n)
{
    Barycentric own = lattice_barycentric(n, node);
    Barycentric in_cell = {{0}};
    for (int j = 0; j < 4; j++) {
        for (int i = 0; i < 4; i++)
            in_cell.of[j] += own.of[i] * patch->corner[i][j];
        in_cell.of[j] = in_cell.of[j] * (cell_n / n) / SPLIT_GRID;
    }
    return lattice_index(cell_n, lattice_node(in_cell));
}

/* Moves the copies first .. end - 1 between a message and the region's cells. */
static void move_values(const Transfer *transfer, int first, int end, CellArrays cells,
                        bool packing, double *message)
{
    int n = 1 << (transfer->refinements - transfer->copies->splits);
    int cell_n = region_finest(cells.region)->n;
    for (int i = first; i < end; i++) {
        const Copy *copy = &transfer->copies->items[i];
        const Patch *patch = packing ? &copy->from : &copy->to;
        double *cell = cells.arrays[region_find_cell(cells.region, patch->cell)];
        for (Walk w = lattice_walk(copy->dimension, n, copy->dimension != CELL); w.more;
             lattice_advance(&w)) {
            double *value = cell + cells.region->stride * patch_index(patch, n, w.node, cell_n);
            for (size_t j = 0; j < (size_t)transfer->exchange.components; j++, message++)
                if (packing)
                    *message = value[j];
                else
                    value[j] = *message;
        }
    }
}

Transfer transfer_start(const RegionSetup *setup, ExchangeKind kind, const Copies *copies,
                        int components, CellArrays from, CellArrays to)
{
    Transfer transfer = {
        .copies = copies,
        .hooks = setup->hooks,
        .to = to,
        .rank = setup->rank,
        .refinements = setup->finest,
        .exchange = {.kind = kind, .n = 1 << setup->finest, .components = components},
    };
    Exchange *exchange = &transfer.exchange;
    for (int first = 0, end = 0; first < copies->count; first = end) {
        size_t count = 0;
        end = copies_message(copies, first, setup->finest, &count);
        const Copy *copy = &copies->items[first];
        bool sends = copy->from.rank == setup->rank;
        bool receives = copy->to.rank == setup->rank;
        if (!sends && !receives)
            continue;
        count *= (size_t)components;
        double *values = NEW(double, count);
        if (sends)
            move_values(&transfer, first, end, from, true, values);
        if (sends && receives)
            transfer.kept = values;
        else
            *APPEND(exchange->messages, exchange->count) =
                (Message){sends ? copy->to.rank : copy->from.rank, sends, values, count};
    }
    setup->hooks->post(setup->hooks->context, exchange);
    return transfer;
}

bool transfer_finish(Transfer *transfer)
{
    const Copies *copies = transfer->copies;
    bool has_arrived = transfer->hooks->complete(transfer->hooks->context, &transfer->exchange);
    Message *message = transfer->exchange.messages;
    for (int first = 0, end = 0; first < copies->count; first = end) {
        size_t count = 0;
        end = copies_message(copies, first, transfer->refinements, &count);
        bool sends = copies->items[first].from.rank == transfer->rank;
        bool receives = copies->items[first].to.rank == transfer->rank;
        if (!sends && !receives)
            continue;
        double *values = sends && receives ? transfer->kept : message++->values;
        if (receives && has_arrived)
            move_values(transfer, first, end, transfer->to, false, values);
        free(values);
    }
    free(transfer->exchange.messages);
    return has_arrived;
}

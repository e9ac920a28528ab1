#include "solver/mesh/pieces.h"

#include "solver/support/memory.h"

#include <stdlib.h>

/* Disjoint sets, in which each item leads to the lowest of its set. */
static int *sets_create(int count)
{
    int *lower = NEW(int, count);
    for (int i = 0; i < count; i++)
        lower[i] = i;
    return lower;
}

static int lowest_of(int *lower, int item)
{
    while (lower[item] != item)
        item = lower[item] = lower[lower[item]];
    return item;
}

static void join(int *lower, int a, int b)
{
    a = lowest_of(lower, a);
    b = lowest_of(lower, b);
    lower[a > b ? a : b] = a > b ? b : a;
}

/* Uses up the sets. `is_left_out` goes by a set's lowest item, and may be NULL. */
static Pieces number_sets(int *lower, int count, const bool *is_left_out)
{
    Pieces pieces = {0, NEW(int, count)};
    for (int i = 0; i < count; i++)
        pieces.of_cell[i] = lower[i] < i                    ? pieces.of_cell[lower[i]]
                            : is_left_out && is_left_out[i] ? NO_PIECE
                                                            : pieces.count++;
    free(lower);
    return pieces;
}

Pieces pieces_enclosed(const Layout *layout)
{
    const Mesh *mesh = layout->mesh;
    int *lower = sets_create(mesh->cell_count);
    bool *is_open = NEW(bool, mesh->cell_count);
    for (VertexId vertex = 0; vertex < mesh->vertex_count; vertex++) {
        CellId first = -1;
        bool is_on_cut = false;
        for (int i = mesh->first_around[vertex]; i < mesh->first_around[vertex + 1]; i++) {
            CellId cell = mesh->around[i];
            if (layout->rank_of[cell] == NO_RANK)
                is_on_cut = is_open[cell] = true;
            else
                join(lower, cell, first = first < 0 ? cell : first);
        }
        if (is_on_cut && first >= 0 && layout->cut == CUT_NEUMANN)
            is_open[first] = true;
    }
    for (CellId cell = 0; cell < mesh->cell_count; cell++)
        is_open[lowest_of(lower, cell)] |= is_open[cell];
    Pieces pieces = number_sets(lower, mesh->cell_count, is_open);
    free(is_open);
    return pieces;
}

Pieces pieces_of_cells(const Mesh *mesh, const CellId *cells, int count)
{
    int *lower = sets_create(count);
    Star star = {0};
    for (int own = 0; own < count; own++) {
        mesh_star(mesh, cells[own], &star);
        PartSet outside = 0;
        for (int i = 0; i < star.count; i++)
            if (sorted_find(cells, count, star.items[i].cell) < 0)
                outside |= parts_within(star.items[i].shared);
        for (int i = 0; i < star.count; i++)
            if (!parts_hold(outside, star.items[i].shared))
                join(lower, own, sorted_find(cells, count, star.items[i].cell));
    }
    free(star.items);
    return number_sets(lower, count, NULL);
}

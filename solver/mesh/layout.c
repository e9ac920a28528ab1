#include "solver/mesh/layout.h"

#include "solver/support/memory.h"

#include <stdlib.h>

Layout *layout_create(const Mesh *mesh, Rank *rank_of, Cut cut)
{
    int rank_limit = 0;
    for (CellId cell = 0; cell < mesh->cell_count; cell++)
        if (rank_of[cell] >= rank_limit)
            rank_limit = rank_of[cell] + 1;
    int *next = NEW(int, rank_limit);
    for (CellId cell = 0; cell < mesh->cell_count; cell++)
        if (rank_of[cell] != NO_RANK)
            next[rank_of[cell]]++;

    Layout *layout = NEW(Layout, 1);
    *layout = (Layout){
        .mesh = mesh,
        .cut = cut,
        .rank_of = rank_of,
        .team.ranks = NEW(Rank, rank_limit),
        .first_cell = NEW(int, rank_limit + 1),
        .cells = NEW(CellId, mesh->cell_count),
    };
    for (Rank rank = 0; rank < rank_limit; rank++) {
        if (next[rank] == 0)
            continue;
        int member = layout->team.count++;
        layout->team.ranks[member] = rank;
        layout->first_cell[member + 1] = layout->first_cell[member] + next[rank];
        next[rank] = layout->first_cell[member];
    }
    for (CellId cell = 0; cell < mesh->cell_count; cell++)
        if (rank_of[cell] != NO_RANK)
            layout->cells[next[rank_of[cell]]++] = cell;
    free(next);
    return layout;
}

Layout *layout_blocks(const Mesh *mesh, int rank_count)
{
    Rank *rank_of = NEW(Rank, mesh->cell_count);
    for (CellId cell = 0; cell < mesh->cell_count; cell++)
        rank_of[cell] = (Rank)((int64_t)cell * rank_count / mesh->cell_count);
    return layout_create(mesh, rank_of, CUT_NEUMANN);
}

void layout_destroy(Layout *layout)
{
    if (!layout)
        return;
    free(layout->rank_of);
    free(layout->team.ranks);
    free(layout->first_cell);
    free(layout->cells);
    free(layout);
}

const CellId *layout_cells(const Layout *layout, Rank rank, int *count)
{
    int member = team_find(&layout->team, rank);
    *count = member < 0 ? 0 : layout->first_cell[member + 1] - layout->first_cell[member];
    return layout->cells + (member < 0 ? 0 : layout->first_cell[member]);
}

Rank *layout_ranks_around(const Layout *layout, const CellId *cells, int cell_count, int *count)
{
    const Mesh *mesh = layout->mesh;
    int rank_limit = layout->team.count ? layout->team.ranks[layout->team.count - 1] + 1 : 0;
    bool *touches = NEW(bool, rank_limit);
    for (int i = 0; i < 4 * cell_count; i++) {
        const int *first = mesh->first_around + mesh->cells[cells[i / 4]].corner[i % 4];
        for (int j = first[0]; j < first[1]; j++)
            if (layout->rank_of[mesh->around[j]] != NO_RANK)
                touches[layout->rank_of[mesh->around[j]]] = true;
    }
    Rank *ranks = NEW(Rank, rank_limit);
    *count = 0;
    for (Rank rank = 0; rank < rank_limit; rank++)
        if (touches[rank])
            ranks[(*count)++] = rank;
    free(touches);
    return ranks;
}

Sharing layout_sharing(const Layout *layout, CellId cell, Star *star)
{
    mesh_star(layout->mesh, cell, star);
    Rank own = layout->rank_of[cell];
    PartSet surface = parts_within(PART_CELL) & ~(1U << PART_CELL);
    Sharing sharing = {.leading = surface};
    PartSet unassigned = surface;
    for (int i = 0; i < star->count; i++) {
        Neighbour other = star->items[i];
        Rank rank = layout->rank_of[other.cell];
        PartSet parts = parts_within(other.shared);
        if (rank == NO_RANK) {
            sharing.on_cut |= parts;
            continue;
        }
        if (rank == own && other.cell < cell)
            sharing.leading &= ~parts;
        for (PartSet fresh = parts & unassigned; fresh; fresh &= fresh - 1)
            sharing.destination[__builtin_ctz(fresh)] = rank;
        unassigned &= ~parts;
        if (other.cell > cell && part_dimension(other.shared) == FACE)
            sharing.destination[other.shared] = rank;
    }
    sharing.unknown = surface & ~(PartSet)layout->mesh->boundary[cell];
    if (layout->cut == CUT_DIRICHLET)
        sharing.unknown &= ~sharing.on_cut;
    sharing.shared = layout->shares_all_parts ? surface : sharing.unknown;
    return sharing;
}

typedef enum { UNSEEN, IN_SEARCH, ANCHORED } Mark;

/* Searches depth first across faces, and stops at the first cell that is known to be anchored. */
static bool reaches_boundary(const Layout *layout, CellId start, uint8_t *marks)
{
    CellId *seen = NULL;
    CellId *stack = NULL;
    int seen_count = 0;
    int depth = 0;
    *APPEND(stack, depth) = start;
    Star star = {0};
    bool anchored = false;
    while (depth > 0 && !anchored) {
        CellId cell = stack[--depth];
        anchored = marks[cell] == ANCHORED || layout->mesh->boundary[cell];
        if (marks[cell] != UNSEEN)
            continue;
        marks[cell] = IN_SEARCH;
        *APPEND(seen, seen_count) = cell;
        mesh_star(layout->mesh, cell, &star);
        for (int i = 0; i < star.count; i++)
            if (part_dimension(star.items[i].shared) == FACE &&
                layout->rank_of[star.items[i].cell] != NO_RANK)
                *APPEND(stack, depth) = star.items[i].cell;
    }
    for (int i = 0; i < seen_count; i++)
        marks[seen[i]] = ANCHORED;
    free(star.items);
    free(stack);
    free(seen);
    return anchored;
}

bool layout_is_anchored(const Layout *layout)
{
    const Mesh *mesh = layout->mesh;
    uint8_t *marks = NEW(uint8_t, mesh->cell_count);
    Star star = {0};
    bool anchored = true;
    for (CellId cell = 0; anchored && cell < mesh->cell_count; cell++) {
        if (layout->rank_of[cell] != NO_RANK)
            continue;
        mesh_star(mesh, cell, &star);
        for (int i = 0; anchored && i < star.count; i++)
            anchored = layout->rank_of[star.items[i].cell] == NO_RANK ||
                       reaches_boundary(layout, star.items[i].cell, marks);
    }
    free(star.items);
    free(marks);
    return anchored;
}

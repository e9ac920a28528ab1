#include "sim/meshes/partition.h"

#include "solver/support/memory.h"

#include <glib.h>
#include <metis.h>

/* With fewer cells to a part METIS leaves some parts empty. */
enum { LEAST_CELLS_PER_PART = 8 };

/* Recursive bisection of the graph of cells that share a face. */
static Rank *bisect(const Mesh *mesh, int parts)
{
    g_autofree idx_t *first = NEW(idx_t, mesh->cell_count + 1);
    g_autofree idx_t *adjacent = NEW(idx_t, 4 * (size_t)mesh->cell_count);
    Star star = {0};
    for (CellId cell = 0; cell < mesh->cell_count; cell++) {
        mesh_star(mesh, cell, &star);
        first[cell + 1] = first[cell];
        for (int i = 0; i < star.count; i++)
            if (part_dimension(star.items[i].shared) == FACE)
                adjacent[first[cell + 1]++] = star.items[i].cell;
    }
    g_free(star.items);

    idx_t options[METIS_NOPTIONS];
    METIS_SetDefaultOptions(options);
    options[METIS_OPTION_SEED] = 1;
    g_autofree idx_t *part_of = NEW(idx_t, mesh->cell_count);
    if (parts > 1)
        METIS_PartGraphRecursive(&(idx_t){mesh->cell_count}, &(idx_t){1}, first, adjacent, NULL,
                                 NULL, NULL, &(idx_t){parts}, NULL, NULL, options, &(idx_t){0},
                                 part_of);
    Rank *rank_of = NEW(Rank, mesh->cell_count);
    for (CellId cell = 0; cell < mesh->cell_count; cell++)
        rank_of[cell] = (Rank)part_of[cell];
    return rank_of;
}

Layout *partition_mesh(const Mesh *mesh, int ranks)
{
    Layout *parts = layout_create(
        mesh, bisect(mesh, MIN(ranks, mesh->cell_count / LEAST_CELLS_PER_PART)), CUT_NEUMANN);
    if (parts->team.count == ranks)
        return parts;
    /* The parts then only order the cells. */
    Rank *rank_of = NEW(Rank, mesh->cell_count);
    for (int i = 0; i < mesh->cell_count; i++)
        rank_of[parts->cells[i]] = (Rank)((int64_t)i * ranks / mesh->cell_count);
    layout_destroy(parts);
    return layout_create(mesh, rank_of, CUT_NEUMANN);
}

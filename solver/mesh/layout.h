/* Which rank holds which cell. Like the mesh, a layout never changes and may be shared. */
#pragma once

#include "solver/mesh/mesh.h"
#include "solver/support/team.h"

/* The condition where a layout's cells meet cells that it leaves out. */
typedef enum { CUT_NEUMANN, CUT_DIRICHLET } Cut;

typedef struct {
    const Mesh *mesh;
    Cut cut;
    /* Some component is unknown even where the others have Dirichlet values, so that those parts
     * are exchanged too. It is false in a new layout, and set before the layout is used. */
    bool shares_all_parts;
    Rank *rank_of;   /* per cell; NO_RANK if the cell is left out */
    Team team;       /* the ranks that hold a cell */
    int *first_cell; /* team member i holds cells[first_cell[i] .. first_cell[i + 1]), ascending */
    CellId *cells;
} Layout;

/* Takes over `rank_of`. The mesh must outlive the layout. */
Layout *layout_create(const Mesh *mesh, Rank *rank_of, Cut cut);

/* Consecutive runs of cells, as equal as possible, on ranks 0 .. rank_count - 1. */
Layout *layout_blocks(const Mesh *mesh, int rank_count);

/* Leaves the mesh. Takes NULL. */
void layout_destroy(Layout *layout);

/* The cells of a rank; none if it is not in the team. */
const CellId *layout_cells(const Layout *layout, Rank rank, int *count);

/* The ranks that hold these cells or any that touch them, ascending. The caller frees them. */
Rank *layout_ranks_around(const Layout *layout, const CellId *cells, int cell_count, int *count);

/* How a cell shares its parts with the other cells of a layout. */
typedef struct {
    PartSet unknown; /* vertices, edges and faces without Dirichlet values */
    PartSet shared;  /* those with a container: the same, or all */
    PartSet on_cut;  /* parts that a left-out cell also has */
    PartSet leading; /* parts of which no lower cell on the same rank has a copy */
    /* Where the cell's share of each part's rows goes: a face's to the rank across it, an edge's
     * or vertex's to the rank of its lowest cell. May be the cell's own rank. */
    Rank destination[PART_LIMIT];
} Sharing;

/* Also leaves the cell's star in `star`. */
Sharing layout_sharing(const Layout *layout, CellId cell, Star *star);

/* True if every group of face-connected cells touches the mesh's boundary, so that a Neumann cut
 * leaves a problem with one solution. */
bool layout_is_anchored(const Layout *layout);

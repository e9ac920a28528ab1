#include "solver/multigrid/sweep.h"

#include "solver/multigrid/interface.h"

enum { FACES = 4 };

typedef struct {
    const Trace *trace;
    const Stencil *stencil;
    const double *container;
    double *share;
} Face;

static int find_faces(const Region *region, Level *level, int cell, Face faces[FACES],
                      PartSet *others)
{
    const PlannedCell *planned = &region->plan.cells[cell];
    int count = 0;
    *others = planned->sharing.unknown;
    for (unsigned corner = 0; corner < FACES; corner++) {
        Part part = PART_CELL & ~(1U << corner);
        if (!parts_hold(*others, part))
            continue;
        *others &= ~(1U << part);
        const CellPart *about = &planned->parts[part];
        faces[count++] =
            (Face){trace_get(&level->traces, about->orientation), &region->stencils[cell].of[part],
                   field_container(&level->u, FACE, about->container, level->n),
                   region->buffer + extent_values(about->slot, level->n)};
    }
    return count;
}

/* Two faces have a node in every row, so a pass over them alone would read much of a large cell
 * from memory again. They are served plane by plane instead, just before and behind the sweep. */
static void sweep_by_planes(const Region *region, Level *level, int cell, bool shares)
{
    int n = level->n;
    double *u = level->u.cells[cell];
    const double *f = level->f[cell];
    Face faces[FACES];
    PartSet others = 0;
    int count = find_faces(region, level, cell, faces, &others);
    interface_store_parts(region, level, &level->u, cell, others);
    for (int z = -1; z < n; z++) {
        for (const Face *face = faces; face < faces + count; face++)
            trace_store(face->trace, trace_plane(face->trace, z + 1), face->container, u);
        if (z > 0 && z < n - 2)
            region->kernels.relax(&region->stencils[cell].of[PART_CELL], n, (Planes){z, z + 1}, u,
                                  f, NULL);
        for (const Face *face = faces; shares && z > 0 && face < faces + count; face++)
            trace_defect(face->trace, trace_plane(face->trace, z - 1), face->stencil,
                         face->stencil->leaving, u, f, face->share);
    }
    if (shares)
        interface_share_parts(region, level, u, f, cell, others);
}

void sweep_cell(const Region *region, Level *level, int cell, bool shares)
{
    int n = level->n;
    if (n > KERNEL_CACHED_N) {
        sweep_by_planes(region, level, cell, shares);
        return;
    }
    double **u = level->u.cells;
    interface_store(region, level, &level->u, cell);
    region->kernels.relax(&region->stencils[cell].of[PART_CELL], n, cell_inner_planes(n), u[cell],
                          level->f[cell], cell + 1 < region->plan.cell_count ? u[cell + 1] : NULL);
    if (shares)
        interface_share(region, level, u[cell], level->f[cell], cell);
}

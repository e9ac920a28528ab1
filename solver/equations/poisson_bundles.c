#include "solver/equations/poisson_bundles.h"

#include "solver/equations/poisson_stencils.h"
#include "solver/multigrid/laplacian.h"

/* A part of the bundle's cells, without its values. `oriented` is room for maps. */
static inline BundlePart part_of(const Region *region, Level *level, int cell, Part part,
                                 const GhostMap **oriented)
{
    const BundleStencils *own = poisson_stencils(region, cell);
    BundlePart nodes = {.map = ghost_map_get(&level->ghost_maps, ghost_map_ascending(part))};
    if (!parts_hold(own->reordered, part))
        return nodes;
    for (int lane = 0; lane < BUNDLE_LANES; lane++)
        if (own->parts[part].container[lane] >= 0)
            oriented[lane] = region_ghost_map(region, level, cell + lane, part);
    nodes.oriented = oriented;
    return nodes;
}

/* Puts the cells' shares of their containers' right-hand sides, or of their whole rows, in the
 * buffer. */
static void share(const Region *region, Level *level, int cell, const double *u, const double *f,
                  bool are_whole)
{
    const BundleStencils *own = poisson_stencils(region, cell);
    const SurfaceTerms *terms = are_whole ? &own->used : &own->leaving;
    int n = level->n;
    for (PartSet left = own->shared; left; left &= left - 1) {
        Part part = parts_first(left);
        const PlannedPart *planned = &own->parts[part];
        const GhostMap *oriented[BUNDLE_LANES];
        BundlePart nodes = part_of(region, level, cell, part, oriented);
        for (int lane = 0; lane < BUNDLE_LANES; lane++)
            nodes.values[lane] = planned->container[lane] < 0
                                     ? NULL
                                     : region->buffer + extent_values(planned->slot[lane], n);
        region->kernels.bundle->part_defect(&nodes, surface_terms(terms, part), u, f);
    }
}

/* As laplacian_refresh_ghosts. */
static void refresh_ghosts(const Region *region, Level *level, int cell)
{
    const BundleStencils *own = poisson_stencils(region, cell);
    for (int other = cell; other < region_bundle_end(region, cell); other++)
        laplacian_relax_faces(region, level, other);
    for (PartSet left = own->shared; left; left &= left - 1) {
        Part part = parts_first(left);
        const int *container = own->parts[part].container;
        double *containers = level->u.containers[part_dimension(part)];
        const GhostMap *oriented[BUNDLE_LANES];
        BundlePart nodes = part_of(region, level, cell, part, oriented);
        for (int lane = 0; lane < BUNDLE_LANES; lane++)
            nodes.values[lane] =
                container[lane] < 0 ? NULL : containers + (size_t)container[lane] * nodes.map->size;
        region->kernels.bundle->store_part(&nodes, level->u.cells[cell]);
    }
}

static void begin_smoothing(const Region *region, Level *level, int cell)
{
    share(region, level, cell, level->u.cells[cell], level->f[cell], false);
}

static void smooth(Region *region, Level *level, int steps, BundleStep then)
{
    for (int step = 1; step <= steps && laplacian_begin_sweep(region, level); step++)
        for (int cell = 0; cell < region->plan.cell_count; cell += BUNDLE_LANES) {
            refresh_ghosts(region, level, cell);
            region->kernels.bundle->relax(&poisson_stencils(region, cell)->solved,
                                          region->setup.cycle.omega, level->n, level->u.cells[cell],
                                          level->f[cell]);
            BundleStep next = step < steps ? begin_smoothing : then;
            if (next)
                next(region, level, cell);
        }
}

static void interior_residual(const Region *region, const Level *level, int cell, const double *x,
                              RightSide side, double *residual)
{
    region->kernels.bundle->residual(&poisson_stencils(region, cell)->interior, level->n, x, side.f,
                                     residual);
}

static void interior_squares(const Region *region, const Level *level, int cell, Squares *squares)
{
    Lanes sums = region->kernels.bundle->residual_squared(
        &poisson_stencils(region, cell)->interior, level->n, level->u.cells[cell], level->f[cell]);
    for (int lane = 0; lane < BUNDLE_LANES; lane++)
        squares[lane] = (Squares){sums.of[lane], 0};
}

static void restrict_residual(const Region *region, Level *level, int cell, double *coarse)
{
    const BundleKernels *kernels = region->kernels.bundle;
    const BundleStencils *own = poisson_stencils(region, cell);
    const double *u = level->u.cells[cell];
    kernels->restrict_residual(&own->interior, level->n, u, level->f[cell], coarse);
    for (PartSet left = own->shared; left; left &= left - 1)
        kernels->restrict_part(
            ghost_map_get(&level->ghost_maps, ghost_map_ascending(parts_first(left))),
            surface_terms(&own->used, parts_first(left)), u, level->f[cell], coarse);
}

static void prolong(const Region *region, int n, const double *coarse, double *fine)
{
    region->kernels.bundle->prolong(n, coarse, fine);
}

static void share_residual(const Region *region, Level *level, int cell, const double *x,
                           RightSide side)
{
    share(region, level, cell, x, side.f, x != level->u.cells[cell]);
}

const BundleSteps POISSON_ON_BUNDLES = {
    .lanes = BUNDLE_LANES,
    .build = poisson_stencils_build,
    .begin_smoothing = begin_smoothing,
    .smooth = smooth,
    .interior_residual = interior_residual,
    .interior_squares = interior_squares,
    .restrict_residual = restrict_residual,
    .prolong = prolong,
    .share_residual = share_residual,
};

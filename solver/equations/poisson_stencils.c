#include "solver/equations/poisson_stencils.h"

#include "solver/support/memory.h"

#include <string.h>

static void set_lane(BundleStencil *bundle, int lane, Stencil stencil)
{
    for (int direction = CENTRE; direction <= FORWARD_COUNT; direction++)
        bundle->weight[direction].of[lane] = stencil.weight[direction];
    bundle->has_seven_points =
        stencil_has_seven_points(&stencil) && (lane == 0 || bundle->has_seven_points);
}

static void pack_terms(const Region *region, int cell, bool only_leaving, SurfaceTerms *terms)
{
    int count = region_bundle_end(region, cell) - cell;
    Lanes *next = terms->weights;
    for (Part part = PART_FIRST; part < PART_CELL; part++) {
        for (int lane = 0; lane < count; lane++) {
            const Stencil *stencil = region_stencil(region, cell + lane, part);
            terms->directions[part] |= only_leaving ? stencil->leaving : stencil->used;
        }
        terms->first[part] = (uint8_t)(next - terms->weights);
        for (unsigned left = terms->directions[part]; left; left &= left - 1, next++)
            for (int lane = 0; lane < count; lane++)
                next->of[lane] =
                    region_stencil(region, cell + lane, part)->weight[__builtin_ctz(left)];
    }
}

static void plan_parts(const PlannedCell *cells, int count, BundleStencils *own)
{
    for (Part part = PART_FIRST; part < PART_CELL; part++)
        for (int lane = 0; lane < BUNDLE_LANES; lane++) {
            own->parts[part].container[lane] = -1;
            if (lane >= count || !parts_hold(cells[lane].sharing.shared, part))
                continue;
            const CellPart *planned = &cells[lane].parts[part];
            own->parts[part].container[lane] = planned->container;
            own->parts[part].slot[lane] = planned->slot;
            own->shared |= 1U << part;
            if (memcmp(planned->orientation.corner, ghost_map_ascending(part).corner,
                       sizeof planned->orientation.corner) != 0)
                own->reordered |= 1U << part;
        }
}

void *poisson_stencils_build(const Region *region)
{
    BundleStencils *all = NEW(BundleStencils, region->plan.cell_count / BUNDLE_LANES + 1);
    for (int cell = 0; cell < region->plan.cell_count; cell += BUNDLE_LANES) {
        BundleStencils *own = &all[cell / BUNDLE_LANES];
        int count = region_bundle_end(region, cell) - cell;
        for (int lane = 0; lane < count; lane++) {
            const Stencil *interior = region_stencil(region, cell + lane, PART_CELL);
            set_lane(&own->interior, lane, *interior);
            set_lane(&own->solved, lane, stencil_solved(interior, region->setup.cycle.omega));
        }
        plan_parts(&region->plan.cells[cell], count, own);
        pack_terms(region, cell, true, &own->leaving);
        pack_terms(region, cell, false, &own->used);
    }
    return all;
}

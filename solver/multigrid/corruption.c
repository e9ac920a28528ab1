#include "solver/multigrid/corruption.h"

#include "solver/multigrid/steps.h"
#include "solver/support/memory.h"

#include <math.h>
#include <stdlib.h>

/* In last norms. A cycle gains about this factor, so what stays below it costs less than a cycle,
 * and less than its recovery would. */
static const double ALARM_FACTOR = 4;

void corruption_watch(Region *region, double norm)
{
    region->corruption_limit = pow(ALARM_FACTOR * norm * region_finest(region)->n, 2);
    region->corrupt_count = 0;
    free(region->is_corrupt);
    region->is_corrupt = NEW(bool, region->plan.cell_count);
}

/* True also for NaN. */
static bool exceeds_limit(const Region *region, double squares)
{
    return !(squares <= region->corruption_limit);
}

/* Tests the cells from `first` to before `end`, which are in one bundle. */
static void check_cells(const Region *region, int first, int end)
{
    int bundle = region_bundle(region, first);
    Squares squares[MOST_LANES];
    region->steps->interior_squares(region, region_finest(region), bundle, squares);
    for (int cell = first; cell < end; cell++)
        region->is_corrupt[cell] |= exceeds_limit(region, squares[cell - bundle].primal +
                                                              squares[cell - bundle].multiplier);
}

static bool touches(const PlannedCell *cell, int dimension, int index)
{
    for (PartSet left = cell->sharing.shared; left; left &= left - 1) {
        const CellPart *part = &cell->parts[parts_first(left)];
        if (part->orientation.dimension == dimension && part->container == index)
            return true;
    }
    return false;
}

bool corruption_reaches(const Region *region, int dimension, int index, const double *residuals,
                        size_t count, double weight)
{
    if (region->corruption_limit == 0)
        return false;
    double squares = 0;
    for (size_t node = 0; node < count; node++)
        squares += residuals[node] * residuals[node];
    if (!exceeds_limit(region, weight * weight * squares))
        return false;
    for (int cell = 0; cell < region->plan.cell_count; cell++)
        if (touches(&region->plan.cells[cell], dimension, index))
            check_cells(region, cell, cell + 1);
    return true;
}

/* Sums tell all ranks how many cells from `first` to before `end` are corrupt, and if it is one,
 * which. More are told apart by halving the range. */
static void list_corrupt(Region *region, CellId first, CellId end)
{
    enum { COUNT, NUMBERS };
    Sum sums[2] = {{0}};
    for (int cell = 0; cell < region->plan.cell_count; cell++) {
        CellId id = region->plan.cells[cell].id;
        if (region->is_corrupt[cell] && id >= first && id < end) {
            sum_add(&sums[COUNT], 1);
            sum_add(&sums[NUMBERS], id);
        }
    }
    if (!step_reduce(region, sums, 2) || sum_value(sums[COUNT]) == 0)
        return;
    if (sum_value(sums[COUNT]) == 1) {
        *APPEND(region->corrupt, region->corrupt_count) = (CellId)sum_value(sums[NUMBERS]);
        return;
    }
    CellId middle = first + (end - first) / 2;
    list_corrupt(region, first, middle);
    list_corrupt(region, middle, end);
}

bool corruption_search(Region *region)
{
    if (region->corruption_limit == 0 || region->is_interrupted)
        return false;
    step_charge(region, STEP_CHECK_CELL, region_finest(region)->n);
    for (int cell = 0; cell < region->plan.cell_count; cell += region->steps->lanes)
        check_cells(region, cell, region_bundle_end(region, cell));
    region->corruption_limit = 0;
    const Layout *layout = region->setup.layout;
    list_corrupt(region, 0, layout ? layout->mesh->cell_count : 0);
    return region->operation.found_corruption =
               region->script ? region->script->found_corruption : region->corrupt_count > 0;
}

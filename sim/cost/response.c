#include "sim/cost/response.h"

#include "sim/cost/baseline.h"
#include "sim/workload/proxy.h"
#include "solver/mesh/cube.h"
#include "solver/support/memory.h"

#include <math.h>

/* The narrow mesh has no room for a loss's shape, and what matters of it is how many cells hang
 * together: the depth counts for much with one, and for little beyond this many. */
enum { MOST_CELLS = 16 };

/* Of the cells that are joined by faces, up to MOST_CELLS. */
static int largest_piece(const Mesh *mesh, const CellId *cells, int count)
{
    g_autofree bool *seen = NEW(bool, count);
    g_autofree int *piece = NEW(int, count);
    Star star = {0};
    int largest = 0;
    for (int start = 0; start < count && largest < MOST_CELLS; start++) {
        int size = seen[start] ? 0 : 1;
        piece[0] = start;
        seen[start] = true;
        for (int next = 0; next < size && size < MOST_CELLS; next++) {
            mesh_star(mesh, cells[piece[next]], &star);
            for (int i = 0; i < star.count; i++) {
                int at = sorted_find(cells, count, star.items[i].cell);
                if (at >= 0 && !seen[at] && part_dimension(star.items[i].shared) == FACE) {
                    seen[at] = true;
                    piece[size++] = at;
                }
            }
        }
        largest = MAX(largest, size);
    }
    g_free(star.items);
    return MIN(largest, MOST_CELLS);
}

/* The job's own cells if the narrow mesh is its base mesh. */
static GArray *narrow_cells(const Prober *prober, const LossRecord *loss)
{
    const Workload *workload = &prober->job->workload;
    int cubes = prober->plan.narrow.cubes;
    GArray *cells = g_array_new(false, false, sizeof(CellId));
    if (cubes == workload->size.cubes)
        return g_array_append_vals(cells, loss->cells, (guint)loss->cell_count);
    CellId first = cube_cell(cubes, (CubePlace){{0, 0, 1}, 0});
    CellId end = first + largest_piece(workload->mesh, loss->cells, loss->cell_count);
    for (CellId cell = first; cell < end; cell++)
        g_array_append_val(cells, cell);
    return cells;
}

/* It does not depend on the cycle of the fault, so many faults share it. */
static const Trajectory *unit_response(Prober *prober, const LossRecord *loss, int refinements)
{
    const Workload *workload = &prober->job->workload;
    g_autoptr(GArray) cells = narrow_cells(prober, loss);
    ProbeLoss unit = {0,
                      loss->strategy,
                      loss->solves_locally,
                      loss->splits,
                      &g_array_index(cells, CellId, 0),
                      (int)cells->len,
                      .scale = 1};
    Probe probe = {{prober->plan.narrow.cubes, refinements},
                   workload->tolerance,
                   true,
                   .losses = &unit,
                   .loss_count = 1};
    if (loss->solves_locally) {
        probe.recovery = workload->recovery;
        probe.recovery.automatic = false;
        probe.recovery.healthy_cycles = loss->rounds;
    }
    return prober_get(prober, &probe);
}

/* The cycles until the response is down to `goal`, beyond those of the baseline. */
static double excess_cycles(Prober *prober, const LossRecord *loss, int refinements, double goal)
{
    const Trajectory *response = unit_response(prober, loss, refinements);
    return (response ? trajectory_cycles_at(response, goal) : nan("")) -
           prober_baseline_cycles(prober, prober->plan.narrow.cubes, refinements);
}

DepthResponse response_to_depth(Prober *prober, const LossRecord *loss, int refinements)
{
    const Workload *workload = &prober->job->workload;
    MeshSize narrow = prober->plan.narrow;
    double rms = proxy_lost_rms(workload, loss->cells, loss->cell_count);
    if (refinements == workload->size.refinements || rms == 0)
        return (DepthResponse){.factor = 1};
    double goal = workload->tolerance / (rms * baseline_fault_weight(prober, narrow.cubes));

    double deepest = excess_cycles(prober, loss, narrow.refinements, goal);
    int steps_left = workload->size.refinements - narrow.refinements;
    Approximation added = {0};
    if (steps_left > 0)
        added = extrapolate_fading(
            deepest - excess_cycles(prober, loss, narrow.refinements - 1, goal), steps_left);
    if (narrow.refinements < STEADY_REFINEMENTS) /* the trend may also stop at once */
        added = (Approximation){added.value / 2, fabs(added.value) / 2 + added.error};
    added.value += deepest - excess_cycles(prober, loss, refinements, goal);
    double later = added.value + baseline_depth_effect(prober, refinements).value;

    const Trajectory *shallow = unit_response(prober, loss, refinements);
    if (!shallow)
        return (DepthResponse){nan(""), added};
    return (DepthResponse){
        goal / trajectory_residual_at(shallow, trajectory_cycles_at(shallow, goal) + later), added};
}

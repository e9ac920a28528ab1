#include "sim/workload/proxy.h"

#include "solver/mesh/cube.h"
#include "solver/support/memory.h"

#include <math.h>
#include <string.h>

/* Five cubes at refinement 5 are the least that is good to one cycle. Two healthy cubes between a
 * fault and the boundary act like any larger number; one does not. */
enum { LEAST_CUBES = 5, MOST_CUBES = 9, LEAST_REFINEMENTS = 5, MARGIN = 2, MOST_CELLS = 5000 };

/* Stored values at the default effort; a solve then takes some seconds. */
static const double VALUE_BUDGET = 3e7;

/* The lost cubes as seen along one axis. */
typedef struct {
    int size;
    bool *occupied;
    int *gaps; /* empty cubes before each occupied one, and after the last */
    int occupied_count;
} Projection;

static Projection projection_create(int cubes, int axis, const CellId *lost, int lost_count)
{
    Projection projection = {cubes, NEW(bool, cubes), NEW(int, cubes + 1), 0};
    for (int i = 0; i < lost_count; i++)
        projection.occupied[cube_place(cubes, lost[i]).cube[axis]] = true;
    for (int at = 0; at < cubes; at++)
        if (projection.occupied[at])
            projection.occupied_count++;
        else
            projection.gaps[projection.occupied_count]++;
    return projection;
}

static void projection_clear(Projection *projection)
{
    g_free(projection->occupied);
    g_free(projection->gaps);
}

static int projection_length(const Projection *projection, int widest_gap)
{
    int length = projection->occupied_count;
    for (int i = 0; i <= projection->occupied_count; i++)
        length += MIN(projection->gaps[i], widest_gap);
    return length;
}

/* Keeps every gap open, and widens first those that are furthest below their true share. */
static void place_exactly(const Projection *projection, int size, int *place)
{
    int count = projection->occupied_count + 1;
    g_autofree int *widths = NEW(int, count);
    for (int i = 0; i < count; i++)
        widths[i] = MIN(projection->gaps[i], 1);
    for (int slack = size - projection_length(projection, 1); slack > 0; slack--) {
        int neediest = 0;
        double most = -HUGE_VAL;
        for (int i = 0; i < count; i++) {
            double need = (double)projection->gaps[i] / projection->size -
                          (double)widths[i] / size + (widths[i] < MARGIN);
            if (widths[i] < projection->gaps[i] && need > most) {
                most = need;
                neediest = i;
            }
        }
        widths[neediest]++;
    }
    for (int at = 0, next = 0, seen = 0; at < projection->size; at++)
        if (projection->occupied[at]) {
            next += widths[seen++];
            place[at] = next++;
        }
}

/* Scales the axis down, but lets nothing touch the boundary that did not before. */
static void place_squeezed(const Projection *projection, int size, int *place)
{
    int last = projection->size - 1;
    for (int at = 0; at <= last; at++)
        place[at] = at == 0 || size == 1 ? 0
                    : at == last         ? size - 1
                                         : 1 + (at - 1) * (size - 2) / (last - 1);
}

bool proxy_is_affordable(const Workload *workload, MeshSize size, int effort)
{
    return proxy_cell_count(workload, size) *
               (double)equation_cell_values(workload->problem.equation, 1 << size.refinements) <=
           VALUE_BUDGET * pow(8, effort - DEFAULT_EFFORT);
}

static int choose_cubes(const Workload *workload)
{
    int cells = workload->mesh->cell_count;
    bool keeps_base_mesh =
        workload->mesh_file ||
        (cells <= MOST_CELLS && proxy_is_affordable(workload, workload->size, DEFAULT_EFFORT));
    return keeps_base_mesh ? workload->size.cubes : MIN(workload->size.cubes, LEAST_CUBES);
}

int proxy_cubes_for(const Workload *workload, const GArray *lost)
{
    int cubes = workload->computed.cubes;
    for (int axis = 0; axis < 3 && lost->len > 0 && !proxy_keeps_base_mesh(workload); axis++) {
        Projection projection = projection_create(workload->size.cubes, axis,
                                                  &g_array_index(lost, CellId, 0), (int)lost->len);
        cubes = MAX(cubes, MIN(projection_length(&projection, MARGIN), MOST_CUBES));
        projection_clear(&projection);
    }
    return cubes;
}

static int choose_refinements(const Workload *workload, int cubes)
{
    MeshSize size = {cubes, workload->size.refinements};
    int least = workload->mesh_file ? COARSEST_REFINEMENT + 1 : LEAST_REFINEMENTS;
    while (size.refinements > least && !proxy_is_affordable(workload, size, DEFAULT_EFFORT))
        size.refinements--;
    return size.refinements;
}

bool proxy_choose(const Workload *workload, Scenario *scenario, MeshSize *size, GPtrArray *notes,
                  GError **error)
{
    int cubes = scenario->folded.cubes;
    int refinements = scenario->folded.refinements;
    if (workload->mesh_file && cubes != UNSET)
        return FAIL(error,
                    "%s: a mesh from a file is computed whole, so folded.cubes does not apply",
                    scenario_place(scenario, "folded.cubes"));
    if (cubes > workload->size.cubes || refinements > workload->size.refinements)
        return FAIL(error,
                    "%s: the proxy cannot be larger than the mesh; lower folded.cubes or "
                    "folded.refinements",
                    scenario_place(scenario, cubes > workload->size.cubes ? "folded.cubes"
                                                                          : "folded.refinements"));
    size->cubes = cubes == UNSET ? choose_cubes(workload) : cubes;
    size->refinements =
        refinements == UNSET ? choose_refinements(workload, size->cubes) : refinements;
    if (size->refinements < MIN(workload->size.refinements, LEAST_REFINEMENTS))
        notes_add(notes,
                  "Below refinement %d a proxy's cycle counts can be off by more than one; "
                  "folded.refinements raises it.",
                  LEAST_REFINEMENTS);
    return true;
}

bool proxy_keeps_base_mesh(const Workload *workload)
{
    return workload->computed.cubes == workload->size.cubes;
}

bool proxy_is_whole(const Workload *workload)
{
    return proxy_keeps_base_mesh(workload) &&
           workload->computed.refinements == workload->size.refinements;
}

int proxy_cell_count(const Workload *workload, MeshSize size)
{
    return workload->mesh_file ? workload->mesh->cell_count
                               : TETS_PER_CUBE * size.cubes * size.cubes * size.cubes;
}

Proxy proxy_create(const Workload *workload, MeshSize size)
{
    Mesh *own = size.cubes == workload->size.cubes ? NULL : cube_mesh_create(size.cubes);
    return (Proxy){workload, size, own,
                   region_fit_layout(layout_blocks(own ? own : workload->mesh, 1),
                                     workload->problem.equation)};
}

void proxy_clear(Proxy *proxy)
{
    layout_destroy(proxy->layout);
    mesh_destroy(proxy->own_mesh);
}

SolveSetup proxy_solve_setup(const Proxy *proxy)
{
    SolveSetup setup = workload_solve_setup(proxy->workload);
    setup.region.layout = proxy->layout;
    setup.region.finest = proxy->size.refinements;
    return setup;
}

enum { SAMPLES = 4 }; /* intervals along a cell's edge */

/* The mean over the primal components, summed over the samples. */
static double squared_values(const Problem *problem, const Mesh *mesh, const CellId *cells,
                             int count)
{
    double sum = 0;
    for (int i = 0; i < count; i++) {
        Point corners[4];
        mesh_corners(mesh, cells[i], corners);
        for (Walk w = lattice_walk(CELL, SAMPLES, false); w.more; lattice_advance(&w)) {
            double values[MOST_COMPONENTS];
            problem->boundary(problem->data, lattice_position(corners, SAMPLES, w.node), values);
            for (int j = 0; j < problem->equation->primal; j++)
                sum += values[j] * values[j] / problem->equation->primal;
        }
    }
    return sum;
}

/* False if the cells do not fit with their gaps. They are then squeezed. */
static bool place_axis(int cubes, int axis, const CellId *cells, int count, int size, int *place)
{
    Projection projection = projection_create(cubes, axis, cells, count);
    bool fits = projection_length(&projection, 1) <= size;
    (fits ? place_exactly : place_squeezed)(&projection, size, place);
    projection_clear(&projection);
    return fits;
}

ProxyLoss proxy_map_loss(const Proxy *proxy, const GArray *all, const CellId *lost, int lost_count)
{
    ProxyLoss loss = {memory_copied(lost, (size_t)lost_count, sizeof *lost), lost_count,
                      .scale = 1};
    if (!proxy->own_mesh)
        return loss;
    const Workload *workload = proxy->workload;
    int cubes = workload->size.cubes;
    int size = proxy->size.cubes;

    g_autofree int *places = NEW(int, 3 * cubes);
    for (int axis = 0; axis < 3; axis++) {
        int *place = places + axis * cubes;
        if (place_axis(cubes, axis, &g_array_index(all, CellId, 0), (int)all->len, size, place))
            continue;
        loss.crowded |= (int)all->len > lost_count;
        loss.squeezed |= !place_axis(cubes, axis, lost, lost_count, size, place);
    }
    for (int i = 0; i < lost_count; i++) {
        CubePlace place = cube_place(cubes, lost[i]);
        for (int axis = 0; axis < 3; axis++)
            place.cube[axis] = places[axis * cubes + place.cube[axis]];
        loss.cells[i] = cube_cell(size, place);
    }
    loss.count = sorted_unique(loss.cells, lost_count);
    loss.scale = sqrt(squared_values(&workload->problem, workload->mesh, lost, lost_count) /
                      squared_values(&workload->problem, proxy->own_mesh, loss.cells, loss.count));
    return loss;
}

void proxy_keep_lost(ProxyLoss *loss, const Incident *abandoned)
{
    int count = loss->count + abandoned->lost_count;
    loss->cells = memory_resized(loss->cells, (size_t)count, sizeof(CellId));
    memcpy(loss->cells + loss->count, abandoned->lost,
           (size_t)abandoned->lost_count * sizeof(CellId));
    loss->count = sorted_unique(loss->cells, count);
}

double proxy_lost_rms(const Workload *workload, const CellId *lost, int lost_count)
{
    return sqrt(squared_values(&workload->problem, workload->mesh, lost, lost_count) /
                ((double)lost_count * (double)lattice_size(CELL, SAMPLES)));
}

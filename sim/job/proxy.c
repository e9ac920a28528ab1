#include "sim/job/proxy.h"

#include "sim/job/hazards.h"
#include "solver/mesh/cube.h"
#include "solver/multigrid/data.h"
#include "solver/support/memory.h"

#include <math.h>

/* Five cubes at refinement 5 are the least that is good to one cycle. Two healthy cubes between a
 * fault and the boundary act like any larger number; one does not. */
enum { LEAST_CUBES = 5, MOST_CUBES = 9, LEAST_REFINEMENTS = 5, MARGIN = 2, MOST_CELLS = 5000 };

/* Stored nodes; a solve then takes some seconds. */
static const double NODE_BUDGET = 3e7;

/* The lost cubes as seen along one axis. */
typedef struct {
    int size;
    bool *occupied;
    int *gaps; /* empty cubes before each occupied one, and after the last */
    int occupied_count;
} Shadow;

static Shadow shadow_create(int cubes, int axis, const CellId *lost, int lost_count)
{
    Shadow shadow = {cubes, NEW(bool, cubes), NEW(int, cubes + 1), 0};
    for (int i = 0; i < lost_count; i++)
        shadow.occupied[cube_place(cubes, lost[i]).cube[axis]] = true;
    for (int at = 0; at < cubes; at++)
        if (shadow.occupied[at])
            shadow.occupied_count++;
        else
            shadow.gaps[shadow.occupied_count]++;
    return shadow;
}

static void shadow_clear(Shadow *shadow)
{
    g_free(shadow->occupied);
    g_free(shadow->gaps);
}

static int shadow_length(const Shadow *shadow, int widest_gap)
{
    int length = shadow->occupied_count;
    for (int i = 0; i <= shadow->occupied_count; i++)
        length += MIN(shadow->gaps[i], widest_gap);
    return length;
}

/* Keeps every gap open, and widens first those that are furthest below their true share. */
static void place_exactly(const Shadow *shadow, int size, int *place)
{
    int count = shadow->occupied_count + 1;
    g_autofree int *widths = NEW(int, count);
    for (int i = 0; i < count; i++)
        widths[i] = MIN(shadow->gaps[i], 1);
    for (int slack = size - shadow_length(shadow, 1); slack > 0; slack--) {
        int neediest = 0;
        double most = -HUGE_VAL;
        for (int i = 0; i < count; i++) {
            double need = (double)shadow->gaps[i] / shadow->size - (double)widths[i] / size +
                          (widths[i] < MARGIN);
            if (widths[i] < shadow->gaps[i] && need > most) {
                most = need;
                neediest = i;
            }
        }
        widths[neediest]++;
    }
    for (int at = 0, next = 0, seen = 0; at < shadow->size; at++)
        if (shadow->occupied[at]) {
            next += widths[seen++];
            place[at] = next++;
        }
}

/* Scales the axis down, but lets nothing touch the boundary that did not before. */
static void place_squeezed(const Shadow *shadow, int size, int *place)
{
    int last = shadow->size - 1;
    for (int at = 0; at <= last; at++)
        place[at] = at == 0 || size == 1 ? 0
                    : at == last         ? size - 1
                                         : 1 + (at - 1) * (size - 2) / (last - 1);
}

static int cubes_needed(const Job *job, const Strike *strike)
{
    g_autoptr(GArray) lost = strike_cells(strike, job->platform, job->placement, job->layout);
    int needed = 0;
    for (int axis = 0; axis < 3 && lost->len > 0; axis++) {
        Shadow shadow = shadow_create(job->scenario->mesh.cubes, axis,
                                      &g_array_index(lost, CellId, 0), (int)lost->len);
        needed = MAX(needed, shadow_length(&shadow, MARGIN));
        shadow_clear(&shadow);
    }
    return needed;
}

static bool is_affordable(double cells, int refinements)
{
    return cells * (double)lattice_size(CELL, 1 << refinements) <= NODE_BUDGET;
}

static int choose_cubes(const Job *job)
{
    const Scenario *scenario = job->scenario;
    int cells = job->mesh->cell_count;
    if (cells <= MOST_CELLS && is_affordable(cells, scenario->mesh.refinements))
        return scenario->mesh.cubes;
    Strike typical;
    int cubes = hazards_typical_strike(job, &typical) ? cubes_needed(job, &typical) : 0;
    cubes = MAX(cubes, LEAST_CUBES);
    for (guint i = 0; i < job->strikes->len; i++) {
        int needed = cubes_needed(job, &g_array_index(job->strikes, Strike, i));
        cubes = MAX(cubes, needed);
    }
    return MIN(scenario->mesh.cubes, MIN(cubes, MOST_CUBES));
}

bool proxy_choose(Job *job, GError **error)
{
    Scenario *scenario = job->scenario;
    if (scenario->mesh.file && scenario->folded.cubes != UNSET)
        return FAIL(error,
                    "%s: a mesh from a file is computed whole, so folded.cubes does not apply",
                    scenario_place(scenario, "folded.cubes"));
    if (scenario->folded.cubes > scenario->mesh.cubes ||
        scenario->folded.refinements > scenario->mesh.refinements)
        return FAIL(error,
                    "%s: the proxy cannot be larger than the mesh; lower folded.cubes or "
                    "folded.refinements",
                    scenario_place(scenario, scenario->folded.cubes > scenario->mesh.cubes
                                                 ? "folded.cubes"
                                                 : "folded.refinements"));
    if (scenario->folded.cubes == UNSET && !scenario->mesh.file)
        scenario->folded.cubes = choose_cubes(job);
    if (scenario->folded.refinements == UNSET) {
        double cells = scenario->mesh.file ? job->mesh->cell_count
                                           : TETS_PER_CUBE * pow(scenario->folded.cubes, 3);
        int refinements = scenario->mesh.refinements;
        while (refinements > (scenario->mesh.file ? COARSEST_REFINEMENT + 1 : LEAST_REFINEMENTS) &&
               !is_affordable(cells, refinements))
            refinements--;
        scenario->folded.refinements = refinements;
    }
    if (scenario->folded.refinements < MIN(scenario->mesh.refinements, LEAST_REFINEMENTS))
        notes_add(job->notes,
                  "Below refinement %d a proxy's cycle counts can be off by more than one; "
                  "folded.refinements raises it.",
                  LEAST_REFINEMENTS);
    return true;
}

bool proxy_keeps_base_mesh(const Scenario *scenario)
{
    return scenario->folded.cubes == scenario->mesh.cubes;
}

bool proxy_is_whole(const Scenario *scenario)
{
    return proxy_keeps_base_mesh(scenario) &&
           scenario->folded.refinements == scenario->mesh.refinements;
}

static double squared_values(const Job *job, const Mesh *mesh, const CellId *cells, int count)
{
    enum { SAMPLES = 4 };
    double sum = 0;
    for (int i = 0; i < count; i++) {
        Point corners[4];
        mesh_corners(mesh, cells[i], corners);
        for (Walk w = lattice_walk(CELL, SAMPLES, false); w.more; lattice_advance(&w))
            sum += pow(job->problem.boundary(job->problem.data,
                                             lattice_position(corners, SAMPLES, w.node)),
                       2);
    }
    return sum;
}

ProxyLoss proxy_map_loss(const Job *job, const Mesh *proxy, int size, const CellId *lost,
                         int lost_count)
{
    ProxyLoss loss = {memory_copied(lost, (size_t)lost_count, sizeof *lost), lost_count, false, 1};
    if (proxy == job->mesh)
        return loss;
    int cubes = job->scenario->mesh.cubes;

    g_autofree int *places = NEW(int, 3 * cubes);
    for (int axis = 0; axis < 3; axis++) {
        Shadow shadow = shadow_create(cubes, axis, lost, lost_count);
        bool fits = shadow_length(&shadow, 1) <= size;
        (fits ? place_exactly : place_squeezed)(&shadow, size, places + axis * cubes);
        loss.squeezed |= !fits;
        shadow_clear(&shadow);
    }
    for (int i = 0; i < lost_count; i++) {
        CubePlace place = cube_place(cubes, lost[i]);
        for (int axis = 0; axis < 3; axis++)
            place.cube[axis] = places[axis * cubes + place.cube[axis]];
        loss.cells[i] = cube_cell(size, place);
    }
    loss.count = sorted_unique(loss.cells, lost_count);
    loss.damage = sqrt(squared_values(job, job->mesh, lost, lost_count) /
                       squared_values(job, proxy, loss.cells, loss.count));
    return loss;
}

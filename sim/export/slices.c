#include "sim/export/slices.h"

#include "sim/result/slice_code.h"
#include "sim/workload/proxy.h"
#include "solver/multigrid/data.h"
#include "solver/multigrid/multigrid.h"
#include "solver/recovery/recover.h"
#include "solver/support/memory.h"

#include <math.h>

enum { MOST_CUBES = 5, MOST_NODES = 1500000, MOST_CYCLES = 30 };

typedef struct {
    Frame frame;
    double z;
    double pixels[SLICE_PIXELS][SLICE_PIXELS];
} Slice;

/* The interior node nearest to a point; false if the point is outside the cell. */
static bool nearest_interior(const Point corners[4], int n, Point at, Node *node)
{
    double weights[4];
    data_weights(corners, at, weights);
    if (fmin(fmin(weights[0], weights[1]), fmin(weights[2], weights[3])) < -1e-9)
        return false;
    node->z = CLAMP((int)lround(n * weights[3]), 1, n - 3);
    node->y = CLAMP((int)lround(n * (weights[2] + weights[3])), node->z + 1, n - 2);
    node->x = CLAMP((int)lround(n * (1 - weights[0])), node->y + 1, n - 1);
    return true;
}

/* Of all components together, from the scratch array. */
static double residual_at(const Region *region, const double *residual, Node node)
{
    int n = region_finest(region)->n;
    int components = equation_components(region->equation);
    const double *value = residual + region->stride * lattice_index(n, node);
    double length = 0;
    for (int i = 0; i < components; i++)
        length = hypot(length, value[i]);
    return length / n;
}

static void sample_cell(Slice *slice, const Region *region, int cell)
{
    Point corners[4];
    mesh_corners(region->setup.layout->mesh, region->plan.cells[cell].id, corners);
    int above = 0;
    for (int i = 0; i < 4; i++)
        above += corners[i].z > slice->z;
    if (above % 4 == 0)
        return;
    const Level *level = region_finest(region);
    const double *residual = data_interior_residual(region, cell);
    double step = slice->frame.side / SLICE_PIXELS;
    for (int j = 0; j < SLICE_PIXELS; j++)
        for (int i = 0; i < SLICE_PIXELS; i++) {
            Point at = {slice->frame.origin.x + (i + 0.5) * step,
                        slice->frame.origin.y + (j + 0.5) * step, slice->z};
            Node node;
            if (nearest_interior(corners, level->n, at, &node))
                slice->pixels[j][i] = residual_at(region, residual, node);
        }
}

static GPtrArray *take_slice(Slice *slice, const Region *region, double first_norm)
{
    memory_poison(&slice->pixels[0][0], SLICE_PIXELS * SLICE_PIXELS);
    for (int cell = 0; cell < region->plan.cell_count; cell++)
        sample_cell(slice, region, cell);
    GPtrArray *rows = g_ptr_array_new_with_free_func(g_free);
    for (int j = 0; j < SLICE_PIXELS; j++) {
        char row[SLICE_PIXELS + 1] = {0};
        for (int i = 0; i < SLICE_PIXELS; i++)
            row[i] = slice_encode(slice->pixels[j][i] / first_norm);
        g_ptr_array_add(rows, g_strdup(row));
    }
    return rows;
}

static Region *lose_cells(const SolveSetup *setup, Region *region, const Incident *incident)
{
    for (int i = 0; i < incident->lost_count; i++)
        region_lose(region, incident->lost[i]);
    return recover(setup, incident, region, &(SolveState){0}).region;
}

static Slices solve_and_slice(const Proxy *proxy, const ProxyLoss *loss, int after_cycle)
{
    Hooks hooks = hooks_serial();
    SolveSetup setup = proxy_solve_setup(proxy);
    setup.region.hooks = &hooks;
    Region *region = region_create(&setup.region, NULL);
    data_impose_boundary(region);
    double first_norm = multigrid_residual_norm(region).whole;
    const CycleSettings *settings = &setup.region.cycle;
    for (int done = 0; done < MIN(after_cycle, MOST_CYCLES); done++)
        multigrid_iterate(region, multigrid_next_method(settings, done), 1);
    g_autofree Rank *heirs = NEW(Rank, loss->count);
    Incident *incident = incident_create(
        setup.region.layout, &(Loss){STRATEGY_NONE, loss->cells, heirs, .lost_count = loss->count});
    region = lose_cells(&setup, region, incident);

    const Mesh *mesh = setup.region.layout->mesh;
    Point corners[4];
    mesh_corners(mesh, loss->cells[loss->count / 2], corners);
    g_autofree Slice *slice = g_new0(Slice, 1);
    slice->frame = proxy->workload->base->frame;
    slice->z = (corners[0].z + corners[1].z + corners[2].z + corners[3].z) / 4;
    Slices slices = {
        .unknowns = workload_unknowns(proxy->workload, proxy->size),
        .x = slice->frame.origin.x,
        .y = slice->frame.origin.y,
        .z = slice->z,
        .side = slice->frame.side,
        .after_fault = take_slice(slice, region, first_norm),
    };
    multigrid_iterate(region, multigrid_next_method(settings, after_cycle), 1);
    slices.next_cycle = take_slice(slice, region, first_norm);
    region_destroy(region);
    incident_destroy(incident);
    return slices;
}

bool slices_of_loss(const Workload *workload, const CellId *lost, int lost_count, int after_cycle,
                    Slices *slices)
{
    MeshSize size = {MIN(workload->size.cubes, MOST_CUBES), workload->size.refinements};
    double cells = proxy_cell_count(workload, size);
    while (size.refinements >= COARSEST_REFINEMENT &&
           cells * (double)lattice_size(CELL, 1 << size.refinements) > MOST_NODES)
        size.refinements--;
    if (size.refinements < COARSEST_REFINEMENT)
        return false;
    Proxy proxy = proxy_create(workload, size);
    g_autoptr(GArray) all =
        g_array_append_vals(g_array_new(false, false, sizeof(CellId)), lost, (guint)lost_count);
    ProxyLoss loss = proxy_map_loss(&proxy, all, lost, lost_count);
    *slices = solve_and_slice(&proxy, &loss, after_cycle);
    g_free(loss.cells);
    proxy_clear(&proxy);
    return true;
}

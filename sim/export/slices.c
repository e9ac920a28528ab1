#include "sim/export/slices.h"

#include "sim/job/proxy.h"
#include "sim/report/slice_code.h"
#include "solver/kernels/cell.h"
#include "solver/mesh/cube.h"
#include "solver/multigrid/data.h"
#include "solver/multigrid/multigrid.h"
#include "solver/recovery/recover.h"
#include "solver/support/memory.h"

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
    cell_residual(&region->stencils[cell].of[PART_CELL], level->n, level->u.cells[cell],
                  level->f[cell], region->scratch);
    double step = slice->frame.side / SLICE_PIXELS;
    for (int j = 0; j < SLICE_PIXELS; j++)
        for (int i = 0; i < SLICE_PIXELS; i++) {
            Point at = {slice->frame.origin.x + (i + 0.5) * step,
                        slice->frame.origin.y + (j + 0.5) * step, slice->z};
            Node node;
            if (nearest_interior(corners, level->n, at, &node))
                slice->pixels[j][i] =
                    fabs(region->scratch[lattice_index(level->n, node)]) / level->n;
        }
}

static json_t *take_slice(Slice *slice, const Region *region, double first_norm)
{
    memory_poison(&slice->pixels[0][0], SLICE_PIXELS * SLICE_PIXELS);
    for (int cell = 0; cell < region->plan.cell_count; cell++)
        sample_cell(slice, region, cell);
    json_t *rows = json_array();
    for (int j = 0; j < SLICE_PIXELS; j++) {
        char row[SLICE_PIXELS + 1] = {0};
        for (int i = 0; i < SLICE_PIXELS; i++)
            row[i] = slice_encode(slice->pixels[j][i] / first_norm);
        json_array_append_new(rows, json_string(row));
    }
    return rows;
}

static Region *lose_cells(const SolveSetup *setup, Region *region, const Incident *incident)
{
    for (int i = 0; i < incident->lost_count; i++)
        region_lose(region, incident->lost[i]);
    return recover(setup, incident, region, &(SolveState){0});
}

static json_t *solve_and_slice(const Job *job, SolveSetup setup, const ProxyLoss *loss,
                               int after_cycle)
{
    Region *region = region_create(&setup.region, NULL);
    data_impose_boundary(region);
    double first_norm = multigrid_residual_norm(region);
    multigrid_iterate(region, setup.region.cycle.cycle, MIN(after_cycle, MOST_CYCLES));
    g_autofree Rank *heirs = NEW(Rank, loss->count);
    Incident *incident = incident_create(
        setup.region.layout, &(Loss){STRATEGY_NONE, loss->cells, heirs, .lost_count = loss->count});
    region = lose_cells(&setup, region, incident);

    const Mesh *mesh = setup.region.layout->mesh;
    Point corners[4];
    mesh_corners(mesh, loss->cells[loss->count / 2], corners);
    g_autofree Slice *slice = g_new0(Slice, 1);
    slice->frame = job->base->frame;
    slice->z = (corners[0].z + corners[1].z + corners[2].z + corners[3].z) / 4;
    json_t *slices =
        json_pack("{s:o, s:f, s:f, s:f, s:f, s:o}", "unknowns",
                  json_plain(mesh_unknowns(mesh, 1 << setup.region.finest)), "x",
                  slice->frame.origin.x, "y", slice->frame.origin.y, "z", slice->z, "side",
                  slice->frame.side, "after_fault", take_slice(slice, region, first_norm));
    multigrid_iterate(region, setup.region.cycle.cycle, 1);
    json_object_set_new(slices, "next_cycle", take_slice(slice, region, first_norm));
    region_destroy(region);
    incident_destroy(incident);
    return slices;
}

json_t *slices_of_loss(const Job *job, const CellId *lost, int lost_count, int after_cycle)
{
    int cubes = MIN(job->scenario->mesh.cubes, MOST_CUBES);
    Mesh *proxy = cubes < job->scenario->mesh.cubes ? cube_mesh_create(cubes) : NULL;
    const Mesh *mesh = proxy ? proxy : job->mesh;
    Hooks hooks = hooks_serial();
    SolveSetup setup = job_solve_setup(job);
    setup.region.hooks = &hooks;
    while (setup.region.finest >= COARSEST_REFINEMENT &&
           (double)mesh->cell_count * (double)lattice_size(CELL, 1 << setup.region.finest) >
               MOST_NODES)
        setup.region.finest--;
    if (setup.region.finest < COARSEST_REFINEMENT)
        return NULL;
    Layout *layout = layout_blocks(mesh, 1);
    setup.region.layout = layout;
    ProxyLoss loss = proxy_map_loss(job, mesh, cubes, lost, lost_count);
    json_t *slices = solve_and_slice(job, setup, &loss, after_cycle);
    g_free(loss.cells);
    layout_destroy(layout);
    mesh_destroy(proxy);
    return slices;
}

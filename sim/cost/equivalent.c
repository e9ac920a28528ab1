#include "sim/cost/equivalent.h"

#include "sim/cost/baseline.h"
#include "sim/cost/response.h"
#include "sim/workload/proxy.h"

#include <math.h>

/* The error allows for so many cycles, and for these shares of what was carried over from other
 * meshes. docs/validation.md tests them against whole meshes. */
static const double LEAST_ERROR = 0.2;
static const double DEPTH_ERROR_SHARE = 0.2;
static const double WIDTH_ERROR_SHARE = 0.35;

/* Cycles, for what the equivalent solve may get wrong by itself. */
static const double AUTOMATIC_ERROR = 0.4; /* it recouples in another round */
static const double SQUEEZED_ERROR = 0.8;
static const double CROWDED_ERROR = 0.4;
static const double COARSE_ERROR = 0.6; /* for each refinement below the next */
enum { FINE_ENOUGH = 4 };

static GArray *all_cells(const Outcome *timed)
{
    GArray *cells = g_array_new(false, false, sizeof(CellId));
    for (int i = 0; i < timed->loss_count; i++)
        g_array_append_vals(cells, timed->losses[i].cells, (guint)timed->losses[i].cell_count);
    return cells;
}

/* Puts the losses on the proxy, each scaled for the job's depth, and gives the largest error that
 * this makes. */
static double place_losses(Prober *prober, const Outcome *timed, const GArray *all,
                           Equivalent *equivalent, ProbeLoss *losses)
{
    Proxy proxy = proxy_create(&prober->job->workload, equivalent->size);
    double error = 0;
    for (int i = 0; i < timed->loss_count; i++) {
        const LossRecord *loss = &timed->losses[i];
        ProxyLoss placed = proxy_map_loss(&proxy, all, loss->cells, loss->cell_count);
        DepthResponse depth = response_to_depth(prober, loss, equivalent->size.refinements);
        losses[i] =
            (ProbeLoss){loss->after_cycle, loss->strategy, loss->solves_locally, loss->splits,
                        placed.cells,      placed.count,   .scale = depth.factor};
        if (placed.squeezed)
            losses[i].scale *= placed.scale;
        else if (proxy.own_mesh)
            losses[i].originals = g_memdup2(loss->cells, (gsize)loss->cell_count * sizeof(CellId));
        equivalent->is_squeezed |= placed.squeezed;
        equivalent->is_crowded |= placed.crowded;
        error = fmax(error, depth.cycles.error + DEPTH_ERROR_SHARE * fabs(depth.cycles.value));
    }
    proxy_clear(&proxy);
    return error;
}

static double own_error(const Equivalent *equivalent, const Workload *workload)
{
    int coarse = MIN(FINE_ENOUGH, workload->size.refinements) - equivalent->size.refinements;
    return hypot(
        hypot(AUTOMATIC_ERROR * (workload_solves_locally(workload) && workload->recovery.automatic),
              COARSE_ERROR * MAX(0, coarse)),
        hypot(SQUEEZED_ERROR * equivalent->is_squeezed, CROWDED_ERROR * equivalent->is_crowded));
}

Equivalent equivalent_solve(Prober *prober, const Outcome *timed, double baseline_cycles)
{
    const Workload *workload = &prober->job->workload;
    g_autoptr(GArray) all = all_cells(timed);
    Equivalent equivalent = {.size = probe_plan_for_losses(&prober->plan, workload, all)};
    MeshSize size = equivalent.size;
    Probe *probe = g_new0(Probe, 1);
    *probe = (Probe){size, .recovery = workload->recovery,
                     .losses = g_new0(ProbeLoss, (gsize)timed->loss_count),
                     .loss_count = timed->loss_count};
    double depth_error = place_losses(prober, timed, all, &equivalent, probe->losses);
    Approximation width = baseline_width_effect(prober, size.cubes);
    double weight = baseline_fault_weight(prober, size.cubes);
    equivalent.baseline = prober_baseline(prober, size.cubes, size.refinements);
    equivalent.error =
        LEAST_ERROR + hypot(hypot(depth_error, width.error + WIDTH_ERROR_SHARE * fabs(width.value)),
                            own_error(&equivalent, workload));

    bool is_ready = !prober->is_waiting;
    if (is_ready)
        probe->tolerance = trajectory_residual_at(equivalent.baseline, baseline_cycles);
    for (int i = 0; is_ready && i < probe->loss_count; i++) {
        probe->losses[i].scale *= weight * probe->tolerance / workload->tolerance;
        is_ready = isfinite(probe->losses[i].scale);
    }
    equivalent.faulty = is_ready ? prober_get(prober, probe) : NULL;
    probe_free(probe);
    return equivalent;
}

TrajectoryEnd equivalent_end(const Equivalent *equivalent, double baseline_cycles)
{
    return trajectory_end(equivalent->faulty,
                          trajectory_residual_at(equivalent->baseline, baseline_cycles));
}

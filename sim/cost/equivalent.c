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

/* Cycles for each refinement, where depth does little to the narrow mesh's loss. The job's has
 * another shape, and may feel more. */
static const double LEAST_DEPTH_ERROR = 0.15;

/* An error of up to so many cycles is not worth a second solve that may narrow it. */
static const double SMALL_ERROR = 0.5;

/* Nor is any, if the losses cost the timed proxy so many cycles beyond their recoveries': their
 * residual is then the last to go. */
enum { OUTLASTING_CYCLES = 2 };

/* Cycles, for what the equivalent solve may get wrong by itself. */
static const double AUTOMATIC_ERROR = 0.4; /* it recouples in another round */
static const double SQUEEZED_ERROR = 0.8;
static const double CROWDED_ERROR = 0.4;
static const double INTERRUPTED_ERROR = 0.3; /* its losses come between cycles */
static const double COARSE_ERROR = 0.6;      /* for each refinement below the next */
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
    double least =
        LEAST_DEPTH_ERROR * (prober->job->workload.size.refinements - equivalent->size.refinements);
    double error = 0;
    for (int i = 0; i < timed->loss_count; i++) {
        const LossRecord *loss = &timed->losses[i];
        ProxyLoss placed = proxy_map_loss(&proxy, all, loss->cells, loss->cell_count);
        DepthResponse depth = response_to_depth(prober, loss, equivalent->size.refinements);
        losses[i] = (ProbeLoss){
            loss->after_cycle,     loss->strategy,
            loss->solves_locally,  loss->splits,
            placed.cells,          placed.count,
            .scale = depth.factor, .fixed_rounds = loss->is_abandoned ? loss->rounds : 0};
        if (placed.squeezed)
            losses[i].scale *= placed.scale;
        else if (proxy.own_mesh)
            losses[i].originals = g_memdup2(loss->cells, (gsize)loss->cell_count * sizeof(CellId));
        equivalent->is_squeezed |= placed.squeezed;
        equivalent->is_crowded |= placed.crowded;
        equivalent->is_interrupted |= loss->is_interruption;
        error = fmax(error, hypot(depth.cycles.error,
                                  fmax(DEPTH_ERROR_SHARE * fabs(depth.cycles.value), least)));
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
        hypot(
            hypot(SQUEEZED_ERROR * equivalent->is_squeezed, CROWDED_ERROR * equivalent->is_crowded),
            INTERRUPTED_ERROR * equivalent->is_interrupted));
}

/* What the cost gains if the losses' residual lasts this many cycles longer: all of them if it is
 * the last to go, and none if it has long vanished in the rest. The cost is convex in it, so it
 * cannot fall by more. NaN while the prober is waiting. */
static double carried_error(Prober *prober, Probe *probe, const Equivalent *equivalent,
                            double baseline_cycles, double cycles)
{
    double factor =
        probe->tolerance / trajectory_residual_at(equivalent->baseline, baseline_cycles + cycles);
    for (int i = 0; i < probe->loss_count; i++)
        probe->losses[i].scale *= factor;
    const Trajectory *larger = prober_get(prober, probe);
    if (!larger || !equivalent->faulty)
        return nan("");
    return fmin(cycles, fabs(trajectory_cycles_at(larger, probe->tolerance) -
                             trajectory_cycles_at(equivalent->faulty, probe->tolerance)));
}

static bool outlasts_baseline(const Outcome *timed, const Convergence *baseline)
{
    int rounds = 0;
    for (int i = 0; i < timed->loss_count; i++)
        rounds += timed->losses[i].rounds;
    return timed->solve.convergence.cycles - baseline->cycles - rounds >= OUTLASTING_CYCLES;
}

/* False if a probe that it rests on did not converge. */
static bool scale_to_job(Probe *probe, const Prober *prober, const Trajectory *baseline,
                         double baseline_cycles, double weight)
{
    probe->tolerance = trajectory_residual_at(baseline, baseline_cycles);
    bool is_finite = true;
    for (int i = 0; i < probe->loss_count; i++) {
        probe->losses[i].scale *= weight * probe->tolerance / prober->job->workload.tolerance;
        is_finite &= (bool)isfinite(probe->losses[i].scale);
    }
    return is_finite;
}

/* A loss dies away in the same cycles however the solve began, and follows the trends of a solve
 * from zero. So what is unknown of full multigrid's baseline is unknown of the loss's cost too. */
Equivalent equivalent_solve(Prober *prober, const Outcome *timed, const Convergence *timed_baseline,
                            Approximation baseline)
{
    const Workload *workload = &prober->job->workload;
    g_autoptr(GArray) all = all_cells(timed);
    Equivalent equivalent = {.size = probe_plan_for_losses(&prober->plan, workload, all)};
    MeshSize size = equivalent.size;
    Probe *probe = g_new0(Probe, 1);
    *probe = (Probe){size, .recovery = workload->recovery,
                     .losses = g_new0(ProbeLoss, (gsize)timed->loss_count),
                     .loss_count = timed->loss_count, .start = prober->start};
    Prober from_zero = {prober->job, prober->cache, prober->plan, .start = START_ZERO};
    double depth_error = place_losses(&from_zero, timed, all, &equivalent, probe->losses);
    Approximation width = baseline_width_effect(&from_zero, size.cubes);
    double weight = baseline_fault_weight(&from_zero, size.cubes);
    prober->is_waiting |= from_zero.is_waiting;
    equivalent.baseline = prober_baseline(prober, size.cubes, size.refinements);
    if (!prober->is_waiting &&
        scale_to_job(probe, prober, equivalent.baseline, baseline.value, weight)) {
        equivalent.faulty = prober_get(prober, probe);
        double carried = hypot(depth_error, width.error + WIDTH_ERROR_SHARE * fabs(width.value));
        carried = hypot(carried, prober->start == START_FMG ? baseline.error : 0);
        if (carried > SMALL_ERROR && !outlasts_baseline(timed, timed_baseline))
            carried = carried_error(prober, probe, &equivalent, baseline.value, carried);
        equivalent.harmless_error = LEAST_ERROR + own_error(&equivalent, workload);
        equivalent.error = LEAST_ERROR + hypot(carried, own_error(&equivalent, workload));
    }
    probe_free(probe);
    return equivalent;
}

TrajectoryEnd equivalent_end(const Equivalent *equivalent, const Outcome *timed,
                             double baseline_cycles)
{
    g_autofree bool *is_in_next_cycle = g_new(bool, (gsize)timed->loss_count);
    for (int i = 0; i < timed->loss_count; i++)
        is_in_next_cycle[i] = timed->losses[i].is_in_next_cycle;
    return trajectory_end(equivalent->faulty,
                          trajectory_residual_at(equivalent->baseline, baseline_cycles),
                          is_in_next_cycle);
}

#include "sim/engines/conclusion.h"

#include "sim/base/computer.h"
#include "sim/base/text.h"
#include "sim/engines/fault_figures.h"
#include "sim/export/machine_map.h"
#include "sim/export/slices.h"
#include "sim/workload/proxy.h"
#include "solver/support/memory.h"

#include <math.h>

static void add_flow_residuals(FlowFigures *flow, double residual, double pressure)
{
    *APPEND(flow->velocity_residuals.after, flow->velocity_residuals.count) =
        sqrt((residual - pressure) * (residual + pressure));
    *APPEND(flow->pressure_residuals.after, flow->pressure_residuals.count) =
        isnan(residual) ? residual : pressure;
}

static void add_cycles(const History *history, SolveFigures *solve)
{
    Convergence *convergence = &solve->convergence;
    CycleSeries *residuals = &convergence->residuals;
    CycleSeries *times = &convergence->times_s;
    double coarse_solves = 0;
    double coarse_iterations = 0;
    for (int i = 0; i < (int)history->stages->len; i++) {
        const Stage *stage = history_stage(history, i);
        convergence->cycles = stage->cycles;
        convergence->time_s = history_end_s(history, i);
        bool has_norm = !stage->is_recovery && !stage->is_abandoned;
        while (residuals->count <= stage->cycles) {
            *APPEND(residuals->after, residuals->count) = has_norm ? stage->residual : nan("");
            *APPEND(times->after, times->count) = has_norm ? convergence->time_s : nan("");
            if (solve->has_flow)
                add_flow_residuals(&solve->flow, has_norm ? stage->residual : nan(""),
                                   stage->multiplier_residual);
        }
        convergence->messages += i > 0 ? stage->messages : 0;
        coarse_solves += stage->is_recovery ? 0 : stage->coarse_solves;
        coarse_iterations += stage->is_recovery ? 0 : stage->coarse_iterations;
        solve->checkpoints_written += stage->checkpointed;
    }
    solve->coarse_iterations = coarse_iterations / coarse_solves;
}

/* Gives a part up to so many of the seconds that are left. */
static void apportion(double *left_s, double *part_s, double seconds)
{
    double taken_s = fmax(0, fmin(*left_s, seconds));
    *part_s += taken_s;
    *left_s -= taken_s;
}

static void add_breakdown(const Execution *execution, double *parts_s)
{
    const History *history = &execution->history;
    for (int i = 1; i < (int)history->stages->len; i++) {
        const Stage *stage = history_stage(history, i);
        double left_s = history_duration_s(history, i);
        if (stage->is_recovery)
            continue;
        apportion(&left_s, &parts_s[TIME_CHECKPOINT], stage->checkpoint_s);
        apportion(&left_s, &parts_s[TIME_ABANDONED], stage->is_abandoned ? left_s : 0);
        apportion(&left_s, &parts_s[TIME_COARSE_SOLVE], stage->coarse_s);
        apportion(&left_s, &parts_s[TIME_COMPUTE], stage->compute_s);
        apportion(&left_s, &parts_s[TIME_EXCHANGE], left_s);
    }
    const GPtrArray *responses = execution->fault_handler.responses;
    for (guint i = 0; i < responses->len; i++) {
        const FaultResponse *response = responses->pdata[i];
        if (!fault_response_recovers(response))
            continue;
        double left_s = history_duration_s(history, response->state.stage);
        apportion(&left_s, &parts_s[TIME_CHECKPOINT], response->due_s - response->time_s);
        apportion(&left_s, &parts_s[TIME_DETECTION], response->known_s - response->due_s);
        apportion(&left_s, &parts_s[TIME_COMMUNICATOR], response->communicator_s);
        apportion(&left_s, &parts_s[TIME_SETUP], response->setup_s);
        apportion(&left_s, &parts_s[TIME_RECOVERY], left_s);
    }
}

static void note_checkpoints(const CheckpointTimer *timer, GPtrArray *notes)
{
    if (timer->struck_writes > 0)
        notes_add(notes, "Faults struck %d checkpoint%s before the write was over.",
                  timer->struck_writes, text_plural(timer->struck_writes));
    if (timer->safe.losses > 0)
        notes_add(notes, "Faults lost %d checkpoint%s in memory, by taking a node and its partner.",
                  timer->safe.losses, text_plural(timer->safe.losses));
}

/* True if it cut a coupled cycle short that does not count. */
static bool is_in_uncounted_cycle(const History *history, const FaultResponse *response)
{
    const Stage *stage = history_stage(history, response->state.stage - 1);
    return response->is_interruption && !stage->is_recovery && stage->cycles == stage[-1].cycles;
}

/* A recovery that was abandoned before its first cycle has left no trace in the values. */
static void add_losses(const Execution *execution, Outcome *outcome)
{
    const FaultHandler *handler = &execution->fault_handler;
    const History *history = &execution->history;
    bool is_in_next_cycle = false;
    for (guint i = 0; i < handler->responses->len; i++) {
        const FaultResponse *response = handler->responses->pdata[i];
        if (!fault_response_recovers(response))
            continue;
        const Stage *stage = history_stage(history, response->state.stage);
        is_in_next_cycle |= is_in_uncounted_cycle(history, response);
        if (response->is_abandoned && stage->cycles == response->state.cycles)
            continue;
        const GArray *lost = response->lost;
        *APPEND(outcome->losses, outcome->loss_count) = (LossRecord){
            .after_cycle = response->state.cycles,
            .rounds = stage->cycles - response->state.cycles,
            .strategy = response->strategy,
            .solves_locally = response->solves_locally,
            .splits = response->splits,
            .cells = memory_copied(lost->data, lost->len, sizeof(CellId)),
            .cell_count = (int)lost->len,
            .rejoined_s = history_end_s(history, response->state.stage),
            .residual_after = stage->residual,
            .is_interruption = response->is_interruption,
            .is_in_next_cycle = is_in_next_cycle,
            .is_abandoned = response->is_abandoned,
        };
        is_in_next_cycle = false;
    }
    outcome->next_fault_cycle = injector_next_cycle(&handler->injector);
    outcome->next_fault_s = injector_next_s(&handler->injector);
}

/* With checkpoints later cycles are timed like the baseline's last, which meets no slowdown. */
static double late_slowdown(const Execution *execution)
{
    const History *history = &execution->history;
    double last_start_s = history_end_s(history, MAX(0, (int)history->stages->len - 2));
    double scale = 1;
    for (int i = 0; i < execution->slowdowns.count; i++) {
        const SlowPeriod *period = &execution->slowdowns.periods[i];
        bool is_steady = period->start_s <= last_start_s && isinf(period->end_s) &&
                         !execution->checkpoint_timer.is_running;
        scale *= is_steady || period->end_s <= last_start_s ? 1 : period->slowdown->scale;
    }
    return scale;
}

static void add_pictures(const Execution *execution, SolveFigures *solve)
{
    const FaultHandler *handler = &execution->fault_handler;
    solve->has_machine_map = execution->job->engine != ENGINE_NATIVE;
    if (solve->has_machine_map)
        solve->machine_map = machine_map_create(handler);
    for (guint i = 0; i < handler->responses->len && !solve->has_slices; i++) {
        const FaultResponse *response = handler->responses->pdata[i];
        solve->has_slices =
            response->lost->len > 0 &&
            slices_of_loss(&execution->job->workload, &g_array_index(response->lost, CellId, 0),
                           (int)response->lost->len, response->state.cycles, &solve->slices);
    }
}

Outcome *conclude(const Execution *execution, GError **error)
{
    const History *history = &execution->history;
    if (execution->export_error) {
        g_propagate_error(error, g_error_copy(execution->export_error));
        return NULL;
    }
    if (!history_is_complete(history)) {
        error_set(error, EXIT_INTERNAL, "the engine stopped before the solve was complete");
        return NULL;
    }
    const Ending *ending = &history->ending;
    bool is_simulated = execution->job->engine != ENGINE_NATIVE;
    bool has_solution = ending->status != SOLVE_OUT_OF_SPARES;
    Outcome *outcome = g_new0(Outcome, 1);
    *outcome = (Outcome){
        .solve =
            {.convergence = {.status = ending->status,
                             .energy_j = is_simulated
                                             ? energy_meter_total_j(&execution->energy, history)
                                             : nan("")},
             .max_error = has_solution ? ending->error.largest : nan(""),
             .l2_error = has_solution ? sqrt(ending->error.squared_integral) : nan(""),
             .at_centre = has_solution ? ending->centre_value : nan(""),
             .has_flow = execution->job->workload.problem.equation->multipliers > 0,
             .flow = {.pressure_max_error =
                          has_solution ? deviation_largest_of_multiplier(&ending->error) : nan(""),
                      .pressure_l2_error =
                          has_solution ? sqrt(ending->error.multiplier.squared_integral) : nan("")},
             .has_checkpoints = execution->checkpoint_timer.is_running,
             .checkpoints = execution->checkpoint_timer.policy},
        .next_fault_cycle = nan(""),
        .next_fault_s = nan(""),
        .late_slowdown = late_slowdown(execution),
        .working_w = is_simulated ? execution->energy.working_w : nan(""),
        .notes = g_ptr_array_new_with_free_func(g_free),
    };
    add_cycles(history, &outcome->solve);
    add_breakdown(execution, outcome->solve.convergence.breakdown_s);
    fault_figures_add(execution, outcome);
    note_checkpoints(&execution->checkpoint_timer, outcome->notes);
    if (execution->request->exports.vtk_path && !has_solution &&
        fault_handler_latest(&execution->fault_handler)->is_interruption)
        notes_add(outcome->notes, "No fields were written, since the job died inside a cycle.");
    if (!proxy_is_whole(&execution->job->workload))
        add_losses(execution, outcome);
    if (execution->request->exports.pictures)
        add_pictures(execution, &outcome->solve);
    outcome->usage.memory_bytes = computer_peak_bytes();
    return outcome;
}

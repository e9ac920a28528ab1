#include "sim/engines/conclusion.h"

#include "sim/base/computer.h"
#include "sim/base/text.h"
#include "sim/export/machine_map.h"
#include "sim/export/slices.h"
#include "sim/workload/proxy.h"
#include "solver/recovery/recover.h"
#include "solver/support/memory.h"

#include <math.h>

static double since_start_s(const History *history, double clock_s)
{
    return fmax(0, history_elapsed_s(history, clock_s));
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
        convergence->time_s = since_start_s(history, stage->end_s);
        while (residuals->count <= stage->cycles) {
            *APPEND(residuals->after, residuals->count) =
                stage->is_recovery ? nan("") : stage->residual;
            *APPEND(times->after, times->count) =
                stage->is_recovery ? nan("") : convergence->time_s;
        }
        convergence->messages += i > 0 ? stage->messages : 0;
        coarse_solves += stage->is_recovery ? 0 : stage->coarse_solves;
        coarse_iterations += stage->is_recovery ? 0 : stage->coarse_iterations;
        solve->checkpoints_written += stage->checkpointed;
    }
    solve->coarse_iterations = coarse_iterations / coarse_solves;
}

static void add_breakdown(const History *history, double detection_s, double *parts_s)
{
    for (int i = 1; i < (int)history->stages->len; i++) {
        const Stage *stage = history_stage(history, i);
        double left = history_duration_s(history, i);
        if (stage->is_recovery) {
            parts_s[TIME_DETECTION] += fmin(left, detection_s);
            parts_s[TIME_RECOVERY] += fmax(0, left - detection_s);
            continue;
        }
        parts_s[TIME_CHECKPOINT] += stage->checkpoint_s;
        left = fmax(0, left - stage->checkpoint_s);
        parts_s[TIME_COARSE_SOLVE] += fmin(left, stage->coarse_s);
        left = fmax(0, left - stage->coarse_s);
        parts_s[TIME_COMPUTE] += fmin(left, stage->compute_s);
        parts_s[TIME_EXCHANGE] += fmax(0, left - stage->compute_s);
    }
}

/* What a recovery's stage spent on a checkpoint that the fault then cut short. */
static double struck_write_s(const FaultResponse *response)
{
    return response->out_of_spares ? 0 : response->due_s - response->time_s;
}

static void add_struck_writes(const FaultHandler *handler, double *parts_s)
{
    for (guint i = 0; i < handler->responses->len; i++) {
        double seconds = fmin(parts_s[TIME_RECOVERY], struck_write_s(handler->responses->pdata[i]));
        parts_s[TIME_CHECKPOINT] += seconds;
        parts_s[TIME_RECOVERY] -= seconds;
    }
}

static SupermanFigures superman_figures(const Execution *execution, const FaultResponse *response)
{
    const History *history = &execution->history;
    const Stage *stage = history_stage(history, response->state.stage);
    int rounds = stage->cycles - response->state.cycles;
    int local_cycles = recover_faulty_cycles(&execution->job->workload.recovery, rounds);
    return (SupermanFigures){
        .n_healthy = rounds,
        .n_faulty = local_cycles,
        .time_s = stage->local_s,
        .cycle_s = stage->local_s / local_cycles,
        .end_s = since_start_s(history, stage->local_end_s),
        .healthy_end_s = since_start_s(history, stage->healthy_end_s),
    };
}

static GPtrArray *spare_hosts(const Allocation *allocation, const GArray *spares)
{
    GPtrArray *names = g_ptr_array_new_with_free_func(g_free);
    for (guint i = 0; i < spares->len; i++) {
        int host = allocation_rank_host(allocation, g_array_index(spares, Rank, i));
        if (i == 0 || host != allocation_rank_host(allocation, g_array_index(spares, Rank, i - 1)))
            g_ptr_array_add(names, platform_host_name(allocation->machine->platform, host));
    }
    return names;
}

static RestorePoint restore_point(const Execution *execution, int level)
{
    if (level == NO_LEVEL)
        return RESTORED_START;
    return level == FIRST_LEVEL && execution->checkpoint_timer.partners ? RESTORED_MEMORY
                                                                        : RESTORED_FILESYSTEM;
}

static void add_recovery(const Execution *execution, const FaultResponse *response,
                         FaultFigures *fault)
{
    const History *history = &execution->history;
    int stage = response->state.stage;
    fault->strategy = response->strategy;
    fault->rejoined_s = since_start_s(history, history_stage(history, stage)->end_s);
    fault->recovery_s = fmax(0, history_duration_s(history, stage) - struck_write_s(response) -
                                    execution->job->faults.detection_s);
    fault->has_restore_point = execution->checkpoint_timer.is_running;
    fault->restored_from = restore_point(execution, response->restored_level);
    fault->residual_after = history_stage(history, stage)->residual;
    fault->spares_used = (int)response->spares->len;
    fault->spare_hosts = spare_hosts(&execution->allocation, response->spares);
    fault->has_superman = response->solves_locally;
    if (fault->has_superman)
        fault->superman = superman_figures(execution, response);
}

static FaultFigures fault_figures(const Execution *execution, guint incident, const Damage *damage)
{
    const History *history = &execution->history;
    const FaultResponse *response = execution->fault_handler.responses->pdata[incident];
    double time_s =
        since_start_s(history, history_stage(history, response->state.stage - 1)->end_s) +
        struck_write_s(response);
    bool harmless = damage->lost_subdomains == 0;
    FaultFigures fault = {
        .incident = (int)incident,
        .after_cycle = response->state.cycles,
        .at_s = damage->fault.trigger == TRIGGER_TIME ? damage->fault.at_s : time_s,
        .time_s = time_s,
        .where = place_of_fault(execution->job, &damage->fault, damage->host),
        .host = platform_host_name(execution->job->machine.platform, damage->host),
        .outcome = harmless                  ? FAULT_HARMLESS
                   : response->out_of_spares ? FAULT_OUT_OF_SPARES
                                             : FAULT_RECOVERED,
        .lost_ranks = damage->lost_ranks,
        .lost_tetrahedra = damage->lost_subdomains,
        .lost_spares = damage->lost_spares,
        .lost_unknowns = harmless ? 0 : response->lost_unknowns,
    };
    if (fault.outcome == FAULT_RECOVERED)
        add_recovery(execution, response, &fault);
    return fault;
}

static void note_superman(const Workload *workload, const FaultResponse *response, GPtrArray *notes)
{
    if ((int)response->spares->len < response->spares_wanted)
        notes_add(notes,
                  "After cycle %d only %u of the %d spare ranks that eta asks for were "
                  "idle, so the superman was slower.",
                  response->state.cycles, response->spares->len, response->spares_wanted);
    if (response->strategy != workload->strategy)
        notes_add(notes,
                  "The fault after cycle %d enclosed healthy cells, whose Neumann "
                  "problem is singular, so DD was used for it.",
                  response->state.cycles);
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

static void add_faults(const Execution *execution, Outcome *outcome)
{
    const FaultHandler *handler = &execution->fault_handler;
    for (guint i = 0; i < handler->responses->len; i++) {
        const FaultResponse *response = handler->responses->pdata[i];
        for (guint j = 0; j < response->damages->len; j++)
            *APPEND(outcome->solve.faults, outcome->solve.fault_count) =
                fault_figures(execution, i, &g_array_index(response->damages, Damage, j));
        if (response->solves_locally)
            note_superman(handler->workload, response, outcome->notes);
    }
    guint missed = handler->injector.pending->len;
    if (missed > 0)
        notes_add(outcome->notes, "%u listed fault%s never struck, because the solve ended first.",
                  missed, text_plural(missed));
}

static void add_losses(const Execution *execution, Outcome *outcome)
{
    const FaultHandler *handler = &execution->fault_handler;
    for (guint i = 0; i < handler->responses->len; i++) {
        const FaultResponse *response = handler->responses->pdata[i];
        const GArray *lost = response->lost;
        if (lost->len == 0 || response->out_of_spares)
            continue;
        const Stage *stage = history_stage(&execution->history, response->state.stage);
        *APPEND(outcome->losses, outcome->loss_count) = (LossRecord){
            .after_cycle = response->state.cycles,
            .rounds = stage->cycles - response->state.cycles,
            .strategy = response->strategy,
            .solves_locally = response->solves_locally,
            .splits = response->splits,
            .cells = memory_copied(lost->data, lost->len, sizeof(CellId)),
            .cell_count = (int)lost->len,
            .rejoined_s = since_start_s(&execution->history, stage->end_s),
            .residual_after = stage->residual,
        };
    }
    outcome->next_fault_cycle = injector_next_cycle(&handler->injector);
    outcome->next_fault_s = injector_next_s(&handler->injector);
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
            slices_of_loss(handler->workload, &g_array_index(response->lost, CellId, 0),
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
        .solve = {.convergence = {.status = ending->status,
                                  .energy_j = is_simulated ? energy_meter_total_j(
                                                                 &execution->energy, history)
                                                           : nan("")},
                  .max_error = has_solution ? ending->error.largest : nan(""),
                  .l2_error = has_solution ? sqrt(ending->error.squared_integral) : nan(""),
                  .at_centre = has_solution ? ending->centre_value : nan(""),
                  .has_checkpoints = execution->checkpoint_timer.is_running,
                  .checkpoints = execution->checkpoint_timer.policy},
        .next_fault_cycle = nan(""),
        .next_fault_s = nan(""),
        .working_w = is_simulated ? execution->energy.working_w : nan(""),
        .notes = g_ptr_array_new_with_free_func(g_free),
    };
    add_cycles(history, &outcome->solve);
    add_breakdown(history, execution->job->faults.detection_s,
                  outcome->solve.convergence.breakdown_s);
    add_struck_writes(&execution->fault_handler, outcome->solve.convergence.breakdown_s);
    add_faults(execution, outcome);
    note_checkpoints(&execution->checkpoint_timer, outcome->notes);
    if (!proxy_is_whole(&execution->job->workload))
        add_losses(execution, outcome);
    if (execution->request->exports.pictures)
        add_pictures(execution, &outcome->solve);
    outcome->usage.memory_bytes = computer_peak_bytes();
    return outcome;
}

#include "sim/engines/execution.h"

#include "sim/export/vtk.h"
#include "sim/workload/bit_flip.h"
#include "sim/workload/repair.h"
#include "solver/multigrid/data.h"

#include <math.h>

Execution *execution_create(const SolveRequest *request, Distance distance, NetworkPrices prices,
                            ProgressListener listener)
{
    const Job *job = request->job;
    Execution *execution = g_new0(Execution, 1);
    *execution = (Execution){
        .request = request,
        .job = job,
        .listener = listener,
        .prices = prices,
        .allocation = allocation_create(&job->machine, request->with_faults, distance),
        .checkpoint_store = checkpoint_store_create(),
        .history = history_create(),
        .next_loss_s = HUGE_VAL,
    };
    execution->slowdowns = slowdowns_create(request->with_faults ? job->faults.slowdowns : NULL,
                                            &execution->allocation);
    execution->fault_handler = fault_handler_create(&job->workload, &execution->allocation,
                                                    request->with_faults ? &job->faults : NULL);
    execution->energy = energy_meter_create(&execution->fault_handler);
    if (request->with_faults && job->workload.strategy == STRATEGY_CHECKPOINT)
        execution->checkpoint_timer = checkpoint_timer_start(
            &job->workload.checkpoints,
            workload_checkpoint_policy(&job->workload, &job->machine, &job->faults,
                                       prices.partner_copy_s, 0),
            &job->machine);
    return execution;
}

void execution_free(Execution *execution)
{
    g_clear_error(&execution->export_error);
    history_clear(&execution->history);
    energy_meter_clear(&execution->energy);
    checkpoint_store_clear(&execution->checkpoint_store);
    checkpoint_timer_clear(&execution->checkpoint_timer);
    fault_handler_clear(&execution->fault_handler);
    slowdowns_clear(&execution->slowdowns);
    allocation_clear(&execution->allocation);
    g_free(execution);
}

bool execution_is_instant(const Execution *execution)
{
    return execution->request->with_faults && execution->job->faults.is_instant;
}

bool execution_detects_corruption(const Execution *execution)
{
    return execution->request->with_faults && execution->job->workload.detects_corruption;
}

static double next_loss_s(Execution *execution, const SolveState *state, double until_s)
{
    return fault_handler_next_loss_s(&execution->fault_handler,
                                     (SolvePoint){state->cycles, .time_s = until_s});
}

/* Begins the checkpoint that is due, unless a loss comes first or the solve ends. Gives the time up
 * to which faults take effect here: a loss during the write stops it at once. */
static double begin_checkpoint(Execution *execution, const SolveState *state, bool has_progressed,
                               double time_s)
{
    CheckpointTimer *timer = &execution->checkpoint_timer;
    const Workload *workload = &execution->job->workload;
    timer->is_due = false;
    if (!timer->is_running || state->corrupt_count > 0 ||
        isfinite(next_loss_s(execution, state, time_s)))
        return time_s;
    checkpoint_timer_reach(timer, time_s);
    bool goes_on = state->residual > workload->tolerance && state->cycles < workload->max_cycles;
    checkpoint_timer_poll(timer, has_progressed && goes_on, time_s);
    double loss_s = next_loss_s(execution, state, time_s + timer->blocking_s);
    if (isfinite(loss_s))
        return loss_s;
    checkpoint_timer_reach(timer, time_s + timer->blocking_s);
    return time_s;
}

/* Gives the seconds for which a checkpoint is read. The next loss stops that at once. */
static double roll_back(Execution *execution, FaultResponse *response, double start_s)
{
    CheckpointTimer *timer = &execution->checkpoint_timer;
    for (guint i = 0; i < response->lost_homes->len; i++)
        g_hash_table_add(timer->safe.failed_hosts,
                         GINT_TO_POINTER(g_array_index(response->lost_homes, int, i)));
    int level = response->restored_level =
        checkpoint_timer_roll_back(timer, response->first_loss_s);
    double read_s = level == NO_LEVEL ? 0 : timer->policy.levels[level].restart_s;
    double loss_s = next_loss_s(execution, &response->state, start_s + read_s);
    if (isinf(loss_s))
        safe_points_restored(&timer->safe, level);
    return fmax(0, fmin(read_s, loss_s - start_s));
}

/* The job stands still until it knows of the losses, has a communicator again, has set up its
 * spares, and has read any checkpoint. */
static void price_response(Execution *execution, FaultResponse *response)
{
    const Takeover *takeover = &execution->fault_handler.takeover;
    energy_meter_update(&execution->energy, &execution->fault_handler);
    if (!response->incident)
        return;
    response->communicator_s = repair_communicator_s(takeover, execution->prices.allreduce_s);
    response->setup_s = repair_setup_s(takeover);
    double ready_s = response->known_s + response->communicator_s + response->setup_s;
    response->pause_s =
        ready_s - response->time_s +
        (execution->checkpoint_timer.is_running ? roll_back(execution, response, ready_s) : 0);
}

static void begin_stage(Execution *execution, const SolveState *state)
{
    FaultHandler *handler = &execution->fault_handler;
    execution->reviewed = *state;
    checkpoint_store_prune(&execution->checkpoint_store, &execution->checkpoint_timer);
    if (!execution_is_instant(execution))
        return;
    execution->next_loss_s =
        fault_handler_next_loss_s(handler, (SolvePoint){-1, .time_s = HUGE_VAL});
    execution->next_loss_exchange = 0;
    for (int exchange = workload_finest_sweeps(&execution->job->workload);
         exchange > 0 && !handler->takeover.recovery; exchange--)
        if (isfinite(fault_handler_next_loss_s(handler, (SolvePoint){state->cycles, exchange, -1})))
            execution->next_loss_exchange = exchange;
}

/* A rejoined domain always takes one more cycle. */
static bool takes_another_cycle(const Execution *execution, const SolveState *state)
{
    const Workload *workload = &execution->job->workload;
    return state->cycles < workload->max_cycles && isfinite(state->residual) &&
           (state->residual > workload->tolerance || execution->fault_handler.takeover.recovery);
}

const FaultResponse *execution_review(Execution *execution, const SolveState *state, double time_s)
{
    FaultHandler *handler = &execution->fault_handler;
    const FaultResponse *last = fault_handler_latest(handler);
    if (state->stage <= execution->reviewed.stage)
        return last && last->state.stage == state->stage ? last : NULL;
    bool goes_on = takes_another_cycle(execution, state);
    takeover_complete(&handler->takeover);
    slowdowns_reach(&execution->slowdowns, (SolvePoint){state->cycles, .time_s = time_s});
    bool has_progressed = state->cycles > (last ? last->state.cycles : 0);
    double due_s = begin_checkpoint(execution, state, has_progressed, time_s);
    FaultResponse *response = fault_handler_respond(handler, state, time_s, due_s, goes_on);
    if (response)
        price_response(execution, response);
    begin_stage(execution, state);
    return response;
}

const FaultResponse *execution_interrupt(Execution *execution, double time_s, int exchange)
{
    const SolveState *state = &execution->reviewed;
    FaultResponse *response = fault_handler_interrupt(
        &execution->fault_handler, state, (SolvePoint){state->cycles, exchange, time_s});
    price_response(execution, response);
    return response;
}

void execution_regroup(Execution *execution, int cycles)
{
    const GPtrArray *responses = execution->fault_handler.responses;
    FaultResponse *response = responses->pdata[responses->len - 1];
    response->state.cycles = cycles;
    begin_stage(execution, &response->state);
}

bool execution_abandoned_recovery(const Execution *execution)
{
    const GPtrArray *responses = execution->fault_handler.responses;
    return responses->len > 1 &&
           ((const FaultResponse *)responses->pdata[responses->len - 2])->is_abandoned;
}

double execution_begin_cycle(Execution *execution, RankTimer *timer, Region *region)
{
    const CheckpointTimer *checkpoints = &execution->checkpoint_timer;
    if (checkpoints->is_due) {
        checkpoint_store_save(&execution->checkpoint_store, checkpoints->latest, region);
        rank_timer_checkpointed(timer, checkpoints->blocking_s);
    }
    const FaultResponse *response = fault_handler_latest(&execution->fault_handler);
    for (guint i = 0;
         response && response->state.stage == execution->reviewed.stage && i < response->flips->len;
         i++)
        bit_flip_apply(&g_array_index(response->flips, BitFlip, i), region);
    return checkpoints->is_due ? checkpoints->blocking_s : 0;
}

void execution_restore(const Execution *execution, Region *region)
{
    checkpoint_store_restore(&execution->checkpoint_store, execution->checkpoint_timer.latest,
                             region);
}

void execution_announce(const Execution *execution, Event event, const SolveState *state)
{
    if (event == EVENT_CYCLE || event == EVENT_RECOUPLED)
        execution->listener.notify(execution->listener.context, state->cycles, state->residual);
}

void execution_finish_rank(Execution *execution, SolveStatus status, Region *region)
{
    if (!region) {
        history_merge_ending(&execution->history, &(Ending){status == SOLVE_OUT_OF_SPARES, status,
                                                            .centre_value = nan("")});
        return;
    }
    Ending ending = {true, status, deviation_of(region), nan("")};
    double centre[MOST_COMPONENTS];
    if (data_probe(region, (Point){0.5, 0.5, 0.5}, centre))
        ending.centre_value = centre[0];
    history_merge_ending(&execution->history, &ending);
    const char *vtk_path = execution->request->exports.vtk_path;
    bool has_own_mesh = region->setup.layout->mesh == execution->job->workload.mesh;
    if (vtk_path && !execution->export_error)
        vtk_write(vtk_path, region,
                  has_own_mesh ? execution->fault_handler.takeover.layout->rank_of : NULL,
                  &execution->export_error);
    region_destroy(region);
}

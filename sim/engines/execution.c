#include "sim/engines/execution.h"

#include "sim/export/vtk.h"

#include <math.h>

Execution *execution_create(const SolveRequest *request, Distance distance, double partner_copy_s,
                            ProgressListener listener)
{
    const Job *job = request->job;
    Execution *execution = g_new0(Execution, 1);
    *execution = (Execution){
        .request = request,
        .job = job,
        .listener = listener,
        .allocation = allocation_create(&job->machine, request->with_faults, distance),
        .checkpoint_store = checkpoint_store_create(),
        .history = history_create(),
    };
    execution->fault_handler = fault_handler_create(&job->workload, &execution->allocation,
                                                    request->with_faults ? &job->faults : NULL);
    execution->energy = energy_meter_create(&execution->fault_handler);
    if (request->with_faults && job->workload.strategy == STRATEGY_CHECKPOINT)
        execution->checkpoint_timer =
            checkpoint_timer_start(&job->workload.checkpoints,
                                   workload_checkpoint_policy(&job->workload, &job->machine,
                                                              &job->faults, partner_copy_s, 0),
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
    allocation_clear(&execution->allocation);
    g_free(execution);
}

/* Begins the checkpoint that is due, unless a loss comes first or the solve ends. Gives the time up
 * to which faults take effect here: a loss during the write stops it at once. */
static double begin_checkpoint(Execution *execution, const SolveState *state, bool has_progressed,
                               double time_s)
{
    CheckpointTimer *timer = &execution->checkpoint_timer;
    FaultHandler *handler = &execution->fault_handler;
    const Workload *workload = &execution->job->workload;
    timer->is_due = false;
    if (!timer->is_running || isfinite(fault_handler_next_loss_s(handler, state->cycles, time_s)))
        return time_s;
    checkpoint_timer_reach(timer, time_s);
    bool goes_on = state->residual > workload->tolerance && state->cycles < workload->max_cycles;
    checkpoint_timer_poll(timer, has_progressed && goes_on, time_s);
    double loss_s = fault_handler_next_loss_s(handler, state->cycles, time_s + timer->blocking_s);
    if (isfinite(loss_s))
        return loss_s;
    checkpoint_timer_reach(timer, time_s + timer->blocking_s);
    return time_s;
}

/* Gives the seconds for which a checkpoint is read. The next loss stops that at once. */
static double roll_back(Execution *execution, FaultResponse *response)
{
    CheckpointTimer *timer = &execution->checkpoint_timer;
    for (guint i = 0; i < response->lost_homes->len; i++)
        g_hash_table_add(timer->safe.failed_hosts,
                         GINT_TO_POINTER(g_array_index(response->lost_homes, int, i)));
    int level = response->restored_level =
        checkpoint_timer_roll_back(timer, response->first_loss_s);
    double read_s = level == NO_LEVEL ? 0 : timer->policy.levels[level].restart_s;
    double start_s = response->due_s + execution->job->faults.detection_s;
    double loss_s = fault_handler_next_loss_s(&execution->fault_handler, response->state.cycles,
                                              start_s + read_s);
    if (isinf(loss_s))
        safe_points_restored(&timer->safe, level);
    return fmax(0, fmin(read_s, loss_s - start_s));
}

const FaultResponse *execution_review(Execution *execution, const SolveState *state, double time_s)
{
    const FaultResponse *last = fault_handler_latest(&execution->fault_handler);
    if (state->stage <= execution->reviewed_stage)
        return last && last->state.stage == state->stage ? last : NULL;
    execution->reviewed_stage = state->stage;
    bool has_progressed = state->cycles > (last ? last->state.cycles : 0);
    double due_s = begin_checkpoint(execution, state, has_progressed, time_s);
    FaultResponse *response =
        fault_handler_respond(&execution->fault_handler, state, time_s, due_s);
    if (response)
        energy_meter_update(&execution->energy, &execution->fault_handler);
    if (response && response->incident)
        execution->pause_s =
            due_s - time_s + execution->job->faults.detection_s +
            (execution->checkpoint_timer.is_running ? roll_back(execution, response) : 0);
    checkpoint_store_prune(&execution->checkpoint_store, &execution->checkpoint_timer);
    return response;
}

double execution_checkpoint(Execution *execution, RankTimer *timer, const Region *region)
{
    const CheckpointTimer *checkpoints = &execution->checkpoint_timer;
    if (!checkpoints->is_due)
        return 0;
    checkpoint_store_save(&execution->checkpoint_store, checkpoints->latest, region);
    rank_timer_checkpointed(timer, checkpoints->blocking_s);
    return checkpoints->blocking_s;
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
    if (!region)
        return;
    Ending ending = {true, status, data_deviation(region), nan("")};
    data_probe(region, (Point){0.5, 0.5, 0.5}, &ending.centre_value);
    history_merge_ending(&execution->history, &ending);
    const char *vtk_path = execution->request->exports.vtk_path;
    bool has_own_mesh = region->setup.layout->mesh == execution->job->workload.mesh;
    if (vtk_path && !execution->export_error)
        vtk_write(vtk_path, region, has_own_mesh ? execution->fault_handler.layout->rank_of : NULL,
                  &execution->export_error);
    region_destroy(region);
}

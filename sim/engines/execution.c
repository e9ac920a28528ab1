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
        execution->checkpoint_timer = checkpoint_timer_start(workload_checkpoint_policy(
            &job->workload, &job->machine, &job->faults, partner_copy_s));
    return execution;
}

void execution_free(Execution *execution)
{
    g_clear_error(&execution->export_error);
    history_clear(&execution->history);
    energy_meter_clear(&execution->energy);
    checkpoint_store_clear(&execution->checkpoint_store);
    fault_handler_clear(&execution->fault_handler);
    allocation_clear(&execution->allocation);
    g_free(execution);
}

double execution_pause_s(const Execution *execution)
{
    const CheckpointTimer *timer = &execution->checkpoint_timer;
    return execution->job->faults.detection_s + (timer->is_running ? timer->policy.restart_s : 0);
}

const FaultResponse *execution_review(Execution *execution, const SolveState *state, double time_s)
{
    const FaultResponse *last = fault_handler_latest(&execution->fault_handler);
    if (state->stage <= execution->reviewed_stage)
        return last && last->state.stage == state->stage ? last : NULL;
    execution->reviewed_stage = state->stage;
    bool has_progressed = state->cycles > (last ? last->state.cycles : 0);
    const FaultResponse *response = fault_handler_respond(&execution->fault_handler, state, time_s);
    if (response)
        energy_meter_update(&execution->energy, &execution->fault_handler);
    if (response && response->incident)
        checkpoint_timer_restart(&execution->checkpoint_timer, time_s,
                                 execution_pause_s(execution));
    else
        checkpoint_timer_poll(&execution->checkpoint_timer, has_progressed, time_s);
    return response;
}

double execution_checkpoint(Execution *execution, RankTimer *timer, const Region *region)
{
    if (!execution->checkpoint_timer.is_due)
        return 0;
    double write_s = execution->checkpoint_timer.policy.write_s;
    checkpoint_store_save(&execution->checkpoint_store, region);
    rank_timer_checkpointed(timer, write_s);
    return write_s;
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

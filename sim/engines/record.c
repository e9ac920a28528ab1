#include "sim/engines/record.h"

#include "sim/export/vtk.h"

#include <math.h>

Record record_create(const Channel *channel)
{
    return (Record){g_array_new(false, true, sizeof(Stage)), {.centre_value = nan("")}, channel};
}

void record_clear(Record *record)
{
    g_array_unref(record->stages);
}

double record_elapsed_s(const Record *record, double now_s)
{
    return now_s - g_array_index(record->stages, Stage, 0).end_s;
}

static Stage *stage_at(Record *record, int index)
{
    if ((guint)index >= record->stages->len)
        g_array_set_size(record->stages, (guint)index + 1);
    return &g_array_index(record->stages, Stage, index);
}

void record_merge_stage(Record *record, int index, const Stage *stage)
{
    Stage *known = stage_at(record, index);
    known->messages += stage->messages;
    known->local_s = fmax(known->local_s, stage->local_s);
    known->local_end_s = fmax(known->local_end_s, stage->local_end_s);
    known->healthy_end_s = fmax(known->healthy_end_s, stage->healthy_end_s);
    if (!stage->ended)
        return;
    /* The rank that reaches the coarse solve last spends the least time in it. */
    known->coarse_s = known->ended ? fmin(known->coarse_s, stage->coarse_s) : stage->coarse_s;
    known->checkpoint_s = fmax(known->checkpoint_s, stage->checkpoint_s);
    known->compute_s = fmax(known->compute_s, stage->compute_s);
    known->end_s = fmax(known->end_s, stage->end_s);
    known->coarse_solves = stage->coarse_solves;
    known->coarse_iterations = stage->coarse_iterations;
    known->checkpointed = stage->checkpointed;
    known->is_recovery = stage->is_recovery;
    known->cycles = stage->cycles;
    known->residual = stage->residual;
    known->ended = true;
}

void record_merge_ending(Record *record, const Ending *ending)
{
    if (!ending->finished)
        return;
    Ending *known = &record->ending;
    *known = (Ending){true,
                      ending->status,
                      {fmax(known->error.largest, ending->error.largest),
                       known->error.squared_integral + ending->error.squared_integral},
                      isnan(ending->centre_value) ? known->centre_value : ending->centre_value};
}

void record_finish(Record *record, const Director *director, SolveStatus status, Region *region)
{
    if (!region)
        return;
    Ending ending = {true, status, data_deviation(region), nan("")};
    data_probe(region, (Point){0.5, 0.5, 0.5}, &ending.centre_value);
    record_merge_ending(record, &ending);
    g_autoptr(GError) error = NULL;
    const Rank *owners =
        region->setup.layout->mesh == director->job->mesh ? director->layout->rank_of : NULL;
    if (director->extras.vtk_path && !vtk_write(director->extras.vtk_path, region, owners, &error))
        channel_send_error(record->channel, error);
    region_destroy(region);
}

void meter_waited(Meter *meter, double seconds)
{
    if (!meter->in_coarse_solve)
        meter->waited_s += seconds;
}

double meter_checkpoint(Meter *meter, const Director *director, Vault *vault, const Region *region)
{
    if (!director->checkpoint_due)
        return 0;
    vault_save(vault, region);
    meter->open.checkpointed = true;
    meter->open.checkpoint_s = director->checkpoints.write_s;
    meter->waited_s += director->checkpoints.write_s;
    return director->checkpoints.write_s;
}

void meter_sent(Meter *meter, double messages)
{
    stage_at(meter->record, meter->stage)->messages += messages;
}

void meter_posted(Meter *meter, const Exchange *exchange)
{
    int sends = 0;
    for (int i = 0; i < exchange->count; i++)
        sends += exchange->messages[i].outgoing;
    meter_sent(meter, sends);
}

void meter_coarse_solve(Meter *meter, bool begins, double now_s)
{
    meter->in_coarse_solve = begins;
    meter->open.coarse_s += begins ? -now_s : now_s;
}

void meter_performed(Meter *meter, const Operation *operation)
{
    meter->open.coarse_solves += operation->coarse_solves;
    meter->open.coarse_iterations += operation->coarse_iterations;
}

static void end_stage(Meter *meter, bool is_recovery, const SolveState *state, double now_s)
{
    Stage *open = &meter->open;
    open->ended = true;
    open->is_recovery = is_recovery;
    open->cycles = state->cycles;
    open->residual = state->residual;
    open->end_s = now_s;
    open->compute_s = now_s - meter->stage_start_s - meter->waited_s - open->coarse_s;
    record_merge_stage(meter->record, meter->stage, open);
    meter_resume(meter, state);
    meter->stage_start_s = now_s;
}

void meter_event(Meter *meter, Event event, const SolveState *state, double now_s, bool announces)
{
    switch (event) {
    case EVENT_LOCAL_BEGIN:
        meter->span_start_s = now_s;
        return;
    case EVENT_LOCAL_END:
        meter->open.local_s += now_s - meter->span_start_s;
        meter->open.local_end_s = now_s;
        record_merge_stage(meter->record, meter->stage, &meter->open);
        return;
    case EVENT_HEALTHY_END:
        meter->open.healthy_end_s = now_s;
        return;
    case EVENT_CYCLE:
    case EVENT_RECOUPLED:
        end_stage(meter, event == EVENT_RECOUPLED, state, now_s);
    }
    if (announces)
        channel_send(meter->record->channel, "progress",
                     json_pack("[i, o]", state->cycles, json_finite(state->residual)));
}

void meter_resume(Meter *meter, const SolveState *state)
{
    *meter = (Meter){.record = meter->record, .stage = state->stage};
}

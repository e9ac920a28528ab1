#include "sim/engines/history.h"

#include <math.h>

History history_create(void)
{
    return (History){g_array_new(false, true, sizeof(Stage)), {.centre_value = nan("")}};
}

void history_clear(History *history)
{
    g_array_unref(history->stages);
}

double history_elapsed_s(const History *history, double now_s)
{
    return now_s - history_stage(history, 0)->end_s;
}

double history_clock_s(const History *history, double elapsed_s)
{
    return elapsed_s + history_stage(history, 0)->end_s;
}

double history_end_s(const History *history, int index)
{
    return fmax(0, history_elapsed_s(history, history_stage(history, index)->end_s));
}

double history_duration_s(const History *history, int index)
{
    return history_stage(history, index)->end_s - history_stage(history, index - 1)->end_s;
}

static Stage *stage_at(History *history, int index)
{
    if ((guint)index >= history->stages->len)
        g_array_set_size(history->stages, (guint)index + 1);
    return &g_array_index(history->stages, Stage, index);
}

void history_merge_stage(History *history, int index, const Stage *stage)
{
    Stage *known = stage_at(history, index);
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
    known->is_abandoned = stage->is_abandoned;
    known->cycles = stage->cycles;
    known->residual = stage->residual;
    known->multiplier_residual = stage->multiplier_residual;
    known->ended = true;
}

void history_merge_ending(History *history, const Ending *ending)
{
    if (!ending->finished)
        return;
    Ending *known = &history->ending;
    *known = (Ending){true, ending->status, deviation_merge(known->error, ending->error),
                      isnan(ending->centre_value) ? known->centre_value : ending->centre_value};
}

bool history_is_complete(const History *history)
{
    bool is_complete = history->ending.finished;
    for (int i = 0; i < (int)history->stages->len; i++)
        is_complete &= history_stage(history, i)->ended;
    return is_complete;
}
